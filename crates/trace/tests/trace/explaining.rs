//! What is said of each field, in whole and in broken messages.

use base64::{Engine, engine::general_purpose::STANDARD};
use mcdata_wire::binary::{
    Message,
    off_network::{Datagram, Presence, Transfer},
};
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::{decode_all, explain, field, flatten, message, notification};

#[test]
fn each_element_has_its_name_its_clause_and_its_octets() {
    let explanation = explain(&notification());

    let fields: Vec<_> = explanation
        .fields
        .iter()
        .map(|it| (it.name.as_str(), it.clause.unwrap(), it.start..it.end))
        .collect();
    let expected = [
        ("Message type", "15.2.2", 0..1),
        ("SDS disposition notification type", "15.2.5", 1..2),
        ("Date and time", "15.2.8", 2..7),
        ("Conversation ID", "15.2.9", 7..23),
        ("Message ID", "15.2.10", 23..39),
        ("Sender MCData user ID", "15.2.15", 39..54),
    ];
    assert_eq!(fields, expected);
    assert_eq!((explanation.kind.as_str(), explanation.status), ("sds-notification", Some("delivered")));
    assert_eq!(explanation.time.unwrap().to_rfc3339(), "2026-01-15T12:00:01+00:00");
}

#[test]
fn each_off_network_extension_is_named_and_read_to_its_end() {
    let transfer = |step| Datagram::Transfer(mcdata_wire::MessageId::random(), step);
    for (datagram, title) in [
        (
            Datagram::Presence { user: "a@x.org".parse().unwrap(), name: "A".into(), state: Presence::Here },
            "PRESENCE",
        ),
        (transfer(Transfer::Want { ticket: 1, ranges: vec![0..9, 20..29] }), "FD WANT"),
        (transfer(Transfer::Ticket(1)), "FD TICKET"),
        (transfer(Transfer::Piece { offset: 9, octets: vec![0xff; 9] }), "FD PIECE"),
        (transfer(Transfer::Gone), "FD GONE"),
    ] {
        let explanation = explain(&datagram.encode().unwrap());
        assert_eq!((explanation.title.as_str(), explanation.flaws), (title, vec![]));
    }
}

#[test]
fn inside_sip_each_part_and_element_lies_where_it_is_said_to() {
    let octets = message("Call-ID: 1\r\n");

    let explanation = explain(&octets);

    let (id, user) = (field(&explanation, "Message ID"), field(&explanation, "mcdata-calling-user-id"));
    assert_eq!(octets[id.start..id.end], notification()[23..39]);
    assert_eq!(user.value, "sip:b&o@x.org");
    assert!(
        octets[user.start..].starts_with(b"<i:mcdata-calling") && octets[..user.end].ends_with(b"-user-id>")
    );
    assert_eq!(
        (explanation.title.as_str(), explanation.summary.as_str()),
        ("MESSAGE", "SDS NOTIFICATION, DELIVERED")
    );
    assert_eq!((explanation.flaws, explanation.differences), (vec![], vec![]));
}

#[test]
fn a_part_in_base64_is_read_too() {
    let body = STANDARD.encode(notification());
    let head = "MESSAGE sip:a@x.org SIP/2.0\r\nc: application/vnd.3gpp.mcdata-signalling\r\n\r\n";

    let explanation = explain(format!("{head}{body}").as_bytes());

    assert_eq!(
        (explanation.status, field(&explanation, "Message ID").start),
        (Some("delivered"), head.len())
    );
}

#[test]
fn a_broken_message_gives_what_could_be_read_the_offset_and_what_was_expected() {
    let (whole, sip) = (notification(), message("Call-ID: 1\r\n"));
    let cut = sip.len() - 20;
    for (octets, read, offset, expected) in [
        (&whole[..30], "Conversation ID", 23, "16 octets for Message ID"),
        (&whole[..45], "Message ID", 42, "12 octets for Sender MCData user ID"),
        (&[&[5, 9], &whole[2..]].concat(), "Sender MCData user ID", 1, "from 1 to 5"),
        (&[&whole[..39], &[0x33, 1, 2]].concat(), "Message ID", 39, "identifier of an information element"),
        (&[3, 2, 0x78, 0, 2, 1, b'A'], "Data", 7, "2 payloads"),
        (&sip[..cut], "Message ID", cut, "as Content-Length says"),
        (b"BYE sip:a@x.org SIP/2.0\r\nno colon\r\nTo: x\r\n\r\n", "To", 25, "a colon"),
        (b"SIP/2.0 200 OK\r\nc: a/b+xml\r\n\r\n<a><b>1</b></c>", "b", 41, "well-formed XML"),
        (b"MSRP a1 SEND\r\nContent-Type: a/b\r\n\r\nHi", "Content-Type", 37, "an end-line"),
    ] {
        let explanation = explain(octets);

        field(&explanation, read);
        let flaw = explanation.flaws.iter().find(|flaw| flaw.expected.contains(expected));
        assert_eq!(flaw.map(|it| it.offset), Some(offset), "{explanation}");
    }
}

#[test]
fn where_rsip_reads_differently_is_said() {
    for (header, difference) in [
        ("i: 1\r\n", "rsip finds no Call-ID header"),
        ("Call-ID: 1\r\nSubject: one\r\n two\r\n", "rsip refuses"),
        (
            "Call-ID: 1\r\nContact: <sip:a@x.org>;+g.3gpp.mcdata;+sip.instance=\"<urn:uuid:1>\"\r\n",
            "the Contact header",
        ),
    ] {
        let explanation = explain(&message(header));

        assert!(
            explanation.flaws.is_empty() && explanation.differences.concat().contains(difference),
            "{explanation}"
        );
    }
}

#[test]
fn the_networks_text_cannot_steer_a_terminal() {
    let explanation = explain(b"\x03\x01\x78\x00\x06\x01\x1b[2J\x07");

    assert!(
        !explanation.to_string().contains(['\x1b', '\x07']) && explanation.text.unwrap() == "\x1b[2J\x07"
    );
}

fn damaged(
    mut octets: Vec<u8>,
    changes: Vec<(prop::sample::Index, u8)>,
    end: prop::sample::Index,
) -> Vec<u8> {
    changes.into_iter().for_each(|(at, octet)| *at.get_mut(&mut octets) = octet);
    octets.truncate(end.index(octets.len() * 2) + 1);
    octets
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_the_client_would_refuse_has_a_flaw(changes in vec(any::<(prop::sample::Index, u8)>(), 0..3), end: prop::sample::Index) {
        let octets = damaged(notification(), changes, end);
        prop_assume!(![0, 7, 8].contains(&octets[0]) && octets[0] < 0x40);

        let explanation = explain(hex::encode(&octets).as_bytes());

        prop_assert!(Message::decode(&octets).is_ok() || !explanation.flaws.is_empty());
    }

    #[test]
    fn no_damage_puts_a_field_outside_its_message(changes in vec(any::<(prop::sample::Index, u8)>(), 0..6), end: prop::sample::Index) {
        for decoded in decode_all(&damaged(message("Call-ID: 1\r\n"), changes, end)).map(|it| it.0).unwrap_or_default() {
            let length = decoded.explanation.hex.len() / 2;
            prop_assert!(flatten(&decoded.explanation.fields).iter().all(|it| it.start <= it.end && it.end <= length));
        }
    }
}
