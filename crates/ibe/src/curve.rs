//! The curve y² = x³ − 3x of RFC 6509's parameter set 1, and its pairing.

use crypto_bigint::{Choice, CtEq, CtSelect, U1024, const_monty_params, modular::ConstMontyForm};
use zeroize::Zeroize;

const_monty_params!(
    Prime,
    U1024,
    "997abb1f0a563fda65c61198dad0657a416c0ce19cb48261be9ae358b3e01a2e\
     f40aab27e2fc0f1b228730d531a59cb0e791b39ff7c88a19356d27f4a666a6d0\
     e26c6487326b4cd4512ac5cd65681ce1b6aff4a831852a82a7cf3c521c3c09aa\
     9f94d6af56971f1ffce3e82389857db080c5df10ac7ace87666d807afea85feb"
);
const_monty_params!(
    Order,
    U1024,
    "265eaec7c2958ff69971846636b4195e905b0338672d20986fa6b8d62cf8068b\
     bd02aac9f8bf03c6c8a1cc354c69672c39e46ce7fdf222864d5b49fd2999a9b4\
     389b1921cc9ad335144ab173595a07386dabfd2a0c614aa0a9f3cf14870f026a\
     a7e535abd5a5c7c7ff38fa08e2615f6c203177c42b1eb3a1d99b601ebfaa17fb"
);

pub(crate) type Field = ConstMontyForm<Prime, { U1024::LIMBS }>;
pub(crate) type Scalar = ConstMontyForm<Order, { U1024::LIMBS }>;

pub(crate) const FIELD_LENGTH: usize = 128;
const TEETH: usize = 4;

const fn constant(hex: &str) -> Field {
    Field::new(&U1024::from_be_hex(hex))
}

/// P.
pub(crate) const GENERATOR: Point = Point {
    x: constant(
        "53fc09ee332c29ad0a7990053ed9b52a2b1a2fd60aec69c698b2f204b6ff7cbf\
         b5edb6c0f6ce2308ab10db9030b09e1043d5f22cdb9dfa55718bd9e7406ce890\
         9760af765dd5bccb337c86548b72f2e1a702c3397a60de74a7c1514dba66910d\
         d5cfb4cc80728d87ee9163a5b63f73ec80ec46c4967e0979880dc8abeae63895",
    ),
    y: constant(
        "0a8249063f6009f1f9f1f0533634a135d3e82016029906963d778d821e141178\
         f5ea69f4654ec2b9e7f7f5e5f0de55f66b598ccf9a140b2e416cff0ca9e032b9\
         70dae117ad547c6ccad696b5b7652fe0ac6f1e80164aa989492d979fc5a4d5f2\
         13515ad7e9cb99a980bdad5ad5bb4636adb9b5706a67dcde75573fd71bef16d7",
    ),
};
/// g, the pairing of P with itself.
pub(crate) const PAIRED_GENERATOR: Field = constant(
    "66fc2a432b6ea392148f15867d623068c6a87bd1fb94c41e27fabe658e015a87\
     371e94744c96feda449ae9563f8bc446cbfda85d5d00ef577072da8f541721be\
     ee0faed1828eab90b99dfb0138c7843355df0460b4a9fd74b4f1a32bcafa1ffa\
     d682c033a7942bcce3720f20b9b7b0403c8cae87b7a0042acde0fab36461ea46",
);

pub(crate) fn octets(value: &Field) -> Vec<u8> {
    value.retrieve().to_be_bytes().to_vec()
}

/// Four bits at a time, from the highest.
fn digits(number: &[u8]) -> impl Iterator<Item = u8> {
    number.iter().flat_map(|octet| [octet >> 4, octet & 0x0F])
}

/// The entry for a digit from 1 up, found by reading every one.
fn pick(table: &[(Field, Field)], digit: u8) -> (Field, Field) {
    table.iter().zip(1_u8..).fold((Field::ONE, Field::ZERO), |(a, b), (entry, place)| {
        let is_it = digit.ct_eq(&place);
        (a.ct_select(&entry.0, is_it), b.ct_select(&entry.1, is_it))
    })
}

