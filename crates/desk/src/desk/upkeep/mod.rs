//! What the desk does for its history and files in the background.

pub(super) mod move_journal;
pub(super) mod retention;
pub(super) mod shared_archive;
