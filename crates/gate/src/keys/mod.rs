//! All the keys that one user holds.

mod group;
mod identity;
mod key;
mod kms;
mod transport;

use std::{collections::BTreeMap, sync::Arc};

use chrono::{DateTime, Utc};
use hashlink::LruCache;
use mcdata_wire::{
    GroupId, UserId,
    protection::{Container, KeyId, PROTECTED, Purpose},
    xml::kms::{Certificate, KeySet},
};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

pub(crate) use self::key::{CIPHERTEXT, Cipher, Use, derive, last, mac, open_with};
pub use self::{
    group::{GroupKey, GroupKeys},
    identity::{Carried, Identity, KeyError},
    key::Key,
    kms::{Authority, Kms},
    transport::TransportKey,
};
use crate::hop::Hop;

/// How many one-to-one keys, and I_MESSAGEs, are remembered. The largest group has fewer members.
const REMEMBERED: usize = 16_384;

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, ts_rs::TS, schemars::JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
pub enum KeyStanding {
    #[strum(serialize = "is usable")]
    Usable,
    #[strum(serialize = "has not come")]
    Missing,
    #[strum(serialize = "is not active yet")]
    Pending,
    #[strum(serialize = "has run out")]
    Expired,
    #[strum(serialize = "has been revoked")]
    Revoked,
}

/// How a key stands, without the key.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KeyState {
    pub standing: KeyStanding,
    pub id: Option<KeyId>,
    /// When it runs out, with none to follow it.
    pub until: Option<DateTime<Utc>>,
    pub is_shared: bool,
}

/// What is kept between runs.
#[derive(Serialize, Deserialize)]
struct Kept {
    /// The user's own KMS first.
    certificates: Vec<Certificate>,
    sets: Vec<KeySet>,
    groups: BTreeMap<GroupId, GroupKeys>,
    secret: Zeroizing<[u8; 32]>,
}

struct State {
    identity: Option<Arc<Identity>>,
    groups: BTreeMap<GroupId, GroupKeys>,
    /// One-to-one keys for texts are derived from it, and a file's secret if the identity's keys for its time are gone.
    secret: Zeroizing<[u8; 32]>,
    hop: Arc<Hop>,
    /// Whoever made them, by the other user.
    shared: LruCache<(UserId, KeyId), Key>,
    /// The I_MESSAGE for each of the user's own, and the key period in which it was made.
    wrapped: LruCache<(UserId, KeyId), (u64, Vec<u8>)>,
    /// What came of each I_MESSAGE, by its hash and whom or what it came for.
    verdicts: LruCache<[u8; 32], Result<KeyId, KeyError>>,
}

/// No slow work is done while it is locked.
#[derive(Default)]
pub struct Keys(Mutex<State>);

impl Default for State {
    fn default() -> Self {
        Self {
            identity: None,
            groups: BTreeMap::new(),
            secret: rand::random::<[u8; 32]>().into(),
            hop: Arc::default(),
            shared: LruCache::new(REMEMBERED),
            wrapped: LruCache::new(REMEMBERED),
            verdicts: LruCache::new(REMEMBERED),
        }
    }
}

fn fingerprint(mikey: &[u8], about: &str) -> [u8; 32] {
    Sha256::new().chain_update(Sha256::digest(mikey)).chain_update(about).finalize().into()
}

impl Keys {
    pub fn identity(&self) -> Result<Arc<Identity>, KeyError> {
        self.0.lock().identity.clone().ok_or(KeyError::NoCertificate)
    }

    pub fn set_identity(&self, identity: Identity) {
        let mut state = self.0.lock();
        let is_same =
            state.identity.as_ref().is_some_and(|it| it.home.certificate == identity.home.certificate);
        if !is_same {
            state.wrapped.clear();
            state.verdicts.clear();
        }
        state.identity = Some(Arc::new(identity));
    }

    pub fn hop(&self) -> Arc<Hop> {
        self.0.lock().hop.clone()
    }

