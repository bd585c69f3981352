//! nginx as the content server.

use std::fs;

use mcdata_wire::{
    Body,
    binary::{Elements, Message, Payload},
};

use super::program::Program;
use crate::rig::{
    bodies::{from, signalling},
    ports::spare_port,
    scene::{Scene, eventually},
    scripted_server::ScriptedServer,
};

const SIZE: usize = 20_000_000;

/// Serves the story's folder over TLS, to the holder of the desk's token.
async fn start(scene: &Scene, port: u16, rate: &str) -> Program {
    let folder = scene.folder.path().display();
    let temporary =
        ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(|it| format!("{it}_temp_path {it};"));
    let settings = format!(
        "daemon off; master_process off; pid nginx.pid; events {{}}
         http {{
           {} log_format ranges '$status $http_range'; access_log requests.log ranges;
           server {{
             listen 127.0.0.1:{port} ssl; ssl_certificate lab/server.pem; ssl_certificate_key lab/server.pem;
             root {folder}; limit_rate {rate};
             if ($http_authorization != 'Bearer desk-token') {{ return 401; }}
           }}
         }}",
        temporary.concat()
    );
    fs::write(scene.folder.path().join("nginx.conf"), settings).unwrap();
    Program::start(scene.folder.path(), &format!("nginx -e stderr -p {folder} -c nginx.conf"))
        .listening_on(port)
        .await
}

#[tokio::test]
async fn a_download_that_nginx_cuts_off_is_resumed_where_it_stopped() {
    // The lab is here only for its certificates.
    let (scene, port) = (Scene::with_rules(&[], "[access]\ntransport = 'tls'").await, spare_port());
    let (original, url) = (scene.file("plan.bin", SIZE), format!("https://127.0.0.1:{port}/plan.bin"));
    let slow = start(&scene, port, "200k").await;
    let (mut server, mut desk) = ScriptedServer::with_console_whose(|profile| {
        (profile.content_url, profile.ca_file) = (url.parse().ok(), Some(scene.lab_file("ca.pem")));
    })
    .await;
    let payloads = vec![Payload { content_type: Payload::FILE_URL, data: url.into() }];
    let offer = Message::FdSignalling(signalling(Elements { payloads, ..Elements::default() }));
    server
        .deliver(Body { info: from("e1"), signalling: vec![offer.encode().unwrap()], ..Body::default() })
        .await;

    let offer = desk.accept_next().await;
    desk.until_under_way(&offer).await;
    slow.kill(port).await;
    let _fast = start(&scene, port, "0").await;

    assert!(fs::read(desk.next_download().await.unwrap()).unwrap() == fs::read(original).unwrap());
    let log = || fs::read_to_string(scene.folder.path().join("requests.log")).unwrap();
    eventually("nginx has logged it", || log().ends_with('\n')).await;
    let resumed_at = log().strip_prefix("206 bytes=").and_then(|it| it.strip_suffix("-\n")?.parse().ok());
    assert!(resumed_at.is_some_and(|at: usize| (1..SIZE).contains(&at)), "{}", log());
}
