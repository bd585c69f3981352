//! The right answers, worked out from what the shift truly was, with no database.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, Local, SecondsFormat, Utc};
use mcdata_desk::{Act, MessageId, Status, UserId, Via};

use super::shift::{GROUPS, Message, Shift};
use crate::rig::scene::{group, group_id, unit, user};

pub(super) const TARGET_SECONDS: u32 = 300;

type Time = DateTime<Utc>;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Question {
    pub(super) from: Option<Time>,
    pub(super) until: Option<Time>,
    pub(super) as_of: Option<Time>,
    pub(super) by: Option<Time>,
    pub(super) document: Option<&'static str>,
    pub(super) group: Option<&'static str>,
    /// It is put by a report on the group, which discloses no other group's sends.
    pub(super) is_confined: bool,
    pub(super) sender: Option<&'static str>,
    pub(super) recipient: Option<&'static str>,
    pub(super) status: Option<Status>,
    pub(super) lacking: bool,
    pub(super) via: Option<Via>,
}

fn is_known(time: Time, as_of: Option<Time>) -> bool {
    as_of.is_none_or(|it| time <= it)
}

impl Question {
    fn spans(&self, time: Time) -> bool {
        self.from.is_none_or(|it| it <= time)
            && self.until.is_none_or(|it| time < it)
            && is_known(time, self.as_of)
    }
}

fn stamp(time: Option<Time>) -> String {
    time.map(|it| it.to_rfc3339_opts(SecondsFormat::Millis, true)).unwrap_or_default()
}

/// What was received has one, with no unit.
#[derive(Debug, Clone)]
pub(super) struct Row<'a> {
    pub(super) item: &'a Message,
    unit: Option<&'static str>,
    status: Status,
    answered_at: Option<Time>,
    had_at: Option<Time>,
    via: Option<Via>,
    is_recalled: bool,
}

impl Row<'_> {
    pub(super) fn line_of(id: MessageId, user: Option<&UserId>, status: &str, at: Option<Time>) -> String {
        format!("{id} {} {status} {}", user.unwrap(), stamp(at))
    }

    pub(super) fn line(&self) -> String {
        let state = if self.item.document.is_some() { "offered" } else { "received" };
        let who = self.unit.map_or(self.item.new.account.clone(), user);
        Self::line_of(
            self.item.id,
            Some(&who),
            self.unit.map_or(state, |_| self.status.as_str()),
            self.answered_at,
        )
    }

    fn lacks(&self) -> bool {
        self.unit.is_some() && self.item.new.wanted.is_some() && self.had_at.is_none() && !self.is_recalled
    }

    fn is_counted(&self) -> bool {
        self.item.is_sent_file()
            && self.item.new.wanted.is_some()
            && self.unit != Some("eli")
            && (self.had_at.is_some() || self.lacks())
    }
}

/// What one desk knows, or all.
pub(super) struct Oracle<'a> {
    shift: &'a Shift,
    desk: Option<usize>,
}

impl<'a> Oracle<'a> {
    pub(super) fn of_desk(shift: &'a Shift, desk: usize) -> Self {
        Self { shift, desk: Some(desk) }
    }

    pub(super) fn of_all(shift: &'a Shift) -> Self {
        Self { shift, desk: None }
    }

    fn sees(&self, desk: usize) -> bool {
        self.desk.is_none_or(|it| it == desk)
    }

