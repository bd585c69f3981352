//! Captures that are cut, repeated, reordered or in fragments.

use etherparse::{IpFragOffset, IpNumber, Ipv4Header, PacketBuilder, UdpHeader};

use crate::{decode_all, message};

const HOSTS: ([u8; 4], [u8; 4]) = ([192, 0, 2, 1], [192, 0, 2, 2]);

/// Big-endian, of raw IP.
fn pcap(frames: &[Vec<u8>]) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let records = frames.iter().flat_map(|it| [words(&[1, 0, it.len() as u32, it.len() as u32]), it.clone()]);
    [words(&[0xA1B2_C3D4, 0x0002_0004, 0, 0, 1 << 18, 101])].into_iter().chain(records).flatten().collect()
}

/// The sequence numbers wrap round on the way.
fn segments(stream: &[u8], size: usize) -> Vec<Vec<u8>> {
    let segment = |(index, payload): (usize, &[u8])| {
        let mut frame = Vec::new();
        let sequence = (u32::MAX - 300).wrapping_add((index * size) as u32);
        PacketBuilder::ipv4(HOSTS.0, HOSTS.1, 64)
            .tcp(40_000, 7000, sequence, 1000)
            .write(&mut frame, payload)
            .unwrap();
        frame
    };
    stream.chunks(size).enumerate().map(segment).collect()
}

fn three_messages() -> Vec<u8> {
    [1, 2, 3].map(|call| message(&format!("Call-ID: {call}\r\n"))).join(&b"\r\n\r\n"[..])
}

/// Whether each message is whole.
fn wholeness(capture: &[u8]) -> Vec<bool> {
    decode_all(capture).unwrap().0.iter().map(|it| it.explanation.flaws.is_empty()).collect()
}

#[test]
fn a_stream_is_put_together_however_it_is_cut_repeated_and_reordered() {
    for size in [7, 100, 1400] {
        let mut frames = segments(&three_messages(), size);
        frames.push(frames[0].clone());
        frames[1..].chunks_mut(2).for_each(<[_]>::reverse);

        assert_eq!(wholeness(&pcap(&frames)), [true; 3], "segments of {size}");
    }
}

#[test]
fn a_segment_that_the_capture_lacks_costs_only_its_own_message() {
    let mut frames = segments(&three_messages(), 100);
    frames.remove(frames.len() / 2);

    assert_eq!(wholeness(&pcap(&frames)), [true, false, true]);
}

#[test]
fn a_capture_that_is_cut_off_anywhere_gives_what_it_holds_and_says_so() {
    let capture = pcap(&segments(&three_messages(), 100));
    let (mut most, record) = (0, 16 + 40 + 100);
    for length in (5..capture.len()).filter(|length| *length < 24 || (length - 24) % record != 0) {
        let (messages, findings) = decode_all(&capture[..length]).unwrap();

        assert!(findings.cut_off && findings.notes[0].contains("cut off"), "{length}");
        assert!(messages.len() >= most);
        most = messages.len();
    }
    assert_eq!((most, decode_all(&capture).unwrap().1.cut_off), (3, false));
}

#[test]
fn a_datagram_in_fragments_is_put_together() {
    let sip = message("Call-ID: 1\r\n");
    let udp = UdpHeader::without_ipv4_checksum(5060, 5060, sip.len()).unwrap();
    let datagram = [&udp.to_bytes()[..], &sip].concat();
    let fragment = |(index, piece): (usize, &[u8])| {
        let mut header = Ipv4Header::new(piece.len() as u16, 64, IpNumber::UDP, HOSTS.0, HOSTS.1).unwrap();
        (header.dont_fragment, header.more_fragments) = (false, (index + 1) * 200 < datagram.len());
        header.fragment_offset = IpFragOffset::try_new(index as u16 * 25).unwrap();
        [&header.to_bytes()[..], piece].concat()
    };

    assert_eq!(
        wholeness(&pcap(&datagram.chunks(200).enumerate().rev().map(fragment).collect::<Vec<_>>())),
        [true]
    );
}

