//! The faults that a tester can have a lab show. The command line and scenarios spell them alike, as derived here.

use std::{error::Error, fmt, str::FromStr};

use clap::{Args, Subcommand, ValueEnum};
use mcdata_wire::UserId;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Congestion;

const REFUSABLE: [&str; 5] = ["MESSAGE", "INVITE", "REGISTER", "PUBLISH", "SUBSCRIBE"];
const MAX_DELAY: u32 = 600_000;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, Subcommand)]
#[serde(tag = "fault", rename_all = "kebab-case")]
pub enum Fault {
    /// Refuse each MESSAGE and INVITE
    Refuse {
        /// The SIP status, from 400 to 699
        status: u16,
        /// The MCData warning, such as 200
        warning: Option<u16>,
        /// Refuse this method alone: MESSAGE, INVITE, REGISTER, PUBLISH or SUBSCRIBE
        #[arg(long)]
        method: Option<String>,
    },
    /// Wait before handling each MESSAGE and INVITE
    Delay { milliseconds: u32 },
    /// Accept each MESSAGE, and pass nothing on
    Drop,
    /// Pass each MESSAGE on twice
    Repeat,
    /// Hold a MESSAGE back until the sender's next has been passed on, or for 5 seconds
    Reorder,
    /// Cut each HTTP download off
    CutDownload {
        /// After so many octets of each answer
        octets: u64,
    },
    /// Treat requests that have no priority as under congestion
    Congest { answer: Congestion },
    /// Warn the sender of each new file that it will be released
    WarnOfRelease,
    /// Cut every link, and forget all but tokens and stored files
    Restart {
        /// Not now, but in place of answering the next MESSAGE
        #[arg(long)]
        #[serde(default)]
        later: bool,
    },
    /// Gather a group's reports, and send them as one
    Aggregate {
        /// For how long. 0 switches it off
        seconds: u32,
    },
    /// Behave as some other vendors' servers do
    Habit {
        #[arg(id = "habit", value_name = "NAME")]
        name: Habit,
    },
}

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, ValueEnum, strum::Display,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Habit {
    /// Close the connection at a CRLF ping
    HangUpAtPing,
    /// Deliver nothing to a client that has registered without the MCPTT feature tag
    NeedVoiceTag,
    /// Name the user, not the client, in a NOTIFY of affiliations, and echo no publication ID
    NotifyByUser,
    /// Cut an MSRP connection at a chunk of over 8 KiB
    SmallChunks,
    /// Insist on opening the MSRP connection for what it offers
    OpenMedia,
    /// Spell a challenge oddly, with a realm that is not ASCII
    OddChallenge,
    /// Give a token's lifetime as text, and no token type
    OddTokens,
    /// Name only the general service in a group's document
    GeneralIcsi,
    /// Send each download in gzip, whatever was asked for
    Gzip,
    /// Give downloads no ETag
    NoEtag,
    /// Answer each upload and download with 503, and Retry-After
    Busy,
    /// Redirect each upload and download once
    Redirect,
    /// Refuse an upload or download that has no User-Agent
    NeedUserAgent,
}

/// A fault, and whom it meets.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct StandingFault {
    #[serde(flatten)]
    pub fault: Fault,
    /// Whose requests. With none, it is everyone's.
    pub user: Option<UserId>,
    /// It ends after striking so many times more.
    pub times: Option<u32>,
}

/// The words of a [`StandingFault`]. A scenario has names of its own for its users.
#[derive(Debug, Clone, Args)]
pub struct Reach<User: FromStr<Err: Error + Send + Sync> + Clone + Send + Sync + 'static = String> {
    /// Only this user's requests meet it [default: everyone's]
    #[arg(long, global = true, value_name = "ID")]
    pub user: Option<User>,
    /// End it after it has struck so many times
    #[arg(long, global = true, value_name = "COUNT")]
    pub times: Option<u32>,
}

#[derive(Debug, Clone, Serialize, Deserialize, TS, JsonSchema)]
#[serde(tag = "order", content = "fault", rename_all = "kebab-case")]
pub enum FaultOrder {
    List,
    /// In place of any of the same kind for the same user.
    Set(StandingFault),
    Remove(StandingFault),
    Clear,
}

impl StandingFault {
    /// Gives a sentence that says what is wrong with it.
    pub fn check(&self) -> Result<(), String> {
        let sentence = match &self.fault {
            Fault::Refuse { status: ..400 | 700.., .. } => "A refusal's status must be from 400 to 699.",
            Fault::Refuse { warning: Some(..100 | 1000..), .. } => "A warning has three digits, such as 200.",
            Fault::Refuse { method: Some(method), .. }
                if !REFUSABLE.iter().any(|it| it.eq_ignore_ascii_case(method)) =>
            {
                return Err(format!("The method must be one of {}.", REFUSABLE.join(", ")));
            }
            Fault::Delay { milliseconds } if *milliseconds > MAX_DELAY => {
                "A delay can be at most ten minutes."
            }
            Fault::Congest { .. } | Fault::Aggregate { .. } if self.times.is_some() => {
                "That fault lasts until it is switched off, and takes no count."
            }
            _ if self.times == Some(0) => "The count must be 1 or more.",
            _ => return Ok(()),
        };
        Err(sentence.to_owned())
    }
}

/// As it is typed.
impl fmt::Display for StandingFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.fault {
            Fault::Refuse { status, warning, method } => {
                write!(f, "refuse {status}")?;
                warning.iter().try_for_each(|warning| write!(f, " {warning}"))?;
                method.iter().try_for_each(|method| write!(f, " --method {method}"))
            }
            Fault::Delay { milliseconds } => write!(f, "delay {milliseconds}"),
            Fault::Drop => f.write_str("drop"),
            Fault::Repeat => f.write_str("repeat"),
            Fault::Reorder => f.write_str("reorder"),
            Fault::CutDownload { octets } => write!(f, "cut-download {octets}"),
            Fault::Congest { answer } => write!(f, "congest {}", format!("{answer:?}").to_lowercase()),
            Fault::WarnOfRelease => f.write_str("warn-of-release"),
            Fault::Restart { later } => f.write_str(if *later { "restart --later" } else { "restart" }),
            Fault::Aggregate { seconds } => write!(f, "aggregate {seconds}"),
            Fault::Habit { name } => write!(f, "habit {name}"),
        }?;
        self.user.iter().try_for_each(|user| write!(f, " --user {user}"))?;
        self.times.iter().try_for_each(|times| write!(f, " --times {times}"))
    }
}
