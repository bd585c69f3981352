//! The way from a profile as it is written to one that a desk can open with.

mod checkup;
mod delivery;
mod progress;

use std::path::{Path, PathBuf};

use mcdata_client::{
    Draft, Profile, Secrets,
    documents::Cache,
    login::{self, BrowserSignIn, LoginError},
};
use mcdata_problem::Problem;
use mcdata_wire::{UserId, xml::configuration::InitialConfiguration};

use crate::{files::blocking, folder, problems::joining};

pub use self::checkup::Browser;

/// A profile as it is written, with the data folder and the secrets that go with it.
#[derive(Clone)]
pub struct ProfileLoader {
    pub draft: Draft,
    folder: PathBuf,
    secrets: Secrets,
    /// Kept once it is known whose it is.
    sip_password: Option<String>,
}

pub(crate) fn cache_in(folder: &Path) -> Cache {
    Cache::at(&folder.join(folder::CONFIGURATION))
}

impl ProfileLoader {
    pub fn new(draft: Draft, folder: &Path, secrets: &Secrets) -> Self {
        Self { draft, folder: folder.to_owned(), secrets: secrets.for_folder(folder), sip_password: None }
    }

    pub fn with_sip_password(self, sip_password: Option<String>) -> Self {
        Self { sip_password, ..self }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The profile's own, or whoever signed in last and has not logged off.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn user(&self) -> Option<UserId> {
        self.draft.user.clone().or_else(|| self.cache().last_user(&self.draft))
    }

    /// Asks the network only if something is lacking that it has never been asked for.
    pub async fn profile(&self) -> Result<Profile, Problem> {
        crate::problems::check_token(&self.draft)?;
        let user =
            self.on_disk(may_block!(Self::user)).await.ok_or_else(|| joining::login(&LoginError::Needed))?;
        let profile = match self.on_disk(may_block!(Self::recall)).await {
            Some(profile) => profile,
            None => self.complete(self.fetch_initial().await?.as_ref(), user)?,
        };
        self.keep_sip_password(&profile).await;
        Ok(profile)
    }

    /// Signs in by browser, with no checkup. `show` is given the page to open.
    pub async fn sign_in(&self, show: impl FnOnce(&str)) -> Result<(), Problem> {
        self.sign_in_by_browser(self.fetch_initial().await?.as_ref(), show).await.map(drop)
    }

    /// With the network's documents as they last stood.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn last_known(&self) -> Option<Profile> {
        Some(self.recall()?.with_cached(&self.cache()))
    }

    /// Forgets who signed in, and their secrets. Their history stays.
    pub async fn log_off(&self) {
        if let Some(profile) = self.on_disk(may_block!(Self::recall)).await {
            login::log_off(&profile, &self.secrets).await;
        }
        if self.draft.user.is_none() {
            self.set_last_user(None).await;
        }
    }

    async fn sign_in_by_browser(
        &self,
        initial: Option<&InitialConfiguration>,
        show: impl FnOnce(&str),
    ) -> Result<Profile, Problem> {
        let waiting =
            BrowserSignIn::start(&self.draft, initial).await.map_err(|error| joining::login(&error))?;
        show(waiting.url().as_str());
        let signed_in = waiting.finish().await.map_err(|error| joining::login(&error))?;
        let profile = self.complete(initial, signed_in.user.clone())?;
        // Whoever sat here before must not stay signed in behind the new user's back.
        if self.on_disk(may_block!(Self::user)).await.is_some_and(|before| before != profile.user) {
            self.log_off().await;
        }
        signed_in.keep(&profile, &self.secrets).await;
        self.set_last_user(Some(profile.user.clone())).await;
        Ok(profile)
    }

    async fn keep_sip_password(&self, profile: &Profile) {
        if let Some(password) = &self.sip_password {
            self.secrets.set_sip_password(profile, password).await;
        }
    }

    async fn fetch_initial(&self) -> Result<Option<InitialConfiguration>, Problem> {
        self.draft.fetch_initial(&self.cache()).await.map_err(|error| joining::address(&error))
    }

    async fn set_last_user(&self, user: Option<UserId>) {
        let loader = self.clone();
        let keep = may_block!(move || loader.cache().set_last_user(&loader.draft, user.as_ref()));
        _ = tokio::task::spawn_blocking(keep).await;
    }

    /// Reads the cache, off the runtime.
    async fn on_disk<T: Send + 'static>(&self, read: fn(&Self) -> Option<T>) -> Option<T> {
        let loader = self.clone();
        blocking(move || Ok(read(&loader))).await.ok()?
    }

    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn cached_initial(&self) -> Option<InitialConfiguration> {
        self.draft.cached_initial(&self.cache())
    }

    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn recall(&self) -> Option<Profile> {
        self.complete(self.cached_initial().as_ref(), self.user()?).ok()
    }

    fn cache(&self) -> Cache {
        cache_in(&self.folder)
    }

    fn informed(&self, initial: Option<&InitialConfiguration>) -> Draft {
        let mut draft = self.draft.clone();
        if let Some(initial) = initial {
            draft.learn(initial);
        }
        draft
    }

    fn complete(&self, initial: Option<&InitialConfiguration>, user: UserId) -> Result<Profile, Problem> {
        let mut draft = self.informed(initial);
        draft.user = Some(user);
        draft.complete().map_err(crate::problems::bad_profile)
    }
}
