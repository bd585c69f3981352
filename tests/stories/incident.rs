//! A scripted incident with fixed times, so that every figure can be worked out by hand.

use std::path::Path;

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_desk::{
    Act, AlarmId, AlarmKind, ConversationId, Filter, History, ItemKey, ItemState, LogEntry, MessageId, Named,
    Party, Priority, Status, Verdict, Via, Wanted,
};
use mcdata_store::{Content, NewFile, NewItem, OutboxRequest, Report, Result, Store, Writer};

use crate::rig::scene::{group, group_id, unit, user};

pub(crate) const PLAN: &str = "=Plan du château, \"nord\".pdf";
pub(crate) const PLAN_HASH: &str = "sha-256:AB:CD";
pub(crate) const ORDER: &str = "+Évacuez <b>Straße</b> 7,\nmaintenant";
pub(crate) const NAME_OF_U1: &str = "@Échelle 1";

pub(crate) struct Incident {
    pub(crate) store: Store,
    pub(crate) archive: History,
    /// To the twenty units of `north`, at 0 s. `u1` to `u18` have it after 10 s times their number, and `u19` after
    /// an hour. `u20` rejects it.
    pub(crate) plan: ItemKey,
    /// An emergency text to `u1` and `u2` in `north`, at 60 s. `u1` has it after 1 s, and reads it after 4 s.
    pub(crate) order: ItemKey,
    /// On the media plane to `u1` and `u20` in `south`, a day later. Only `u1` has it, after 30 s.
    pub(crate) map: ItemKey,
    /// A text from `u2`, two days later.
    pub(crate) answer: ItemKey,
}

/// So many seconds into the incident. It starts at 10:00 UTC, on the same day in nearly every time zone.
pub(crate) fn at(seconds: i64) -> DateTime<Utc> {
    "2026-03-10T10:00:00Z".parse::<DateTime<Utc>>().unwrap() + TimeDelta::seconds(seconds)
}

pub(crate) const DAY: i64 = 86_400;

pub(crate) fn first_two_hours() -> Filter {
    let (from, to) = (Some(at(0).to_rfc3339()), Some(at(7200).to_rfc3339()));
    Filter { from, to, group: Some(group_id("north")), ..Filter::default() }
}

pub(crate) fn text(party: Party, sender: &str, seconds: i64, words: &str) -> NewItem {
    NewItem {
        account: user("desk"),
        party,
        conversation: ConversationId::random(),
        id: MessageId::random(),
        sender: Some(user(sender)),
        at: at(seconds),
        reply_to: None,
        wanted: Some(Wanted::Both),
        priority: Priority::Normal,
        alias: None,
        off_network: false,
        protection: Default::default(),
        particulars: Default::default(),
        content: Content::Text { text: words.to_owned(), octets: None, status: None },
    }
}

fn file(party: Party, seconds: i64, name: &str, via: Via) -> NewItem {
    let (name, hash) = (name.to_owned(), Some(PLAN_HASH.to_owned()));
    let content =
        Content::File(Box::new(NewFile { name, hash, via, size: Some(4096), ..NewFile::default() }));
    NewItem { content, wanted: Some(Wanted::Download), ..text(party, "desk", seconds, "") }
}

/// Each report is a unit's number, its status, and how long after the sending it came.
fn send(db: &Writer<'_>, item: &NewItem, to: &[i64], reports: &[(i64, Status, i64)]) -> Result<ItemKey> {
    let numbered = |number: &i64| user(&format!("u{number}"));
    let expected: Vec<_> = to.iter().map(numbered).collect();
    let key = db.add_outgoing(item, &expected, false, &[OutboxRequest::first(item.id, None)])?;
    db.mark_taken(item.id, item.at)?;
    db.set_state(key, ItemState::Sent, None)?;
    for (number, status, after) in reports {
        let arrived_at = item.at + TimeDelta::seconds(*after);
        db.add_report(key, &numbered(number), Report::by_desk(*status, arrived_at))?;
    }
    Ok(key)
}

/// `u2` raises it at 30 s. The desk acknowledges it 5 s later, `u2` cancels it after 90 s, and it is closed after 300 s.
fn alert(db: &Writer<'_>) -> Result<()> {
    let alarm = Some(AlarmId::random());
    let acts = [
        (Act::Raised, "u2", 30),
        (Act::Acknowledged, "desk", 35),
        (Act::Cancelled, "u2", 120),
        (Act::Closed, "desk", 330),
    ];
    acts.into_iter().try_for_each(|(act, by, seconds)| {
        db.log(&LogEntry {
            alarm,
            kind: Some(AlarmKind::Alert),
            priority: Some(Priority::Emergency),
            group: Some(group_id("north")),
            user: Some(user("u2")),
            verdict: (act == Act::Closed).then_some(Verdict::FalseAlarm),
            ..LogEntry::new(act, Some(user(by)), at(seconds))
        })
    })
}

impl Incident {
    pub(crate) async fn stored_in(folder: &Path) -> Self {
        use Status::{Accepted, Delivered, Downloaded, Read, Rejected};
        std::fs::create_dir_all(folder).unwrap();
        let store = Store::open(folder).unwrap();
        let script = store.write(|db| {
            db.set_names(vec![Named::user(user("u1"), NAME_OF_U1.to_owned(), false)])?;
            let mut reports: Vec<_> =
                (1..=18).flat_map(|n| [(n, Accepted, n), (n, Downloaded, 10 * n)]).collect();
            reports.extend([(19, Downloaded, 3600), (20, Rejected, 5), (1, Downloaded, 5000)]);
            let plan =
                send(db, &file(group("north"), 0, PLAN, Via::Http), &Vec::from_iter(1..=20), &reports)?;
            alert(db)?;
            let order = NewItem { priority: Priority::Emergency, ..text(group("north"), "desk", 60, ORDER) };
            let order = send(db, &order, &[1, 2], &[(1, Delivered, 1), (1, Read, 4)])?;
            let map = send(
                db,
                &file(group("south"), DAY, "map.png", Via::Media),
                &[1, 20],
                &[(1, Downloaded, 30)],
            )?;
            let answer = text(unit("u2"), "u2", 2 * DAY, "Water OR \"foam\" NEAR 東京駅");
            Ok([plan, order, map, db.add_incoming(&answer, at(2 * DAY), None)?.unwrap()])
        });
        let [plan, order, map, answer] = script.await.unwrap();
        Self { store, archive: History::open(folder).unwrap().unwrap(), plan, order, map, answer }
    }
}
