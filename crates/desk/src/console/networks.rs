//! Which network the console is on, and with which settings.

use std::{
    any::Any,
    path::{Path, PathBuf, absolute},
    sync::{Arc, atomic::Ordering},
};

use futures_util::future::BoxFuture;
use mcdata_client::{Draft, Profile, Secrets, config_text};
use mcdata_problem::{Code, Problem};
use mcdata_trace::Trace;
use parking_lot::Mutex;

use super::{
    data_root::Network,
    review::{Histories, Review, Use},
    state::State,
};
use crate::{
    DataRoot, Desk, Event, Events, History, Notices, ProfileLoader, Scope, Settings,
    board::Deafness,
    files::{blocking, lane::CHOSEN_PATHS},
    folder::{self, Folder},
    history::Staged,
    problems::bad_profile,
    protocol::ProfileForm,
};

/// Keeps the built-in lab running until it is dropped.
pub(super) type LabGuard = Box<dyn Any + Send>;
pub(super) type StartLab =
    Box<dyn Fn(PathBuf, bool) -> BoxFuture<'static, Result<(Profile, LabGuard), Problem>> + Send + Sync>;

pub struct Networks {
    pub(super) data_root: DataRoot,
    pub(super) secrets: Secrets,
    pub(super) trace: Trace,
    pub(super) notices: Arc<Notices>,
    pub(super) histories: Histories,
    pub(super) state: Mutex<State>,
    start_lab: StartLab,
    /// Held while the desk is being changed, and holds the lab that it is on.
    switching: tokio::sync::Mutex<Option<LabGuard>>,
    /// Held while the settings are being saved, so that the file and the desk end up with the same.
    saving: tokio::sync::Mutex<()>,
}

impl Networks {
    #[expect(clippy::disallowed_methods, reason = "no desk is open yet")]
    pub(super) fn new(data_root: DataRoot, secrets: Secrets, start_lab: StartLab) -> Self {
        let (settings, mistake) = data_root.settings();
        let first = data_root.profile(None);
        let standing = Mutex::new(mistake.into_iter().chain(first.clone().err()).collect());
        let profiles = data_root.profiles(None);
        let saved_profile = first.unwrap_or_default();
        Self {
            state: Mutex::new(State { settings, saved_profile, profiles, ..State::default() }),
            notices: Arc::new(Notices { standing, events: Events::default() }),
            trace: Trace::recording(),
            histories: Histories::default(),
            switching: Default::default(),
            saving: Default::default(),
            data_root,
            secrets,
            start_lab,
        }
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

    pub(super) async fn history(&self, scope: Scope, purpose: Use) -> Result<History, Problem> {
        self.histories.of(scope, purpose, self.desk(), &self.notices).await
    }

    /// Works on the files in the home folder, off the runtime.
    pub(super) async fn at_home<T: Send + 'static>(
        &self,
        work: impl FnOnce(&DataRoot) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let data_root = self.data_root.clone();
        blocking(move || work(&data_root)).await
    }

    pub(super) fn loader(&self, mut draft: Draft, folder: &Path) -> ProfileLoader {
        draft.trace = self.trace.clone();
        ProfileLoader::new(draft, folder, &self.secrets)
    }

