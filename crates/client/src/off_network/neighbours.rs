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
        });
        known.nearby.address = address;
        if let Some(name) = name {
            let name: String = name.chars().filter(|c| !c.is_control()).take(MAX_NAME).collect();
            (known.nearby.name, known.says_presence) = (Some(name).filter(|it| !it.is_empty()), true);
        }
        (std::mem::take(&mut known.silence) >= SILENT_TICKS).then(|| known.nearby.clone())
    }

    /// Gives the user if they were present.
    pub(super) fn leave(&mut self, user: &UserId) -> Option<Nearby> {
        self.0.remove(user).filter(|it| it.silence < SILENT_TICKS).map(|it| it.nearby)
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
