//! Who the user is, how they prove it, and what the network lets them do.

pub mod config_text;
pub mod documents;
pub mod keys;
pub mod login;
pub mod private;
pub(crate) mod profile;
pub mod rights;
pub(crate) mod secrets;
