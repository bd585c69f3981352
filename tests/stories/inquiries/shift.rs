//! Some days of random work at two desks. It is stored as the desks would store it, and noted as it truly was.

use std::path::Path;

use chrono::{DateTime, Local, NaiveTime, TimeDelta, Utc};
use mcdata_desk::{
    Act, AlarmId, AlarmKind, ItemKey, ItemState, LogEntry, MessageId, Named, Priority, Release, ReleaseStage,
    Status, Via, Wanted, trail::StrayReport,
};
use mcdata_store::{Content, NewFile, NewItem, OutboxRequest, Report, Result, Store, Writer};
use rand::{RngExt, rngs::StdRng, seq::IndexedRandom};
use sha2::{Digest, Sha256};

use crate::{
    incident::{at, text},
    rig::scene::{group, group_id, unit, user},
};

pub(super) const UNITS: [&str; 6] = ["u1", "u2", "u3", "u4", "u5", "u6"];
pub(super) const GROUPS: [(&str, &[&str]); 2] =
    [("north", &["u1", "u2", "u3", "u4", "eli"]), ("south", &["u3", "u4", "u5"])];
pub(super) const DOCUMENTS: [&str; 3] = ["plan", "map", "roster"];
const DISPATCHERS: [&str; 2] = ["dana", "eli"];
const STEPS: usize = 260;

type Time = DateTime<Utc>;

pub(super) fn sha256(document: &str) -> String {
    hex::encode(Sha256::digest(document))
}

#[derive(Debug, Clone)]
pub(super) struct Answer {
    pub(super) user: &'static str,
    pub(super) report: Report,
    /// Where it arrived.
    pub(super) desk: usize,
}

#[derive(Debug, Clone)]
pub(super) struct Message {
    pub(super) id: MessageId,
    pub(super) desk: usize,
    pub(super) new: NewItem,
    key: ItemKey,
    pub(super) is_outgoing: bool,
    /// The desk that sent what has arrived.
    pub(super) echoes: Option<usize>,
    pub(super) document: Option<&'static str>,
    pub(super) went_at: Option<Time>,
    pub(super) expected: Vec<&'static str>,
    pub(super) answers: Vec<Answer>,
    pub(super) refusals: Vec<Time>,
    pub(super) chases: Vec<Time>,
    pub(super) missed_deadlines: Vec<Time>,
    pub(super) recalled_at: Option<Time>,
}

impl Message {
    pub(super) fn is_sent_file(&self) -> bool {
        self.is_outgoing && self.document.is_some()
    }

    pub(super) fn via(&self) -> Option<Via> {
        if let Content::File(file) = &self.new.content { Some(file.via) } else { None }
    }
}

/// Each desk that heard it did so a second after the one before.
#[derive(Debug, Clone)]
pub(super) struct Alert {
    pub(super) group: &'static str,
    pub(super) caller: &'static str,
    alarms: Vec<(usize, AlarmId)>,
    pub(super) acts: Vec<(usize, Act, Time)>,
    /// The server told a desk of it again.
    pub(super) repeats: Vec<(usize, Time)>,
}

pub(super) struct Shift {
    stores: [Store; 2],
    now: Time,
    times: Vec<Time>,
    pub(super) messages: Vec<Message>,
    pub(super) alerts: Vec<Alert>,
}

impl Shift {
    /// Leaves the folders `first` and `second`, and `all` with a copy of both trails.
    pub(super) async fn work(folder: &Path, random: &mut StdRng) -> Self {
        let place = |name| std::fs::create_dir(folder.join(name)).map(|()| folder.join(name)).unwrap();
        let stores = ["first", "second"].map(|name| Store::open(&place(name)).unwrap());
        let mut shift =
            Self { stores, now: at(0), times: Vec::new(), messages: Vec::new(), alerts: Vec::new() };
        for (desk, name) in DISPATCHERS.into_iter().enumerate() {
            let groups = GROUPS.map(|(id, members)| {
                Named::group(group_id(id), id.into(), members.iter().map(|it| user(it)).collect())
            });
            let names = groups
                .into_iter()
                .chain(DISPATCHERS.map(|it| Named::user(user(it), it.into(), true)))
                .collect();
            shift
                .store(desk, move |db| {
                    db.note_act("desk-opened", Some(user(name)), None).and(db.set_names(names))
                })
                .await;
        }
        for _ in 0..STEPS {
            let longest = if random.random_bool(0.04) { 60_000 } else { 120 };
            shift.now += TimeDelta::seconds(random.random_range(3..longest));
            shift.times.push(shift.now);
            match random.random_range(0..20) {
                0..3 => shift.write(random).await,
                3 => shift.hear(random).await,
                4..6 => shift.alert(random).await,
                _ => shift.go_on(random).await,
            }
        }
        let all = Store::open_copy(&place("all")).unwrap();
        let first = random.random_range(0..2);
        // The last is what a restored desk repeats under a new name.
        for (desk, name) in [(first, "a"), (1 - first, "b"), (first, "a-restored")] {
            let mut after = 0;
            while let page @ [.., last] =
                shift.stores[desk].read_blocking(|db| db.trail_after(after)).unwrap().as_slice()
            {
                after = last.head.entry;
                let page = page.to_vec();
                all.write(move |db| db.take_copies(name, page)).await.unwrap().unwrap();
            }
        }
        shift
    }

