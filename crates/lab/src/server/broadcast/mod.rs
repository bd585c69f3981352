//! Bearers, and the files that go on them.

pub(crate) mod bearer_orders;
pub(crate) mod bearers;
pub(crate) mod mb2;
pub(crate) mod user_service;
