//! What another vendor's server, or a faulty one, may send.

use std::io::Read;

use chrono::{TimeDelta, Utc};
use flate2::{
    Compression,
    read::{DeflateEncoder, GzEncoder, ZlibEncoder},
};
use mcdata_desk::{Event, Item, Party, Status::*, TextOrder, Wanted};
use mcdata_wire::{
    Body,
    binary::{
        Application, DispositionRequest, Elements, Message, Notification, Payload, ShortDataDisposition,
        Signalling,
    },
    multipart::Part,
    xml::Info,
};

use crate::rig::{
    bodies::{from, signalling, text, text_with},
    scene::{group, group_id, unit, user},
    scripted_server::{ScriptedServer, message, message_with},
};

/// Stated by a clock that is five hours behind.
fn report(about: &Item, name: &str, kind: ShortDataDisposition) -> Vec<u8> {
    let elements = Elements { sender: Some(user(name)), ..Elements::default() };
    let about = Signalling {
        time: (Utc::now() - TimeDelta::hours(5)).into(),
        conversation: about.conversation,
        id: about.id,
        elements,
    };
    Message::SdsNotification(Notification { kind, about }).encode().unwrap()
}

#[tokio::test]
async fn each_message_is_handled_once_however_it_is_cut_or_repeated() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let first = text("first");
    let transaction = message(first.clone());

    for segment in transaction.chunks(7) {
        server.write(segment).await;
    }
    assert_eq!(server.next_status().await, 200);
    server
        .write(&[&transaction[..], b"\r\n\r\n", &message(first), b"\r\n", &message(text("second"))].concat())
        .await;
    for _ in 0..3 {
        assert_eq!(server.next_status().await, 200);
    }

    assert_eq!(desk.next_arrival().await.text.as_deref(), Some("first"));
    assert_eq!(desk.next_arrival().await.text.as_deref(), Some("second"));
}

#[tokio::test]
async fn a_text_is_taken_in_each_form_that_the_grammar_of_sip_allows() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    for (plain, lawful) in [
        ("mc.example SIP/2.0", "mc.example sip/2.0"),
        ("mc.example SIP/2.0", "mc.example;transport=pigeon;x SIP/2.0"),
        ("MESSAGE sip:desk@mc.example", "MESSAGE tel:+15550100"),
        ("v: SIP/2.0/TCP 127.0.0.1:5060;branch=", "Via  : sip / 2.0\r\n /TCP [::1] : 5060 ; BRANCH = "),
        (";tag=1", "; TAG\t= 1 ; note = \"a = b;c\""),
        (";tag=1", ";no-tag"),
        ("<sip:mcdata@mc.example>", "<urn:service:sos>"),
        ("1 MESSAGE", "0009\r\n\tMESSAGE"),
        ("multipart/mixed;", "Multipart / MIXED ; "),
    ] {
        let octets = message(text(lawful));
        let at = octets.windows(plain.len()).position(|it| it == plain.as_bytes()).unwrap();
        server.write(&[&octets[..at], lawful.as_bytes(), &octets[at + plain.len()..]].concat()).await;
        assert_eq!(server.next_status().await, 200, "{lawful}");
        assert_eq!(desk.next_arrival().await.text.as_deref(), Some(lawful));
    }
}

#[tokio::test]
async fn an_answer_is_taken_in_each_form_that_the_grammar_of_sip_allows() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    for (lawful, changes) in [
        ("202 ", &[][..]),
        ("299 Принято; \t%41", &[]),
        ("202 Accepted", &[("SIP/2.0 ", "sip/2.0 "), (";branch=", " ; Branch = "), ("\nVia:", "\nv :\r\n")]),
        ("202 Accepted", &[(" MESSAGE", "\r\n\tMESSAGE"), ("CSeq: ", "cseq: 00"), (";tag=", " ;TAG = ")]),
        ("202 Accepted\r\nWarning: 399 [::1]:5060 \"a, b\"\r\nContact: *\r\nExpires:", &[]),
    ] {
        let sent = desk.desk.send_text(TextOrder::new(unit("e1"), "Hello")).await.unwrap();
        let request = server.next_message().await;
        server.answer(&request, "199 Unheard Of").await;
        let answer =
            changes.iter().fold(request.answer(lawful), |it, (plain, other)| it.replace(plain, other));
        server.write(answer.as_bytes()).await;
        desk.until(Event::Sent { id: sent.id }).await;
    }
}

