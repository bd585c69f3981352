//! Kamailio as registrar and proxy, with the configuration that the lab writes for it.

use std::path::PathBuf;

use mcdata_desk::{Event, ItemState, Status, Via, Wanted};

use mcdata_scenarios::{NETWORK, Server, Target};

use super::program::{Program, UNPACKED};
use crate::{
    joining::exchange,
    media::ENDLESS,
    rig::{
        ports::spare_port,
        scene::{Scene, group, group_id, unit},
    },
    suite::skipped_on,
};

async fn behind_core(access: &str) -> (Scene, u16) {
    let port = spare_port();
    let rules = format!("[core]\nport = {port}\n[access]\n{access}\n[limits]\nupload_rate = 500000");
    (Scene::with_rules(&[("e1", "real")], &rules).await, port)
}

async fn start(scene: &Scene, port: u16) -> Program {
    run(scene.folder.path(), "lab/kamailio.cfg", port + 1).await
}

pub(super) async fn run(folder: &std::path::Path, configuration: &str, port: u16) -> Program {
    let unpacked = std::fs::read_dir(format!("{UNPACKED}/usr/lib")).into_iter().flatten().flatten();
    let home = unpacked.map(|it| it.path().join("kamailio")).find(|it| it.join("modules").exists());
    let in_home = |it: PathBuf| format!("LD_LIBRARY_PATH={0} kamailio -L {0}/modules", it.display());
    let program = home.map_or("kamailio".to_owned(), in_home);
    let line = format!("{program} -DD -E -m 128 -f {configuration} -w {0} -Y {0}", folder.display());
    Program::start(folder, &line).listening_on(port).await
}

#[tokio::test]
async fn everything_passes_through_kamailio_with_tls_and_digest_before_and_after_it_restarts() {
    let (scene, port) = behind_core("transport = 'tls'\ndigest = 'sha-256'\nsign_in = true").await;
    let kamailio = start(&scene, port).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    assert_eq!(desk.desk.view().proxy, format!("tls://127.0.0.1:{port}"));
    exchange(&scene, &mut desk, &mut e1).await;

    kamailio.kill(port).await;
    desk.until_down().await;
    let waiting = desk.write(unit("e1"), "While it was down", Wanted::Delivery).await;
    let _kamailio = start(&scene, port).await;

    desk.until_ready().await;
    e1.until_ready().await;
    assert_eq!(e1.next_arrival().await.id, waiting.id);
    desk.until_report(&waiting, "e1", Status::Delivered).await;
    exchange(&scene, &mut desk, &mut e1).await;

    let sent = e1.desk.send_file(scene.order(group("north"), ENDLESS, Via::Media)).await.unwrap();
    let offer = desk.accept_next().await;
    desk.until_under_way(&offer).await;
    desk.desk.release(offer.key, false, None).await.unwrap();
    e1.wait_for(|event| matches!(event, Event::Released { id, .. } if *id == sent.id).then_some(())).await;
    desk.until_state(offer.key, ItemState::Released).await;

    e1.desk.raise_alert(&group_id("north"), None);
    let alarm = desk.next_alarm().await;
    desk.desk.cancel_alarm(alarm.id).await.unwrap();
    e1.until_alert("e1", false).await;
}

#[tokio::test]
async fn kamailio_takes_udp_and_md5_and_refuses_a_wrong_password() {
    let (scene, port) = behind_core("transport = 'udp'\ndigest = 'md5'").await;
    let _kamailio = start(&scene, port).await;
    let mut wrong = scene.profile("desk");
    wrong.sip_password = Some("wrong".to_owned());

    let mut refused = scene.open(wrong).await;
    refused.until_down_with("wrong-password").await;
    refused.desk.close().await;

    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    exchange(&scene, &mut desk, &mut e1).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn the_suite_passes_through_kamailio() {
    let port = spare_port();
    let scene =
        Scene::of_network(&format!("{NETWORK}\n[core]\nport = {port}\n[access]\ndigest = 'md5'")).await;
    let _kamailio = start(&scene, port).await;
    let profiles = ["desk", "field", "second", "muted", "junior"]
        .map(|it| (it.to_owned(), scene.profile(it).to_draft().unwrap()));
    let server =
        Server::new(profiles.into(), Default::default(), |_, _| panic!("nobody signs in by browser"))
            .unwrap();

    let skipped = skipped_on(Target::Server(Box::new(server))).await;

    assert!(skipped.iter().all(|case| case.steps[0].starts_with("lab ")), "{skipped:?}");
}
