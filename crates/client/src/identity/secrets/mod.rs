//! Passwords and tokens: in the system's keyring or, failing that, in memory.

mod vault;

use std::{
    collections::HashMap,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use mcdata_gate::keys::{Key, Keys};
use mcdata_wire::protection::Purpose;
use parking_lot::Mutex;
use tokio::{sync::oneshot, time::timeout};

use self::vault::{Keyring, Vault};
use crate::Profile;

/// Time for the user to unlock the keyring.
const KEYRING_WAIT: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Copy)]
pub(crate) enum Secret {
    AccessToken,
    RefreshToken,
    SipPassword,
    /// The key under which the others are on disk.
    KeyStore,
}

/// A handle to the secrets of one data folder. The default uses no keyring.
#[derive(Clone, Default)]
pub struct Secrets {
    shared: Arc<Shared>,
    folder: String,
}

#[derive(Default)]
struct Shared {
    uses_keyring: bool,
    /// What the keyring would not take.
    in_memory: Mutex<HashMap<String, String>>,
    /// They outlast a desk, so that one which goes off-network has them with no keyring.
    keys: Mutex<HashMap<String, Arc<Keys>>>,
    has_failed: AtomicBool,
}

impl Secrets {
    /// Uses the keyring, unless `MCDATA_KEYRING` is `off`.
    pub fn of_system() -> Self {
        let uses_keyring =
            !std::env::var("MCDATA_KEYRING").is_ok_and(|value| value.eq_ignore_ascii_case("off"));
        Self { shared: Arc::new(Shared { uses_keyring, ..Shared::default() }), folder: String::new() }
    }

    pub fn for_folder(&self, folder: &Path) -> Self {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        Self { shared: self.shared.clone(), folder: folder.components().as_path().display().to_string() }
    }

    /// Whether some will be lost when this program ends.
    pub fn are_in_memory(&self) -> bool {
        self.shared.in_memory.lock().keys().any(|name| name.ends_with(&self.folder))
    }

    pub async fn set_sip_password(&self, profile: &Profile, password: &str) {
        self.set(Secret::SipPassword, profile, password.to_owned()).await;
    }

    /// The keyring is asked each time, since another program on the same folder may have renewed a token.
    #[expect(clippy::disallowed_methods, reason = "`in_keyring` has a thread of its own")]
    pub(crate) async fn get(&self, secret: Secret, profile: &Profile) -> Option<String> {
        let name = self.name(secret, profile);
        if let Some(value) = self.shared.in_memory.lock().get(&name) {
            return Some(value.clone());
        }
        String::from_utf8(self.in_keyring(move || Keyring.load(&name)).await?).ok()
    }

    #[expect(clippy::disallowed_methods, reason = "`in_keyring` has a thread of its own")]
    pub(crate) async fn set(&self, secret: Secret, profile: &Profile, value: String) {
        let name = self.name(secret, profile);
        let (entry, octets) = (name.clone(), value.clone().into_bytes());
        match self.in_keyring(move || Keyring.store(&entry, &octets)).await {
            Some(()) => self.shared.in_memory.lock().remove(&name),
            None => self.shared.in_memory.lock().insert(name, value),
        };
    }

    #[expect(clippy::disallowed_methods, reason = "`in_keyring` has a thread of its own")]
    pub(crate) async fn forget(&self, secret: Secret, profile: &Profile) {
        let name = self.name(secret, profile);
        self.shared.in_memory.lock().remove(&name);
        self.in_keyring(move || Keyring.remove(&name)).await;
    }

    pub(crate) fn keys(&self, profile: &Profile) -> Arc<Keys> {
        self.shared.keys.lock().entry(self.name(Secret::KeyStore, profile)).or_default().clone()
    }

    /// It is made if there is none. Gives `None` if there is no keyring to keep it.
    #[expect(clippy::disallowed_methods, reason = "`in_keyring` has a thread of its own")]
    pub(crate) async fn storage_key(&self, profile: &Profile) -> Option<Key> {
        let name = self.name(Secret::KeyStore, profile);
        self.in_keyring(move || {
            if let Some(key) = Keyring.load(&name).ok().and_then(|it| serde_json::from_slice(&it).ok()) {
                return Ok(key);
            }
            let key = Key::random(Purpose::Signalling);
            Keyring.store(&name, &serde_json::to_vec(&key).unwrap_or_default()).map(|()| key)
        })
        .await
    }

    /// Whatever is on disk can then no longer be read.
    pub(crate) async fn forget_keys(&self, profile: &Profile) {
        self.keys(profile).forget_all();
        self.forget(Secret::KeyStore, profile).await;
    }

    /// It has the network's address, so that no secret is offered to another network that claims the same user.
    fn name(&self, secret: Secret, profile: &Profile) -> String {
        let network = profile.address.as_ref().map_or_else(|| profile.proxy.address(), ToString::to_string);
        format!("{secret:?} of {} at {network} in {}", profile.user, self.folder)
    }

    /// On a thread that nothing waits for at exit, since a locked keyring blocks until someone answers it.
    async fn in_keyring<T: Send + 'static>(
        &self,
        act: impl FnOnce() -> keyring::Result<T> + Send + 'static,
    ) -> Option<T> {
        if !self.shared.uses_keyring || self.shared.has_failed.load(Ordering::Relaxed) {
            return None;
        }
        let (tell, done) = oneshot::channel();
        std::thread::spawn(move || _ = tell.send(act().ok()));
        let outcome = timeout(KEYRING_WAIT, done).await;
        self.shared.has_failed.fetch_or(outcome.is_err(), Ordering::Relaxed);
        outcome.ok()?.ok()?
    }
}
