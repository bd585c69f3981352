//! What registrars and proxies ask of a client.

use std::time::Duration;

use mcdata_desk::TextOrder;
use mcdata_steering::Action;
use mcdata_wire::header;
use sha2::{Digest, Sha256};
use tokio::time::{Instant, timeout};

use super::exchange;
use crate::rig::{
    scene::{Scene, group, unit},
    scripted_server::{ScriptedServer, Sip},
};

/// Longer than the first few pauses between attempts.
const QUIET: Duration = Duration::from_secs(3);

/// Works the answer out afresh, from RFC 7616 3.4.1.
fn assert_signed(request: &Sip, name: &str, realm: &str, nonce: &str) {
    let answer = request.fields.get(name).unwrap().replacen("Digest ", ";", 1).replace(", ", ";");
    let given = |name| header::parameter(&answer, name).unwrap().trim_matches('"');
    let hash = |text: String| hex::encode(Sha256::digest(text));
    let secret = hash(format!("private:{realm}:pass word"));
    let target = hash(request.start_line.split(' ').take(2).collect::<Vec<_>>().join(":"));
    assert_eq!(
        given("response"),
        hash(format!("{secret}:{nonce}:{}:{}:auth:{target}", given("nc"), given("cnonce")))
    );
}

fn challenge(name: &str, realm: &str, nonce: &str) -> String {
    ["MD5", "SHA-256"]
        .map(|it| {
            format!("\r\n{name}: Digest realm=\"{realm}\", nonce=\"{nonce}\", qop=\"auth\", algorithm={it}")
        })
        .concat()
}

fn with_password(profile: &mut mcdata_desk::Profile) {
    (profile.sip_user, profile.sip_password) = (Some("private".to_owned()), Some("pass word".to_owned()));
}

#[tokio::test]
async fn everything_goes_with_either_digest_and_over_ipv6() {
    for rules in ["digest = 'md5'", "digest = 'sha-256'\nipv6 = true\ntransport = 'tls'"] {
        let scene = Scene::with_rules(&[("e1", "real")], &format!("[access]\n{rules}")).await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

        exchange(&scene, &mut desk, &mut e1).await;

        assert_eq!(desk.desk.view().proxy.contains("[::1]"), rules.contains("ipv6"));
    }
}

#[tokio::test]
async fn a_401_and_a_407_are_answered_with_the_stronger_digest_and_so_is_a_new_nonce() {
    let (mut server, mut desk) = ScriptedServer::before_sign_in(with_password).await;

    let bare = server.next_request("REGISTER").await;
    server.answer(&bare, &format!("401 Unauthorized{}", challenge("WWW-Authenticate", "home", "one"))).await;
    let signed = server.next_request("REGISTER").await;
    assert_signed(&signed, "Authorization", "home", "one");
    assert_eq!(
        (bare.fields.get("CSeq"), signed.fields.get("CSeq")),
        (Some("1 REGISTER"), Some("2 REGISTER"))
    );
    server.answer(&signed, "200 OK").await;

    let bare = server.next_request("PUBLISH").await;
    server.answer(&bare, &format!("407 Who{}", challenge("Proxy-Authenticate", "edge", "two"))).await;
    let signed = server.next_request("PUBLISH").await;
    assert_signed(&signed, "Proxy-Authorization", "edge", "two");
    server.answer(&signed, "200 OK").await;
    desk.until_ready().await;

    let text = desk.desk.send_text(TextOrder::new(unit("e1"), "Hello")).await.unwrap();
    let old = server.next_message().await;
    assert_signed(&old, "Proxy-Authorization", "edge", "two");
    server.answer(&old, &format!("407 Who{}", challenge("Proxy-Authenticate", "edge", "three"))).await;
    let new = server.next_message().await;
    assert_signed(&new, "Proxy-Authorization", "edge", "three");
    server.answer(&new, "202 Accepted").await;
    desk.outcome(text).await.unwrap();
}

