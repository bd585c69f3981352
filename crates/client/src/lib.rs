//! One user's MCData procedures (TS 24.282). No database and no screen.
//!
//! A [`Client`] signs in with a [`Profile`], keeps itself signed in, and tells its owner of what arrives
//! as [`Event`]s. Each procedure's requests and rules have a module: [`short_data`], [`session`],
//! [`file_http`], [`file_media`], [`deferred`], [`release`], [`emergency`], [`broadcast`], [`off_network`].
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "a test may block"))]

mod affiliation;
mod answer;
pub mod application;
mod arrival;
mod arrivals;
pub mod broadcast;
mod client;
mod communication;
pub mod config_text;
mod content_server;
pub mod deferred;
pub mod documents;
pub mod emergency;
mod error;
pub mod file_http;
pub mod file_media;
mod invite;
mod link;
pub mod login;
pub mod off_network;
pub mod private;
mod profile;
mod protected;
mod raw;
mod refresh_signal;
mod refusal;
pub mod release;
mod report;
mod request;
pub mod rights;
mod secrets;
pub mod session;
pub mod short_data;
mod sign_in;
pub mod stored_reports;
mod troubles;

pub use affiliation::{Affiliation, DesiredAffiliations};
pub use answer::Answer;
pub use arrival::{Arrival, Origin};
pub use arrivals::Arrivals;
pub use client::{Client, Event, Inbox, SavedState};
pub use communication::{Communication, Granted};
pub use error::SendError;
pub use link::{Failure, Stage};
pub use mcdata_transport::{
    http::discard_partial,
    net::{NetError, TlsFault},
    sip::LinkError,
    transfer::{Expected, Hasher, Meter, TransferError},
};
pub use profile::{Address, Contact, Draft, Group, LabEndpoint, Limits, Profile, Proxy, StatusValue};
pub use raw::RawRequest;
pub use refusal::{Refusal, explain_warning};
pub use report::{Disposition, Report};
pub use request::{MessageHeader, PriorityAndAlias, Taken, Target};
pub use secrets::Secrets;
pub use troubles::Trouble;
