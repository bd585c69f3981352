//! An incident's life. [`step`] has its rules, with no disk or clock, and each step is committed with all that follows from it.

use std::{collections::HashSet, sync::Arc};

use chrono::{DateTime, Utc};
use mcdata_client::{Client, Profile};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Error, Incident, IncidentAct, IncidentMember, IncidentStep, Item, ItemKey, ItemState, Party, Recipient,
    ReleaseStage, Status, Writer,
};
use mcdata_wire::{ConversationId, IncidentId, Priority};

use super::{
    emergency::runner::BoardRunner,
    ledger::{Effect, Ledger},
    outbox::{
        audience::{addressee, check_open, tidy_name},
        chase::{queue_offer, requests_to},
        orders::{check_audience, check_not_role, each_once},
    },
};
use crate::{Event, IncidentChange, IncidentOrder, Offered, plain_line, plain_text};

const MAX_NOTE: usize = 10_000;
const MAX_REFERENCE: usize = 100;

/// Gives the act without whatever was so already, or `None` if that leaves nothing.
fn step(
    incident: &mut Incident,
    act: IncidentAct,
    profile: &Profile,
    now: DateTime<Utc>,
) -> Result<Option<IncidentAct>, Problem> {
    use IncidentAct::{Add, Close, Note, Open, Remove, Rename, Reopen};
    Ok(match act {
        Open { parties } => Some(Open { parties: admit(incident, parties, profile)? }),
        Add { parties } => {
            parties.iter().try_for_each(check_not_role)?;
            check_audience(&parties, false, Priority::Normal, profile)?;
            Some(admit(incident, parties, profile)?)
                .filter(|it| !it.is_empty())
                .map(|parties| Add { parties })
        }
        Remove { parties } => {
            check_open(incident)?;
            let parties = each_once(parties);
            if parties.is_empty()
                || !parties.iter().all(|party| incident.members.iter().any(|it| it.party == *party))
            {
                return Err(Problem::new(
                    Code::BadRecipient,
                    "That is not a member of the incident. Check its list of members.",
                ));
            }
            let leaving =
                incident.members.iter_mut().filter(|it| !it.has_left && parties.contains(&it.party));
            let leave = |it: &mut IncidentMember| {
                it.has_left = true;
                it.party.clone()
            };
            Some(Vec::from_iter(leaving.map(leave)))
                .filter(|it| !it.is_empty())
                .map(|parties| Remove { parties })
        }
        Note { text } => {
            let text = plain_text(text.trim());
            if !(1..=MAX_NOTE).contains(&text.chars().count()) {
                return Err(Problem::new(
                    Code::EmptyText,
                    "A note needs some words, and has up to 10,000 characters.",
                ));
            }
            Some(Note { text })
        }
        Rename { name, reference } => {
            let before = (incident.name.clone(), incident.reference.clone());
            let (name, reference) = (tidy_name(&name)?, tidy_reference(reference)?);
            (incident.name, incident.reference) = (name.clone(), reference.clone());
            (before != (name.clone(), reference.clone())).then_some(Rename { name, reference })
        }
        Close => incident.closed_at.is_none().then(|| incident.closed_at = Some(now)).map(|()| Close),
        Reopen => incident.closed_at.take().map(|_| Reopen),
    })
}

/// Gives those who were not members. One who comes back has the same conversation.
fn admit(incident: &mut Incident, parties: Vec<Party>, profile: &Profile) -> Result<Vec<Party>, Problem> {
    check_open(incident)?;
    let mut newcomers = each_once(parties);
    newcomers.retain(|party| incident.audience().all(|it| it.party != *party));
    newcomers.iter().try_for_each(check_not_role)?;
    check_audience(&newcomers, true, Priority::Normal, profile)?;
    for party in &newcomers {
        match incident.members.iter_mut().find(|it| it.party == *party) {
            Some(member) => member.has_left = false,
            None => incident.members.push(IncidentMember {
                party: party.clone(),
                conversation: ConversationId::random(),
                has_left: false,
            }),
        }
    }
    let all: Vec<_> = incident
        .audience()
        .map(|it| it.party.clone())
        .filter(|it| it.user() != Some(&profile.user))
        .collect();
    check_audience(&all, true, Priority::Normal, profile).map(|()| newcomers)
}

