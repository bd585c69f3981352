//! `alert`: raises, cancels, acknowledges and closes.

use mcdata_desk::{self as desk, AlarmId, AlarmState, AliasId, Desk, GroupId, Priority, Problem};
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
                async |desk| end_state(desk, &group).await,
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
        acted.map_err(|problem| Failure::refused_unless(&["unknown-alarm", "still-standing"], problem))?;
        session.show_pending(output)?;
        output.note(done);
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}

/// This process ends at once, so an acknowledgement that was not stored is none.
async fn acknowledge(desk: &Desk, alarm: AlarmId) -> Result<(), Problem> {
    desk.acknowledge(alarm).await?;
    desk.notices().into_iter().find(|notice| notice.code == "alerts-only").map_or(Ok(()), Err)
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
    let answered = async {
        loop {
            match desk
                .emergencies()
                .alarms
                .into_iter()
                .find(|alarm| alarm.id == id && alarm.state != AlarmState::Raising)
            {
                Some(alarm) => {
                    return alarm.problem.map_or(Ok(Exit::Done), |problem| Err(Failure::refused(problem)));
                }
                None => output.in_passing(&session.next().await.ok_or_else(interrupted)?)?,
            }
        }
    };
    let sentence = "The server has not taken the alert. Use the radio. It is sent at the next sign-in from this data folder.";
    timeout(PATIENCE, answered)
        .await
        .unwrap_or_else(|_| Err(Failure::refused(Problem::new("unreachable", sentence))))
}
