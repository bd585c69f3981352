//! What another vendor's media plane, or a faulty one, may do.

use std::fs;

use mcdata_desk::{Event, FileOrder, Item, ItemState, Priority, Via};
use mcdata_wire::{
    Body,
    binary::{Elements, Message, Payload},
};
use tokio::net::TcpStream;

use crate::rig::{
    operator::Operator,
    scene::{eventually, tasks, unit},
    scripted_media::{Leg, Msrp, attribute},
    scripted_server::{ScriptedServer, Sip},
};

/// Of the ten octets `0123456789`.
pub(crate) const SELECTOR: &str = "a=sendonly\r\na=file-selector:name:\"a.txt\" size:10 \
                        hash:sha-256:84D89877F0D4041EFB6BF91A16F0248F2FD573E6AF05C19F96BEDB9F882F7882";
const RELEASE_INFO: &str =
    "Info-Package: g.3gpp.mcdata-com-release\r\nContent-Type: application/vnd.3gpp.mcdata-signalling\r\n";

struct Call {
    server: ScriptedServer,
    desk: Operator,
    leg: Leg,
    idle: usize,
}

impl Call {
    async fn new() -> Self {
        let (server, desk) = ScriptedServer::with_console().await;
        Self { server, desk, leg: Leg::new().await, idle: tasks() }
    }

    /// The console has accepted a mandatory file of ten octets, and connected.
    async fn incoming() -> (Self, Msrp) {
        let mut call = Self::new().await;
        call.server
            .write(&call.leg.invite(call.leg.sdp(&format!("{SELECTOR}\r\na=setup:actpass")), true))
            .await;
        let answer = call.leg.answered(&mut call.server).await;
        assert_eq!(["recvonly", "setup"].map(|name| attribute(&answer, name).unwrap()), ["", "active"]);
        assert_eq!(answer.fields.get("Session-Expires"), Some("1800;refresher=uas"));
        let msrp = call.leg.connected().await;
        (call, msrp)
    }

    /// The console has offered a file.
    async fn outgoing(size: usize) -> (Self, Item, Sip) {
        let mut call = Self::new().await;
        let path = call.server.folder.path().join("plan.txt");
        fs::write(&path, "x".repeat(size)).unwrap();
        let item = call
            .desk
            .desk
            .send_file(FileOrder { via: Some(Via::Media), ..FileOrder::new(unit("e1"), path) })
            .await
            .unwrap();
        let invite = call.server.until_request("INVITE").await;
        (call, item, invite)
    }

    async fn take(&mut self, invite: &Sip, attributes: &str) -> Msrp {
        self.leg
            .answer(
                &mut self.server,
                invite,
                "",
                &self.leg.sdp(&format!("a=recvonly\r\na=setup:passive{attributes}")),
            )
            .await;
        self.leg.connected().await
    }

    async fn download(&mut self) -> Result<String, String> {
        self.server.during(self.desk.next_download()).await.map(|path| fs::read_to_string(path).unwrap())
    }

    /// No task and no temporary file is left.
    async fn ends_clean(mut self) {
        let idle = self.idle;
        self.server.during(eventually("its tasks have ended", || tasks() <= idle)).await;
        self.desk.until_no_partial_file().await;
        drop(self.server);
        self.desk.desk.close().await;
    }
}

#[tokio::test]
async fn chunks_in_any_order_and_any_lawful_form_make_the_whole_file() {
    let (mut call, mut msrp) = Call::incoming().await;

    msrp.write("t001 SEND", "Message-ID: keep-alive\r\n", '$').await;
    msrp.write("t002 REPORT", "Message-ID: m0\r\nByte-Range: 1-1/1\r\nStatus: 000 200 OK\r\n", '$').await;
    msrp.write("t003 AUTH", "", '$').await;
    msrp.chunk("t004", "Byte-Range: 8-10/10", "789", '$').await;
    msrp.chunk("t005", "Byte-Range: 1-*/*\r\nFailure-Report: no", "0123", '+').await;
    msrp.chunk("t006", "Byte-Range: nonsense", "!!!", '+').await;
    msrp.chunk("t007", "Byte-Range: 4-*/10\r\nSuccess-Report: yes", "3456", '+').await;

    assert_eq!(call.download().await.unwrap(), "0123456789");
    call.server.write(&call.leg.request("BYE", "", b"")).await;
    let mut answers = msrp.until_closed().await;
    assert!(answers.pop().unwrap().ends_with("REPORT"));
    answers.sort();
    assert_eq!(answers, ["t001 200 OK", "t003 501", "t004 200 OK", "t006 400", "t007 200 OK"]);
    call.ends_clean().await;
}

