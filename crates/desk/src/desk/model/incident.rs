//! An incident drawn by chance: members come and go, documents are sent and replaced, and the server takes or refuses each request.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::Profile;
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Content, Error, Incident, IncidentAct, Item, ItemAction, ItemKey, ItemState, NewFile, NewItem,
    OutboxRequest, Particulars, Party, Protection, Result, Status, Store, Wanted, Writer,
};
use mcdata_wire::{ConversationId, IncidentId, MessageId, Priority, UserId};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use super::user;
use crate::{
    desk::{
        incidents::{carry_out, catch_up},
        ledger::advance,
        outbox::{audience::Destination, chase::offer_again, delivery::end_attempt},
    },
    rules::Input,
    seeds::seeds,
};

const GROUPS: [(&str, [&str; 2]); 3] =
    [("north", ["e1", "e2"]), ("south", ["e2", "e3"]), ("rail", ["e4", "e5"])];

fn users_of(party: &Party) -> Vec<UserId> {
    let members = GROUPS.iter().filter(|it| party.group().is_some_and(|group| group.user_part() == it.0));
    members.flat_map(|it| it.1).map(user).chain(party.user().cloned()).collect()
}

/// What the server and the units know.
#[derive(Clone, Default)]
struct Field {
    reached: BTreeSet<(ItemKey, UserId)>,
    replied: BTreeMap<(ItemKey, UserId), String>,
    /// The requests of each attempt that is under way.
    attempts: BTreeMap<ItemKey, Vec<OutboxRequest>>,
    items: Vec<ItemKey>,
}

struct Run {
    random: StdRng,
    now: DateTime<Utc>,
    profile: Profile,
    id: IncidentId,
    field: Field,
}

impl Run {
    fn start(db: &Writer<'_>, seed: u64) -> Result<Self> {
        let mut random = StdRng::seed_from_u64(seed);
        let group = |(name, [one, other]): (&str, [&str; 2])| {
            format!(
                "[[group]]\nid = '{name}@x.example'\nmembers = ['{one}@x.example', '{other}@x.example']\n"
            )
        };
        let text = format!(
            "user = 'desk{seed}@x.example'\nserver = 'mc@x.example'\nproxy = 'tcp://127.0.0.1:1'\nextensions = {}\n{}",
            random.random::<bool>(),
            GROUPS.map(group).concat()
        );
        let now = DateTime::UNIX_EPOCH + TimeDelta::days(seed as i64);
        let (id, name) = (IncidentId::random(), format!("Fire {seed}"));
        let incident = Incident {
            id,
            name,
            reference: None,
            alarm: None,
            began_at: now,
            closed_at: None,
            members: Vec::new(),
        };
        db.save_incident(&incident, None, None)?;
        Ok(Self { random, now, profile: toml::from_str(&text).unwrap(), id, field: Field::default() })
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.choose(&mut self.random).cloned()
    }

    fn new_item(&self, party: Party, conversation: ConversationId, content: Content) -> NewItem {
        NewItem {
            account: self.profile.user.clone(),
            party,
            conversation,
            id: MessageId::random(),
            sender: Some(self.profile.user.clone()),
            at: self.now,
            reply_to: None,
            wanted: Some(if matches!(content, Content::File(_)) { Wanted::Download } else { Wanted::Both }),
            priority: Priority::Normal,
            alias: None,
            off_network: false,
            protection: Protection::Clear,
            content,
            particulars: Particulars::default(),
        }
    }

