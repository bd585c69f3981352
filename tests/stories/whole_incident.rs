//! An incident from its alarm to its report, with a lost link and a restart on the way.

use chrono::{TimeDelta, Utc};
use mcdata_desk::{
    Command, Event, FileOrder, Filter, IncidentAct, IncidentOrder, IncidentRecord, TextOrder,
    history::verify_evidence,
};
use mcdata_steering::Action;
use mcdata_store::{ItemState, Status};

use crate::{
    audiences::{city, statuses, until_recalled},
    rig::{
        operator::Operator,
        scene::{group, group_id, unit, user},
    },
};

const NAME: &str = "Warehouse fire";

fn the_incident() -> Filter {
    Filter { incident: Some(NAME.into()), ..Filter::default() }
}

/// Its words, with a bar after each cell.
async fn report_of(desk: &Operator) -> String {
    let path = desk.folder.join("report.html");
    desk.desk.history().incident_report(&the_incident(), Some(path.clone()), None).await.unwrap();
    let html = std::fs::read_to_string(path)
        .unwrap()
        .replace("</td>", "|")
        .replace("</dt>", "|")
        .replace("</dd>", "|");
    html.split('<').map(|it| it.split_once('>').map_or(it, |it| it.1)).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn its_report_says_what_happened_and_nothing_else() {
    for is_protected in [false, true] {
        let scene = city(is_protected).await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
        let plan = |size| FileOrder { path: scene.file("plan.pdf", size), ..FileOrder::default() };
        let to_all = || Some(NAME.to_owned());

        // The alarm brings the group south, with e2, e3 and e4.
        scene.steer("e3", Action::RaiseAlert { group: group_id("south") }).await;
        let alarm = desk.next_alarm().await;
        let order = IncidentOrder {
            name: NAME.into(),
            reference: Some("F-2291".into()),
            alarm: Some(alarm.id),
            ..Default::default()
        };
        desk.desk.open_incident(order).await.unwrap();
        let first = desk.send_file(FileOrder { incident: to_all(), ..plan(100) }).await.unwrap();
        desk.say(group("south"), "Canteen closes early").await;
        e1.say(group("north"), "Nothing to do with it").await;
        scene
            .steer(
                "e3",
                Action::SendText {
                    group: None,
                    text: "Persons reported".into(),
                    priority: mcdata_wire::Priority::Normal.into(),
                },
            )
            .await;
        desk.wait_for(|it| {
            matches!(it, Event::Message { text, .. } if text == "Persons reported").then_some(())
        })
        .await;

        // e1 comes with its group, in which e2 has the plan already.
        let added = desk
            .desk
            .change_incident(NAME, IncidentAct::Add { parties: vec![group("north")] })
            .await
            .unwrap();
        assert_eq!(added.offered[0].users, [user("e1")]);
        e1.accept_next().await;
        for name in ["e1", "e2", "e3"] {
            desk.until_report(&first, name, Status::Downloaded).await;
        }

        // With the link down come a new version and a newcomer, and then the desk restarts.
        desk.desk.close().await;
        e1.desk.close().await;
        let second = FileOrder { replaces: Some(first.key), ..plan(200) };
        let mut profile = scene.profile("desk");
        profile.proxy = format!("tcp://127.0.0.1:{}", crate::rig::ports::spare_port()).parse().unwrap();
        let mut desk = scene.open(profile).await;
        desk.until_down().await;
        let second = desk.desk.send_file(second).await.unwrap();
        desk.desk.change_incident(NAME, IncidentAct::Add { parties: vec![unit("e5")] }).await.unwrap();
        desk.desk.change_incident(NAME, IncidentAct::Note { text: "Gas on <site>".into() }).await.unwrap();
        assert_eq!(desk.desk.item(second.key).await.unwrap().state, ItemState::Waiting);
        desk.desk.close().await;
        let mut desk = scene.console("desk").await;
        until_recalled(&mut desk, &first).await;
        for name in ["e2", "e3", "e5"] {
            desk.until_report(&second, name, Status::Downloaded).await;
        }

        // The link is cut under the order.
        scene.steer("desk", Action::DropLink).await;
        desk.until_down().await;
        let order = TextOrder {
            incident: to_all(),
            text: "EVACUATE".into(),
            needs_reply: true,
            ..TextOrder::default()
        };
        let order = desk.send(order).await.unwrap();
        desk.until(Event::Reply { id: order.id, from: user("e2"), text: "Copy".into() }).await;
        desk.until_report(&order, "e5", Status::Read).await;
        scene.steer("e5", Action::Reply { text: "All out".into() }).await;
        desk.until(Event::Reply { id: order.id, from: user("e5"), text: "All out".into() }).await;
        desk.desk.change_incident(NAME, IncidentAct::Close).await.unwrap();

        assert_eq!(statuses(&desk, &first).await.len(), 4, "e5 came after it was replaced");
        let report = report_of(&desk).await;
        let replies = report.split("Timeline").nth(1).unwrap().matches("wrote to").count() - 1;
        assert!((2..=3).contains(&replies), "e2 answers in each of its groups");
        for expected in [
            "Incident report: Warehouse fire",
            "Reference F-2291",
            "Members: south, e3, north, e5",
            "Alerts and emergencies|1|",
            &format!("Messages|{}|", 2 + replies),
            "Files|2|",
            "Downloads missing|2|",
            "3 of 4 had it",
            "3 of 5 had it",
            "e1|sip:e1@mc.example|✕ no report, and has only version 1|",
            "e4|sip:e4@mc.example|✕ recalled|",
            "2 of 5 replied",
            "e5 sip:e5@mc.example|read|✓ All out|",
            "desk|opened the incident with south, e3|",
            "desk|added north|",
            "desk|noted: Gas on &lt;site&gt;|",
            "desk|asked for a reply from south, e3, north, e5: EVACUATE",
            "Persons reported",
            "link restored",
            "desk|closed the incident",
        ] {
            assert!(report.contains(expected), "{expected} is not in {report}");
        }
        assert!(!report.contains("Canteen") && !report.contains("Nothing to do"));

        let history = desk.desk.history();
        let zip = Some(scene.data_dir("evidence.zip"));
        let evidence =
            history.evidence(&the_incident(), zip, Some(history.clone()), desk.folder.clone()).await;
        let check = verify_evidence(evidence.unwrap().path, None).await.unwrap();
        assert!(check.findings.is_empty() && check.files >= 5, "{check:?}");
    }
}

#[tokio::test]
async fn retention_spares_an_open_incident_and_a_held_one() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    for name in ["Gone", "Open", NAME] {
        let order = IncidentOrder {
            name: name.into(),
            parties: vec![group("south"), unit("e5")],
            ..Default::default()
        };
        desk.desk.open_incident(order).await.unwrap();
        desk.send(TextOrder { incident: Some(name.into()), text: name.into(), ..TextOrder::default() })
            .await
            .unwrap();
        if name != "Open" {
            desk.desk.change_incident(name, IncidentAct::Close).await.unwrap();
        }
    }
    desk.desk.history().add_hold("Inquest", &the_incident()).await.unwrap();
    // A hold reaches back to the sign-in at which its span began.
    desk.desk.remove_before(Utc::now() + TimeDelta::milliseconds(1)).await.unwrap();
    assert!(report_of(&desk).await.contains("wrote to south, e5: Warehouse fire"));

    desk.desk.history().remove_hold("Inquest").await.unwrap();
    desk.desk.remove_before(Utc::now() + TimeDelta::milliseconds(1)).await.unwrap();

    let left = desk.stored(|db| db.incidents(None)).await;
    assert_eq!(
        Vec::from_iter(left.iter().map(|it| (it.incident.name.as_str(), it.incident.members.len()))),
        [("Open", 2)]
    );
    assert_eq!(desk.stored(|db| db.conversations(None, &unit("e5"))).await, []);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_lab_plays_one_for_a_newcomer() {
    let scene = city(false).await;
    let desk = scene.console("desk").await;

    let played: IncidentRecord = desk.desk.ask(Command::PlayIncident { pause_ms: Some(100) }).await.unwrap();

    assert_eq!(Vec::from_iter(played.documents.iter().map(|it| it.version)), [2]);
    assert_eq!(played.log.len(), 3);
    assert!(report_of(&desk).await.contains("Texts that needed a reply"));
}
