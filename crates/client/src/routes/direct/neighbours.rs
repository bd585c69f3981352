//! Who is within reach, and at which address.

use std::{collections::BTreeMap, net::SocketAddr};

use mcdata_wire::UserId;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

const MAX_KNOWN: usize = 1024;
const MAX_NAME: usize = 64;
/// A user who is not heard for so many intervals of presence has gone.
const SILENT_TICKS: u32 = 6;

/// A user who has been heard off-network. The ID and the name are their own claims.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Nearby {
    pub user: UserId,
    pub name: Option<String>,
    pub address: SocketAddr,
}

/// The last address of one who has gone is kept, for a client that says nothing until it has something to send.
#[derive(Default)]
pub(super) struct Neighbours(BTreeMap<UserId, Neighbour>);

struct Neighbour {
    nearby: Nearby,
    silence: u32,
    /// It speaks the extension, and so listens where it sends from.
    says_presence: bool,
    /// It said so, and has not been heard since.
    has_left: bool,
}

impl Neighbours {
    /// `name` comes only with a presence. Gives the user if they were not present before.
    pub(super) fn hear(&mut self, user: &UserId, address: SocketAddr, name: Option<&str>) -> Option<Nearby> {
        if self.0.len() >= MAX_KNOWN && !self.0.contains_key(user) {
            let quietest =
                self.0.values().filter(|it| it.silence >= SILENT_TICKS).max_by_key(|it| it.silence)?;
            self.0.remove(&quietest.nearby.user.clone());
        }
        let nearby = Nearby { user: user.clone(), name: None, address };
        let known = self.0.entry(user.clone()).or_insert(Neighbour {
            nearby,
            silence: SILENT_TICKS,
            says_presence: false,
            has_left: false,
        });
        (known.nearby.address, known.has_left) = (address, false);
        if let Some(name) = name {
            let name: String = name.chars().filter(|c| !c.is_control()).take(MAX_NAME).collect();
            (known.nearby.name, known.says_presence) = (Some(name).filter(|it| !it.is_empty()), true);
        }
        (std::mem::take(&mut known.silence) >= SILENT_TICKS).then(|| known.nearby.clone())
    }

    /// Gives the user if they were present.
    pub(super) fn leave(&mut self, user: &UserId) -> Option<Nearby> {
        let known = self.0.get_mut(user)?;
        known.has_left = true;
        (std::mem::replace(&mut known.silence, SILENT_TICKS) < SILENT_TICKS).then(|| known.nearby.clone())
    }

    /// A farewell comes by multicast, and can overtake the same user's last answer by unicast.
    pub(super) fn has_just_left(&self, user: &UserId) -> bool {
        self.0.get(user).is_some_and(|it| it.has_left && it.silence <= SILENT_TICKS + 1)
    }

    /// Gives those who have now gone.
    pub(super) fn tick(&mut self) -> Vec<Nearby> {
        self.0.values_mut().for_each(|it| it.silence = it.silence.saturating_add(1));
        self.0.values().filter(|it| it.silence == SILENT_TICKS).map(|it| it.nearby.clone()).collect()
    }

    pub(super) fn present(&self) -> impl Iterator<Item = Nearby> {
        self.0.values().filter(|it| it.silence < SILENT_TICKS).map(|it| it.nearby.clone())
    }

    /// With whether that is known to be where they listen. One who says presence and is silent has none.
    pub(super) fn address(&self, user: &UserId) -> Option<(SocketAddr, bool)> {
        let known = self.0.get(user).filter(|it| !it.says_presence || it.silence < SILENT_TICKS)?;
        Some((known.nearby.address, known.says_presence))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_farewell_stands_for_two_intervals_unless_the_user_arrives_again() {
        let (mut all, user) = (Neighbours::default(), "e1@mc.example".parse().unwrap());
        let address = "127.0.0.1:8809".parse().unwrap();
        for arrives_again in [false, true] {
            all.hear(&user, address, Some(""));
            assert!(all.leave(&user).is_some() && all.tick().is_empty());
            assert!(all.has_just_left(&user) && all.address(&user).is_none());
            if arrives_again {
                assert!(all.hear(&user, address, Some("")).is_some());
            } else {
                all.tick();
            }
            assert!(!all.has_just_left(&user));
        }
    }
}
