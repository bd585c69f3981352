//! Off-network datagrams, worked out from the tables of 15.1.7 and 15.1.8.

use mcdata_wire::{
    MessageId,
    binary::{off_network::*, *},
};

use crate::worked_examples::{CONVERSATION, MESSAGE, octets, signalling};

const AL: &str = "000c7369703a616c40782e6f7267";
const BO: &str = "000c7369703a626f40782e6f7267";

fn from(name: &str) -> Elements {
    Elements { sender: Some(format!("{name}@x.org").parse().unwrap()), ..Elements::default() }
}

fn text() -> Datagram {
    let elements = Elements {
        disposition_request: Some(DispositionRequest::Delivery),
        group: Some("g1@x.org".parse().unwrap()),
        payloads: vec![Payload::text("Hello")],
        ..from("al")
    };
    Datagram::Text(signalling(0, elements))
}

#[test]
fn a_text_to_a_group() {
    let expected = octets(&[
        "1507006968d6c001",
        CONVERSATION,
        MESSAGE,
        AL,
        "81",
        "7b000c7369703a673140782e6f7267",
        "7800060148656c6c6f",
    ]);
    assert_eq!((text().encode().unwrap(), expected.len()), (expected.clone(), 79));
    assert_eq!(Datagram::decode(&expected), Ok(text()));
    assert!((0..expected.len()).all(|length| Datagram::decode(&expected[..length]).is_err()));
}

#[test]
fn a_notification_has_its_sender_in_either_form() {
    let report = Datagram::TextReport(Notification {
        kind: ShortDataDisposition::Delivered,
        about: signalling(1, from("bo")),
    });
    let with = |sender: &str| octets(&["150802006968d6c1", CONVERSATION, MESSAGE, sender]);
    assert_eq!(report.encode().unwrap(), with(BO));
    for sender in [BO, &format!("51{BO}")] {
        assert_eq!(Datagram::decode(&with(sender)).as_ref(), Ok(&report));
    }
}

#[test]
fn no_extension_starts_as_a_standard_datagram_does() {
    let offer = Elements {
        recipient: from("bo").sender,
        metadata: Some("size:5".to_owned()),
        mandatory_download: true,
        ..from("al")
    };
    let steps = [
        Transfer::Want { ticket: 7, ranges: vec![0..1200, 1 << 33..1 << 34] },
        Transfer::Ticket(u64::MAX),
        Transfer::Piece { offset: 1 << 32, octets: vec![0, 13, 10] },
        Transfer::Gone,
    ];
    let others = [
        Datagram::File(signalling(0, offer)),
        Datagram::FileReport(Notification {
            kind: FileDisposition::Completed,
            about: signalling(1, from("bo")),
        }),
        Datagram::Presence {
            user: from("al").sender.unwrap(),
            name: "Échelle 1".to_owned(),
            state: Presence::Leaving,
        },
    ];
    for datagram in steps.map(|step| Datagram::Transfer(MessageId::random(), step)).into_iter().chain(others)
    {
        let octets = datagram.encode().unwrap();
        assert_ne!(octets[0], CARRIER);
        assert_eq!(Datagram::decode(&octets), Ok(datagram));
    }
}

#[test]
fn an_alert_and_its_acknowledgement_whatever_follows_their_mandatory_fields() {
    const GROUP: &str = "000c7369703a673140782e6f7267";
    let alert = Alert {
        group: "g1@x.org".parse().unwrap(),
        user: "al@x.org".parse().unwrap(),
        stands: true,
        acknowledged_by: None,
        organisation: Some("Fire".into()),
    };
    let bare = Alert { organisation: None, ..alert.clone() };
    let by_bo = Alert { acknowledged_by: "bo@x.org".parse().ok(), ..bare.clone() };
    let cancellation = Alert { stands: false, ..bare.clone() };
    for (it, kind, rest) in
        [(&alert, "1511", "7f000446697265"), (&by_bo, "1512", BO), (&cancellation, "1513", "")]
    {
        assert_eq!(Datagram::Alert(it.clone()).encode().unwrap(), octets(&[kind, GROUP, AL, rest]));
        assert_eq!(Datagram::decode(&octets(&[kind, GROUP, AL, rest])), Ok(Datagram::Alert(it.clone())));
    }
    // As MCPTT writes them, with a location of unknown coding, and cut short.
    for (it, kind, rest) in [
        (&alert, "1511", "000446697265"),
        (&cancellation, "1513", AL),
        (&bare, "1511", "7e0002abcd"),
        (&bare, "1511", "7f0009"),
    ] {
        assert_eq!(
            Datagram::decode(&octets(&[kind, GROUP, AL, rest])),
            Ok(Datagram::Alert(it.clone())),
            "{rest}"
        );
    }
}
