//! An incident's life. [`step`] has its rules, with no disk or clock, and each step is committed with all that follows from it.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use chrono::{DateTime, Utc};
use mcdata_client::{Client, Profile};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Error, Incident, IncidentAct, IncidentMember, IncidentStep, ItemKey, Party, ReleaseStage, Status, Writer,
};
use mcdata_wire::{ConversationId, IncidentId, Priority};

use super::{
    emergency::runner::BoardRunner,
    ledger::{Effect, Ledger},
    outbox::{
        audience::{addressee, check_open, tidy_name},
        chase::{queue_offer, requests_to},
        orders::{check_audience, each_once},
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
    let mut change = IncidentChange { incident, act: act.clone(), offered: Vec::new(), warnings: Vec::new() };
    if let Some(act) = act {
        db.save_incident(
            &change.incident,
            Some(&IncidentStep { at: now, by: profile.user.clone(), act: act.clone() }),
            cause,
        )?;
        effects.extend(cause.map(|key| Effect::Changed(key, None)));
        if let IncidentAct::Add { parties } = act {
            offer_documents(db, &mut change, &parties, profile, now, effects)?;
        }
    }
    Ok(Ok(change))
}

/// The newcomers join each document's own list. Whoever has been sent it already, through another group, is not sent it twice.
fn offer_documents(
    db: &Writer<'_>,
    change: &mut IncidentChange,
    parties: &[Party],
    profile: &Profile,
    now: DateTime<Utc>,
    effects: &mut Vec<Effect>,
) -> mcdata_store::Result<()> {
    let members = change.incident.audience().filter(|it| parties.contains(&it.party));
    let newcomers: Vec<_> = members.map(|it| addressee(it.party.clone(), it.conversation, profile)).collect();
    for document in db.documents(change.incident.id)? {
        let key = document.key;
        if document.account != profile.user
            || document.release_stage() == Some(ReleaseStage::Released)
            || document.off_network != profile.is_off_network
        {
            let name = plain_line(document.file.as_ref().map_or("", |it| &it.name));
            let sentence = format!(
                "{name} is another user's, was ended, or travels the other way, so the newcomers lack it. Forward it to them."
            );
            change.warnings.push(Problem::new(Code::PartlySent, sentence));
            continue;
        }
        let sent_to: HashSet<_> = db
            .recipients(key)?
            .into_iter()
            .filter(|it| it.status != Status::Failed)
            .map(|it| it.user)
            .collect();
        let users = BTreeSet::from_iter(
            newcomers.iter().flat_map(|it| &it.members).filter(|it| !sent_to.contains(it)).cloned(),
        );
        let users = Vec::from_iter(users);
        db.add_addressees(key, &newcomers, Some(now))?;
        effects.push(Effect::Changed(key, None));
        let mut document = db.item(key)?;
        document.audience.retain(|it| parties.contains(&it.party));
        let requests = requests_to(db, &document, &users, profile.extensions)?;
        if !requests.is_empty() {
            effects.extend(queue_offer(db, &db.item(key)?, requests, now)?);
            change.offered.push(Offered { item: db.item(key)?, users });
        }
    }
    Ok(())
}
