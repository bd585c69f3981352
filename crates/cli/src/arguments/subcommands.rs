//! The commands that have commands of their own.

use clap::{Args, Subcommand, ValueEnum};
use mcdata_desk::{AlarmId, AliasId, GroupId, UserId};

use super::Urgency;

#[derive(Subcommand)]
pub(crate) enum Alert {
    /// Call for help. All that you send is then an emergency, until you cancel
    Raise {
        #[arg(long, value_name = "ID")]
        group: GroupId,
        /// Raise it in this role
        #[arg(long, value_name = "ID")]
        alias: Option<AliasId>,
    },
    /// Cancel your own alert or, as a dispatcher, another user's
    Cancel {
        #[arg(long, value_name = "ID")]
        group: GroupId,
        /// Whose alert [default: your own]
        #[arg(long, value_name = "ID")]
        user: Option<UserId>,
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
        verdict: Verdict,
        #[arg(long, default_value = "", hide_default_value = true)]
        note: String,
    },
    /// Print the open alarms, as last stored
    List,
    /// Print the emergency log, oldest first
    Log,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Verdict {
    Real,
    FalseAlarm,
    Test,
}

#[derive(Subcommand)]
pub(crate) enum Alias {
    /// Take on a role, now and at each later sign-in
    Activate { alias: AliasId },
    /// Give a role up
    Deactivate { alias: AliasId },
    /// Print your roles, and which are active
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

#[derive(Args)]
pub(crate) struct OnGroup {
    #[arg(long, value_name = "ID")]
    pub(crate) group: GroupId,
}

#[derive(Subcommand)]
pub(crate) enum Action {
    /// Press the emergency button
    RaiseAlert(OnGroup),
    /// Alert the dispatchers, in a group that the lab makes for it
    RaiseAdHocAlert {
        /// What has happened
        information: Option<String>,
    },
    /// Cancel its own alert
    CancelAlert(OnGroup),
    /// Send a text to a group, or to you
    SendText {
        text: String,
        #[arg(long, value_name = "ID")]
        group: Option<GroupId>,
        #[command(flatten)]
        urgency: Urgency,
    },
    /// Send a simulated photo
    SendPhoto {
        #[command(flatten)]
        on: OnGroup,
        #[command(flatten)]
        urgency: Urgency,
    },
    /// Send a text off-network, or with none a photo, to a group or to you. The unit must be `nearby`
    SendDirect {
        text: Option<String>,
        #[arg(long, value_name = "ID")]
        group: Option<GroupId>,
    },
    /// Send an enhanced status, by its number
    SendStatus {
        status: u16,
        #[command(flatten)]
        on: OnGroup,
    },
    /// Send its position
    SendPosition(OnGroup),
    /// Send a simulated recording, and ask for more time if warned of its release
    SendRecording {
        #[command(flatten)]
        on: OnGroup,
        /// Send it over the media plane, which takes 40 seconds, rather than by HTTP
        #[arg(long)]
        media: bool,
    },
    /// Open a live session with a group, or with you
    StartSession {
        #[arg(long, value_name = "ID")]
        group: Option<GroupId>,
    },
    /// Have the server treat its requests as under congestion. This works on a real user too
    Congest { answer: Congestion },
    /// Have the server release its running files, for lack of capacity. This works on a real user too
    Release {
        /// Warn it first
        #[arg(long)]
        warn: bool,
    },
    /// Sign out
    GoOffline,
    /// Sign in
    ComeOnline,
    /// Have the server cut the connection. This works on a real user too
    DropLink,
    /// End a real user's browser sign-in, as an administrator would
    RevokeSignIn,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Congestion {
    Reject,
    Queue,
    Withhold,
    /// End the congestion
    Off,
}
