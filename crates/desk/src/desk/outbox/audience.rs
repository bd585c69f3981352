//! Whom an order is for: one party, or an audience of which each has a conversation of its own.

use std::sync::Arc;

use mcdata_client::{Client, Profile};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Incident, Item, ItemKey, NewAddressee, NewItem, OutboxRequest, Party, Writer, history::fold,
};
use mcdata_wire::{ConversationId, IncidentId, MessageId, Priority, UserId};

use super::orders::{any_of, check_audience, check_group_is_known, each_once, known_members};
use crate::{Event, desk::ledger::Ledger, plain_line};

const MAX_NAME: usize = 100;

pub(crate) struct Destination {
    addressees: Vec<NewAddressee>,
    /// Those that the network's documents rule out.
    refusals: Vec<(Party, Problem)>,
    /// It is so even with one addressee, if that is an incident's and may yet have company.
    is_several: bool,
    pub(crate) incidents: Vec<IncidentId>,
    pub(crate) reply_to: Option<MessageId>,
    /// Members of its one group. Empty for all.
    chosen: Vec<UserId>,
}

/// The sender is never an expected recipient.
pub(crate) fn addressee(party: Party, conversation: ConversationId, profile: &Profile) -> NewAddressee {
    let members = known_members(&party, profile).iter().filter(|it| **it != profile.user).cloned().collect();
    NewAddressee { party, conversation, members }
}

impl Destination {
    /// With no conversation, a reply joins the one that it answers, and anything else starts one.
    pub(crate) async fn of(
        ledger: &Ledger,
        profile: &Profile,
        (parties, incident): (Vec<Party>, Option<String>),
        (conversation, reply_to): (Option<ConversationId>, Option<MessageId>),
    ) -> Result<Self, Problem> {
        if let ([party @ (Party::Group(_) | Party::User(_))], None) = (&parties[..], &incident) {
            let (conversation, reply_to) = thread(ledger, party, conversation, reply_to).await?;
            return Ok(Self { reply_to, ..Self::new([(party.clone(), conversation)], false, profile) });
        } else if conversation.is_some() || reply_to.is_some() {
            let sentence =
                "A conversation is with one group or unit. Reply to that one, or write anew to them all.";
            return Err(Problem::new(Code::BadRecipient, sentence));
        }
        let incident = ledger.store.read(|db| incident.map(|it| db.incident(&it)).transpose()).await?;
        incident.iter().try_for_each(check_open)?;
        let members =
            incident.iter().flat_map(Incident::audience).filter(|it| it.party.user() != Some(&profile.user));
        let mut all: Vec<_> = members.map(|it| (it.party.clone(), it.conversation)).collect();
        for party in parties {
            if all.iter().all(|it| it.0 != party) {
                all.push((party, ConversationId::random()));
            }
        }
        Ok(Self { incidents: incident.iter().map(|it| it.id).collect(), ..Self::new(all, true, profile) })
    }

    /// That of an earlier item, with its groups as they now are. Whoever was refused it, and has left its incident, is left out.
    pub(crate) async fn as_of(ledger: &Ledger, profile: &Profile, item: &Item) -> Result<Self, Problem> {
        let is_several = item.party == Party::Several;
        let ids = item.incidents.clone();
        let reading = ledger.store.read(move |db| {
            Ok(Vec::from_iter(ids.iter().filter_map(|it| db.incident(&it.to_string()).ok())))
        });
        let incidents: Vec<Incident> = reading.await?;
        let has_left = |party: &Party| {
            incidents.iter().flat_map(|it| &it.members).any(|it| it.has_left && it.party == *party)
        };
        let audience = item
            .audience
            .iter()
            .filter(|it| it.refusal.is_none() || !has_left(&it.party))
            .map(|it| (it.party.clone(), it.conversation));
        let all = audience.chain((!is_several).then(|| (item.party.clone(), item.conversation)));
        let chosen = if item.chosen { ledger.recipients(item.key).await? } else { Vec::new() };
        let chosen = chosen.into_iter().filter(|it| it.expected).map(|it| it.user).collect();
        Ok(Self { incidents: item.incidents.clone(), chosen, ..Self::new(all, is_several, profile) })
    }

    pub(crate) fn new(
        all: impl IntoIterator<Item = (Party, ConversationId)>,
        is_several: bool,
        profile: &Profile,
    ) -> Self {
        let addressees =
            all.into_iter().map(|(party, conversation)| addressee(party, conversation, profile)).collect();
        Self {
            addressees,
            refusals: Vec::new(),
            is_several,
            incidents: Vec::new(),
            reply_to: None,
            chosen: Vec::new(),
        }
    }

    pub(crate) fn choose(&mut self, members: &[UserId]) {
        self.chosen.extend_from_slice(members);
        self.chosen.sort();
        self.chosen.dedup();
    }

    /// `check_for` says whether the order may go to one party.
    pub(crate) fn check(
        &mut self,
        priority: Priority,
        profile: &Profile,
        check_for: impl Fn(&Party) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let parties: Vec<_> = self.parties().cloned().collect();
        check_audience(&parties, false, priority, profile)?;
        parties.iter().try_for_each(|party| check_group_is_known(party, profile))?;
        any_of(parties.iter().map(&check_for))?;
        self.refusals =
            parties.into_iter().filter_map(|party| check_for(&party).err().map(|it| (party, it))).collect();
        Ok(())
    }

