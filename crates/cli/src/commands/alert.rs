//! `alert`: raises, cancels, acknowledges and closes.

use std::time::Duration;

use mcdata_desk::{Alarm, AlarmId, AlarmState, AliasId, Code, Command, Desk, GroupId, Priority, Problem};
use tokio::time::timeout;

use super::{
    signed_in::{PATIENCE, SignedIn, interrupted},
    stored,
};
use crate::{
    arguments::{Alert, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// An alert with no receipt has been sent again. Some servers never give one.
const SECOND_RECEIPT: Duration = Duration::from_secs(1);

pub(crate) async fn run(command: Alert, options: &Options, output: &mut Output) -> Ended {
    let is_off_network = matches!(command, Alert::Cancel { off_network: true, .. });
    let (command, done) = match command {
        Alert::List => return stored::alarms(options, output).await,
        Alert::Log => return stored::emergency_log(options, output).await,
        Alert::Nearest { alarm } => return super::units::nearest(alarm, options, output).await,
        Alert::Raise { group, alias, off_network } => {
            let work = async |session: &mut SignedIn, output: &mut Output| {
                raise(session, output, group, alias).await
            };
            return SignedIn::run_once(options.profile_for(off_network).await?, options, output, work).await;
        }
        Alert::Cancel { group, off_network: true, .. } => (
            Command::CancelAlert { group, user: None },
            "The cancellation has been sent. Nothing confirms it off-network.",
        ),
        Alert::Cancel { group, user, .. } => {
            (Command::CancelAlert { group, user }, "The server confirms that this alert does not stand.")
        }
        Alert::End { group: Some(group) } => (
            Command::EndGroupState { group, state: Priority::Normal },
            "The server confirms that the group's state is normal.",
        ),
        Alert::End { group: None } => (Command::EndOwnEmergency, "You are not in emergency."),
        Alert::Acknowledge { alarm } => (Command::Acknowledge { alarm }, "Acknowledged."),
        Alert::Close { alarm, verdict, note } => (Command::CloseAlarm { alarm, verdict, note }, "Closed."),
    };
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let acted = session.until(output, act(session.desk.clone(), command)).await?;
        acted.map_err(|problem| {
            Failure::refused_unless(&[Code::UnknownAlarm, Code::StillStanding], problem)
        })?;
        session.show_pending(output)?;
        output.note(done);
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile_for(is_off_network).await?, options, output, work).await
}

async fn act(desk: Desk, command: Command) -> Result<(), Problem> {
    match command {
        // This process ends at once, so an acknowledgement that was not stored is none.
        Command::Acknowledge { .. } => {
            desk.tell(command).await?;
            desk.notices().into_iter().find(|notice| notice.code == Code::AlertsOnly).map_or(Ok(()), Err)
        }
        // A server need not repeat a group's state at sign-in, so with none known, both are cancelled.
        Command::EndGroupState { group, .. } => {
            let known = desk.emergencies().state_of(&group);
            for state in [Priority::Emergency, Priority::ImminentPeril] {
                if known == state || known == Priority::Normal {
                    desk.tell(Command::EndGroupState { group: group.clone(), state }).await?;
                }
            }
            Ok(())
        }
        _ => desk.tell(command).await,
    }
}

async fn raise(session: &mut SignedIn, output: &mut Output, group: GroupId, alias: Option<AliasId>) -> Ended {
    let desk = session.desk.clone();
    session.act_as(alias.clone(), output).await?;
    let is_off_network = desk.profile().is_off_network;
    let id: AlarmId = desk.ask(Command::RaiseAlert { group, alias }).await?;
    let alarm = || desk.emergencies().alarms.into_iter().find(|alarm| alarm.id == id);
    let mut wait_until = async |patience, holds: &dyn Fn(&Alarm) -> bool| {
        let waiting = async {
            while alarm().is_some_and(|alarm| !holds(&alarm)) {
                output.in_passing(&session.next().await.ok_or_else(interrupted)?)?;
            }
            Ok::<_, Failure>(())
        };
        timeout(patience, waiting).await.unwrap_or(Ok(()))
    };
    let is_settled = |alarm: &Alarm| alarm.state != AlarmState::Raising && alarm.unconfirmed_since.is_none();
    let is_unheard = |alarm: &Alarm| alarm.problem.as_ref().is_some_and(|it| it.code == Code::NotNearby);
    let lacks_receipt = |alarm: &Alarm| alarm.problem.as_ref().is_some_and(|it| it.code == Code::NoReceipt);
    wait_until(PATIENCE, &|alarm| is_settled(alarm) || lacks_receipt(alarm) || is_unheard(alarm)).await?;
    wait_until(SECOND_RECEIPT, &is_settled).await?;
    match alarm() {
        Some(alarm) if lacks_receipt(&alarm) => {
            output.warning("The server has taken the alert, but has not confirmed it. Call by radio too.");
            Ok(Exit::Done)
        }
        Some(Alarm { state: AlarmState::Refused, problem: Some(problem), .. }) => {
            Err(Failure::refused(problem))
        }
        Some(alarm) if is_off_network && !is_settled(&alarm) => {
            let sentence = "Nobody nearby has acknowledged the alert. Use the radio. It is sent again during `listen --off-network`, and at the next sign-in from this data folder.";
            Err(Failure::refused(Problem::new(Code::NotNearby, sentence)))
        }
        Some(_) if is_off_network => {
            output.warning("Someone nearby has acknowledged the alert. They lose contact with it in 30 seconds, unless `listen --off-network` goes on repeating it.");
            Ok(Exit::Done)
        }
        Some(alarm) if !is_settled(&alarm) => {
            let sentence = "The server has not taken the alert. Use the radio. It is sent at the next sign-in from this data folder.";
            Err(Failure::refused(Problem::new(Code::Unreachable, sentence)))
        }
        _ => Ok(Exit::Done),
    }
}
