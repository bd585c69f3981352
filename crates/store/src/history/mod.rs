//! What a supervisor asks of the history.

mod episodes;
mod find;
mod overview;
mod spread;
mod words;

pub use episodes::{Episode, Step};
pub use find::{Cursor, Direction, Found, Kind, Query};
pub use overview::{DayTotals, GroupTotals, Overview, Totals, UnitRecord, UnitTotals};
pub use spread::{Point, Spread};
pub(crate) use words::fold;