/// Never infinity.
#[derive(Clone, Copy, Zeroize)]
pub(crate) struct Point {
    x: Field,
    y: Field,
}

/// Multiplies one point by numbers of one length, which it reads as four parts side by side. It has each sum of the point's
/// multiples by the parts' weights, so a point that is used again needs a quarter of the doublings.
#[derive(Clone, Zeroize)]
pub(crate) struct Comb(Vec<(Field, Field)>);

/// The point (x / z², y / z³).
#[derive(Clone, Copy)]
struct Jacobian {
    x: Field,
    y: Field,
    z: Field,
}

/// a + bi, where i² = −1. Its multiples by an element of the field count as the same value.
#[derive(Clone, Copy)]
struct Complex(Field, Field);

impl Point {
    pub(crate) fn read(octets: &[u8]) -> Option<Self> {
        let coordinate = |octets: &[u8]| {
            let number = (octets.len() == FIELD_LENGTH).then(|| U1024::from_be_slice(octets))?;
            (number < *Field::MODULUS).then(|| Field::new(&number))
        };
        let (x, y) = octets.strip_prefix(&[4])?.split_at_checked(FIELD_LENGTH)?;
        let (x, y) = (coordinate(x)?, coordinate(y)?);
        y.square().ct_eq(&(x.square() * x - x.double() - x)).to_bool().then_some(Self { x, y })
    }

    pub(crate) fn octets(&self) -> Vec<u8> {
        [vec![4], octets(&self.x), octets(&self.y)].concat()
    }

    /// The two must be neither equal nor opposite.
    pub(crate) fn plus(&self, other: &Self) -> Option<Self> {
        Jacobian::from(*self).add(other).0.affine()
    }

    pub(crate) fn times(&self, number: &[u8]) -> Option<Self> {
        Comb::of(self, number.len())?.times(number)
    }

    /// Miller's loop (RFC 6508 3.2). It branches only on q, and `other` may be secret.
    pub(crate) fn pairing(&self, other: &Self) -> Option<Field> {
        let count = Scalar::MODULUS.wrapping_sub(&U1024::ONE);
        // Where a number and its treble differ are its signed digits, of which only a third are not zero.
        let treble = count.wrapping_add(&count).wrapping_add(&count);
        let mut point = Jacobian::from(*self);
        let mut value = Complex(Field::ONE, Field::ZERO);
        for bit in (1..treble.bit_width_vartime() - 1).rev() {
            let (doubled, [slope, zz, two_yy]) = point.double();
            let tangent = Complex(slope * (other.x * zz + point.x) - two_yy, other.y * doubled.z * zz);
            (point, value) = (doubled, value.square().times(tangent));
            if treble.bit_vartime(bit) != count.bit_vartime(bit) {
                let step = Self { x: self.x, y: if count.bit_vartime(bit) { -self.y } else { self.y } };
                let (sum, slope) = point.add(&step);
                let chord = Complex(slope * (other.x + step.x) - step.y * sum.z, other.y * sum.z);
                (point, value) = (sum, value.times(chord));
            }
        }
        value.square().square().written()
    }
}

impl Comb {
    pub(crate) fn of(point: &Point, length: usize) -> Option<Self> {
        let (mut sums, mut tooth) = (vec![(point.x, point.y)], *point);
        for _ in 1..TEETH {
            tooth = (0..length * 8 / TEETH).fold(Jacobian::from(tooth), |it, _| it.double().0).affine()?;
            let with_others =
                sums.iter().map(|&(x, y)| tooth.plus(&Point { x, y })).collect::<Option<Vec<_>>>()?;
            sums.extend([tooth].iter().chain(&with_others).map(|it| (it.x, it.y)));
        }
        Some(Self(sums))
    }

