//! The options of the commands that act on something while it runs.

use std::time::Duration;

use clap::{Args, ValueEnum};
use mcdata_desk::{AliasId, MessageId, Wanted};
use mcdata_scenarios::seconds;
use mcdata_steering::Urgency;

use super::{one_of, sending::Target};

pub(super) const SESSION_HELP: &str = "\
The session ends with the input. These lines change its priority, and are not sent:
  /emergency
  /imminent-peril
  /normal";

#[derive(Args)]
pub(crate) struct Session {
    #[command(flatten)]
    pub(crate) target: Target,
    #[command(flatten)]
    pub(crate) urgency: Urgency,
    /// Open it in this role, which is activated first if need be
    #[arg(long, value_name = "ID")]
    pub(crate) alias: Option<AliasId>,
    /// The reports to ask for with each line
    #[arg(long, value_parser = one_of::<Wanted>(&["delivery", "read", "both"]))]
    pub(crate) report: Option<Wanted>,
}

#[derive(Args)]
pub(crate) struct Release {
    /// The file's ID, as in `sent`, `file-offer` or `mcdata history`
    pub(crate) id: MessageId,
    /// Warn the sender of another's file first, and wait for what comes of that
    #[arg(long)]
    pub(crate) warn: bool,
    /// What every participant is told
    #[arg(long, value_name = "TEXT")]
    pub(crate) reason: Option<String>,
    /// The answer to give if the sender asks for more time
    #[arg(long, default_value = "refuse", requires = "warn")]
    pub(crate) extension: Extension,
    /// Recall a file that was sent off-network
    #[arg(long)]
    pub(crate) off_network: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Extension {
    Grant,
    Refuse,
}

#[derive(Args)]
pub(crate) struct SendAgain {
    /// The file's ID, as in `sent` or `mcdata history`
    pub(crate) id: MessageId,
    /// To those who rejected it too
    #[arg(long)]
    pub(crate) include_rejected: bool,
    /// For a file that was sent off-network
    #[arg(long)]
    pub(crate) off_network: bool,
    /// Wait this long for reports, or until each of them has given a last word
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) wait: Option<Duration>,
}
