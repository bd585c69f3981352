//! What `--refused` asks for.

use std::str::FromStr;

use mcdata_desk::Problem;

/// The way in which an act must fail.
#[derive(Debug, Clone, derive_more::Display)]
pub(crate) enum ExpectedRefusal {
    #[display("a refusal with status {status}{}", warning.map(|it| format!(" and warning {it}")).unwrap_or_default())]
    Answer { status: u16, warning: Option<u16> },
    #[display("the error {_0}")]
    Code(String),
}

impl ExpectedRefusal {
    pub(crate) fn is(&self, problem: &Problem) -> bool {
        match self {
            Self::Answer { status, warning } => {
                problem.sip_status == Some(*status) && warning.is_none_or(|it| problem.warning == Some(it))
            }
            Self::Code(code) => problem.code.as_str() == code,
        }
    }
}

impl FromStr for ExpectedRefusal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.starts_with(char::is_alphabetic) {
            return Ok(Self::Code(text.to_lowercase()));
        }
        let advice = "write it as 403, as 403/116, or as an error's code";
        let number = |it: &str| it.parse().ok().filter(|_| it.len() == 3).ok_or(advice);
        let (status, warning) =
            text.split_once('/').map_or((text, None), |(status, warning)| (status, Some(warning)));
        Ok(Self::Answer { status: number(status)?, warning: warning.map(number).transpose()? })
    }
}