#[tokio::test]
async fn a_bye_that_overtakes_the_last_chunk_does_not_cost_the_file() {
    let (mut call, mut msrp) = Call::incoming().await;
    call.server.write(&call.leg.request("BYE", "", b"")).await;
    call.server.until(|sip| sip.status() == Some(200)).await;

    msrp.chunk("t001", "Byte-Range: 1-10/10\r\nFailure-Report: no", "0123456789", '$').await;

    assert_eq!(call.download().await.unwrap(), "0123456789");
}

#[tokio::test]
async fn a_file_that_is_not_the_one_offered_is_discarded_with_its_reason() {
    for (range, content, flag, why, status) in [
        ("1-*/*", "0123456789+", '+', "size", "413"),
        ("1-5/11", "01234", '+', "size", "413"),
        ("1-5/*", "01234", '$', "size", "400"),
        ("1-10/10", "012345678!", '$', "hash", "200 OK"),
        ("1-*/10", "01234", '#', "broke it off", "200 OK"),
    ] {
        let (mut call, mut msrp) = Call::incoming().await;

        msrp.chunk("t001", &format!("Byte-Range: {range}"), content, flag).await;

        assert!(msrp.next().await.starts_with(&format!("MSRP t001 {status}\r\n")), "{content}");
        call.server.write(&call.leg.request("BYE", "", b"")).await;
        assert!(call.download().await.unwrap_err().contains(why), "{content}");
        msrp.until_closed().await;
        call.ends_clean().await;
    }
}