#[tokio::test]
async fn a_text_is_in_the_database_by_the_time_that_it_is_answered() {
    let (mut server, desk) = ScriptedServer::with_console().await;
    for count in 1..=20 {
        assert_eq!(server.deliver(text("Stored")).await, 200);
        assert_eq!(desk.stored(|db| db.parties(None)).await[0].unread, count);
    }
}

#[tokio::test]
async fn what_cannot_be_read_is_refused_and_the_next_message_is_handled() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let plain = String::from_utf8(message(Body { info: from("e1"), ..Body::default() })).unwrap();
    let altered = |old: &str, new: &str| plain.replace(old, new);

    for (octets, status) in [
        (message(Body { signalling: vec![vec![1, 2, 3]], ..text("cut off") }), 400),
        (message(Body { payload: None, ..text("no payload") }), 400),
        (message(Body { payload: Some(vec![0; 1 << 20]), ..text("too large") }), 513),
        (altered("</mcdatainfo>", "</mcdatainf0>").into(), 400),
        (altered("MESSAGE sip:desk@mc.example SIP/2.0", "nonsense").into(), 400),
        (altered(" ;tag=1\r\n", "").into(), 400),
        (altered("MESSAGE", "REFER").into(), 405),
    ] {
        server.write(&octets).await;
        assert_eq!(server.next_status().await, status, "{}", String::from_utf8_lossy(&octets[..300]));
    }
    let application = Application { id: Some(7), extended_id: None };
    assert_eq!(
        server
            .deliver(text_with(from("e1"), Elements { application, ..Elements::default() }, b"for a program"))
            .await,
        200
    );
    assert_eq!(server.deliver(text("fine")).await, 200);

    assert_eq!(desk.next_arrival().await.text.as_deref(), Some("fine"));
}

#[tokio::test]
async fn a_compressed_body_is_read_unless_it_swells_past_the_limit_or_its_coding_is_unknown() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let pack = |way: &str, octets: &[u8]| {
        let (mut packed, level) = (Vec::new(), Compression::fast());
        match way {
            "gzip" => GzEncoder::new(octets, level).read_to_end(&mut packed),
            "zlib" => ZlibEncoder::new(octets, level).read_to_end(&mut packed),
            _ => DeflateEncoder::new(octets, level).read_to_end(&mut packed),
        }
        .unwrap();
        packed
    };
    let swollen = Body { file: Some(vec![0; 2 << 20]), ..text("swollen") };
    for (coding, way, body, status) in [
        ("gzip", "gzip", swollen, 513),
        ("br", "gzip", text("unknown"), 415),
        ("gzip", "zlib", text("mislabelled"), 400),
        ("GZIP", "gzip", text("gzip"), 200),
        ("identity, deflate", "zlib", text("zlib"), 200),
        ("deflate", "bare", text("bare"), 200),
    ] {
        let body = body.encode();
        let packed = Part { octets: pack(way, &body.octets), ..body };
        server.write(&message_with(&format!("e: {coding}\r\n"), packed)).await;
        assert_eq!(server.next_status().await, status, "{coding} {way}");
        if status == 200 {
            assert_eq!(desk.next_arrival().await.text.as_deref(), Some(way));
        }
    }
}

#[tokio::test]
async fn a_text_with_no_calling_user_is_from_the_sender_that_it_names_or_from_nobody_known() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let signed = Elements { sender: Some(user("e2")), ..Elements::default() };

    server.deliver(text_with(from("e1"), signed.clone(), b"a")).await;
    server.deliver(text_with(Some(Info::default()), signed, b"b")).await;
    server
        .deliver(text_with(
            None,
            Elements { disposition_request: Some(DispositionRequest::Delivery), ..Elements::default() },
            b"c\xff",
        ))
        .await;

    for (party, words) in [(unit("e1"), "a"), (unit("e2"), "b"), (Party::Unknown, "c\u{fffd}")] {
        let item = desk.next_arrival().await;
        assert_eq!((item.party, item.text.as_deref()), (party, Some(words)));
    }
}