    /// For a point of order q and a big-endian number below q, no sum on the way is of equal or opposite points.
    pub(crate) fn times(&self, number: &[u8]) -> Option<Point> {
        let spacing = number.len() * 8 / TEETH;
        let bit = |place: usize| number.get(place / 8).map_or(0, |octet| octet >> (7 - place % 8) & 1);
        let (mut sum, mut is_infinity) = (Jacobian::from(GENERATOR), Choice::TRUE);
        for place in 0..spacing {
            let digit = (0..TEETH).fold(0, |digit, tooth| digit << 1 | bit(tooth * spacing + place));
            let ((x, y), is_zero) = (pick(&self.0, digit), digit.ct_eq(&0));
            let (entry, doubled) = (Point { x, y }, sum.double().0);
            sum = doubled.add(&entry).0.or_if(&entry.into(), is_infinity).or_if(&doubled, is_zero);
            is_infinity &= is_zero;
        }
        sum.affine().filter(|_| !is_infinity.to_bool())
    }
}

impl From<Point> for Jacobian {
    fn from(Point { x, y }: Point) -> Self {
        Self { x, y, z: Field::ONE }
    }
}

impl Jacobian {
    fn affine(&self) -> Option<Point> {
        let inverse = self.z.invert().into_option()?;
        let squared = inverse.square();
        Some(Point { x: self.x * squared, y: self.y * squared * inverse })
    }

    fn or_if(&self, other: &Self, choice: Choice) -> Self {
        let [x, y, z] =
            [(self.x, other.x), (self.y, other.y), (self.z, other.z)].map(|(a, b)| a.ct_select(&b, choice));
        Self { x, y, z }
    }

    /// With what the tangent needs: its slope's numerator, z² and 2y².
    fn double(&self) -> (Self, [Field; 3]) {
        let zz = self.z.square();
        let third = (self.x - zz) * (self.x + zz);
        let slope = third.double() + third;
        let two_yy = self.y.square().double();
        let s = (self.x * two_yy).double();
        let x = slope.square() - s.double();
        let y = slope * (s - x) - two_yy.square().double();
        (Self { x, y, z: (self.y * self.z).double() }, [slope, zz, two_yy])
    }

    /// With the numerator of the chord's slope.
    fn add(&self, other: &Point) -> (Self, Field) {
        let zz = self.z.square();
        let run = other.x * zz - self.x;
        let rise = other.y * zz * self.z - self.y;
        let squared = run.square();
        let cubed = squared * run;
        let scaled = self.x * squared;
        let x = rise.square() - cubed - scaled.double();
        (Self { x, y: rise * (scaled - x) - self.y * cubed, z: self.z * run }, rise)
    }
}

impl Complex {
    fn square(self) -> Self {
        Self((self.0 + self.1) * (self.0 - self.1), (self.0 * self.1).double())
    }

    fn times(self, other: Self) -> Self {
        let real = self.0 * other.0;
        let imaginary = self.1 * other.1;
        Self(real - imaginary, (self.0 + self.1) * (other.0 + other.1) - real - imaginary)
    }

    /// As the one element b / a.
    fn written(self) -> Option<Field> {
        Some(self.0.invert().into_option()? * self.1)
    }
}

/// g to the power of a big-endian number, where g stands for 1 + gi.
pub(crate) fn power_of_paired_generator(number: &[u8]) -> Option<Field> {
    let base = Complex(Field::ONE, PAIRED_GENERATOR);
    let powers = std::iter::successors(Some(base), |it| Some(it.times(base)));
    let table: Vec<_> = powers.take(15).map(|Complex(a, b)| (a, b)).collect();
    let step = |value: Complex, digit| {
        let (a, b) = pick(&table, digit);
        (0..4).fold(value, |value, _| value.square()).times(Complex(a, b))
    };
    digits(number).fold(Complex(Field::ONE, Field::ZERO), step).written()
}
