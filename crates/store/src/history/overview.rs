//! Totals of the sent files for which reports were asked. Triggers keep them for whole days, and the rest is counted.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashSet},
};

use chrono::{DateTime, Days, Local, NaiveDate, TimeDelta, Utc};
use mcdata_wire::{GroupId, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{Delivery, Direction, Kind, Query, fold};
use crate::{
    Item, Party, Reader, Recipient, Result, Status,
    column::{Columns, Text},
};

/// How many of a unit's latest downloads make its usual delay.
const USUAL_OF: u32 = 200;
const LONGEST_DAY: TimeDelta = TimeDelta::hours(26);

/// What is kept of each day and group, less the other desks' part in it.
const DAYS: &str = "
    SELECT day, iif(party LIKE 'group %', substr(party, 7), NULL) AS id, party = 'several' AS is_several,
           sum(files) AS files, sum(expected) AS expected, sum(downloaded) AS downloaded, sum(rejected) AS rejected
    FROM (SELECT * FROM day_totals UNION ALL
          SELECT day, party, 0, -sent, lacks - sent, -rejected FROM unit_totals WHERE user IN desk_users)
    WHERE day BETWEEN ?1 AND ?2 AND (?3 IS NULL OR party = ?3) GROUP BY day, id, is_several HAVING sum(files) > 0";

/// Whole months, less their days that are outside the span. A row for each unit and day would be too many to add up.
const UNITS: &str = "
    WITH months AS MATERIALIZED (
        SELECT user, sum(sent) AS sent, sum(lacks) AS lacks FROM unit_months
        WHERE month BETWEEN substr(?1, 1, 7) AND substr(?2, 1, 7) AND (?3 IS NULL OR party = ?3)
          AND ifnull(user = ?4, 1) AND user NOT IN desk_users GROUP BY user),
    edges (later_than, earlier_than) AS (VALUES (substr(?1, 1, 7), ?1), (?2, substr(?2, 1, 7) || '-32'))
    SELECT months.user AS user, months.sent - ifnull(sum(outside.sent), 0) AS all_sent,
           months.lacks - ifnull(sum(outside.lacks), 0) AS all_lacks
    FROM months CROSS JOIN edges LEFT JOIN unit_totals AS outside
        ON outside.user = months.user AND day > later_than AND day < earlier_than AND (?3 IS NULL OR party = ?3)
    GROUP BY months.user HAVING all_sent > 0";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Overview {
    /// Those with any file, oldest first.
    pub days: Vec<DayTotals>,
    /// Most files first.
    pub groups: Vec<GroupTotals>,
    /// Those that lack most first.
    pub units: Vec<UnitTotals>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Totals {
    pub files: u64,
    pub expected: u64,
    pub downloaded: u64,
    pub rejected: u64,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct DayTotals {
    /// Such as 2026-12-21.
    pub day: String,
    pub totals: Totals,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct GroupTotals {
    /// Absent for all the one-to-one files, and for all those to several.
    pub group: Option<GroupId>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub to_several: bool,
    pub totals: Totals,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct UnitTotals {
    pub user: UserId,
    pub sent: u64,
    pub lacks: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct UnitRecord {
    pub sent: u64,
    pub has: u64,
    pub lacks: u64,
    /// The median over its latest downloads.
    pub usual_delay_ms: Option<u64>,
}

impl Totals {
    fn add(&mut self, more: Self) {
        self.files += more.files;
        self.expected += more.expected;
        self.downloaded += more.downloaded;
        self.rejected += more.rejected;
    }
}

fn day_of(time: DateTime<Utc>) -> NaiveDate {
    time.with_timezone(&Local).date_naive()
}

/// Visits a file, with a recipient if that one is counted.
type Count<'a> = dyn FnMut(&Item, Option<&Recipient>) + 'a;

impl Reader<'_> {
    /// With those of the units that lack most.
    pub fn overview(&self, query: &Query, most_units: usize) -> Result<Overview> {
        let mut days: BTreeMap<_, Totals> = BTreeMap::new();
        let mut groups: BTreeMap<_, Totals> = BTreeMap::new();
        let mut add = |day: String, group: (Option<GroupId>, bool), totals| {
            days.entry(day).or_default().add(totals);
            groups.entry(group).or_default().add(totals);
        };
        let mut files = HashSet::new();
        let kept = self.count_what_is_not_kept(query, query.recipient.is_none(), &mut |item, it| {
            let has = |status| it.is_some_and(|it| it.status == status).into();
            let totals = Totals {
                files: files.insert(item.key).into(),
                expected: it.is_some().into(),
                downloaded: has(Status::Downloaded),
                rejected: has(Status::Rejected),
            };
            let party = query.party.as_ref().unwrap_or(&item.party);
            add(
                day_of(item.happened_at()).to_string(),
                (party.group().cloned(), *party == Party::Several),
                totals,
            );
        })?;
        if let Some([first, last]) = kept {
            self.rows(DAYS, params![first, last, query.party], |row| {
                let totals = Totals {
                    files: row.get("files")?,
                    expected: row.get("expected")?,
                    downloaded: row.get("downloaded")?,
                    rejected: row.get("rejected")?,
                };
                add(row.get("day")?, (row.optional_id("id")?, row.get("is_several")?), totals);
                Ok(())
            })?;
        }
        let mut groups: Vec<_> = groups
            .into_iter()
            .map(|((group, to_several), totals)| GroupTotals { group, to_several, totals })
            .collect();
        groups.sort_by_key(|it| Reverse(it.totals.files));
        let units = if most_units > 0 { self.count_units(query)? } else { Vec::new() };
        Ok(Overview {
            days: days.into_iter().map(|(day, totals)| DayTotals { day, totals }).collect(),
            groups,
            units: units.into_iter().filter(|it| it.lacks > 0).take(most_units).collect(),
        })
    }

    /// Each unit that was sent a file, those that lack most first. The query's search is for units.
    pub fn unit_totals(&self, query: &Query) -> Result<Vec<UnitTotals>> {
        let units = self.count_units(&Query { search: None, ..query.clone() })?;
        self.sought(query, units, |it| &it.user)
    }

    /// Those whose unit has each word of the query's search in its name, or before the @ of its ID, or whose ID starts with it.
    pub(super) fn sought<T>(&self, query: &Query, rows: Vec<T>, unit: fn(&T) -> &UserId) -> Result<Vec<T>> {
        let Some(search) = query.search.as_deref().map(fold) else { return Ok(rows) };
        let mut sought = Vec::new();
        for row in rows {
            let user = unit(&row);
            let names = [self.name_of(user.as_str())?.unwrap_or_default(), user.user_part().to_owned()];
            let has_all = |name: String| search.split(' ').all(|word| name.contains(word));
            if (search.starts_with("sip") && fold(user.as_str()).starts_with(&search))
                || names.iter().map(|it| fold(it)).any(has_all)
            {
                sought.push(row);
            }
        }
        Ok(sought)
    }

    fn count_units(&self, query: &Query) -> Result<Vec<UnitTotals>> {
        let mut units = BTreeMap::new();
        let mut add = |user: &UserId, sent: u64, lacks: u64| {
            let new = || UnitTotals { user: user.clone(), sent: 0, lacks: 0 };
            let unit = units.entry(user.clone()).or_insert_with(new);
            unit.sent += sent;
            unit.lacks += lacks;
        };
        let kept = self.count_what_is_not_kept(query, true, &mut |_, it| {
            it.into_iter().for_each(|it| add(&it.user, 1, (!it.status.has_it()).into()));
        })?;
        if let Some([first, last]) = kept {
            self.rows(UNITS, params![first, last, query.party, query.recipient.as_ref().map(Text)], |row| {
                add(&row.id("user")?, row.get("all_sent")?, row.get("all_lacks")?);
                Ok(())
            })?;
        }
        let mut units: Vec<_> = units.into_values().collect();
        units.sort_by_key(|it| Reverse(it.lacks));
        Ok(units)
    }

    pub fn unit_record(&self, user: &UserId, query: &Query) -> Result<UnitRecord> {
        let query = Query { recipient: Some(user.clone()), ..query.clone() };
        let (sent, lacks) = self.count_units(&query)?.pop().map_or((0, 0), |it| (it.sent, it.lacks));
        Ok(UnitRecord { sent, has: sent - lacks, lacks, usual_delay_ms: self.usual_delay_ms(user, &query)? })
    }

    pub fn usual_delay_ms(&self, user: &UserId, query: &Query) -> Result<Option<u64>> {
        let query =
            Query { recipient: Some(user.clone()), status: Some(Status::Downloaded), ..query.clone() };
        let latest = self.find(&query, &mut self.newest_first(&query, None)?, Some(USUAL_OF))?;
        let mut delays: Vec<_> =
            latest.iter().filter_map(|it| it.item.delay_ms(it.recipient.as_ref()?)).collect();
        delays.sort_unstable();
        let middle = delays.get(delays.len().saturating_sub(1) / 2).zip(delays.get(delays.len() / 2));
        Ok(middle.map(|(low, high)| low.midpoint(*high)))
    }

    /// Gives the first and the last of the whole days that the kept totals can answer for, and counts the rest.
    fn count_what_is_not_kept(
        &self,
        query: &Query,
        may_be_kept: bool,
        count: &mut Count<'_>,
    ) -> Result<Option<[String; 2]>> {
        let Query { from, until, party, recipient, .. } = query.clone();
        let is_plain = *query == Query { from, until, party, recipient, ..Query::default() };
        let first = from.map(|it| day_of(Query::just_before(it)) + Days::new(1));
        let last = until.map(|it| day_of(it) - Days::new(1));
        if !(may_be_kept && is_plain) || first.zip(last).is_some_and(|(first, last)| first > last) {
            return self.count(query, count).map(|()| None);
        }
        let mut count_day = |day: NaiveDate, edge: Query| {
            self.count(&edge, &mut |item, it| {
                if day_of(item.happened_at()) == day {
                    count(item, it);
                }
            })
        };
        if let Some(from) = from.filter(|&it| Some(day_of(it)) != first) {
            count_day(day_of(from), Query { until: Some(from + LONGEST_DAY), ..query.clone() })?;
        }
        if let Some(until) = until.filter(|&it| Some(day_of(Query::just_before(it))) != last) {
            count_day(day_of(until), Query { from: Some(until - LONGEST_DAY), ..query.clone() })?;
        }
        // The kept totals have what went to several under no party.
        if query.party.is_some() {
            self.count(&Query { is_to_several: true, ..query.clone() }, &mut |item, it| {
                let day = Some(day_of(item.happened_at()));
                if day >= first && last.is_none_or(|last| day <= Some(last)) {
                    count(item, it);
                }
            })?;
        }
        Ok(Some([
            first.map(|it| it.to_string()).unwrap_or_default(),
            last.map_or("9999".to_owned(), |it| it.to_string()),
        ]))
    }

    /// A unit counts if it was expected, and has the file or lacks it. Another desk is no unit.
    pub(super) fn count(&self, query: &Query, count: &mut Count<'_>) -> Result<()> {
        let desks = self.desk_users()?;
        let files = Query { kind: Some(Kind::File), direction: Some(Direction::Sent), ..query.clone() };
        self.each_delivery(&files, |Delivery { item, recipient }| {
            let is_counted = |it: &Recipient| {
                it.expected && !desks.contains(&it.user) && (it.status.has_it() || item.is_lacked_by(it))
            };
            if item.wanted.is_some() {
                count(&item, recipient.filter(is_counted).as_ref());
            }
        })
    }
}
