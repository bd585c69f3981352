//! Dialogs in the forms that RFC 3261 allows, and that the lab never uses.

use crate::{
    foreign_media::SELECTOR,
    rig::{
        scripted_media::Leg,
        scripted_server::{ScriptedServer, Sip},
    },
};

fn changed(mut octets: Vec<u8>, plain: &str, lawful: &str) -> Vec<u8> {
    if let Some(at) = octets.windows(plain.len()).position(|it| it == plain.as_bytes()) {
        octets.splice(at..at + plain.len(), lawful.bytes());
    }
    octets
}

/// The console's BYE, after a dialog whose every request is changed so. `update` is the Contact in its UPDATE.
async fn bye_after(plain: &str, lawful: &str, update: &str) -> Sip {
    let ((mut server, _desk), mut leg) = (ScriptedServer::with_console().await, Leg::new().await);
    let invite = leg.invite(leg.sdp(&format!("{SELECTOR}\r\na=setup:passive")), true);
    server.write(&changed(invite, plain, lawful)).await;
    leg.answered(&mut server).await;
    let msrp = leg.connected().await;

    let update = changed(leg.request("UPDATE", "", b""), "<sip:focus@mc.example>", update);
    server.write(&changed(update, plain, lawful)).await;
    assert_eq!(server.until(|sip| sip.status().is_some()).await.status(), Some(200), "{lawful}");
    drop(msrp);
    server.until_request("BYE").await
}

#[tokio::test]
async fn a_dialog_follows_the_other_end_to_its_new_contact() {
    let bye = bye_after(
        "mc.example>;tag=",
        "mc.example> ; TAG = ",
        "\"a, <b>\" <sip:moved@mc.example;transport=x>",
    )
    .await;
    assert!(bye.start_line.starts_with("BYE sip:moved@mc.example"), "{}", bye.start_line);
}

#[tokio::test]
async fn a_strict_router_is_named_in_the_request_uri_and_a_loose_one_is_not() {
    for (first, start, route) in [
        ("<sip:a.example>", "BYE sip:a.example ", ["<sip:b.example;lr>", "<sip:f@mc.example>"]),
        ("<sip:a.example;LR=on>", "BYE sip:f@mc.example ", ["<sip:a.example;LR=on>", "<sip:b.example;lr>"]),
    ] {
        let recorded = format!("Record-Route: {first},\r\n <sip:b.example;lr>\r\nCSeq");
        let bye = bye_after("CSeq", &recorded, "sip:f@mc.example;q=1").await;
        assert!(bye.start_line.starts_with(start), "{}", bye.start_line);
        assert_eq!(bye.fields.values("Route").collect::<Vec<_>>(), route);
    }
}

#[tokio::test]
async fn an_end_that_has_no_tag_is_given_none() {
    let bye = bye_after(";tag=1\r\n", "\r\n", "<sip:focus@mc.example>").await;
    assert_eq!(bye.fields.get("To"), Some("<sip:mcdata@mc.example>"));
}

#[tokio::test]
async fn an_invite_that_requires_an_unknown_extension_is_told_which() {
    let ((mut server, _desk), mut leg) = (ScriptedServer::with_console().await, Leg::new().await);
    let invite = leg.invite(leg.sdp(SELECTOR), true);
    server.write(&changed(invite, "Supported", "Require: Timer, 100rel\r\nSupported")).await;
    let refusal = server.until(|sip| sip.status() >= Some(200)).await;
    assert_eq!((refusal.status(), refusal.fields.get("Unsupported")), (Some(420), Some("100rel")));
}