    /// Most are at the very edge of something that happened, and some are at midnight.
    pub(super) fn moment(&self, random: &mut StdRng) -> Time {
        let time = *self.times.choose(random).unwrap();
        let midnight = time.with_timezone(&Local).with_time(NaiveTime::MIN).earliest();
        let midnight = midnight.filter(|_| random.random_bool(0.2)).map(|it| it.to_utc());
        midnight.unwrap_or(time + TimeDelta::milliseconds(random.random_range(-1..=1)))
    }

    async fn store<T: Send + 'static>(
        &self,
        desk: usize,
        change: impl FnOnce(&Writer<'_>) -> Result<T> + Send + 'static,
    ) -> T {
        let now = self.now;
        self.stores[desk].write(move |db| change(&db.at(now))).await.unwrap()
    }

    fn note(&mut self, desk: usize, key: ItemKey, new: NewItem) -> &mut Message {
        self.messages.push_mut(Message {
            id: new.id,
            desk,
            key,
            is_outgoing: false,
            echoes: None,
            document: None,
            went_at: Some(new.at),
            expected: Vec::new(),
            answers: Vec::new(),
            refusals: Vec::new(),
            chases: Vec::new(),
            missed_deadlines: Vec::new(),
            recalled_at: None,
            new,
        })
    }

    async fn write(&mut self, random: &mut StdRng) {
        let desk = random.random_range(0..2);
        let sender = DISPATCHERS[desk];
        let (party, mut expected) =
            match (GROUPS.get(random.random_range(0..3)), UNITS.choose(random).unwrap()) {
                (Some((name, members)), _) => (group(name), members.to_vec()),
                (None, &name) => (unit(name), vec![name]),
            };
        expected.retain(|it| *it != sender);
        let mut new = NewItem { account: user(sender), at: self.now, ..text(party, sender, 0, "Simulated") };
        let document = DOCUMENTS.get(random.random_range(0..4)).copied();
        if let Some(name) = document {
            let via = *[Via::Http, Via::Media].choose(random).unwrap();
            let (hash, sha256) = (Some(format!("sha-1:{name}")), Some(sha256(name)));
            new.content = Content::File(Box::new(NewFile {
                name: format!("{name}.pdf"),
                hash,
                sha256,
                via,
                ..NewFile::default()
            }));
            new.wanted = random.random_bool(0.85).then_some(Wanted::Download);
        }
        let (item, users) = (new.clone(), Vec::from_iter(expected.iter().map(|it| user(it))));
        let key = self
            .store(desk, move |db| {
                db.add_outgoing(&item, &users, false, &[OutboxRequest::first(item.id, None)])
            })
            .await;
        let it = self.note(desk, key, new);
        (it.is_outgoing, it.document, it.went_at, it.expected) = (true, document, None, expected);
    }

    async fn arrive(&mut self, desk: usize, new: NewItem, stated_at: Time) -> &mut Message {
        let item = new.clone();
        let key = self.store(desk, move |db| db.add_incoming(&item, stated_at, None)).await.unwrap();
        self.note(desk, key, new)
    }

    async fn hear(&mut self, random: &mut StdRng) {
        let (desk, name) = (random.random_range(0..2), UNITS.choose(random).unwrap());
        let party = if random.random() { unit(name) } else { group("north") };
        let new = NewItem {
            account: user(DISPATCHERS[desk]),
            at: self.now,
            wanted: None,
            ..text(party, name, 0, "Simulated")
        };
        self.arrive(desk, new, self.now).await;
    }

