//! tinyproxy as the HTTP proxy.

use super::program::Program;
use crate::{
    joining::exchange,
    rig::{ports::spare_port, scene::Scene},
};

#[tokio::test]
async fn sign_in_documents_and_files_go_through_an_http_proxy() {
    for (transport, expected) in [
        ("tcp", &["POST http://{lab}/openid/token", "GET http://{lab}/xcap/", "POST http://{lab}/files"][..]),
        ("tls", &["CONNECT {lab}"]),
    ] {
        let rules = format!("[access]\nsign_in = true\ntransport = '{transport}'");
        let (scene, port) = (Scene::with_rules(&[("e1", "real")], &rules).await, spare_port());
        let settings = format!("Listen 127.0.0.1\nPort {port}\nTimeout 60\nLogLevel Connect\n");
        std::fs::write(scene.folder.path().join("proxy.conf"), settings).unwrap();
        let proxy =
            Program::start(scene.folder.path(), "tinyproxy -d -c proxy.conf").listening_on(port).await;
        let [desk, e1] = ["desk", "e1"].map(|name| {
            let mut profile = scene.profile(name);
            profile.http_proxy = format!("http://127.0.0.1:{port}").parse().ok();
            scene.console_with(profile)
        });
        let (mut desk, mut e1) = (desk.await, e1.await);

        exchange(&scene, &mut desk, &mut e1).await;

        let (log, lab) = (proxy.output(), desk.desk.profile().content_url.clone().unwrap());
        assert!(expected.iter().all(|line| log.contains(&line.replace("{lab}", lab.authority()))));
    }
}
