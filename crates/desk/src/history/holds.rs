//! Holds, which keep an inquiry's history from retention.
//!
//! Each is a file in the data folder, so that it can be added beside a running desk, and outlasts a restore.

use std::{
    fs,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use chrono::{TimeDelta, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Error, Party, history::Query};
use mcdata_wire::{MessageId, UserId};

use super::{History, incident::Terms};
use crate::{Filter, Hold, files::blocking, folder, plain_line, problems};

const FOLDER: &str = "holds";
const MAX_NAME: usize = 100;
const LONGEST_INCIDENT: TimeDelta = TimeDelta::days(366);

fn mistake(sentence: impl Into<String>) -> Problem {
    Problem::new(Code::BadHold, sentence)
}

/// Oldest first. One that cannot be read is an error, since it may be the one that matters.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn read_all(data_dir: &Path) -> Result<Vec<(Hold, PathBuf)>, Problem> {
    let folder = data_dir.join(FOLDER);
    let disk = |error| problems::disk(&folder, &error);
    let entries = match fs::read_dir(&folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(disk)?,
    };
    let mut holds: Vec<(Hold, _)> = Vec::new();
    for entry in entries {
        let path = entry.map_err(disk)?.path();
        if path.extension().is_some_and(|it| it == "json") {
            let damaged = |_| {
                mistake(format!(
                    "The hold {} is damaged. Delete that file, and add the hold again.",
                    path.display()
                ))
            };
            holds.push((serde_json::from_slice(&fs::read(&path).map_err(disk)?).map_err(damaged)?, path));
        }
    }
    holds.sort_by_key(|(hold, _)| hold.added_at);
    Ok(holds)
}

impl Hold {
    fn is_called(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.trim().to_lowercase()
    }

    fn query(&self) -> Result<Query, Problem> {
        Ok(Query {
            from: Some(self.from),
            until: Some(self.until),
            as_of: Some(Query::just_before(self.until)),
            party: self.group.clone().map(Party::Group),
            document: self.document.as_deref().map(str::parse).transpose()?,
            incident: self.incident.map(|it| it.to_string()),
            ..Query::default()
        })
    }
}

impl History {
    async fn hold_files(&self) -> Result<Vec<(Hold, PathBuf)>, Problem> {
        let folder = self.0.folder().to_owned();
        blocking(move || read_all(&folder)).await
    }

    /// Oldest first.
    pub async fn holds(&self) -> Result<Vec<Hold>, Problem> {
        Ok(self.hold_files().await?.into_iter().map(|(hold, _)| hold).collect())
    }

    /// Brings the trail in line with the files, which a program with no desk may have changed.
    pub(crate) async fn record_holds(&self, by: Option<UserId>) -> Result<(), Problem> {
        if !tokio::fs::try_exists(self.0.folder().join(FOLDER)).await.unwrap_or(true) {
            return Ok(());
        }
        let standing = self.holds().await?.into_iter().map(|hold| hold.name).collect();
        Ok(self.0.write(move |db| db.note_holds(&standing, by.as_ref())).await?)
    }

    /// The filter is a report's. Gives a warning if the hold comes too late for some of that, or holds nothing.
    pub async fn add_hold(&self, name: &str, filter: &Filter) -> Result<Option<Problem>, Problem> {
        let Terms { query, span, incident, .. } = self.terms(filter).await?;
        let name = name.trim().to_owned();
        if !(1..=MAX_NAME).contains(&name.chars().count()) || plain_line(&name) != name {
            return Err(mistake(format!(
                "A hold needs a name, of one line and up to {MAX_NAME} characters."
            )));
        }
        let document = query.document.as_ref().map(|it| it.to_string());
        let hold = Hold {
            name,
            from: span.start,
            // An incident that is open is held for as long as it may yet last.
            until: if incident.as_ref().is_some_and(|it| it.closed_at.is_none()) && filter.to.is_none() {
                span.start + LONGEST_INCIDENT
            } else {
                span.end
            },
            incident: incident.map(|it| it.id),
            group: filter.group.clone(),
            document,
            added_at: Utc::now(),
        };
        match self.holds().await?.into_iter().find(|it| it.is_called(&hold.name)) {
            Some(it) if it.query() == hold.query() => {}
            Some(it) => {
                return Err(mistake(format!("Another hold is called “{}”. Choose another name.", it.name)));
            }
            None => {
                let path = self.0.folder().join(FOLDER).join(format!("{}.json", MessageId::random()));
                blocking(may_block!(move || folder::replace(
                    &path,
                    &format!("{:#}\n", serde_json::json!(hold))
                )))
                .await?;
            }
        }
        let is_idle = self.search(move |db| Ok(db.dossier(&query)?.is_empty())).await?;
        let sentence = "Nothing in this desk's history falls under the hold so far. Check its group, its document and its span.";
        Ok(self.removal_within(filter).await?.or(is_idle.then(|| mistake(sentence))))
    }

    pub async fn remove_hold(&self, name: &str) -> Result<(), Problem> {
        let unknown =
            || mistake(format!("There is no hold called “{}”. Check the list of holds.", plain_line(name)));
        let (_, path) = self
            .hold_files()
            .await?
            .into_iter()
            .find(|(hold, _)| hold.is_called(name))
            .ok_or_else(unknown)?;
        tokio::fs::remove_file(&path).await.map_err(|error| problems::disk(&path, &error))
    }

    /// The oldest entry of the trail on which the report of any of them would rest.
    pub(crate) async fn first_held(&self, holds: Vec<Hold>) -> Result<Option<u64>, Problem> {
        let mut entries = Vec::new();
        for hold in holds {
            let query = hold.query()?;
            let first = self.search(move |db| match db.dossier(&query) {
                // A hold outlasts a restore, and its incident may not.
                Err(Error::NoSuchIncident(_)) => Ok(None),
                dossier => db.first_entry(&dossier?.sources),
            });
            entries.extend(first.await?);
        }
        Ok(entries.into_iter().min())
    }
}
