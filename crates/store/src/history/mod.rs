//! What a supervisor asks of the history. A [`Query`] says which part, for lists, exports and reports alike.

mod as_of;
mod compliance;
mod document;
mod dossier;
mod episodes;
mod find;
mod happening;
mod inquiry;
mod log;
mod overview;
mod query;
mod spread;
mod watch;
mod words;

pub use compliance::{Compliance, GroupCompliance, Punctuality, UnitCompliance};
pub use document::Document;
pub use dossier::Dossier;
pub use episodes::{Episode, Step};
pub use find::{Cursor, Delivery, Found};
pub use happening::{Happening, What};
pub use inquiry::{Inquiry, Timeliness, UnitOutcome};
pub use log::LogLine;
pub use overview::{DayTotals, GroupTotals, Overview, Totals, UnitRecord, UnitTotals};
pub use query::{Direction, Kind, Query};
pub use spread::{Point, Spread};
pub use watch::{DeskHead, Outage, Shift, Watch};
pub use words::fold;
