//! The forms in which people paste a message.

use base64::{
    Engine,
    engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD},
};

use crate::{NOTIFICATION, decode_all, explain, message, notification};

fn each(octets: &[u8], form: impl Fn(&u8) -> String, between: &str) -> String {
    octets.iter().map(form).collect::<Vec<_>>().join(between)
}

fn dump(octets: &[u8], line: impl Fn(usize, &[u8], String) -> String) -> String {
    let characters =
        |row| each(row, |&it| if it.is_ascii_graphic() { char::from(it) } else { '.' }.to_string(), "");
    octets.chunks(16).enumerate().map(|(index, row)| line(index * 16, row, characters(row)) + "\n").collect()
}

fn dumps(octets: &[u8]) -> [String; 4] {
    let spaced = |row: &[u8]| each(row, |it| format!("{it:02x}"), " ");
    let halves = |row: &[u8]| row.chunks(8).map(spaced).collect::<Vec<_>>().join("  ");
    let pairs = |row: &[u8]| row.chunks(2).map(hex::encode).collect::<Vec<_>>().join(" ");
    [
        dump(octets, |at, row, text| format!("{at:04x}   {:47}   {text}", spaced(row))),
        dump(octets, |at, row, text| format!("{at:08x}  {:48}  |{text}|", halves(row)))
            + &format!("{:08x}", octets.len()),
        dump(octets, |at, row, text| format!("{at:08x}: {:39}  {text}", pairs(row))),
        dump(octets, |at, row, text| format!("\t0x{:04x}:  {:39}  {text}", at + 0x30, pairs(row))),
    ]
}

#[test]
fn hex_and_base64_are_read_however_they_are_pasted() {
    let octets = notification();
    let forms = [
        NOTIFICATION.to_uppercase(),
        format!("```\n0x{NOTIFICATION}\n```"),
        each(&octets, |it| format!("{it:02x}"), "\u{a0}"),
        each(&octets, |it| format!("{it:02X}"), ":"),
        format!("{{ {} }};", each(&octets, |it| format!("{it:#x}"), ",\r\n")),
        format!("\"{}\"", each(&octets, |it| format!("\\x{it:02x}"), "")),
        format!("{}\n", STANDARD.encode(&octets)),
        URL_SAFE_NO_PAD.encode(&octets),
    ];
    for text in forms.into_iter().chain(dumps(&octets)) {
        let utf_16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!([explain(text.as_bytes()).hex, explain(&utf_16).hex], [NOTIFICATION; 2], "{text}");
    }
}

#[test]
fn the_characters_of_a_dump_are_not_taken_for_hex() {
    for length in 0..40 {
        let octets = [&[3, 1, 0x78, 0, length + 1, 1][..], &vec![b'a'; length.into()]].concat();
        for text in dumps(&octets) {
            assert_eq!(explain(text.as_bytes()).hex, hex::encode(&octets), "{text}");
        }
    }
    let squeezed = "00000000  03 01 78 00 2b 01 61 61  61 61 61 61 61 61 61 61\n00000010  61 61 61 61 61 61 61 61  61 61 61 61 61 61 61 61\n*\n00000030";
    assert_eq!(explain(squeezed.as_bytes()).text.unwrap(), "a".repeat(42));
}

#[test]
fn sip_is_found_behind_a_packets_headers_and_without_its_carriage_returns() {
    let frame = [&[0; 12][..], &[8, 0, 0x45], &[0x80; 39], &message("Call-ID: 1\r\n")].concat();
    let (messages, findings) = decode_all(dumps(&frame)[0].as_bytes()).unwrap();
    assert!(
        messages[0].explanation.status == Some("delivered") && findings.notes[0].contains("first 54 octets")
    );

    let pasted = explain(b"\n  SIP/2.0 200 OK\nContent-Type: application/sdp\nContent-Length: 5\n\nv=0\n");
    assert_eq!((pasted.kind.as_str(), pasted.flaws), ("sip-response", vec![]));
}

#[test]
fn what_is_no_message_is_refused_with_the_reason() {
    for (text, reason) in [
        (" \n", "it is empty"),
        ("05 02 0", "odd number of hex digits, 5"),
        ("05 02 zz", "'z' is not a hex digit"),
        ("Hello there", "no SIP message"),
        ("0000  05 02\n0020  00", "line 2 of the dump should start with the offset 0002"),
    ] {
        let error = decode_all(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
