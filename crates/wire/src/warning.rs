//! The Warning header, by which a server says why it refuses.

/// The MCData code and text of a Warning header (4.9.1).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    pub code: u16,
    pub text: String,
}

impl Warning {
    /// Reads one Warning value. SIP's own warnings, which have no MCData code, give `None`.
    pub fn parse(value: &str) -> Option<Self> {
        let (before, quoted) = value.split_once('"')?;
        if before.split_whitespace().next() != Some("399") {
            return None;
        }
        let quoted = quoted.trim().trim_end_matches('"');
        let (digits, text) =
            quoted.split_at(quoted.find(|c: char| !c.is_ascii_digit()).unwrap_or(quoted.len()));
        let code = digits.parse().ok().filter(|_| digits.len() == 3)?;
        Some(Self { code, text: text.trim().to_owned() })
    }

    pub fn header_value(&self, host: &str) -> String {
        let text = self.text.replace(|c: char| c.is_control() || c == '"' || c == '\\', " ");
        format!("399 {host} \"{:03} {text}\"", self.code)
    }
}
