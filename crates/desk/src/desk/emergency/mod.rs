//! Runs the emergency board, and stores what it decides.

mod commands;
pub(super) mod recorder;
mod runner;
