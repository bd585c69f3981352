//! Forward error correction by the Raptor code (RFC 5053), a source block at a time.

use std::{collections::BTreeMap, io};

use mcdata_wire::mbms::alc::{Block, Blocks};
use raptor_code::{SourceBlockDecoder, SourceBlockEncoder};
use tokio::task::spawn_blocking;

use crate::transfer::SparseFile;

/// One repair symbol is sent for so many source symbols: an overhead of 20%.
const SOURCES_PER_REPAIR: usize = 5;
/// The code is not defined for fewer.
const FEWEST_SYMBOLS: usize = 4;
/// Packets may be out of order by this many blocks.
const OPEN_BLOCKS: usize = 3;

/// The repair symbols of a block that has been filled up to whole symbols.
pub(super) fn repair_symbols(source: &[u8], symbols: usize) -> Vec<Vec<u8>> {
    let ids = symbols..symbols + symbols / SOURCES_PER_REPAIR;
    if ids.is_empty() {
        return Vec::new();
    }
    let Ok(mut encoder) = SourceBlockEncoder::new(source, symbols) else { return Vec::new() };
    ids.map(|id| encoder.fountain(id as u32)).collect()
}

/// Puts source symbols straight in their place, and keeps only the repair symbols of the latest blocks in memory.
pub(super) struct Decoder {
    blocks: Blocks,
    repairs: BTreeMap<u16, BTreeMap<u16, Vec<u8>>>,
}

impl Decoder {
    pub(super) fn new(blocks: Blocks) -> Self {
        Self { blocks, repairs: BTreeMap::new() }
    }

    pub(super) async fn add(
        &mut self,
        number: u16,
        id: u16,
        symbol: &[u8],
        file: &mut SparseFile,
    ) -> io::Result<()> {
        let Some(block) = self.blocks.block(number).filter(|_| symbol.len() == self.blocks.symbol_size())
        else {
            return Ok(());
        };
        if usize::from(id) < block.symbols {
            let offset = block.place.start + u64::from(id) * symbol.len() as u64;
            let unpadded = symbol.get(..(block.place.end - offset) as usize).unwrap_or(symbol);
            return file.add(offset, unpadded).await;
        }
        if block.symbols >= FEWEST_SYMBOLS && !file.has(&block.place) {
            let kept = self.repairs.entry(number).or_default();
            if kept.len() < block.symbols {
                kept.insert(id, symbol.to_vec());
            }
        }
        self.decode_all_but(OPEN_BLOCKS, file).await
    }

    pub(super) async fn decode_all_but(&mut self, left: usize, file: &mut SparseFile) -> io::Result<()> {
        while self.repairs.len() > left
            && let Some((number, repairs)) = self.repairs.pop_first()
            && let Some(block) = self.blocks.block(number)
        {
            decode(block, self.blocks.symbol_size(), repairs, file).await?;
        }
        Ok(())
    }
}

async fn decode(
    block: Block,
    size: usize,
    repairs: BTreeMap<u16, Vec<u8>>,
    file: &mut SparseFile,
) -> io::Result<()> {
    let Block { place, symbols } = block;
    let start_of = |id: usize| place.end.min(place.start + (id * size) as u64);
    let held: Vec<_> = (0..symbols).map(|id| file.has(&(start_of(id)..start_of(id + 1)))).collect();
    let missing = held.iter().filter(|&&is_held| !is_held).count();
    if missing == 0 || missing > repairs.len() {
        return Ok(());
    }
    let mut source = file.read(place.clone()).await?;
    let decoding = spawn_blocking(move || {
        let length = source.len();
        source.resize(symbols * size, 0);
        let sources = (0..).zip(source.chunks(size)).zip(held).filter(|it| it.1).map(|(symbol, _)| symbol);
        let repairs = repairs.iter().map(|(&id, symbol)| (id.into(), symbol.as_slice()));
        let mut decoder = SourceBlockDecoder::new(symbols);
        for (id, symbol) in sources.chain(repairs) {
            if decoder.fully_specified() {
                break;
            }
            decoder.push_encoding_symbol(symbol, id);
        }
        decoder.decode(source.len()).map(|mut whole| {
            whole.truncate(length);
            whole
        })
    });
    match decoding.await {
        Ok(Some(whole)) => file.add(place.start, &whole).await,
        _ => Ok(()),
    }
}
