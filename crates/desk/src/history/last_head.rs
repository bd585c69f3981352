//! The trail's head, noted beside the database, by which a history that has vanished or gone back is noticed. A second
//! line says if the history is real, which a database that is gone or damaged cannot.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{fs, path::Path, time::Duration};

use chrono::{DateTime, Local};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Store, trail::Head};
use tokio::time::sleep;

use crate::{files::blocking, folder};

pub(super) const LAST_HEAD: &str = "last-head";
const REAL: &str = "real\n";
const INTERVAL: Duration = Duration::from_secs(5);

fn read(folder: &Path) -> String {
    fs::read_to_string(folder.join(LAST_HEAD)).unwrap_or_default()
}

/// It neither upgrades the database, nor minds a damaged one.
pub(crate) fn holds_real_history(folder: &Path) -> bool {
    Store::peek(folder, |db| db.is_real()).unwrap_or_else(|_| read(folder).ends_with(REAL))
}

/// `store` is absent if the folder has no database.
pub(crate) fn loss(folder: &Path, store: Option<&Store>) -> Option<Problem> {
    let noted: Head = read(folder).lines().next()?.parse().ok()?;
    let found = store.map(|store| store.read_blocking(|db| Ok((db.has_reached(noted)?, db.head()?))));
    let (has_reached, head) = found.transpose().ok()?.unwrap_or_default();
    let how = match head.entry {
        _ if has_reached => return None,
        0 => "has vanished".to_owned(),
        last if last < noted.entry => format!("has gone back to entry {last}"),
        _ => "has been replaced".to_owned(),
    };
    let noted_at =
        DateTime::<Local>::from(fs::metadata(folder.join(LAST_HEAD)).and_then(|it| it.modified()).ok()?);
    let sentence = format!(
        "The history in {} {how}: on {} its audit trail had reached entry {}. Unless that was meant, restore a backup.",
        folder.display(),
        noted_at.format("%Y-%m-%d at %H:%M"),
        noted.entry
    );
    Some(Problem::new(Code::HistoryLost, sentence))
}

/// Only what is committed is noted, so a crash cannot leave the note ahead of the database.
pub(crate) async fn note(store: Store) {
    let noting = blocking(move || {
        let (head, is_real) = store.read_blocking(|db| Ok((db.head()?, db.is_real()?)))?;
        let text = format!("{head}\n{}", if is_real { REAL } else { "" });
        if store.is_stand_in() || read(store.folder()) == text {
            return Ok(());
        }
        folder::replace(&store.folder().join(LAST_HEAD), &text)
    });
    _ = noting.await;
}

pub(crate) async fn keep_noting(store: Store) {
    loop {
        note(store.clone()).await;
        sleep(INTERVAL).await;
    }
}
