//! Texts and files, and all that hangs on one.

pub(crate) mod addressees;
pub(crate) mod conversations;
pub(crate) mod deadlines;
pub(crate) mod drafts;
pub(crate) mod files;
pub(crate) mod item_rows;
pub(crate) mod item_state;
pub(crate) mod items;
pub(crate) mod offers;
pub(crate) mod outbox;
pub(crate) mod owed;
pub(crate) mod protection;
pub(crate) mod recipients;
pub(crate) mod releases;
mod replies;
pub(crate) mod status;
mod versions;
