//! Deletes the history that is past its time, and its files.

use std::{
    fs,
    io::{self, ErrorKind},
    path::{Component, Path},
    sync::Arc,
    time::Duration,
};

use chrono::{DateTime, Local, TimeDelta, Utc};
use futures_util::future::pending;
use mcdata_client::discard_partial;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Item, ItemKey, KeptFile, Store};
use parking_lot::Mutex;
use tokio::{
    sync::watch,
    time::{Instant, sleep},
};

use super::{clock::Evidence, shared_archive::ArchiveCopier};
use crate::{
    Event, Events, History, Settings,
    files::{blocking, fingerprint::Fingerprint},
    folder::{self, RECEIVED, SENT, partial_path},
    problems,
};

const INTERVAL: Duration = Duration::from_secs(3600);
const INTERVAL_WHILE_HELD: Duration = Duration::from_secs(60);

pub(crate) struct Retention {
    store: Store,
    copier: ArchiveCopier,
    events: Events,
    settings: watch::Receiver<Settings>,
    looked_at_clock: Mutex<Instant>,
    obstacle: Mutex<Option<Problem>>,
}

/// How far a round has got, unless something stood in its way.
#[derive(PartialEq)]
pub(crate) enum Round {
    Done,
    /// The shared archive has yet to get some of what is due.
    AwaitsArchive,
}

fn held(sentence: String) -> Problem {
    Problem::new(Code::RetentionHeld, sentence)
}

fn day(time: DateTime<Utc>) -> impl std::fmt::Display {
    time.with_timezone(&Local).format("%Y-%m-%d")
}

fn held_by(item: &Item) -> Problem {
    let what = if item.file.is_some() { "file" } else { "text" };
    let (place, act) =
        if item.outgoing { ("in the outbox of", "send") } else { ("being downloaded by", "finish") };
    held(format!(
        "Retention stops at a {what} of {}, which is still {place} {}. That user must {act} or cancel it.",
        day(item.at),
        item.account
    ))
}

impl Retention {
    pub(crate) fn new(
        store: Store,
        copier: ArchiveCopier,
        events: Events,
        settings: watch::Receiver<Settings>,
    ) -> Self {
        Self {
            store,
            copier,
            events,
            settings,
            looked_at_clock: Mutex::new(Instant::now()),
            obstacle: Mutex::default(),
        }
    }

    /// Why it is not deleting all that it should.
    pub(crate) fn obstacle(&self) -> Option<Problem> {
        self.obstacle.lock().clone()
    }

    pub(crate) async fn run(self: Arc<Self>) {
        let mut settings = self.settings.clone();
        loop {
            let mut copying = self.copier.subscribe();
            let round = tokio::select! {
                biased;
                // A period that was chosen by mistake must stop deleting as soon as it is changed.
                _ = settings.changed() => continue,
                round = self.take_round() => round,
            };
            let archive = async {
                if round == Some(Round::AwaitsArchive) {
                    _ = copying.changed().await
                } else {
                    pending().await
                }
            };
            tokio::select! {
                () = sleep(if round == Some(Round::Done) { INTERVAL } else { INTERVAL_WHILE_HELD }) => {}
                _ = settings.changed() => {}
                () = archive => {}
            }
        }
    }

    /// It may be dropped at any moment, and what it has done stays done.
    pub(crate) async fn take_round(&self) -> Option<Round> {
        let round = self.remove_what_is_due().await;
        let obstacle = match &round {
            // The warning that nothing can be stored stands already.
            Err(_) if self.store.trouble().borrow().is_some() => None,
            Err(problem) => Some(problem.clone()),
            Ok(Round::AwaitsArchive) if self.copier.is_failing() => {
                Some(held("Retention waits, since the shared archive has yet to get what is due.".to_owned()))
            }
            Ok(_) => None,
        };
        if std::mem::replace(&mut *self.obstacle.lock(), obstacle.clone()) != obstacle {
            self.events.emit(Event::SessionChanged);
        }
        round.ok()
    }

    async fn remove_what_is_due(&self) -> Result<Round, Problem> {
        let days = self.settings.borrow().retention_days.filter(|&days| days > 0);
        let keep_for = days.map(|days| TimeDelta::days(days.into()));
        // Even while it is off, so that the day on which it is turned on has a time to go by.
        let (clock, believed) = self.read_clock(keep_for).await?;
        let limit = |now: DateTime<Utc>| keep_for.and_then(|it| now.checked_sub_signed(it));
        let now = clock.min(believed);
        let round = self.remove_before(limit(now).unwrap_or_default(), now).await?;
        if let Some(time) = limit(clock).filter(|_| clock > believed && round == Round::Done)
            && self.store.read(move |db| db.last_entry_before(time, clock, None)).await?.is_some()
        {
            return Err(held(format!(
                "Retention takes today to be {}, since this history was last in use then, and this computer's clock is far ahead of that. Check the clock. If it is right, the next message or report that arrives will bear it out.",
                day(believed)
            )));
        }
        Ok(round)
    }

