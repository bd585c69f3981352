//! TLS, and each way in which a certificate can be wrong.

use mcdata_desk::{Status, Step, Wanted};
use serde_json::json;

use super::{
    SIGN_IN, exchange,
    seat::{Seat, failure},
};
use crate::rig::scene::{Scene, group};

const TLS: &str = "transport = 'tls'\n";

#[tokio::test]
async fn sip_http_and_msrp_all_go_over_tls_with_client_certificates() {
    let scene =
        Scene::with_rules(&[("e1", "real")], &format!("{SIGN_IN}{TLS}client_certificates = true")).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

    exchange(&scene, &mut desk, &mut e1).await;

    assert!(desk.desk.view().encrypted);
}

#[tokio::test]
async fn each_bad_certificate_is_named_by_the_checkup_and_by_the_link() {
    for (rule, is_trusted, code, words) in [
        ("certificate = 'expired'", true, "certificate-expired", "It is valid until"),
        ("certificate = 'not-yet-valid'", true, "certificate-not-yet-valid", "this computer's clock"),
        ("certificate = 'wrong-name'", true, "certificate-wrong-name", "the name"),
        ("", false, "certificate-untrusted", "`ca_file`"),
        ("client_certificates = true", true, "client-certificate", "`client_certificate`"),
    ] {
        let scene = Scene::with_rules(&[], &format!("{SIGN_IN}{TLS}{rule}")).await;
        let authority = is_trusted.then(|| scene.lab_file("ca.pem"));
        let seat = Seat::start(&scene).await;

        let checkup = seat.join(&scene, json!({ "ca_file": authority.clone().unwrap_or_default() })).await;

        let (step, named, sentence) = failure(&checkup).unwrap();
        assert_eq!((step, named), (Step::Certificate, code), "{sentence}");
        assert!(sentence.contains(words), "{sentence}");
        assert_eq!(seat.console.session().profiles, [], "nothing is saved");

        let mut profile = scene.profile("desk");
        (profile.address, profile.token) = (None, Some("unused".to_owned()));
        (profile.ca_file, profile.client_certificate) = (authority, None);
        scene.open(profile).await.until_down_with(code).await;
    }
}

#[tokio::test]
async fn what_is_written_behind_a_bad_certificate_goes_once_that_is_mended() {
    let scene = Scene::with_rules(&[("e1", "accept")], &format!("[access]\n{TLS}")).await;
    let mut profile = scene.profile("desk");
    let authority = profile.ca_file.insert(scene.file("ca.pem", 100)).clone();
    let mut desk = scene.open(profile).await;
    assert!(desk.until_down_with("certificate-file").await.contains("ca.pem"));
    let text = desk.write(group("north"), "Waiting", Wanted::Read).await;

    std::fs::copy(scene.lab_file("ca.pem"), authority).unwrap();
    desk.desk.reconnect();

    desk.until_report(&text, "e1", Status::Read).await;
}

#[tokio::test]
async fn tls_to_a_plain_port_is_named_and_never_falls_back() {
    let scene = Scene::with_units(&[]).await;
    let mut profile = scene.profile("desk");
    profile.proxy = format!("tls://{}", profile.content_url.as_ref().unwrap().authority()).parse().unwrap();

    scene.open(profile).await.until_down_with("not-tls").await;
}
