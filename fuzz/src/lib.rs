//! Gives each parser arbitrary input. None may panic, hang or swell, and what one reads must be written and read
//! again unchanged. Each target has a folder of seeds under its name.
#![allow(clippy::disallowed_methods, reason = "it tries the codecs themselves")]

use std::{
    io::Cursor,
    ops::ControlFlow,
    path::PathBuf,
    sync::{Arc, LazyLock},
};

use mcdata_client::{Draft, config_text};
use mcdata_gate::{
    Gate, Raw,
    hop::Hop,
    keys::{Key, Keys, TransportKey},
};
use mcdata_lab::Network;
use mcdata_scenarios::Scenario;
use mcdata_transport::sip;
use mcdata_wire::{
    Body, FileHash, Metadata, Reason, Warning,
    binary::{Message, off_network::Datagram},
    header::{self, Fields},
    mbms::{ServiceAnnouncement, alc, control, media, subchannels},
    msrp::{self, Assembly, Decoder, Step},
    multipart::Part,
    protection::{Container, IMessage, KeyId, KeyParameters, Signed},
    ranges,
    sdp::Sdp,
    xml::{
        AffiliationCommand, FileTable, Info, Listing, Location, Presence, Topic, Usage,
        configuration::{Document, GroupDocument, InitialConfiguration, ServiceConfiguration, UserProfile},
        group_keys, kms, resource_list, xcap_diff,
    },
};

pub type Target = fn(&[u8]);

pub const TARGETS: [(&str, Target); 7] = [
    ("binary", binary),
    ("sip", sip),
    ("xml", xml),
    ("msrp", msrp),
    ("capture", capture),
    ("written", written),
    ("protection", protection),
];

/// Clause 15 messages, and the datagrams of broadcast and off-network.
fn binary(octets: &[u8]) {
    if let Ok(message) = Message::decode(octets) {
        if let Message::Data(data) = &message {
            data.payloads
                .iter()
                .for_each(|it| _ = (it.as_text(), it.as_location(), it.as_status(), it.as_file_url()));
        }
        if let Ok(again) = message.encode() {
            assert_eq!(Message::decode(&again), Ok(message));
        }
    }
    if let Ok(datagram) = Datagram::decode(octets)
        && let Ok(again) = datagram.encode()
    {
        assert_eq!(Datagram::decode(&again), Ok(datagram));
    }
    _ = alc::Packet::decode(octets).map(|packet| packet.encode());
    control::Control::decode_all(octets).iter().for_each(|message| _ = message.encode());
    _ = media::Chunk::unwrap(octets).map(|packet| packet.wrap());
}

/// A stream of SIP messages, with their headers and multipart bodies.
fn sip(octets: &[u8]) {
    let messages = sip::split_stream(octets, octets.len());
    assert_eq!(sip::split_stream(octets, 7), messages);
    for (fields, content) in messages {
        for (_, value) in fields.iter() {
            _ = (header::address(value), Warning::parse(value), Reason::parse(value));
            _ = ranges::read_request(value, u64::MAX);
        }
        let part = Part::new(fields.get("Content-Type").unwrap_or_default(), content);
        _ = ranges::read_answer(&part, fields.get("Content-Range"));
        let Ok(body) = Body::decode(&part.content_type, &part.octets) else { continue };
        body.other.iter().for_each(|part| _ = ServiceAnnouncement::decode(part));
        let (binary_parts, again) = (body.file.clone(), body.encode());
        if let Ok(read) = Body::decode(&again.content_type, &again.octets) {
            assert_eq!(read.file.unwrap_or_default(), binary_parts.unwrap_or_default());
        }
    }
}

fn xml(octets: &[u8]) {
    fn document<Kind: Document>(octets: &[u8]) {
        _ = Kind::decode(octets).map(|document| document.encode());
    }
    _ = Info::decode(octets).map(|it| it.encode());
    _ = Presence::decode(octets).map(|it| it.encode());
    _ = AffiliationCommand::decode(octets).map(|it| it.encode());
    _ = [Topic::Affiliation, Topic::Aliases]
        .map(|topic| Listing::decode(octets, topic).map(|it| it.encode(topic)));
    _ = Usage::decode(octets).map(|it| it.encode());
    _ = FileTable::decode(octets).map(|it| it.encode(Default::default()));
    _ = (Location::decode(octets).encode(), resource_list::decode(octets), xcap_diff::decode(octets));
    [
        document::<GroupDocument>,
        document::<InitialConfiguration>,
        document::<ServiceConfiguration>,
        document::<UserProfile>,
    ]
    .iter()
    .for_each(|read| read(octets));
}

