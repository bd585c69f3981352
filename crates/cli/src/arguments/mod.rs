//! The commands and options. Scripts rely on these names.

mod incidents;
mod joining;
pub(crate) mod names;
mod options;
pub(crate) mod review;
mod running;
mod sending;
mod subcommands;
pub(crate) mod testing;

use std::{net::SocketAddr, path::PathBuf};

use clap::{
    Args, Parser, Subcommand, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use mcdata_desk::{GroupId, MessageId};
use mcdata_steering::{BroadcastOrder, KeyOrder};

pub(crate) use incidents::{Audience, Incident};
pub(crate) use joining::{Group, Join, Membership};
pub(crate) use options::Options;
pub(crate) use running::{Extension, Release, SendAgain, Session};
pub(crate) use sending::{Forward, Locate, Send, SendFile, SendPayload, SendStatus, Sending, Targets};
pub(crate) use subcommands::{Alert, Alias, Steer};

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

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Send a message to any users and groups
    Send(Send),
    /// Send files to any users and groups, and ask who downloads them
    SendFile(SendFile),
    /// Send a stored message or file on
    Forward(Forward),
    /// Keep an incident: a named audience with its documents, messages and notes
    #[command(subcommand)]
    Incident(Incident),
    /// Save an audience under a name
    #[command(subcommand)]
    Audience(Audience),
    /// Tell a group your status, such as "On scene"
    SendStatus(SendStatus),
    /// Send data to a program at the other end, rather than to its user
    SendPayload(SendPayload),
    /// Open a live session with a user or a group, and send each line of standard input in it
    #[command(after_help = running::SESSION_HELP)]
    Session(Session),
    /// Recall a file of yours or, as a dispatcher, end another's
    Release(Release),
    /// Ask the network which files can still be fetched
    Deferred,
    /// Raise, cancel and review emergency alerts
    #[command(subcommand)]
    Alert(Alert),
    /// Take on or give up a role: a functional alias
    #[command(subcommand)]
    Alias(Alias),
    /// List your groups, join or leave one, or move another user
    #[command(subcommand)]
    Group(Group),
    /// List the units: who is signed in, in what role, and where each was last
    Units {
        /// Only this group's members
        #[arg(long, value_name = "ID")]
        group: Option<GroupId>,
    },
    /// Ask units where they are
    Locate(Locate),
    /// Sign in, and print what arrives until interrupted
    Listen(Listen),
    /// List the users who can be reached off-network
    Nearby,
    /// Print the stored messages, oldest first
    Messages,
    /// Print the latest 500 messages and offers that are unread, oldest first
    Inbox,
    /// Print who has downloaded each file sent
    History(review::HistoryArguments),
    /// Print how one text or file spread, and how each recipient stands
    Show(review::Show),
    /// Print what a unit was sent, what it lacks, and its usual delay
    Unit(review::Unit),
    /// Print the downloads by day and by group, and the units that lack most
    Overview(review::Span),
    /// Write a filtered view of the history as CSV, XLSX or JSON
    Export(review::Export),
    /// Print who had a document by a moment, who did not, why, and what was done about it
    Inquire(review::Inquire),
    /// Write the report on an incident, or on a group or a document over a span of time, as HTML
    Report(review::Report),
    /// Write that report as a signed ZIP file, with its rows, its files and its entries of the trail
    Evidence(review::Report),
    /// Keep an inquiry's history from retention
    #[command(subcommand)]
    Hold(review::Hold),
    /// Send a text or a file again to those who lack it, or have not replied
    SendAgain(SendAgain),
    /// Ask the server for the reports that this desk has missed
    FillIn {
        /// Of this text or file [default: of the recent ones that lack a last word]
        id: Option<MessageId>,
    },
    /// Check the audit trail and that the history agrees with it, or check a package of evidence
    Verify(review::Verify),
    /// Print the audit trail, as JSON
    Audit,
    /// Copy the history and its files into a new folder, even while the desk runs
    Backup { folder: PathBuf },
    /// Put a backup in the data folder. What was there is set aside
    Restore { folder: PathBuf },
    /// Copy the history to the shared archive now
    Archive,
    /// Join a network by its one address: sign in, check each step, and save the profile
    #[command(after_help = joining::JOIN_HELP)]
    Join(Join),
    /// Check the connection step by step, and say what to try where it fails
    Doctor {
        /// If the server delivers only with one of the profile's `[habits]`, save that without asking
        #[arg(long)]
        save: bool,
    },
    /// Sign in by browser, and keep the sign-in in the system's keyring
    SignIn,
    /// Forget the sign-in and the SIP password. The history stays
    LogOff,
    /// List the profiles in the data folder
    Profiles,
    /// Serve the console's screens and commands on this machine, for a browser or a script
    Serve(Serve),
    /// Run a simulated network on this machine until interrupted
    Lab(Lab),
    /// Make one of a lab's simulated units do something
    Steer(Steer),
    /// Have a lab refuse, delay, drop, repeat, reorder, cut, congest, warn or restart
    Fault(testing::Fault),
    /// Show a lab's bearers and listeners, set its loss, or have a bearer lost
    Broadcast {
        #[command(subcommand)]
        order: Option<BroadcastOrder>,
    },
    /// Show a protected lab's group keys, or change or revoke one
    Keys {
        #[command(subcommand)]
        order: Option<KeyOrder>,
    },
    /// Explain a binary MCData message, a SIP message or a capture
    #[command(after_help = testing::DECODE_HELP)]
    Decode(testing::Decode),
    /// Run scenario files, or the built-in suite, against the lab or a server
    #[command(after_help = testing::TEST_HELP)]
    Test(testing::Test),
    /// Sign many units in, send at a steady rate, and report throughput, delays and losses
    #[command(after_help = testing::LOAD_HELP)]
    Load(testing::Load),
    /// Print the OpenAPI document of `serve`
    Openapi,
    /// Write a ZIP file for whoever helps with a fault. It has no secrets or messages
    Diagnostics {
        /// [default: in your downloads]
        file: Option<PathBuf>,
    },
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Write a man page for each command
    ManPages { folder: PathBuf },
}

