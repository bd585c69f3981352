//! Wireshark's dissectors read a capture of the lab's own ports. Capturing needs root, or the group `wireshark`.

use std::{collections::BTreeSet, fs::File, ops::ControlFlow, path::Path, process::Stdio};

use mcdata_desk::{Event, FileOrder, Priority, Status, TextOrder, Via};
use mcdata_trace::{Decoded, export};
use tokio::{
    io::{AsyncBufReadExt, BufReader},
    process::{Child, Command},
    time::timeout,
};

use crate::{
    joining::exchange,
    rig::{
        operator::PATIENCE,
        scene::{Scene, group, group_id, unit},
    },
    tracing::{SECURED, traced_desk},
};

const LAST_WORDS: &str = "That is all.";

/// A row for each packet that matches, and in it each field's values with commas between.
async fn read(capture: &Path, [sip, _]: [u16; 2], filter: &str, fields: &[&str]) -> Vec<Vec<String>> {
    // Only SIP's port is named. MSRP's has to be learnt from our SDP.
    read_as(capture, &format!("tcp.port=={sip},sip"), filter, fields).await
}

async fn read_as(capture: &Path, protocol: &str, filter: &str, fields: &[&str]) -> Vec<Vec<String>> {
    let mut tshark = Command::new("tshark");
    tshark.arg("-r").arg(capture).args(["-n", "-d", protocol, "-Y", filter, "-T", "fields"]);
    let output =
        tshark.args(fields.iter().flat_map(|field| ["-e", field])).output().await.expect("tshark is needed");
    let rows = String::from_utf8(output.stdout).unwrap();
    rows.lines().map(|row| row.split('\t').map(str::to_owned).collect()).collect()
}

async fn start_capture(capture: &Path, filter: &str) -> Child {
    let mut dumpcap = Command::new("dumpcap");
    dumpcap.args(["-i", "lo", "-a", "duration:120", "-w", "-", "-f", filter]);
    let dumpcap = dumpcap.stdout(File::create(capture).unwrap()).stderr(Stdio::piped()).kill_on_drop(true);
    let mut dumpcap = dumpcap.spawn().expect("tshark's dumpcap is needed");
    let mut said = BufReader::new(dumpcap.stderr.as_mut().unwrap()).lines();
    while !said.next_line().await.unwrap().expect("dumpcap may not capture here").starts_with("File:") {}
    dumpcap
}

fn distinct(rows: Vec<Vec<String>>) -> String {
    let values: BTreeSet<_> =
        rows.iter().flatten().flat_map(|field| field.split(',')).filter(|it| !it.is_empty()).collect();
    Vec::from_iter(values).join(" ")
}

#[tokio::test]
async fn tshark_reads_our_sip_sdp_and_msrp_and_finds_every_chunk() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nsignalling_size = 100").await;
    let (ports, capture) =
        (scene.lab().signalling_and_media_ports(), scene.folder.path().join("capture.pcapng"));
    let mut dumpcap =
        start_capture(&capture, &format!("tcp port {} or tcp port {}", ports[0], ports[1])).await;

    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    let plan = desk
        .send_file(FileOrder { mandatory: true, ..scene.order(group("north"), 40_000, Via::Media) })
        .await
        .unwrap();
    desk.until_report(&plan, "e1", Status::Downloaded).await;
    field.next_arrival().await;
    desk.say(group("north"), &"Long. ".repeat(50)).await;
    field.next_arrival().await;

    desk.desk.start_session(&group("north"), Priority::Normal, None).await.unwrap();
    desk.say(group("north"), "In a session.").await;
    field.next_arrival().await;
    desk.desk.set_session_priority(&group("north"), Priority::ImminentPeril).await.unwrap();
    desk.desk.end_session(&group("north")).await.unwrap();
    desk.desk.end_group_state(&group_id("north"), Priority::ImminentPeril).await.unwrap();

    // A file that nobody answers: its invitation is cancelled when it is recalled.
    let unanswered = desk.send_file(scene.order(unit("e1"), 7, Via::Media)).await.unwrap();
    desk.desk.release(unanswered.key, false, None).await.unwrap();
    field.wait_for(|event| matches!(event, Event::Released { .. }).then_some(())).await;
    desk.send(TextOrder::new(unit("e1"), LAST_WORDS)).await.unwrap();
    let has_ended = async {
        while read(&capture, ports, &format!("tcp contains \"{LAST_WORDS}\""), &["frame.number"]).await.len()
            < 2
        {}
    };
    timeout(PATIENCE, has_ended).await.unwrap();
    dumpcap.kill().await.unwrap();

    let read = async |filter, fields: &[&str]| read(&capture, ports, filter, fields).await;
    assert_eq!(read("_ws.malformed", &["frame.number"]).await, [[""; 0]; 0]);
    // It holds a body in a text field, and so remarks on any NUL in a binary part.
    let remarks = "(sip || msrp) && _ws.expert.severity >= warning && !tcp.analysis.flags";
    assert_eq!(distinct(read(remarks, &["_ws.expert.message"]).await), "Trailing stray characters");
    assert_eq!(
        distinct(read("sip.Method != OPTIONS", &["sip.Method"]).await),
        "ACK BYE CANCEL INVITE MESSAGE NOTIFY PUBLISH REGISTER SUBSCRIBE"
    );
    assert_eq!(distinct(read("sdp", &["sdp.media.media", "sdp.media.proto"]).await), "TCP/MSRP message");
    let chunks = read(
        "msrp.content.type == \"application/vnd.3gpp.mcdata-file\"",
        &["tcp.dstport", "msrp.byte.range", "msrp.cnt.flg"],
    )
    .await;
    let to_lab: Vec<_> =
        chunks.iter().filter(|row| row[0] == ports[1].to_string()).map(|row| row[1..].concat()).collect();
    assert_eq!(to_lab, ["1-*/40000+", "16385-*/40000+", "32769-*/40000$", "1-7/7$"]);
    assert!(
        chunks
            .iter()
            .any(|row| row[0] != ports[1].to_string() && row[1].ends_with("/40000") && row[2] == "$")
    );
    assert_eq!(distinct(read("msrp.status.code", &["msrp.status.code"]).await), "200");

    // Our decoder finds the same in a capture that we did not write.
    let mut arrows = Vec::new();
    let keep = |it: Decoded| {
        arrows.extend(it.arrow);
        ControlFlow::Continue(())
    };
    mcdata_trace::decode(File::open(&capture).unwrap(), keep).unwrap();
    for title in ["MESSAGE", "INVITE"] {
        let theirs = read("sip.Method", &["sip.Method"]).await.concat().join(",").matches(title).count();
        assert_eq!(arrows.iter().filter(|it| it.title == title).count(), theirs, "{title}");
    }
    assert!(arrows.iter().any(|it| it.title == "SEND" && it.summary.contains("In a session.")));
}

