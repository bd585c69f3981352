//! What a trace masks, keeps and exports.

use mcdata_trace::{Carrier, Protocol, Tap, Trace, TraceFilter, export};

use crate::{decode_all, message};

fn tap(trace: &Trace, protocol: Protocol) -> Tap {
    trace.tap(protocol, Carrier::Tls, "[::1]:40000".parse().unwrap(), "[::1]:5061".parse().unwrap())
}

#[test]
fn every_secret_is_masked_and_nothing_beside_it() {
    for (protocol, text) in [
        (
            Protocol::Sip,
            "REGISTER sip:x SIP/2.0\r\nproxy-authorization: Digest username=\"desk\",\r\n response=\"SECRET\", nc=1\r\n\r\n",
        ),
        (
            Protocol::Sip,
            "PUBLISH sip:x SIP/2.0\r\n\r\n<a:mcdata-access-token type='Normal'><b>SECRET</b></a:mcdata-access-token><c>id</c>",
        ),
        (Protocol::Sip, "SUBSCRIBE sip:x SIP/2.0\r\n\r\n<mcptt-access-token>SECRET"),
        (
            Protocol::Http,
            "GET /f?a=1&token=SECRET&b=2 HTTP/1.1\r\nAuthorization: Bearer SECRET\r\nCookie: SECRET\r\n\r\n",
        ),
        (
            Protocol::Http,
            "POST /t HTTP/1.1\r\n\r\ncode=SECRET&grant_type=refresh_token&refresh_token=SECRET&code_verifier=SECRET",
        ),
        (
            Protocol::Http,
            "HTTP/1.1 200 OK\r\n\r\n{\"access_token\" : \"SECRET\",\"token_type\":\"Bearer\",\"id_token\":\"SECRET\"}",
        ),
    ] {
        let trace = Trace::recording();

        tap(&trace, protocol).sent(text.as_bytes());

        let kept = String::from_utf8(hex::decode(trace.packets()[0].explain().hex).unwrap()).unwrap();
        assert_eq!(kept, text.replace("SECRET", "******"));
    }
}

#[test]
fn the_oldest_make_room_by_count_and_by_size() {
    for (size, sent, kept) in [(10, 10_050, 10_000), (1 << 20, 200, 128)] {
        let trace = Trace::recording();
        let (tap, octets) = (tap(&trace, Protocol::Msrp), vec![b'x'; size]);

        (0..sent).for_each(|_| tap.sent(&octets));

        let packets = trace.packets();
        assert_eq!(
            (packets.len() as u64, trace.dropped(), packets[0].number()),
            (kept, sent - kept, sent - kept + 1)
        );
    }
    assert!(
        !Trace::default()
            .tap(Protocol::Sip, Carrier::Udp, "[::1]:1".parse().unwrap(), "[::1]:2".parse().unwrap())
            .is_on()
    );
}

#[test]
fn an_export_reads_back_the_same_and_a_filter_narrows_it() {
    let trace = Trace::recording();
    tap(&trace, Protocol::Sip).sent(&message("Call-ID: 1\r\n"));
    tap(&trace, Protocol::Sip).received(&[b"SIP/2.0 403 No\r\nCall-ID: 1\r\n\r\n"]);
    tap(&trace, Protocol::Http).record(false, &[], Some("it was refused".to_owned()));
    let mut file = Vec::new();

    assert_eq!(export::pcapng(&trace.packets(), &mut file).unwrap(), 2);

    let (read, findings) = decode_all(&file).unwrap();
    for (decoded, packet) in read.iter().zip(trace.packets()) {
        let (theirs, ours) = (decoded.arrow.clone().unwrap(), packet.arrow());
        assert_eq!(
            (&decoded.explanation.hex, theirs.from_address),
            (&packet.explain().hex, ours.from_address)
        );
    }
    assert_eq!(
        (read.len(), findings.cut_off, decode_all(&file[..file.len() - 1]).unwrap().1.cut_off),
        (2, false, true)
    );
    let numbers = |search: &str| {
        let filter = TraceFilter { search: Some(search.to_owned()), ..TraceFilter::default() };
        filter.apply(trace.packets()).iter().map(|it| it.number()).collect::<Vec<_>>()
    };
    assert_eq!(
        [numbers("call-id"), numbers("call-id -Delivered"), numbers("aaaaaaaa-bbbb")],
        [vec![1, 2], vec![2], vec![1]]
    );
}
