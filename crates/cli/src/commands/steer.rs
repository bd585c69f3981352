//! `steer`: makes a simulated unit do something.

use mcdata_desk::{Code, Problem};
use mcdata_steering::{Action as Order, LabPath, LabUnit};

use crate::{
    arguments::{Action, Congestion, OnGroup, Options, Steer},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints the unit as it is afterwards, or with no unit named, all of them.
pub(crate) async fn run(Steer { user, action }: Steer, options: &Options, output: &mut Output) -> Ended {
    if user.is_none() && action.is_some() {
        let sentence = "Name the unit first, as in `mcdata steer sip:engine4@lab.example go-offline`.";
        return Err(Problem::new(Code::Usage, sentence).into());
    }
    let order = user.clone().zip(action.map(to_order));
    let units = mcdata_steering::steer(&options.profile().await?, order).await.map_err(Failure::refused)?;
    for unit in units.iter().filter(|unit| user.as_ref().is_none_or(|user| *user == unit.id)) {
        let LabUnit { id, online, alerts, nearby, .. } = unit;
        let nearby = if *nearby { ", nearby" } else { "" };
        let alerts: String = alerts.iter().map(|group| format!(", alert on {group}")).collect();
        let state = if *online { "online" } else { "offline" };
        output.either(unit, &format!("{id}: {state}{nearby}{alerts}"))?;
    }
    Ok(Exit::Done)
}

fn to_order(action: Action) -> Order {
    match action {
        Action::RaiseAlert(OnGroup { group }) => Order::RaiseAlert { group },
        Action::RaiseAdHocAlert { information } => Order::RaiseAdHocAlert { information },
        Action::CancelAlert(OnGroup { group }) => Order::CancelAlert { group },
        Action::SendText { text, group, urgency } => {
            Order::SendText { group, text, priority: urgency.priority() }
        }
        Action::SendPhoto { on, urgency } => {
            Order::SendPhoto { group: on.group, priority: urgency.priority() }
        }
        Action::SendDirect { text, group } => Order::SendDirect { group, text },
        Action::SendStatus { status, on } => Order::SendStatus { group: on.group, status },
        Action::SendPosition(OnGroup { group }) => Order::SendPosition { group },
        Action::SendRecording { on, media } => {
            Order::SendRecording { group: on.group, via: if media { LabPath::Media } else { LabPath::Http } }
        }
        Action::StartSession { group } => Order::StartSession { group },
        Action::Congest { answer } => Order::Congest {
            answer: match answer {
                Congestion::Reject => Some(mcdata_steering::Congestion::Reject),
                Congestion::Queue => Some(mcdata_steering::Congestion::Queue),
                Congestion::Withhold => Some(mcdata_steering::Congestion::Withhold),
                Congestion::Off => None,
            },
        },
        Action::Release { warn } => Order::Release { warn },
        Action::GoOffline => Order::GoOffline,
        Action::ComeOnline => Order::ComeOnline,
        Action::DropLink => Order::DropLink,
        Action::RevokeSignIn => Order::RevokeSignIn,
    }
}
