//! The history that the screens read: the desk's, a folder's under review, or every desk's.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use mcdata_problem::{Code, Problem};
use mcdata_store::shared::Address;
use tokio::time::{Instant, timeout};

use super::{Console, State};
use crate::{History, HistoryView, Scope, Settings, archive, files::lane::CHOSEN_PATHS};

/// A screen asks several things at once, and one catch-up serves them all.
const FRESH_FOR: Duration = Duration::from_secs(2);
/// After this, a screen is shown the copy as it is, while the catch-up goes on.
const CATCH_UP_WAIT: Duration = Duration::from_secs(2);

/// A folder that is open to be read, with no desk signed in.
#[derive(Clone)]
pub(super) struct Review {
    archive: History,
    address: Option<Address>,
}

/// The local copy of the shared archive.
#[derive(Clone)]
pub(super) struct AllDesks {
    identity: String,
    copy: History,
    /// It is locked while a try is under way.
    latest: Arc<tokio::sync::Mutex<Option<CatchUp>>>,
}

/// When the copy was last brought up to date, and what went wrong if anything did.
type CatchUp = (Instant, Option<Problem>);

impl State {
    pub(super) fn history(&self) -> Option<HistoryView> {
        let (archive, has_archive) = match (&self.review, &self.desk) {
            (Some(review), _) => (review.archive.clone(), review.address.is_some()),
            (None, desk) => (desk.as_ref()?.history(), matches!(self.settings.archive(), Ok(Some(_)))),
        };
        Some(HistoryView {
            data_dir: archive.0.folder().to_owned(),
            read_only: self.review.is_some(),
            has_archive,
        })
    }
}

impl Review {
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn open(folder: &Path) -> Result<Self, Problem> {
        let empty = || {
            Problem::new(
                Code::NoHistory,
                format!("{} holds no history. Choose a desk's data folder.", folder.display()),
            )
        };
        let address = Settings::salvage(folder).0.archive().unwrap_or_default();
        Ok(Self { archive: History::open(folder)?.ok_or_else(empty)?, address })
    }
}

impl Console {
    /// Shows a data folder's history and nothing else, for as long as the console runs. It is called in place of
    /// opening a desk, and blocks.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn open_for_review(&self, folder: &Path) -> Result<(), Problem> {
        let review = Review::open(folder)?;
        self.update(|state| (state.review, state.fixed) = (Some(review), true));
        Ok(())
    }

    pub(super) async fn review(&self, folder: Option<PathBuf>) -> Result<(), Problem> {
        self.refuse_if_fixed()?;
        let review = match folder {
            Some(folder) => {
                self.refuse_if_signed_in()?;
                let review = CHOSEN_PATHS.run(may_block!(move || Review::open(&folder))).await?;
                // A desk may have been opened meanwhile.
                self.refuse_if_signed_in().map(|()| Some(review))?
            }
            None => None,
        };
        self.update(|state| (state.review, state.all_desks) = (review, None));
        Ok(())
    }

    fn refuse_if_signed_in(&self) -> Result<(), Problem> {
        let sentence = "A desk is signed in here. Sign out first, or start a second console with --review.";
        if self.desk().is_ok() { Err(Problem::new(Code::WrongState, sentence)) } else { Ok(()) }
    }

    pub(super) async fn history(&self, scope: Scope) -> Result<History, Problem> {
        let review = self.state.lock().review.clone();
        let own = review
            .as_ref()
            .map_or_else(|| self.desk().map(|desk| desk.history()), |review| Ok(review.archive.clone()))?;
        if scope == Scope::Desk {
            return Ok(own);
        }
        let address = review.map_or_else(|| self.settings().archive(), |review| Ok(review.address))?;
        let address = address.ok_or_else(|| {
            Problem::new(Code::NoArchive, "No shared archive is set. Give its address in the settings.")
        })?;
        let known = self.state.lock().all_desks.clone().filter(|all| all.identity == address.identity());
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
                self.state.lock().all_desks.insert(all).clone()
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
            Ok(Ok(None)) => self.withdraw_notice(Code::ArchiveBehind),
            Ok(Ok(Some(problem))) => self.add_notice(Problem::new(
                Code::ArchiveBehind,
                format!("The history of all desks may be behind. {problem}"),
            )),
            _ => self.add_notice(Problem::new(
                Code::ArchiveBehind,
                "The history of all desks is still being fetched from the shared archive.",
            )),
        }
        Ok(copy)
    }

    /// Signs out, puts a backup in the desk's folder, and signs in again, also if that has failed.
    pub(super) async fn restore(&self, backup: &Path) -> Result<(), Problem> {
        archive::check_backup(backup).await?;
        let (_switching, desk) = (self.switching.lock().await, self.desk()?);
        let (folder, profile) = (desk.history().0.folder().to_owned(), desk.written_profile().clone());
        desk.close().await;
        desk.history().close().await;
        self.update(|state| (state.desk, state.all_desks) = (None, None));
        let restored = archive::restore(backup, &folder).await;
        let desk = self.open_desk(&folder, profile).await?;
        self.update(|state| state.desk = Some(desk));
        restored.map(drop)
    }
}
