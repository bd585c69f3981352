//! The program around a desk: which network it is on, its settings, and its standing warnings.

mod admission;
mod checking;
mod data_root;
mod dispatch;
mod networks;
mod notices;
mod profile_form;
mod review;
mod reviewer;
mod state;
mod suite;
mod trace;

use std::{
    fmt::Display,
    io,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use bytes::Bytes;
use futures_util::{FutureExt, Stream, future::BoxFuture};
use mcdata_client::{Profile, Secrets};
use mcdata_problem::{Code, Problem};
use mcdata_store::ItemKey;
use tokio::{sync::Semaphore, time::timeout};

use self::{networks::LabGuard, suite::SuiteRunner, trace::Traces};
use crate::{
    Command, Desk, Diagnostics, Reply, Session, Subscription, busy,
    desk::stage,
    files::{blocking, lane::CHOSEN_PATHS},
    problems::bad_profile,
    protocol::{LocalFile, ProfileForm},
    raise_descriptor_limit,
};

pub use self::{
    data_root::DataRoot,
    networks::Networks,
    notices::Notices,
    reviewer::Reviewer,
    suite::Suite,
    trace::{export_trace, undecodable},
};

pub struct Console {
    pub networks: Arc<Networks>,
    pub notices: Arc<Notices>,
    traces: Traces,
    commands: Semaphore,
}

impl Console {
    /// A console with no desk open. `start_lab` starts the built-in lab in a folder, protected or not, and gives the profile
    /// to use on it with a value that keeps it running.
    pub fn new<Starting, Lab, Error>(
        data_dir: &Path,
        secrets: Secrets,
        start_lab: fn(PathBuf, bool) -> Starting,
    ) -> Self
    where
        Starting: Future<Output = Result<(Profile, Lab), Error>> + Send + 'static,
        Lab: Send + 'static,
        Error: Display + 'static,
    {
        let start_lab = move |folder, is_protected| {
            let wrap = |started: Result<_, Error>| match started {
                Ok((profile, lab)) => Ok((profile, Box::new(lab) as LabGuard)),
                Err(error) => {
                    Err(Problem::new(Code::LabFailed, format!("The built-in lab could not start. {error}")))
                }
            };
            start_lab(folder, is_protected).map(wrap).boxed()
        };
        raise_descriptor_limit();
        let networks = Arc::new(Networks::new(DataRoot::new(data_dir), secrets, Box::new(start_lab)));
        let no_suite = Box::new(|| Err(Problem::new(Code::NoSuite, "This program has no suite.")));
        Self {
            traces: Traces {
                own: networks.trace.clone(),
                suite: SuiteRunner::new(no_suite, networks.notices.events.clone()),
            },
            notices: networks.notices.clone(),
            networks,
            commands: Semaphore::new(admission::MAX_COMMANDS),
        }
    }

    /// `read` is called when the suite is first asked for, so that it costs a start nothing.
    pub fn with_suite<S: Suite + 'static>(mut self, read: fn() -> Result<S, Problem>) -> Self {
        self.traces.suite =
            SuiteRunner::new(Box::new(move || Ok(Arc::new(read()?))), self.notices.events.clone());
        self
    }

    /// An urgent command is never refused or made to wait because of others.
    pub fn execute(&self, command: Command) -> BoxFuture<'_, Result<Reply, Problem>> {
        Box::pin(async move {
            // All that a user in emergency sends is an emergency.
            let inherits = matches!(command, Command::SendText(_) | Command::SendFile(_));
            let is_in_emergency = || self.desk().is_ok_and(|desk| desk.emergencies().own_emergency);
            let place = self.commands.try_acquire();
            if place.is_err() && !command.is_urgent() && !(inherits && is_in_emergency()) {
                return Err(busy(admission::MAX_COMMANDS, "commands at once"));
            }
            let is_its_reply = command.reply();
            let patience = if command.is_query() { admission::QUERY_TIME } else { Duration::MAX };
            let reply = timeout(patience, Box::pin(dispatch::route(self, command)))
                .await
                .map_err(|_| admission::too_slow())??;
            debug_assert!(is_its_reply.is_none_or(|is_it| is_it(&reply)), "{reply:?} is not as declared");
            Ok(is_its_reply.map_or(Reply::Done, |_| reply))
        })
    }

    /// Signs out, to come back to the same desk at the next start.
    pub async fn close(&self) {
        self.traces.suite.stop();
        self.networks.close().await;
    }

    pub fn subscribe(&self) -> Subscription {
        self.notices.events.subscribe()
    }

    pub fn desk(&self) -> Result<Desk, Problem> {
        self.networks.desk()
    }

    /// The page at which a checkup waits for the user to sign in.
    pub fn sign_in_url(&self) -> Option<String> {
        self.networks.state.lock().checkup.as_ref()?.0.sign_in_url.clone()
    }

    /// Gives a path to octets that have none, such as a pasted picture, so that they can be sent.
    pub async fn stage(
        &self,
        name: &str,
        chunks: impl Stream<Item = io::Result<Bytes>>,
    ) -> Result<LocalFile, Problem> {
        stage(self.desk()?.folder(), name, chunks).await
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
        let state = self.networks.state.lock();

        let standing = self.notices.standing.lock().clone();
        let editable = state.saved_profile.as_ref().filter(|draft| draft.address.is_none());
        let is_idle = || state.desk.is_none() && !self.networks.histories.is_reviewing();
        let awaited = state.loader.as_ref().filter(|it| !it.draft.lacks_token() && is_idle());
        Session {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            settings: state.settings.clone(),
            desk: state.desk.as_ref().map(Desk::view),
            history: self.networks.histories.view(state.desk.as_ref()),
            saved_profile: editable.map(ProfileForm::of),
            profiles: state.profiles.clone(),
            checkup: state.checkup.as_ref().map(|(checkup, _)| checkup.clone()),
            awaits_sign_in: awaited.map(|it| it.draft.network().to_owned()),
            fixed: state.fixed,
            notices: standing.into_iter().chain(state.desk.iter().flat_map(Desk::notices)).collect(),
        }
    }

    async fn write_diagnostics(&self, path: Option<PathBuf>) -> Result<LocalFile, Problem> {
        let (folder, profile) = match self.desk() {
            Ok(desk) => (desk.folder().to_owned(), desk.written_profile().to_draft().map_err(bad_profile)),
            Err(problem) => (
                self.networks.data_root.path().to_owned(),
                self.networks.at_home(may_block!(|data_root| data_root.profile(None)?.ok_or(problem))).await,
            ),
        };
        let settings = self.networks.settings();
        let diagnostics = Diagnostics { folder, profile, settings, session: Some(self.session()) };
        CHOSEN_PATHS.run(may_block!(move || diagnostics.write(path))).await
    }
}
