//! The desk's place on the network: its link, groups and aliases, and working without one.

pub(crate) mod affiliations;
pub(crate) mod aliases;
pub(crate) mod check;
pub(crate) mod link;
pub(crate) mod off_network;