    fn change(&mut self, db: &Writer<'_>, incident: Incident) -> Result<()> {
        let groups = GROUPS.map(|it| Party::Group(user(it.0).as_str().parse().unwrap()));
        let all = [&groups[..], &["e1", "e4", "e6"].map(|it| Party::User(user(it)))].concat();
        let parties: Vec<_> = (0..2).filter_map(|_| self.pick(&all)).collect();
        let act = match self.random.random_range(0..10) {
            0..6 => IncidentAct::Add { parties },
            6 => IncidentAct::Remove { parties },
            7 => IncidentAct::Close,
            _ => IncidentAct::Reopen,
        };
        println!("  {act:?}");
        let Ok(change) =
            carry_out(db, incident.clone(), (act, None), &self.profile, self.now, &mut Vec::new())?
        else {
            assert_eq!(db.incident(&self.id.to_string())?, incident, "what was refused has left a trace");
            return Ok(());
        };
        for it in &change.offered {
            let is_named = |user: &UserId| it.item.is_with(&Party::User(user.clone()));
            let is_repeat =
                |user: &UserId| self.field.reached.contains(&(it.item.key, user.clone())) && !is_named(user);
            assert!(!it.users.iter().any(is_repeat), "a newcomer is sent it twice");
        }
        Ok(())
    }

    fn send(&mut self, db: &Writer<'_>, incident: &Incident, old: Option<Item>) -> Result<()> {
        let audience: Vec<_> = match &old {
            Some(old) => old.audience.iter().map(|it| (it.party.clone(), it.conversation)).collect(),
            None => incident.audience().map(|it| (it.party.clone(), it.conversation)).collect(),
        };
        if audience.is_empty() {
            return Ok(());
        }
        let to = Destination::new(audience, true, &self.profile);
        let needs_reply = old.is_none() && self.random.random();
        let content = match needs_reply {
            true => Content::Text { text: "Evacuate".into(), octets: None, status: None },
            false => Content::File(Box::new(NewFile { name: "plan.pdf".into(), ..NewFile::default() })),
        };
        let version = old.map(|it| it.next_version());
        let particulars =
            Particulars { needs_reply, version, incidents: vec![self.id], ..Particulars::default() };
        let item = NewItem { particulars, ..self.new_item(to.place().0, to.place().1, content) };
        self.field.items.push(to.add(db, &item, self.profile.extensions)?);
        Ok(())
    }

    /// One step of the item's task.
    fn work(&mut self, db: &Writer<'_>, item: &Item) -> Result<()> {
        let key = item.key;
        let Some(requests) = self.field.attempts.remove(&key).filter(|_| item.state == ItemState::Sending)
        else {
            advance(db, item, Input::Begin, self.now)?;
            self.field.attempts.insert(key, db.untaken_requests(key)?);
            return Ok(());
        };
        let problem = Problem::new(Code::Refused, "No.");
        for request in requests.iter().filter(|_| self.random.random_ratio(2, 3)) {
            let named: Vec<_> = request.named().cloned().collect();
            let users = if named.is_empty() { users_of(request.party(item)) } else { named };
            self.field.reached.extend(users.into_iter().map(|it| (key, it)));
            db.mark_taken(request.id, self.now)?;
        }
        let item = db.item(key)?;
        match self.random.random_range(0..6) {
            0 => advance(db, &item, Input::FailedForNow(problem), self.now).map(drop),
            1 => advance(db, &item, Input::Interrupted, self.now).map(drop),
            _ if item.sent_at.is_none() => advance(db, &item, Input::Refused(problem), self.now).map(drop),
            _ => end_attempt(
                db,
                key,
                &Vec::from_iter(requests.iter().map(|it| it.id)),
                Vec::new(),
                &self.profile,
                self.now,
            )
            .map(drop),
        }
    }

    fn reply(&mut self, db: &Writer<'_>, item: &Item) -> Result<()> {
        let Some(request) = self.pick(&db.begun_requests(item.key)?) else { return Ok(()) };
        let from = request.named().next().cloned().unwrap_or_else(|| users_of(request.party(item)).remove(0));
        let text = format!("Copy at {}", self.now);
        let content = Content::Text { text: text.clone(), octets: None, status: None };
        let reply = self.new_item(Party::User(from.clone()), ConversationId::random(), content);
        let key = db.add_incoming(
            &NewItem { sender: Some(from.clone()), reply_to: Some(request.id), ..reply },
            self.now,
            None,
        )?;
        assert_eq!(db.item(key.unwrap())?.incidents, [self.id]);
        self.field.replied.insert((item.key, from), text);
        Ok(())
    }