    /// Gives what it says, and what there is reason to believe.
    async fn read_clock(
        &self,
        keep_for: Option<TimeDelta>,
    ) -> Result<(DateTime<Utc>, DateTime<Utc>), Problem> {
        let ran = std::mem::replace(&mut *self.looked_at_clock.lock(), Instant::now()).elapsed();
        let reading = self.store.write(move |db| {
            let evidence = Evidence {
                believed: db.believed_time()?,
                ran,
                vouched: db.vouched_time()?,
                clock: Utc::now(),
            };
            let believed = evidence.time(keep_for);
            db.set_believed_time(believed).map(|()| (evidence.clock, believed))
        });
        Ok(reading.await?)
    }

    /// Deletes the history from before a time, and its files, in small steps.
    pub(crate) async fn remove_before(
        &self,
        time: DateTime<Utc>,
        now: DateTime<Utc>,
    ) -> Result<Round, Problem> {
        let (mut tried, mut undeleted) = (None, None);
        let history = History(self.store.clone());
        let (mut holds, mut first_held) = (Vec::new(), None);
        // A hold that cannot be read matters only once something is due.
        _ = history.record_holds(None).await;
        let (due, last) = loop {
            undeleted = undeleted.or(self.delete_files(&mut tried).await?);
            let due_before = |held| self.store.read(move |db| db.last_entry_before(time, now, held));
            if due_before(None).await?.is_none() {
                break (0, 0);
            }
            // At each step, since another program may add one.
            let standing =
                history.holds().await.map_err(|it| held(format!("Retention has stopped. {it}")))?;
            if std::mem::replace(&mut holds, standing) != holds {
                history.record_holds(None).await?;
                first_held = history.first_held(holds.clone()).await?;
            }
            let Some(due) = due_before(first_held).await? else { break (0, 0) };
            let last = due.min(self.copier.through().unwrap_or(due));
            if !self.store.write(move |db| db.remove_through(last, time)).await? {
                break (due, last);
            }
        };
        let unfinished = self.store.read(move |db| {
            db.all_unfinished()?
                .first()
                .filter(|(entry, _)| *entry <= due)
                .map(|&(_, key)| db.item(key))
                .transpose()
        });
        match undeleted.or(unfinished.await?.as_ref().map(held_by)) {
            Some(obstacle) => Err(obstacle),
            None if due == 0 => Ok(Round::Done),
            None if last < due => Ok(Round::AwaitsArchive),
            None => Err(held("Retention stops at a gap in the audit trail. Verify the history.".to_owned())),
        }
    }

    /// Deletes those of removed items after the last that was `tried`. Gives why one is left for the next round, if any is.
    async fn delete_files(&self, tried: &mut Option<ItemKey>) -> Result<Option<Problem>, Problem> {
        let mut undeleted = None;
        loop {
            let after = *tried;
            let files = self.store.read(move |db| db.files_to_delete(after)).await?;
            let Some(last) = files.last() else { return Ok(undeleted) };
            *tried = Some(last.item);
            let mut deleted = Vec::new();
            for file in files {
                let key = file.item;
                match self.delete_file(file).await {
                    Ok(()) => deleted.push(key),
                    Err(problem) => undeleted = undeleted.or(Some(problem)),
                }
            }
            self.store.write(move |db| deleted.into_iter().try_for_each(|key| db.note_deleted(key))).await?;
        }
    }

    async fn delete_file(&self, file: KeptFile) -> Result<(), Problem> {
        let (root, partial) = (self.store.folder(), partial_path(self.store.folder(), file.item));
        discard_partial(&partial).await.map_err(|error| left_behind(&partial, &error))?;
        // The path may come from a backup of unknown origin.
        let is_inside = |path: &&Path| {
            (path.starts_with(RECEIVED) || path.starts_with(SENT))
                && path.components().all(|it| matches!(it, Component::Normal(_)))
        };
        let Some(relative) = file.path.as_deref().map(Path::new).filter(is_inside) else { return Ok(()) };
        let (path, has_own_folder) = (root.join(relative), relative.starts_with(SENT));
        let events = self.events.clone();
        blocking(move || {
            if !delete_if_own(&path, &file, has_own_folder).map_err(|error| left_behind(&path, &error))? {
                let sentence = format!(
                    "Retention has left {}, since it is no longer the file that was stored.",
                    path.display()
                );
                events.complain(Problem::new(Code::FileNotDeleted, sentence), None);
            }
            Ok(())
        })
        .await
    }
}

/// Gives false if another file, or an edited one, has taken its place.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn delete_if_own(path: &Path, file: &KeptFile, has_own_folder: bool) -> io::Result<bool> {
    let unless_gone = |done: io::Result<()>| {
        done.or_else(|it| if it.kind() == ErrorKind::NotFound { Ok(()) } else { Err(it) })
    };
    if fs::exists(path)? {
        if !fs::metadata(path)?.is_file() || !Fingerprint::of(path)?.is_of(file) {
            return Ok(false);
        }
        unless_gone(fs::remove_file(path))?;
    }
    let mut folders = path.ancestors().skip(1);
    let is_removed = has_own_folder && folders.clone().next().is_some_and(|it| fs::remove_dir(it).is_ok());
    unless_gone(folders.nth(is_removed.into()).map_or(Ok(()), folder::sync_folder)).map(|()| true)
}

/// As on Windows, while another program has the file open.
fn left_behind(path: &Path, error: &io::Error) -> Problem {
    let sentence = format!(
        "Retention cannot delete {}: {}. Close any program that has it open. It is tried again.",
        path.display(),
        problems::cause(error)
    );
    Problem::new(Code::FileNotDeleted, sentence)
}
