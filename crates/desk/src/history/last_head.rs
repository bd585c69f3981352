//! The trail's head, noted beside the database, by which a history that has vanished or gone back is noticed.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{fs, time::Duration};

use mcdata_problem::{Code, Problem};
use mcdata_store::{Store, trail::Head};
use tokio::time::sleep;

use crate::{files::blocking, folder};

pub(super) const LAST_HEAD: &str = "last-head";
const INTERVAL: Duration = Duration::from_secs(5);

fn noted(store: &Store) -> Option<Head> {
    fs::read_to_string(store.folder().join(LAST_HEAD)).ok()?.parse().ok()
}

/// It blocks.
pub(crate) fn loss(store: &Store) -> Option<Problem> {
    let noted = noted(store)?;
    let (has_reached, head) = store.read_blocking(|db| Ok((db.has_reached(noted)?, db.head()?))).ok()?;
    let how = match head.entry {
        _ if has_reached => return None,
        0 => "has vanished".to_owned(),
        last if last < noted.entry => format!("has gone back to entry {last}"),
        _ => "has been replaced".to_owned(),
    };
    let sentence = format!(
        "The history {how}: this desk last saw its audit trail at entry {}. Unless that was meant, close the console and put mcdata.db back, or restore a backup.",
        noted.entry
    );
    Some(Problem::new(Code::HistoryLost, sentence))
}

/// Only what is committed is noted, so a crash cannot leave the note ahead of the database.
pub(crate) async fn note(store: Store) {
    let noting = blocking(move || match store.read_blocking(|db| db.head())? {
        head if store.is_stand_in() || noted(&store) == Some(head) => Ok(()),
        head => folder::replace(&store.folder().join(LAST_HEAD), &format!("{head}\n")),
    });
    _ = noting.await;
}

pub(crate) async fn keep_noting(store: Store) {
    loop {
        sleep(INTERVAL).await;
        note(store.clone()).await;
    }
}
