//! The wire format, by worked examples and by round trips.
#![allow(clippy::disallowed_methods, reason = "it tries the codecs themselves")]
#![cfg(test)]

mod bodies;
mod broadcast;
mod configuration;
mod media;
mod off_network;
mod round_trips;
mod sign_in;
mod worked_examples;
