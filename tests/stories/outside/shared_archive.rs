//! Desks copy their history to PostgreSQL, and a supervisor reads them all.

use std::time::Duration;

use mcdata_desk::{
    Address, ArchiveStatus, Code, Command, Console, Event, FileOrder, Filter, History, IncidentOrder, Status,
    TextOrder, Via,
};
use mcdata_lab::Lab;
use mcdata_store::Store;
use serde_json::{Value, json};

use super::postgresql::Postgresql;
use crate::{
    audiences::city,
    incident::{Incident, text},
    rig::{
        operator::{Operator, PATIENCE},
        scene::{Scene, eventually, group, user},
    },
};

async fn until_status(operator: &Operator, holds: impl Fn(&ArchiveStatus) -> bool) -> ArchiveStatus {
    let polling = async {
        loop {
            match operator.desk.archive_copier().status().await.unwrap().unwrap() {
                status if holds(&status) => return status,
                _ => tokio::time::sleep(Duration::from_millis(20)).await,
            }
        }
    };
    tokio::time::timeout(PATIENCE, polling).await.unwrap()
}

/// Sorted, as a supervisor with no copy yet finds them.
async fn texts_of_all(scene: &Scene, address: &Address) -> Vec<String> {
    let folder = tempfile::tempdir_in(&scene.folder).unwrap();
    let all = History::of_all_desks(folder.path(), address).unwrap();
    all.catch_up(address).await.unwrap();
    let found = all.find(&Filter::default(), None, None).await.unwrap();
    let mut texts: Vec<_> = found.into_iter().filter_map(|it| it.item.text).collect();
    texts.sort();
    all.close().await;
    texts
}

/// Has a text arrive in a data folder, and gives its history.
async fn hear(folder: &std::path::Path, words: &str) -> History {
    std::fs::create_dir_all(folder).unwrap();
    let (store, item) = (Store::open(folder).unwrap(), text(group("north"), "e1", 0, words));
    store.write(move |db| db.add_incoming(&item, item.at, None)).await.unwrap();
    store.close().await;
    History::open(folder).unwrap().unwrap()
}

fn has_all(status: &ArchiveStatus) -> bool {
    status.waiting == 0 && status.copied_at.is_some() && status.problem.is_none()
}

