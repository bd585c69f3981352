//! Which part of the history is wanted, and in what form.

use std::path::PathBuf;

use chrono::{DateTime, Local, TimeDelta, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    ItemKey, Party, Status, Via,
    history::{Direction, Inquiry, Kind, Query, Watch},
    trail::Finding,
};
use mcdata_wire::{GroupId, IncidentId, Priority, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::when;

/// In characters. Each word of a search costs a walk through the index.
const MAX_SEARCH: usize = 256;
/// In seconds.
const USUAL_TARGET: u32 = 300;
const LONGEST_DAY: TimeDelta = TimeDelta::hours(25);

/// Which part of the history is wanted. Everything that it states must hold, and of one and the same recipient.
#[derive(Debug, Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct Filter {
    /// As a person types it, in local time.
    pub from: Option<String>,
    /// A day is included to its end.
    pub to: Option<String>,
    /// Everything is as it stood at this moment.
    pub as_of: Option<String>,
    /// A hash of a file's content. There is then one row for each unit that was offered it, by any send.
    pub document: Option<String>,
    pub item: Option<ItemKey>,
    /// Its name or its ID.
    pub incident: Option<String>,
    pub group: Option<GroupId>,
    pub sender: Option<UserId>,
    pub recipient: Option<UserId>,
    pub status: Option<Status>,
    /// The recipient was asked to report and does not have it, and it was not recalled.
    #[ts(as = "Option<bool>", optional)]
    pub lacking: bool,
    pub priority: Option<Priority>,
    pub via: Option<Via>,
    pub file_name: Option<String>,
    /// In the totals of units and in compliance, it is for a unit's name.
    pub search: Option<String>,
    pub kind: Option<Kind>,
    pub direction: Option<Direction>,
    /// For an inquiry or a report: the moment by which a unit is in time.
    pub by: Option<String>,
    /// For compliance: the seconds within which a unit is in time. Five minutes by default.
    pub within: Option<u32>,
}

fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}

/// As a person types it.
pub fn moment(text: &Option<String>) -> Result<Option<DateTime<Utc>>, Problem> {
    given(text).map(|text| when::parse_moment(text, &Local::now())).transpose()
}

/// A time of day is the first from `start` on, or that on its own day if the next is yet to come.
fn moment_from(
    text: &Option<String>,
    start: Option<DateTime<Utc>>,
) -> Result<Option<DateTime<Utc>>, Problem> {
    let Some((time, start)) = given(text).filter(|it| when::is_time_of_day(it)).zip(start) else {
        return moment(text);
    };
    let start = start.with_timezone(&Local);
    let first = when::first_from(time, &start)?;
    if first > Utc::now() { when::parse_moment(time, &start).map(Some) } else { Ok(Some(first)) }
}

impl Filter {
    /// The moment in question, for what began at `start`. Nothing is known beyond now, or beyond the query's own moment.
    pub(crate) fn moment_in_question(
        &self,
        query: &Query,
        start: DateTime<Utc>,
    ) -> Result<Option<DateTime<Utc>>, Problem> {
        let Some(by) = moment_from(&self.by, Some(start))? else { return Ok(None) };
        if query.from.is_some_and(|it| by < it) || query.as_of.is_some_and(|it| Query::just_before(by) > it) {
            return Err(Problem::new(
                Code::BadTime,
                "The moment in question lies outside the span. Check it, and give its day.",
            ));
        }
        Ok(Some(by.min(Utc::now())))
    }

    pub(crate) fn to_query(&self) -> Result<Query, Problem> {
        let [from, until] = when::parse_span(given(&self.from), given(&self.to), &Local::now())?;
        if from.zip(until).is_some_and(|(from, until)| until <= from) {
            let sentence = match from == until {
                true => "The span has no length. Give a day or a month, or two different times.",
                false => "The span ends before it begins. Check the two times.",
            };
            return Err(Problem::new(Code::BadTime, sentence));
        }
        // A time of day falls on the span's day, if it has only one.
        let start_of_day =
            from.zip(until).filter(|(from, until)| *until - *from <= LONGEST_DAY).map(|it| it.0);
        let [file_name, search] = [&self.file_name, &self.search].map(|it| given(it).map(str::to_owned));
        if search.iter().chain(&file_name).any(|text| text.chars().count() > MAX_SEARCH) {
            let sentence =
                format!("The search is over the limit of {MAX_SEARCH} characters. Give a few words.");
            return Err(Problem::new(Code::OverLimit, sentence));
        }
        let Self { item, group, sender, recipient, status, lacking, priority, via, kind, direction, .. } =
            self.clone();
        Ok(Query {
            from,
            until,
            as_of: moment_from(&self.as_of, start_of_day)?,
            item,
            document: given(&self.document).map(str::parse).transpose()?,
            party: group.map(Party::Group),
            incident: given(&self.incident).map(str::to_owned),
            is_to_several: false,
            is_confined: false,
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

    pub(crate) fn target_seconds(&self) -> Result<u32, Problem> {
        let mistake =
            || Problem::new(Code::BadTime, "The target must be a second at least. Give a longer time.");
        Some(self.within.unwrap_or(USUAL_TARGET)).filter(|&it| it > 0).ok_or_else(mistake)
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
    /// Each unit and group.
    Compliance,
    /// Each unit that was offered the document, and whether it had it in time.
    Inquiry,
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
    /// False on a supervisor's own computer, which has only the archive's history.
    pub has_own: bool,
    /// How often a restore has replaced it while the console ran. Nothing that was loaded before one holds.
    pub restores: u32,
}

/// Who had it, and how the desks stood from its writing to the last that is known of it.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct InquiryAnswer {
    pub inquiry: Inquiry,
    pub watch: Watch,
}

/// A package of evidence that has been written.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Evidence {
    pub path: PathBuf,
    /// The fingerprint of the key that signed it.
    pub key: String,
    /// The package states them too.
    pub warnings: Vec<Problem>,
    /// Those in the units' stories. They may be on any subject, so someone should read them before it is handed over.
    pub direct_messages: usize,
}

#[derive(Debug, Clone, Default, Serialize, TS, JsonSchema)]
pub struct EvidenceCheck {
    /// The fingerprint of the key, if the signature holds.
    pub key: Option<String>,
    /// Those that are as they were signed.
    pub files: usize,
    /// Empty if all is intact.
    pub findings: Vec<Finding>,
}

/// It keeps the history of one report from retention.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Hold {
    pub name: String,
    pub from: DateTime<Utc>,
    /// Not included.
    pub until: DateTime<Utc>,
    pub group: Option<GroupId>,
    pub document: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub incident: Option<IncidentId>,
    pub added_at: DateTime<Utc>,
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