#[tokio::test]
async fn tshark_reads_an_exported_trace_of_tls_in_clear_and_counts_the_same_messages() {
    let scene = Scene::with_rules(&[("e1", "real")], SECURED).await;
    let ((mut desk, trace), mut e1) = (traced_desk(&scene).await, scene.console("e1").await);
    exchange(&scene, &mut desk, &mut e1).await;
    exchange(&scene, &mut e1, &mut desk).await;
    desk.desk.close().await;
    let (packets, path) = (trace.packets(), scene.folder.path().join("trace.pcapng"));

    export::pcapng(&packets, File::create(&path).unwrap()).unwrap();

    let fields = [
        "sip.Method",
        "sip.Status-Code",
        "msrp.method",
        "msrp.status.code",
        "http.request.method",
        "http.response.code",
    ];
    let theirs: Vec<_> =
        read(&path, [1, 1], "sip || msrp || http", &fields).await.iter().map(|row| row.concat()).collect();
    let ours: Vec<_> =
        packets.iter().map(|it| it.arrow().title.split(' ').next().unwrap().to_owned()).collect();
    assert_eq!(theirs, ours);
    assert!(["REGISTER", "SEND", "POST", "GET"].iter().all(|it| ours.iter().any(|title| title == it)));
    assert_eq!(read(&path, [1, 1], "_ws.malformed", &["frame.number"]).await, [[""; 0]; 0]);
}

#[tokio::test(flavor = "multi_thread")]
async fn tshark_reads_our_alc_and_flute_packets() {
    let scene = Scene::with_rules(&[("e1", "accept")], "[broadcast]\nrate = 1000000").await;
    let (mut desk, bearers) = (scene.console("desk").await, scene.until_listeners(2).await);
    let ((host, port), capture) = (
        bearers[0].address.as_ref().unwrap().split_once(':').unwrap(),
        scene.folder.path().join("flute.pcapng"),
    );
    let mut dumpcap = start_capture(&capture, &format!("udp port {port} and dst host {host}")).await;
    // 100 source symbols, and so 20 for repair.
    let plan = desk.send_file(scene.order(group("north"), 140_000, Via::Http)).await.unwrap();
    desk.until_report(&plan, "e1", Status::Downloaded).await;
    let read = async |filter, fields: &[&str]| {
        read_as(&capture, &format!("udp.port=={port},alc"), filter, fields).await
    };
    timeout(PATIENCE, async {
        while read("rmt-lct.flags.close_object == 1", &["frame.number"]).await.is_empty() {}
    })
    .await
    .unwrap();
    dumpcap.kill().await.unwrap();

    assert_eq!(
        read("_ws.malformed || _ws.expert.severity >= warning || !alc", &["frame.number"]).await,
        [[""; 0]; 0]
    );
    let tables =
        read("rmt-lct.toi == 0", &["rmt-lct.flute_version", "rmt-fec.encoding_id", "xml.attribute"]).await;
    assert!(tables[0][..2] == ["1", "0"] && tables[0][2].contains("Content-Length=\"140000\""), "{tables:?}");
    let symbols =
        read("rmt-lct.toi == 1 && alc.payload", &["rmt-fec.encoding_id", "rmt-fec.sbn", "rmt-fec.esi"]).await;
    assert_eq!(
        symbols,
        (0..120).map(|id| ["1".to_owned(), "0".to_owned(), format!("{id:#010x}")]).collect::<Vec<_>>()
    );
}
