//! Bodies that a core has compressed (RFC 3261 20.12).

use std::io::Read;

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use mcdata_wire::header::Fields;

use super::framing::MAX_MESSAGE;

pub(super) const ACCEPTED: &str = "gzip, deflate, identity";
const MAX_CODINGS: usize = 4;

/// Undoes each coding, the last first. Otherwise gives the status to refuse with.
pub(super) fn decode(fields: &Fields, body: Vec<u8>) -> Result<Vec<u8>, u16> {
    let codings: Vec<_> = fields.values("Content-Encoding").map(str::to_ascii_lowercase).collect();
    if codings.len() > MAX_CODINGS {
        return Err(415);
    }
    codings.iter().rev().try_fold(body, |body, coding| match coding.as_str() {
        _ if body.is_empty() => Ok(body),
        "identity" => Ok(body),
        "gzip" | "x-gzip" => inflate(MultiGzDecoder::new(&*body)),
        // Some leave out the zlib wrapper (RFC 9110 8.4.1.2).
        "deflate" => match inflate(ZlibDecoder::new(&*body)) {
            Err(400) => inflate(DeflateDecoder::new(&*body)),
            outcome => outcome,
        },
        _ => Err(415),
    })
}

fn inflate(decoder: impl Read) -> Result<Vec<u8>, u16> {
    let mut octets = Vec::new();
    decoder.take(MAX_MESSAGE as u64 + 1).read_to_end(&mut octets).map_err(|_| 400_u16)?;
    if octets.len() > MAX_MESSAGE { Err(513) } else { Ok(octets) }
}
