//! The way in: from a request or a datagram, through the gate and a queue, to the owner's answer.

pub(crate) mod answer;
pub(crate) mod arrival;
pub(crate) mod datagrams;
pub(crate) mod invite;
mod key_queue;
pub(crate) mod lanes;
pub(crate) mod protected;
pub(crate) mod requests;
