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
