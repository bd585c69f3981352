//! Networks that demand protection and name no key server.

use mcdata_desk::{Code, Priority, Right, TextOrder, Via};
use mcdata_wire::{Body, binary::Elements, media_type, multipart::Part};

use super::SIGN_IN;
use crate::rig::{
    bodies::text_with,
    scene::{Scene, group, unit},
    scripted_server::ScriptedServer,
};

#[tokio::test]
async fn a_network_that_demands_protected_xml_is_told_of() {
    let scene = Scene::with_rules(&[], SIGN_IN).await;
    scene.edit("service.xml", "protection>false", "protection>true");
    scene.sign_in(&scene.profile("desk")).await;
    let mut desk = scene.open(scene.profile("desk")).await;

    assert!(desk.until_down_with("protection-demanded").await.contains("Nothing is sent or received"));
}

#[tokio::test]
async fn while_protected_xml_is_demanded_the_outbox_waits() {
    let scene = Scene::with_rules(&[("e1", "accept")], SIGN_IN).await;
    let mut desk = scene.console("desk").await;

    scene.edit("service.xml", "protection>false", "protection>true");

    desk.until_down_with("protection-demanded").await;
    let text = desk.desk.send_text(TextOrder::new(unit("e1"), "Kept")).await.unwrap();
    assert_eq!(desk.desk.outbox().await.unwrap().len(), 1);

    scene.edit("service.xml", "protection>true", "protection>false");
    desk.desk.reconnect();
    desk.outcome(text).await.unwrap();
}

#[tokio::test]
async fn nothing_goes_in_clear_to_a_protected_group_but_an_alert_may_be_raised_there() {
    let scene = Scene::with_rules(&[("e1", "accept")], SIGN_IN).await;
    scene.edit("groups/north.xml", "protect-media>false", "protect-media>true");
    let mut desk = scene.console("desk").await;

    let text = desk.send(TextOrder::new(group("north"), "Secret")).await;
    let file = desk.send_file(scene.order(group("north"), 10, Via::Http)).await;

    assert_eq!([text, file].map(|it| it.unwrap_err().code.as_str()), ["protection-demanded"; 2]);
    assert!(scene.uploads().is_empty() && !desk.desk.view().groups[0].denied.contains_key(&Right::Alert));
}

#[tokio::test]
async fn a_switch_that_is_left_out_counts_as_on_unless_the_profile_says_otherwise() {
    let scene = Scene::with_rules(&[("e1", "accept")], SIGN_IN).await;
    scene.edit("groups/north.xml", "mcdata-protect-", "unknown-");
    let (mut profile, order) = (scene.profile("desk"), || TextOrder::new(group("north"), "Hello"));

    let mut wary = scene.console_with(profile.clone()).await;
    assert_eq!(wary.send(order()).await.unwrap_err().code, Code::ProtectionDemanded);
    wary.desk.close().await;

    profile.habits.clear_unless_stated = true;
    scene.console_with(profile).await.send(order()).await.unwrap();
}

#[tokio::test]
async fn ciphertext_is_refused_and_never_shown_as_text() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    for (is_signalling, bit) in [(false, 0x40), (false, 0x80), (true, 0x40)] {
        let mut body = text_with(None, Elements::default(), b"ciphertext");
        let part = if is_signalling { &mut body.signalling[0] } else { body.payload.as_mut().unwrap() };
        part[0] |= bit;

        assert_eq!(server.deliver(body).await, 488);

        assert!(desk.next_arrival().await.text.unwrap().starts_with("[Encrypted content"));
    }
}

#[tokio::test]
async fn an_encrypted_alert_is_not_lost_but_shown_as_an_emergency() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let cipher = "<EncryptedData xmlns='http://www.w3.org/2001/04/xmlenc#'><CipherData>\
                  <CipherValue>c2VjcmV0</CipherValue></CipherData></EncryptedData>";
    let info = format!(
        "<mcdatainfo xmlns='urn:3gpp:ns:mcdataInfo:1.0'><mcdata-Params>\
         <mcdata-calling-user-id type='Encrypted'>{cipher}</mcdata-calling-user-id>\
         <alert-ind type='Encrypted'>{cipher}</alert-ind></mcdata-Params></mcdatainfo>"
    );

    let status =
        server.deliver(Body { other: vec![Part::new(media_type::INFO, info)], ..Body::default() }).await;

    let shown = desk.next_arrival().await;
    assert_eq!((status, shown.priority), (488, Priority::Emergency));
    assert!(shown.text.unwrap().contains("It may be an alert"));
}