    /// Something befalls one of the latest few messages.
    async fn go_on(&mut self, random: &mut StdRng) {
        let outgoing =
            self.messages.iter().enumerate().rev().filter(|(_, it)| it.is_outgoing).map(|(at, _)| at);
        let Some(&index) = Vec::from_iter(outgoing.take(5)).choose(random) else { return };
        let mut it = self.messages[index].clone();
        let Message { id, desk, key, .. } = it;
        let now = self.now;
        let is_chasable = it.new.wanted == Some(Wanted::Download) && it.recalled_at.is_none();
        let name = *it.expected.choose(random).unwrap();
        match (it.went_at, random.random_range(0..16)) {
            (None, 0..4) => {
                let refusal = mcdata_desk::Problem::new(mcdata_desk::Code::Refused, "Simulated");
                self.store(desk, move |db| {
                    db.set_state(key, ItemState::Sending, None)?;
                    db.set_state(key, ItemState::NotSent, Some(&refusal))?;
                    db.set_state(key, ItemState::Waiting, None)
                })
                .await;
                it.refusals.push(now);
            }
            (None, _) => {
                self.store(desk, move |db| {
                    db.mark_taken(id, now).and(db.set_state(key, ItemState::Sent, None))
                })
                .await;
                it.went_at = Some(now);
            }
            (_, 0..2) if is_chasable => {
                self.store(desk, move |db| {
                    let item = db.item(key)?;
                    db.note_chase(&item, item.sender.clone(), &[user(name)])?;
                    db.add_offer(
                        key,
                        vec![OutboxRequest {
                            members: vec![user(name)],
                            ..OutboxRequest::first(MessageId::random(), None)
                        }],
                    )?;
                    db.mark_taken(db.untaken_requests(key)?[0].id, now)
                })
                .await;
                it.chases.push(now);
                it.answers.push(Answer { user: name, report: Report::by_desk(Status::NoReport, now), desk });
            }
            (_, 2) if is_chasable => {
                self.store(desk, move |db| db.note_missed_deadline(&db.item(key)?, &[user(name)])).await;
                it.missed_deadlines.push(now);
            }
            (_, 3) if is_chasable && random.random() => {
                let step = Release {
                    stage: ReleaseStage::Released,
                    by: it.new.sender.clone(),
                    reason: None,
                    remaining: None,
                    at: now,
                };
                self.store(desk, move |db| db.add_release(key, &step)).await;
                it.recalled_at = Some(now);
            }
            // A later offer reaches a dispatcher, at this desk or at the other.
            (_, 4) if it.document.is_some() => {
                let mut new = NewItem {
                    account: user("fay"),
                    id: MessageId::random(),
                    at: now,
                    wanted: None,
                    ..it.new.clone()
                };
                if let Content::File(file) = &mut new.content {
                    file.sha256 = None;
                }
                let echo = self.arrive(random.random_range(0..2), new, it.new.at).await;
                (echo.echoes, echo.document) = (Some(desk), it.document);
            }
            _ => {
                use Status::*;
                let statuses: &[_] = match it.new.wanted {
                    Some(Wanted::Download) => &[Accepted, Deferred, Rejected, Downloaded, Downloaded],
                    Some(_) => &[Delivered, Read],
                    None => &[Accepted, Rejected],
                };
                let status = *statuses.choose(random).unwrap();
                let via = [Via::Flute, Via::Http]
                    .get(random.random_range(0..4))
                    .copied()
                    .filter(|_| status == Downloaded);
                let report = Report { status, arrived_at: now, stated_at: Some(now), aggregated: false, via };
                let stray = StrayReport {
                    account: it.new.account.clone(),
                    id,
                    is_on_file: it.document.is_some(),
                    user: user(name),
                    report,
                };
                let place = if random.random_bool(0.15) { 1 - desk } else { desk };
                self.store(place, move |db| match place == desk {
                    true => db.add_report(key, &stray.user, report).map(drop),
                    false => db.add_stray_report(stray),
                })
                .await;
                it.answers.push(Answer { user: name, report, desk: place });
            }
        }
        self.messages[index] = it;
    }

    /// A unit has one alert at a time.
    async fn alert(&mut self, random: &mut StdRng) {
        let caller = *UNITS[2..4].choose(random).unwrap();
        let latest = self.alerts.iter().rposition(|it| it.caller == caller);
        let has_cancelled =
            |&at: &usize| self.alerts[at].acts.iter().find(|it| it.1 == Act::Cancelled).map(|it| it.2);
        let (index, act) = match latest.map(|at| (at, has_cancelled(&at))) {
            Some((at, None)) => (
                at,
                *[Act::Acknowledged, Act::Cancelled, Act::Cancelled, Act::Raised].choose(random).unwrap(),
            ),
            // Two desks that each heard one of two alerts within a minute could not be told from two that heard one.
            Some((at, _)) if self.now - self.alerts[at].acts[0].2 < TimeDelta::minutes(2) => return,
            _ => {
                let desks = *[&[0][..], &[1], &[0, 1], &[1, 0]].choose(random).unwrap();
                let alarms = desks.iter().map(|&desk| (desk, AlarmId::random())).collect();
                self.alerts.push(Alert {
                    group: GROUPS.choose(random).unwrap().0,
                    caller,
                    alarms,
                    acts: Vec::new(),
                    repeats: Vec::new(),
                });
                (self.alerts.len() - 1, Act::Raised)
            }
        };
        let Alert { group, mut alarms, .. } = self.alerts[index].clone();
        let is_repeat = act == Act::Raised && !self.alerts[index].acts.is_empty();
        if act == Act::Acknowledged || is_repeat {
            alarms = vec![*alarms.choose(random).unwrap()];
        }
        for ((desk, alarm), delay) in alarms.into_iter().zip(0..) {
            let time = self.now + TimeDelta::seconds(delay);
            let line = LogEntry {
                alarm: Some(alarm),
                kind: Some(AlarmKind::Alert),
                priority: Some(Priority::Emergency),
                group: Some(group_id(group)),
                user: Some(user(caller)),
                ..LogEntry::new(act, Some(user(caller)), time)
            };
            self.store(desk, move |db| db.log(&line)).await;
            let alert = &mut self.alerts[index];
            if is_repeat { alert.repeats.push((desk, time)) } else { alert.acts.push((desk, act, time)) }
        }
    }
}