    /// Those to which it may go.
    pub(crate) fn parties(&self) -> impl Iterator<Item = &Party> {
        self.allowed().map(|it| &it.party)
    }

    fn allowed(&self) -> impl Iterator<Item = &NewAddressee> {
        self.addressees.iter().filter(|it| self.refusals.iter().all(|(party, _)| *party != it.party))
    }

    /// The item's own party and conversation.
    pub(crate) fn place(&self) -> (Party, ConversationId) {
        match self.allowed().next() {
            Some(first) if !self.is_several => (first.party.clone(), first.conversation),
            first => (Party::Several, first.map_or_else(ConversationId::random, |it| it.conversation)),
        }
    }

    /// Puts the item in the outbox with its requests. It goes by the first one's ID.
    pub(crate) fn add(
        &self,
        db: &Writer<'_>,
        item: &NewItem,
        has_extensions: bool,
    ) -> mcdata_store::Result<ItemKey> {
        let ids = [item.id].into_iter().chain(std::iter::repeat_with(MessageId::random));
        if self.is_several {
            let request = |(id, it): (_, &NewAddressee)| OutboxRequest {
                route: Some((it.party.clone(), it.conversation)),
                ..OutboxRequest::first(id, None)
            };
            let key =
                db.add_outgoing(item, &[], false, &Vec::from_iter(ids.zip(self.allowed()).map(request)))?;
            db.add_addressees(key, &self.addressees, None)?;
            self.refusals
                .iter()
                .try_for_each(|(party, problem)| db.set_refusal(key, party, Some(problem)))?;
            return Ok(key);
        }
        // Without the extension, any server understands a request to each.
        let requests: Vec<_> = if self.chosen.is_empty() || has_extensions {
            vec![OutboxRequest::first(item.id, None)]
        } else {
            ids.zip(&self.chosen).map(|(id, user)| OutboxRequest::first(id, Some(user.clone()))).collect()
        };
        let is_chosen = !self.chosen.is_empty();
        let members = self.addressees.first().filter(|_| !is_chosen).map(|it| &it.members);
        db.add_outgoing(item, members.unwrap_or(&self.chosen), is_chosen, &requests)
    }
}

/// The conversation, and the ID by which the party knows what is answered.
async fn thread(
    ledger: &Ledger,
    party: &Party,
    given: Option<ConversationId>,
    reply_to: Option<MessageId>,
) -> Result<(ConversationId, Option<MessageId>), Problem> {
    let Some(id) = reply_to else { return Ok((given.unwrap_or_else(ConversationId::random), None)) };
    let party = party.clone();
    let answered = ledger.store.read(move |db| {
        let Some(item) = db.items_with_id(id)?.into_iter().next() else { return Ok(None) };
        let is_theirs = |it: &OutboxRequest| it.whole_party() == Some(&party);
        let request =
            db.requests(item.key)?.into_iter().find(|it| item.party == Party::Several && is_theirs(it));
        Ok(Some(request.map_or((item.conversation, id), |it| (it.conversation(&item), it.id))))
    });
    match (answered.await?, given) {
        (Some((conversation, id)), None) => Ok((conversation, Some(id))),
        (answered, Some(given)) => Ok((given, Some(answered.map_or(id, |it| it.1)))),
        (None, None) => {
            let sentence = format!(
                "This desk has no message {id} to reply to. Check the ID, or name its conversation too."
            );
            Err(Problem::new(Code::UnknownItem, sentence))
        }
    }
}

pub(crate) fn check_open(incident: &Incident) -> Result<(), Problem> {
    let sentence = || format!("The incident “{}” is closed. Reopen it first.", incident.name);
    incident.closed_at.map_or(Ok(()), |_| Err(Problem::new(Code::IncidentClosed, sentence())))
}

/// Of an audience or an incident, as it is kept.
pub(crate) fn tidy_name(typed: &str) -> Result<String, Problem> {
    let name = plain_line(&typed.split_whitespace().collect::<Vec<_>>().join(" "));
    if fold(&name).is_empty() || name.chars().count() > MAX_NAME {
        return Err(Problem::new(
            Code::BadName,
            format!("A name needs a letter or a digit, and has up to {MAX_NAME} characters."),
        ));
    }
    Ok(name)
}

pub(crate) async fn save(
    ledger: &Arc<Ledger>,
    client: &Client,
    name: &str,
    parties: Vec<Party>,
) -> Result<(), Problem> {
    let name = tidy_name(name)?;
    let parties = each_once(parties);
    check_audience(&parties, false, Priority::Normal, &client.profile())?;
    let in_use =
        format!("Another audience is called “{name}”. Choose another name, or remove that one first.");
    if !ledger.store.write(move |db| db.save_audience(&name, parties)).await? {
        return Err(Problem::new(Code::NameInUse, in_use));
    }
    ledger.emit(Event::IncidentsChanged);
    Ok(())
}

pub(crate) async fn remove(ledger: &Arc<Ledger>, name: String) -> Result<(), Problem> {
    let unknown = format!("No audience is saved as {name:?}. Check the list of audiences.");
    if !ledger.store.write(move |db| db.remove_audience(&name)).await? {
        return Err(Problem::new(Code::UnknownAudience, unknown));
    }
    ledger.emit(Event::IncidentsChanged);
    Ok(())
}
