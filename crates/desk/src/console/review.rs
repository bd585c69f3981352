//! The history that the screens read: the desk's, a folder's under review, or every desk's.

use std::{
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU32, Ordering},
    },
    time::Duration,
};

use mcdata_problem::{Code, Problem};
use mcdata_store::shared::{Address, SharedArchive};
use parking_lot::Mutex;
use tokio::time::{Instant, sleep, timeout};
use tokio_util::task::AbortOnDropHandle;

use crate::{
    Desk, Event, Events, History, Notices, Scope, Settings, files::lane::CHOSEN_PATHS, protocol::HistoryView,
};

/// A screen asks several things at once, and one catch-up serves them all.
const FRESH_FOR: Duration = Duration::from_secs(2);
/// After this, a screen is shown the copy as it is, while the catch-up goes on.
const CATCH_UP_WAIT: Duration = Duration::from_secs(2);

/// How often a folder under review is asked whether a restore has replaced its history.
const LOOK_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// It may be shown an old copy of the shared archive, under a notice.
    Screen,
    /// It is read with no notice beside it, so it is made from the archive as it is now, or not at all.
    File,
}

/// A folder or a shared archive that is open to be read, with no desk signed in.
#[derive(Clone)]
pub(super) struct Review {
    folder: PathBuf,
    /// Absent on a supervisor's own computer.
    own: Option<History>,
    address: Option<Address>,
    /// It starts with the first query, since a review can be opened before there is a runtime.
    watcher: Arc<OnceLock<AbortOnDropHandle<()>>>,
}

/// The local copy of the shared archive.
#[derive(Clone)]
struct AllDesks {
    identity: String,
    is_practice: bool,
    copy: History,
    /// It is locked while a try is under way.
    latest: Arc<tokio::sync::Mutex<Option<CatchUp>>>,
}

/// When the copy was last brought up to date, and what went wrong if anything did.
type CatchUp = (Instant, Option<Problem>);

impl Review {
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub(super) fn open(folder: &Path) -> Result<Self, Problem> {
        let own = History::open(folder)?;
        let address = Settings::salvage(folder).0.archive().unwrap_or_default();
        if own.is_none() && address.is_none() {
            let sentence = format!("{} holds no history. Choose a desk's data folder.", folder.display());
            return Err(Problem::new(Code::NoHistory, sentence));
        }
        Ok(Self { folder: folder.to_owned(), own, address, watcher: Arc::default() })
    }

    /// Its copy is kept in `folder`.
    pub(super) async fn of_archive(folder: &Path, address: Address) -> Result<Self, Problem> {
        SharedArchive::connect(&address).await?;
        Ok(Self { folder: folder.to_owned(), own: None, address: Some(address), watcher: Arc::default() })
    }
}

/// A restore gives the trail another name.
async fn count_restores(history: History, restores: Arc<AtomicU32>, events: Events) {
    let mut known = None;
    loop {
        if let Ok(name) = history.read(|db| db.trail_id()).await
            && known.replace(name.clone()).is_some_and(|before| before != name)
        {
            restores.fetch_add(1, Ordering::Relaxed);
            events.emit(Event::SessionChanged);
        }
        sleep(LOOK_EVERY).await;
    }
}

#[derive(Default)]
pub(super) struct Histories {
    review: Mutex<Option<Review>>,
    all_desks: Mutex<Option<AllDesks>>,
    pub(super) restores: Arc<AtomicU32>,
}

impl Histories {
    /// With none, it is the desk's again. Either way the copy of the shared archive is looked for anew.
    pub(super) fn show(&self, review: Option<Review>) {
        *self.review.lock() = review;
        *self.all_desks.lock() = None;
    }

    pub(super) fn is_reviewing(&self) -> bool {
        self.review.lock().is_some()
    }

    pub(super) fn view(&self, desk: Option<&Desk>) -> Option<HistoryView> {
        let review = self.review.lock();
        let (folder, has_archive) = match (&*review, desk) {
            (Some(review), _) => (review.folder.as_path(), review.address.is_some()),
            (None, desk) => (desk?.folder(), matches!(desk?.archive_copier().address(), Ok(Some(_)))),
        };
        Some(HistoryView {
            data_dir: folder.to_owned(),
            read_only: review.is_some(),
            has_archive,
            has_own: review.as_ref().is_none_or(|it| it.own.is_some()),
            restores: self.restores.load(Ordering::Relaxed),
        })
    }

    pub(super) async fn of(
        &self,
        scope: Scope,
        purpose: Use,
        desk: Result<Desk, Problem>,
        notices: &Notices,
    ) -> Result<History, Problem> {
        let (folder, own, address) = match self.review.lock().clone() {
            Some(Review { folder, own, address, watcher }) => {
                if let Some(own) = &own {
                    let watch = || count_restores(own.clone(), self.restores.clone(), notices.events.clone());
                    watcher.get_or_init(|| AbortOnDropHandle::new(tokio::spawn(watch())));
                }
                (folder, own, Ok(address))
            }
            None => {
                desk.map(|it| (it.folder().to_owned(), Some(it.history()), it.archive_copier().address()))?
            }
        };
        if scope == Scope::Desk {
            let sentence =
                "This computer has no history of its own. Ask a desk, or the history of all desks.";
            return own.ok_or_else(|| Problem::new(Code::NoHistory, sentence));
        }
        let mut address = address?.ok_or_else(|| {
            Problem::new(Code::NoArchive, "No shared archive is set. Give its address in the settings.")
        })?;
        let known = self.all_desks.lock().clone();
        address.is_practice = match (&own, &known) {
            (Some(own), _) => own.is_practice().await?,
            (None, Some(all)) => all.is_practice,
            // With no answer, the catch-up says so.
            (None, None) => SharedArchive::is_of_practice(&address).await.unwrap_or_default(),
        };
        let all = match known.filter(|all| all.identity == address.identity()) {
            Some(all) => all,
            None => {
                let source = address.clone();
                let all = AllDesks {
                    identity: address.identity(),
                    is_practice: address.is_practice,
                    copy: CHOSEN_PATHS
                        .run(may_block!(move || History::of_all_desks(&folder, &source)))
                        .await?,
                    latest: Arc::default(),
                };
                self.all_desks.lock().insert(all).clone()
            }
        };
        let copy = all.copy.clone();
        let catching_up = tokio::spawn(async move {
            let mut latest = all.latest.lock().await;
            if purpose == Use::File || latest.as_ref().is_none_or(|(at, _)| at.elapsed() > FRESH_FOR) {
                let problem = all.copy.catch_up(&address).await.err();
                *latest = Some((Instant::now(), problem));
            }
            latest.clone().and_then(|(_, problem)| problem)
        });
        let patience = if purpose == Use::File { Duration::MAX } else { CATCH_UP_WAIT };
        match timeout(patience, catching_up).await {
            Ok(Ok(None)) => notices.withdraw(Code::ArchiveBehind),
            Ok(Ok(Some(problem))) if purpose == Use::File => return Err(problem),
            Ok(Ok(Some(problem))) => notices.add(Problem::new(
                Code::ArchiveBehind,
                format!("The history of all desks may be behind. {problem}"),
            )),
            _ => notices.add(Problem::new(
                Code::ArchiveBehind,
                "The history of all desks is still being fetched from the shared archive.",
            )),
        }
        Ok(copy)
    }
}
