//! Runs the roster, and carries out what the user asks about units.

pub(crate) mod locating;
pub(crate) mod runner;
pub(crate) mod view;