#[test]
fn a_large_download_is_shortened_and_tls_is_named() {
    let download = [&b"HTTP/1.1 200 OK\r\nContent-Length: 400000\r\n\r\n"[..], &[b'\n'; 400_000]].concat();
    let stream = [&download[..], b"MSRP a1 200 OK\r\nTo-Path: x\r\n-------a1$\r\n"].concat();

    let arrows =
        decode_all(&pcap(&segments(&stream, 1400))).unwrap().0.into_iter().map(|it| it.arrow.unwrap());

    assert_eq!(
        arrows.map(|it| (it.protocol.to_string(), it.remark.is_some())).collect::<Vec<_>>(),
        [("HTTP".into(), true), ("MSRP".into(), false)]
    );
    assert!(decode_all(&pcap(&segments(b"\x16\x03\x01hello", 100))).unwrap().1.notes[0].contains("TLS"));
}

fn ip(protocol: u8, payload: &[u8]) -> Vec<u8> {
    let header = Ipv4Header::new(payload.len() as u16, 64, IpNumber(protocol), HOSTS.0, HOSTS.1).unwrap();
    [&header.to_bytes()[..], payload].concat()
}

fn udp(port: u16, payload: &[u8]) -> Vec<u8> {
    [&UdpHeader::without_ipv4_checksum(port, port, payload.len()).unwrap().to_bytes()[..], payload].concat()
}

#[test]
fn a_message_is_found_in_each_kind_of_tunnel() {
    let sip = message("Call-ID: 1\r\n");
    let (datagram, plain) = (udp(5060, &sip), ip(17, &udp(5060, &sip)));
    let after = |head: &[u8], rest: &[u8]| [head, rest].concat();
    let ethernet = |head: &[u8]| [&[0; 12], head, &plain].concat();
    let bridged = |head: &[u8]| ip(47, &after(b"\0\0\x65\x58", &ethernet(head)));
    let esp = |inner: &[u8], end: &[u8]| [&[0, 0, 16, 0, 0, 0, 0, 1], inner, end].concat();
    let chunk = |flags, data: &[u8]| {
        let length = (data.len() as u16 + 16).to_be_bytes();
        ip(132, &[&[1; 12][..], &[3, 0, 0, 4, 0, flags], &length, &[0; 12], data].concat())
    };
    let mut offloaded = segments(&sip, 9000).remove(0);
    offloaded[2..4].fill(0);

    for (name, frames) in [
        ("IP in IP", vec![ip(4, &plain)]),
        ("GTP-U", vec![ip(17, &udp(2152, &after(b"\x30\xFF\0\0\0\0\0\x01", &plain)))]),
        (
            "GTP-U of 5G",
            vec![ip(17, &udp(2152, &after(b"\x34\xFF\0\0\0\0\0\x01\0\0\0\x85\x01\0\x09\0", &plain)))],
        ),
        ("GRE with a key", vec![ip(47, &after(b"\x20\0\x08\0\0\0\0\x07", &plain))]),
        ("ERSPAN I", vec![ip(47, &after(b"\0\0\x88\xBE", &ethernet(b"\x08\0")))]),
        ("ERSPAN II", vec![ip(47, &[&b"\x10\0\x88\xBE"[..], &[1; 12], &ethernet(b"\x08\0")].concat())]),
        ("ERSPAN III", vec![ip(47, &[&b"\0\0\x22\xEB"[..], &[2; 12], &ethernet(b"\x08\0")].concat())]),
        ("VXLAN", vec![ip(17, &udp(4789, &after(&[8; 8], &ethernet(b"\x08\0"))))]),
        ("Geneve", vec![ip(17, &udp(6081, &after(b"\x01\0\x65\x58\0\0\0\0\0\0\0\0", &ethernet(b"\x08\0"))))]),
        ("two VLAN tags", vec![bridged(b"\x88\xA8\0\x01\x81\0\0\x02\x08\0")]),
        ("two MPLS labels", vec![bridged(b"\x88\x47\0\0\0\x40\0\0\x01\x40")]),
        ("PPPoE", vec![bridged(b"\x88\x64\x11\0\0\x01\0\0\0\x21")]),
        ("ESP", vec![ip(50, &esp(&datagram, &after(&[1, 2, 2, 17], &[9; 12])))]),
        ("an ESP tunnel in UDP", vec![ip(17, &udp(4500, &esp(&plain, &after(&[0, 4], &[9; 16]))))]),
        ("SCTP in two chunks", vec![chunk(2, &sip[..200]), chunk(1, &sip[200..])]),
        ("no IP length", vec![offloaded]),
    ] {
        assert_eq!(wholeness(&pcap(&frames)), [true], "{name}");
        assert_eq!(decode_all(&pcap(&frames)).unwrap().1.notes, [""; 0], "{name}");
    }
}

