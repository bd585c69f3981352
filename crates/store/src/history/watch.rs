//! The desks: who sat at each, and when it could not hear.

use std::{collections::HashMap, sync::Arc};

use chrono::{DateTime, Utc};
use mcdata_wire::{GroupId, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{LogLine, Query};
use crate::{
    Act, Item, Reader, Result,
    column::{Columns, Time},
    shared,
    trail::{EntryId, Head, acts::DeskAct},
};

const OPENED: &str = "desk-opened";
const WENT_OFF_NETWORK: &str = "went-off-network";

#[derive(Debug, Clone)]
pub struct DeskHead {
    /// Empty in the desk's own history, and its trail's name among all desks.
    pub id: String,
    /// Its computer, and the start of its trail's name.
    pub label: String,
    pub head: Head,
    /// Of that entry.
    pub reaches: Option<DateTime<Utc>>,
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
    /// Absent if no end is known.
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
    /// Absent if no end is known.
    pub until: Option<DateTime<Utc>>,
    pub note: Option<String>,
    #[serde(skip)]
    pub(super) sources: Vec<EntryId>,
}

impl Watch {
    /// Leaves out each time that only some other group could not be heard.
    pub fn narrowed_to(mut self, sends: &[Arc<Item>]) -> Self {
        self.outages.retain(|it| {
            it.group.is_none()
                || sends.iter().any(|send| send.parties().any(|party| party.group() == it.group.as_ref()))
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
            let parts = parts_of(&name).map(|it| it.get(..8).unwrap_or(it));
            let short = parts.collect::<Vec<_>>().join("-");
            let sql =
                "SELECT at FROM trail WHERE entry = ? UNION ALL SELECT at FROM copied_entries WHERE hash = ?";
            let reaches = self.row(sql, params![head.entry, head.hash], |row| row.time("at"))?;
            Ok(DeskHead {
                reaches,
                id,
                label: format!("{} ({short})", computer.as_deref().unwrap_or("Desk")),
                head,
            })
        };
        own.into_iter().chain(copied).map(labelled).collect()
    }

    /// In a query's span, and for its group.
    pub fn watch(&self, query: &Query) -> Result<Watch> {
        let span = query.span();
        let lines = self.log_lines(query)?;
        let mut watch = Watch::default();
        for desk in self.desks()? {
            let sql = "SELECT * FROM acts WHERE desk = ? AND item IS NULL
                         AND act IN ('desk-opened', 'desk-closed', 'went-off-network') ORDER BY +entry";
            let mut acts = self.acts(sql, [&desk.id])?;
            acts.retain(|it| query.knows_of(it.at));
            let is_in_span =
                |from, until: Option<_>| from < span.end && until.is_none_or(|it| it > span.start);
            let mut shifts = shifts(&desk, &acts);
            shifts.retain(|it| is_in_span(it.from, it.until));
            let mut outages =
                outages(&desk, &acts, lines.iter().filter(|it| it.is_of_link() && it.desk() == desk.id));
            for it in outages.iter_mut().filter(|it| it.until.is_none()) {
                let sequel =
                    self.opening_after_restore(&desk.id, it.from)?.filter(|it| query.knows_of(it.at));
                it.until = sequel.as_ref().map(|it| it.at);
                it.sources.extend(sequel.map(|it| it.source));
            }
            // A desk that was out of use all along is of no interest.
            outages
                .retain(|it| is_in_span(it.from, it.until) && (!shifts.is_empty() || it.from >= span.start));
            watch.shifts.extend(shifts);
            watch.outages.extend(outages);
        }
        watch.shifts.sort_by_key(|it| it.from);
        watch.outages.sort_by_key(|it| it.from);
        Ok(watch)
    }

    /// A restored desk goes on in another branch of its trail.
    fn opening_after_restore(&self, desk: &str, since: DateTime<Utc>) -> Result<Option<DeskAct>> {
        let sql = "SELECT * FROM acts AS it WHERE at >= ? AND desk <> ? AND item IS NULL AND act = 'desk-opened'
                     AND EXISTS (SELECT 1 FROM acts WHERE desk = it.desk AND item IS NULL AND act = 'restored') ORDER BY at";
        let openings = self.acts(sql, params![Time(since), desk])?;
        Ok(openings.into_iter().find(|it| parts_of(&it.source.desk).next() == parts_of(desk).next()))
    }
}

/// Of a trail's name: what its branches share, and then what tells this one.
fn parts_of(name: &str) -> impl Iterator<Item = &str> {
    name.trim_start_matches(shared::prefix(true)).split('-')
}

fn shifts(desk: &DeskHead, acts: &[DeskAct]) -> Vec<Shift> {
    let mut shifts: Vec<Shift> = Vec::new();
    for act in acts.iter().filter(|it| it.act != WENT_OFF_NETWORK) {
        let is_opening = act.act == OPENED;
        if let Some(last) = shifts.last_mut().filter(|it| it.until.is_none()) {
            (last.until, last.was_cut_short) = (Some(act.at), is_opening);
            last.sources.push(act.source.clone());
        }
        shifts.extend(is_opening.then(|| Shift {
            desk: desk.label.clone(),
            user: act.by.clone(),
            from: act.at,
            until: None,
            was_cut_short: false,
            sources: vec![act.source.clone()],
        }));
    }
    shifts
}

/// A sign-in on the network ends one too, since a command that does one thing logs no return of the link. If the
/// link is still down then, that is logged anew.
fn outages<'a>(desk: &DeskHead, acts: &[DeskAct], lines: impl Iterator<Item = &'a LogLine>) -> Vec<Outage> {
    let mut changes: Vec<_> = lines.map(|it| (it.entry.at, &it.source, Some(&it.entry))).collect();
    let mut is_off_network = false;
    for it in acts {
        if it.act == OPENED && !std::mem::take(&mut is_off_network) {
            changes.push((it.at, &it.source, None));
        }
        is_off_network |= it.act == WENT_OFF_NETWORK;
    }
    changes.sort_by_key(|it| it.0);
    let mut over = Vec::new();
    let mut open = HashMap::new();
    for (at, source, line) in changes {
        let group = line.and_then(|it| it.group.as_ref());
        if let Some(lost) = line.filter(|it| it.act == Act::LinkLost) {
            open.entry(group).or_insert_with(|| Outage {
                desk: desk.label.clone(),
                group: group.cloned(),
                from: at,
                until: None,
                note: lost.note.clone(),
                sources: vec![source.clone()],
            });
        } else if let Some(mut outage) = open.remove(&group) {
            outage.until = Some(at);
            outage.sources.push(source.clone());
            over.push(outage);
        }
    }
    over.into_iter().chain(open.into_values()).collect()
}
