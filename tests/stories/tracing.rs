//! What a desk's trace holds.

use mcdata_desk::{FileOrder, Status, Via, Wanted};
use mcdata_trace::{Subject, Trace, TraceFilter, export};

use crate::rig::{
    operator::Operator,
    scene::{Scene, eventually, group, group_id},
    scripted_server::ScriptedServer,
};

pub(crate) const SECURED: &str = "[access]\ntransport = 'tls'\ndigest = 'sha-256'\nsign_in = true";

pub(crate) async fn traced_desk(scene: &Scene) -> (Operator, Trace) {
    let mut profile = scene.profile("desk");
    profile.trace = Trace::recording();
    let trace = profile.trace.clone();
    (scene.console_with(profile).await, trace)
}

/// In alphabetical order, since answers and reports overtake each other.
fn titles(trace: &Trace, about: Subject) -> Vec<String> {
    let packets = TraceFilter { about: Some(about), ..TraceFilter::default() }.apply(trace.packets());
    let mut titles: Vec<_> =
        packets.iter().map(|it| it.arrow()).map(|it| format!("{} {}", it.protocol, it.title)).collect();
    titles.sort();
    titles.dedup();
    titles
}

#[tokio::test]
async fn a_text_a_file_and_an_alert_each_lead_to_their_own_messages_and_no_others() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let (mut desk, trace) = traced_desk(&scene).await;
    let text = desk.write(group("north"), "Hello", Wanted::Delivery).await;
    desk.until_report(&text, "e1", Status::Delivered).await;
    let mut files = Vec::new();
    for via in [Via::Http, Via::Media] {
        let file = desk.send_file(scene.order(group("north"), 1000, via)).await.unwrap();
        desk.until_report(&file, "e1", Status::Downloaded).await;
        files.push(Subject::Item { id: file.id });
    }
    desk.desk.raise_alert(&group_id("north"), None);
    desk.until_alert("desk", true).await;

    let by_message = "SIP 200 OK, SIP 202 Accepted, SIP MESSAGE";
    for (about, expected) in [
        (Subject::Item { id: text.id }, by_message),
        (files.remove(0), &format!("HTTP 201 Created, HTTP POST, {by_message}")),
        (
            files.remove(0),
            "MSRP 200 OK, MSRP SEND, SIP 100 Trying, SIP 200 OK, SIP ACK, SIP BYE, SIP INVITE, SIP MESSAGE",
        ),
        (Subject::Alerts { group: group_id("north") }, "SIP 200 OK, SIP MESSAGE"),
    ] {
        eventually(expected, || titles(&trace, about.clone()).join(", ") == expected).await;
    }
    let of_text = TraceFilter { about: Some(Subject::Item { id: text.id }), ..TraceFilter::default() };
    assert_eq!(of_text.apply(trace.packets()).len(), 4, "the text, its report, and an answer to each");
}

#[tokio::test]
async fn a_large_file_takes_little_of_the_trace_and_no_secret_is_in_it() {
    let scene = Scene::with_rules(&[("e1", "accept")], &format!("{SECURED}\npassword = 'open-sesame'")).await;
    let (mut desk, trace) = traced_desk(&scene).await;

    for via in [Via::Http, Via::Media] {
        let order = FileOrder { mandatory: true, ..scene.order(group("north"), 5_000_000, via) };
        let file = desk.send_file(order).await.unwrap();
        desk.until_report(&file, "e1", Status::Downloaded).await;
    }

    let (mut capture, mut text) = (Vec::new(), Vec::new());
    assert!(export::pcapng(&trace.packets(), &mut capture).unwrap() < 150 && capture.len() < 300_000);
    export::text(&trace.packets(), &mut text).unwrap();
    for export in [capture, text].map(|it| String::from_utf8_lossy(&it).into_owned()) {
        assert!(
            ["Bearer ****", "response=\"****", "code_verifier=****", "chunks before it"]
                .iter()
                .all(|it| export.contains(it))
        );
        assert!(["lab-access-", "lab-refresh-", "eyJ", "open-sesame"].iter().all(|it| !export.contains(it)));
    }
    assert!(trace.packets().iter().all(|it| it.explain().flaws.is_empty()));
}

#[tokio::test]
async fn what_breaks_the_connection_is_in_the_trace() {
    let trace = Trace::recording();
    let (mut server, mut desk) =
        ScriptedServer::with_console_whose(|profile| profile.trace = trace.clone()).await;

    server.write(b"MESSAGE sip:desk@mc.example SIP/2.0\r\nContent-Length: five\r\n\r\n").await;

    desk.until_down().await;
    let broken = trace.packets().into_iter().find(|it| it.arrow().trouble).unwrap();
    assert_eq!(broken.explain().flaws[0].found, "five");
}
