//! `units`, `locate` and `alert nearest`.

use std::{
    collections::{BTreeSet, HashSet},
    time::Duration,
};

use futures_util::future::join;
use mcdata_desk::{
    AlarmId, Code, Command, Event, GroupId, Locating, NearUnit, Party, PositionFault, Roster, UserId,
    WatchTrouble, not_your_group,
};
use serde_json::json;
use tokio::time::{Instant, sleep, timeout, timeout_at};

use super::{audience::parties, signed_in::SignedIn};
use crate::{
    arguments::{Locate, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// The desk gives a silent server up before this.
const PATIENCE: Duration = Duration::from_secs(12);
/// For the positions that an alarm has had asked for.
const TIME_TO_ANSWER: Duration = Duration::from_secs(2);

pub(crate) async fn list(group: Option<GroupId>, options: &Options, output: &mut Output) -> Ended {
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        _ = session
            .until(output, timeout(PATIENCE, join(desk.until_units_known(), desk.until_caught_up())))
            .await?;
        let (roster, profile) = (desk.ask::<Roster>(Command::Roster).await?, desk.profile());
        if let Some(group) = group.as_ref().filter(|it| profile.group(it).is_none()) {
            return Err(not_your_group(group).into());
        }
        let is_meant = |id: &GroupId| group.as_ref().is_none_or(|it| it == id);
        for it in roster.groups.iter().filter(|it| is_meant(&it.id) && it.affiliated.is_none()) {
            let why = match it.trouble {
                Some(WatchTrouble::Refused) => "refuses to say",
                Some(WatchTrouble::Partial) => "has not wholly said",
                Some(WatchTrouble::Silent) | None => "has not said",
            };
            output.warning(&format!("The server {why} who is in {}.", output.names.of(it.id.as_str())));
        }
        session.tell_notices(output);
        let members: HashSet<_> =
            profile.groups.iter().filter(|it| is_meant(&it.id)).flat_map(|it| &it.members).collect();
        let known = roster.groups.iter().filter(|it| is_meant(&it.id) && it.affiliated.is_some());
        let listed = Vec::from_iter(known.filter_map(|it| profile.group(&it.id)));
        for unit in roster.units.iter().filter(|it| members.contains(&it.state.user)) {
            let state = &unit.state;
            let event = json!({
                "event": "unit", "user": state.user, "signed_in": unit.signed_in, "aliases": unit.aliases,
                "latitude": state.position.map(|it| it.latitude), "longitude": state.position.map(|it| it.longitude), "measured_at": state.position_at,
                "absence": unit.absence, "groups": unit.groups, "status": state.status_text, "free": unit.is_free,
            });
            let left = listed.iter().filter(|it| {
                unit.signed_in == Some(true)
                    && it.members.contains(&state.user)
                    && !unit.groups.contains(&it.id)
            });
            let left = left.map(|it| &it.id);
            output.either(&event, &output.names.standing(unit, left))?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}

pub(crate) async fn locate(
    Locate { targets, wait, every }: Locate,
    options: &Options,
    output: &mut Output,
) -> Ended {
    let parties = parties(&targets, options).await?;
    let work = async |session: &mut SignedIn, output: &mut Output| {
        session.learn_of_units(output).await?;
        let end = wait.and_then(|it| Instant::now().checked_add(it));
        let lacking = ask(session, output, &parties, every.map(Duration::from_secs), end).await?;
        if !lacking.is_empty() {
            let mut names: Vec<_> = lacking.iter().map(|it| output.names.of(it.as_str())).collect();
            names.sort_unstable();
            output.warning(&format!("No position has come from {}.", names.join(", ")));
        }
        Ok(if lacking.is_empty() { Exit::Done } else { Exit::Incomplete })
    };
    SignedIn::run(options.profile().await?, options, output, work).await
}

/// Gives those who have given no position by the `end`.
async fn ask(
    session: &mut SignedIn,
    output: &mut Output,
    parties: &[Party],
    every: Option<Duration>,
    end: Option<Instant>,
) -> Result<HashSet<UserId>, Failure> {
    let (mut lacking, mut untold) = (HashSet::new(), BTreeSet::new());
    for round in 0_u64.. {
        let asked_at = Instant::now();
        let mut awaited = match session.execute(Command::Locate { parties: parties.to_vec() }, output).await?
        {
            Ok(reply) => HashSet::<_>::from_iter(Locating::try_from(reply)?.users),
            Err(problem) if round > 0 && problem.code == Code::Unreachable => HashSet::new(),
            Err(problem) => {
                return Err(Failure::refused_unless(&[Code::UnknownGroup, Code::BadRecipient], problem));
            }
        };
        if round == 0 {
            lacking.clone_from(&awaited);
            untold.extend(awaited.iter().cloned());
        }
        let next_at = every.map_or(Instant::now() + PATIENCE, |it| asked_at + it);
        while every.is_some() || !awaited.is_empty() {
            match timeout_at(end.unwrap_or(next_at).min(next_at), session.next()).await {
                Ok(Some(ref event @ Event::Position { ref user, fault, .. })) => {
                    awaited.remove(user);
                    untold.remove(user);
                    if fault.is_none() {
                        lacking.remove(user);
                    }
                    output.event(event)?;
                }
                Ok(Some(event)) => output.in_passing(&event)?,
                Ok(None) => return Ok(lacking),
                Err(_) => break,
            }
        }
        if every.is_none() || end.is_some_and(|it| it <= Instant::now()) {
            break;
        }
    }
    for user in untold {
        let fault = Some(PositionFault::NoAnswer);
        output.event(&Event::Position { user, latitude: None, longitude: None, measured_at: None, fault })?;
    }
    Ok(lacking)
}

pub(crate) async fn nearest(alarm: AlarmId, options: &Options, output: &mut Output) -> Ended {
    let work = async |session: &mut SignedIn, output: &mut Output| {
        session.learn_of_units(output).await?;
        session.execute(Command::Nearest { alarm }, output).await??;
        session.until(output, sleep(TIME_TO_ANSWER)).await?;
        let all: Vec<NearUnit> = session.desk.ask(Command::Nearest { alarm }).await?;
        if all.is_empty() {
            output.note(
                "No free unit is known to be near. The alarm, or all free units, may have no position.",
            );
        }
        for it @ NearUnit { user, metres, position_at, status_text } in &all {
            let event = json!({ "event": "nearest", "user": user, "metres": metres, "measured_at": position_at, "status": status_text });
            output.either(&event, &output.names.near(it))?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}
