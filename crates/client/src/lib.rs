//! One user's MCData procedures (TS 24.282). No database and no screen.
//!
//! A [`Client`] signs in with a [`Profile`], keeps itself signed in, and tells its owner of what arrives
//! as [`Event`]s. Each procedure's requests and rules have a module: [`short_data`], [`session`],
//! [`file_http`], [`file_media`], [`deferred`], [`release`], [`emergency`].

mod answer;
pub mod application;
mod arrival;
mod client;
mod communication;
pub mod config_text;
pub mod deferred;
pub mod emergency;
mod error;
pub mod file_http;
pub mod file_media;
mod invite;
mod link;
mod profile;
mod refusal;
pub mod release;
mod request;
pub mod session;
pub mod short_data;
mod sign_in;
pub mod steering;
pub mod stored_reports;

pub use answer::Answer;
pub use arrival::{Arrival, Disposition, Origin, Report};
pub use client::{Client, Event, Inbox};
pub use communication::{Communication, Granted};
pub use error::SendError;
pub use mcdata_transport::{
    http::discard_partial,
    transfer::{Expected, Hasher, Meter, TransferError},
};
pub use profile::{Contact, Group, Limits, Profile, Proxy, StatusValue};
pub use refusal::{Refusal, explain_warning};
pub use request::{Heading, Marks, Taken, Target};
