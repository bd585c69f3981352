//! The program around a desk: which network it is on, its settings, and its standing warnings.

mod admission;
mod checking;
mod data_root;
mod dispatch;
mod networks;
mod profile_form;
mod review;
mod suite;
mod trace;

use std::{
    any::Any,
    fmt::Display,
    io,
    path::{Path, PathBuf},
};

use bytes::Bytes;
use futures_util::{FutureExt, Stream, future::BoxFuture};
use mcdata_client::{Draft, Profile, Secrets};
use mcdata_problem::{Code, Problem};
use mcdata_store::ItemKey;
use mcdata_trace::Trace;
use parking_lot::Mutex;
use tokio::sync::Semaphore;
use tokio_util::sync::DropGuard;

use self::{
    review::{AllDesks, Review},
    suite::{ReadSuite, Testing},
};
use crate::{
    Checkup, Desk, Diagnostics, Event, Events, LocalFile, ProfileForm, ProfileLoader, SavedProfile, Session,
    Settings, Subscription,
    files::{blocking, lane::CHOSEN_PATHS},
    problems::bad_profile,
    raise_descriptor_limit,
};

pub use self::{
    data_root::DataRoot,
    suite::Suite,
    trace::{export_trace, undecodable},
};

/// Keeps the built-in lab running until it is dropped.
type LabGuard = Box<dyn Any + Send>;
type StartLab =
    Box<dyn Fn(PathBuf) -> BoxFuture<'static, Result<(Profile, LabGuard), Problem>> + Send + Sync>;

pub struct Console {
    data_root: DataRoot,
    start_lab: StartLab,
    secrets: Secrets,
    events: Events,
    trace: Trace,
    read_suite: ReadSuite,
    testing: Mutex<Option<Testing>>,
    state: Mutex<State>,
    /// Held while the desk is being changed, and holds the lab that it is on.
    switching: tokio::sync::Mutex<Option<LabGuard>>,
    /// Held while the settings are being saved, so that the file and the desk end up with the same.
    saving: tokio::sync::Mutex<()>,
    commands: Semaphore,
}

#[derive(Default)]
struct State {
    desk: Option<Desk>,
    review: Option<Review>,
    all_desks: Option<AllDesks>,
    settings: Settings,
    /// The chosen profile, unless it is the lab that is chosen.
    loader: Option<ProfileLoader>,
    /// The profile that the form edits: the chosen one, or else the first.
    saved_profile: Option<Draft>,
    saved_name: Option<String>,
    profiles: Vec<SavedProfile>,
    /// The guard stops it.
    checkup: Option<(Checkup, DropGuard)>,
    fixed: bool,
    notices: Vec<Problem>,
}

impl Console {
    /// A console with no desk open. `start_lab` starts the built-in lab in a folder, and gives the profile
    /// to use on it with a value that keeps it running.
    #[expect(clippy::disallowed_methods, reason = "no desk is open yet")]
    pub fn new<Starting, Lab, Error>(
        data_dir: &Path,
        secrets: Secrets,
        start_lab: fn(PathBuf) -> Starting,
    ) -> Self
    where
        Starting: Future<Output = Result<(Profile, Lab), Error>> + Send + 'static,
        Lab: Send + 'static,
        Error: Display + 'static,
    {
        let start_lab = move |folder| {
            let wrap = |started: Result<_, Error>| match started {
                Ok((profile, lab)) => Ok((profile, Box::new(lab) as LabGuard)),
                Err(error) => {
                    Err(Problem::new(Code::LabFailed, format!("The built-in lab could not start. {error}")))
                }
            };
            start_lab(folder).map(wrap).boxed()
        };
        raise_descriptor_limit();
        let (data_root, mut state) = (DataRoot::new(data_dir), State::default());
        let mistake;
        (state.settings, mistake) = data_root.settings();
        state.notices.extend(mistake);
        state.saved_profile =
            data_root.profile(None).map_err(|problem| state.notices.push(problem)).unwrap_or_default();
        state.profiles = data_root.profiles(None);
        Self {
            data_root,
            start_lab: Box::new(start_lab),
            secrets,
            events: Events::default(),
            trace: Trace::recording(),
            read_suite: Box::new(|| Err(Problem::new(Code::NoSuite, "This program has no suite."))),
            testing: Mutex::default(),
            state: Mutex::new(state),
            switching: Default::default(),
            saving: Default::default(),
            commands: Semaphore::new(admission::MAX_COMMANDS),
        }
    }

