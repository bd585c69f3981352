//! FLUTE's packets (RFC 3926, 3451) in the profile of TS 26.346 7.2, and how a file is cut into them (RFC 5053).

use std::ops::Range;

use crate::binary::Reader;

/// Version 1, and a congestion field of 32 bits.
const VERSION: u8 = 0x10;
/// The session's and the object's identifiers have 16 bits each.
const HALF_WORDS: u8 = 0x10;
const CLOSE_SESSION: u8 = 0x02;
const CLOSE_OBJECT: u8 = 0x01;
const FIXED_LENGTH: usize = 12;
const TABLE: u16 = 0;
const NO_CODE: u8 = 0;
pub(crate) const RAPTOR: u8 = 1;
const EXT_FDT: u8 = 192;
const EXT_FTI: u8 = 64;
const FLUTE_VERSION: u8 = 0x10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Packet<'a> {
    /// The TSI.
    pub session: u16,
    pub content: Content<'a>,
}

/// An `object` is a TOI.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content<'a> {
    /// A [`crate::xml::FileTable`], which must fit one packet.
    Table {
        instance: u16,
        xml: &'a [u8],
    },
    Symbol {
        object: u16,
        block: u16,
        id: u16,
        octets: &'a [u8],
    },
    End {
        object: u16,
    },
}

impl<'a> Packet<'a> {
    pub fn encode(&self) -> Vec<u8> {
        let (object, flags, coding, extensions, payload) = match self.content {
            Content::Table { instance, xml } => {
                let ([high, low], [long, short]) = (instance.to_be_bytes(), (xml.len() as u16).to_be_bytes());
                // It is one block of one symbol, as long as itself.
                let coding = [EXT_FTI, 4, 0, 0, 0, 0, long, short, 0, 0, long, short, 0, 0, 0, 1];
                let extensions = [&[EXT_FDT, FLUTE_VERSION, high, low][..], &coding].concat();
                (TABLE, 0, NO_CODE, extensions, Some((0, 0, xml)))
            }
            Content::Symbol { object, block, id, octets } => {
                (object, 0, RAPTOR, Vec::new(), Some((block, id, octets)))
            }
            Content::End { object } => (object, CLOSE_OBJECT, RAPTOR, Vec::new(), None),
        };
        let words = (FIXED_LENGTH + extensions.len()) / 4;
        let mut out = vec![VERSION, HALF_WORDS | flags, words as u8, coding, 0, 0, 0, 0];
        out.extend([self.session, object].map(u16::to_be_bytes).as_flattened());
        out.extend(extensions);
        if let Some((block, id, octets)) = payload {
            out.extend([block, id].map(u16::to_be_bytes).as_flattened());
            out.extend(octets);
        }
        out
    }

    /// Gives `None` for what is not of this profile. Header extensions say nothing that the table does not.
    pub fn decode(datagram: &'a [u8]) -> Option<Self> {
        let reader = &mut Reader::new(datagram);
        let [VERSION, flags, words, coding, _, _, _, _, a, b, c, d] = reader.array("LCT header").ok()? else {
            return None;
        };
        let halves = |[a, b, c, d]: [u8; 4]| (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
        let (session, object) = halves([a, b, c, d]);
        let extensions =
            reader.take((usize::from(words) * 4).checked_sub(FIXED_LENGTH)?, "extensions").ok()?;
        let closes = flags & (CLOSE_SESSION | CLOSE_OBJECT);
        let place = reader.array("payload ID").ok().map(halves);
        let content = match (object, coding, place, extensions) {
            _ if flags != HALF_WORDS | closes => return None,
            (TABLE, NO_CODE, Some((0, 0)), &[EXT_FDT, _, high, low, ..]) => {
                Content::Table { instance: u16::from_be_bytes([high, low]), xml: reader.rest() }
            }
            (1.., RAPTOR, Some((block, id)), _) => {
                Content::Symbol { object, block, id, octets: reader.rest() }
            }
            (1.., _, None, _) if closes != 0 => Content::End { object },
            _ => return None,
        };
        Some(Self { session, content })
    }
}

/// How a file is cut into source blocks of equal symbols (RFC 5053 5.3.1.2).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Blocks {
    size: u64,
    symbol_size: u16,
    count: u16,
}

/// One source block. Its last symbol may reach past the file's end, and is then filled up with zeros.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Block {
    pub place: Range<u64>,
    pub symbols: usize,
}

impl Blocks {
    const USUAL_SYMBOL_SIZE: u16 = 1400;
    const USUAL_SYMBOLS: u64 = 512;

    pub fn of_size(size: u64) -> Option<Self> {
        let count = size.div_ceil(u64::from(Self::USUAL_SYMBOL_SIZE) * Self::USUAL_SYMBOLS);
        Self::new(size, Self::USUAL_SYMBOL_SIZE, count.try_into().ok()?)
    }

    /// Gives `None` for a cut that would cost a receiver much memory or time: tiny symbols, or huge blocks.
    pub(crate) fn new(size: u64, symbol_size: u16, count: u16) -> Option<Self> {
        let blocks = Self { size, symbol_size, count };
        let is_sound = (512..=1500).contains(&symbol_size) && (1..=blocks.symbols()).contains(&count.into());
        (is_sound && blocks.longest() <= 4 * Self::USUAL_SYMBOLS).then_some(blocks)
    }

    pub fn size(self) -> u64 {
        self.size
    }

    pub fn symbol_size(self) -> usize {
        self.symbol_size.into()
    }

    pub fn count(self) -> u16 {
        self.count
    }

    fn symbols(self) -> u64 {
        self.size.div_ceil(self.symbol_size.into())
    }

    /// In symbols.
    pub(crate) fn longest(self) -> u64 {
        self.symbols().div_ceil(self.count.into())
    }

    /// The first few have one symbol more than the rest.
    pub fn block(self, number: u16) -> Option<Block> {
        let (short, long_ones) =
            (self.symbols() / u64::from(self.count), self.symbols() % u64::from(self.count));
        let first_symbol = |number: u64| number * short + number.min(long_ones);
        let [start, end] = [0, 1].map(|step| first_symbol(u64::from(number) + step));
        let offset = |symbol: u64| self.size.min(symbol * u64::from(self.symbol_size));
        (number < self.count)
            .then(|| Block { place: offset(start)..offset(end), symbols: (end - start) as usize })
    }
}
