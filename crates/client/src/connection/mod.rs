//! Keeps the user signed in and affiliated.

pub(crate) mod affiliation;
pub(crate) mod link;
pub(crate) mod refresh_signal;
pub(crate) mod sign_in;
