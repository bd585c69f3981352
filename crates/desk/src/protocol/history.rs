//! Which part of the history is wanted, and in what form.

use std::path::PathBuf;

use chrono::{DateTime, Local, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Status, Via,
    history::{Direction, Kind, Query},
};
use mcdata_wire::{GroupId, Priority, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::when;

/// In characters. Each word of a search costs a walk through the index.
const MAX_SEARCH: usize = 256;

/// Which part of the history is wanted. Everything that it states must hold.
#[derive(Debug, Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct Filter {
    /// As a person types it, in local time.
    pub from: Option<String>,
    /// A day is included to its end.
    pub to: Option<String>,
    pub group: Option<GroupId>,
    pub sender: Option<UserId>,
    pub recipient: Option<UserId>,
    /// Of some recipient, or of `recipient`.
    pub status: Option<Status>,
    /// Some recipient, or `recipient`, was asked to report and does not have it.
    #[ts(as = "Option<bool>", optional)]
    pub lacking: bool,
    pub priority: Option<Priority>,
    pub via: Option<Via>,
    pub file_name: Option<String>,
    pub search: Option<String>,
    pub kind: Option<Kind>,
    pub direction: Option<Direction>,
}

impl Filter {
    pub(crate) fn to_query(&self) -> Result<Query, Problem> {
        let given = |text: &Option<String>| text.clone().filter(|text| !text.trim().is_empty());
        let [from, until] =
            when::parse_span(given(&self.from).as_deref(), given(&self.to).as_deref(), &Local::now())?;
        if from.zip(until).is_some_and(|(from, until)| until <= from) {
            return Err(Problem::new(Code::BadTime, "The span ends before it begins. Check the two times."));
        }
        let Self { group, sender, recipient, status, lacking, priority, via, kind, direction, .. } =
            self.clone();
        let (file_name, search) = (given(&self.file_name), given(&self.search));
        if search.iter().chain(&file_name).any(|text| text.chars().count() > MAX_SEARCH) {
            let sentence =
                format!("The search is over the limit of {MAX_SEARCH} characters. Give a few words.");
            return Err(Problem::new(Code::OverLimit, sentence));
        }
        Ok(Query {
            from,
            until,
            group,
            sender,
            recipient,
            status,
            lacking,
            priority,
            via,
            file_name,
            search,
            kind,
            direction,
        })
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    #[default]
    Desk,
    /// Every desk in the shared archive. Its keys mean nothing in the other scope.
    All,
}

/// What an export has a row for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    /// Each item and recipient.
    Deliveries,
    Emergencies,
    Days,
    Units,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ExportFormat {
    Csv,
    Xlsx,
    /// An array of objects.
    Json,
}

/// The history that the screens can show.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct HistoryView {
    pub data_dir: PathBuf,
    /// A supervisor's view, with no desk signed in.
    pub read_only: bool,
    pub has_archive: bool,
    /// How often a restore has replaced it while the console ran. Nothing that was loaded before one holds.
    pub restores: u32,
}

/// How the copying to the shared archive stands.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct ArchiveStatus {
    /// The trail's entries that are not known to be there.
    pub waiting: u64,
    pub encrypted: Option<bool>,
    /// When the archive last had everything.
    pub copied_at: Option<DateTime<Utc>>,
    pub problem: Option<Problem>,
}
