//! What the store promises of batches, repeats, pages and older databases.

use std::path::Path;

use chrono::{DateTime, TimeDelta};
use mcdata_wire::{ConversationId, MessageId, Priority, UserId};
use rusqlite::Connection;

use crate::{KeptDraft, *};

fn user(name: &str) -> UserId {
    format!("{name}@x.example").parse().unwrap()
}

fn text(sender: Option<&str>, id: MessageId) -> NewItem {
    NewItem {
        account: user("desk"),
        party: sender.map_or(Party::Unknown, |name| Party::User(user(name))),
        conversation: ConversationId::random(),
        id,
        sender: sender.map(user),
        at: DateTime::UNIX_EPOCH,
        reply_to: None,
        wanted: None,
        priority: Priority::Normal,
        alias: None,
        off_network: false,
        protection: Protection::Clear,
        particulars: Default::default(),
        content: Content::Text {
            text: "'); DROP TABLE items; --\0".into(),
            octets: Some(vec![0xff]),
            status: None,
        },
    }
}

fn raw(folder: &Path) -> Connection {
    Connection::open(folder.join("mcdata.db")).unwrap()
}

#[tokio::test]
async fn an_item_is_stored_once_for_each_sender_and_id() {
    let folder = tempfile::tempdir().unwrap();
    let (store, id) = (Store::open(folder.path()).unwrap(), MessageId::random());
    let mut stored = Vec::new();
    for sender in [Some("e1"), Some("e1"), Some("e2"), None, None] {
        let added = store.write(move |db| db.add_incoming(&text(sender, id), DateTime::UNIX_EPOCH, None));
        stored.push(added.await.unwrap().is_some());
    }
    assert_eq!(stored, [true, false, true, true, false]);
    let items = store.read(move |db| db.items_with_id(id)).await.unwrap();
    assert_eq!(items[0].text.as_deref(), Some("'); DROP TABLE items; --\0"));
}

#[tokio::test]
async fn a_move_that_no_rule_makes_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let moving = store.write(|db| {
        let key = db.add_outgoing(&text(Some("desk"), MessageId::random()), &[], false, &[])?;
        db.set_state(key, ItemState::Sent, None)?;
        db.set_state(key, ItemState::Cancelled, None)
    });
    assert!(matches!(moving.await, Err(Error::WrongState(ItemState::Sent))));
}

#[tokio::test]
async fn a_change_that_fails_leaves_no_trace_and_spares_the_rest_of_its_batch() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let draft = |name: &'static str, fails: bool| {
        store.write(move |db| {
            db.keep_draft(
                &user("desk"),
                &KeptDraft { party: Party::User(user(name)), text: name.into(), ..KeptDraft::default() },
            )?;
            if fails { Err(Error::NoSuchItem) } else { Ok(()) }
        })
    };
    let (first, second, third) = tokio::join!(draft("a", false), draft("b", true), draft("c", false));
    assert_eq!([first.is_ok(), second.is_ok(), third.is_ok()], [true, false, true]);
    let drafts = store.read(|db| db.drafts(None)).await.unwrap();
    assert_eq!(Vec::from_iter(drafts.iter().map(|it| &it.text)), ["a", "c"]);
}

#[tokio::test]
async fn only_the_items_of_a_batch_that_are_kept_can_be_searched_for() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let add = |sender: &'static str, fails: bool| {
        store.write(move |db| {
            db.add_incoming(&text(Some(sender), MessageId::random()), DateTime::UNIX_EPOCH, None)?;
            if fails { Err(Error::NoSuchItem) } else { Ok(()) }
        })
    };
    _ = tokio::join!(add("first", false), add("undone", true), add("third", false), add("undone", true));
    let sql = "SELECT count(*) FROM search WHERE search MATCH ?";
    let found = |word| raw(folder.path()).query_one(sql, [word], |row| row.get::<_, u32>(0)).unwrap();
    assert_eq!(["first", "undone", "third", "items"].map(found), [1, 0, 1, 2]);
}

