//! The program around a desk: which network it is on, its settings, and its standing warnings.

mod dispatch;
mod home;
mod profile_form;
mod review;

use std::{
    any::Any,
    fmt::Display,
    io,
    path::{Path, PathBuf},
};

use bytes::Bytes;
use futures_util::{FutureExt, Stream, future::BoxFuture};
use mcdata_client::Profile;
use mcdata_store::{ItemKey, Problem};
use parking_lot::Mutex;

use self::{
    home::{Home, Network},
    review::{AllDesks, Review},
};
use crate::{Desk, Event, Events, LocalFile, ProfileForm, Session, Settings, Subscription};

/// Keeps the built-in lab running until it is dropped.
type LabGuard = Box<dyn Any + Send>;
type StartLab =
    Box<dyn Fn(PathBuf) -> BoxFuture<'static, Result<(Profile, LabGuard), Problem>> + Send + Sync>;

pub struct Console {
    home: Home,
    start_lab: StartLab,
    events: Events,
    state: Mutex<State>,
    /// Held while the desk is being changed, and holds the lab that it is on.
    switching: tokio::sync::Mutex<Option<LabGuard>>,
}

#[derive(Default)]
struct State {
    desk: Option<Desk>,
    review: Option<Review>,
    all_desks: Option<AllDesks>,
    settings: Settings,
    saved_profile: Option<Profile>,
    fixed: bool,
    notices: Vec<Problem>,
}

impl Console {
    /// A console with no desk open. `start_lab` starts the built-in lab in a folder, and gives the profile
    /// to use on it with a value that keeps it running.
    pub fn new<Starting, Lab, Error>(data_dir: &Path, start_lab: fn(PathBuf) -> Starting) -> Self
    where
        Starting: Future<Output = Result<(Profile, Lab), Error>> + Send + 'static,
        Lab: Send + 'static,
        Error: Display + 'static,
    {
        let start_lab = move |folder| {
            let wrap = |started: Result<_, Error>| match started {
                Ok((profile, lab)) => Ok((profile, Box::new(lab) as LabGuard)),
                Err(error) => {
                    Err(Problem::new("lab-failed", format!("The built-in lab could not start. {error}")))
                }
            };
            start_lab(folder).map(wrap).boxed()
        };
        let (home, mut state) = (Home::new(data_dir), State::default());
        let mistake;
        (state.settings, mistake) = home.settings();
        state.notices.extend(mistake);
        state.saved_profile =
            home.profile().map_err(|problem| state.notices.push(problem)).unwrap_or_default();
        Self {
            home,
            start_lab: Box::new(start_lab),
            events: Events::default(),
            state: Mutex::new(state),
            switching: Default::default(),
        }
    }

    /// Opens the desk that was open last time, if any. A failure becomes a notice.
    pub async fn resume(&self) {
        let has_profile = self.state.lock().saved_profile.is_some();
        let last = self.home.last_network().filter(|last| *last == Network::Lab || has_profile);
        if let Err(problem) = self.switch_to(last).await {
            self.add_notice(problem);
        }
    }

    /// Opens a desk with a profile that the user cannot change from the screens.
    pub async fn open_fixed(&self, profile: Profile) -> Result<(), Problem> {
        let desk = Desk::open(&self.home.folder(Network::Own), profile, self.settings(), self.events.clone())
            .await?;
        self.update(|state| (state.desk, state.fixed) = (Some(desk), true));
        Ok(())
    }

    pub async fn open_lab(&self) -> Result<(), Problem> {
        self.choose(Some(Network::Lab)).await
    }

    /// Signs out, to come back to the same desk at the next start.
    pub async fn close(&self) {
        _ = self.switch_to(None).await;
    }

    pub fn subscribe(&self) -> Subscription {
        self.events.subscribe()
    }

    pub fn settings(&self) -> Settings {
        self.state.lock().settings.clone()
    }

    pub fn desk(&self) -> Result<Desk, Problem> {
        let no_desk =
            || Problem::new("not-connected", "No network is chosen. Start the lab, or connect to a network.");
        self.state.lock().desk.clone().ok_or_else(no_desk)
    }

    /// Adds a standing warning, in place of any with the same code.
    pub fn add_notice(&self, notice: Problem) {
        if self.state.lock().notices.contains(&notice) {
            return;
        }
        self.update(|state| {
            state.notices.retain(|other| other.code != notice.code);
            state.notices.push(notice);
        });
    }

