//! "Which of these 40 units had version 2 of the plan by then? Who did not, why, and what was done about it?", over two
//! desks and a change of shift. The evidence is checked by OpenSSL and sha256sum.

use std::{fs, path::Path, process::Command, time::Duration};

use chrono::{DateTime, Utc};
use mcdata_desk::{
    Address, AlarmKind, Decision, Event, FileOrder, Filter, History, Status, Via,
    history::{Episode, Timeliness, What, identify_document, verify_evidence},
};
use mcdata_steering::{Action, steer};

use super::postgresql::Postgresql;
use crate::rig::{
    operator::Operator,
    scene::{Scene, group, group_id, unit, user},
};

/// Of the 40, `u1` to `u34` take what they are offered, `u35` and `u36` reject it, `u37` ignores it and `u38` is switched
/// off. `u39` and `u40` are played by the story.
fn network() -> String {
    let behaviour = |number| match number {
        ..=34 => "simulate = 'accept'",
        35 | 36 => "simulate = 'reject'",
        37 => "simulate = 'ignore'",
        38 => "simulate = 'offline'",
        _ => "",
    };
    let units = (1..=40)
        .map(|n| format!("[[user]]\nid = 'u{n}@mc.example'\nname = 'Engine {n}'\n{}\n", behaviour(n)));
    let desks = ["Dana", "Eli", "Fay"].map(|name| {
        format!("[[user]]\nid = '{}@mc.example'\nname = '{name}'\nrole = 'dispatcher'\n", name.to_lowercase())
    });
    let members: String = (1..=40).map(|n| format!(", 'u{n}@mc.example'")).collect();
    format!(
        "{}{}[[group]]\nid = 'north@mc.example'\nname = 'North'\nmembers = ['dana@mc.example', 'eli@mc.example', 'fay@mc.example'{members}]\n\
         [[group]]\nid = 'south@mc.example'\nmembers = ['dana@mc.example', 'u1@mc.example']\n",
        desks.concat(),
        units.collect::<String>()
    )
}

/// It falls between what has been stored and what is to come.
async fn moment() -> DateTime<Utc> {
    tokio::time::sleep(Duration::from_millis(5)).await;
    let now = Utc::now();
    tokio::time::sleep(Duration::from_millis(5)).await;
    now
}

fn succeeds(folder: &Path, line: &str) -> bool {
    let words: Vec<_> = line.split(' ').collect();
    Command::new(words[0]).args(&words[1..]).current_dir(folder).output().expect(line).status.success()
}

