//! The history that the screens read: the desk's, a folder's under review, or every desk's.

use std::{
    path::Path,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU32, Ordering},
    },
    time::Duration,
};

use mcdata_problem::{Code, Problem};
use mcdata_store::shared::Address;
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

/// A folder that is open to be read, with no desk signed in.
#[derive(Clone)]
pub(super) struct Review {
    archive: History,
    address: Option<Address>,
    /// It starts with the first query, since a review can be opened before there is a runtime.
    watcher: Arc<OnceLock<AbortOnDropHandle<()>>>,
}

/// The local copy of the shared archive.
#[derive(Clone)]
struct AllDesks {
    identity: String,
    copy: History,
    /// It is locked while a try is under way.
    latest: Arc<tokio::sync::Mutex<Option<CatchUp>>>,
}

/// When the copy was last brought up to date, and what went wrong if anything did.
type CatchUp = (Instant, Option<Problem>);

impl Review {
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub(super) fn open(folder: &Path) -> Result<Self, Problem> {
        let empty = || {
            Problem::new(
                Code::NoHistory,
                format!("{} holds no history. Choose a desk's data folder.", folder.display()),
            )
        };
        let address = Settings::salvage(folder).0.archive().unwrap_or_default();
        Ok(Self { archive: History::open(folder)?.ok_or_else(empty)?, address, watcher: Arc::default() })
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
        let (archive, has_archive) = match (&*review, desk) {
            (Some(review), _) => (review.archive.clone(), review.address.is_some()),
            (None, desk) => (desk?.history(), matches!(desk?.archive_copier().address(), Ok(Some(_)))),
        };
        Some(HistoryView {
            data_dir: archive.0.folder().to_owned(),
            read_only: review.is_some(),
            has_archive,
            restores: self.restores.load(Ordering::Relaxed),
        })
    }

    pub(super) async fn of(
        &self,
        scope: Scope,
        desk: Result<Desk, Problem>,
        notices: &Notices,
    ) -> Result<History, Problem> {
        let (own, address) = match self.review.lock().clone() {
            Some(Review { archive, address, watcher }) => {
                let watch = || count_restores(archive.clone(), self.restores.clone(), notices.events.clone());
                watcher.get_or_init(|| AbortOnDropHandle::new(tokio::spawn(watch())));
                (archive, Ok(address))
            }
            None => desk.map(|desk| (desk.history(), desk.archive_copier().address()))?,
        };
        if scope == Scope::Desk {
            return Ok(own);
        }
        let mut address = address?.ok_or_else(|| {
            Problem::new(Code::NoArchive, "No shared archive is set. Give its address in the settings.")
        })?;
        address.is_practice = own.is_practice().await?;
        let known = self.all_desks.lock().clone().filter(|all| all.identity == address.identity());
        let all = match known {
            Some(all) => all,
            None => {
                let source = address.clone();
                let all = AllDesks {
                    identity: address.identity(),
                    copy: CHOSEN_PATHS
                        .run(may_block!(move || History::of_all_desks(own.0.folder(), &source)))
                        .await?,
                    latest: Arc::default(),
                };
                self.all_desks.lock().insert(all).clone()
            }
        };
        let copy = all.copy.clone();
        let catching_up = tokio::spawn(async move {
            let mut latest = all.latest.lock().await;
            if latest.as_ref().is_none_or(|(at, _)| at.elapsed() > FRESH_FOR) {
                let problem = all.copy.catch_up(&address).await.err();
                *latest = Some((Instant::now(), problem));
            }
            latest.clone().and_then(|(_, problem)| problem)
        });
        match timeout(CATCH_UP_WAIT, catching_up).await {
            Ok(Ok(None)) => notices.withdraw(Code::ArchiveBehind),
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
