//! sipp plays a server, from scenarios that were written without our encoder.

use std::{fs, path::Path};

use mcdata_desk::{Affiliation, Profile};
use tempfile::TempDir;

use super::program::Program;
use crate::rig::{
    operator::Operator,
    ports::spare_port,
    scene::{eventually, group, group_id, user},
};

/// sipp opens ports for control and media too, and they must not be those of another story.
fn play(folder: &Path, scenario: &str, port: u16, more: &str) -> Program {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("stories/outside/sipp").join(scenario);
    fs::copy(source, folder.join(scenario)).unwrap();
    let (control, media) = (spare_port(), spare_port());
    let ports = format!("-i 127.0.0.1 -p {port} -ci 127.0.0.1 -cp {control} -mi 127.0.0.1 -mp {media}");
    Program::start(folder, &format!("sipp -sf {scenario} {ports} -nostdin -deadcall_wait 0 {more}"))
}

#[tokio::test]
async fn the_console_signs_in_to_a_server_with_habits_and_trades_texts_reports_and_an_alert() {
    let (folder, port) = (TempDir::new().unwrap(), spare_port());
    let _server = play(folder.path(), "server.xml", port, "-trace_logs -log_file server.log");
    let log = || fs::read_to_string(folder.path().join("server.log")).unwrap_or_default();
    eventually("sipp listens", || is_taken(port)).await;
    let profile = |habits: &str| {
        let text = format!(
            "user = 'desk@mc.example'\nserver = 'mcdata@mc.example'\nproxy = 'udp://127.0.0.1:{port}'\n\
             token = 'desk-token'\n[[group]]\nid = 'north@mc.example'\n[habits]\nudp_only = true\n{habits}"
        );
        Profile::parse(text.as_bytes()).unwrap()
    };

    let mut untagged = Operator::open(&folder.path().join("desk"), profile("")).await;
    untagged.until_down_with("forbidden").await;
    untagged.desk.close().await;

    let mut desk = Operator::open(&folder.path().join("desk"), profile("mcptt_tag = true")).await;
    desk.until_ready().await;
    assert!(log().contains("affiliated"));
    assert_eq!(desk.desk.view().groups[0].affiliation, Affiliation::Affiliated);
    desk.say(group("north"), "Radio check").await;
    assert!(log().contains("relayed(group-sds)"));

    let contact = log().lines().find_map(|line| line.strip_prefix("registered ").map(str::to_owned)).unwrap();
    let mut sender = play(folder.path(), "deliveries.xml", spare_port(), &format!("-m 1 {contact}"));

    let (raw, encoded) = (desk.next_arrival().await, desk.next_arrival().await);
    assert_eq!([raw.text.as_deref(), encoded.text.as_deref()], [Some("Road closed"), Some("Pont fermé")]);
    let alarm = desk.next_alarm().await;
    assert_eq!((alarm.user, alarm.group), (Some(user("e1")), Some(group_id("north"))));
    assert!((alarm.position.unwrap().latitude - 48.8584).abs() < 0.0001);
    eventually("the delivery report is relayed", || log().contains("relayed()")).await;
    assert!(sender.ending().await.success(), "each was answered 200");
}

/// Asks without binding, which could take the port before sipp does.
fn is_taken(port: u16) -> bool {
    fs::read_to_string("/proc/net/udp").unwrap().contains(&format!(" 0100007F:{port:04X} "))
}
