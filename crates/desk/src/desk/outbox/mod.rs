//! What the user sends, from the order until each recipient has reported.

pub(super) mod chase;
mod compose;
pub(super) mod delivery;
mod fill_in;
mod media;
pub(super) mod orders;
mod payloads;
pub(super) mod recipients;
pub(super) mod requests;
mod staging;
