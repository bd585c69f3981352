//! `steer`: makes a simulated unit do something.

use mcdata_desk::{self as desk, LabPath, LabUnit, Problem};

use crate::{
    arguments::{Action, Congestion, OnGroup, Options, Steer},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints the unit as it is afterwards, or with no unit named, all of them.
pub(crate) async fn run(Steer { user, action }: Steer, options: &Options, output: &mut Output) -> Ended {
    if user.is_none() && action.is_some() {
        return Err(Problem::new(
            "usage",
            "Name the unit first, as in `mcdata steer sip:engine4@lab.example go-offline`.",
        )
        .into());
    }
    let units = desk::steer(&options.profile().await?, user.clone().zip(action.map(to_order)))
        .await
        .map_err(Failure::refused)?;
    for unit in units.iter().filter(|unit| user.as_ref().is_none_or(|user| *user == unit.id)) {
        let LabUnit { id, online, alerts, nearby, .. } = unit;
        let nearby = if *nearby { ", nearby" } else { "" };
        let alerts: String = alerts.iter().map(|group| format!(", alert on {group}")).collect();
        output
            .either(unit, &format!("{id}: {}{nearby}{alerts}", if *online { "online" } else { "offline" }))?;
    }
    Ok(Exit::Done)
}

fn to_order(action: Action) -> desk::Action {
    match action {
        Action::RaiseAlert(OnGroup { group }) => desk::Action::RaiseAlert { group },
        Action::RaiseAdHocAlert { information } => desk::Action::RaiseAdHocAlert { information },
        Action::CancelAlert(OnGroup { group }) => desk::Action::CancelAlert { group },
        Action::SendText { text, group, urgency } => {
            desk::Action::SendText { group, text, priority: urgency.priority() }
        }
        Action::SendPhoto { on, urgency } => {
            desk::Action::SendPhoto { group: on.group, priority: urgency.priority() }
        }
        Action::SendDirect { text, group } => desk::Action::SendDirect { group, text },
        Action::SendStatus { status, on } => desk::Action::SendStatus { group: on.group, status },
        Action::SendPosition(OnGroup { group }) => desk::Action::SendPosition { group },
        Action::SendRecording { on, media } => desk::Action::SendRecording {
            group: on.group,
            via: if media { LabPath::Media } else { LabPath::Http },
        },
        Action::StartSession { group } => desk::Action::StartSession { group },
        Action::Congest { answer } => desk::Action::Congest {
            answer: match answer {
                Congestion::Reject => Some(desk::Congestion::Reject),
                Congestion::Queue => Some(desk::Congestion::Queue),
                Congestion::Withhold => Some(desk::Congestion::Withhold),
                Congestion::Off => None,
            },
        },
        Action::Release { warn } => desk::Action::Release { warn },
        Action::GoOffline => desk::Action::GoOffline,
        Action::ComeOnline => desk::Action::ComeOnline,
        Action::DropLink => desk::Action::DropLink,
        Action::RevokeSignIn => desk::Action::RevokeSignIn,
    }
}
