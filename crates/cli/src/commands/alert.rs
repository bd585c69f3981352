//! `alert`: raises, cancels, acknowledges and closes.

use std::time::Duration;

use mcdata_desk::{
    self as desk, Alarm, AlarmId, AlarmState, AliasId, Code, Desk, GroupId, Priority, Problem,
};
use tokio::time::timeout;

use super::{
    signed_in::{PATIENCE, SignedIn, interrupted},
    stored,
};
use crate::{
    arguments::{Alert, Options, Verdict},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// An alert with no receipt has been sent again. Some servers never give one.
const SECOND_RECEIPT: Duration = Duration::from_secs(1);

pub(crate) async fn run(command: Alert, options: &Options, output: &mut Output) -> Ended {
    match command {
        Alert::List => stored::alarms(options, output).await,
        Alert::Log => stored::emergency_log(options, output).await,
        Alert::Raise { group, alias } => {
            let work = async |session: &mut SignedIn, output: &mut Output| {
                raise(session, output, &group, alias).await
            };
            SignedIn::run_once(options.profile().await?, options, output, work).await
        }
        Alert::Cancel { group, user } => {
            let cancel = async |desk: &Desk| {
                desk.cancel_alert(&group, user.as_ref().unwrap_or(&desk.profile().user)).await
            };
            act(options, output, cancel, "The server confirms that this alert does not stand.").await
        }
        Alert::End { group: Some(group) } => {
            act(
                options,
                output,
                async |desk| Box::pin(end_state(desk, &group)).await,
                "The server confirms that the group's state is normal.",
            )
            .await
        }
        Alert::End { group: None } => {
            act(options, output, async |desk| desk.end_own_emergency().await, "You are not in emergency.")
                .await
        }
        Alert::Acknowledge { alarm } => {
            act(options, output, async |desk| acknowledge(desk, alarm).await, "Acknowledged.").await
        }
        Alert::Close { alarm, verdict, note } => {
            let verdict = match verdict {
                Verdict::Real => desk::Verdict::Real,
                Verdict::FalseAlarm => desk::Verdict::FalseAlarm,
                Verdict::Test => desk::Verdict::Test,
            };
            act(options, output, async |desk| desk.close_alarm(alarm, verdict, &note).await, "Closed.").await
        }
    }
}

async fn act(
    options: &Options,
    output: &mut Output,
    act: impl AsyncFnOnce(&Desk) -> Result<(), Problem>,
    done: &str,
) -> Ended {
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        let acted = session.until(output, act(&desk)).await?;
        acted.map_err(|problem| {
            Failure::refused_unless(&[Code::UnknownAlarm, Code::StillStanding], problem)
        })?;
        session.show_pending(output)?;
        output.note(done);
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}

/// This process ends at once, so an acknowledgement that was not stored is none.
async fn acknowledge(desk: &Desk, alarm: AlarmId) -> Result<(), Problem> {
    desk.acknowledge(alarm).await?;
    desk.notices().into_iter().find(|notice| notice.code == Code::AlertsOnly).map_or(Ok(()), Err)
}

/// A server need not repeat a group's state at sign-in, so with none known, both are cancelled.
async fn end_state(desk: &Desk, group: &GroupId) -> Result<(), Problem> {
    let known = desk.emergencies().state_of(group);
    for state in [Priority::Emergency, Priority::ImminentPeril] {
        if known == state || known == Priority::Normal {
            desk.end_group_state(group, state).await?;
        }
    }
    Ok(())
}

async fn raise(
    session: &mut SignedIn,
    output: &mut Output,
    group: &GroupId,
    alias: Option<AliasId>,
) -> Ended {
    let desk = session.desk.clone();
    if let Some(alias) = &alias {
        session.until(output, desk.use_alias(alias, true)).await?;
    }
    let id = desk.raise_alert(group, alias);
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
    let lacks_receipt = |alarm: &Alarm| alarm.problem.as_ref().is_some_and(|it| it.code == Code::NoReceipt);
    wait_until(PATIENCE, &|alarm| is_settled(alarm) || lacks_receipt(alarm)).await?;
    wait_until(SECOND_RECEIPT, &is_settled).await?;
    match alarm() {
        Some(alarm) if lacks_receipt(&alarm) => {
            output.warning("The server has taken the alert, but has not confirmed it. Call by radio too.");
            Ok(Exit::Done)
        }
        Some(Alarm { state: AlarmState::Refused, problem: Some(problem), .. }) => {
            Err(Failure::refused(problem))
        }
        Some(alarm) if !is_settled(&alarm) => {
            let sentence = "The server has not taken the alert. Use the radio. It is sent at the next sign-in from this data folder.";
            Err(Failure::refused(Problem::new(Code::Unreachable, sentence)))
        }
        _ => Ok(Exit::Done),
    }
}
