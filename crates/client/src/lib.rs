//! One user's MCData procedures (TS 24.282). No database and no screen.
//!
//! A [`Client`] signs in with a [`Profile`], keeps itself signed in, and tells its owner of what arrives
//! as [`Event`]s. Each procedure's requests and rules have a module: [`short_data`], [`file_http`],
//! [`emergency`].

pub mod application;
mod arrival;
mod client;
pub mod config_text;
pub mod emergency;
mod error;
pub mod file_http;
mod link;
mod profile;
mod refusal;
mod request;
pub mod short_data;
mod sign_in;
pub mod steering;

pub use arrival::{Answer, Arrival, Disposition, Origin, Report};
pub use client::{Client, Event, Inbox};
pub use error::SendError;
pub use mcdata_transport::http::{Hasher, Meter, TransferError, discard_partial};
pub use profile::{Contact, Group, Limits, Profile, Proxy, StatusValue};
pub use refusal::{Refusal, explain_warning};
pub use request::{Heading, Marks, Target};
