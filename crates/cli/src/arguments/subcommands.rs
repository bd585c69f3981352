//! The commands that have commands of their own.

use clap::{Args, Subcommand};
use mcdata_desk::{AlarmId, AliasId, GroupId, UserId, Verdict};
use mcdata_steering::Action;

use super::one_of;

#[derive(Subcommand)]
pub(crate) enum Alert {
    /// Call for help. All that you send is then an emergency, until you cancel
    Raise {
        #[arg(long, value_name = "ID")]
        group: GroupId,
        /// Raise it in this role
        #[arg(long, value_name = "ID")]
        alias: Option<AliasId>,
        /// Call those who are nearby, with no server. It is repeated until one of them answers, and then during `listen --off-network`
        #[arg(long, conflicts_with = "alias")]
        off_network: bool,
    },
    /// Cancel your own alert or, as a dispatcher, another user's
    Cancel {
        #[arg(long, value_name = "ID")]
        group: GroupId,
        /// Whose alert [default: your own]
        #[arg(long, value_name = "ID")]
        user: Option<UserId>,
        /// Tell those who are nearby, with no server
        #[arg(long, conflicts_with = "user")]
        off_network: bool,
    },
    /// End your own emergency or, with --group, that group's state
    End {
        #[arg(long, value_name = "ID")]
        group: Option<GroupId>,
    },
    /// Record that you have seen an alarm
    Acknowledge {
        /// From `mcdata alert list`
        alarm: AlarmId,
    },
    /// Record what an alarm turned out to be, and take it off the list
    Close {
        /// From `mcdata alert list`
        alarm: AlarmId,
        #[arg(value_parser = one_of::<Verdict>(&["real", "false-alarm", "test"]))]
        verdict: Verdict,
        #[arg(long, default_value = "", hide_default_value = true)]
        note: String,
    },
    /// Print the free units that are nearest to an alarm
    Nearest {
        /// From `mcdata alert list`
        alarm: AlarmId,
    },
    /// Print the open alarms, as last stored
    List,
    /// Print the emergency log, oldest first
    Log,
}

#[derive(Subcommand)]
pub(crate) enum Alias {
    /// Take on a role, now and at each later sign-in
    Activate {
        alias: AliasId,
        /// Take it from whoever holds it
        #[arg(long)]
        take_over: bool,
    },
    /// Give a role up
    Deactivate { alias: AliasId },
    /// Print your roles and which are active, and who holds each role
    List,
}

#[derive(Args)]
#[command(subcommand_precedence_over_arg = true)]
pub(crate) struct Steer {
    /// The simulated unit. Without one, the units are listed
    pub(crate) user: Option<UserId>,
    #[command(subcommand)]
    pub(crate) action: Option<Action>,
}