    pub(super) fn update(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock());
        self.notices.events.emit(Event::SessionChanged);
    }

    /// `change` is given the settings as their file has them now, or those in use if it cannot be read whole.
    pub(super) async fn change_settings(
        &self,
        change: impl FnOnce(&Settings) -> Result<Settings, Problem> + Send + 'static,
    ) -> Result<(), Problem> {
        let _saving = self.saving.lock().await;
        let in_use = self.settings();
        let saving = self.at_home(may_block!(|data_root| {
            let before = Settings::read(data_root.path()).unwrap_or(in_use);
            let settings = change(&before)?;
            settings.check(&before)?;
            data_root.save_settings(&settings).map(|warning| (settings, warning))
        }));
        let (settings, warning) = saving.await?;
        if let Ok(desk) = self.desk() {
            desk.use_settings(self.settings_at(desk.folder(), &settings));
        }
        self.update(|state| state.settings = settings);
        self.notices.withdraw(Code::BadSettings);
        warning.into_iter().for_each(|it| self.notices.add(it));
        Ok(())
    }

    /// The simulation shares the real desk's settings, but not its archive.
    fn settings_at(&self, folder: &Path, settings: &Settings) -> Settings {
        let is_real = absolute(folder).ok() != absolute(self.data_root.lab_folder()).ok();
        Settings { archive_url: settings.archive_url.clone().filter(|_| is_real), ..settings.clone() }
    }

    /// Opens the desk that was open last time, if any. What stands in the way of that, or of any desk, becomes a notice.
    pub async fn resume(&self) {
        let has_first = self.state.lock().saved_profile.is_some();
        let last =
            self.at_home(may_block!(|data_root| Ok(data_root.last_network()))).await.unwrap_or_default();
        let last = last.filter(|last| *last != Network::Own(None) || has_first);
        if let Err(problem) = self.switch_to(last.as_ref()).await {
            self.notices.add(problem);
        } else if self.desk().is_err()
            && let Err(problem) =
                self.at_home(may_block!(|data_root| folder::check_writable(data_root.path()))).await
        {
            self.notices.add(problem);
        }
    }

    /// Opens a desk with a profile that the user cannot change from the screens.
    pub async fn open_fixed(&self, draft: Draft) -> Result<(), Problem> {
        let loader = self.loader(draft, &self.data_root.folder(None)?);
        let desk = self.enter(&loader).await?;
        self.update(|state| (state.desk, state.loader, state.fixed) = (desk, Some(loader), true));
        Ok(())
    }

    pub async fn open_lab(&self, protected: bool) -> Result<(), Problem> {
        self.choose(Some(Network::Lab { protected })).await
    }

    /// Opens a saved profile. The first has no name.
    pub async fn use_profile(&self, name: Option<String>) -> Result<(), Problem> {
        // A wrong name must not cost the desk that is open.
        self.saved(name.clone()).await?;
        self.choose(Some(Network::Own(name))).await
    }

    pub(super) async fn close(&self) {
        self.state.lock().checkup = None;
        _ = self.switch_to(None).await;
    }

    pub(super) async fn connect(&self, form: ProfileForm, name: Option<String>) -> Result<(), Problem> {
        let name = self.given_or_saved(name);
        let saved = self.saved_draft(name.clone()).await.unwrap_or_default();
        self.save_and_use(name, form.to_draft(saved)?.to_toml().map_err(bad_profile)?).await
    }

    pub(super) async fn import(&self, octets: &[u8], name: Option<String>) -> Result<(), Problem> {
        Draft::read(octets).map_err(bad_profile)?;
        let text = config_text::decode(octets).map_err(bad_profile)?.to_string();
        self.save_and_use(self.given_or_saved(name), text).await
    }

    /// Signs out and forgets the secrets. A profile that then has no token stays chosen, for whoever comes next.
    pub(super) async fn log_off(&self) -> Result<(), Problem> {
        let (loader, name, is_fixed) = {
            let mut state = self.state.lock();
            state.checkup = None;
            (state.loader.clone(), state.saved_name.clone(), state.fixed)
        };
        let Some(mut loader) = loader else { return self.choose(None).await };
        if let Ok(desk) = self.desk() {
            // A full disk must not keep anyone signed in.
            _ = desk.note_act("logged-off", None).await;
        }
        self.switch_to(None).await?;
        loader.log_off().await;
        if !is_fixed {
            let forgetting = self.at_home(may_block!(move |root| root.forget_secrets(name.as_deref())));
            let draft = forgetting.await?.unwrap_or_else(|| loader.draft.clone());
            loader = self.loader(draft, loader.folder());
        }
        let stays = is_fixed || loader.draft.token.is_none();
        if !stays {
            self.choose(None).await?;
        }
        self.settle(None, stays.then_some(loader)).await;
        Ok(())
    }

    /// Shows a data folder's history and nothing else, for as long as the console runs. It is called in place of
    /// opening a desk, and blocks.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn open_for_review(&self, folder: &Path) -> Result<(), Problem> {
        let review = Review::open(folder)?;
        self.histories.show(Some(review));
        self.update(|state| state.fixed = true);
        Ok(())
    }

    pub(super) async fn review(
        &self,
        folder: Option<PathBuf>,
        archive_url: Option<String>,
    ) -> Result<(), Problem> {
        self.refuse_if_fixed()?;
        if folder.is_some() || archive_url.is_some() {
            self.refuse_if_signed_in()?;
        }
        let review = match (folder, archive_url) {
            (None, None) => None,
            (Some(folder), None) => Some(CHOSEN_PATHS.run(may_block!(move || Review::open(&folder))).await?),
            (None, Some(url)) => Some(Review::of_archive(self.data_root.path(), url.parse()?).await?),
            _ => {
                let sentence = "Give a data folder or an archive's address, not both.";
                return Err(Problem::new(Code::BadCommand, sentence));
            }
        };
        // A desk may have been opened meanwhile.
        review.as_ref().map_or(Ok(()), |_| self.refuse_if_signed_in())?;
        self.histories.show(review);
        self.update(|_| {});
        Ok(())
    }

    fn refuse_if_signed_in(&self) -> Result<(), Problem> {
        let sentence = "A desk is signed in here. Sign out first, or start a second console with --review.";
        if self.desk().is_ok() { Err(Problem::new(Code::WrongState, sentence)) } else { Ok(()) }
    }

    /// Checks a backup while the desk goes on. Then it signs out, puts the backup in the desk's folder, and signs in again,
    /// also if that has failed.
    pub(super) async fn restore(&self, backup: &Path) -> Result<(), Problem> {
        let desk = self.desk()?;
        let root = desk.folder().to_owned();
        let is_practice = desk.profile().simulation;
        let staged = Staged::new(backup, &root, Some(is_practice)).await?;
        let _switching = self.switching.lock().await;
        let changed =
            || Problem::new(Code::WrongState, "The desk was closed meanwhile, so nothing was restored.");
        let desk = self.desk().ok().filter(|desk| desk.folder() == root).ok_or_else(changed)?;
        desk.close().await;
        // The screens go on asking meanwhile.
        let held = desk.history().0.hold_queries().await;
        let path = root.clone();
        let folder = blocking(may_block!(move || Folder::claim(&path).map_err(|it| it.of(&path))));
        let restored = async { staged.put_in(folder.await?).await }.await;
        drop(held);
        let opened = self.open_desk(&root, desk.written_profile().clone()).await;
        self.histories.restores.fetch_add(restored.is_ok().into(), Ordering::Relaxed);
        self.histories.show(None);
        self.update(|state| state.desk = opened.clone().ok());
        restored?.warning.into_iter().for_each(|it| self.notices.events.complain(it, None));
        opened.map(drop)
    }

    /// Opens the same desk anew, so that nothing of one mode runs on in the other.
    pub(super) async fn set_off_network(&self, is_off_network: bool) -> Result<(), Problem> {
        let _switching = self.switching.lock().await;
        let desk = self.desk()?;
        let mut profile = desk.written_profile().clone();
        if std::mem::replace(&mut profile.is_off_network, is_off_network) == is_off_network {
            return Ok(());
        }
        // A full disk must not keep the desk in a mode that is of no use.
        _ = desk.note_act(if is_off_network { "went-off-network" } else { "went-on-network" }, None).await;
        desk.close_as(Deafness::OffNetwork).await;
        let opened = self.open_desk(desk.folder(), profile).await;
        self.update(|state| state.desk = opened.clone().ok());
        opened.map(drop)
    }

    /// Changes the network at the user's word, and remembers it for the next start.
    pub(super) async fn choose(&self, network: Option<Network>) -> Result<(), Problem> {
        self.refuse_if_fixed()?;
        self.state.lock().checkup = None;
        self.trace.clear();
        self.switch_to(network.as_ref()).await?;
        self.remember(network).await
    }

    pub(super) async fn remember(&self, network: Option<Network>) -> Result<(), Problem> {
        [
            Code::BadProfile,
            Code::FolderInUse,
            Code::ForeignDatabase,
            Code::LabFailed,
            Code::NewerDatabase,
            Code::RealHistory,
            Code::Storage,
        ]
        .into_iter()
        .for_each(|code| self.notices.withdraw(code));
        self.at_home(may_block!(move |data_root| data_root.save_last_network(network.as_ref()))).await
    }

    pub(super) fn refuse_if_fixed(&self) -> Result<(), Problem> {
        let sentence = "This console was started with a profile, or for review. Start it without to change the network here.";
        if self.state.lock().fixed { Err(Problem::new(Code::FixedProfile, sentence)) } else { Ok(()) }
    }

    /// Keeps the desk that is open if it is the same profile's, and otherwise puts a new one in its place.
    pub(super) async fn desk_for(&self, loader: &ProfileLoader, profile: Profile) -> Result<Desk, Problem> {
        let mut lab = self.switching.lock().await;
        let is_same_folder =
            self.state.lock().loader.as_ref().is_some_and(|it| it.folder() == loader.folder());
        match self.desk() {
            Ok(desk) if is_same_folder && *desk.written_profile() == profile => return Ok(desk),
            Ok(desk) => desk.close().await,
            Err(_) => {}
        }
        *lab = None;
        let opened = self.open_desk(loader.folder(), profile).await;
        self.settle(opened.clone().ok(), Some(loader.clone().with_sip_password(None))).await;
        opened
    }

    pub(super) async fn open_desk(&self, folder: &Path, mut profile: Profile) -> Result<Desk, Problem> {
        profile.trace = self.trace.clone();
        let settings = self.settings_at(folder, &self.settings());
        let opening = Desk::open(folder, profile, settings, self.notices.events.clone(), &self.secrets);
        opening.await.inspect(Desk::keep_watch)
    }

    fn given_or_saved(&self, name: Option<String>) -> Option<String> {
        named(name).or_else(|| self.state.lock().saved_name.clone())
    }

    async fn saved_draft(&self, name: Option<String>) -> Result<Option<Draft>, Problem> {
        self.at_home(may_block!(move |data_root| data_root.profile(name.as_deref()))).await
    }

    async fn saved(&self, name: Option<String>) -> Result<ProfileLoader, Problem> {
        let missing = || Problem::new(Code::BadProfile, "No such profile is saved. Connect to a network.");
        let folder = self.data_root.folder(name.as_deref())?;
        Ok(self.loader(self.saved_draft(name).await?.ok_or_else(missing)?, &folder))
    }

    async fn save_and_use(&self, name: Option<String>, text: String) -> Result<(), Problem> {
        self.refuse_if_fixed()?;
        let saved_as = name.clone();
        self.at_home(may_block!(move |data_root| data_root.save_profile(saved_as.as_deref(), &text))).await?;
        self.use_profile(name).await
    }

    async fn switch_to(&self, network: Option<&Network>) -> Result<(), Problem> {
        let mut lab = self.switching.lock().await;
        if let Ok(desk) = self.desk() {
            desk.close().await;
        }
        *lab = None;
        let opened = Box::pin(self.open(network, &mut lab)).await;
        let (desk, loader) = opened.clone().unwrap_or_default();
        self.settle(desk, loader).await;
        opened.map(drop)
    }

    async fn open(
        &self,
        network: Option<&Network>,
        lab: &mut Option<LabGuard>,
    ) -> Result<(Option<Desk>, Option<ProfileLoader>), Problem> {
        match network {
            None => Ok((None, None)),
            Some(&Network::Lab { protected }) => {
                let folder = self.data_root.lab_folder();
                let (profile, guard) = (self.start_lab)(folder.join("network"), protected).await?;
                let desk = self.open_desk(&folder, profile).await?;
                *lab = Some(guard);
                Ok((Some(desk), None))
            }
            Some(Network::Own(name)) => {
                let loader = self.saved(name.clone()).await?;
                Ok((self.enter(&loader).await?, Some(loader)))
            }
        }
    }

    /// Gives `None` if it takes a checkup to make the profile whole.
    async fn enter(&self, loader: &ProfileLoader) -> Result<Option<Desk>, Problem> {
        match loader.profile().await {
            Ok(profile) => self.open_desk(loader.folder(), profile).await.map(Some),
            Err(_) => Ok(None),
        }
    }

    async fn settle(&self, desk: Option<Desk>, loader: Option<ProfileLoader>) {
        let current = loader.as_ref().map(|it| it.folder().to_owned());
        // First, so that the desk's alarms can be answered however long the disk takes.
        self.histories.show(None);
        self.update(|state| (state.desk, state.loader) = (desk, loader));
        let listing = self.at_home(may_block!(move |data_root| Ok(data_root.profiles(current.as_deref()))));
        let profiles = listing.await.unwrap_or_default();
        let name = profiles.iter().find(|it| it.current).and_then(|it| it.name.clone());
        let saved = self.saved_draft(name.clone()).await.unwrap_or_default();
        self.update(|state| {
            (state.profiles, state.saved_name, state.saved_profile) = (profiles, name, saved)
        });
    }
}

/// A blank name is none.
pub(super) fn named(name: Option<String>) -> Option<String> {
    name.map(|name| name.trim().to_owned()).filter(|name| !name.is_empty())
}