fn tidy_reference(typed: Option<String>) -> Result<Option<String>, Problem> {
    let reference = typed.map(|it| plain_line(it.trim())).filter(|it| !it.is_empty());
    if reference.as_ref().is_some_and(|it| it.chars().count() > MAX_REFERENCE) {
        return Err(Problem::new(
            Code::BadName,
            format!("A reference has up to {MAX_REFERENCE} characters. Shorten it."),
        ));
    }
    Ok(reference)
}

pub(super) async fn open(
    ledger: &Arc<Ledger>,
    client: &Client,
    board: &BoardRunner,
    order: IncidentOrder,
) -> Result<IncidentChange, Problem> {
    let IncidentOrder { name, reference, mut parties, alarm } = order;
    let alarms = board.lock().view().alarms;
    let gone =
        || Problem::new(Code::UnknownItem, "That alarm is no longer open. Open the incident without it.");
    let cause = alarm.map(|id| alarms.into_iter().find(|it| it.id == id).ok_or_else(gone)).transpose()?;
    if let Some(alarm) = cause.as_ref().filter(|_| parties.is_empty()) {
        parties.extend(alarm.group.clone().filter(|_| alarm.ad_hoc.is_none()).map(Party::Group));
        parties.extend(alarm.user.clone().filter(|_| !alarm.own).map(Party::User));
    }
    let incident = Incident {
        id: IncidentId::random(),
        name: tidy_name(&name)?,
        reference: tidy_reference(reference)?,
        alarm,
        began_at: cause.as_ref().map_or_else(Utc::now, |it| it.raised_at),
        closed_at: None,
        members: Vec::new(),
    };
    commit(ledger, client, |_| Ok(incident), IncidentAct::Open { parties }, cause.and_then(|it| it.item))
        .await
}

pub(super) async fn change(
    ledger: &Arc<Ledger>,
    client: &Client,
    incident: String,
    act: IncidentAct,
) -> Result<IncidentChange, Problem> {
    if matches!(act, IncidentAct::Open { .. }) {
        return Err(Problem::new(Code::BadCommand, "An incident is opened once. Add to it, or reopen it."));
    }
    commit(ledger, client, move |db| db.incident(&incident), act, None).await
}

