//! Announcements, and the packets of a bearer.

use chrono::DateTime;
use mcdata_wire::{
    MessageId,
    mbms::{alc::*, control::*, media::*, *},
    multipart::Part,
    ranges,
    xml::{Announcement, FileTable, Listening, Suspension, TableEntry, Usage},
};

fn tmgi() -> Tmgi {
    "00002A00F110".parse().unwrap()
}

#[test]
fn an_announcement_has_its_areas_in_hex_and_a_cancellation_has_none() {
    let document = |announcements| {
        format!("<m:mcdata-mbms-usage-info xmlns:m='x'>{announcements}</m:mcdata-mbms-usage-info>")
    };
    let read = |announcements| Usage::decode(document(announcements).as_bytes()).map(|it| it.announcements);
    let two = "<announcement><GPMS>2</GPMS><TMGI>00002a00f110</TMGI><mbms-service-areas>\
        <mbms-service-area-id>0065</mbms-service-area-id></mbms-service-areas></announcement>\
        <announcement><TMGI>00002B</TMGI></announcement>";
    let new =
        Announcement { areas: vec![101], general_purpose_line: Some(2), ..Announcement::cancelling(tmgi()) };
    assert_eq!(read(two).unwrap(), [new, Announcement::cancelling("00002B".parse().unwrap())]);
    assert!(read("<announcement><TMGI>2A</TMGI></announcement>").is_err());
    assert!(read(&two.replace("0065", "north")).is_err());
}

#[test]
fn a_report_nests_its_status_twice() {
    let usage = Usage {
        listening: Some(Listening { is_listening: false, session: None, bearers: vec![tmgi()] }),
        suspension: Some(Suspension { is_suspending: true, bearers: vec![tmgi()] }),
        announcements: Vec::new(),
    };
    let expected = "<mbms-listening-status><mbms-listening-status>not-listening</mbms-listening-status>\
        <general-purpose>false</general-purpose><TMGI>00002A00F110</TMGI></mbms-listening-status>";
    assert!(usage.encode().contains(expected), "{}", usage.encode());
    assert_eq!(Usage::decode(usage.encode().as_bytes()), Ok(usage));
}

#[test]
fn only_a_multicast_address_is_a_subchannel() {
    let read = |address: &str, line| {
        let sdp = subchannels::encode([127, 0, 0, 1].into(), address.parse().unwrap());
        subchannels::general_purpose(sdp.as_bytes(), line).ok().map(|it| it.to_string())
    };
    assert_eq!(read("239.1.2.3:4000", 2).as_deref(), Some("239.1.2.3:4000"));
    assert_eq!(
        [read("127.0.0.1:4000", 2), read("239.1.2.3:4000", 1), read("239.1.2.3:4000", 0)],
        [None, None, None]
    );
}

#[test]
fn a_service_announcement_has_its_tmgi_in_decimal() {
    let time = |seconds| DateTime::from_timestamp(seconds, 0).unwrap();
    let service = ServiceAnnouncement {
        service_id: "urn:example:files".to_owned(),
        bearer: tmgi(),
        source: [198, 51, 100, 9].into(),
        channel: "232.0.2.7:41000".parse().unwrap(),
        session: 7,
        schedule: time(1_768_478_400)..time(1_768_478_460),
        repair: FileRepair { url: "https://x.org/f/1?a&b".to_owned(), offset_seconds: 2, period_seconds: 5 },
    };
    let file = service.encode();
    let text = String::from_utf8(file.octets.clone()).unwrap();
    assert!(text.contains("a=mbms-mode:broadcast 704704784 1\r\n"));
    assert_eq!(ServiceAnnouncement::decode(&file), Ok(service));
    for (old, new) in [
        ("flute-tsi:7", "flute-tsi:70000"),
        ("232.0.2.7", "10.0.2.7"),
        ("serviceURI", "other"),
        ("T12:01", "T11:01"),
    ] {
        assert!(
            ServiceAnnouncement::decode(&Part::new(&file.content_type, text.replace(old, new))).is_err(),
            "{new}"
        );
    }
}

