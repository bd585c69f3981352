//! Who gets what is sent, how it reaches them, and their reports.

pub(crate) mod audience;
pub(crate) mod boxes;
pub(crate) mod delivery;
pub(crate) mod mail;
pub(crate) mod reports;
pub(crate) mod stored_reports;
pub(crate) mod texts;
pub(crate) mod transmissions;
