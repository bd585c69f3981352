//! Makes the network's text safe for a terminal or a notification, which act on control characters.

/// Whether a character reorders the text around it (the embeddings, overrides and isolates of UAX #9).
pub(crate) fn is_bidi_control(c: char) -> bool {
    matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Spells out each control character, apart from line feeds and tabs.
pub fn plain_text(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.chars();
    while let Some(c) = rest.next() {
        match c {
            '\r' if rest.as_str().starts_with('\n') => {}
            '\n' | '\t' | ' '..='~' => plain.push(c),
            _ if c.is_control() || is_bidi_control(c) => plain.extend(c.escape_unicode()),
            _ => plain.push(c),
        }
    }
    plain
}

/// As [`plain_text`], on one line.
pub fn plain_line(text: &str) -> String {
    plain_text(text).replace(['\n', '\t'], " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_are_spelt_out_and_every_script_is_kept() {
        assert_eq!(plain_text("a\x1b[2J\u{9b}\x07\r\u{202e}b"), r"a\u{1b}[2J\u{9b}\u{7}\u{d}\u{202e}b");
        assert_eq!(plain_text("👩‍🚒 مرحبا 現場\r\n<script>"), "👩‍🚒 مرحبا 現場\n<script>");
        assert_eq!(plain_line("a\nb\tc"), "a b c");
    }
}