#[derive(Args)]
pub(crate) struct Listen {
    /// What to do with an offered file, old or new. A mandatory one is fetched in any case
    #[arg(long, default_value = "ignore")]
    pub(crate) files: Files,
    /// Mark each message as read once it is printed, and tell a sender who asked
    #[arg(long)]
    pub(crate) read: bool,
    /// Listen with no server. Senders are not authenticated
    #[arg(long)]
    pub(crate) off_network: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Files {
    Accept,
    Reject,
    Defer,
    Ignore,
}

#[derive(Args)]
pub(crate) struct Serve {
    /// The loopback port [default: a free one]
    #[arg(long)]
    pub(crate) port: Option<u16>,
    /// Only show the data folder's history, without signing in. A desk may be running on it
    #[arg(long)]
    pub(crate) review: bool,
}

#[derive(Args)]
pub(crate) struct Lab {
    /// Where the lab keeps its files, and writes a profile for each user
    #[arg(long)]
    pub(crate) dir: PathBuf,
    /// The users, groups and limits, as TOML [default: the sample network]
    #[arg(long, value_name = "FILE")]
    pub(crate) network: Option<PathBuf>,
    /// Have it joined as a real network is: by one address, with TLS, a sign-in and a SIP password
    #[arg(long)]
    pub(crate) secure: bool,
    /// Run a KMS and a GMS, and protect the XML and every group
    #[arg(long)]
    pub(crate) protected: bool,
    /// Serve other machines, at this address of this one, and with SIP on that port [default: loopback]
    #[arg(long, value_name = "ADDRESS[:PORT]", value_parser = address)]
    pub(crate) listen: Option<SocketAddr>,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let alone = || text.trim_matches(['[', ']']).parse().map(|ip| SocketAddr::new(ip, 0));
    text.parse()
        .or_else(|_| alone())
        .map_err(|_| "give an IP address of this machine, such as 192.0.2.7 or 192.0.2.7:5060")
}

/// Those of a type's words in JSON that an option takes.
fn one_of<T: serde::de::DeserializeOwned + Clone + std::marker::Send + Sync + 'static>(
    words: &[&'static str],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(words).try_map(|it| mcdata_scenarios::word(&it))
}
