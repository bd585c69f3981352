//! nginx as the content server.

use std::{
    fs,
    process::Command,
    time::{Duration, SystemTime},
};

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
async fn start(scene: &Scene, port: u16, options: &str) -> Program {
    let folder = scene.folder.path().display();
    let temporary =
        ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(|it| format!("{it}_temp_path {it};"));
    let settings = format!(
        "daemon off; master_process off; pid nginx.pid; events {{}}
         http {{
           {} log_format ranges '$status $http_range'; access_log requests.log ranges;
           server {{
             listen 127.0.0.1:{port} ssl; ssl_certificate lab/server.pem; ssl_certificate_key lab/server.pem;
             root {folder}; {options}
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
    assert_eq!(cut_off("").await, "206");
}

#[tokio::test]
async fn it_is_resumed_with_etags_off() {
    assert_eq!(cut_off("etag off;").await, "206");
}

#[tokio::test]
async fn it_is_unpacked_if_nginx_keeps_it_compressed() {
    // Only later versions of nginx send a range of such a file.
    assert!(["200", "206"].contains(&&*cut_off("gzip_static always;").await));
}

/// The offer has no size and no hash, so only HTTP's own rules keep the file right. Gives the status with
/// which nginx answered the request for the rest.
async fn cut_off(options: &str) -> String {
    // The lab is here only for its certificates.
    let (scene, port) = (Scene::with_rules(&[], "[access]\ntransport = 'tls'").await, spare_port());
    let (original, url) = (scene.data_dir("plan.bin"), format!("https://127.0.0.1:{port}/plan.bin"));
    let mut content = vec![0u8; SIZE];
    rand::fill(&mut content[..]);
    fs::write(&original, content).unwrap();
    fs::File::open(&original).unwrap().set_modified(SystemTime::now() - Duration::from_secs(60)).unwrap();
    assert!(Command::new("gzip").args(["-1", "--keep"]).arg(&original).status().unwrap().success());
    let slow = start(&scene, port, &format!("{options} limit_rate 200k;")).await;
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
    let _fast = start(&scene, port, options).await;

    assert!(fs::read(desk.next_download().await.unwrap()).unwrap() == fs::read(original).unwrap());
    let log = || fs::read_to_string(scene.folder.path().join("requests.log")).unwrap();
    eventually("nginx has logged it", || log().ends_with('\n')).await;
    let line = log();
    let (status, from) = line.trim_end_matches(['-', '\n']).split_once(" bytes=").expect(&line);
    assert!((1..SIZE).contains(&from.parse().unwrap()), "{line}");
    status.to_owned()
}
