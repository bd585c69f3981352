//! The options of the testers' commands.

use std::{path::PathBuf, time::Duration};

use clap::{Args, Subcommand};
use mcdata_desk::{GroupId, UserId};
use mcdata_scenarios::{load::Mix, parse_fault, seconds};
use mcdata_steering::{Reach, StandingFault};

pub(super) const DECODE_HELP: &str = "\
Hex may have spaces, colons or 0x, or be a dump with offsets. Base64 is read too. The exit status is 2 if a message
is broken or a capture is cut off, once all that could be read has been printed.";

pub(super) const TEST_HELP: &str = "\
A scenario looks like this. `mcdata test --export DIR` writes the suite's own, as examples.
  users desk field
  case A text arrives, and is reported
    desk send --to field \"Radio check\" --report delivery
    field expect message from=desk text=\"Radio check\"
    desk expect report from=field status=delivered

The exit status is 1 if a case fails, and 2 if a file has a mistake, in which case nothing is sent.";

pub(super) const LOAD_HELP: &str = "\
Without --profiles it starts a built-in lab. Load only a server that you may load.
The exit status is 1 if anything is refused or fails, and otherwise 3 if anything is lost.";

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Decode {
    /// A binary MCData message, a SIP message, hex, base64, or a pcap or pcapng file. With -, standard input
    pub(crate) file: Option<PathBuf>,
    /// The message itself, in hex or base64
    #[arg(long, visible_alias = "base64", num_args = 1.., value_name = "HEX")]
    pub(crate) hex: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Test {
    /// Scenario files, or folders of .scenario files [default: the built-in suite]
    pub(crate) files: Vec<PathBuf>,
    /// Run against a server, with NAME.toml in this folder as each user's profile [default: the built-in lab]
    #[arg(long, value_name = "DIR")]
    pub(crate) profiles: Option<PathBuf>,
    /// Run against a server, with this profile for one user
    #[arg(long, value_name = "NAME=FILE", value_parser = named::<PathBuf>)]
    pub(crate) user: Vec<(String, PathBuf)>,
    /// What a group's name stands for on that server
    #[arg(long, value_name = "NAME=ID", value_parser = named::<GroupId>)]
    pub(crate) group: Vec<(String, GroupId)>,
    /// A value for a variable, in place of the one that a scenario sets
    #[arg(long, value_name = "NAME=VALUE", value_parser = named::<String>)]
    pub(crate) set: Vec<(String, String)>,
    /// The built-in lab's network [default: the suite's]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["profiles", "user", "group"])]
    pub(crate) network: Option<PathBuf>,
    /// Have the built-in lab protect its XML and every group
    #[arg(long, conflicts_with_all = ["profiles", "user", "group"])]
    pub(crate) protected: bool,
    /// Only the cases that have this in their name, file or clause
    #[arg(long, value_name = "TEXT")]
    pub(crate) only: Vec<String>,
    /// Switch a lab's fault on in every case, such as "refuse 403 200"
    #[arg(long, value_parser = parse_fault)]
    pub(crate) fault: Option<StandingFault>,
    /// How long a step may take, unless its case says [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(crate) junit: Option<PathBuf>,
    /// Write each case's trace into this folder, as pcapng
    #[arg(long, value_name = "DIR")]
    pub(crate) traces: Option<PathBuf>,
    /// Check the files and list their cases, without running them
    #[arg(long)]
    pub(crate) list: bool,
    /// Write the suite's scenarios, and the network that it expects, into a folder
    #[arg(long, value_name = "DIR", conflicts_with = "files")]
    pub(crate) export: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Load {
    /// How many units sign in [default: 100, or one for each profile]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=20_000))]
    pub(crate) units: Option<u32>,
    /// Requests a second, from all units together
    #[arg(long, default_value = "100", value_parser = rate, allow_negative_numbers = true)]
    pub(crate) rate: f64,
    /// For how long
    #[arg(long, visible_alias = "duration", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) seconds: Duration,
    /// The shares of text, group, file and media, such as text=80,group=15,file=5
    #[arg(long, default_value = "text")]
    pub(crate) mix: Mix,
    #[arg(long, value_name = "OCTETS", default_value = "100", value_parser = clap::value_parser!(u16).range(1..=65_534))]
    pub(crate) text_size: u16,
    #[arg(long, value_name = "OCTETS", default_value = "50000", value_parser = clap::value_parser!(u32).range(1..=256 << 20))]
    pub(crate) file_size: u32,
    /// How long after the last request something may still arrive, before it counts as lost
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(crate) drain: Duration,
    /// Load a server, with the profiles in this folder. Each needs a fixed token
    #[arg(long, value_name = "DIR")]
    pub(crate) profiles: Option<PathBuf>,
    /// Switch a lab's fault on meanwhile, such as "delay 500"
    #[arg(long, value_parser = parse_fault)]
    pub(crate) fault: Option<StandingFault>,
    /// Write the chart as SVG
    #[arg(long, value_name = "FILE")]
    pub(crate) chart: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Fault {
    /// Without one, those that are on are listed
    #[command(subcommand)]
    pub(crate) switch: Option<Switch>,
    #[command(flatten)]
    pub(crate) reach: Reach<UserId>,
}

#[derive(Subcommand)]
pub(crate) enum Switch {
    #[command(flatten)]
    On(mcdata_steering::Fault),
    /// Switch every fault off or, with --user, that user's
    Off,
}

fn named<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<(String, T), String> {
    let (name, value) = text.split_once('=').ok_or("give the name, then =, then what it stands for")?;
    Ok((name.trim().to_lowercase(), value.trim().parse().map_err(|error: T::Err| error.to_string())?))
}

fn rate(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|rate| (0.001..=1e6).contains(rate)).ok_or("give a number from 0.001 to 1000000")
}
