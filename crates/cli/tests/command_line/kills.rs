//! The console is killed at moments drawn by chance while it sends, receives and downloads, and started again.

use std::{
    collections::{BTreeSet, HashMap},
    fs,
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use mcdata_store::{Item, ItemState, Status, Store, history::Query};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use serde_json::{Value, json};

use crate::{
    api::{ask, serve, try_to_ask},
    bench::{Bench, Running, comes_to_hold, until},
    seeds::seeds,
};

const WAYS: [(&str, usize); 3] = [("signalling", 5_000), ("http", 1_500_000), ("media", 1_500_000)];

/// A file's content follows from its name, so that any copy can be checked.
fn content(name: &str) -> Vec<u8> {
    let (_, size) = WAYS.iter().find(|(way, _)| name.contains(way)).unwrap();
    name.repeat(size / name.len()).into_bytes()
}

fn label(item: &Item) -> String {
    item.text.clone().unwrap_or_else(|| item.file.as_ref().unwrap().name.clone())
}

/// All that a data folder has, sent or not, by label. No label is there twice.
fn items(folder: &Path) -> HashMap<String, Item> {
    let store = Store::open_to_read(folder).unwrap().unwrap();
    let all = store.read_blocking(|db| {
        let (query, mut all) = (Query::default(), Vec::new());
        let mut cursor = db.oldest_first(&query)?;
        while let page @ [_, ..] = &db.find(&query, &mut cursor, None)?[..] {
            all.extend(page.iter().map(|found| found.item.clone()));
        }
        all.extend(
            db.unfinished(&"desk@mc.example".parse().unwrap())?
                .into_iter()
                .filter(|it| it.outgoing && it.sent_at.is_none()),
        );
        Ok(all)
    });
    let mut by_label = HashMap::new();
    for item in all.unwrap() {
        assert_eq!(by_label.insert(label(&item), item), None, "it is shown twice in {folder:?}");
    }
    by_label
}

/// Sends until it has sent them all or the console is gone. Gives the labels of those that the console took.
fn send(access: &[String; 2], to: &str, orders: &[(String, Option<(PathBuf, &str)>)]) -> Vec<String> {
    let to = json!({ "kind": "user", "id": format!("sip:{to}@mc.example") });
    let took = |(label, file): &(String, Option<(PathBuf, &str)>)| {
        let order = match file {
            None => json!({ "command": "send-text", "to": to, "text": label, "wanted": "delivery" }),
            Some((path, via)) => {
                json!({ "command": "send-file", "to": to, "path": path, "via": via, "mandatory": true })
            }
        };
        let reply = try_to_ask(access, "POST /api/command", &order.to_string())?;
        assert_eq!(reply["code"], Value::Null, "{reply}");
        Some(label.clone())
    };
    orders.iter().map_while(took).collect()
}

struct Duel {
    bench: Bench,
    field: (Running, [String; 2]),
    /// What either console has taken from its user.
    taken: Vec<String>,
}

impl Duel {
    fn folder(&self, name: &str) -> PathBuf {
        self.bench.folder.path().join(name)
    }

    fn orders(
        &self,
        from: &str,
        seed: u64,
        chance: &mut StdRng,
    ) -> Vec<(String, Option<(PathBuf, &'static str)>)> {
        let (way, _) = WAYS[chance.random_range(0..WAYS.len())];
        let name = format!("{from}-{seed}-{way}.bin");
        fs::write(self.folder(&name), content(&name)).unwrap();
        let mut orders: Vec<_> = (0..4).map(|number| (format!("{from}-{seed}-{number}"), None)).collect();
        orders.insert(chance.random_range(0..orders.len()), (name.clone(), Some((self.folder(&name), way))));
        orders
    }

    fn kill_at_work(&mut self, seed: u64) {
        let mut chance = StdRng::seed_from_u64(seed);
        let (inward, outward) =
            (self.orders("field", seed, &mut chance), self.orders("desk", seed, &mut chance));
        let (desk, access) = serve(&self.bench, "desk");
        // One kill in eight comes while it is still signing in, and taking up what the last one left.
        if !chance.random_ratio(1, 8) {
            until("it is signed in", || {
                ask(&access, "POST /api/command", r#"{"command":"session"}"#)
                    .to_string()
                    .contains(r#""state":"up""#)
            });
        }
        let moment = Duration::from_secs_f64(0.6 * chance.random::<f64>().powi(2));
        let taken = thread::scope(|scope| {
            let senders = [
                scope.spawn(|| send(&self.field.1, "desk", &inward)),
                scope.spawn(|| send(&access, "field", &outward)),
            ];
            thread::sleep(moment);
            drop(desk);
            senders.map(|sender| sender.join().unwrap()).concat()
        });
        self.taken.extend(taken);
    }

    /// What must hold of the folder just as the kill left it.
    fn check_remains(&self) {
        let (at_field, at_desk) = (items(&self.folder("field")), items(&self.folder("desk")));
        for label in self.taken.iter().filter(|label| label.starts_with("desk")) {
            assert!(at_desk.contains_key(label), "{label} was taken from the user, and is lost");
        }
        let field = Store::open_to_read(&self.folder("field")).unwrap().unwrap();
        for (label, item) in at_field.iter().filter(|(_, item)| item.outgoing) {
            let state = at_desk.get(label).map(|item| item.state);
            match field.read_blocking(|db| db.recipients(item.key)).unwrap()[0].status {
                Status::Downloaded => assert_eq!(state, Some(ItemState::Saved), "{label}"),
                Status::NoReport => {}
                status => assert!(state.is_some(), "{label} was reported as {status:?}, and is lost"),
            }
        }
        for file in fs::read_dir(self.folder("desk/files")).unwrap().map(Result::unwrap) {
            let name = file.file_name().into_string().unwrap();
            assert!(at_desk.contains_key(&name), "{name} is a second copy");
            assert!(fs::read(file.path()).unwrap() == content(&name), "{name} is not whole");
        }
        assert_eq!(
            Store::open_to_read(&self.folder("desk")).unwrap().unwrap().verify(None).unwrap().findings,
            []
        );
    }

    /// What has been taken and has not yet both arrived and been reported to its sender.
    fn outstanding(&self) -> Vec<String> {
        let ends = [items(&self.folder("desk")), items(&self.folder("field"))];
        let is_done = |item: Option<&Item>| {
            item.is_some_and(|it| match it.outgoing {
                true => it.state == ItemState::Sent,
                false => matches!(it.state, ItemState::Received | ItemState::Saved),
            })
        };
        let open = self.taken.iter().filter(|&label| !ends.iter().all(|end| is_done(end.get(label))));
        let state = |item: &Item| (item.state, item.problem.clone().map(|it| it.message));
        open.map(|label| format!("{label}: {:?}", ends.each_ref().map(|end| end.get(label).map(state))))
            .collect()
    }
}

#[test]
fn whenever_it_is_killed_nothing_acknowledged_is_lost_or_doubled_and_no_part_passes_as_whole() {
    let bench = Bench::with_limits("");
    let mut duel = Duel { field: serve(&bench, "field"), bench, taken: Vec::new() };

    for seed in seeds(16) {
        duel.kill_at_work(seed);
        duel.check_remains();
        if seed % 4 == 3 {
            // Soon enough that nothing in the outbox has gone stale, which would wait for the user.
            let _desk = serve(&duel.bench, "desk");
            assert!(comes_to_hold(|| duel.outstanding().is_empty()), "{:#?}", duel.outstanding());
            let sent: BTreeSet<_> =
                items(&duel.folder("desk")).into_values().map(|item| item.id.to_string()).collect();
            let mut copies = fs::read_dir(duel.folder("desk/sent"))
                .unwrap()
                .map(|it| it.unwrap().file_name().into_string().unwrap());
            assert_eq!(copies.find(|id| !sent.contains(id)), None, "a copy belongs to nothing");
        }
    }
}