#[tokio::test(flavor = "multi_thread")]
async fn the_supervisor_learns_who_had_the_plan_in_time_and_an_outsider_can_check_it() {
    let (server, scene) = (Postgresql::new(false), Scene::of_network(&network()).await);
    server.start();
    let from = moment().await;
    let (mut dana, mut eli) = (scene.console("dana").await, scene.console("eli").await);
    let (mut u39, mut u40) = (scene.console("u39").await, scene.console("u40").await);
    let order =
        |to, name, size| FileOrder { via: Some(Via::Http), ..FileOrder::new(to, scene.file(name, size)) };

    // Both desks hear an alert, and Eli answers it.
    let alert = (user("u7"), Action::RaiseAlert { group: group_id("north") });
    steer(&scene.profile("dana"), Some(alert)).await.unwrap();
    dana.next_alarm().await;
    let alarm = eli.next_alarm().await;
    eli.desk.acknowledge(alarm.id).await.unwrap();

    // Dana sends version 2, chases it, and writes to a unit that has put it off.
    let plan = dana.send_file(order(group("north"), "Plan v2.pdf", 2000)).await.unwrap();
    let offer = u39.next_arrival().await;
    u39.desk.answer_offer(offer.key, Decision::Defer).await.unwrap();
    let answers = (1..=34).map(|n| (n, Status::Downloaded)).chain([
        (35, Rejected),
        (36, Rejected),
        (39, Status::Deferred),
    ]);
    for (number, status) in answers {
        dana.until_report(&plan, &format!("u{number}"), status).await;
    }
    dana.say(group("south"), "Another matter altogether").await;
    dana.say(unit("u39"), "Take the new plan now").await;
    u39.say(unit("dana"), "Driving, in five minutes").await;
    dana.next_arrival().await;
    dana.desk.send_again(plan.key, false).await.unwrap();
    dana.until(Event::Sent { id: plan.id }).await;
    let by = moment().await;

    // One unit has it late. Eli sends the same content to another, under another name.
    let offer = u39.desk.open_offers().await.unwrap().pop().unwrap();
    u39.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
    dana.until_report(&plan, "u39", Status::Downloaded).await;
    let copy = eli
        .send_file(FileOrder { mandatory: true, ..order(unit("u40"), "plan (1).pdf", 2000) })
        .await
        .unwrap();
    u40.next_download().await.unwrap();
    eli.until_report(&copy, "u40", Status::Downloaded).await;

    // Fay relieves Dana at her desk, and is there told of the alert and of the offers that she missed.
    dana.desk.close().await;
    let mut fay = Operator::open(&dana.folder, scene.profile("fay")).await;
    fay.until_ready().await;
    assert!(!fay.desk.deferred_list().await.unwrap().is_empty());
    let until = moment().await;
    fay.say(group("north"), "After the span").await;

    let mut address: Address = server.url().parse().unwrap();
    for operator in [&fay, &eli] {
        operator.desk.history().copy_to(&address).await.unwrap();
    }
    address.is_practice = true;
    let all = History::of_all_desks(&scene.data_dir("supervisor"), &address).unwrap();
    all.catch_up(&address).await.unwrap();
    let [from, by, to] = [from, by, until].map(|it| Some(it.to_rfc3339()));
    let of_group = Filter { from, by, to, group: Some(group_id("north")), ..Filter::default() };
    let document = Some(identify_document(scene.folder.path().join("Plan v2.pdf")).await.unwrap());
    let question = Filter { document, ..of_group.clone() };

    let answer = all.inquiry(&question).await.unwrap().inquiry;
    assert_eq!(
        (answer.sends.len(), answer.spread.expected, [answer.in_time, answer.late, answer.never]),
        (2, 40, [34, 2, 4])
    );
    assert_eq!(answer.sends[0].offers, 2);
    let mut exceptions: Vec<_> = answer
        .exceptions()
        .map(|it| (it.recipient.user.user_part(), it.timeliness, it.status_then.unwrap()))
        .collect();
    exceptions.sort();
    use {
        Status::{NoReport, Rejected},
        Timeliness::{Late, Never},
    };
    assert_eq!(
        exceptions,
        [
            ("u35", Never, Rejected),
            ("u36", Never, Rejected),
            ("u37", Never, NoReport),
            ("u38", Never, NoReport),
            ("u39", Late, NoReport),
            ("u40", Late, NoReport)
        ]
    );
    let story = all.story(&Filter { recipient: Some(user("u39")), ..question }).await.unwrap();
    let steps = story.iter().map(|it| match &it.what {
        What::Went => it.item.text.as_deref().unwrap_or("the file"),
        What::Answered { report, .. } => report.status.as_str(),
        What::Chased { went: true, .. } => "chased",
        other => panic!("{other:?}"),
    });
    assert_eq!(
        story.iter().map(|it| it.by.as_ref().unwrap().user_part()).zip(steps).collect::<Vec<_>>(),
        [
            ("dana", "the file"),
            ("u39", "deferred"),
            ("dana", "Take the new plan now"),
            ("u39", "Driving, in five minutes"),
            ("dana", "chased"),
            ("u39", "accepted"),
            ("u39", "downloaded")
        ]
    );
    let episodes = all.episodes(&of_group, None, None).await.unwrap();
    let answered = |it: &Episode| (it.kind.unwrap(), it.desks, it.acknowledged.clone().and_then(|it| it.by));
    assert_eq!(Vec::from_iter(episodes.iter().map(answered)), [(AlarmKind::Alert, 2, Some(user("eli")))]);

    let folder = scene.data_dir("outsider");
    fs::create_dir(&folder).unwrap();
    let path = Some(folder.join("e.zip"));
    let evidence = all.evidence(&of_group, path, Some(fay.desk.history()), fay.folder.clone()).await.unwrap();
    assert_eq!((evidence.warnings, evidence.direct_messages), (vec![], 2));
    assert_eq!(verify_evidence(evidence.path, Some(evidence.key.clone())).await.unwrap().findings, []);
    assert!(succeeds(&folder, "unzip e.zip"));
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    let readme = read("README.txt");
    let checks: Vec<_> = readme
        .lines()
        .map(str::trim)
        .filter(|it| it.starts_with("openssl ") || it.starts_with("sha256sum "))
        .collect();
    assert_eq!(checks.iter().map(|line| succeeds(&folder, line)).collect::<Vec<_>>(), [true, true]);
    assert!(read("SHA256SUMS").contains(&format!("{}  key.pem", evidence.key)));
    assert_eq!(fs::read_dir(folder.join("files")).unwrap().count(), 1);
    let report = read("report.html");
    let places = [
        "34 of 40 had it",
        "<svg",
        "sip:u35@mc.example",
        "It had put the download off, and not answered since",
        " s late.",
        "Driving, in five minutes",
        "heard at 2 desks",
        "Who sat there",
        "<h2>Timeline",
    ];
    assert!(places.map(|it| report.find(it).expect(it)).is_sorted());
    assert!(report.contains("Files</dt><dd>1<") && report.contains("sip:fay@mc.example"));
    for name in ["report.html", "rows.csv", "trail.jsonl"] {
        assert!(
            ["Another matter", "After the span", "south"].iter().all(|it| !read(name).contains(it)),
            "{name}"
        );
    }
    // For a look at it.
    _ = std::env::var_os("MCDATA_KEEP_REPORT").map(|path| fs::write(path, &report));

    fs::write(folder.join("SHA256SUMS"), read("SHA256SUMS").replace("  rows.csv", "  key.pem")).unwrap();
    assert_eq!(checks.iter().map(|line| succeeds(&folder, line)).collect::<Vec<_>>(), [false, false]);
}
