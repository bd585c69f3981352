//! The commands on incidents and on saved audiences.

use std::time::Duration;

use clap::Subcommand;
use mcdata_desk::AlarmId;
use mcdata_scenarios::seconds;

use super::sending::{Targets, any_target};

#[derive(Subcommand)]
pub(crate) enum Incident {
    /// Open an incident, with the groups and units that work on it
    New {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
        #[command(flatten)]
        targets: Targets,
        /// What another system calls it
        #[arg(long, value_name = "TEXT")]
        reference: Option<String>,
        /// Open it from this alarm, as in `mcdata alert list --json`. With no target, it has the alarm's group and unit
        #[arg(long, value_name = "ID")]
        alarm: Option<AlarmId>,
    },
    /// Add groups or units, and offer them its current documents
    #[command(group = any_target(&[]))]
    Add {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
        #[command(flatten)]
        targets: Targets,
        /// Wait this long for the newcomers' reports, or until each has given a last word
        #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
        wait: Option<Duration>,
    },
    /// Take groups or units out. They are still sent the chases and new versions of what they were sent
    #[command(group = any_target(&[]))]
    Remove {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
        #[command(flatten)]
        targets: Targets,
    },
    /// Write a note in its log. No unit is sent it
    Note {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
        text: String,
    },
    /// Give it another name or reference
    Rename {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
        new_name: String,
        /// [default: the one that it has]
        #[arg(long, value_name = "TEXT")]
        reference: Option<String>,
    },
    /// Close it, which ends its chases and frees its name
    Close {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
    },
    /// Open a closed one again
    Reopen {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
    },
    /// List the incidents, with the open ones first
    List,
    /// Print its members, its current documents and its log
    Show {
        #[arg(id = "incident", value_name = "NAME")]
        name: String,
    },
    /// On a lab, play a simulated incident from its alarm to its evacuation
    Play {
        /// Between its steps
        #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "1")]
        pause: Duration,
    },
}

#[derive(Subcommand)]
pub(crate) enum Audience {
    /// Save groups and units under a name, for --audience and the window
    #[command(group = any_target(&[]))]
    Save {
        #[arg(id = "saved", value_name = "NAME")]
        name: String,
        #[command(flatten)]
        targets: Targets,
    },
    /// List the saved audiences, and then the recent ones
    List,
    /// Forget a saved audience
    Remove {
        #[arg(id = "saved", value_name = "NAME")]
        name: String,
    },
}