#[tokio::test(flavor = "multi_thread")]
async fn desks_go_on_through_an_outage_and_the_archive_ends_with_everything_once() {
    let (server, scene) =
        (Postgresql::new(true), Scene::with_units(&[("e1", "real"), ("e2", "accept")]).await);
    server.start();
    for name in ["desk", "e1"] {
        scene.set(name, &format!("archive_url = '{}'", server.url()));
    }
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let before = desk.say(group("north"), "Before").await;
    assert_eq!(until_status(&desk, has_all).await.encrypted, Some(true));

    server.stop();
    let file = desk.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    e1.next_arrival().await;
    e1.accept_next().await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
    desk.until_report(&file, "e2", Status::Downloaded).await;
    let during = e1.say(group("north"), "During").await;
    desk.next_arrival().await;
    assert!(until_status(&desk, |status| status.problem.is_some()).await.waiting > 0);
    desk.desk.remove_before(chrono::Utc::now()).await.unwrap();
    assert_eq!(desk.history().await.len(), 2, "retention spares what the archive lacks");
    server.start();

    let mut entries = 0;
    for operator in [&desk, &e1] {
        until_status(operator, has_all).await;
        operator.desk.close().await;
        entries += operator.desk.history().verify(None).await.unwrap().head.unwrap().entry;
    }
    assert_eq!(server.ask("SELECT count(*) FROM mcdata_trail").await, Some(entries.to_string()));
    let mut address: Address = server.url().parse().unwrap();
    assert_eq!(texts_of_all(&scene, &address).await, [""; 0], "practice is no part of the real history");
    address.is_practice = true;
    let all = History::of_all_desks(&scene.data_dir("supervisor"), &address).unwrap();
    for _ in 0..2 {
        all.catch_up(&address).await.unwrap();
        let found = all.find(&Filter::default(), None, None).await.unwrap();
        assert_eq!(found.iter().map(|it| it.item.id).collect::<Vec<_>>(), [during.id, file.id, before.id]);
        assert_eq!(all.spread(found[1].item.key, None).await.unwrap().0.have, 2);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_archive_gives_the_same_figures_keeps_the_head_and_shows_tampering() {
    let (server, folder) = (Postgresql::new(false), tempfile::tempdir().unwrap());
    server.start();
    let Incident { archive, .. } = Incident::stored_in(folder.path()).await;
    let (address, everything) = (server.url().parse().unwrap(), Filter::default());

    assert!(!archive.copy_to(&address).await.unwrap().is_encrypted, "TLS was not offered");

    let all = History::of_all_desks(folder.path(), &address).unwrap();
    all.catch_up(&address).await.unwrap();
    assert_eq!(
        all.overview(&everything, false).await.unwrap(),
        archive.overview(&everything, false).await.unwrap()
    );
    assert_eq!(
        all.episodes(&everything, None, None).await.unwrap()[0].closed.as_ref().unwrap().after_ms,
        300_000
    );
    let head = server.ask("SELECT head FROM mcdata_heads").await.unwrap().parse().ok();
    assert_eq!(head, archive.verify(None).await.unwrap().head);

    server.ask("UPDATE mcdata_trail SET body = replace(body, 'rejected', 'downloaded')").await;
    let fresh = History::of_all_desks(&folder.path().join("other"), &address).unwrap();
    assert_eq!(fresh.catch_up(&address).await.unwrap_err().code, Code::ArchiveAltered);
    server.ask("UPDATE mcdata_trail SET hash = 'x'").await;
    assert_eq!(archive.copy_to(&address).await.unwrap().warning.unwrap().code, Code::ArchiveDiffers);
    let strict = format!("{}?sslmode=require", server.url()).parse().unwrap();
    assert_eq!(archive.copy_to(&strict).await.unwrap_err().code, Code::ArchiveUnreachable);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_certificate_is_taken_or_refused_as_psql_would() {
    let (server, folder) = (Postgresql::new(true), tempfile::tempdir().unwrap());
    let Incident { archive, .. } = Incident::stored_in(folder.path()).await;
    let connects = async |mode: &str, root: &str| {
        let root = if root.is_empty() {
            String::new()
        } else {
            format!("&sslrootcert={}", server.path(root).display())
        };
        archive.copy_to(&format!("{}?sslmode={mode}{root}", server.url()).parse().unwrap()).await.is_ok()
    };
    let new_key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    for name in ["root", "other"] {
        server.run(&format!("openssl req -x509 {new_key} -subj /CN=root -keyout {name}.key -out {name}.crt"));
    }
    let (host, own) = (&server.host, "data/server.crt");
    let signed = "x509 -req -in request -CA root.crt -CAkey root.key";
    std::fs::write(server.path("names"), format!("subjectAltName=IP:{host}")).unwrap();

    // Its subject, how it is made, the file to trust, whether it names the host, and the newest TLS on offer.
    for (subject, making, root, is_named, tls) in [
        ("archive", "req -x509 -key data/server.key -in request", own, false, "TLSv1.3"),
        (host, "x509 -req -in request -key data/server.key", own, true, "TLSv1.2"),
        (host, signed, "root.crt", true, "TLSv1.3"),
        ("archive", &format!("{signed} -extfile names"), "root.crt", true, "TLSv1.3"),
    ] {
        server.run(&format!("openssl req -new -key data/server.key -subj /CN={subject} -out request"));
        server.run(&format!("openssl {making} -out {own}"));
        server.start_with(&format!("--options=--ssl-max-protocol-version={tls}"));

        let outcomes = [
            connects("require", "").await,
            connects("verify-ca", root).await,
            connects("verify-full", root).await,
            connects("verify-ca", "other.crt").await,
            connects("verify-full", "").await,
        ];

        assert_eq!(outcomes, [true, true, is_named, false, false], "{making}");
        server.stop();
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn copied_desks_and_an_archive_that_is_put_back_lose_nothing_in_silence() {
    let (server, scene) = (Postgresql::new(false), Scene::with_units(&[]).await);
    server.start();
    let (address, [one, two]) = (server.url().parse().unwrap(), ["one", "two"].map(|it| scene.data_dir(it)));
    hear(&one, "Both").await.copy_to(&address).await.unwrap();
    std::fs::create_dir(&two).unwrap();
    std::fs::copy(one.join("mcdata.db"), two.join("mcdata.db")).unwrap();
    // Each of these takes a page of its own.
    let long = ["One ", "Two "].map(|it| it.repeat(20_000));
    let desks = [hear(&one, &long[0]).await, hear(&two, &long[1]).await];
    hear(&two, "Two more").await;

    // Both find the same last entry, and then wait to add to it.
    let locked = server.ask("BEGIN; LOCK mcdata_trail IN SHARE MODE; SELECT pg_sleep(1); COMMIT");
    let (_, first, second) = tokio::join!(locked, desks[0].copy_to(&address), desks[1].copy_to(&address));

    let warnings: Vec<_> =
        [first, second].into_iter().filter_map(|it| Some(it.unwrap().warning?.code)).collect();
    assert_eq!(warnings, [Code::ArchiveDiffers]);
    let all = ["Both", &long[0], &long[1], "Two more"];
    assert!(texts_of_all(&scene, &address).await == all);
    for desk in &desks {
        assert_eq!(desk.copy_to(&address).await.unwrap().warning, None);
    }

    server.ask("DELETE FROM mcdata_trail WHERE entry > 1").await;
    Store::open(&one).unwrap().write(|db| db.remove_through(2, chrono::Utc::now())).await.unwrap();
    let gap = hear(&one, "Today").await.copy_to(&address).await.unwrap().warning.unwrap();
    assert!(gap.message.contains("lacks entries 2 to 2"), "{gap}");
    desks[1].copy_to(&address).await.unwrap();
    assert!(texts_of_all(&scene, &address).await == ["Both", "Today", &long[1], "Two more"]);

    server.ask("CREATE DATABASE narrow ENCODING 'WIN1252' TEMPLATE template0").await;
    let narrow = format!("{}narrow", server.url().strip_suffix("postgres").unwrap()).parse().unwrap();
    assert!(desks[1].copy_to(&narrow).await.unwrap_err().message.contains("WIN1252"));
}

#[tokio::test(flavor = "multi_thread")]
async fn reports_that_follow_their_user_to_another_desk_join_the_file_in_the_archive() {
    let (server, scene) =
        (Postgresql::new(false), Scene::with_units(&[("e1", "real"), ("e2", "real")]).await);
    server.start();
    let mut profile = scene.profile("desk");
    profile.extensions = false;
    let mut first = scene.console_with(profile.clone()).await;
    let units = [scene.console("e1").await, scene.console("e2").await];
    let to_each =
        FileOrder { only: vec![user("e1"), user("e2")], ..scene.order(group("north"), 5000, Via::Http) };
    let file = first.send_file(to_each).await.unwrap();
    first.desk.close().await;
    let mut second = Operator::open(&scene.data_dir("second"), profile).await;
    second.until_ready().await;

    for mut unit in units {
        unit.accept_next().await;
        unit.next_download().await.unwrap();
    }

    let kept = || Store::peek(&second.folder, |db| db.trail_after(0)).unwrap();
    eventually("both are kept", || kept().iter().filter(|it| it.body.contains("downloaded")).count() == 2)
        .await;
    let mut address: Address = server.url().parse().unwrap();
    address.is_practice = true;
    for (name, order) in [("a", [&first, &second]), ("b", [&second, &first])] {
        server.ask("DROP TABLE IF EXISTS mcdata_trail, mcdata_heads").await;
        let all = History::of_all_desks(&scene.data_dir(name), &address).unwrap();
        for desk in order {
            desk.desk.history().copy_to(&address).await.unwrap();
            all.catch_up(&address).await.unwrap();
        }
        let key = all.item_with_id(file.id).await.unwrap().unwrap().key;
        assert_eq!(all.spread(key, None).await.unwrap().0.have, 2);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn an_incident_has_its_one_list_and_its_replies_in_the_archive_and_what_a_desk_received_of_it_is_not_listed_again()
 {
    let (server, scene) = (Postgresql::new(false), city(false).await);
    server.start();
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let order = IncidentOrder {
        name: "Fire".into(),
        parties: vec![group("south"), group("north")],
        ..Default::default()
    };
    desk.desk.open_incident(order).await.unwrap();
    let order = TextOrder {
        incident: Some("Fire".into()),
        text: "Evacuate".into(),
        needs_reply: true,
        ..Default::default()
    };
    let order = desk.send(order).await.unwrap();
    let reply_to = Some(e1.next_arrival().await.id);
    e1.send(TextOrder { reply_to, ..TextOrder::new(group("north"), "All out") }).await.unwrap();
    for (from, text) in [("e1", "All out"), ("e2", "Copy")] {
        desk.until(Event::Reply { id: order.id, from: user(from), text: text.into() }).await;
    }

    let mut address: Address = server.url().parse().unwrap();
    address.is_practice = true;
    for (name, desks) in [("a", [&desk, &e1]), ("b", [&e1, &desk])] {
        server.ask("DROP TABLE IF EXISTS mcdata_trail, mcdata_heads").await;
        let all = History::of_all_desks(&scene.data_dir(name), &address).unwrap();
        for desk in desks {
            desk.desk.history().copy_to(&address).await.unwrap();
            all.catch_up(&address).await.unwrap();
        }
        let find = async |incident: Option<&str>, search: &str| {
            let filter = Filter {
                incident: incident.map(Into::into),
                search: Some(search.into()),
                ..Filter::default()
            };
            all.find(&filter, None, None).await.unwrap()
        };
        let [found] = &find(None, "evacuate").await[..] else { panic!("it is not there once") };
        assert_eq!((found.item.tally.expected, found.item.tally.replied), (4, 2));
        assert_eq!(find(Some("fire"), "all out").await.len(), 1);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_restore_is_one_gap_in_the_watch_and_no_report_is_made_from_an_archive_that_is_down() {
    let (server, scene) = (Postgresql::new(false), Scene::with_units(&[]).await);
    server.start();
    let (home, backup) = (scene.data_dir("desk"), scene.data_dir("backup"));
    std::fs::create_dir_all(&home).unwrap();
    std::fs::write(home.join("settings.toml"), format!("archive_url = '{}'", server.url())).unwrap();
    let console = Console::new(&home, Default::default(), Lab::built_in);
    let ask = async |command: Value| console.execute(serde_json::from_value(command).unwrap()).await;
    let octets = std::fs::read(scene.lab_file("profiles/desk.toml")).unwrap();
    console.execute(Command::ImportProfile { octets, name: None }).await.unwrap();
    let hears =
        || Store::peek(&console.session().history.unwrap().data_dir, |db| db.hears()).unwrap() == Some(true);
    eventually("it hears", hears).await;
    ask(json!({ "command": "backup", "path": backup })).await.unwrap();
    ask(json!({ "command": "restore", "path": backup })).await.unwrap();
    eventually("it hears again", hears).await;
    let mut address: Address = server.url().parse().unwrap();
    address.is_practice = true;
    console.desk().unwrap().history().copy_to(&address).await.unwrap();

    let filter = json!({ "group": "sip:north@mc.example", "from": "yesterday", "to": "today" });
    let path = scene.data_dir("r.html");
    let report = json!({ "command": "incident-report", "filter": filter, "scope": "all", "path": path });
    ask(report.clone()).await.unwrap();
    let html = std::fs::read_to_string(&path).unwrap();
    let gaps = html.split_once("When it could not hear").unwrap().1.split_once("</table>").unwrap().0;
    assert_eq!(gaps.matches("the desk was closed").count(), 1, "{gaps}");
    assert!(!gaps.contains("not within the span") && !gaps.contains("without being closed"), "{gaps}");

    server.stop();
    std::fs::remove_file(&path).unwrap();
    assert_eq!(ask(report).await.unwrap_err().code, Code::ArchiveUnreachable);
    assert!(!path.exists());
    ask(json!({ "command": "find", "filter": {}, "scope": "all" })).await.unwrap();
    console.close().await;
}

#[tokio::test]
async fn the_built_in_simulation_has_no_archive() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("settings.toml"), "archive_url = 'postgres://desk@127.0.0.1:1/real'")
        .unwrap();
    let console = Console::new(folder.path(), Default::default(), Lab::built_in);

    console.execute(Command::StartLab { protected: None }).await.unwrap();
    let changes = serde_json::from_str(r#"{"theme": "dark"}"#).unwrap();
    console.execute(Command::ChangeSettings { changes }).await.unwrap();

    assert_eq!(console.desk().unwrap().archive_copier().status().await.unwrap(), None);
    assert!(console.session().settings.archive_url.is_some());
    console.close().await;
}

#[tokio::test(flavor = "multi_thread")]
async fn an_alert_in_the_built_in_simulation_stays_out_of_the_real_archive() {
    let (server, folder) = (Postgresql::new(false), tempfile::tempdir().unwrap());
    server.start();
    std::fs::write(folder.path().join("settings.toml"), format!("archive_url = '{}'", server.url())).unwrap();
    let real = hear(folder.path(), "Real").await;
    let entries = real.copy_to(&server.url().parse().unwrap()).await.unwrap().entries;
    real.close().await;
    let console = Console::new(folder.path(), Default::default(), Lab::built_in);
    console.execute(Command::StartLab { protected: None }).await.unwrap();
    let desk = console.desk().unwrap();
    let group = desk.profile().groups.first().unwrap().id.clone();

    let raise = serde_json::json!({ "command": "raise-alert", "group": group });
    console.execute(serde_json::from_value(raise).unwrap()).await.unwrap();
    assert_eq!(desk.emergencies().alarms.len(), 1);
    let copying = async {
        while desk.archive_copier().status().await.unwrap().is_some_and(|it| !has_all(&it)) {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    tokio::time::timeout(PATIENCE, copying).await.unwrap();
    console.close().await;

    assert_eq!(server.ask("SELECT count(*) FROM mcdata_trail").await, Some(entries.to_string()));
}