#[test]
fn what_is_no_message_is_counted_and_never_shown_as_one() {
    let mut half = ip(17, &[0; 16]);
    half[6] = 0x20;
    let nested = (0..40).fold(ip(17, &udp(5060, &message(""))), |inner, _| ip(4, &inner));
    let mut frames = vec![ip(1, &[8; 8]), ip(50, &[0xEE; 64]), ip(47, b"\0\0\x08\x06"), half, nested];
    frames.extend(
        (0..=255).flat_map(|kind| {
            [0x15, 0xF0].map(|it| ip(17, &udp(40_000, &[&[it, kind][..], &[7; 80]].concat())))
        }),
    );
    frames.extend(segments(b"SSH-2.0-x\r\n\x15\x07\n", 100));

    let (messages, findings) = decode_all(&pcap(&frames)).unwrap();

    assert!(messages.is_empty(), "{messages:?}");
    assert!(findings.notes[0].starts_with("1 packets cannot be read"));
    assert_eq!(
        findings.notes[1],
        "Passed over: all or part of TCP streams with other content (1), datagrams that lack a fragment (1), datagrams with other \
         content (512), encrypted ESP packets (1), packets of other IP protocols (1), packets that are not IP (1)."
    );
}

#[test]
fn a_capture_is_read_through_gzip_and_any_other_packing_is_named() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut packed, &pcap(&segments(&three_messages(), 100))).unwrap();

    let packed = packed.finish().unwrap();
    assert_eq!(wholeness(&packed), [true; 3]);
    let (messages, findings) = decode_all(&packed[..packed.len() - 6]).unwrap();
    assert!(findings.cut_off && messages.len() == 3);
    assert!(decode_all(b"\x28\xB5\x2F\xFD\x04").unwrap_err().to_string().contains("unpack it"));
}

#[test]
fn a_method_may_be_any_token() {
    let request = [b"x-Ping2", &message("Call-ID: 1\r\n")["MESSAGE".len()..]].concat();

    assert_eq!(decode_all(&pcap(&segments(&request, 100))).unwrap().0[0].explanation.title, "x-Ping2");
}

#[test]
fn the_requests_of_one_http_client_share_a_lifeline() {
    let exchange = |port| {
        let (mut request, mut answer) = (Vec::new(), Vec::new());
        let ask = PacketBuilder::ipv4(HOSTS.0, HOSTS.1, 64).tcp(port, 80, 1, 1000);
        ask.write(&mut request, b"GET /a HTTP/1.1\r\n\r\n").unwrap();
        let tell = PacketBuilder::ipv4(HOSTS.1, HOSTS.0, 64).tcp(80, port, 1, 1000);
        tell.write(&mut answer, b"HTTP/1.1 204 OK\r\n\r\n").unwrap();
        [request, answer]
    };

    let messages = decode_all(&pcap([40_001, 40_002].map(exchange).as_flattened())).unwrap().0;

    let senders: Vec<_> = messages.into_iter().map(|it| it.arrow.unwrap().from).collect();
    assert_eq!(senders, ["HTTP client 192.0.2.1", "192.0.2.2:80"].repeat(2));
}

#[test]
fn a_gap_is_named_and_the_next_message_is_found_in_mid_line() {
    let whole = "MESSAGE sip:a@x.org SIP/2.0\r\nContent-Length: 5\r\n\r\nhello";
    let mut frames = segments(whole.repeat(3).as_bytes(), whole.len() - 2);
    frames.remove(1);

    let (messages, findings) = decode_all(&pcap(&frames)).unwrap();

    assert_eq!(Vec::from_iter(messages.iter().map(|it| &it.explanation.title)), ["MESSAGE"; 2]);
    assert!(findings.notes[0].contains("gaps in TCP streams (1)"), "{findings:?}");
}
