//! Gives the rulebook and a real store every input in every order, with no socket, task or clock. `MCDATA_SEEDS=7..8`
//! replays one run, and a failure prints its steps.

mod incident;

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::{
    Arrival, Disposition, Locked, Origin, PriorityAndAlias, Report, Unopened,
    file_http::{File, Offer, Source},
    keys::KeyStanding,
    release::{Cause, Signal, Step},
    short_data::Text,
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Content, Error, Item, ItemAction, ItemKey, ItemState, NewFile, NewItem, OutboxRequest, Party, Protection,
    ReleaseStage, Result, Status, Store, Via, Wanted, Writer,
};
use mcdata_wire::{
    ConversationId, FileHash, MessageId, Metadata, Priority, UserId,
    binary::{DispositionRequest, FileDisposition},
    protection::KeyId,
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use super::{
    inbox::arrivals::{ArrivalContext, store},
    ledger::{Effect, advance, bring_to_rest},
    outbox::chase::{chase_on_return, offer_again, pass_deadline},
};
use crate::{
    Decision, ReceivingPolicy, problems,
    rules::{self, Input},
    seeds::seeds,
};

const STEPS: usize = 60;
const UNITS: [&str; 3] = ["e1", "e2", "e3"];

fn user(name: &str) -> UserId {
    format!("{name}@x.example").parse().unwrap()
}

fn needs_task(item: &Item) -> bool {
    matches!(item.state, ItemState::Waiting | ItemState::Sending | ItemState::Downloading)
}

/// The order of docs/architecture.md, written apart from the store's.
fn rank(status: Status) -> usize {
    use Status::*;
    let order: [&[Status]; 5] =
        [&[NoReport], &[Deferred], &[Accepted], &[Rejected, Expired, Failed], &[Downloaded]];
    order.iter().position(|step| step.contains(&status)).unwrap()
}

/// What the desk and the server hold outside the database. A change that is not committed leaves it as it was.
#[derive(Clone, Default)]
struct Outside {
    tasks: BTreeSet<ItemKey>,
    /// The later offers that the server has, and whom they name.
    made: BTreeSet<(ItemKey, u32, UserId)>,
}

struct Run {
    random: StdRng,
    now: DateTime<Utc>,
    account: UserId,
    sent: ItemKey,
    received: ItemKey,
    /// Under each ID that it has had.
    offers: Vec<Offer>,
    outside: Outside,
}

impl Run {
    fn start(db: &Writer<'_>, seed: u64) -> Result<Self> {
        let (mut random, account) = (StdRng::seed_from_u64(seed), user(&format!("desk{seed}")));
        let now = DateTime::UNIX_EPOCH + TimeDelta::days(seed as i64);
        let via = *[Via::Http, Via::Media].choose(&mut random).unwrap();
        let item = NewItem {
            account: account.clone(),
            party: Party::Group("north@x.example".parse().unwrap()),
            conversation: ConversationId::random(),
            id: MessageId::random(),
            sender: Some(account.clone()),
            at: now,
            reply_to: None,
            wanted: Some(Wanted::Download),
            priority: Priority::Normal,
            alias: None,
            off_network: false,
            protection: Protection::Clear,
            particulars: Default::default(),
            content: Content::File(Box::new(NewFile { name: "plan.pdf".into(), via, ..NewFile::default() })),
        };
        let sent = db.add_outgoing(&item, &UNITS.map(user), false, &[OutboxRequest::first(item.id, None)])?;
        db.set_deadline(sent, 1, 3, None)?;
        let hash = FileHash::parse(&format!("sha-1:{}", ["AB"; 20].join(":")));
        let offer = Offer {
            origin: Origin {
                sender: Some(user("e1")),
                group: None,
                conversation: ConversationId::random(),
                id: MessageId::random(),
                stated_at: now,
                controller: None,
            },
            marks: PriorityAndAlias::default(),
            reply_to: None,
            mikey: None,
            file: File {
                source: if via == Via::Http {
                    Source::Url("http://x.example/1".into())
                } else {
                    Source::Media
                },
                metadata: Metadata { name: Some("photo.jpg".into()), hash, ..Metadata::default() },
                mandatory: random.random(),
                report_completion: true,
            },
        };
        let outside = Outside { tasks: [sent].into(), ..Outside::default() };
        let mut run =
            Self { random, now, account, sent, received: sent, offers: vec![offer.clone()], outside };
        let effects = run.arrive(db, Arrival::Offer(offer))?;
        run.received = db.offered_as(&run.account, run.offers[0].origin.id)?[0].key;
        run.take_effect(db, effects);
        Ok(run)
    }

    fn arrive(&self, db: &Writer<'_>, arrival: Arrival) -> Result<Vec<Effect>> {
        println!("  {:.90}", format!("{arrival:?}"));
        let context = ArrivalContext {
            account: self.account.clone(),
            off_network: false,
            has_key_server: true,
            now: self.now,
        };
        store(db, &context, arrival, &ReceivingPolicy::default())
    }

    /// A task ends once its item is at rest.
    fn take_effect(&mut self, db: &Writer<'_>, effects: Vec<Effect>) {
        for effect in effects {
            if let Effect::Restart(item) | Effect::Reinvited(item) = effect {
                self.outside.tasks.insert(item.key);
            }
        }
        self.outside.tasks.retain(|&key| needs_task(&db.item(key).unwrap()));
    }

    fn items(&self, db: &Writer<'_>) -> Result<[Item; 2]> {
        Ok([db.item(self.sent)?, db.item(self.received)?])
    }

    fn server_takes(&mut self, request: &OutboxRequest) {
        self.outside.made.extend(request.named().map(|user| (self.sent, request.offer, user.clone())));
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices.choose(&mut self.random).unwrap().clone()
    }

    fn input_of_user(&mut self) -> Input {
        let decision = self.pick(&[Decision::Accept, Decision::Defer, Decision::Reject]);
        self.pick(&[Input::Retry, Input::Cancel, Input::Answer(decision), Input::KeyCame])
    }

    fn input_of_task(&mut self, db: &Writer<'_>, item: &Item) -> Result<Input> {
        let problem = Problem::new(Code::Refused, "No.");
        let input = match item.state {
            ItemState::Waiting => self.pick(&[Input::Begin, Input::Begin, Input::Begin, Input::Hold]),
            ItemState::Sending => self.pick(&[
                Input::Taken(None),
                Input::Taken(None),
                Input::Interrupted,
                Input::FailedForNow(problem.clone()),
                Input::Refused(problem),
            ]),
            _ => self.pick(&[
                Input::Saved,
                Input::DownloadFailed(problem),
                Input::DownloadFailed(problems::file_gone()),
            ]),
        };
        if matches!(input, Input::Taken(_)) {
            for request in db.untaken_requests(item.key)? {
                self.server_takes(&request);
                db.mark_taken(request.id, self.now)?;
            }
        }
        Ok(input)
    }

    fn act(&mut self, db: &Writer<'_>) -> Result<Vec<Effect>> {
        let item = db.item(self.pick(&[self.sent, self.sent, self.received]))?;
        let request = self.pick(&db.requests(self.sent)?);
        let mut offer = self.pick(&self.offers.clone());
        let (conversation, id) =
            (item.conversation, if item.outgoing { request.id } else { offer.origin.id });
        let input = match self.random.random_range(0..40) {
            0..16 if self.outside.tasks.contains(&item.key) => self.input_of_task(db, &item)?,
            0..22 if item.outgoing && self.random.random_bool(0.2) => {
                let (unit, chases) = (user(self.pick(&UNITS)), db.requests(item.key)?);
                println!("  {unit} is back");
                let effects = chase_on_return(
                    db,
                    &self.account,
                    std::slice::from_ref(&unit),
                    false,
                    self.now,
                    self.now,
                )?;
                for new in
                    db.requests(item.key)?.iter().filter(|new| chases.iter().all(|it| it.offer != new.offer))
                {
                    assert!(new.named().eq([&unit]), "another is chased with the one that is back");
                    let status =
                        db.recipients(item.key)?.into_iter().find(|it| it.user == unit).unwrap().status;
                    assert!(
                        ![Status::Downloaded, Status::Rejected].contains(&status),
                        "{status:?} is chased"
                    );
                }
                return Ok(effects);
            }
            0..22 if item.outgoing && self.random.random() => {
                let users = UNITS.map(user).into_iter().filter(|_| self.random.random()).chain([user("e3")]);
                println!("  SendAgain");
                return offer_again(
                    db,
                    &item,
                    None,
                    &users.collect::<Vec<_>>(),
                    self.random.random(),
                    self.now,
                );
            }
            0..22 => self.input_of_user(),
            // A report can come on a request whose answer was lost, even after it was cancelled.
            22..32 if item.outgoing => {
                use FileDisposition::{Accepted, Completed, Deferred, Rejected};
                self.server_takes(&request);
                let disposition =
                    Disposition::File(self.pick(&[Accepted, Deferred, Rejected, Rejected, Completed]));
                let from = user(self.pick(&UNITS));
                let report =
                    Report { id, from, disposition, stated_at: self.now, aggregated: false, via: None };
                return self.arrive(db, Arrival::Reports(vec![report]));
            }
            22..32 => {
                if item.allows(ItemAction::Defer) {
                    offer.origin.id = MessageId::random();
                    self.offers.push(offer.clone());
                }
                return self.arrive(db, Arrival::Offer(offer));
            }
            32..35 => return self.arrive(db, Arrival::Expired { conversation, id }),
            35 if self.random.random() => {
                println!("  restore");
                bring_to_rest(db, self.now)?;
                assert!(!self.items(db)?.iter().any(needs_task), "a restored item goes on unasked");
                return Ok(Vec::new());
            }
            35..39 if db.deadlines_due(&self.account, self.now)?.is_empty() => {
                println!("  restart");
                self.outside.tasks = db.unfinished(&self.account)?.iter().map(|it| it.key).collect();
                return Ok(Vec::new());
            }
            35..39 => return pass_deadline(db, self.sent, self.random.random(), self.now),
            _ => {
                let signal = Signal { conversation, id, step: Step::Released, cause: Cause::default() };
                return self.arrive(db, Arrival::Release(signal));
            }
        };
        println!("  {input:?} in {:?}", item.state);
        advance(db, &item, input, self.now)
    }

    fn step(&mut self, db: &Writer<'_>) -> Result<()> {
        self.now += TimeDelta::seconds(1);
        let statuses = |key| db.recipients(key).unwrap().into_iter().map(|it| (it.user, it.status));
        let before: BTreeMap<_, _> = statuses(self.sent).collect();
        let (items, outside, offers) = (self.items(db)?, self.outside.clone(), self.offers.len());
        let is_disk_full = self.random.random_bool(0.1);
        let acted = db.all_or_nothing(|db| {
            self.act(db).and_then(|it| if is_disk_full { Err(Error::Closed) } else { Ok(it) })
        });
        match acted {
            Ok(effects) => self.take_effect(db, effects),
            Err(error) => {
                assert!(
                    is_disk_full || !items[0].allows(ItemAction::Chase) || items[0].state != ItemState::Sent,
                    "{error}"
                );
                assert_eq!(self.items(db)?, items, "a change that failed has left a trace");
                self.outside = outside.clone();
                self.offers.truncate(offers);
            }
        }
        for (user, status) in statuses(self.sent) {
            let is_offered_anew = self.outside.made.difference(&outside.made).any(|it| it.2 == user);
            let may_start_over = is_offered_anew && before[&user] != Status::Downloaded;
            assert!(may_start_over || rank(status) >= rank(before[&user]), "{user} went back to {status:?}");
        }
        let [sent, received] = self.items(db)?;
        let made: BTreeSet<_> = self.outside.made.iter().map(|it| it.1).collect();
        assert_eq!(sent.offers as usize, 1 + made.len(), "only what the server has is counted");
        let has_begun = sent.repeating || sent.tries > items[0].tries;
        assert!(
            !has_begun || sent.release_stage() != Some(ReleaseStage::Released),
            "it is sent after its end"
        );
        let is_out = |item: &Item| item.state == ItemState::Sent || item.repeating;
        assert!(!is_out(&items[0]) || is_out(&sent), "a later offer has undone the first");
        assert_eq!(db.open_offers(&self.account)?.iter().filter(|it| it.key != received.key).count(), 0);
        for item in [sent, received] {
            assert!(
                !needs_task(&item) || self.outside.tasks.contains(&item.key),
                "{:?} has no task",
                item.state
            );
            for (action, input) in [
                (ItemAction::Retry, Input::Retry),
                (ItemAction::Cancel, Input::Cancel),
                (ItemAction::Reject, Input::Answer(Decision::Reject)),
            ] {
                assert_eq!(item.actions.contains(&action), rules::step(&item, input, self.now).is_some());
            }
        }
        Ok(())
    }
}

#[tokio::test]
async fn no_status_goes_back_no_item_lacks_its_task_and_the_trail_replays() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    for seed in seeds(150) {
        let run = store.write(move |db| {
            let mut run = Run::start(db, seed)?;
            (0..STEPS).try_for_each(|_| run.step(db))
        });
        run.await.unwrap();
    }
    assert_eq!(store.verify(None).unwrap().findings, []);
}

