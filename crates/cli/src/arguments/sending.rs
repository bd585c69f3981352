//! The options of the commands that send.

use std::{path::PathBuf, time::Duration};

use clap::{ArgGroup, Args};
use mcdata_desk::{AliasId, ConversationId, GroupId, MessageId, Party, UserId, Via, Wanted};
use mcdata_scenarios::seconds;
use mcdata_steering::Urgency;

use super::one_of;

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Target {
    /// The user to send to, such as sip:engine4@lab.example
    #[arg(long, value_name = "ID")]
    to: Option<UserId>,
    /// The group to send to, such as sip:north@lab.example
    #[arg(long, value_name = "ID")]
    group: Option<GroupId>,
}

impl Target {
    pub(crate) fn party(self) -> Party {
        self.group.map(Party::Group).or(self.to.map(Party::User)).unwrap_or(Party::Unknown)
    }
}

/// Any mix of users, groups and roles.
#[derive(Args)]
pub(crate) struct Targets {
    /// A user, such as sip:engine4@lab.example; repeat it for more
    #[arg(long, value_name = "ID")]
    to: Vec<UserId>,
    /// A group, such as sip:north@lab.example; repeat it for more
    #[arg(long, value_name = "ID")]
    group: Vec<GroupId>,
    /// Whoever holds a role, such as sip:incident-commander@lab.example; repeat it for more
    #[arg(long, value_name = "ID")]
    to_alias: Vec<AliasId>,
    /// All of a saved audience
    #[arg(long, value_name = "NAME")]
    pub(crate) audience: Vec<String>,
}

impl Targets {
    pub(crate) fn named(&self) -> Vec<Party> {
        let roles = self.to_alias.iter().cloned().map(Party::Role);
        self.group
            .iter()
            .cloned()
            .map(Party::Group)
            .chain(self.to.iter().cloned().map(Party::User))
            .chain(roles)
            .collect()
    }
}

/// One at least of the options of [`Targets`], or of these.
pub(crate) fn any_target(others: &[&'static str]) -> ArgGroup {
    ArgGroup::new("target")
        .required(true)
        .multiple(true)
        .args(["to", "group", "to_alias", "audience"])
        .args(others)
}

/// What `send`, `send-file` and `forward` share.
#[derive(Args)]
pub(crate) struct Sending {
    #[command(flatten)]
    pub(crate) targets: Targets,
    /// All the members of an incident, by its name
    #[arg(long, value_name = "NAME")]
    pub(crate) incident: Option<String>,
    /// Wait this long for reports, or until every recipient has given a last word
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) wait: Option<Duration>,
    /// Reply to a stored message or file, in its conversation
    #[arg(long, value_name = "ID")]
    pub(crate) reply_to: Option<MessageId>,
    /// Continue this conversation, rather than start one
    #[arg(long, value_name = "ID")]
    pub(crate) conversation: Option<ConversationId>,
    #[command(flatten)]
    pub(crate) urgency: Urgency,
    /// Send it in this role, which is activated first if need be
    #[arg(long, value_name = "ID")]
    pub(crate) alias: Option<AliasId>,
    /// Send it with no server, straight to those who are nearby
    #[arg(long)]
    pub(crate) off_network: bool,
    /// Say who lacks it, or has not replied, this long after it is sent. The command must still be waiting, or a desk be running
    #[arg(long, value_name = "SECONDS")]
    pub(crate) deadline: Option<u32>,
    /// Then send it again to them, up to so many times, a deadline apart
    #[arg(long, value_name = "TIMES", default_value_t = 0, hide_default_value = true, requires = "deadline")]
    pub(crate) chase: u32,
}

#[derive(Args)]
#[command(group = any_target(&["incident"]))]
pub(crate) struct Send {
    #[command(flatten)]
    pub(crate) sending: Sending,
    /// The message
    pub(crate) text: String,
    /// The reports to ask for [default: none; delivery with --wait or --deadline; both with --needs-reply]
    #[arg(long, value_parser = one_of::<Wanted>(&["delivery", "read", "both"]))]
    pub(crate) report: Option<Wanted>,
    /// List who has replied, and their words. --wait and --deadline then go by the replies
    #[arg(long)]
    pub(crate) needs_reply: bool,
}

#[derive(Args)]
#[command(group = any_target(&["incident"]))]
pub(crate) struct Forward {
    /// A stored message or file
    pub(crate) id: MessageId,
    #[command(flatten)]
    pub(crate) sending: Sending,
    /// Have the recipients' devices download a file without asking
    #[arg(long)]
    pub(crate) mandatory: bool,
}

#[derive(Args)]
#[command(group = any_target(&["incident", "replaces"]))]
pub(crate) struct SendFile {
    #[command(flatten)]
    pub(crate) sending: Sending,
    /// Each is a distribution of its own. A copy is kept in the data folder
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Send it as a new version of that file, to the same audience, and then recall that one
    #[arg(long, value_name = "ID", conflicts_with_all = ["to", "group", "to_alias", "audience", "incident", "only", "reply_to", "conversation"])]
    pub(crate) replaces: Option<MessageId>,
    /// Send to this member of the group alone; repeat it for more
    #[arg(long, value_name = "ID", conflicts_with = "to")]
    pub(crate) only: Vec<UserId>,
    /// Have the recipients' devices download it without asking
    #[arg(long)]
    pub(crate) mandatory: bool,
    /// Do not ask who has finished downloading it
    #[arg(long)]
    pub(crate) no_report: bool,
    /// Let the file expire after this long [default: the network decides]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) available_for: Option<u32>,
    /// By the file server; over the media plane, straight to those who accept it; or, up to 32 KiB and with `extensions`
    /// in the profile, inside the request [default: the way that suits it]
    #[arg(long, value_parser = one_of::<Via>(&["http", "media", "signalling"]))]
    pub(crate) via: Option<Via>,
    /// While the command runs, ask for more time when warned of release. See --wait
    #[arg(long)]
    pub(crate) extend: bool,
    /// From 0 to 255. Higher is served sooner when the network is short of capacity
    #[arg(long, value_name = "LEVEL")]
    pub(crate) requested_priority: Option<u8>,
}

#[derive(Args)]
#[command(group = any_target(&[]))]
pub(crate) struct Locate {
    #[command(flatten)]
    pub(crate) targets: Targets,
    /// Wait this long for the answers [default: until each unit has answered, or been silent for 10 seconds]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) wait: Option<Duration>,
    /// Ask again so often, until --wait ends or it is interrupted
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    pub(crate) every: Option<u64>,
}

#[derive(Args)]
pub(crate) struct SendStatus {
    /// The group to tell
    #[arg(long, value_name = "ID")]
    pub(crate) group: GroupId,
    /// A status from the profile, such as "On scene", or any number
    pub(crate) status: String,
    /// Send it with no server, straight to those who are nearby
    #[arg(long)]
    pub(crate) off_network: bool,
}

#[derive(Args)]
pub(crate) struct SendPayload {
    #[command(flatten)]
    pub(crate) target: Target,
    /// The application at the other end: a number up to 255, or a name
    #[arg(long, value_name = "ID")]
    pub(crate) application: String,
    /// Text for the application metadata container
    #[arg(long, value_name = "TEXT")]
    pub(crate) metadata: Option<String>,
    /// Send it with no server, straight to those who are nearby
    #[arg(long)]
    pub(crate) off_network: bool,
    /// The payload
    #[arg(required_unless_present = "file")]
    pub(crate) text: Option<String>,
    /// Take the payload from a file instead
    #[arg(long, conflicts_with = "text")]
    pub(crate) file: Option<PathBuf>,
}