#[tokio::test]
async fn a_report_is_addressed_as_the_standard_says() {
    let (mut server, _desk) = ScriptedServer::with_console().await;
    let controller_psi = "sip:controller@mc.example".parse().ok();
    let routing = Info { calling_group: Some(group_id("north")), controller_psi, ..Info::default() };
    let asking = Elements { disposition_request: Some(DispositionRequest::Delivery), ..Elements::default() };
    let sent = text_with(Some(Info { calling_user: Some(user("e1")), ..routing.clone() }), asking, b"Hello");

    assert_eq!(server.deliver(sent.clone()).await, 200);
    let report = server.next_message().await;

    assert_eq!(report.start_line, "MESSAGE sip:mcdata@mc.example SIP/2.0");
    assert_eq!(report.fields.get("P-Preferred-Service"), Some("urn:urn-7:3gpp-service.ims.icsi.mcdata.sds"));
    let accept_contacts = [
        "*;+g.3gpp.mcdata.sds;require;explicit",
        "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata.sds\";require;explicit",
    ];
    assert_eq!(report.fields.values("Accept-Contact").collect::<Vec<_>>(), accept_contacts);
    let Body { info, resource_list, signalling, payload, .. } = report.body();
    assert_eq!((info, resource_list, payload), (Some(routing), Some(vec![user("e1")]), None));
    assert_eq!(signalling[0][..2], [0x05, 0x02]);
    assert_eq!(signalling[0][7..], [&sent.signalling[0][6..38], b"\x51\x00\x13sip:desk@mc.example"].concat());
}

#[tokio::test]
async fn reports_that_come_early_twice_out_of_order_or_from_a_stranger_are_all_kept() {
    use ShortDataDisposition as Said;
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let sent = desk
        .desk
        .send_text(TextOrder { wanted: Some(Wanted::Both), ..TextOrder::new(unit("e1"), "Hello") })
        .await
        .unwrap();
    let request = server.next_message().await;

    for said in [Said::Read, Said::Delivered, Said::Read] {
        assert_eq!(
            server
                .deliver(Body {
                    info: from("e1"),
                    signalling: vec![report(&sent, "e1", said)],
                    ..Body::default()
                })
                .await,
            200
        );
    }
    server.answer(&request, "202 Accepted").await;
    let many =
        vec![report(&sent, "stranger", Said::Delivered), vec![0x05], report(&sent, "e1", Said::Undelivered)];
    assert_eq!(server.deliver(Body { signalling: many, ..Body::default() }).await, 200);
    desk.until(Event::Sent { id: sent.id }).await;

    desk.assert_statuses(&sent, &[("stranger", Delivered), ("e1", Read)]).await;
    assert_eq!(desk.reports(&sent, "e1").await, [Read, Delivered, Read, Undelivered]);
    let [stranger, e1] = desk.desk.recipients(sent.key).await.unwrap().try_into().unwrap();
    assert_eq!(
        (stranger.expected, stranger.aggregated, e1.expected, e1.aggregated),
        (false, true, true, false)
    );
    assert_eq!((e1.reported_at.unwrap() - e1.stated_at.unwrap()).num_hours(), 5);
}

#[tokio::test]
async fn an_echo_of_ones_own_group_text_is_not_shown() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    desk.desk.send_text(TextOrder::new(group("north"), "Mine")).await.unwrap();
    let request = server.next_message().await;
    server.answer(&request, "202 Accepted").await;

    assert_eq!(server.deliver(Body { info: from("desk"), ..request.body() }).await, 200);
    server.deliver(text("Theirs")).await;

    assert_eq!(desk.next_arrival().await.text.as_deref(), Some("Theirs"));
}

#[tokio::test]
async fn an_offer_is_shown_under_its_own_name_and_not_fetched_from_an_unlisted_origin_or_past_the_limit() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let elsewhere = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/f/1", elsewhere.local_addr().unwrap());

    for (url, size, reason) in [
        (&*url, 5, "on another server"),
        ("file:///x", 5, "not a web address"),
        (&url, u64::MAX, "limit of 4 GiB"),
    ] {
        let metadata = Some(format!("name:\"../x.txt\" size:{size}"));
        let elements = Elements {
            mandatory_download: true,
            payloads: vec![Payload::file_url(url)],
            metadata,
            ..Elements::default()
        };
        let offer = Message::FdSignalling(signalling(elements)).encode().unwrap();
        assert_eq!(
            server.deliver(Body { info: from("e1"), signalling: vec![offer], ..Body::default() }).await,
            200
        );

        assert_eq!(desk.next_arrival().await.file.unwrap().name, "../x.txt");
        let failure = desk.next_download().await.unwrap_err();
        assert!(failure.contains(reason), "{failure}");
    }
    assert_eq!(server.folder.path().join("partial").read_dir().unwrap().count(), 0);
}

