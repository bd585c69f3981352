//! ECCSI (RFC 6507) on the curve P-256. A point is 65 octets, and a signature is r, s and the signer's PVT.

use p256::{
    AffinePoint, FieldBytes, ProjectivePoint, PublicKey, Scalar,
    elliptic_curve::{
        PrimeField,
        ops::{LinearCombination, Reduce},
        point::AffineCoordinates,
    },
};
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::{hash, widened};

pub const SIGNATURE_LENGTH: usize = 129;
const POINT_LENGTH: usize = 65;

/// A KMS's secret, the KSAK.
#[derive(ZeroizeOnDrop)]
pub struct Master(Scalar);

/// A KMS's public key, the KPAK.
#[derive(Clone)]
pub struct Public(Point);

/// An identity's secret SSK, with its public token.
#[derive(Clone, ZeroizeOnDrop)]
pub struct Signer {
    ssk: Scalar,
    #[zeroize(skip)]
    pvt: Point,
    hs: [u8; 32],
}

#[derive(Clone)]
struct Point {
    value: ProjectivePoint,
    octets: Vec<u8>,
}

impl Point {
    fn read(octets: &[u8]) -> Option<Self> {
        let value = PublicKey::from_sec1_bytes(octets).ok().filter(|_| octets.len() == POINT_LENGTH)?;
        Some(Self { value: value.to_projective(), octets: octets.to_vec() })
    }

    fn of(scalar: &Scalar) -> Self {
        Self::at(ProjectivePoint::GENERATOR * scalar)
    }

    fn at(value: ProjectivePoint) -> Self {
        let affine = value.to_affine();
        Self { value, octets: [&[4], &affine.x()[..], &affine.y()].concat() }
    }
}

fn reduced(octets: [u8; 32]) -> Scalar {
    Scalar::reduce(&FieldBytes::from(octets))
}

/// From 1 to n − 1.
fn scalar(octets: &[u8]) -> Option<Scalar> {
    Scalar::from_repr(widened::<32>(octets)?.into()).into_option().filter(|it| *it != Scalar::ZERO)
}

/// Draws secrets until one is in range and `work` can use it.
fn with_random<T>(mut fill: impl FnMut(&mut [u8]), work: impl Fn(&Scalar) -> Option<T>) -> T {
    let mut octets = Zeroizing::new([0; 32]);
    loop {
        fill(&mut *octets);
        if let Some(made) = scalar(&*octets).map(Zeroizing::new).and_then(|it| work(&it)) {
            return made;
        }
    }
}

impl Master {
    pub fn read(ksak: &[u8]) -> Option<Self> {
        scalar(ksak).map(Self)
    }

    pub fn public(&self) -> Public {
        Public(Point::of(&self.0))
    }

    /// Gives an identity's SSK and PVT.
    pub fn issue(&self, id: &[u8], fill: impl FnMut(&mut [u8])) -> (Zeroizing<Vec<u8>>, Vec<u8>) {
        let public = self.public();
        with_random(fill, |v| {
            let pvt = Point::of(v);
            let hs = reduced(public.hash_of(id, &pvt));
            let ssk = self.0 + hs * v;
            (hs != Scalar::ZERO && ssk != Scalar::ZERO).then(|| (ssk.to_repr().to_vec().into(), pvt.octets))
        })
    }
}

impl Public {
    pub fn read(kpak: &[u8]) -> Option<Self> {
        Point::read(kpak).map(Self)
    }

    pub fn octets(&self) -> &[u8] {
        &self.0.octets
    }

    /// HS.
    fn hash_of(&self, id: &[u8], pvt: &Point) -> [u8; 32] {
        hash(&[
            &[4],
            &AffinePoint::GENERATOR.x(),
            &AffinePoint::GENERATOR.y(),
            self.octets(),
            id,
            &pvt.octets,
        ])
    }

    /// Gives `None` unless this KMS issued the two to that identity.
    pub fn validate(&self, id: &[u8], ssk: &[u8], pvt: &[u8]) -> Option<Signer> {
        let pvt = Point::read(pvt)?;
        let signer = Signer { ssk: scalar(ssk)?, hs: self.hash_of(id, &pvt), pvt };
        let expected = signer.pvt.value * reduced(signer.hs) + self.0.value;
        (ProjectivePoint::GENERATOR * signer.ssk == expected).then_some(signer)
    }

    /// If s holds then so does n − s, so a signature cannot tell a repeat.
    pub fn verify(&self, id: &[u8], message: &[u8], signature: &[u8]) -> bool {
        let holds = || {
            let (r, rest) = signature.split_first_chunk::<32>()?;
            let (s, pvt) = rest.split_at_checked(32)?;
            let (s, pvt) = (scalar(s)?, Point::read(pvt)?);
            let hs = self.hash_of(id, &pvt);
            let he = reduced(hash(&[&hs, r, message]));
            let sr = s * reduced(*r);
            // [s]([HE]G + [r]([HS]PVT + KPAK)), multiplied out. All of it is public.
            let terms =
                [(ProjectivePoint::GENERATOR, s * he), (pvt.value, sr * reduced(hs)), (self.0.value, sr)];
            // The x of infinity is given as zero.
            let x = ProjectivePoint::lincomb_vartime(&terms).to_affine().x();
            Some(x[..] == r[..] && *r != [0; 32])
        };
        holds() == Some(true)
    }
}

impl Signer {
    /// A j that is repeated, or can be guessed, gives the SSK away.
    pub fn sign(&self, message: &[u8], fill: impl FnMut(&mut [u8])) -> Vec<u8> {
        with_random(fill, |j| {
            let r: [u8; 32] = (ProjectivePoint::GENERATOR * j).to_affine().x().into();
            let divisor = Zeroizing::new(reduced(hash(&[&self.hs, &r, message])) + reduced(r) * self.ssk);
            let s = divisor.invert().into_option()? * j;
            Some([&r, &s.to_repr()[..], &self.pvt.octets].concat())
        })
    }
}
