#![cfg(test)]

mod bodies;
mod round_trips;
mod sign_in;
mod worked_examples;
