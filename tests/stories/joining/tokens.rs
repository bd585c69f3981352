//! Tokens that run out, are revoked or are missing.

use std::time::Duration;

use mcdata_desk::{FileOrder, Status, Via, Wanted};
use mcdata_steering::Action;
use tokio::time::sleep;

use super::SIGN_IN;
use crate::rig::scene::{Scene, group};

#[tokio::test]
async fn a_shift_and_a_download_outlast_several_tokens_without_a_break() {
    let rules = format!("{SIGN_IN}token_seconds = 6\n[limits]\ndownload_rate = 50000");
    let scene = Scene::with_rules(&[("e1", "real")], &rules).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let order = FileOrder { mandatory: true, ..scene.order(group("north"), 400_000, Via::Http) };
    let long = desk.send_file(order).await.unwrap();

    sleep(Duration::from_secs(7)).await;
    let later = FileOrder { mandatory: true, ..scene.order(group("north"), 1000, Via::Http) };
    let later = desk.send_file(later).await.unwrap();

    desk.until_report(&long, "e1", Status::Downloaded).await;
    desk.until_report(&later, "e1", Status::Downloaded).await;
    assert!(e1.next_download().await.is_ok() && e1.next_download().await.is_ok());
    assert!(!desk.has_been_down() && !e1.has_been_down());
}

#[tokio::test]
async fn a_revoked_sign_in_is_named_and_the_outbox_goes_after_the_next() {
    let scene = Scene::with_rules(&[("e1", "accept")], SIGN_IN).await;
    let mut desk = scene.console("desk").await;

    scene.steer("desk", Action::RevokeSignIn).await;
    desk.until_down_with("sign-in-revoked").await;
    let text = desk.write(group("north"), "Kept", Wanted::Read).await;
    let file = desk.desk.send_file(scene.order(group("north"), 1000, Via::Http)).await.unwrap();
    assert!(desk.desk.awaits_user().is_some());

    scene.sign_in(&scene.profile("desk")).await;
    desk.desk.reconnect();

    desk.until_report(&text, "e1", Status::Read).await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
}

#[tokio::test]
async fn a_desk_at_which_nobody_has_signed_in_says_so_and_waits() {
    let scene = Scene::with_rules(&[], SIGN_IN).await;
    let mut desk = scene.open(scene.profile("desk")).await;

    desk.until_down_with("sign-in-needed").await;

    assert!(desk.desk.awaits_user().is_some());
}

#[tokio::test]
async fn a_clock_that_is_minutes_off_is_warned_of_and_without_a_keyring_the_user_is_told() {
    let scene = Scene::with_rules(&[], &format!("{SIGN_IN}clock_offset_seconds = 600")).await;
    let mut desk = scene.console("desk").await;

    assert!(desk.until_notice("wrong-clock").await.contains("about 10 minutes behind"));
    assert!(desk.until_notice("no-keyring").await.contains("in memory only"));
}

#[tokio::test]
async fn an_id_token_that_no_published_key_has_signed_is_refused() {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    let (scene, provider) =
        (Scene::with_rules(&[], SIGN_IN).await, tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap());
    let (issuer, lab) = (format!("http://{}", provider.local_addr().unwrap()), scene.lab().web_origin());
    // Both its description and its keys.
    let answer = serde_json::json!({
        "issuer": issuer,
        "authorization_endpoint": format!("{lab}/openid/authorize"),
        "token_endpoint": format!("{lab}/openid/token"),
        "jwks_uri": issuer,
        "keys": [{ "kty": "OKP", "crv": "Ed25519", "x": "A".repeat(43) }],
    });
    tokio::spawn(async move {
        while let Ok((mut stream, _)) = provider.accept().await {
            _ = stream.read(&mut [0; 4096]).await;
            _ = stream.write_all(format!("HTTP/1.1 200 OK\r\n\r\n{answer}").as_bytes()).await;
        }
    });
    let (mut draft, browser) = (scene.profile("desk").to_draft().unwrap(), scene.lab().browser());
    draft.sign_in.issuer = issuer.parse().ok();
    let loader = mcdata_desk::ProfileLoader::new(draft, &scene.data_dir("desk"), &Default::default());

    let problem = Box::pin(loader.sign_in(|page| browser.sign_in(page, "desk"))).await.unwrap_err();

    assert!(problem.message.contains("not signed by any key"), "{problem}");
}
