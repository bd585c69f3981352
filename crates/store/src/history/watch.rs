//! The desks: who sat at each, and when it could not hear.

use std::{collections::HashMap, sync::Arc};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_wire::{GroupId, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{LogLine, Query};
use crate::{
    Act, Item, Reader, Result,
    column::Time,
    trail::{EntryId, Head},
};

/// One user's sign-ins with less between them are one shift, as those of a script are.
const SHORT_BREAK: TimeDelta = TimeDelta::minutes(1);

#[derive(Debug, Clone)]
pub struct DeskHead {
    /// Empty in the desk's own history, and its trail's name among all desks.
    pub id: String,
    /// Its computer, and the start of its trail's name.
    pub label: String,
    pub head: Head,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Watch {
    /// Oldest first.
    pub shifts: Vec<Shift>,
    /// Oldest first.
    pub outages: Vec<Outage>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Shift {
    pub desk: String,
    pub user: Option<UserId>,
    pub from: DateTime<Utc>,
    /// Absent if it had not ended by the end of the span.
    pub until: Option<DateTime<Utc>>,
    /// The console stopped without being closed, so `until` is only the next sign-in.
    pub was_cut_short: bool,
    #[serde(skip)]
    pub(super) sources: Vec<EntryId>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Outage {
    pub desk: String,
    /// Set if only this group could not be heard.
    pub group: Option<GroupId>,
    pub from: DateTime<Utc>,
    /// Absent if it had not ended by the end of the span.
    pub until: Option<DateTime<Utc>>,
    pub note: Option<String>,
    #[serde(skip)]
    pub(super) sources: Vec<EntryId>,
}

impl Watch {
    /// Leaves out each time that only some other group could not be heard.
    pub fn narrowed_to(mut self, sends: &[Arc<Item>]) -> Self {
        self.outages.retain(|it| {
            it.group.is_none() || sends.iter().any(|send| send.party.group() == it.group.as_ref())
        });
        self
    }
}

impl Reader<'_> {
    /// The desk itself or, in a copy of the shared archive, each one.
    pub fn desks(&self) -> Result<Vec<DeskHead>> {
        let own = Some((String::new(), self.head()?)).filter(|(_, head)| head.entry > 0);
        let copied =
            self.rows("SELECT * FROM copied_trails", [], |row| Ok((row.get("trail")?, Head::read(row)?)))?;
        let labelled = |(id, head): (String, Head)| {
            let sql = "SELECT detail FROM acts WHERE desk = ? AND item IS NULL AND act = 'desk-opened' ORDER BY at DESC LIMIT 1";
            let computer: Option<String> = self.row(sql, [&id], |row| row.get(0))?.flatten();
            let name = if id.is_empty() { self.trail_id()? } else { id.clone() };
            let parts = name.split('-').filter(|it| *it != "practice").map(|it| it.get(..8).unwrap_or(it));
            let short = parts.collect::<Vec<_>>().join("-");
            Ok(DeskHead { id, label: format!("{} ({short})", computer.as_deref().unwrap_or("Desk")), head })
        };
        own.into_iter().chain(copied).map(labelled).collect()
    }

    /// In a query's span, and for its group.
    pub fn watch(&self, query: &Query) -> Result<Watch> {
        let span = query.span();
        let lines = self.log_lines(query)?;
        let mut watch = Watch::default();
        for desk in self.desks()? {
            let shifts = self.shifts(&desk, query)?;
            let of_link =
                lines.iter().filter(|it| it.is_of_link() && it.desk() == desk.id && it.entry.at < span.end);
            let mut outages = outages(&desk, of_link);
            // A desk that was out of use all along is of no interest.
            outages.retain(|it| {
                it.until.is_none_or(|end| end > span.start) && (!shifts.is_empty() || it.from >= span.start)
            });
            watch.shifts.extend(shifts);
            watch.outages.extend(outages);
        }
        watch.shifts.sort_by_key(|it| it.from);
        watch.outages.sort_by_key(|it| it.from);
        Ok(watch)
    }

    fn shifts(&self, desk: &DeskHead, query: &Query) -> Result<Vec<Shift>> {
        let span = query.span();
        let sql = "SELECT * FROM acts WHERE desk = ?1 AND item IS NULL AND act IN ('desk-opened', 'desk-closed') AND at < ?3
                     AND at >= ifnull((SELECT max(at) FROM acts WHERE desk = ?1 AND item IS NULL AND act = 'desk-opened' AND at <= ?2), ?2)
                   ORDER BY +entry";
        let mut shifts: Vec<Shift> = Vec::new();
        for act in self.acts(sql, params![desk.id, Time(span.start), Time(span.end)])? {
            let is_opening = act.act == "desk-opened";
            match shifts.last_mut() {
                Some(last) if !is_opening => {
                    last.until = Some(act.at);
                    last.sources.push(act.source);
                }
                Some(last)
                    if last.user == act.by && last.until.is_some_and(|it| act.at - it < SHORT_BREAK) =>
                {
                    last.until = None;
                    last.sources.push(act.source);
                }
                None if !is_opening => {}
                last => {
                    if let Some(last) = last.filter(|it| it.until.is_none()) {
                        (last.until, last.was_cut_short) = (Some(act.at), true);
                    }
                    shifts.push(Shift {
                        desk: desk.label.clone(),
                        user: act.by,
                        from: act.at,
                        until: None,
                        was_cut_short: false,
                        sources: vec![act.source],
                    });
                }
            }
        }
        shifts.retain(|it| it.until.is_none_or(|end| end > span.start));
        Ok(shifts)
    }
}

fn outages<'a>(desk: &DeskHead, lines: impl Iterator<Item = &'a LogLine>) -> Vec<Outage> {
    let mut over = Vec::new();
    let mut open = HashMap::new();
    for LogLine { entry, source } in lines {
        if entry.act == Act::LinkLost {
            open.entry(&entry.group).or_insert_with(|| Outage {
                desk: desk.label.clone(),
                group: entry.group.clone(),
                from: entry.at,
                until: None,
                note: entry.note.clone(),
                sources: vec![source.clone()],
            });
        } else if let Some(mut outage) = open.remove(&entry.group) {
            outage.until = Some(entry.at);
            outage.sources.push(source.clone());
            over.push(outage);
        }
    }
    over.into_iter().chain(open.into_values()).collect()
}
