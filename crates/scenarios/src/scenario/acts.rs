//! What a user can be made to do. The words are those of the command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use mcdata_desk::{Via, Wanted};
use mcdata_steering::Urgency;

use super::{
    ExpectedRefusal,
    values::{octets, word},
};

/// It is made in memory.
const MAX_MADE_FILE: i64 = 256 << 20;

#[derive(Debug, Parser)]
pub(crate) struct Action {
    #[command(subcommand)]
    pub(crate) act: Act,
    #[arg(long, global = true)]
    pub(crate) refused: Option<ExpectedRefusal>,
    /// A name for what is sent.
    #[arg(long = "as", global = true, value_name = "LABEL")]
    pub(crate) label: Option<String>,
    /// What is acted on, if that is not the latest thing sent.
    #[arg(long, global = true, value_name = "LABEL")]
    pub(crate) item: Option<String>,
    /// On each of the user's requests, until their next act.
    #[arg(long = "header", global = true, value_name = "NAME: VALUE", value_parser = super::headers::added)]
    pub(crate) headers: Vec<(String, String)>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Act {
    SignIn {
        #[arg(long)]
        off_network: bool,
        /// The desk watches presence and uses the message store, as any does outside a scenario.
        #[arg(long)]
        watch: bool,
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
    SendAgain {
        #[arg(long)]
        include_rejected: bool,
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
    Locate(Target),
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
    #[arg(long)]
    pub(crate) to_alias: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Options {
    #[command(flatten)]
    pub(crate) target: Target,
    #[command(flatten)]
    pub(crate) urgency: Urgency,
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
    Activate {
        alias: String,
        #[arg(long)]
        take_over: bool,
    },
    Deactivate {
        alias: String,
    },
}

#[derive(Debug, Subcommand)]
pub(crate) enum Membership {
    Join(Move),
    Leave(Move),
}

#[derive(Debug, Args)]
pub(crate) struct Move {
    pub(crate) group: String,
    #[arg(long)]
    pub(crate) user: Option<String>,
    #[arg(long, requires = "user")]
    pub(crate) ask: bool,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Session {
    Start(Options),
    /// Changes it, by re-INVITE.
    Priority(Options),
    End(Target),
}

impl Action {
    /// The users, groups and aliases that it mentions.
    pub(super) fn names(&self) -> Vec<&String> {
        match &self.act {
            Act::SendFile { options, only, .. } => options.names().chain(only).collect(),
            Act::Send { options, .. }
            | Act::SendStatus { options, .. }
            | Act::Session(Session::Start(options) | Session::Priority(options)) => options.names().collect(),
            Act::SendPayload { target, .. } | Act::Session(Session::End(target)) | Act::Locate(target) => {
                target.names().collect()
            }
            Act::SendRaw { to, group, .. } => to.iter().chain(group).collect(),
            Act::Alert(Alert::Cancel { group, user })
            | Act::Group(
                Membership::Join(Move { group, user, .. }) | Membership::Leave(Move { group, user, .. }),
            ) => user.iter().chain([group]).collect(),
            Act::Alert(Alert::Raise { group: name } | Alert::End { group: Some(name) })
            | Act::Alias(Role::Activate { alias: name, .. } | Role::Deactivate { alias: name }) => vec![name],
            _ => Vec::new(),
        }
    }
}

impl Act {
    pub(crate) fn sends_an_item(&self) -> bool {
        match self {
            Self::Send { .. }
            | Self::SendStatus { .. }
            | Self::SendFile { .. }
            | Self::SendPayload { .. } => true,
            Self::SendRaw { signalling, .. } => signalling.as_ref().is_some_and(|it| it.contains("{new}")),
            _ => false,
        }
    }

    pub(crate) fn needs_an_item(&self) -> bool {
        use Act::*;
        match self {
            Send { options, .. } | SendStatus { options, .. } | SendFile { options, .. } => options.reply,
            SendRaw { signalling, .. } => {
                signalling.as_ref().is_some_and(|it| it.contains("{id}") || it.contains("{conversation}"))
            }
            Read | Accept | Reject | Defer | Deferred | FillIn => true,
            SendAgain { .. } | Release { .. } | Extend | GrantExtension | RefuseExtension => true,
            _ => false,
        }
    }
}

impl Options {
    fn names(&self) -> impl Iterator<Item = &String> {
        self.target.names().chain(&self.alias)
    }
}

impl Target {
    fn names(&self) -> impl Iterator<Item = &String> {
        [&self.to, &self.group, &self.to_alias].into_iter().flatten()
    }
}