#[tokio::test]
async fn a_text_opens_once_is_reported_only_then_and_never_closes_again() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    for seed in seeds(60) {
        let run = store.write(move |db| {
            let mut run = Run::start(db, seed)?;
            let (origin, mut is_open) =
                (Origin { id: MessageId::random(), ..run.offers[0].origin.clone() }, false);
            for _ in 0..6 {
                let reason = run.pick(&[
                    None,
                    Some(Unopened::Damaged),
                    Some(Unopened::NoKey(KeyId(1), KeyStanding::Missing)),
                ]);
                let opens = reason.is_none();
                let text = Text {
                    origin: origin.clone(),
                    marks: PriorityAndAlias::default(),
                    reply_to: None,
                    wanted: opens.then_some(DispositionRequest::Delivery),
                    delivered_after: opens.then_some(Duration::ZERO),
                    text: if opens { "Evacuate" } else { "[Encrypted]" }.into(),
                    octets: Vec::new(),
                    status: None,
                    position: None,
                    is_position: false,
                    protection: mcdata_client::Protection::Protected,
                    locked: reason
                        .map(|reason| Box::new(Locked { reason, kept: vec![1], first_signalling: None })),
                };
                let effects = run.arrive(db, Arrival::Text(text))?;

                let is_first_opening = opens && !is_open;
                is_open |= opens;
                assert_eq!(effects.iter().any(|it| matches!(it, Effect::Arrived(_))), is_first_opening);
                assert_eq!(effects.iter().any(|it| matches!(it, Effect::ReportOwed)), is_first_opening);
                let [item]: [Item; 1] = db.items_with_id(origin.id)?.try_into().unwrap();
                let signs = [
                    item.protection == Protection::Protected,
                    item.text.unwrap() == "Evacuate",
                    item.problem.is_none(),
                ];
                assert_eq!(signs, [is_open; 3]);
            }
            Ok(())
        });
        run.await.unwrap();
    }
    assert_eq!(store.verify(None).unwrap().findings, []);
}