    pub fn withdraw_notice(&self, code: &str) {
        if self.state.lock().notices.iter().any(|notice| notice.code == code) {
            self.update(|state| state.notices.retain(|notice| notice.code != code));
        }
    }

    /// Gives a path to octets that have none, such as a pasted picture, so that they can be sent.
    pub async fn stage(
        &self,
        name: &str,
        chunks: impl Stream<Item = io::Result<Bytes>>,
    ) -> Result<LocalFile, Problem> {
        self.desk()?.stage(name, chunks).await
    }

    /// The saved download, or the kept copy of what was sent.
    pub async fn file_of(&self, key: ItemKey) -> Result<LocalFile, Problem> {
        let path = self.desk()?.item(key).await?.file.and_then(|file| file.path);
        let missing =
            || Problem::new("file-not-found", "This item has no file on this machine. Accept it first.");
        LocalFile::inspect(&path.ok_or_else(missing)?)
    }

    pub fn session(&self) -> Session {
        let state = self.state.lock();
        let of_profile = state.desk.iter().flat_map(|desk| desk.profile().warnings());
        Session {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            settings: state.settings.clone(),
            desk: state.desk.as_ref().map(Desk::view),
            history: state.history(),
            saved_profile: state.saved_profile.as_ref().map(ProfileForm::of),
            fixed: state.fixed,
            notices: state
                .notices
                .iter()
                .cloned()
                .chain(state.desk.as_ref().and_then(Desk::archive_problem))
                .chain(of_profile.map(|(code, words)| Problem::new(code, words)))
                .collect(),
        }
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock());
        self.events.emit(Event::SessionChanged);
    }

    fn save_settings(&self, settings: Settings) -> Result<(), Problem> {
        settings.check()?;
        self.home.save_settings(&settings)?;
        self.desk().into_iter().for_each(|desk| desk.apply(settings.clone()));
        self.update(|state| state.settings = settings);
        self.withdraw_notice(home::BAD_SETTINGS);
        Ok(())
    }

    /// Saves a profile as this text, and signs in with it.
    async fn connect(&self, profile: Profile, text: &str) -> Result<(), Problem> {
        self.refuse_if_fixed()?;
        self.home.save_profile(text)?;
        self.state.lock().saved_profile = Some(profile);
        self.choose(Some(Network::Own)).await
    }

    /// Changes the network at the user's word, and remembers it for the next start.
    async fn choose(&self, network: Option<Network>) -> Result<(), Problem> {
        self.refuse_if_fixed()?;
        self.switch_to(network).await?;
        ["bad-profile", "folder-in-use", "lab-failed", "storage"]
            .into_iter()
            .for_each(|code| self.withdraw_notice(code));
        self.home.save_last_network(network)
    }

    fn refuse_if_fixed(&self) -> Result<(), Problem> {
        let sentence = "This console was started with a profile, or for review. Start it without to change the network here.";
        if self.state.lock().fixed { Err(Problem::new("fixed-profile", sentence)) } else { Ok(()) }
    }

    async fn switch_to(&self, network: Option<Network>) -> Result<(), Problem> {
        let mut lab = self.switching.lock().await;
        if let Ok(desk) = self.desk() {
            desk.close().await;
        }
        *lab = None;
        let opened = match network {
            Some(network) => self.open(network, &mut lab).await.map(Some),
            None => Ok(None),
        };
        self.update(|state| {
            (state.desk, state.review, state.all_desks) = (opened.clone().unwrap_or_default(), None, None)
        });
        opened.map(drop)
    }

    async fn open(&self, network: Network, lab: &mut Option<LabGuard>) -> Result<Desk, Problem> {
        let folder = self.home.folder(network);
        let (profile, guard) = match network {
            Network::Lab => (self.start_lab)(folder.join("network"))
                .await
                .map(|(profile, guard)| (Some(profile), Some(guard)))?,
            Network::Own => (self.state.lock().saved_profile.clone(), None),
        };
        let profile = profile
            .ok_or_else(|| Problem::new("bad-profile", "No profile is saved. Connect to a network."))?;
        let desk = Desk::open(&folder, profile, self.settings(), self.events.clone()).await?;
        *lab = guard;
        Ok(desk)
    }
}
