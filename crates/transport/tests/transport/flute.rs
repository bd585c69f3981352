//! FLUTE over real multicast on loopback, with the packets tampered with on their way.

use std::{
    net::Ipv4Addr,
    ops::Range,
    rc::Rc,
    sync::Arc,
    time::{Duration, SystemTime},
};

use bytes::Bytes;
use chrono::{TimeDelta, Utc};
use futures_util::stream;
use mcdata_transport::{
    broadcast::{Emitter, Tuner, flute},
    transfer::{Expected, Hasher, Meter, RepairSource, SparseFile, TransferError},
};
use mcdata_wire::{
    mbms::alc::{Blocks, Content, Packet},
    ranges::Piece,
    xml::{FileTable, TableEntry},
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::SliceRandom};

const SESSION: u16 = 7;
const LOCATION: &str = "http://127.0.0.1/files/plan";
/// Two blocks, the second with a short last symbol.
const SIZE: usize = 750_001;

fn content() -> Vec<u8> {
    let mut dice = StdRng::seed_from_u64(1);
    (0..SIZE).map(|_| dice.random()).collect()
}

fn entry(size: u64) -> TableEntry {
    TableEntry { object: 1, location: LOCATION.to_owned(), blocks: Blocks::of_size(size).unwrap() }
}

fn subchannel() -> (Emitter, Tuner) {
    let emitter = Emitter::open(Ipv4Addr::LOCALHOST, 5_000_000, Arc::default()).unwrap();
    let tuner = Tuner::join(emitter.channel(), Ipv4Addr::LOCALHOST).unwrap();
    (emitter, tuner)
}

/// Up to the first that ends the file.
async fn packets() -> Vec<Vec<u8>> {
    let ((emitter, mut tuner), mut packets) = (subchannel(), Vec::<Vec<u8>>::new());
    let file = (entry(SIZE as u64), Utc::now() + TimeDelta::hours(1));
    let sending = flute::send(&emitter, SESSION, file, stream::iter([Ok(Bytes::from(content()))]));
    let keeping = async {
        while packets
            .last()
            .is_none_or(|it| !matches!(Packet::decode(it).unwrap().content, Content::End { .. }))
        {
            packets.push(tuner.next().await.to_vec());
        }
    };
    tokio::join!(sending, keeping).0.unwrap();
    packets
}

/// Keeps what it is asked for.
#[derive(Default)]
struct Server(Vec<Range<u64>>);

impl RepairSource for Server {
    async fn fetch(&mut self, missing: &[Range<u64>]) -> Result<Vec<Piece>, TransferError> {
        let content = content();
        self.0.extend_from_slice(missing);
        Ok(missing
            .iter()
            .map(|it| (it.start, content[it.start as usize..it.end as usize].to_vec()))
            .collect())
    }
}

/// The file must come out right. Gives the ranges that had to be fetched.
async fn receive(packets: Vec<Vec<u8>>) -> Vec<Range<u64>> {
    let (folder, (emitter, tuner), mut hasher) =
        (tempfile::tempdir().unwrap(), subchannel(), Hasher::default());
    hasher.update(&content());
    let (path, expected) = (
        folder.path().join("file"),
        Expected { size: Some(SIZE as u64), hash: Some(hasher.finish()), limit: u64::MAX },
    );
    let (mut file, mut server) =
        (SparseFile::create(&path, expected, &Meter::default()).await.unwrap(), Server::default());
    let sending = async {
        for packet in packets {
            emitter.emit(&packet).await.unwrap();
        }
    };
    tokio::join!(flute::receive(tuner, SESSION, LOCATION, Duration::from_secs(60), &mut file), sending)
        .0
        .unwrap();
    file.mend(&mut server).await.unwrap();
    assert!(std::fs::read(path).unwrap() == content());
    server.0
}

fn is_symbol(packet: &[u8]) -> bool {
    matches!(Packet::decode(packet).unwrap().content, Content::Symbol { .. })
}

async fn with_every_tenth_symbol_lost() -> Vec<Vec<u8>> {
    packets()
        .await
        .into_iter()
        .enumerate()
        .filter(|(at, it)| at % 10 != 0 || !is_symbol(it))
        .map(|it| it.1)
        .collect()
}

#[tokio::test]
async fn another_implementation_recovers_the_file_from_our_packets() {
    let writer = Rc::new(::flute::receiver::writer::ObjectWriterBufferBuilder::new(false));
    let mut receiver = ::flute::receiver::MultiReceiver::new(writer.clone(), None, false);
    let endpoint = ::flute::core::UDPEndpoint::new(None, "239.255.0.1".to_owned(), 4000);
    for packet in with_every_tenth_symbol_lost().await.split_last().unwrap().1 {
        receiver.push(&endpoint, packet, SystemTime::now()).unwrap();
    }
    let file = writer.objects.borrow()[0].clone();
    assert!(file.borrow().complete && file.borrow().data == content());
    assert_eq!(file.borrow().meta.content_location, LOCATION);
}

#[tokio::test]
async fn stray_cut_repeated_and_reordered_packets_need_no_repair() {
    let (mut packets, mut dice) = (with_every_tenth_symbol_lost().await, StdRng::seed_from_u64(2));
    let (end, table) = (packets.pop().unwrap(), packets[0].clone());
    let mut mixed = packets.clone();
    for packet in packets.iter().step_by(3).filter(|it| is_symbol(it)) {
        let of_another_session = [&packet[..8], &[9, 9], &packet[10..16], &[0; 1400]].concat();
        let of_no_block = [&packet[..12], &[9, 9], &packet[14..16], &[0; 1400]].concat();
        let (cut, noise) =
            (packet[..dice.random_range(0..packet.len())].to_vec(), (0..40).map(|_| dice.random()).collect());
        mixed.extend([packet.clone(), cut, noise, of_another_session, of_no_block]);
    }
    mixed.shuffle(&mut dice);
    assert_eq!(receive([vec![table], mixed, vec![end]].concat()).await, []);
}

#[tokio::test]
async fn a_late_joiner_fetches_only_what_it_missed() {
    let mut packets = packets().await;
    // It comes in after 100 symbols, and can use none before the table that precedes the 129th.
    packets.drain(..108);
    assert_eq!(receive(packets).await, [Range { start: 0, end: 128 * 1400 }]);
}

#[tokio::test]
async fn a_table_that_claims_another_size_counts_for_nothing() {
    let xml = FileTable(vec![entry(4 << 30)]).encode(Utc::now());
    let false_table =
        Packet { session: SESSION, content: Content::Table { instance: 9, xml: xml.as_bytes() } }.encode();
    assert_eq!(receive([vec![false_table], packets().await].concat()).await, []);
}

#[tokio::test]
async fn a_forged_symbol_has_the_whole_file_fetched() {
    let mut packets = packets().await;
    packets[50][100] ^= 1;
    assert_eq!(receive(packets).await, [Range { start: 0, end: SIZE as u64 }]);
}
