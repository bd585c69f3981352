//! `incident`.

use std::time::Duration;

use mcdata_desk::{
    Command, Incident, IncidentAct, IncidentChange, IncidentOrder, IncidentRecord, IncidentSummary, Scope,
};
use serde_json::{Value, json};

use super::{
    audience::parties,
    following::{Followed, follow},
    review,
    signed_in::SignedIn,
    stored,
};
use crate::{
    arguments::{Incident as Order, Options, review::Whose},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(order: Order, options: &Options, output: &mut Output) -> Ended {
    let on = |incident, act| Command::ChangeIncident { incident, act };
    let wait = if let Order::Add { wait, .. } = order { wait } else { None };
    let command = match order {
        Order::List => return list(options, output).await,
        Order::Show { name } => {
            let record = record(name, options, output).await?;
            return show(&record, output);
        }
        Order::Play { pause } => return play(pause, options, output).await,
        Order::New { name, targets, reference, alarm } => Command::OpenIncident(IncidentOrder {
            name,
            reference,
            alarm,
            parties: parties(&targets, options).await?,
        }),
        Order::Add { name, targets, .. } => {
            on(name, IncidentAct::Add { parties: parties(&targets, options).await? })
        }
        Order::Remove { name, targets } => {
            on(name, IncidentAct::Remove { parties: parties(&targets, options).await? })
        }
        Order::Note { name, text } => on(name, IncidentAct::Note { text }),
        Order::Rename { name, new_name, reference } => {
            let reference = reference.or(record(name.clone(), options, output).await?.incident.reference);
            on(name, IncidentAct::Rename { name: new_name, reference })
        }
        Order::Close { name } => on(name, IncidentAct::Close),
        Order::Reopen { name } => on(name, IncidentAct::Reopen),
    };
    if !matches!(command, Command::ChangeIncident { act: IncidentAct::Add { .. }, .. }) {
        let change = SignedIn::keep_record(command, options, output).await?.try_into()?;
        return tell_of(&change, output);
    }
    SignedIn::run_once(options.profile().await?, options, output, async |session, output| {
        let change: IncidentChange = session.execute(command, output).await??.try_into()?;
        let told = tell_of(&change, output)?;
        let followed = change.offered.into_iter().map(|it| Followed::for_newcomers(it.item, it.users));
        let exit = follow(session, output, followed.collect(), wait, false).await?;
        Ok(if told == Exit::Done { exit } else { told })
    })
    .await
}

fn tell_of(
    IncidentChange { incident, act, offered, warnings }: &IncidentChange,
    output: &mut Output,
) -> Ended {
    if act.is_none() && offered.is_empty() {
        output.note("That was so already. Nothing has changed.");
    }
    output.either(&as_event(incident), &output.names.incident(incident))?;
    warnings.iter().for_each(|it| output.problem(it.clone(), None));
    Ok(if warnings.is_empty() { Exit::Done } else { Exit::Refused })
}

fn as_event(incident: &Incident) -> Value {
    let Incident { id, name, reference, began_at, closed_at, .. } = incident;
    let parties = || incident.audience().map(|it| &it.party);
    let groups: Vec<_> = parties().filter_map(|it| it.group()).collect();
    let units: Vec<_> = parties().filter_map(|it| it.user()).collect();
    json!({
        "event": "incident", "id": id, "name": name, "reference": reference, "groups": groups, "units": units,
        "began_at": began_at, "closed_at": closed_at,
    })
}

async fn list(options: &Options, output: &mut Output) -> Ended {
    let all: Vec<IncidentSummary> =
        stored::ask(Command::Incidents { scope: Scope::Desk }, options, output).await?;
    all.iter()
        .try_for_each(|it| output.either(&as_event(&it.incident), &output.names.incident(&it.incident)))?;
    if all.is_empty() {
        output.note("There is no incident. `mcdata incident new` opens one.");
    }
    Ok(Exit::Done)
}

async fn record(incident: String, options: &Options, output: &mut Output) -> Result<IncidentRecord, Failure> {
    Ok(review::open(options, &Whose::default(), output).await?.ask(Command::Incident { incident }).await?)
}

fn show(record: &IncidentRecord, output: &Output) -> Ended {
    output.either(record, &output.names.incident_record(record))?;
    Ok(Exit::Done)
}

async fn play(pause: Duration, options: &Options, output: &mut Output) -> Ended {
    let pause_ms = Some(pause.as_millis().try_into().unwrap_or(u32::MAX));
    SignedIn::run_once(options.profile().await?, options, output, async |session, output| {
        let record =
            session.execute(Command::PlayIncident { pause_ms }, output).await?.map_err(Failure::refused)?;
        show(&record.try_into()?, output)
    })
    .await
}
