//! Alarms, their log, and what is known of each unit.

pub(crate) mod alarms;
pub(crate) mod emergency_log;
pub(crate) mod units;
