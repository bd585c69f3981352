//! MSRP frames, SDP, and the headers and elements of release and the deferred list.

use mcdata_wire::{
    Metadata, Reason,
    binary::{Deferred, Elements, Message},
    msrp::{Assembly, ByteRange, Decoder, Flag, Head, Kind, Step, Uri},
    sdp::{Direction, Sdp, Setup, Terms},
};

const PATHS: &str =
    "To-Path: msrp://198.51.100.5:2855/far;tcp\r\nFrom-Path: msrp://192.0.2.10:7410/near;tcp\r\n";

/// Each frame's head, content and flag, read from segments of this size.
fn frames(stream: &[u8], segment: usize) -> Vec<(Head, Vec<u8>, Flag)> {
    let (mut decoder, mut buffer, mut frames, mut open) = (Decoder::default(), Vec::new(), Vec::new(), None);
    for octets in stream.chunks(segment) {
        buffer.extend(octets);
        while let Some((step, length)) = decoder.decode(&buffer).unwrap() {
            let taken: Vec<_> = buffer.drain(..length).collect();
            match step {
                Step::Head(head) => open = Some((head, Vec::new())),
                Step::Content => open.as_mut().unwrap().1.extend(taken),
                Step::End(flag) => {
                    frames.push(open.take().map(|(head, content)| (head, content, flag)).unwrap())
                }
            }
        }
    }
    assert!(buffer.is_empty() && open.is_none());
    frames
}

fn head(rest: &str) -> Head {
    frames(format!("MSRP abcd {rest}{PATHS}-------abcd$\r\n").as_bytes(), 1000).remove(0).0
}

fn near() -> Uri {
    Uri::parse("msrp://192.0.2.10:7410/near;tcp").unwrap()
}

#[test]
fn frames_are_whole_however_the_stream_is_cut_and_whatever_they_hold() {
    let content = "\r\n-------other$\r\n\0\r\n-------t2b7 is not its end\r\n-------t2b7x$\r\n\r\n";
    let stream = format!(
        "MSRP t1a9 SEND\r\n{PATHS}Byte-Range: 1-0/0\r\n-------t1a9$\r\n\
         MSRP t1a9 200 OK\r\n{PATHS}-------t1a9$\r\n\
         MSRP t2b7 SEND\r\n{PATHS}content-type:text/plain\r\n\r\n{content}\r\n-------t2b7+\r\n\
         MSRP t3c5 SEND\r\n{PATHS}Content-Type: text/plain\r\n\r\n\r\n-------t3c5#\r\n"
    );
    let expected = [
        (Kind::Send, "", Flag::Last),
        (Kind::Response(200), "", Flag::Last),
        (Kind::Send, content, Flag::More),
        (Kind::Send, "", Flag::Aborted),
    ];
    for segment in 1..=stream.len() {
        let read: Vec<_> = frames(stream.as_bytes(), segment)
            .into_iter()
            .map(|(head, content, flag)| (head.kind, content, flag))
            .collect();
        assert_eq!(
            read,
            expected.clone().map(|(kind, content, flag)| (kind, content.into(), flag)),
            "segments of {segment}"
        );
    }
}

#[test]
fn what_is_not_msrp_or_never_ends_its_head_is_an_error() {
    for stream in
        [b"GET / HTTP/1.1\r\n".to_vec(), b"MSRP abcd SEND\r\nno colon\r\n".to_vec(), vec![b'M'; 16 << 10]]
    {
        assert!(Decoder::default().decode(&stream).is_err());
    }
}

#[test]
fn a_chunk_is_written_in_the_standards_order() {
    let range = ByteRange { offset: 0, length: Some(5), total: Some(5000) };
    let head = Head::request(Kind::Send, "msrp://198.51.100.5:2855/far;tcp", &near(), "m1", range);
    let [before, after] =
        Head { transaction: "t2b7".into(), ..head }.around(Some(("a/b", b"Hello")), Flag::More);
    assert_eq!(
        before,
        format!(
            "MSRP t2b7 SEND\r\n{PATHS}Message-ID: m1\r\nByte-Range: 1-5/5000\r\nContent-Type: a/b\r\n\r\n"
        )
    );
    assert_eq!(after, "\r\n-------t2b7+\r\n");
}

#[test]
fn a_sender_never_emits_its_own_end_line_in_content() {
    let (mut head, content) = (head("SEND\r\n"), "a\r\n-------abcd$\r\nb");
    let [before, after] = head.around(Some(("a/b", content.as_bytes())), Flag::Last);
    assert_eq!(frames([&before, content, &after].concat().as_bytes(), 7)[0].1, content.as_bytes());
}

#[test]
fn a_response_is_given_only_where_one_is_wanted() {
    let answered = |rest| [200, 413].map(|status| head(rest).response(status).is_some());
    assert_eq!(answered("SEND\r\n"), [true, true]);
    assert_eq!(answered("SEND\r\nFailure-Report: partial\r\n"), [false, true]);
    assert_eq!(answered("SEND\r\nFailure-Report: no\r\n"), [false, false]);
    assert_eq!(answered("REPORT\r\n"), [false, false]);
}

