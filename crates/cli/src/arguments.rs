//! The commands and options. Scripts rely on these names.

use std::{path::PathBuf, time::Duration};

use clap::{Args, Parser, Subcommand, ValueEnum};
use mcdata_desk::{
    ConversationId, GroupId, MessageId, Party, Problem, Profile, UserId, default_data_dir, read_profile,
};

const EXAMPLES: &str = "\
Try it on the built-in lab, which is a simulation:
  mcdata lab --dir lab
and in another terminal:
  mcdata --profile lab/profiles/duty.toml --data-dir desk \\
      send-file --group sip:north@lab.example plan.pdf --wait 30
  mcdata --data-dir desk history

Exit status:
  0  done
  1  refused, or the server cannot be reached
  2  bad usage or input
  3  sent, but --wait ended without everyone having it";

/// Exchange messages and files on a mission critical data (MCData) network, and see who has what.
#[derive(Parser)]
#[command(name = "mcdata", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) options: Options,
}

#[derive(Args)]
#[command(next_help_heading = "Options of all commands")]
pub(crate) struct Options {
    /// Who you are and where the network is [default: profile.toml in the data folder]
    #[arg(long, global = true, value_name = "FILE")]
    pub(crate) profile: Option<PathBuf>,
    /// Where messages, files and history are kept [default: the window's folder]
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Log more to standard error
    #[arg(long, short, global = true)]
    pub(crate) verbose: bool,
}

impl Options {
    pub(crate) fn data_dir(&self) -> Result<PathBuf, Problem> {
        self.data_dir.clone().map_or_else(default_data_dir, Ok)
    }

    pub(crate) fn profile(&self) -> Result<Profile, Problem> {
        if let Some(path) = &self.profile {
            return read_profile(path);
        }
        let saved = self.data_dir()?.join("profile.toml");
        let advice = "No profile is given. Add --profile FILE; `mcdata lab` writes some to try.";
        if saved.exists() { read_profile(&saved) } else { Err(Problem::new("no-profile", advice)) }
    }
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Send a message to a user or a group
    Send(Send),
    /// Send a file to a user or a group, and ask who downloads it
    SendFile(SendFile),
    /// Sign in, and print what arrives until interrupted
    Listen(Listen),
    /// Print the stored messages, oldest first
    Messages,
    /// Print who has downloaded each file sent
    History(History),
    /// Serve the console's screens and commands on this machine, for a browser or a script
    Serve(Serve),
    /// Run a simulated network on this machine until interrupted
    Lab(Lab),
}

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

/// What `send` and `send-file` share.
#[derive(Args)]
pub(crate) struct Sending {
    #[command(flatten)]
    pub(crate) target: Target,
    /// Wait this long for reports, or until every recipient has given a last word
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) wait: Option<Duration>,
    /// Reply to a stored message or file, in its conversation
    #[arg(long, value_name = "ID")]
    pub(crate) reply_to: Option<MessageId>,
    /// Continue this conversation, rather than start one
    #[arg(long, value_name = "ID")]
    pub(crate) conversation: Option<ConversationId>,
}

#[derive(Args)]
pub(crate) struct Send {
    #[command(flatten)]
    pub(crate) sending: Sending,
    /// The message
    pub(crate) text: String,
    /// The reports to ask for [default: none, or delivery with --wait]
    #[arg(long)]
    pub(crate) report: Option<Report>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Report {
    Delivery,
    Read,
    Both,
}

#[derive(Args)]
pub(crate) struct SendFile {
    #[command(flatten)]
    pub(crate) sending: Sending,
    /// The file. A copy is kept in the data folder
    pub(crate) file: PathBuf,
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
    /// The way that the file travels
    #[arg(long, default_value = "http")]
    pub(crate) via: Via,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Via {
    Http,
}

#[derive(Args)]
pub(crate) struct Listen {
    /// What to do with an offered file. A mandatory one is fetched in any case
    #[arg(long, default_value = "ignore")]
    pub(crate) files: Files,
    /// Mark each message as read once it is printed, and tell a sender who asked
    #[arg(long)]
    pub(crate) read: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Files {
    Accept,
    Reject,
    Defer,
    Ignore,
}

#[derive(Args)]
pub(crate) struct History {
    /// A row for each file and recipient [default: table, or json with --json]
    #[arg(long)]
    pub(crate) format: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Args)]
pub(crate) struct Serve {
    /// The loopback port [default: a free one]
    #[arg(long)]
    pub(crate) port: Option<u16>,
}

#[derive(Args)]
pub(crate) struct Lab {
    /// Where the lab keeps its files, and writes a profile for each user
    #[arg(long)]
    pub(crate) dir: PathBuf,
    /// The users, groups and limits, as TOML [default: the sample network]
    #[arg(long, value_name = "FILE")]
    pub(crate) network: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 30")
}
