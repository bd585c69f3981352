//! What is known of the units, as state machines with no socket, clock or disk.

mod positions;
mod presence;
#[cfg(test)]
mod tests;

pub(crate) use self::{
    positions::Positions,
    presence::{News, Presence},
};
