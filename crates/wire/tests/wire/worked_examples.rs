//! Messages worked out from the tables of clause 15, which pin the octets. Client and lab share this codec,
//! so their agreeing with each other would prove little.

use chrono::DateTime;
use mcdata_wire::{DecodeError, Metadata, Position, binary::*};

pub(crate) const CONVERSATION: &str = "11111111222243338444555555555555";
pub(crate) const MESSAGE: &str = "aaaaaaaabbbb4ccc8dddeeeeeeeeeeee";
const URL: &str = "7800120468747470733a2f2f782e6f72672f662f31";

pub(crate) fn octets(fields: &[&str]) -> Vec<u8> {
    hex::decode(fields.concat()).unwrap()
}

pub(crate) fn signalling(seconds_past_noon: i64, elements: Elements) -> Signalling {
    Signalling {
        time: DateTime::from_timestamp(1_768_478_400 + seconds_past_noon, 0).unwrap().into(),
        conversation: "11111111-2222-4333-8444-555555555555".parse().unwrap(),
        id: "aaaaaaaa-bbbb-4ccc-8ddd-eeeeeeeeeeee".parse().unwrap(),
        elements,
    }
}

fn with_url() -> Elements {
    Elements { payloads: vec![Payload::file_url("https://x.org/f/1")], ..Elements::default() }
}

#[track_caller]
fn check(message: Message, length: usize, fields: &[&str]) {
    assert_eq!(octets(fields).len(), length);
    assert_eq!(hex::encode(message.encode().unwrap()), fields.concat());
    assert_eq!(Message::decode(&octets(fields)), Ok(message));
}

#[test]
fn sds_signalling() {
    let start = ["01", "006968d6c0", CONVERSATION, MESSAGE].concat();
    check(Message::SdsSignalling(signalling(0, Elements::default())), 38, &[&start]);

    let reply = Elements {
        in_reply_to: "01234567-89ab-4cde-8f01-23456789abcd".parse().ok(),
        disposition_request: Some(DispositionRequest::DeliveryAndRead),
        sender: "sip:al@x.org".parse().ok(),
        ..Elements::default()
    };
    let fields = [&start, "210123456789ab4cde8f0123456789abcd", "83", "51000c7369703a616c40782e6f7267"];
    check(Message::SdsSignalling(signalling(0, reply)), 71, &fields);

    let for_application = Elements {
        disposition_request: Some(DispositionRequest::Delivery),
        application: Application { id: None, extended_id: Some(b"\x01avl".into()) },
        ..Elements::default()
    };
    check(Message::SdsSignalling(signalling(0, for_application)), 46, &[&start, "81", "7d00040161766c"]);
}

#[test]
fn data_payload() {
    let data = |payloads| Message::Data(Elements { payloads, ..Elements::default() });
    check(data(vec![Payload::text("Hello")]), 11, &["03", "01", "7800060148656c6c6f"]);

    let position = Payload::location(Position { latitude: -33.45, longitude: -70.66 });
    assert_eq!(position.as_location().unwrap().to_string(), "33.4500 S 70.6600 W");
    check(
        data(vec![Payload::text("Here"), position]),
        20,
        &["03", "02", "7800050148657265", "78000705af92c5cdc0bd"],
    );
}

#[test]
fn fd_signalling() {
    let metadata = Metadata {
        name: Some("a.txt".into()),
        size: Some(5),
        media_type: Some("text/plain".into()),
        ..Metadata::default()
    };
    let elements = Elements {
        report_completion: true,
        mandatory_download: true,
        metadata: Some(metadata.to_string()),
        ..with_url()
    };
    let metadata = [
        "79003166696c652d73656c6563746f723a6e616d653a2261",
        "2e747874222073697a653a3520747970653a746578742f70",
        "6c61696e",
    ];
    let fields = ["02", "006968d6c0", CONVERSATION, MESSAGE, "91", "a1", URL, &metadata.concat()];
    check(Message::FdSignalling(signalling(0, elements)), 113, &fields);
}