#[tokio::test]
async fn a_status_only_moves_forward_in_whatever_order_reports_come() {
    use Status::*;
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let cases: [(&[Status], usize); 5] = [
        (&[Deferred, Accepted, Downloaded], 2),
        (&[Downloaded, Accepted, Downloaded, Rejected], 0),
        (&[Rejected, Accepted, Expired], 0),
        (&[Expired, Downloaded], 1),
        (&[Read, Delivered, Undelivered], 0),
    ];
    for (statuses, decisive) in cases {
        let time = |index: usize| DateTime::UNIX_EPOCH + TimeDelta::seconds(index as i64);
        let kept = store.write(move |db| {
            let key = db.add_outgoing(&text(Some("desk"), MessageId::random()), &[user("e1")], false, &[])?;
            for (index, &status) in statuses.iter().enumerate() {
                db.add_report(key, &user("e1"), Report::by_desk(status, time(index)))?;
            }
            Ok((db.recipients(key)?, db.reports(key, &user("e1"))?))
        });
        let (recipients, reports) = kept.await.unwrap();
        assert_eq!(
            (recipients[0].status, recipients[0].reported_at),
            (statuses[decisive], Some(time(decisive)))
        );
        assert_eq!(reports.iter().map(|report| report.status).collect::<Vec<_>>(), statuses);
    }
}

#[tokio::test]
async fn the_client_id_is_made_once() {
    let folder = tempfile::tempdir().unwrap();
    let keep =
        |db: &Writer<'_>| db.keep_client_id(&mcdata_wire::ClientId::random()).and(db.stored_client_id());
    let id = async || Store::open(folder.path()).unwrap().write(keep).await.unwrap().unwrap();
    assert_eq!(id().await, id().await);
}

#[test]
fn a_database_that_is_not_ours_to_change_is_left_untouched() {
    for (setup, code) in [
        (
            "PRAGMA application_id = 0x4D434443; PRAGMA user_version = 999; CREATE TABLE future (x)",
            "newer-database",
        ),
        ("CREATE TABLE recipes (x)", "foreign-database"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        raw(folder.path()).execute_batch(setup).unwrap();
        let octets = || std::fs::read(folder.path().join("mcdata.db")).unwrap();
        let before = octets();
        assert_eq!(
            mcdata_problem::Problem::from(Store::open(folder.path()).err().unwrap()).code.as_str(),
            code
        );
        assert_eq!(
            mcdata_problem::Problem::from(Store::open_to_read(folder.path()).err().unwrap()).code.as_str(),
            code
        );
        assert_eq!(octets(), before);
    }
}

#[tokio::test]
async fn pages_follow_each_other_with_no_gap() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let pages = store.write(|db| {
        for _ in 0..5 {
            db.add_incoming(&text(Some("e1"), MessageId::random()), DateTime::UNIX_EPOCH, None)?;
        }
        let page = |before| db.items(None, &Party::User(user("e1")), None, Page::new(before, Some(3)));
        let latest = page(None)?;
        Ok([page(Some(latest[0].key))?, latest]
            .map(|page| page.iter().map(|item| item.key.0).collect::<Vec<_>>()))
    });
    assert_eq!(pages.await.unwrap(), [vec![1, 2], vec![3, 4, 5]]);
}

#[tokio::test]
async fn a_database_of_the_first_version_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (conversation, id) = (ConversationId::random(), MessageId::random());
    let first_version = format!(
        "{}
         PRAGMA application_id = 0x4D434443; PRAGMA user_version = 1;
         INSERT INTO conversations VALUES ('user sip:e1@x.example', '{conversation}', 'Old', 0);
         INSERT INTO items (account, party, conversation, id, outgoing, at, text, state)
         VALUES ('sip:desk@x.example', 'user sip:e1@x.example', '{conversation}', '{id}', 0, 0, 'Old', 'received');",
        include_str!("migrations/001_first.sql")
    );
    raw(folder.path()).execute_batch(&first_version).unwrap();

    let store = Store::open_to_read(folder.path()).unwrap().unwrap();

    let (texts, alarms) = store.read(|db| Ok((db.texts_after(None)?, db.alarms(None)?))).await.unwrap();
    assert_eq!(
        (texts[0].id, texts[0].text.as_deref(), texts[0].priority),
        (id, Some("Old"), Priority::Normal)
    );
    assert_eq!(alarms, []);
    let query = history::Query { search: Some("old".to_owned()), ..Default::default() };
    let found = store.read(move |db| db.find(&query, &mut db.oldest_first(&query)?, None)).await.unwrap();
    assert_eq!((found.len(), store.verify(None).unwrap().findings), (1, vec![]));
}