#[tokio::test]
async fn a_report_counts_for_its_recipient_however_the_address_is_spelt() {
    for (written, heard) in
        [("sip:e1@mc.example", "sip:%65%31@MC.example;gr=7"), ("sip:%651@mc.example", "sip:e1@mc.example")]
    {
        let (id, name, role) = (written.parse().unwrap(), "Engine 1".to_owned(), Default::default());
        let contact = mcdata_client::Contact { id, name, role };
        let to = Party::User(contact.id.clone());
        let (mut server, desk) = ScriptedServer::with_console_whose(|it| it.contacts.push(contact)).await;
        let sent = desk.write(to, "Hello", Wanted::Delivery).await;
        let request = server.next_message().await;
        server.answer(&request, "202 Accepted").await;

        let info = Info { calling_user: heard.parse().ok(), ..Default::default() };
        server
            .deliver(Body {
                signalling: vec![report(&sent, "e1", ShortDataDisposition::Delivered)],
                ..info.into()
            })
            .await;

        let [only] = desk.desk.recipients(sent.key).await.unwrap().try_into().unwrap();
        assert_eq!((only.user.as_str(), only.status), (written, Delivered));
    }
}

#[tokio::test]
async fn an_affiliation_is_read_in_any_layout_and_is_refused_only_on_the_servers_word() {
    use mcdata_client::Affiliation::{Affiliated, Affiliating, Refused, Unknown};
    let listed = "<affiliation group='sip:north@mc.example' status='affiliated'/>";
    let trial = async |(user, inside, expected): (&str, String, _)| {
        let north =
            mcdata_client::Group { id: group_id("north"), name: None, members: Vec::new(), protected: false };
        let (mut server, mut desk) = ScriptedServer::before_sign_in(|it| it.groups.push(north)).await;
        let publish = server
            .until(|it| it.method() == Some("PUBLISH") && it.fields.get("Event") == Some("presence"))
            .await;
        server.answer(&publish, "200 OK").await;
        let asked = publish.body().presence.unwrap();
        let inside = inside
            .replace("{id}", &asked.publish_id.unwrap())
            .replace("{CLIENT}", &asked.clients[0].client.as_str()[9..].to_uppercase())
            .replace("{client}", asked.clients[0].client.as_str());
        let document = format!(
            "<presence xmlns='urn:ietf:params:xml:ns:pidf' entity='sip:{user}@mc.example'>{inside}</presence>"
        );
        let notify = message_with("Event: presence\r\n", Part::new("application/pidf+xml", document));
        server.write(String::from_utf8(notify).unwrap().replace("MESSAGE", "NOTIFY").as_bytes()).await;
        server.during(desk.until_ready()).await;

        assert_eq!(desk.desk.view().groups[0].affiliation, expected, "{inside}");
        let warning = desk.desk.notices().into_iter().find(|it| it.code == mcdata_desk::Code::GroupUnheard);
        assert_eq!(warning.is_some_and(|it| it.message.contains("did not affiliate")), expected == Refused);
    };
    let trials = [
        ("desk", format!("<tuple id='t1'><status>{listed}</status></tuple>"), Affiliated),
        ("desk", format!("<tuple id='{{client}}'><status/></tuple>{listed}"), Affiliated),
        ("desk", "<tuple><affiliation><group>sip:north@MC.example</group><status>Affiliated</status></affiliation></tuple>".to_owned(), Affiliated),
        ("desk", format!("<tuple id='{{client}}'/><tuple id='other'>{listed}</tuple><p-id>{{id}}</p-id>"), Refused),
        ("desk", "<tuple id='{client}'><status/></tuple>".to_owned(), Unknown),
        ("desk", format!("<tuple id='{{CLIENT}}'/><tuple id='other'>{listed}</tuple><p-id>{{id}}</p-id>"), Refused),
        ("desk", format!("<tuple>{}</tuple><p-id>{{id}}</p-id>", listed.replace("'affiliated'", "'pending'")), Affiliating),
        ("e1", format!("<tuple id='t1'>{listed}</tuple>"), Unknown),
    ];
    futures_util::future::join_all(trials.map(|it| Box::pin(trial(it)))).await;
}
