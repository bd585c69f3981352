//! The simulated city: where its units are, and its streets.

use std::{
    f64::consts::TAU,
    hash::{DefaultHasher, Hash, Hasher},
};

use chrono::{DateTime, Utc};
use mcdata_steering::{City, Way, WayKind};
use mcdata_wire::Position;

use crate::network::User;

/// Simulated units with no position of their own are spread around this, by up to so many degrees.
const CENTRE: [f64; 2] = [48.86, 2.29];
const SPREAD: [f64; 2] = [0.025, 0.04];
/// From the centre to the edge of the spread.
const BLOCKS: i32 = 8;
/// On a shift, a unit drives so many blocks to either side, and back, in so many seconds.
const PATROL: (f64, f64) = (0.8, 240.0);

/// So many blocks north and east of the centre.
fn at(north: f64, east: f64) -> [f64; 2] {
    let ([latitude, longitude], [height, width]) = (CENTRE, SPREAD);
    [latitude + north * height / f64::from(BLOCKS), longitude + east * width / f64::from(BLOCKS)]
}

fn way(kind: WayKind, name: String, points: impl IntoIterator<Item = [f64; 2]>) -> Way {
    Way { kind, name, points: points.into_iter().filter_map(Position::new).collect() }
}

pub(crate) fn draw() -> City {
    let edge = f64::from(BLOCKS + 3);
    let mut ways = Vec::new();
    for (number, line) in (1..).zip(-BLOCKS - 2..=BLOCKS + 2) {
        let kind = if line % 4 == 0 { WayKind::Avenue } else { WayKind::Street };
        let line = f64::from(line);
        ways.push(way(kind, format!("Street {number}"), [at(line, -edge), at(line, edge)]));
        ways.push(way(kind, format!("Avenue {number}"), [at(-edge, line), at(edge, line)]));
    }
    let steps = || (0..=48).map(|it| f64::from(it) / 48.0);
    let ring = steps().map(|turn| at(6.5 * (turn * TAU).sin(), 6.5 * (turn * TAU).cos()));
    let river = steps().map(|it| at(2.2 * (it * TAU).sin() - 1.0 - 3.0 * it, edge * (2.0 * it - 1.0)));
    ways.push(way(WayKind::Avenue, "Ring road".to_owned(), ring));
    ways.push(way(WayKind::River, "Simulated river".to_owned(), river));
    ways.push(way(WayKind::Rail, "Line 4".to_owned(), [at(edge, -7.5), at(2.5, 0.5), at(-edge, 4.5)]));
    City { ways }
}

impl User {
    /// In blocks. It is the same at each start of the lab.
    fn home(&self) -> [f64; 2] {
        let mut hasher = DefaultHasher::new();
        self.id.hash(&mut hasher);
        let [north, east, ..] = hasher.finish().to_be_bytes().map(|octet| f64::from(octet) / 127.5 - 1.0);
        [north, east].map(|it| it * f64::from(BLOCKS))
    }

    pub(crate) fn whereabouts(&self) -> Option<Position> {
        let [north, east] = self.home();
        self.position.or(self.simulate.map(|_| at(north, east))).and_then(Position::new)
    }

    /// On the street that is nearest its home. One whose position is written down stays there.
    pub(crate) fn on_patrol(&self, now: DateTime<Utc>) -> Option<Position> {
        let ([north, east], (reach, seconds)) = (self.home(), PATROL);
        let phase = now.timestamp() as f64 / seconds + north;
        Position::new(self.position.unwrap_or(at(north.round(), east + reach * (phase * TAU).sin())))
    }
}
