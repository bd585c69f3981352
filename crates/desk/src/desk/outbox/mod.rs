//! What the user sends, from the order until each recipient has reported.

pub(crate) mod audience;
pub(crate) mod chase;
pub(crate) mod compose;
pub(crate) mod delivery;
pub(crate) mod fill_in;
pub(crate) mod media;
pub(crate) mod orders;
pub(crate) mod payloads;
pub(crate) mod recipients;
pub(crate) mod requests;
mod round;
pub(crate) mod staging;
