#![cfg(test)]

mod bodies;
mod round_trips;
mod worked_examples;