#[tokio::test]
async fn endless_searches_hold_up_no_other_query_and_stop_once_abandoned() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let (running, mut started) = tokio::sync::mpsc::unbounded_channel();
    let mut searches = tokio::task::JoinSet::new();
    for _ in 0..8 {
        let (store, running) = (store.clone(), running.clone());
        let endless = move |db: &Reader<'_>| {
            _ = running.send(());
            let sql = "WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n";
            db.row(sql, [], |row| row.get::<_, i64>(0))
        };
        searches.spawn(async move { store.read_for(Purpose::Search, endless).await });
    }
    started.recv_many(&mut Vec::new(), 2).await;

    store.read(|db| db.head()).await.unwrap();
    store.read_for(Purpose::List, |db| db.parties(None)).await.unwrap();

    searches.shutdown().await;
    store.read_for(Purpose::Search, |db| db.head()).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_query_waits_while_the_database_is_being_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let held = store.hold_queries().await;
    let ask = |purpose| {
        tokio::time::timeout(std::time::Duration::from_secs(1), store.read_for(purpose, |db| db.head()))
    };

    for purpose in [Purpose::Work, Purpose::List, Purpose::Search] {
        assert!(ask(purpose).await.is_err());
    }

    drop(held);
    assert!(ask(Purpose::List).await.is_ok());
}

#[tokio::test]
async fn a_search_finds_what_a_reader_of_the_script_sees() {
    let cases = [
        ("HydrantMap2026.png", ["map", "map2026.png", "hydrantmap"], "2027"),
        ("hydrantenplan.pdf", ["plan", "hydranten", "PDF"], "plane"),
        ("checked ✅👍🏽", ["✅", "👍", "checked✅"], "❌"),
        ("جاده تبر\u{06CC}ز \u{06A9}رمان", ["تبر\u{064A}ز", "\u{0643}رمان", "جادة"], "تهران"),
        ("اس\u{0640}عاف ٤٧٢ می\u{200C}خواهم", ["اسعاف ۴۷۲", "472 میخواهم", "خواهم"], "473"),
        ("ឡានពន្លត់អគ្គិភ័យទៅច្រកខាងជើង", ["ច្រក", "ឡាន", "ជើង"], "ត្បូង"),
        ("မီးသတ်ကားမြောက်ဘက်တံခါး", ["တံခါး", "မီးသတ်", "မြောက်"], "တောင်"),
    ];
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    for (name, words, absent) in cases {
        let content = Content::File(Box::new(NewFile { name: name.to_owned(), ..NewFile::default() }));
        let item = NewItem { content, ..text(Some("e1"), MessageId::random()) };
        let key = store.write(move |db| db.add_incoming(&item, item.at, None)).await.unwrap();
        let finds = |words: &str| {
            let query = history::Query { item: key, search: Some(words.to_owned()), ..Default::default() };
            !store
                .read_blocking(|db| db.find(&query, &mut db.oldest_first(&query)?, None))
                .unwrap()
                .is_empty()
        };
        assert_eq!((words.map(finds), finds(absent)), ([true; 3], false), "{name}");
    }
}

#[tokio::test]
async fn a_status_and_a_position_that_the_server_kept_have_their_own_age_and_replace_no_later_one() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let minute =
        |count| "2026-03-10T10:00:00Z".parse::<DateTime<chrono::Utc>>().unwrap() + TimeDelta::minutes(count);
    // When it arrives, the time that it states, and the status and its time that are then shown.
    let cases = [
        (0, -50, 0, -50),
        (1, 1, 1, 1),
        (2, -49, 1, 1),
        (3, 500, 3, 3),
        (4, -9_000_000, 4, 4),
        (-60, -60, 5, -60),
    ];
    for (status, (arrives, states, shown, shown_at)) in (0..).zip(cases) {
        let heard = Heard { at: minute(arrives), stated_at: Some(minute(states)), off_network: false };
        let position = mcdata_wire::Position { latitude: status.into(), longitude: 0.0 };
        let noting = store.write(move |db| {
            db.note_status(&user("e1"), status, "", heard)?;
            db.note_position(&user("e1"), position, heard).and(db.units())
        });
        let unit = noting.await.unwrap().remove(0);
        assert_eq!((unit.status, unit.position.unwrap().latitude), (Some(shown), shown.into()));
        assert_eq!([unit.status_at, unit.position_at], [Some(minute(shown_at)); 2]);
    }
}
