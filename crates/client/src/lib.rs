//! One user's MCData procedures (TS 24.282). No database and no screen.
//!
//! A [`Client`] signs in with a [`Profile`], keeps itself signed in, and tells its owner of what arrives
//! as [`Event`]s. Its `procedures` say what is sent, the gate seals that, and its `routes` carry it. `inbound` is the
//! way back. `connection` keeps the user signed in, and `identity` says who they are and what they may do.
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "a test may block"))]

mod client;
mod connection;
mod context;
mod error;
mod identity;
mod inbound;
mod procedures;
mod refusal;
mod routes;

pub use client::{Client, ClientWarning, Inbox, SavedState};
pub use connection::{
    affiliation::{Affiliation, DesiredAffiliations, Imposed},
    link::{LinkFailure, Stage},
};
pub use context::Event;
pub use error::SendError;
pub use identity::{
    config_text, documents, keys, login, private,
    profile::{
        AdHocGroup, Address, Contact, Draft, Group, LabEndpoint, Learnt, Limits, Profile, ProtectionKeys,
        Proxy, Role, StatusValue, Trial, differing_in_case,
    },
    rights,
    secrets::Secrets,
};
pub use inbound::{
    answer::Answer,
    arrival::{Arrival, Origin},
    lanes::Arrivals,
};
pub use mcdata_gate::{FileSeal, Locked, OpenedFile, Protection, SealError, Unopened};
pub use mcdata_transport::{
    http::discard_partial,
    net::{NetError, TlsFault},
    sip::LinkError,
    transfer::{Expected, Hasher, Meter, TransferError},
};
pub use procedures::{
    application,
    communication::{Communication, Granted},
    emergency, file_http, file_media, file_protection, location, message_store, presence,
    raw::RawRequest,
    release,
    report::{Disposition, Report},
    request::{MessageHeader, PriorityAndAlias, Target},
    session, short_data, stored_reports,
};
pub use refusal::{Refusal, explain_warning};
pub use routes::{direct::Nearby, sip::Taken};
