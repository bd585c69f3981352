//! Who had a send or a document by a moment. Who did not, why, and what was done about it.

use std::{collections::HashMap, ops::Range, sync::Arc};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_wire::UserId;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{Delivery, Happening, Query, Spread, Watch, What, document::is_other_desk};
use crate::{Item, ItemKey, Party, Reader, Recipient, Result, Status, column::worded_enum};

worded_enum! {
    /// Whether a recipient had it by the moment in question, worst first.
    Timeliness {
        Never = "never",
        Late = "late",
        InTime = "in-time",
        /// It was asked for no report, so nobody can tell.
        NotAsked = "not-asked",
        /// Another desk, or one who reported without being expected.
        NotCounted = "not-counted",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Inquiry {
    /// Oldest first.
    pub sends: Vec<Arc<Item>>,
    /// When the first went. The spread's times count from there.
    pub start: DateTime<Utc>,
    /// The moment in question. With none, nobody is late.
    pub by: Option<DateTime<Utc>>,
    /// Of the units that are in time, late or never.
    pub spread: Spread,
    pub in_time: usize,
    pub late: usize,
    pub never: usize,
    /// Worst first.
    pub units: Vec<UnitOutcome>,
    /// Each send and what became of it, oldest first.
    pub happenings: Vec<Happening>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct UnitOutcome {
    /// In the send with which it got furthest.
    pub recipient: Recipient,
    pub item: ItemKey,
    pub timeliness: Timeliness,
    /// At the moment in question. Absent if it had not been offered the file by then.
    pub status_then: Option<Status>,
}

impl Inquiry {
    /// The units that were not in time.
    pub fn exceptions(&self) -> impl Iterator<Item = &UnitOutcome> {
        self.units.iter().filter(|it| it.timeliness < Timeliness::InTime)
    }

    /// When the last of its sends was recalled, if all were.
    pub fn recalled_at(&self) -> Option<DateTime<Utc>> {
        self.sends.iter().map(|it| it.recalled_at).collect::<Option<Vec<_>>>()?.into_iter().max()
    }

    /// Whether it goes without saying, in a unit's story, which item something befell.
    pub fn is_understood(&self, happening: &Happening, story: &[Happening]) -> bool {
        let is_send = |item: &Item| self.sends.iter().any(|it| it.key == item.key);
        let is_only_send = story.iter().all(|it| it.item.key == happening.item.key || !is_send(&it.item));
        is_send(&happening.item)
            && (is_only_send || !matches!(happening.what, What::Went | What::Released { .. }))
    }

    /// Those that never had it, and whose offer was not recalled.
    pub fn lacking(&self) -> usize {
        let is_recalled = |key| self.sends.iter().any(|it| it.key == key && it.recalled_at.is_some());
        self.units.iter().filter(|it| it.timeliness == Timeliness::Never && !is_recalled(it.item)).count()
    }

    pub fn not_asked(&self) -> usize {
        self.units.iter().filter(|it| it.timeliness == Timeliness::NotAsked).count()
    }

    pub fn were_reports_asked(&self) -> bool {
        self.sends.iter().any(|it| it.wanted.is_some())
    }

    /// From the writing of the first send to the last thing that is known of any.
    pub fn period(&self) -> Range<DateTime<Utc>> {
        let answers = self.units.iter().filter_map(|it| it.recipient.reported_at);
        let last = self.happenings.iter().map(|it| it.at).chain(answers).chain(self.by).max();
        let first = self.sends.iter().map(|it| it.at).min();
        first.unwrap_or(self.start)..last.unwrap_or(self.start) + TimeDelta::milliseconds(1)
    }

    /// As a query, that period and, while a unit still lacks the file, the rest of the query's span or else another day.
    fn in_question(&self, query: &Query) -> Query {
        let Range { start, end } = self.period();
        let is_open = self.never > 0 && self.recalled_at().is_none();
        let until = if is_open { query.as_of.is_none().then(|| end + TimeDelta::days(1)) } else { Some(end) };
        Query { from: Some(start.max(query.span().start)), until, as_of: query.as_of, ..Query::default() }
    }
}

impl Reader<'_> {
    /// On a query's document or item. `None` if that was not sent.
    pub fn inquiry(&self, query: &Query, by: Option<DateTime<Utc>>) -> Result<Option<Inquiry>> {
        let sends = self.sends(query)?;
        let Some(start) = sends.first().map(|it| it.happened_at()) else { return Ok(None) };
        let rows = self.best_rows(query, &sends)?;
        let earlier = Query { as_of: by.into_iter().chain(query.as_of).min(), ..Query::default() };
        let gone: Vec<_> = sends.iter().filter(|it| earlier.knows_of(it.happened_at())).cloned().collect();
        let then = self.best_rows(&earlier, &gone)?.into_iter().filter_map(|it| it.recipient);
        let then: HashMap<_, _> = then.map(|it| (it.user, it.status)).collect();

        let desks = self.desk_users()?;
        let is_anyone_expected = sends.iter().any(|it| it.tally.expected > 0);
        let outcome = |Delivery { item, recipient }| {
            let recipient: Recipient = recipient?;
            let is_other_desk = is_other_desk(&desks, &item, &recipient);
            let timeliness = match recipient.had_at {
                _ if is_other_desk || (is_anyone_expected && !recipient.expected) => Timeliness::NotCounted,
                Some(at) if by.is_some_and(|by| at > by) => Timeliness::Late,
                Some(_) => Timeliness::InTime,
                None if item.wanted.is_none() => Timeliness::NotAsked,
                None => Timeliness::Never,
            };
            let status_then = then.get(&recipient.user).copied();
            Some(UnitOutcome { recipient, item: item.key, timeliness, status_then })
        };
        let mut units: Vec<_> = rows.into_iter().filter_map(outcome).collect();
        units.sort_by_key(|it| it.timeliness);
        let count = |timeliness| units.iter().filter(|it| it.timeliness == timeliness).count();
        let [never, late, in_time] = [Timeliness::Never, Timeliness::Late, Timeliness::InTime].map(count);
        let had = units
            .iter()
            .filter(|it| it.timeliness <= Timeliness::InTime)
            .filter_map(|it| it.recipient.had_at);
        let delays = had.map(|at| u64::try_from((at - start).num_milliseconds()).unwrap_or_default());
        let spread = Spread::over(never + late + in_time, delays.collect());

        let mut happenings: Vec<_> = sends.iter().map(Happening::going).collect();
        for item in &sends {
            happenings.extend(self.fate(item, query)?);
        }
        happenings.sort_by_key(|it| it.at);
        Ok(Some(Inquiry { sends, start, by, spread, in_time, late, never, units, happenings }))
    }

    /// How the desks stood meanwhile.
    pub fn watch_of(&self, inquiry: &Inquiry, query: &Query) -> Result<Watch> {
        Ok(self.watch(&inquiry.in_question(query))?.narrowed_to(&inquiry.sends))
    }

    /// Until a unit had it: each offer and chase, its answers, and what was written to and by it directly. Oldest first.
    pub fn story(&self, inquiry: &Inquiry, query: &Query, user: &UserId) -> Result<Vec<Happening>> {
        let mut story = Vec::new();
        let mut items = Vec::new();
        for item in &inquiry.sends {
            if self.recipient(item.key, user)?.is_some() {
                let of_item = inquiry.happenings.iter().filter(|it| it.item.key == item.key);
                story.extend(of_item.filter_map(|it| it.for_unit(user)));
                items.push(item.clone());
            }
        }
        let had_at =
            inquiry.units.iter().find(|it| it.recipient.user == *user).and_then(|it| it.recipient.had_at);
        let party = Some(Party::User(user.clone()));
        let direct = Query { as_of: had_at.or(query.as_of), party, ..inquiry.in_question(query) };
        let from = direct.span().start;
        let is_apart = |item: &Item| inquiry.sends.iter().all(|it| it.key != item.key);
        self.each_in_span(&direct, |item, is_found| {
            if is_apart(&item) && (is_found || item.sent_at.is_none_or(|it| it > from)) {
                story.extend(is_found.then(|| Happening::going(&item)));
                story.extend(self.fate(&item, &direct)?);
                items.push(item);
            }
            Ok(())
        })?;
        for item in &items {
            // A unit answers each offer that it was made, and so may say the same twice.
            let mut status = Status::NoReport;
            for report in self.reports(item.key, user)? {
                let is_news = report.moves(status) || report.status == Status::NoReport;
                status = if report.moves(status) { report.status } else { status };
                story.extend(
                    (is_news && !report.is_new_offer()).then(|| Happening::answer(item, user, report)),
                );
            }
        }
        story.retain(|it| direct.span().contains(&it.at));
        if let Some(first) = items.first().filter(|it| !is_apart(it)) {
            let sightings =
                self.sightings(user, first.happened_at(), direct.as_of.unwrap_or_else(Utc::now))?;
            story.extend(sightings.into_iter().map(|it| Happening::sighting(first, user, it)));
        }
        story.sort_by_key(|it| it.at);
        Ok(story)
    }
}
