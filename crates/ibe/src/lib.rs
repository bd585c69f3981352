//! Identity-based cryptography for MIKEY-SAKKE: [`eccsi`] signs as a name (RFC 6507), and [`sakke`] encrypts a key to one
//! (RFC 6508, with parameter set 1 of RFC 6509). No I/O: whatever needs random octets is given a function that fills them in.
//!
//! Work on a secret follows one sequence of operations whatever its value. Nobody outside has reviewed this code.

mod curve;
pub mod eccsi;
pub mod sakke;
#[cfg(test)]
mod tests;

use sha2::{Digest, Sha256};

fn hash(parts: &[&[u8]]) -> [u8; 32] {
    parts.iter().fold(Sha256::new(), Digest::chain_update).finalize().into()
}

/// A big-endian number at its full width, if it fits.
fn widened<const N: usize>(number: &[u8]) -> Option<[u8; N]> {
    let (excess, digits) = number.split_at(number.len().saturating_sub(N));
    let mut wide = [0; N];
    wide.split_at_mut(N - digits.len()).1.copy_from_slice(digits);
    excess.iter().all(|&octet| octet == 0).then_some(wide)
}
