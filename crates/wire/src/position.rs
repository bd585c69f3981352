//! Positions, and their coding in six octets.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const EARTH_RADIUS_KM: f64 = 6371.0;
const SIGN: u32 = 1 << 23;
const STEPS: f64 = SIGN as f64;
const THREE_OCTETS: u32 = (1 << 24) - 1;

/// A point in degrees north and east.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

impl Position {
    /// Gives `None` for what is not on the globe, and for 0, 0, which is how a missing fix is often written.
    pub fn new([latitude, longitude]: [f64; 2]) -> Option<Self> {
        let is_on_globe = latitude.abs() <= 90.0 && longitude.abs() <= 180.0;
        (is_on_globe && (latitude, longitude) != (0.0, 0.0)).then_some(Self { latitude, longitude })
    }

    /// The distance over the surface of a round earth.
    pub fn kilometres_to(self, other: Self) -> f64 {
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let narrowing = self.latitude.to_radians().cos() * other.latitude.to_radians().cos();
        let sum = haversine(other.latitude - self.latitude)
            + narrowing * haversine(other.longitude - self.longitude);
        2.0 * EARTH_RADIUS_KM * sum.sqrt().min(1.0).asin()
    }

    /// Three octets each, as in TS 23.032 6.1: latitude is sign and magnitude, but longitude is two's complement.
    pub(crate) fn to_coded(self) -> [u32; 2] {
        let magnitude = ((self.latitude.abs() * STEPS / 90.0) as u32).min(SIGN - 1);
        let longitude = (self.longitude * STEPS / 180.0).floor() as i32;
        [magnitude | if self.latitude < 0.0 { SIGN } else { 0 }, longitude.cast_unsigned() & THREE_OCTETS]
    }

    pub(crate) fn from_coded([latitude, longitude]: [u32; 2]) -> Option<Self> {
        let magnitude = f64::from(latitude & !SIGN) * 90.0 / STEPS;
        let degrees = [
            if latitude & SIGN == 0 { magnitude } else { -magnitude },
            f64::from((longitude << 8).cast_signed() >> 8) * 180.0 / STEPS,
        ];
        // The coding is good to about two metres, so more than six decimals would only be noise.
        Self::new(degrees.map(|it| (it * 1e6).round() / 1e6))
            .filter(|_| latitude.max(longitude) <= THREE_OCTETS)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let north_south = if self.latitude < 0.0 { 'S' } else { 'N' };
        let east_west = if self.longitude < 0.0 { 'W' } else { 'E' };
        write!(f, "{:.4} {north_south} {:.4} {east_west}", self.latitude.abs(), self.longitude.abs())
    }
}