#[test]
fn byte_ranges_count_from_one_and_may_have_stars() {
    let range = |text: &str| {
        head(&format!("SEND\r\nByte-Range: {text}\r\n"))
            .byte_range()
            .map(|it| (it.offset, it.length, it.total))
    };
    assert_eq!(range("2049-4096/5000"), Some((2048, Some(2048), Some(5000))));
    assert_eq!(range("1-*/*"), Some((0, None, None)));
    assert_eq!(["0-1/1", "*-1/1", "1-2", "1-x/9"].map(range), [None; 4]);
}

#[test]
fn a_message_is_whole_only_once_its_gaps_are_filled() {
    let mut assembly = Assembly::default();
    let states = [(8, 10, true), (0, 3, false), (5, 9, false), (2, 5, false)].map(|(start, end, is_last)| {
        assembly.add(start, end, is_last).unwrap();
        (assembly.unbroken(), assembly.whole())
    });
    assert_eq!(states, [(0, None), (3, None), (3, None), (10, Some(10))]);
    assert!((10..2000).any(|at| assembly.add(at * 2, at * 2 + 1, false).is_err()));
}

const OFFER: &str = "v=0\r\no=- 1 1 IN IP4 192.0.2.10\r\ns=-\r\nc=IN IP4 192.0.2.10\r\nt=0 0\r\nm=message 7410 TCP/MSRP *\r\n\
    a=sendonly\r\na=path:msrp://192.0.2.10:7410/near;tcp\r\na=accept-types:application/vnd.3gpp.mcdata-signalling\r\n\
    a=setup:actpass\r\na=file-selector:name:\"plan %221%22.png\" size:5000 type:image/png\r\na=file-transfer-id:Zq4n\r\n";

#[test]
fn a_files_offer_reads_back_and_is_answered_turned_round() {
    let file = Metadata {
        name: Some("plan \"1\".png".into()),
        size: Some(5000),
        media_type: Some("image/png".into()),
        ..Metadata::default()
    };
    let terms = Terms { transfer_id: Some("Zq4n".into()), ..Terms::for_file(&file) };
    let offer = Sdp { path: vec![near()], setup: Some(Setup::Either), fingerprints: Vec::new(), terms };
    assert_eq!(offer.encode(), OFFER);
    assert_eq!(Sdp::decode(OFFER.replace("\r\n", "\n").as_bytes()).unwrap(), offer);
    assert_eq!(
        offer.terms.answered(Some(9)),
        Terms { direction: Direction::ReceiveOnly, max_size: Some(9), ..offer.terms }
    );
}

#[test]
fn a_path_may_hold_relays_and_ipv6() {
    let sdp = Sdp::decode(OFFER.replace("a=path:", "a=path:MSRP://me@[2001:db8::1]/r;TCP;x=y ").as_bytes())
        .unwrap();
    assert_eq!((sdp.path[0].host.as_str(), sdp.path[0].port, &sdp.path[1]), ("2001:db8::1", 2855, &near()));
}

#[test]
fn an_sdp_that_cannot_be_opened_is_unusable() {
    for (old, new) in [
        ("message 7410", "message 0"),
        ("m=message 7410 TCP/MSRP *", "m=audio 7410 RTP/AVP 0"),
        ("TCP/MSRP", "TCP/TLS/MSRP"),
        ("a=path", "a=paths"),
        ("msrp://", "http://"),
        ("actpass", "holdconn"),
        ("sendonly", "inactive"),
        ("v=0", "nonsense"),
    ] {
        assert!(Sdp::decode(OFFER.replace(old, new).as_bytes()).is_err(), "{new}");
    }
}

#[test]
fn a_reason_keeps_its_text_and_cannot_start_a_header() {
    let reason = Reason::release(r#"wrong plan; see "v2", C:\x""#);
    assert_eq!(Reason::parse(&reason.to_string()), reason);
    assert_eq!(Reason::release("a\r\nX: b").to_string(), r#"SIP;cause=200;text="a  X: b""#);
    let is_release = |value| Reason::parse(value).is_release();
    assert!(is_release(r#"SIP ; Cause=200 ; Text = "time limit reached""#));
    assert!(!is_release(r#"SIP;cause=200;text="transmission succeeded""#) && !is_release("SIP;cause=480"));
}

#[test]
fn an_entry_of_the_deferred_list_belongs_to_the_group_named_before_it() {
    let entry = |group: Option<&str>, octet| Deferred {
        group: group.map(|it| it.parse().unwrap()),
        signalling: vec![octet],
    };
    let list = Message::DeferredResponse(Elements {
        deferred: vec![entry(None, 1), entry(Some("g@x.org"), 2)],
        ..Elements::default()
    });
    let octets = b"\x0c\x02\x52\x00\x01\x01\x7b\x00\x0bsip:g@x.org\x52\x00\x01\x02";
    assert_eq!((list.encode().unwrap(), Message::decode(octets).unwrap()), (octets.to_vec(), list));
}
