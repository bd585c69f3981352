//! A file by FLUTE (TS 26.346 7): sent once, with its table repeated for those who come late or lose it.

use std::{io, pin::pin, time::Duration};

use bytes::Bytes;
use chrono::{DateTime, Utc};
use futures_util::Stream;
use mcdata_wire::{
    mbms::alc::{Content, Packet},
    xml::{FileTable, TableEntry},
};
use tokio::{
    io::AsyncReadExt,
    task::spawn_blocking,
    time::{Instant, timeout_at},
};
use tokio_util::io::StreamReader;

use super::{Emitter, Tuner, fec};
use crate::transfer::SparseFile;

/// No code protects the table or the end, so each is sent this often.
const REPEATS: usize = 8;
const SYMBOLS_BETWEEN_TABLES: u16 = 128;
/// The sender first waits for the other receivers.
const WAIT_FOR_START: Duration = Duration::from_secs(5);
/// After this, the end was missed or the bearer is lost.
const LONGEST_SILENCE: Duration = Duration::from_secs(2);

pub async fn send(
    emitter: &Emitter,
    session: u16,
    (file, expires): (TableEntry, DateTime<Utc>),
    content: impl Stream<Item = io::Result<Bytes>>,
) -> io::Result<()> {
    let (object, blocks, mut content) = (file.object, file.blocks, pin!(StreamReader::new(content)));
    let packet = |content| Packet { session, content }.encode();
    let xml = FileTable(vec![file]).encode(expires);
    let (table, end) =
        (packet(Content::Table { instance: object, xml: xml.as_bytes() }), packet(Content::End { object }));
    for _ in 1..REPEATS {
        emitter.emit(&table).await?;
    }
    for (number, block) in (0..blocks.count()).filter_map(|number| Some((number, blocks.block(number)?))) {
        let mut source = vec![0; (block.place.end - block.place.start) as usize];
        content.read_exact(&mut source).await?;
        source.resize(block.symbols * blocks.symbol_size(), 0);
        let (repairs, source) =
            spawn_blocking(move || (fec::repair_symbols(&source, block.symbols), source)).await?;
        let symbols: Vec<_> =
            source.chunks(blocks.symbol_size()).chain(repairs.iter().map(Vec::as_slice)).collect();
        for (id, octets) in (0..).zip(symbols) {
            if id % SYMBOLS_BETWEEN_TABLES == 0 {
                emitter.emit(&table).await?;
            }
            let content = Content::Symbol { object, block: number, id, octets };
            emitter.emit(&Packet { session, content }.encode()).await?;
        }
    }
    for _ in 0..REPEATS {
        emitter.emit(&end).await?;
    }
    Ok(())
}

/// Gathers the file that the table has at `location`, until it is whole, ends, or the time is up. A table that
/// disagrees with the file's size counts for nothing, so no claim of the sender's costs memory or disk.
pub async fn receive(
    mut tuner: Tuner,
    session: u16,
    location: &str,
    longest: Duration,
    file: &mut SparseFile,
) -> io::Result<()> {
    let (stop, mut quiet_until) = (Instant::now() + longest, Instant::now() + WAIT_FOR_START);
    let mut known: Option<(u16, fec::Decoder)> = None;
    while !file.is_whole()
        && Instant::now() < stop
        && let Ok(datagram) = timeout_at(quiet_until, tuner.next()).await
    {
        match (Packet::decode(datagram).filter(|it| it.session == session).map(|it| it.content), &mut known) {
            (None, _) => continue,
            (Some(Content::Table { xml, .. }), None) => {
                let mut entries = FileTable::decode(xml).into_iter().flat_map(|table| table.0);
                let entry = entries.find(|it| it.location == location && it.blocks.size() == file.size());
                known = entry.map(|it| (it.object, fec::Decoder::new(it.blocks)));
            }
            (Some(Content::Symbol { object, block, id, octets }), Some((own, decoder))) if object == *own => {
                decoder.add(block, id, octets, file).await?;
            }
            (Some(Content::End { object }), Some((own, _))) if object == *own => break,
            _ => {}
        }
        quiet_until = Instant::now() + LONGEST_SILENCE;
    }
    match known {
        Some((_, mut decoder)) => decoder.decode_all_but(0, file).await,
        None => Ok(()),
    }
}
