//! Runs the emergency board, and stores what it decides.

pub(crate) mod commands;
pub(crate) mod recorder;
pub(crate) mod runner;