    pub fn change_hop(&self, change: impl FnOnce(&mut Hop)) {
        change(Arc::make_mut(&mut self.0.lock().hop));
    }

    pub fn forget_all(&self) {
        *self.0.lock() = State::default();
    }

    pub fn keep_groups(&self, is_own: impl Fn(&GroupId) -> bool) {
        self.0.lock().groups.retain(|group, _| is_own(group));
    }

    pub fn state_of(&self, group: &GroupId, now: DateTime<Utc>) -> KeyState {
        let keys = self.0.lock().groups.get(group).cloned().unwrap_or_default();
        let (standing, key) = keys.current(now);
        let until = keys.serve_until(now).filter(|_| standing == KeyStanding::Usable);
        KeyState {
            standing,
            id: key.map(|it| it.key.id),
            until,
            is_shared: key.is_some_and(|it| it.is_shared),
        }
    }

    /// Takes a key from a group's NOTIFY. It is slow, unless the same octets have come before.
    pub fn take_group_key(
        &self,
        (group, mikey): (&GroupId, &[u8]),
        signers: &[&str],
        ignores_status: bool,
        now: DateTime<Utc>,
    ) -> Result<(), KeyError> {
        let seen = fingerprint(mikey, group.as_str());
        let known = self.0.lock().verdicts.get(&seen).cloned();
        if known.is_some_and(|it| {
            it.is_ok_and(|id| self.group_key(group, id).err() != Some(KeyStanding::Missing))
        }) {
            return Ok(());
        }
        let Carried { key, parameters, time, .. } =
            self.identity()?.unwrap(mikey, Purpose::Group, signers, now)?;
        if !parameters.groups.is_empty() && !parameters.groups.contains(group) {
            return Err(KeyError::Unfit("one of this group's"));
        }
        let id = key.id;
        let key = GroupKey {
            key,
            active_from: parameters.active_from.unwrap_or(time),
            active_until: parameters.active_until,
            is_revoked: parameters.is_revoked && !ignores_status,
            is_shared: parameters.is_shared,
        };
        let mut state = self.0.lock();
        if !state.groups.entry(group.clone()).or_default().take(key) {
            return Err(KeyError::Unfit("the one that has its ID already"));
        }
        state.verdicts.insert(seen, Ok(id));
        Ok(())
    }

    pub(crate) fn group_key(&self, group: &GroupId, id: KeyId) -> Result<Key, KeyStanding> {
        self.0.lock().groups.get(group).ok_or(KeyStanding::Missing)?.for_opening(id).cloned()
    }

    pub(crate) fn current_key(&self, group: &GroupId, now: DateTime<Utc>) -> Result<Key, KeyStanding> {
        match self.0.lock().groups.get(group).map(|keys| keys.current(now)) {
            Some((KeyStanding::Usable, Some(it))) => Ok(it.key.clone()),
            other => Err(other.map_or(KeyStanding::Missing, |it| it.0)),
        }
    }

    /// Takes the key that came with a user's text, file or session. It is slow, and its outcome is remembered.
    pub fn take_shared_key(&self, from: &UserId, mikey: &[u8], now: DateTime<Utc>) -> Result<(), KeyError> {
        if let Some(verdict) = self.verdict(from, mikey) {
            return verdict.map(drop);
        }
        let carried = self.identity()?.unwrap(mikey, Purpose::OneToOne, &[from.as_str()], now);
        let mut state = self.0.lock();
        let verdict = carried.and_then(|Carried { key, .. }| {
            let name = (from.clone(), key.id);
            if state.shared.get(&name).is_some_and(|held| *held != key) {
                return Err(KeyError::Unfit("the one that has its ID already"));
            }
            state.shared.insert(name, key.clone());
            Ok(key.id)
        });
        if !verdict.as_ref().is_err_and(KeyError::may_pass) {
            state.verdicts.insert(fingerprint(mikey, from.as_str()), verdict.clone());
        }
        verdict.map(drop)
    }

