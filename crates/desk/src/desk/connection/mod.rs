//! The desk's place on the network: its link, groups and aliases, and working without one.

mod affiliations;
mod aliases;
mod check;
mod link;
mod off_network;
