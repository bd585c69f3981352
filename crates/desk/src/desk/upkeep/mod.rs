//! What the desk does for its history and files in the background.

mod clock;
pub(crate) mod move_journal;
pub(crate) mod retention;
pub(crate) mod shared_archive;
