//! A file's way through the server, and its end.

pub(crate) mod deferred;
pub(crate) mod distribution;
pub(crate) mod file_legs;
pub(crate) mod file_media;
pub(crate) mod offers;
pub(crate) mod release;