    fn act(&mut self, db: &Writer<'_>) -> Result<()> {
        let incident = db.incident(&self.id.to_string())?;
        let item = self.pick(&self.field.items.clone()).map(|key| db.item(key)).transpose()?;
        let choice = self.random.random_range(0..24);
        println!("  {choice} on {:?}", item.as_ref().map(|it| (it.key, it.state)));
        match (choice, item) {
            (0..4, _) => self.change(db, incident),
            (4, _) | (_, None) => self.send(db, &incident, None),
            (5, Some(item)) if item.allows(ItemAction::Replace) => self.send(db, &incident, Some(item)),
            (6, Some(item)) => advance(db, &item, Input::Cancel, self.now).map(drop),
            (7, Some(item)) => advance(db, &item, Input::Retry, self.now).map(drop),
            (8..10, Some(item)) if item.allows(ItemAction::Chase) && item.state == ItemState::Sent => {
                let awaited =
                    db.recipients_as_of(&item, None, None)?.into_iter().filter(|it| item.awaits(it));
                offer_again(
                    db,
                    &item,
                    None,
                    &Vec::from_iter(awaited.map(|it| it.user)),
                    self.profile.extensions,
                    self.now,
                )
                .map(drop)
            }
            (10..13, Some(item)) => self.reply(db, &item),
            (_, Some(item)) if item.state.is_in_outbox() => self.work(db, &item),
            _ => Ok(()),
        }
    }

    fn check(&self, db: &Writer<'_>) -> Result<()> {
        let items = self.field.items.iter().map(|&key| db.item(key)).collect::<Result<Vec<_>>>()?;
        let incident = db.incident(&self.id.to_string())?;
        for document in db.documents(self.id)?.iter().filter(|_| incident.closed_at.is_none()) {
            assert!(
                incident.audience().all(|it| document.is_with(&it.party)),
                "{} lacks a member",
                document.key
            );
        }
        let owed = db.owed_recalls(&self.profile.user)?;
        for item in &items {
            let recipients = db.recipients_as_of(item, None, None)?;
            assert_eq!(
                BTreeSet::from_iter(recipients.iter().map(|it| it.user.clone())),
                item.parties().flat_map(users_of).collect()
            );
            for it in &recipients {
                let of_them = (item.key, it.user.clone());
                assert_eq!(it.reply.as_ref(), self.field.replied.get(&of_them));
                let is_reached = self.field.reached.contains(&of_them);
                let is_due = if is_reached {
                    it.status != Status::Failed
                } else {
                    it.status == Status::Failed || item.state != ItemState::Sent
                };
                assert!(is_due, "{} is {:?} in {}", it.user, it.status, item.key);
            }
            let replied = recipients.iter().filter(|it| item.needs_reply && it.reply.is_some());
            assert_eq!(item.tally.replied as usize, replied.count());
            let is_later = |it: &&Item| {
                it.first_version == item.first_version.or(Some(item.id)) && it.version > item.version
            };
            let is_outdated =
                items.iter().filter(is_later).any(|it| it.state == ItemState::Sent || it.repeating);
            assert_eq!(
                owed.contains(&item.key),
                is_outdated,
                "it is recalled once a later version has gone, and only then"
            );
        }
        Ok(())
    }

    fn step(&mut self, db: &Writer<'_>) -> Result<()> {
        self.now += TimeDelta::seconds(1);
        let (field, is_disk_full) = (self.field.clone(), self.random.random_bool(0.05));
        match db.all_or_nothing(|db| self.act(db).and(if is_disk_full { Err(Error::Closed) } else { Ok(()) }))
        {
            Err(Error::Closed) => self.field = field,
            outcome => outcome?,
        }
        catch_up(db, &self.profile, self.now)?;
        self.check(db)
    }
}

#[tokio::test]
async fn each_member_is_listed_once_is_failed_only_if_unreached_and_an_old_version_goes_only_after_the_new() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    for seed in seeds(40) {
        let run = store.write(move |db| {
            let mut run = Run::start(db, seed)?;
            (0..80).try_for_each(|_| run.step(db))
        });
        run.await.unwrap();
    }
    assert_eq!(store.verify(None).unwrap().findings, []);
}