#[tokio::test]
async fn a_connection_that_is_cut_part_way_fails_the_file_and_ends_the_dialog() {
    let (mut call, mut msrp) = Call::incoming().await;
    msrp.chunk("t001", "Byte-Range: 1-5/10", "01234", '+').await;
    msrp.next().await;

    drop(msrp);

    let bye = call.server.until_request("BYE").await;
    assert_eq!(bye.fields.get("Reason"), Some(r#"SIP;cause=480;text="transmission failed""#));
    call.server.answer(&bye, "200 OK").await;
    assert!(call.download().await.unwrap_err().contains("did not arrive whole"));
    call.ends_clean().await;
}

#[tokio::test]
async fn an_offerer_that_insists_on_connecting_is_listened_for() {
    let mut call = Call::new().await;
    call.server.write(&call.leg.invite(call.leg.sdp(SELECTOR), true)).await;
    assert_eq!(attribute(&call.leg.answered(&mut call.server).await, "setup").unwrap(), "passive");

    let address = call.leg.console_path.split('/').nth(2).unwrap().to_owned();
    let mut msrp = call.leg.over(TcpStream::connect(&address).await.unwrap());
    msrp.chunk("t001", "Byte-Range: 1-10/10", "0123456789", '$').await;

    assert_eq!(call.download().await.unwrap(), "0123456789");
    call.server.write(&call.leg.request("BYE", "", b"")).await;
    call.ends_clean().await;
}

#[tokio::test]
async fn an_unusable_offer_and_a_request_in_no_dialog_are_refused() {
    let mut call = Call::new().await;
    let sdp = call.leg.sdp(SELECTOR);
    for sdp in [
        sdp.replace("TCP/MSRP", "RTP/AVP"),
        sdp.replace("a=path", "a=x"),
        sdp.replace("sendonly", "recvonly"),
        "?".into(),
    ] {
        call.server.write(&call.leg.invite(sdp, true)).await;
        assert_eq!(call.server.until(|sip| sip.status() >= Some(200)).await.status(), Some(488));
    }
    for method in ["BYE", "INFO"] {
        call.server.write(&call.leg.request(method, "", b"")).await;
        assert_eq!(call.server.next_status().await, 481);
    }
    assert_eq!(call.desk.desk.open_offers().await.unwrap(), []);
    call.ends_clean().await;
}

#[tokio::test]
async fn an_invitation_that_is_cancelled_and_not_kept_expires() {
    let mut call = Call::new().await;
    call.server.write(&call.leg.invite(call.leg.sdp(SELECTOR), false)).await;
    let offer = call.desk.next_arrival().await;

    call.server.write(&call.leg.request("CANCEL", "", b"")).await;

    call.server.until(|sip| sip.status() == Some(487)).await;
    call.server.during(call.desk.until_state(offer.key, ItemState::Expired)).await;
    call.ends_clean().await;
}

#[tokio::test]
async fn an_offer_stands_while_the_server_is_too_busy_to_say_whether_it_has_kept_the_file() {
    let mut call = Call::new().await;
    call.server.write(&call.leg.invite(call.leg.sdp(SELECTOR), false)).await;
    let offer = call.desk.next_arrival().await;
    call.server.write(&call.leg.request("CANCEL", "", b"")).await;

    let question = call.server.until(|sip| sip.content == [0x0B]).await;
    call.server.answer(&question, "503 Service Unavailable").await;

    call.desk.desk.answer_offer(offer.key, mcdata_desk::Decision::Accept).await.unwrap();
    let question = call.server.until(|sip| sip.content == [0x0B]).await;
    call.server.answer(&question, "503 Service Unavailable").await;

    call.server.during(call.desk.until_state(offer.key, ItemState::Failed)).await;
}

#[tokio::test]
async fn a_bye_that_crosses_ours_leaves_the_file_sent() {
    let (mut call, item, invite) = Call::outgoing(5).await;
    assert_eq!(
        attribute(&invite, "file-selector").unwrap(),
        "name:\"plan.txt\" size:5 type:text/plain hash:sha-1:9A:DD:BF:54:41:19:EF:A4:A6:42:23:B6:49:75:0A:51:0F:0D:46:3F"
    );
    let mut msrp = call.take(&invite, "").await;
    let chunk = msrp.next().await;
    assert!(
        chunk.contains(
            "Byte-Range: 1-5/5\r\nContent-Type: application/vnd.3gpp.mcdata-file\r\n\r\nxxxxx\r\n-------"
        ),
        "{chunk}"
    );
    msrp.respond(&chunk, "200 OK").await;

    let ours = call.server.until_request("BYE").await;
    call.server.write(&call.leg.request("BYE", "", b"")).await;
    assert_eq!(call.server.next_status().await, 481);
    call.server.answer(&ours, "481 Gone").await;

    assert_eq!(ours.start_line, "BYE sip:focus@mc.example SIP/2.0");
    call.desk.outcome(item).await.unwrap();
    msrp.until_closed().await;
    call.ends_clean().await;
}

#[tokio::test]
async fn an_answer_that_is_unusable_or_allows_less_and_a_refused_chunk_each_leave_the_file_not_sent() {
    for case in ["unusable", "limit of 4", "413"] {
        let (mut call, item, invite) = Call::outgoing(5).await;
        let msrp = match case {
            "unusable" => {
                call.leg.answer(&mut call.server, &invite, "", &call.leg.sdp("a=inactive")).await;
                None
            }
            "limit of 4" => Some(call.take(&invite, "\r\na=max-size:4").await),
            _ => {
                let mut msrp = call.take(&invite, "").await;
                let chunk = msrp.next().await;
                msrp.respond(&chunk, "413").await;
                Some(msrp)
            }
        };

        let bye = call.server.until_request("BYE").await;
        call.server.answer(&bye, "200 OK").await;
        assert!(bye.fields.get("Reason").unwrap().contains("480"));
        assert!(call.desk.outcome(item).await.unwrap_err().message.contains(case));
        if let Some(msrp) = msrp {
            assert_eq!(msrp.until_closed().await, [""; 0]);
        }
        call.ends_clean().await;
    }
}

#[tokio::test]
async fn a_warning_is_answered_with_what_is_left_and_an_extension_that_crosses_the_release_changes_nothing() {
    let (mut call, item, invite) = Call::outgoing(1024).await;
    let mut msrp = call.take(&invite, "").await;
    msrp.next().await;

    call.server.write(&call.leg.request("INFO", RELEASE_INFO, &[0x0A, 0x01, 0xB1])).await;
    assert_eq!(call.server.next_status().await, 200);
    let left = call.server.until_request("INFO").await;
    call.server.answer(&left, "200 OK").await;
    assert_eq!(left.content, b"\x03\x01\x78\x00\x05\x011024");

    let crossing = async {
        let asking = call.server.until_request("INFO").await;
        assert_eq!(asking.content, [0x0A, 0x02]);
        call.server
            .write(&call.leg.request("BYE", "Reason: SIP;cause=200;text=\"time limit reached\"\r\n", b""))
            .await;
        call.server.answer(&asking, "481 Gone").await;
    };
    assert!(tokio::join!(call.desk.desk.extend(item.key), crossing).0.is_err());

    call.desk
        .until(Event::Released { id: item.id, reason: Some("time limit reached".into()), by: None })
        .await;
    call.desk.until_state(item.key, ItemState::Released).await;
    msrp.until_closed().await;
    call.ends_clean().await;
}

#[tokio::test]
async fn cancelling_while_it_rings_sends_cancel() {
    let (mut call, item, invite) = Call::outgoing(5).await;
    call.server.answer(&invite, "100 Trying").await;

    call.desk.desk.cancel(item.key).await.unwrap();

    let cancel = call.server.until_request("CANCEL").await;
    assert_eq!(cancel.fields.get("Via"), invite.fields.get("Via"));
    call.server.answer(&cancel, "200 OK").await;
    call.server.answer(&invite, "487 Request Terminated").await;
    call.server.until_request("ACK").await;
    assert_eq!(call.desk.desk.item(item.key).await.unwrap().state, ItemState::Cancelled);
    call.ends_clean().await;
}

#[tokio::test]
async fn a_session_follows_422_is_refreshed_and_ends_when_its_refresh_finds_nobody() {
    let mut call = Call::new().await;
    let desk = call.desk.desk.clone();
    let opening = async {
        let first = call.server.until_request("INVITE").await;
        call.server.answer(&first, "422 Session Interval Too Small\r\nMin-SE: 3600").await;
        let second = call.server.until_request("INVITE").await;
        assert_eq!(
            ["Session-Expires", "Min-SE", "CSeq"].map(|name| second.fields.get(name).unwrap()),
            ["3600", "3600", "2 INVITE"]
        );
        let headers = "Session-Expires: 2;refresher=uac\r\nRecord-Route: <sip:far.example;lr>, <sip:near.example;lr>\r\n";
        call.leg.answer(&mut call.server, &second, headers, &call.leg.sdp("a=setup:passive")).await;
        call.leg.connected().await
    };
    let with = unit("e1");
    let (opened, msrp) = tokio::join!(desk.start_session(&with, Priority::Normal, None), opening);
    opened.unwrap();

    let refresh = call.server.until_request("INVITE").await;
    assert_eq!(
        refresh.fields.values("Route").collect::<Vec<_>>(),
        ["<sip:near.example;lr>", "<sip:far.example;lr>"]
    );
    call.server.answer(&refresh, "481 Gone").await;

    call.server
        .during(call.desk.wait_for(|event| matches!(event, Event::Session { open: false, .. }).then_some(())))
        .await;
    msrp.until_closed().await;
    call.ends_clean().await;
}

#[tokio::test]
async fn a_deferred_list_in_the_old_form_gives_one_offer_however_often_it_comes() {
    let mut call = Call::new().await;
    let list = Message::DeferredResponse(Elements {
        payloads: vec![Payload::file_url("https://x.org/f/map.png")],
        ..Elements::default()
    });

    for _ in 0..2 {
        assert_eq!(
            call.server.deliver(Body { signalling: vec![list.encode().unwrap()], ..Body::default() }).await,
            200
        );
    }

    let offers = call.desk.desk.open_offers().await.unwrap();
    assert_eq!(offers.into_iter().map(|it| it.file.unwrap().name).collect::<Vec<_>>(), ["map.png"]);
}