    fn messages(&self) -> impl Iterator<Item = &'a Message> {
        self.shift
            .messages
            .iter()
            .filter(|it| self.sees(it.desk) && it.echoes.is_none_or(|desk| !self.sees(desk)))
    }

    fn row(&self, item: &'a Message, unit: Option<&'static str>, as_of: Option<Time>) -> Row<'a> {
        use Status::*;
        let is_recalled = item.recalled_at.is_some_and(|it| is_known(it, as_of));
        let mut row = Row {
            item,
            unit,
            status: NoReport,
            answered_at: None,
            had_at: None,
            via: item.via(),
            is_recalled,
        };
        let step = |status| {
            [NoReport, Deferred, Accepted, Delivered, Rejected, Read, Downloaded]
                .iter()
                .position(|it| *it == status)
        };
        let heard = item.answers.iter().filter(|it| Some(it.user) == unit && self.sees(it.desk));
        for it in heard.map(|it| it.report).filter(|it| is_known(it.arrived_at, as_of)) {
            if it.status == NoReport && row.had_at.is_none() {
                (row.status, row.answered_at) = (NoReport, None);
            } else if step(it.status) > step(row.status) {
                (row.status, row.answered_at, row.via) =
                    (it.status, Some(it.arrived_at), it.via.or(item.via()));
                row.had_at = row
                    .had_at
                    .or(row.answered_at.filter(|_| [Delivered, Read, Downloaded].contains(&it.status)));
            }
        }
        row
    }

    fn rows_of(&self, item: &'a Message, as_of: Option<Time>) -> Vec<Row<'a>> {
        let units = item.expected.iter().copied().map(Some).chain((!item.is_outgoing).then_some(None));
        units.map(|unit| self.row(item, unit, as_of)).collect()
    }

    pub(super) fn downloads(&self, item: &'a Message, as_of: Option<Time>) -> u32 {
        self.rows_of(item, as_of).iter().filter(|it| it.status == Status::Downloaded).count() as u32
    }

    pub(super) fn rows(&self, question: &Question) -> Vec<Row<'a>> {
        let is_found = |it: &&Message| {
            it.went_at.is_some_and(|at| question.spans(at))
                && question.sender.is_none_or(|name| it.new.sender == Some(user(name)))
                && question.document.is_none_or(|name| it.is_outgoing && it.document == Some(name))
        };
        let mut found: Vec<_> = self.messages().filter(is_found).collect();
        found.sort_by_key(|it| it.went_at);
        let all: Vec<_> = found.into_iter().flat_map(|it| self.rows_of(it, question.as_of)).collect();
        let is_in_group = |it: &Row<'_>| question.group.is_none_or(|name| it.item.new.party == group(name));
        let mut rows: Vec<_> = all.iter().filter(|it| is_in_group(it)).cloned().collect();
        if question.document.is_some() {
            let best = |name: &'static str| {
                let own = all.iter().filter(|it| {
                    it.unit == Some(name)
                        && (!question.is_confined || is_in_group(it) || it.item.new.party == unit(name))
                });
                let soonest = own.clone().filter(|it| it.had_at.is_some()).min_by_key(|it| it.had_at);
                soonest
                    .or(own.max_by_key(|it| (it.item.new.wanted.is_some(), !it.is_recalled, it.status)))
                    .cloned()
            };
            rows = BTreeSet::from_iter(rows.iter().filter_map(|it| it.unit))
                .into_iter()
                .filter_map(best)
                .collect();
        }
        rows.retain(|it| question.document.is_none() || it.unit != Some("eli"));
        rows.retain(|it| {
            question.recipient.is_none_or(|name| it.unit == Some(name))
                && question.status.is_none_or(|status| it.unit.is_some() && it.status == status)
                && (!question.lacking || it.lacks())
                && question.via.is_none_or(|via| it.via == Some(via))
        });
        rows
    }

    /// The lines of the days, and those of the units.
    pub(super) fn totals(&self, question: &Question) -> (Vec<String>, Vec<String>) {
        let mut days: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut units: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let rows = self.rows(question);
        for row in rows.iter().filter(|it| it.item.is_sent_file() && it.item.new.wanted.is_some()) {
            days.entry(row.item.went_at.unwrap().with_timezone(&Local).date_naive()).or_default().push(row);
            if row.is_counted() {
                units.entry(user(row.unit.unwrap())).or_default().push(row);
            }
        }
        let day = |(day, rows): (_, Vec<&Row<'_>>)| {
            let files = BTreeSet::from_iter(rows.iter().map(|it| it.item.id)).len();
            let count = |status: Option<Status>| {
                rows.iter()
                    .filter(|it| it.is_counted() && status.is_none_or(|status| it.status == status))
                    .count()
            };
            format!(
                "{day} {files} {} {} {}",
                count(None),
                count(Some(Status::Downloaded)),
                count(Some(Status::Rejected))
            )
        };
        let unit = |(user, rows): (_, Vec<&Row<'_>>)| {
            format!("{user} {} {}", rows.len(), rows.iter().filter(|it| it.lacks()).count())
        };
        (days.into_iter().map(day).collect(), units.into_iter().map(unit).collect())
    }

    pub(super) fn compliance(&self, question: &Question) -> Vec<String> {
        let rows = self.rows(&Question { group: None, ..*question });
        let mut lines = BTreeSet::new();
        for name in rows.iter().filter(|it| it.is_counted()).filter_map(|it| it.unit) {
            let own = rows.iter().filter(|it| it.is_counted() && it.unit == Some(name));
            let delays: Vec<_> = own.map(|it| Some((it.had_at? - it.item.went_at?).num_seconds())).collect();
            let in_time = delays.iter().flatten().filter(|&&it| it <= TARGET_SECONDS.into()).count();
            let had = delays.iter().flatten().count();
            let groups: Vec<_> =
                GROUPS.iter().filter(|it| it.1.contains(&name)).map(|it| Some(it.0)).collect();
            let groups = if groups.is_empty() { vec![None] } else { groups };
            for group in groups.into_iter().filter(|it| question.group.is_none() || question.group == *it) {
                let group = group.map(|it| group_id(it).to_string()).unwrap_or_default();
                lines.insert(format!(
                    "{} {group} {} {in_time} {} {}",
                    user(name),
                    delays.len(),
                    had - in_time,
                    delays.len() - had
                ));
            }
        }
        Vec::from_iter(lines)
    }

    /// In time, late and never. `None` if the document was not sent.
    pub(super) fn timeliness(&self, question: &Question) -> Option<[usize; 3]> {
        let rows = self.rows(question);
        let units = || rows.iter();
        let in_time = units().filter(|it| it.had_at.is_some_and(|at| is_known(at, question.by))).count();
        let had = units().filter(|it| it.had_at.is_some()).count();
        let never = units().filter(|it| it.had_at.is_none() && it.item.new.wanted.is_some()).count();
        (!rows.is_empty()).then_some([in_time, had - in_time, never])
    }

    /// When each was raised, acknowledged and cancelled.
    fn alert_times(&self, question: &Question) -> Vec<[Option<Time>; 3]> {
        let alerts = self.shift.alerts.iter().filter(|it| question.group.is_none_or(|name| it.group == name));
        let times = alerts.filter(|_| question.sender.is_none()).map(|alert| {
            let known = alert.acts.iter().filter(|it| self.sees(it.0) && is_known(it.2, question.as_of));
            [Act::Raised, Act::Acknowledged, Act::Cancelled]
                .map(|act| known.clone().find(|it| it.1 == act).map(|it| it.2))
        });
        let stood = |[raised, _, cancelled]: &[Option<Time>; 3]| {
            raised.is_some_and(|at| question.until.is_none_or(|end| at < end))
                && (cancelled.is_none() || *cancelled >= question.from)
        };
        times.filter(stood).collect()
    }

    pub(super) fn alerts(&self, question: &Question) -> Vec<String> {
        self.alert_times(question).into_iter().map(|it| it.map(stamp).join(" ")).collect()
    }

    /// How many files and texts went, were sent again, were recalled, missed a deadline and were refused, and how many
    /// alerts were raised and heard of again.
    pub(super) fn timeline(&self, question: &Question) -> [usize; 8] {
        let count = |times: fn(&Message) -> Vec<Time>| {
            let of_group = self.messages().filter(|it| it.new.party == group(question.group.unwrap()));
            of_group.flat_map(times).filter(|&at| question.spans(at)).count()
        };
        let of_group = self.shift.alerts.iter().filter(|it| Some(it.group) == question.group);
        let repeats =
            of_group.flat_map(|it| &it.repeats).filter(|it| self.sees(it.0) && question.spans(it.1));
        [
            count(|it| Vec::from_iter(it.document.and(it.went_at))),
            count(|it| Vec::from_iter(it.went_at.filter(|_| it.document.is_none()))),
            count(|it| it.chases.clone()),
            count(|it| Vec::from_iter(it.recalled_at)),
            count(|it| it.missed_deadlines.clone()),
            count(|it| it.refusals.clone()),
            self.alert_times(question).iter().filter(|it| question.spans(it[0].unwrap())).count(),
            repeats.count(),
        ]
    }
}