#[tokio::test]
async fn a_wrong_password_is_tried_once() {
    let (mut server, mut desk) = ScriptedServer::before_sign_in(with_password).await;
    for nonce in ["one", "two"] {
        let request = server.next_request("REGISTER").await;
        server.answer(&request, &format!("401 No{}", challenge("WWW-Authenticate", "home", nonce))).await;
    }

    desk.until_down_with("wrong-password").await;

    desk.desk.send_text(TextOrder::new(unit("e1"), "Kept")).await.unwrap();
    assert!(timeout(QUIET, server.accept_sign_in()).await.is_err(), "it came again");
    assert_eq!(desk.desk.outbox().await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_423_the_address_behind_a_nat_and_a_service_route_are_all_followed() {
    let (mut server, mut desk) = ScriptedServer::before_sign_in(|_| {}).await;
    let short = server.next_request("REGISTER").await;
    server.answer(&short, "423 Interval Too Brief\r\nMin-Expires: 7200").await;

    for (expires, is_public) in [("7200", false), ("0", false), ("7200", true)] {
        let mut request = server.next_request("REGISTER").await;
        let is_from_outside = request.fields.get("Contact").unwrap().contains("@192.0.2.7:40000");
        assert_eq!((request.fields.get("Expires"), is_from_outside), (Some(expires), is_public));
        let seen = request.fields.get("Via").unwrap().replace(";rport", ";rport=40000;received=192.0.2.7");
        request.fields = [("Via", seen.as_str())].into_iter().chain(request.fields.iter()).collect();
        server.answer(&request, "200 OK\r\nService-Route: <sip:a.example;lr>, <sip:b.example;lr>").await;
    }

    let publish = server.next_request("PUBLISH").await;
    assert_eq!(
        publish.fields.values("Route").collect::<Vec<_>>(),
        ["<sip:a.example;lr>", "<sip:b.example;lr>"]
    );
    server.answer(&publish, "200 OK").await;
    desk.until_ready().await;
}

#[tokio::test]
async fn a_proxy_that_is_out_of_service_or_gone_gives_way_to_the_next() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let lab = scene.profile("desk");
    let (mut busy, mut desk) = ScriptedServer::before_sign_in(|profile| {
        let backup_proxies = vec!["tcp://127.0.0.1:1".parse().unwrap(), lab.proxy.clone()];
        let first = std::mem::replace(profile, lab.clone()).proxy;
        (profile.proxy, profile.backup_proxies) = (first, backup_proxies);
    })
    .await;

    let request = busy.next_request("REGISTER").await;
    busy.answer(&request, "503 Service Unavailable").await;

    desk.until_ready().await;
    desk.say(group("north"), "By the third").await;
    assert_eq!((desk.desk.view().proxy, desk.has_been_down()), (lab.proxy.to_string(), false));

    scene.steer("desk", Action::DropLink).await;
    busy.accept_sign_in().await;
    assert!(desk.until_down().await.contains(&lab.proxy.address()));
}

#[tokio::test]
async fn one_refusal_of_a_password_that_has_worked_is_not_the_end() {
    for refusal in
        ["403 Forbidden".to_owned(), format!("401 No{}", challenge("WWW-Authenticate", "home", "one"))]
    {
        let (mut server, mut desk) = ScriptedServer::before_sign_in(with_password).await;
        let bare = server.next_request("REGISTER").await;
        server.answer(&bare, &format!("401 Who{}", challenge("WWW-Authenticate", "home", "one"))).await;
        let signed = server.next_request("REGISTER").await;
        server.answer(&signed, "200 OK\r\nExpires: 2").await;
        let mut refresh = server.until_request("REGISTER").await;
        server.answer(&refresh, &refusal).await;
        // A challenge is answered once before it counts as a refusal.
        if refusal.starts_with("401") {
            refresh = server.until_request("REGISTER").await;
            server.answer(&refresh, &refusal).await;
        }

        desk.until_down().await;
        server.accept_sign_in().await;
    }
}

#[tokio::test]
async fn a_refused_sign_in_comes_back_at_the_time_that_the_server_names() {
    for status in ["503 Service Unavailable", "403 Forbidden"] {
        let (mut server, mut desk) = ScriptedServer::before_sign_in(|_| {}).await;
        let (request, refused_at) = (server.next_request("REGISTER").await, Instant::now());
        server.answer(&request, &format!("{status}\r\nRetry-After: 2 (maintenance)")).await;

        assert!(desk.until_down().await.contains("wait 2 s"));
        server.accept_sign_in().await;
        assert!(refused_at.elapsed() >= Duration::from_secs(2));
    }
}

#[tokio::test]
async fn the_lifetime_of_this_desks_contact_is_kept_to_whatever_others_are_listed() {
    for listed in
        ["<sip:desk@{}1>;expires=3600, <sip:desk@{}>;expires=2", "<sip:desk@rewritten.example>;expires=2"]
    {
        let (mut server, _desk) = ScriptedServer::before_sign_in(|_| {}).await;
        let request = server.next_request("REGISTER").await;
        let address = request.fields.get("Contact").unwrap().split(['@', ';']).nth(1).unwrap();
        server.answer(&request, &format!("200 OK\r\nContact: {}", listed.replace("{}", address))).await;

        let refresh =
            timeout(crate::rig::operator::PATIENCE, server.until_request("REGISTER")).await.unwrap();
        assert_eq!(refresh.fields.get("CSeq"), Some("2 REGISTER"));
    }
}

#[tokio::test]
async fn a_subscription_that_the_server_ends_is_begun_anew_and_one_that_it_shortens_is_refreshed() {
    for (state, is_same_dialog) in [("terminated;reason=deactivated", false), ("active;expires=2", true)] {
        let north = || serde_json::from_str(r#"{"id": "north@mc.example"}"#).unwrap();
        let (mut server, _desk) = ScriptedServer::before_sign_in(|profile| {
            (profile.groups, profile.trial.keeps_to_itself) = (vec![north()], true)
        })
        .await;
        let first = server.until_request("SUBSCRIBE").await;
        server.answer(&first, "200 OK").await;
        let [from, call] = ["From", "Call-ID"].map(|name| first.fields.get(name).unwrap());
        let notify = format!(
            "NOTIFY sip:desk@mc.example SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK1\r\nFrom: <sip:mcdata@mc.example>;tag=1\r\n\
             To: {from}\r\nCall-ID: {call}\r\nCSeq: 1 NOTIFY\r\nEvent: presence\r\nSubscription-State: {state}\r\nContent-Length: 0\r\n\r\n"
        );
        server.write(notify.as_bytes()).await;

        let next = timeout(crate::rig::operator::PATIENCE, server.until_request("SUBSCRIBE")).await.unwrap();
        assert_eq!(next.fields.get("Call-ID") == Some(call), is_same_dialog);
    }
}