    pub fn subscribe(&self) -> Subscription {
        self.events.subscribe()
    }

    pub fn settings(&self) -> Settings {
        self.state.lock().settings.clone()
    }

    pub fn desk(&self) -> Result<Desk, Problem> {
        let no_desk = || {
            Problem::new(Code::NotConnected, "No network is chosen. Start the lab, or connect to a network.")
        };
        self.state.lock().desk.clone().ok_or_else(no_desk)
    }

    /// The page at which a checkup waits for the user to sign in.
    pub fn sign_in_url(&self) -> Option<String> {
        self.state.lock().checkup.as_ref()?.0.sign_in_url.clone()
    }

    /// Adds a standing warning, in place of any with the same code.
    pub fn add_notice(&self, notice: Problem) {
        if self.state.lock().notices.contains(&notice) {
            return;
        }
        tracing::info!(code = %notice.code, "a notice was shown");
        self.update(|state| {
            state.notices.retain(|other| other.code != notice.code);
            state.notices.push(notice);
        });
    }

    pub fn withdraw_notice(&self, code: Code) {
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
            || Problem::new(Code::FileNotFound, "This item has no file on this machine. Accept it first.");
        let path = path.ok_or_else(missing)?;
        blocking(may_block!(move || LocalFile::inspect(&path))).await
    }

    pub fn session(&self) -> Session {
        let state = self.state.lock();

        Session {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            settings: state.settings.clone(),
            desk: state.desk.as_ref().map(Desk::view),
            history: state.history(),
            saved_profile: state
                .saved_profile
                .as_ref()
                .filter(|draft| draft.address.is_none())
                .map(ProfileForm::of),
            profiles: state.profiles.clone(),
            checkup: state.checkup.as_ref().map(|(checkup, _)| checkup.clone()),
            awaits_sign_in: state
                .loader
                .as_ref()
                .filter(|_| state.desk.is_none() && state.review.is_none())
                .map(|it| it.draft.network().to_owned()),
            fixed: state.fixed,
            notices: state
                .notices
                .iter()
                .cloned()
                .chain(state.desk.as_ref().and_then(|desk| desk.archive_copier().problem()))
                .chain(state.desk.iter().flat_map(Desk::notices))
                .collect(),
        }
    }

    async fn write_diagnostics(&self, path: Option<PathBuf>) -> Result<LocalFile, Problem> {
        let (folder, profile) = match self.desk() {
            Ok(desk) => (desk.folder().to_owned(), desk.written_profile().to_draft().map_err(bad_profile)),
            Err(problem) => (
                self.data_root.path().to_owned(),
                self.at_home(may_block!(|data_root| data_root.profile(None)?.ok_or(problem))).await,
            ),
        };
        let diagnostics =
            Diagnostics { folder, profile, settings: self.settings(), session: Some(self.session()) };
        CHOSEN_PATHS.run(may_block!(move || diagnostics.write(path))).await
    }

    /// Works on the files in the home folder, off the runtime.
    async fn at_home<T: Send + 'static>(
        &self,
        work: impl FnOnce(&DataRoot) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let data_root = self.data_root.clone();
        blocking(move || work(&data_root)).await
    }

    fn loader(&self, mut draft: Draft, folder: &Path) -> ProfileLoader {
        draft.trace = self.trace.clone();
        ProfileLoader::new(draft, folder, &self.secrets)
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock());
        self.events.emit(Event::SessionChanged);
    }

    async fn save_settings(&self, settings: Settings) -> Result<(), Problem> {
        settings.check()?;
        let _saving = self.saving.lock().await;
        let settings = self
            .at_home(may_block!(|data_root| data_root.save_settings(&settings).map(|()| settings)))
            .await?;
        self.desk().into_iter().for_each(|desk| desk.use_settings(settings.clone()));
        self.update(|state| state.settings = settings);
        self.withdraw_notice(Code::BadSettings);
        Ok(())
    }
}
