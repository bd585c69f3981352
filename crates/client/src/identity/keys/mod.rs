//! Gets a user's keys, keeps them ahead of their periods, and stores them between runs (TS 33.180 5.3, 5.7, 5.11).
//!
//! Whatever takes milliseconds is done off the runtime, so that no alert waits for it.

mod kms;

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use chrono::{TimeDelta, Utc};
use mcdata_gate::keys::{Identity, Key, KeyError, Keys};
pub use mcdata_gate::keys::{KeyStanding, KeyState};
use mcdata_wire::{GroupId, UserId, multipart::Part, protection::Purpose, xml::group_keys::GroupKeys};
use parking_lot::Mutex;
use tokio::{
    sync::{OnceCell, watch},
    task::spawn_blocking,
    time::{Instant, sleep, timeout},
};

pub use self::kms::KmsError;
use self::kms::{KeyServer, unusable};
use crate::{Event, Secrets, context::Context, documents::Cache, login::TokenKeeper};

/// How long a sign-in waits for the key server if it can go on without, and if it cannot.
const SHORT_WAIT: Duration = Duration::from_secs(3);
const LONG_WAIT: Duration = Duration::from_secs(15);
const RETRY_AFTER: Duration = Duration::from_secs(15);
/// How soon a revoked certificate or key set is noticed.
const ASK_EVERY: Duration = Duration::from_secs(3600);
/// How soon a key that has become active, or has run out, is shown so.
const LOOK_EVERY: Duration = Duration::from_secs(5);
/// More of one group's keys in one NOTIFY are passed over.
const MAX_GROUP_KEYS: usize = 64;
const WARN_BEFORE: TimeDelta = TimeDelta::days(1);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum KeyName {
    Identity,
    Signalling,
    Group(GroupId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KeyReport {
    pub name: KeyName,
    pub state: KeyState,
    pub is_running_out: bool,
    /// Why the latest that was asked for, or that came, is not held.
    pub fault: Option<String>,
}

pub struct KeyKeeper {
    context: Arc<Context>,
    tokens: Arc<TokenKeeper>,
    secrets: Secrets,
    cache: Cache,
    /// Set once the stored keys have been read. With no keyring there is none, and nothing is stored.
    storage_key: OnceCell<Option<Key>>,
    /// Held while the key server is asked. It has when that last failed for something that a message needed.
    asking: tokio::sync::Mutex<Option<Instant>>,
    saving: tokio::sync::Mutex<()>,
    fault: Mutex<Option<KmsError>>,
    /// The groups whose keys have been told of since they were last asked for, each with why one was refused.
    pub(crate) heard: watch::Sender<BTreeMap<GroupId, Option<KeyError>>>,
}

impl KeyKeeper {
    pub(crate) fn new(
        context: Arc<Context>,
        tokens: Arc<TokenKeeper>,
        secrets: Secrets,
        cache: Cache,
    ) -> Self {
        let (storage_key, asking, saving, fault, heard) = Default::default();
        Self { context, tokens, secrets, cache, storage_key, asking, saving, fault, heard }
    }

    /// Each key that the network's demands call for.
    pub fn reports(&self) -> Vec<KeyReport> {
        let (profile, keys, now) = (self.context.profile(), &self.context.keys, Utc::now());
        if !profile.has_key_server() {
            return Vec::new();
        }
        let held = |is_held, id, until| {
            let standing = if is_held { KeyStanding::Usable } else { KeyStanding::Missing };
            KeyState { standing, id, until, is_shared: false }
        };
        let identity = keys.identity().ok();
        let until = identity.as_ref().and_then(|it| it.serves_until(now));
        // The next period's keys are asked for a whole period ahead, however short that is.
        let notice = identity.map_or(WARN_BEFORE, |it| {
            WARN_BEFORE.min(TimeDelta::seconds(it.home.certificate.period as i64 / 2))
        });
        let report = |name, state: KeyState, notice, fault| KeyReport {
            name,
            is_running_out: state.until.is_some_and(|it| it < now + notice),
            state,
            fault,
        };
        let fault = self.fault.lock().as_ref().map(|it| format!("the key server has failed, since {it}"));
        let mut all = vec![report(KeyName::Identity, held(until.is_some(), None, until), notice, fault)];
        if profile.wants_signalling_key() && !profile.is_off_network {
            let id = keys.hop().key_id();
            all.push(report(KeyName::Signalling, held(id.is_some(), id, None), notice, None));
        }
        for group in profile.protected_groups() {
            let fault = self.heard.borrow().get(group).and_then(|it| Some(it.as_ref()?.to_string()));
            all.push(report(KeyName::Group(group.clone()), keys.state_of(group, now), WARN_BEFORE, fault));
        }
        all
    }

    /// See [`mcdata_gate::Gate::disclose`]. On a network with no keys there is nothing to open.
    pub fn disclose(&self, body: &Part) -> Option<Part> {
        self.context.profile().has_key_server().then(|| self.context.gate().disclose(body.into()))?
    }

    /// Whether they will be there after a restart.
    pub fn are_stored(&self) -> bool {
        self.storage_key.get().is_some_and(Option::is_some)
    }

    fn entry(&self) -> String {
        format!("keys of {}", self.context.written.user)
    }

    /// The keyring is left alone on a network that has no keys.
    pub async fn restore(&self) {
        let restoring = async || {
            let key = self.secrets.storage_key(&self.context.written).await?;
            let (cache, entry, user, copy) =
                (self.cache.clone(), self.entry(), self.context.written.user.clone(), key.clone());
            self.slowly(move |keys| {
                keys.identity().is_err().then(|| keys.restore(&user, &copy, &cache.read(&entry)?))
            })
            .await;
            Some(key)
        };
        if self.context.profile().has_key_server() {
            self.storage_key.get_or_init(restoring).await;
        }
    }

    async fn save_and_tell(&self) {
        let profile = self.context.profile();
        self.context.keys.keep_groups(|id| profile.group(id).is_some());
        if let Some(Some(key)) = self.storage_key.get().cloned() {
            let (_turn, cache, entry) = (self.saving.lock().await, self.cache.clone(), self.entry());
            #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
            self.slowly(move |keys| keys.stored_under(&key, Utc::now()).map(|it| cache.write(&entry, &it)))
                .await;
        }
        self.context.tell(Event::Keys).await;
    }

    async fn slowly<T: Send + 'static>(&self, work: impl FnOnce(&Keys) -> T + Send + 'static) -> Option<T> {
        let keys = self.context.keys.clone();
        spawn_blocking(move || work(&keys)).await.ok()
    }

    fn serves(&self) -> bool {
        self.context.keys.identity().is_ok_and(|it| it.serves_until(Utc::now()).is_some())
    }

    /// Before a sign-in. It fails only if keys are `needed`, and there are none for now. With `anew`, the server is asked in any case.
    pub(crate) async fn prepare(self: &Arc<Self>, needed: bool, anew: bool) -> Result<(), KmsError> {
        self.restore().await;
        if anew || (needed && !self.serves()) {
            let keeper = self.clone();
            let patience = if needed && !self.serves() { LONG_WAIT } else { SHORT_WAIT };
            let (tell, done) = tokio::sync::oneshot::channel();
            self.context.spawn(async move { keeper.refresh(Some(tell)).await });
            _ = timeout(patience, done).await;
        }
        if needed && !self.serves() {
            Err(self.fault.lock().clone().unwrap_or(KmsError::Silent))
        } else {
            Ok(())
        }
    }

    pub(crate) async fn run(self: Arc<Self>) {
        let (mut asked_at, mut shown) = (Instant::now(), Vec::new());
        loop {
            let identity = self.context.keys.identity().ok();
            let period =
                identity.as_ref().map_or(ASK_EVERY, |it| Duration::from_secs(it.home.certificate.period));
            sleep(LOOK_EVERY.min(period / 4)).await;
            let identity = self.context.keys.identity().ok();
            let is_ahead = identity.is_some_and(|it| it.has(it.home.period_at(Utc::now()) + 1));
            let pause =
                if is_ahead && self.fault.lock().is_none() { ASK_EVERY } else { RETRY_AFTER.min(period / 4) };
            if self.context.profile().has_key_server()
                && !self.context.is_off_network()
                && asked_at.elapsed() >= pause
            {
                self.restore().await;
                self.refresh(None).await;
                asked_at = Instant::now();
            }
            let reports = self.reports();
            if std::mem::replace(&mut shown, reports.clone()) != reports {
                self.context.tell(Event::Changed).await;
            }
        }
    }

    /// `tell` is dropped once the present period is settled. A KMS may refuse any other, which is no fault.
    async fn refresh(&self, tell: Option<tokio::sync::oneshot::Sender<()>>) {
        let _turn = self.asking.lock().await;
        let token = self.tokens.tokens.get();
        let mut outcome = self.fetch_present().await;
        if matches!(outcome, Err(KmsError::Refused(401 | 403, _)))
            && !self.serves()
            && self.tokens.replace(token).await
        {
            outcome = self.fetch_present().await;
        }
        *self.fault.lock() = outcome.as_ref().err().cloned();
        drop(tell);
        if let Ok(next) = outcome.map(|present| present + 1) {
            _ = self.fetch_period(next).await;
        }
        if self.context.profile().documents.user.as_ref().is_some_and(|it| !it.key_servers.is_empty()) {
            _ = self.fetch_others().await;
        }
        self.save_and_tell().await;
    }

    /// Gives the period's number.
    async fn fetch_present(&self) -> Result<u64, KmsError> {
        let (profile, known) = (self.context.profile(), self.context.keys.identity().ok());
        let server = KeyServer::of(&profile, self.tokens.tokens.get())?;
        let kms = server.certificate(known.as_ref().map(|it| &it.home)).await?;
        let sets = server.key_sets(&kms, None).await?;
        let mut identity = match known.filter(|it| it.home.certificate == kms.certificate) {
            Some(known) => Identity::clone(&known),
            None => Identity::new(profile.user.as_str(), kms),
        };
        self.slowly(move |keys| {
            sets.into_iter().for_each(|set| _ = identity.add(set));
            keys.set_identity(identity);
        })
        .await;
        // Its clock and this one may be on two sides of a period's end, and one may end while they are fetched.
        for _ in 0..2 {
            let present = self.context.keys.identity().map_err(unusable)?.home.period_at(Utc::now());
            self.fetch_period(present).await?;
            if self.serves() {
                return Ok(present);
            }
        }
        Err(unusable("its keys for this time are not valid, or are revoked"))
    }

    async fn fetch_period(&self, period: u64) -> Result<(), KmsError> {
        let (profile, mut identity) =
            (self.context.profile(), Identity::clone(&*self.context.keys.identity().map_err(unusable)?));
        if !identity.has(period) {
            let start = identity.home.start_of(period);
            let sets = KeyServer::of(&profile, self.tokens.tokens.get())?
                .key_sets(&identity.home, Some(start))
                .await?;
            self.slowly(move |keys| {
                sets.into_iter().for_each(|set| _ = identity.add(set));
                keys.set_identity(identity);
            })
            .await;
        }
        Ok(())
    }

    async fn fetch_others(&self) -> Result<(), KmsError> {
        let (profile, mut identity) =
            (self.context.profile(), Identity::clone(&*self.context.keys.identity().map_err(unusable)?));
        identity.know_others(
            KeyServer::of(&profile, self.tokens.tokens.get())?.other_certificates(&identity.home).await?,
        );
        self.context.keys.set_identity(identity);
        Ok(())
    }

    /// Opens an I_MESSAGE, and asks the key server once for what that takes. After a failure it is left alone for a while.
    async fn open<T: Send + 'static>(
        &self,
        work: impl Fn(&Keys) -> Result<T, KeyError> + Clone + Send + 'static,
    ) -> Result<T, KeyError> {
        let attempt = async || self.slowly(work.clone()).await.unwrap_or(Err(KeyError::NoCertificate));
        let lack = match attempt().await {
            Err(lack) if lack.may_pass() && !self.context.is_off_network() => lack,
            outcome => return outcome,
        };
        let Ok(mut failed_at) = timeout(SHORT_WAIT, self.asking.lock()).await else { return Err(lack) };
        if failed_at.is_none_or(|at| at.elapsed() > RETRY_AFTER) {
            _ = match lack {
                KeyError::NoKeySet(period, _) => timeout(SHORT_WAIT, self.fetch_period(period)).await,
                _ => timeout(SHORT_WAIT, self.fetch_others()).await,
            };
            let outcome = attempt().await;
            *failed_at = outcome.as_ref().is_err_and(KeyError::may_pass).then(Instant::now);
            return outcome;
        }
        attempt().await
    }

    /// The gate remembers what comes of it.
    pub(crate) async fn take_shared_key(&self, from: &UserId, mikey: &[u8]) {
        let (from, mikey) = (from.clone(), mikey.to_vec());
        _ = self.open(move |keys| keys.take_shared_key(&from, &mikey, Utc::now())).await;
    }

    /// The server may replace the CSK at any time (TS 24.282 7.2.5).
    pub(crate) async fn take_signalling_key(&self, mikey: Vec<u8>) -> Result<(), KeyError> {
        let profile = self.context.profile();
        self.open(move |keys| {
            let key = keys
                .identity()?
                .unwrap(&mikey, Purpose::Signalling, &[profile.server.as_str()], Utc::now())?
                .key;
            let id = key.id;
            keys.change_hop(|hop| {
                hop.accept(key, profile.user.as_str());
                hop.adopt(id, Utc::now());
            });
            Ok(())
        })
        .await?;
        self.context.tell(Event::Changed).await;
        Ok(())
    }

    pub(crate) async fn take_group_keys(&self, all: Vec<GroupKeys>) {
        let profile = self.context.profile();
        for (group, messages) in all.into_iter().filter(|(group, _)| profile.group(group).is_some()) {
            let mut fault = None;
            for mikey in messages.into_iter().take(MAX_GROUP_KEYS) {
                let (group, profile) = (group.clone(), profile.clone());
                let taking = self.open(move |keys| {
                    let signers = profile.group_key_signers();
                    let signers: Vec<_> = signers.iter().map(String::as_str).collect();
                    keys.take_group_key(
                        (&group, &mikey),
                        &signers,
                        profile.protection.ignore_key_status,
                        Utc::now(),
                    )
                });
                fault = taking
                    .await
                    .inspect_err(|error| tracing::info!(%error, "refused a group's key"))
                    .err()
                    .or(fault);
            }
            self.heard.send_modify(|heard| _ = heard.insert(group, fault));
        }
        self.save_and_tell().await;
    }
}
