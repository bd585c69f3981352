//! Ending a file's transmission (TS 24.282 13): what the user asks for, and what the network says.

pub(crate) mod incoming;
pub(crate) mod outgoing;
pub(crate) mod replaced;