#[test]
fn notifications() {
    let about = signalling(1, Elements { sender: "sip:bo@x.org".parse().ok(), ..Elements::default() });
    let fields = ["05", "02", "006968d6c1", CONVERSATION, MESSAGE, "51000c7369703a626f40782e6f7267"];
    check(
        Message::SdsNotification(Notification { kind: ShortDataDisposition::Delivered, about }),
        54,
        &fields,
    );

    let completed =
        Notification { kind: FileDisposition::Completed, about: signalling(1, Elements::default()) };
    check(Message::FdNotification(completed), 39, &["06", "03", "006968d6c1", CONVERSATION, MESSAGE]);

    let expired = Notification { kind: FileFate::Expired, about: signalling(3600, Elements::default()) };
    check(Message::FdNetworkNotification(expired), 39, &["09", "01", "006968e4d0", CONVERSATION, MESSAGE]);
}

#[test]
fn release_and_termination() {
    let query = Elements { query_remaining_data: true, ..Elements::default() };
    check(Message::Release { kind: ReleaseKind::Intent, elements: query }, 3, &["0a", "01", "b1"]);
    let refused = Elements { extension_response: Some(ExtensionResponse::Rejected), ..Elements::default() };
    check(
        Message::Release { kind: ReleaseKind::ExtensionResponse, elements: refused },
        3,
        &["0a", "03", "c2"],
    );

    let Signalling { conversation, id, .. } = signalling(0, Elements::default());
    let termination = |kind, elements| Message::FdHttpTermination { conversation, id, kind, elements };
    check(termination(TerminationKind::Request, with_url()), 55, &["0d", CONVERSATION, MESSAGE, "01", URL]);
    let success = Elements { release_response: Some(ReleaseResponse::Success), ..with_url() };
    check(
        termination(TerminationKind::Response, success),
        56,
        &["0d", CONVERSATION, MESSAGE, "02", "d1", URL],
    );
}

#[test]
fn deferred_data_response() {
    check(Message::DeferredResponse(with_url()), 23, &["0c", "01", URL]);
}

#[test]
fn elements_are_read_in_any_order_and_unknown_ones_are_passed_over() {
    let read = Message::decode(&octets(&[
        "02",
        "006968d6c0",
        CONVERSATION,
        MESSAGE,
        URL,
        "f7",
        "7f0002abcd",
        "91",
        "3301a1",
    ]));
    let elements = Elements { report_completion: true, tail: vec![0x33, 0x01, 0xa1], ..with_url() };
    assert_eq!(read, Ok(Message::FdSignalling(signalling(0, elements))));
}

#[test]
fn a_broken_message_says_what_is_wrong() {
    let error = |fields: &[&str]| Message::decode(&octets(fields)).unwrap_err();
    assert_eq!(
        error(&["01", "006968d6c0", CONVERSATION, "aaaa"]),
        DecodeError::Truncated { field: "Message ID", offset: 24 }
    );
    assert_eq!(error(&["0301", "7800060148"]), DecodeError::Truncated { field: "payload", offset: 7 });
    assert_eq!(error(&["0302", "7800020148"]), DecodeError::PayloadCount { announced: 2, found: 1 });
    assert_eq!(error(&["04"]), DecodeError::Reserved { field: "message type", value: 4 });
    assert_eq!(
        error(&["0609"]),
        DecodeError::Reserved { field: "FD disposition notification type", value: 9 }
    );
    assert_eq!(error(&["4301"]), DecodeError::Protected);
}

#[test]
fn a_text_fits_up_to_65534_octets() {
    let encode = |length| {
        Message::Data(Elements { payloads: vec![Payload::text(&"x".repeat(length))], ..Elements::default() })
            .encode()
    };
    assert_eq!(encode(65_534).map(|octets| octets.len()), Ok(65_540));
    assert_eq!(encode(65_535), Err(TooLong));
}

#[test]
fn coded_text_is_read_in_its_charset() {
    let payload = Payload { content_type: Payload::CODED_TEXT, data: b"\x00\x04caf\xe9".into() };
    assert_eq!(payload.as_text().as_deref(), Some("café"));
}