async fn commit(
    ledger: &Arc<Ledger>,
    client: &Client,
    incident: impl FnOnce(&Writer<'_>) -> mcdata_store::Result<Incident> + Send + 'static,
    act: IncidentAct,
    cause: Option<ItemKey>,
) -> Result<IncidentChange, Problem> {
    let profile = client.profile();
    let committing = ledger.commit_with(move |db| {
        let mut effects = Vec::new();
        let change = carry_out(db, incident(db)?, (act, cause), &profile, Utc::now(), &mut effects)?;
        Ok((change, effects))
    });
    committing.await?.inspect(|_| ledger.emit(Event::IncidentsChanged))
}

/// The inner error is the user's, and comes before anything is written.
pub(super) fn carry_out(
    db: &Writer<'_>,
    mut incident: Incident,
    (act, cause): (IncidentAct, Option<ItemKey>),
    profile: &Profile,
    now: DateTime<Utc>,
    effects: &mut Vec<Effect>,
) -> mcdata_store::Result<Result<IncidentChange, Problem>> {
    let added = if let IncidentAct::Add { parties } = &act { parties.clone() } else { Vec::new() };
    let act = match step(&mut incident, act, profile, now) {
        Ok(act) => act,
        Err(problem) => return Ok(Err(problem)),
    };
    match db.incident(&incident.name) {
        Ok(other) if other.id != incident.id && other.closed_at.or(incident.closed_at).is_none() => {
            let sentence = format!(
                "Another open incident is called “{}”. Choose another name, or close that one.",
                other.name
            );
            return Ok(Err(Problem::new(Code::NameInUse, sentence)));
        }
        Ok(_) | Err(Error::NoSuchIncident(_)) => {}
        Err(error) => return Err(error),
    }
    if let Some(act) = act.clone() {
        db.save_incident(&incident, Some(&IncidentStep { at: now, by: profile.user.clone(), act }), cause)?;
        effects.extend(cause.map(|key| Effect::Changed(key, None)));
    }
    if act == Some(IncidentAct::Close) {
        effects.extend(db.stop_chases(incident.id)?.into_iter().map(|key| Effect::Changed(key, None)));
    }
    let mut change = IncidentChange { incident, act, offered: Vec::new(), warnings: Vec::new() };
    for document in if added.is_empty() { Vec::new() } else { db.documents(change.incident.id)? } {
        match obstacle(&document, profile) {
            Some(problem) => change.warnings.push(problem),
            None => {
                change.offered.extend(offer(db, &change.incident, document, &added, profile, now, effects)?)
            }
        }
    }
    Ok(Ok(change))
}

/// Offers each open incident's documents to the members whom they lack. A version that was not current when a member was added
/// can become so, if it is tried again or its successor comes to nothing.
pub(super) fn catch_up(
    db: &Writer<'_>,
    profile: &Profile,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    let mut effects = Vec::new();
    for incident in db.open_incidents()? {
        for document in db.documents(incident.id)?.into_iter().filter(|it| obstacle(it, profile).is_none()) {
            offer(db, &incident, document, &[], profile, now, &mut effects)?;
        }
    }
    Ok(effects)
}

fn obstacle(document: &Item, profile: &Profile) -> Option<Problem> {
    let why = match document {
        _ if document.account != profile.user => "was sent by another user",
        _ if document.release_stage() == Some(ReleaseStage::Released) => "has been ended",
        Item { off_network: true, .. } if !profile.is_off_network => "was sent off-network",
        Item { off_network: false, .. } if profile.is_off_network => "was sent through the network",
        _ => return None,
    };
    let name = plain_line(document.file.as_ref().map_or("", |it| &it.name));
    Some(Problem::new(
        Code::PartlySent,
        format!("{name} {why}, so the newcomers were not offered it. Forward it to them."),
    ))
}

/// The members that a document lacks join its own list. Whoever has been sent it through another group is not sent it twice, unless they
/// are named and have said nothing. Of the parties `to_try_again`, those who failed are sent it too.
fn offer(
    db: &Writer<'_>,
    incident: &Incident,
    document: Item,
    to_try_again: &[Party],
    profile: &Profile,
    now: DateTime<Utc>,
    effects: &mut Vec<Effect>,
) -> mcdata_store::Result<Option<Offered>> {
    let key = document.key;
    let lacked = incident
        .audience()
        .filter(|it| !document.is_with(&it.party) && it.party.user() != Some(&profile.user));
    let newcomers: Vec<_> = lacked.map(|it| addressee(it.party.clone(), it.conversation, profile)).collect();
    if newcomers.is_empty() && to_try_again.is_empty() {
        return Ok(None);
    }
    let known: HashSet<_> = db.recipients(key)?.into_iter().map(|it| it.user).collect();
    if !newcomers.is_empty() {
        db.add_addressees(key, &newcomers, Some(now))?;
        effects.push(Effect::Changed(key, None));
    }
    let is_new = |party: &Party| newcomers.iter().any(|it| it.party == *party);
    let mut part = db.item(key)?;
    // One that is in the outbox may be on its way to them.
    part.audience.retain(|it| {
        is_new(&it.party) || (to_try_again.contains(&it.party) && document.state == ItemState::Sent)
    });
    let is_due = |it: &Recipient| match it.status {
        Status::NoReport => !known.contains(&it.user) || is_new(&Party::User(it.user.clone())),
        status => status == Status::Failed,
    };
    let due = db
        .recipients(key)?
        .into_iter()
        .filter(|it| is_due(it) && part.audience.iter().any(|to| it.is_in(&to.party)));
    let users: Vec<_> = due.map(|it| it.user).collect();
    let requests = requests_to(db, &part, &users, profile.extensions)?;
    if requests.is_empty() {
        return Ok(None);
    }
    effects.extend(queue_offer(db, &db.item(key)?, requests, now)?);
    Ok(Some(Offered { item: db.item(key)?, users }))
}