#[test]
fn control_messages_share_a_datagram_with_others() {
    let mapping = Mapping {
        group: "g1@x.org".parse().unwrap(),
        bearer: tmgi(),
        subchannel: "239.1.2.3:4000".parse().unwrap(),
        ssrc: 0x0102_0304,
        id: MessageId::random(),
    };
    let pilot = Pilot { bearer: tmgi(), is_suspending: true, loss: SimulatedLoss { share: 0.3, seed: 9 } };
    let ours = [Control::Map(mapping.clone()), Control::Unmap(mapping), Control::Pilot(pilot)];
    assert_eq!(hex::encode(&ours[1].encode()[..24]), "81cc0010010203044d43444d000a100000000fa0ef010203");
    let foreign = hex::decode("80cc0002000000004d434d43").unwrap();
    let datagram = [foreign, ours.iter().flat_map(Control::encode).collect()].concat();
    assert_eq!(Control::decode_all(&datagram), ours);
    assert_eq!(Control::decode_all(&datagram[..datagram.len() - 1]), ours[..2]);
}

#[test]
fn a_wrapped_chunk_fits_a_frame_and_is_refused_if_cut() {
    let octets = [&[7; 1100][..], b"\r\n-------369d03$\r\n", &[0; 60]].concat();
    let chunk = Chunk {
        ssrc: 5,
        offset: CHUNK_SIZE as u64 * 0x36_9d03,
        total: 1 << 32,
        octets: &octets[..CHUNK_SIZE],
    };
    let packet = chunk.wrap();
    assert!(packet.len() <= 1472, "{}", packet.len());
    assert_eq!(Chunk::unwrap(&packet), Some(chunk));
    assert!((0..packet.len()).all(|length| Chunk::unwrap(&packet[..length]).is_none()));
}

#[test]
fn blocks_cover_a_file_and_differ_by_a_symbol_at_most() {
    for size in [1, 1400, 1401, 716_800, 716_801, 10_000_000, 4 << 30] {
        let blocks = Blocks::of_size(size).unwrap();
        let all: Vec<_> = (0..=u16::MAX).map_while(|number| blocks.block(number)).collect();
        assert!(
            all.windows(2).all(
                |pair| pair[0].place.end == pair[1].place.start && pair[0].symbols - pair[1].symbols <= 1
            )
        );
        assert_eq!((all[0].place.start, all[all.len() - 1].place.end), (0, size));
    }
    assert_eq!(Blocks::of_size(0), None);
}

#[test]
fn a_file_table_that_claims_the_absurd_lists_nothing() {
    let table = FileTable(vec![TableEntry {
        object: 1,
        location: "f".to_owned(),
        blocks: Blocks::of_size(5000).unwrap(),
    }]);
    let xml = table.encode(DateTime::UNIX_EPOCH);
    assert_eq!(FileTable::decode(xml.as_bytes()), Ok(table));
    for (old, new) in [
        ("5000", "18446744073709551615"),
        ("5000", "-1"),
        ("5000", "0"),
        ("1400", "0"),
        ("1400", "1"),
        ("AAEBBA==", "AAABBA=="),
    ] {
        assert_eq!(FileTable::decode(xml.replace(old, new).as_bytes()), Ok(FileTable(Vec::new())), "{new}");
    }
}

#[test]
fn the_most_ranges_of_the_largest_file_fit_a_header_of_8_kib() {
    let size = 4 << 30;
    let wanted: Vec<_> =
        (1..=ranges::MAX_RANGES as u64).rev().map(|it| size - 2 * it..size - 2 * it + 1).collect();
    let header = ranges::request(&wanted);
    assert!(format!("Range: {header}\r\n").len() < 8192);
    assert_eq!(ranges::read_request(&header, size), Some(wanted));
    for wrong in ["bytes=5-4", "bytes=0-10", "bytes=0-", "bytes=0-18446744073709551615", "0-1"] {
        assert_eq!(ranges::read_request(wrong, 10), None, "{wrong}");
    }
}

#[test]
fn ranges_keep_their_line_ends() {
    let pieces = vec![(0, b"\r\na\r".to_vec()), (9, b"\n".to_vec())];
    assert_eq!(ranges::read_answer(&ranges::answer(pieces.clone(), 10), None), Ok(pieces));
    let bare = Part::new("image/png", *b"ab");
    assert_eq!(ranges::read_answer(&bare, Some("bytes 3-4/10")), Ok(vec![(3, b"ab".to_vec())]));
    assert!(ranges::read_answer(&bare, Some("bytes 3-5/10")).is_err());
}
