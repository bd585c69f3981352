//! What a user can be made to do. The words are those of the command line.

use std::{fmt, path::PathBuf, str::FromStr, time::Duration};

use clap::{Args, Parser, Subcommand};
use mcdata_desk::{Priority, Problem, Via, Wanted};
use serde::de::DeserializeOwned;

/// It is made in memory.
const MAX_MADE_FILE: i64 = 256 << 20;

#[derive(Debug, Parser)]
pub(crate) struct Deed {
    #[command(subcommand)]
    pub(crate) act: Act,
    #[arg(long, global = true)]
    pub(crate) refused: Option<Refusal>,
    /// A name for what is sent.
    #[arg(long = "as", global = true, value_name = "LABEL")]
    pub(crate) label: Option<String>,
    /// What is acted on, if that is not the latest thing sent.
    #[arg(long, global = true, value_name = "LABEL")]
    pub(crate) item: Option<String>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Act {
    SignIn {
        #[arg(long)]
        off_network: bool,
    },
    SignOut,
    Send {
        #[command(flatten)]
        options: Options,
        text: String,
        #[arg(long, value_parser = word::<Wanted>)]
        report: Option<Wanted>,
        /// The text is filled up with dots to so many octets.
        #[arg(long)]
        size: Option<u16>,
    },
    SendStatus {
        #[command(flatten)]
        options: Options,
        status: u16,
    },
    SendFile {
        #[command(flatten)]
        options: Options,
        #[arg(required_unless_present = "size", conflicts_with = "size")]
        file: Option<PathBuf>,
        #[arg(long, value_parser = clap::value_parser!(u32).range(..=MAX_MADE_FILE))]
        size: Option<u32>,
        #[arg(long, value_parser = word::<Via>, default_value = "http")]
        via: Via,
        #[arg(long)]
        mandatory: bool,
        #[arg(long)]
        no_report: bool,
        #[arg(long)]
        only: Vec<String>,
        #[arg(long, value_name = "SECONDS")]
        available_for: Option<u32>,
    },
    SendPayload {
        #[command(flatten)]
        target: Target,
        text: String,
        #[arg(long)]
        application: String,
        #[arg(long)]
        metadata: Option<String>,
    },
    SendRaw {
        #[arg(long, conflicts_with = "group")]
        to: Option<String>,
        #[arg(long)]
        group: Option<String>,
        /// As file distribution, and not as short data.
        #[arg(long)]
        fd: bool,
        #[arg(long, value_name = "HEX", value_parser = octets)]
        signalling: Option<String>,
        #[arg(long, value_name = "HEX", value_parser = octets)]
        payload: Option<String>,
    },
    Read,
    Accept,
    Reject,
    Defer,
    Release {
        #[arg(long)]
        warn: bool,
        #[arg(long)]
        reason: Option<String>,
    },
    Extend,
    GrantExtension,
    RefuseExtension,
    Deferred,
    FillIn,
    #[command(subcommand)]
    Alert(Alert),
    #[command(subcommand)]
    Alias(Role),
    #[command(subcommand)]
    Group(Membership),
    #[command(subcommand)]
    Session(Session),
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Target {
    #[arg(long)]
    pub(crate) to: Option<String>,
    #[arg(long)]
    pub(crate) group: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Options {
    #[command(flatten)]
    pub(crate) target: Target,
    #[arg(long, conflicts_with = "imminent_peril")]
    emergency: bool,
    #[arg(long)]
    imminent_peril: bool,
    #[arg(long)]
    pub(crate) alias: Option<String>,
    #[arg(long)]
    pub(crate) reply: bool,
    /// The step does not wait for the server's answer.
    #[arg(long)]
    pub(crate) no_wait: bool,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Alert {
    Raise {
        #[arg(long)]
        group: String,
    },
    Cancel {
        #[arg(long)]
        group: String,
        #[arg(long)]
        user: Option<String>,
    },
    End {
        #[arg(long)]
        group: Option<String>,
    },
}

#[derive(Debug, Subcommand)]
pub(crate) enum Role {
    Activate { alias: String },
    Deactivate { alias: String },
}

#[derive(Debug, Subcommand)]
pub(crate) enum Membership {
    Join { group: String },
    Leave { group: String },
}

#[derive(Debug, Subcommand)]
pub(crate) enum Session {
    Start(Options),
    /// Changes it, by re-INVITE.
    Priority(Options),
    End(Target),
}

/// The way in which an act must fail.
#[derive(Debug, Clone)]
pub(crate) enum Refusal {
    Answer { status: u16, warning: Option<u16> },
    Code(String),
}

impl Deed {
    /// The users, groups and aliases that it mentions.
    pub(super) fn names(&self) -> Vec<&String> {
        match &self.act {
            Act::SendFile { options, only, .. } => options.names().chain(only).collect(),
            Act::Send { options, .. }
            | Act::SendStatus { options, .. }
            | Act::Session(Session::Start(options) | Session::Priority(options)) => options.names().collect(),
            Act::SendPayload { target: Target { to, group }, .. }
            | Act::Session(Session::End(Target { to, group }))
            | Act::SendRaw { to, group, .. } => to.iter().chain(group).collect(),
            Act::Alert(Alert::Cancel { group, user }) => user.iter().chain([group]).collect(),
            Act::Alert(Alert::Raise { group: name } | Alert::End { group: Some(name) })
            | Act::Alias(Role::Activate { alias: name } | Role::Deactivate { alias: name })
            | Act::Group(Membership::Join { group: name } | Membership::Leave { group: name }) => vec![name],
            _ => Vec::new(),
        }
    }
}

impl Act {
    pub(crate) fn sends_an_item(&self) -> bool {
        match self {
            Self::SendRaw { signalling, .. } => signalling.as_ref().is_some_and(|it| it.contains("{new}")),
            _ => matches!(
                self,
                Self::Send { .. }
                    | Self::SendStatus { .. }
                    | Self::SendFile { .. }
                    | Self::SendPayload { .. }
            ),
        }
    }

    pub(crate) fn needs_an_item(&self) -> bool {
        use Act::*;
        match self {
            Send { options, .. } | SendStatus { options, .. } | SendFile { options, .. } => options.reply,
            SendRaw { signalling, .. } => {
                signalling.as_ref().is_some_and(|it| it.contains("{id}") || it.contains("{conversation}"))
            }
            _ => matches!(
                self,
                Read | Accept
                    | Reject
                    | Defer
                    | Release { .. }
                    | Extend
                    | GrantExtension
                    | RefuseExtension
                    | Deferred
                    | FillIn
            ),
        }
    }
}

impl Options {
    fn names(&self) -> impl Iterator<Item = &String> {
        [&self.target.to, &self.target.group, &self.alias].into_iter().flatten()
    }

    pub(crate) fn priority(&self) -> Priority {
        match (self.emergency, self.imminent_peril) {
            (true, _) => Priority::Emergency,
            (_, true) => Priority::ImminentPeril,
            _ => Priority::Normal,
        }
    }
}

impl Refusal {
    pub(crate) fn is(&self, problem: &Problem) -> bool {
        match self {
            Self::Answer { status, warning } => {
                problem.sip_status == Some(*status) && warning.is_none_or(|it| problem.warning == Some(it))
            }
            Self::Code(code) => problem.code == *code,
        }
    }
}

impl FromStr for Refusal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.starts_with(char::is_alphabetic) {
            return Ok(Self::Code(text.to_lowercase()));
        }
        let number = |it: &str| {
            it.parse()
                .ok()
                .filter(|_| it.len() == 3)
                .ok_or("write it as 403, as 403/116, or as an error's code")
        };
        let (status, warning) =
            text.split_once('/').map_or((text, None), |(status, warning)| (status, Some(warning)));
        Ok(Self::Answer { status: number(status)?, warning: warning.map(number).transpose()? })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Answer { status, warning: Some(warning) } => {
                write!(f, "a refusal with status {status} and warning {warning}")
            }
            Self::Answer { status, .. } => write!(f, "a refusal with status {status}"),
            Self::Code(code) => write!(f, "the error {code}"),
        }
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|&seconds| seconds <= 1e9);
    seconds.and_then(|it| Duration::try_from_secs_f64(it).ok()).ok_or("give a number of seconds, such as 30")
}

/// One of the words that a type has in JSON.
fn word<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_value(text.to_lowercase().into())
        .map_err(|error| error.to_string().replace("variant", "value"))
}

fn octets(text: &str) -> Result<String, &'static str> {
    let bare = ["{time}", "{new}", "{id}", "{conversation}", " "]
        .iter()
        .fold(text.to_owned(), |text, it| text.replace(it, ""));
    hex::decode(bare)
        .map(|_| text.to_owned())
        .map_err(|_| "give whole octets in hex, with {time}, {new}, {id} or {conversation}")
}
