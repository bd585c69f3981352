//! SAKKE (RFC 6508). A point is 257 octets, and encapsulated data is the point R and a hint of 16.

use crypto_bigint::U1024;
use subtle::ConstantTimeEq;
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::{
    curve::{self, Comb, FIELD_LENGTH, Field, GENERATOR, PAIRED_GENERATOR, Point, Scalar},
    hash, widened,
};

/// The shared secret value.
pub type Ssv = [u8; 16];

/// A KMS's secret, z.
#[derive(ZeroizeOnDrop)]
pub struct Master(Scalar);

/// A KMS's public key, Z.
#[derive(Clone)]
pub struct Public(Point);

/// An identity's receiver secret key, the RSK.
#[derive(Clone, ZeroizeOnDrop)]
pub struct Receiver {
    rsk: Point,
    id: Vec<u8>,
    /// [b]P + Z.
    address: Comb,
}

/// HashToIntegerRange (RFC 6508 5.1), before its reduction.
fn stretch(seed: &[&[u8]], blocks: usize) -> Zeroizing<Vec<u8>> {
    let digest = Zeroizing::new(hash(seed));
    let chain = std::iter::successors(Some(hash(&[&[0; 32]])), |link| Some(hash(&[link])));
    Zeroizing::new(chain.take(blocks).flat_map(|link| hash(&[&link, &*digest])).collect())
}

fn scalar(number: &[u8]) -> Option<Zeroizing<Scalar>> {
    Some(Scalar::new(&U1024::from_be_slice(&*Zeroizing::new(widened::<FIELD_LENGTH>(number)?))).into())
}

fn written(number: &Scalar) -> Zeroizing<Vec<u8>> {
    number.retrieve().to_be_bytes().to_vec().into()
}

/// r.
fn exponent(ssv: &Ssv, id: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
    scalar(&stretch(&[ssv, id], 4)).map(|it| written(&it))
}

fn masked(mut octets: Ssv, pairing: &Field) -> Ssv {
    let mask = stretch(&[&Zeroizing::new(curve::octets(pairing))], 1);
    octets.iter_mut().zip(mask.iter().skip(16)).for_each(|(octet, mask)| *octet ^= mask);
    octets
}

impl Master {
    pub fn read(z: &[u8]) -> Option<Self> {
        scalar(z).map(|it| Self(*it))
    }

    pub fn public(&self) -> Option<Public> {
        GENERATOR.times(&written(&self.0)).map(Public)
    }

    /// Gives an identity's RSK.
    pub fn issue(&self, id: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
        let inverse = Zeroizing::new((self.0 + *scalar(id)?).invert().into_option()?);
        Some(GENERATOR.times(&written(&inverse))?.octets().into())
    }
}

impl Public {
    pub fn read(z: &[u8]) -> Option<Self> {
        Point::read(z).map(Self)
    }

    pub fn octets(&self) -> Vec<u8> {
        self.0.octets()
    }

    fn address(&self, id: &[u8]) -> Option<Point> {
        GENERATOR.times(id)?.plus(&self.0)
    }

    /// Gives `None` unless this KMS issued the key to that identity.
    pub fn validate(&self, id: &[u8], rsk: &[u8]) -> Option<Receiver> {
        let (rsk, address) = (Point::read(rsk)?, self.address(id)?);
        let receiver = Receiver { rsk, id: id.to_vec(), address: Comb::of(&address, FIELD_LENGTH)? };
        bool::from(address.pairing(&rsk)?.ct_eq(&PAIRED_GENERATOR)).then_some(receiver)
    }

    /// It takes no randomness: one value for one identity always gives the same octets.
    pub fn encapsulate(&self, id: &[u8], ssv: &Ssv) -> Option<Vec<u8>> {
        let r = exponent(ssv, id)?;
        let hint = masked(*ssv, &curve::power_of_paired_generator(&r)?);
        Some([self.address(id)?.times(&r)?.octets(), hint.to_vec()].concat())
    }
}

impl Receiver {
    /// Gives `None` for data that was made for another, or changed.
    pub fn decapsulate(&self, data: &[u8]) -> Option<Zeroizing<Ssv>> {
        let (point, hint) = data.split_last_chunk()?;
        let ssv = Zeroizing::new(masked(*hint, &Point::read(point)?.pairing(&self.rsk)?));
        let expected = self.address.times(&exponent(&ssv, &self.id)?)?.octets();
        bool::from(expected.ct_eq(point)).then_some(ssv)
    }
}