/// A stream of frames, and the SDP and file metadata that lead to one.
fn msrp(octets: &[u8]) {
    let steps = msrp_steps(octets, octets.len());
    assert_eq!(msrp_steps(octets, 5), steps);
    let mut assembly = Assembly::default();
    for head in
        steps.iter().filter_map(|(step, _)| if let Step::Head(head) = step { Some(head) } else { None })
    {
        _ = (head.response(200), head.session(), head.reported_status());
        if let Some(range) = head.byte_range() {
            let end = range.offset.saturating_add(range.length.unwrap_or_default());
            _ = (assembly.add(range.offset, end, range.total == Some(end)), range.to_string());
        }
    }
    let text = String::from_utf8_lossy(octets);
    _ = (Sdp::decode(octets).map(|sdp| sdp.encode()), subchannels::general_purpose(octets, 1));
    _ = (Metadata::parse(&text).to_string(), FileHash::parse(&text), msrp::Uri::parse(&text));
    _ = Fields::read(octets);
}

/// Each head and end, with its place in the stream, when that arrives so many octets at a time.
fn msrp_steps(stream: &[u8], segment: usize) -> Vec<(Step, usize)> {
    let (mut decoder, mut steps, mut done, mut arrived) = (Decoder::default(), Vec::new(), 0, 0);
    loop {
        match decoder.decode(stream.get(done..arrived).unwrap_or_default()) {
            Ok(Some((step, length))) => {
                done += length;
                steps.extend((step != Step::Content).then_some((step, done)));
            }
            Ok(None) if arrived < stream.len() => arrived = stream.len().min(arrived + segment),
            _ => return steps,
        }
    }
}

/// All that `mcdata decode` takes: captures, pasted hex, and messages, which it reads in its own way.
fn capture(octets: &[u8]) {
    _ = mcdata_trace::decode(octets, |decoded| {
        _ = decoded.explanation.to_string();
        ControlFlow::Continue(())
    });
}

/// The files that people write.
fn written(octets: &[u8]) {
    _ = Scenario::read("fuzz.scenario", PathBuf::from("no such folder"), octets, &[]);
    _ = (Draft::read(octets), Network::parse(octets), config_text::read_pasted(octets));
}

/// I_MESSAGEs, containers, key documents, and whole bodies under a CSK, whose Content-Type is the first line.
fn protection(octets: &[u8]) {
    if let Ok(message) = IMessage::decode(octets) {
        assert_eq!(IMessage::decode(&message.encode()), Ok(IMessage { to_self: None, ..message }));
    }
    _ = (Container::whole(octets), Signed::decode(octets).map(|it| it.encode()), IMessage::octets_in(octets));
    _ = (
        KeyParameters::decode(octets).map(|it| it.encode()),
        kms::Response::decode(octets),
        group_keys::decode(octets),
    );
    _ = TransportKey::new("sip:al@x.example", (KeyId(1), &[1; 32]), None).verified(octets);

    static GATE: LazyLock<Option<Gate>> = LazyLock::new(|| {
        let profile = b"user = 'al@x.example'\nserver = 's@x.example'\nproxy = 'x.example'\ntoken = 't'\nprotection = { kms = 'http://x.example', xml = true }";
        let keys = Arc::new(Keys::default());
        keys.change_hop(|hop| *hop = Hop::under(Key::new(KeyId(0x2000_0001), [5; 16]), "sip:al@x.example"));
        Some(Gate::new(
            Arc::new(Draft::read(profile).and_then(Draft::complete).ok()?),
            keys,
            Default::default(),
        ))
    });
    let Some(gate) = &*GATE else { unreachable!("the profile is whole") };
    let (first, body) = octets.split_at(octets.iter().position(|&it| it == b'\n').unwrap_or(0));
    let raw = Raw { content_type: &String::from_utf8_lossy(first), octets: body };
    _ = (gate.open(raw, None), gate.disclose(raw), gate.open_again(octets), gate.open_datagram(octets));
    _ = gate.inspect_file(Cursor::new(octets), &Default::default(), None);
}