    /// `None` if it has yet to be taken.
    pub(crate) fn verdict(&self, from: &UserId, mikey: &[u8]) -> Option<Result<Key, KeyError>> {
        let verdict = self.0.lock().verdicts.get(&fingerprint(mikey, from.as_str()))?.clone();
        verdict.map(|id| self.shared_key(from, id)).transpose()
    }

    pub(crate) fn shared_key(&self, with: &UserId, id: KeyId) -> Option<Key> {
        self.0.lock().shared.get(&(with.clone(), id)).cloned()
    }

    /// Of any kind, and whoever else has it.
    pub(crate) fn with_id(&self, id: KeyId, now: DateTime<Utc>) -> Option<Key> {
        let state = self.0.lock();
        let of_groups = state.groups.values().filter_map(|it| it.for_opening(id).ok());
        state
            .hop
            .key(id, now)
            .into_iter()
            .chain(of_groups)
            .chain(state.shared.iter().map(|it| it.1))
            .find(|it| it.id == id)
            .cloned()
    }

    pub(crate) fn private(&self, parameters: &[&[u8]]) -> Zeroizing<[u8; 32]> {
        derive(&*self.0.lock().secret, Use::Private, parameters)
    }

    /// The I_MESSAGE that carries one of the user's own keys to another. It is slow the first time in each key period.
    pub(crate) fn share(
        &self,
        key: &Key,
        (with, kms): (&UserId, Option<&str>),
        now: DateTime<Utc>,
    ) -> Result<Vec<u8>, KeyError> {
        let (identity, name) = (self.identity()?, (with.clone(), key.id));
        let period = identity.home.period_at(now);
        let known = self
            .0
            .lock()
            .wrapped
            .get(&name)
            .cloned()
            .filter(|it| it.0 == period && identity.serves_until(now).is_some());
        let mikey =
            known.map_or_else(|| identity.wrap(key, (with.as_str(), kms), None, now), |it| Ok(it.1))?;
        let mut state = self.0.lock();
        state.shared.insert(name.clone(), key.clone());
        state.wrapped.insert(name, (period, mikey.clone()));
        Ok(mikey)
    }

    /// What is to be kept between runs, encrypted. One-to-one and signalling keys are not among it.
    pub fn stored_under(&self, key: &Key, now: DateTime<Utc>) -> Option<Vec<u8>> {
        let state = self.0.lock();
        let (certificates, sets) = state.identity.as_ref()?.issued();
        let kept = Kept { certificates, sets, groups: state.groups.clone(), secret: state.secret.clone() };
        let text = Zeroizing::new(serde_json::to_vec(&kept).ok()?);
        let containers = text.chunks(Container::MAX_PLAINTEXT).map(|it| key.seal(PROTECTED, it, now).ok());
        containers.collect::<Option<Vec<_>>>().map(|all| all.concat())
    }

    /// It is slow, since each key is validated again. What does not open is passed over, and fetched anew.
    pub fn restore(&self, user: &UserId, key: &Key, mut stored: &[u8]) -> Option<()> {
        let mut text = Zeroizing::new(Vec::new());
        while !stored.is_empty() {
            let (container, rest) = Container::read(stored).ok()?;
            text.extend(Zeroizing::new(key.open(&container)?).iter());
            stored = rest;
        }
        let Kept { mut certificates, sets, groups, secret } = serde_json::from_slice(&text).ok()?;
        let others = certificates.split_off(1.min(certificates.len()));
        let mut identity = Identity::new(user.as_str(), Kms::of(certificates.pop()?)?);
        identity.know_others(others);
        sets.into_iter().for_each(|set| _ = identity.add(set));
        let mut state = self.0.lock();
        (state.identity, state.groups, state.secret) = (Some(Arc::new(identity)), groups, secret);
        Some(())
    }
}
