//! A group's keys, and the rules by which they are changed and revoked (5.7). It is given the time.

use chrono::{DateTime, Utc};
use mcdata_wire::protection::KeyId;
use serde::{Deserialize, Serialize};

use super::{KeyStanding, key::Key};

/// Beyond these, the one that came first is forgotten.
const MAX_KEYS: usize = 64;

#[derive(Clone, Serialize, Deserialize)]
pub struct GroupKey {
    pub key: Key,
    pub active_from: DateTime<Utc>,
    pub active_until: Option<DateTime<Utc>>,
    pub is_revoked: bool,
    /// A security gateway has it too.
    pub is_shared: bool,
}

/// In the order in which they came.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct GroupKeys(Vec<GroupKey>);

impl GroupKey {
    pub fn standing(&self, now: DateTime<Utc>) -> KeyStanding {
        match self.active_until {
            _ if self.is_revoked => KeyStanding::Revoked,
            Some(until) if until <= now => KeyStanding::Expired,
            _ if now < self.active_from => KeyStanding::Pending,
            _ => KeyStanding::Usable,
        }
    }
}

impl GroupKeys {
    /// Says `false`, and changes nothing, if its ID is in use for another key. Once revoked, a key stays so.
    pub fn take(&mut self, new: GroupKey) -> bool {
        match self.0.iter_mut().find(|it| it.key.id == new.key.id) {
            Some(held) if held.key != new.key => return false,
            Some(held) => *held = GroupKey { is_revoked: held.is_revoked || new.is_revoked, ..new },
            None => {
                self.0.push(new);
                self.0.drain(..self.0.len().saturating_sub(MAX_KEYS));
            }
        }
        true
    }

    pub fn all(&self) -> &[GroupKey] {
        &self.0
    }

    /// The usable key that became so last. Failing that, why the latest is of no use.
    pub fn current(&self, now: DateTime<Utc>) -> (KeyStanding, Option<&GroupKey>) {
        let latest = self.0.iter().max_by_key(|it| (it.standing(now) == KeyStanding::Usable, it.active_from));
        (latest.map_or(KeyStanding::Missing, |it| it.standing(now)), latest)
    }

    /// When the current key runs out with no other to follow it.
    pub(super) fn serve_until(&self, now: DateTime<Utc>) -> Option<DateTime<Utc>> {
        let mut until = now;
        while let (KeyStanding::Usable, Some(key)) = self.current(until) {
            until = key.active_until?;
        }
        Some(until)
    }

    /// Any that is not revoked serves, so that what was delayed still opens.
    pub(super) fn for_opening(&self, id: KeyId) -> Result<&Key, KeyStanding> {
        let held = self.0.iter().find(|it| it.key.id == id).ok_or(KeyStanding::Missing)?;
        if held.is_revoked { Err(KeyStanding::Revoked) } else { Ok(&held.key) }
    }
}
