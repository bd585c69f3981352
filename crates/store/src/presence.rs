//! When units were signed out, as far as a desk has seen.

use std::{collections::HashMap, ops::Range};

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    ItemKey, Reader, Result, Writer,
    column::{Columns, Text, Time, worded_enum},
    trail::{
        Entry, EntryId, Sources,
        acts::{CHASE_CANCELLED, DEADLINE_MISSED, SENT_AGAIN},
    },
};

/// Of one unit, in one story.
const MOST_TOLD: u32 = 20;

worded_enum! {
    /// Each is an act of the trail.
    PresenceChange {
        SignedOut = "signed-out",
        /// It was so when the desk began to watch.
        FoundSignedOut = "found-signed-out",
        SignedIn = "signed-in",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Absence {
    pub since: DateTime<Utc>,
    /// Otherwise it may have begun earlier.
    pub is_exact: bool,
}

impl PresenceChange {
    pub fn absence(self, since: DateTime<Utc>) -> Option<Absence> {
        (self != Self::SignedIn).then_some(Absence { since, is_exact: self == Self::SignedOut })
    }
}

pub(crate) struct Sighting {
    pub(crate) at: DateTime<Utc>,
    pub(crate) change: PresenceChange,
    source: EntryId,
}

impl Writer<'_> {
    /// It has a time of its own, since it may have waited for the disk.
    pub fn note_presence(&self, change: PresenceChange, users: Vec<UserId>, at: DateTime<Utc>) -> Result<()> {
        let (act, detail) = (change.as_str().to_owned(), Some(at.to_rfc3339()));
        self.append(|| Ok(Entry::Act { act, by: None, detail, item: None, users })).map(drop)
    }
}

impl Reader<'_> {
    /// Those who were signed out when the desk last knew.
    pub fn absences(&self) -> Result<HashMap<UserId, Absence>> {
        let all = self.rows("SELECT user, max(at) AS at, change FROM presence GROUP BY user", [], |row| {
            Ok(Some(row.id("user")?).zip(row.get::<_, PresenceChange>("change")?.absence(row.time("at")?)))
        })?;
        Ok(all.into_iter().flatten().collect())
    }

    /// The one that stood at a moment. Its entry is added to the `sources`.
    pub fn absence(
        &self,
        user: &UserId,
        moment: DateTime<Utc>,
        sources: &mut Sources,
    ) -> Result<Option<Absence>> {
        let all = self.sightings(user, moment, moment)?;
        let standing = all.last().and_then(|it| it.change.absence(it.at));
        sources.entries.extend(all.into_iter().map(|it| it.source).filter(|_| standing.is_some()));
        Ok(standing)
    }

    /// Adds the entries behind what a story says of a unit's absences.
    pub fn cite_absences(
        &self,
        user: &UserId,
        from: DateTime<Utc>,
        until: DateTime<Utc>,
        sources: &mut Sources,
    ) -> Result<()> {
        sources.entries.extend(self.sightings(user, from, until)?.into_iter().map(|it| it.source));
        Ok(())
    }

    /// Oldest first, from the absence that stood at the start. What several desks have seen is here once.
    pub(crate) fn sightings(
        &self,
        user: &UserId,
        from: DateTime<Utc>,
        until: DateTime<Utc>,
    ) -> Result<Vec<Sighting>> {
        let sql = "SELECT * FROM presence WHERE user = ?1 AND at <= ?3
                   AND at >= ifnull((SELECT max(at) FROM presence WHERE user = ?1 AND at <= ?2), ?2) ORDER BY at DESC LIMIT ?4";
        let mut all = self.rows(sql, params![Text(user), Time(from), Time(until), MOST_TOLD], |row| {
            Ok(Sighting { at: row.time("at")?, change: row.get("change")?, source: EntryId::read(row)? })
        })?;
        all.reverse();
        all.dedup_by(|next, it| next.change == it.change && next.source.desk != it.source.desk);
        Ok(all.into_iter().skip_while(|it| it.change == PresenceChange::SignedIn).collect())
    }

    /// The account's items of a span that were sent again to one of these users, or were overdue there. Each is with those.
    /// A restore, a cancelled chase and the closing of all of an item's incidents each end what came before.
    pub fn chased(
        &self,
        account: &UserId,
        users: &[UserId],
        Range { start, end }: Range<DateTime<Utc>>,
    ) -> Result<Vec<(ItemKey, Vec<UserId>)>> {
        let sql = "SELECT item, group_concat(users, ' ') AS users FROM acts AS it CROSS JOIN items ON key = item
                   WHERE it.at >= (SELECT ifnull(max(at), ?1) FROM acts WHERE at >= ?1 AND act = 'restored') AND it.at < ?2
                     AND sent_at >= ?1 AND account = ?3
                     AND (act = ?4 OR act = ?5 AND EXISTS (SELECT 1 FROM deadlines WHERE item = key))
                     AND NOT EXISTS (SELECT 1 FROM acts WHERE item = key AND at >= it.at AND act = ?6)
                     AND ifnull((SELECT max(is_open) FROM incident_items JOIN incidents ON incidents.id = incident WHERE item = key), 1)
                   GROUP BY item";
        let values =
            params![Time(start), Time(end), Text(account), SENT_AGAIN, DEADLINE_MISSED, CHASE_CANCELLED];
        let mut all: Vec<(_, Vec<UserId>)> =
            self.rows(sql, values, |row| Ok((row.get("item")?, row.ids("users")?)))?;
        all.iter_mut().for_each(|(_, chased)| {
            *chased = users.iter().filter(|it| chased.contains(it)).cloned().collect()
        });
        all.retain(|it| !it.1.is_empty());
        Ok(all)
    }
}
