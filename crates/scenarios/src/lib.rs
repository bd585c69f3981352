//! Puts a server through its paces: ours, or a vendor's.
//!
//! A [`Scenario`] is a file of cases, which a [`Runner`] plays with real desks. [`BuiltInSuite`] is the set that ships
//! in the programs. [`load`] sends traffic from many units at a stated rate.
#![expect(clippy::disallowed_methods, reason = "scenarios work on small files in their own scratch folders")]

mod junit;
pub mod load;
mod run;
mod scenario;
mod scratch;
mod suite;

pub use junit::{explain_failure, junit};
pub use run::{Runner, Server, Target};
pub use scenario::{Scenario, parse_fault, seconds, word};
pub use suite::{BuiltInSuite, NETWORK, SCENARIOS};
