#![cfg(test)]

mod bodies;
mod configuration;
mod media;
mod round_trips;
mod sign_in;
mod worked_examples;
