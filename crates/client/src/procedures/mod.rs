//! What each of the standard's procedures sends, and makes of what it is sent.

pub mod application;
pub(crate) mod communication;
pub(crate) mod deferred;
pub mod emergency;
pub mod file_http;
pub mod file_media;
pub mod file_protection;
pub mod location;
pub mod message_store;
pub mod presence;
pub(crate) mod raw;
pub mod release;
pub(crate) mod report;
pub(crate) mod request;
pub mod session;
pub mod short_data;
pub mod stored_reports;
