//! Reads the user's PMTiles file for the map, a range at a time.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::Path,
};

use base64::{Engine, engine::general_purpose::STANDARD};
use mcdata_problem::{Code, Problem};

use crate::problems;

const MAGIC: [u8; 7] = *b"PMTiles";
const MAX_READ: u32 = 8 << 20;

/// The octets in base64. There are fewer at the end of the file.
pub(crate) fn read(path: Option<&Path>, offset: u64, length: u32) -> Result<String, Problem> {
    let path =
        path.ok_or_else(|| Problem::new(Code::BadMap, "No map file is chosen. Choose one in Settings."))?;
    let read = || {
        let mut file = File::open(path)?;
        let mut magic = [0; 7];
        if file.read_exact(&mut magic).is_err() || magic != MAGIC {
            return Err(io::Error::other("it is not a map of the right kind"));
        }
        if length > MAX_READ {
            return Err(io::Error::other("a part of it is too large"));
        }
        file.seek(SeekFrom::Start(offset))?;
        let mut octets = Vec::new();
        file.take(length.into()).read_to_end(&mut octets)?;
        Ok(STANDARD.encode(octets))
    };
    read().map_err(|error| {
        let advice = "Choose a PMTiles file in Settings.";
        let sentence =
            format!("The map {} cannot be read: {}. {advice}", path.display(), problems::cause(&error));
        Problem::new(Code::BadMap, sentence)
    })
}
