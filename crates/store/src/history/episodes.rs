//! The emergency log, gathered into one row for each time that an alarm was raised.

use std::{
    collections::{BTreeMap, HashMap},
    ops::Range,
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_wire::{GroupId, Priority, UserId};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{LogLine, Query};
use crate::{Act, AlarmKind, LogEntry, Page, Reader, Result, Verdict, trail::EntryId};

/// How far apart two desks may date one arrival.
const SAME_MOMENT: TimeDelta = TimeDelta::minutes(1);
/// For how long an alarm whose end nobody heard may be the one that another desk is told of.
const SAME_SHIFT: TimeDelta = TimeDelta::hours(12);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Episode {
    pub key: i64,
    pub kind: Option<AlarmKind>,
    pub priority: Option<Priority>,
    pub group: Option<GroupId>,
    /// Who raised it.
    pub user: Option<UserId>,
    pub raised_at: DateTime<Utc>,
    pub acknowledged: Option<Step>,
    pub cancelled: Option<Step>,
    pub closed: Option<Step>,
    pub verdict: Option<Verdict>,
    /// Given on closing.
    pub note: Option<String>,
    /// How many heard it. Each step is the first that any of them took.
    pub desks: usize,
    #[serde(skip)]
    refused_at: Option<DateTime<Utc>>,
    #[serde(skip)]
    pub(super) sources: Vec<EntryId>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Step {
    pub at: DateTime<Utc>,
    pub by: Option<UserId>,
    /// Since it was raised.
    pub after_ms: i64,
}

impl Episode {
    fn raised(LogLine { entry, source }: &LogLine) -> Self {
        Self {
            key: entry.key,
            kind: entry.kind,
            priority: entry.priority,
            group: entry.group.clone(),
            user: entry.user.clone(),
            raised_at: entry.at,
            acknowledged: None,
            cancelled: None,
            closed: None,
            verdict: None,
            note: None,
            desks: 1,
            refused_at: None,
            sources: vec![source.clone()],
        }
    }

    fn take(&mut self, LogLine { entry, source }: &LogLine) {
        let step = match entry.act {
            Act::Acknowledged => &mut self.acknowledged,
            Act::Cancelled => &mut self.cancelled,
            Act::Closed => &mut self.closed,
            Act::Refused => {
                self.refused_at.get_or_insert(entry.at);
                return;
            }
            _ => return,
        };
        if step.as_ref().is_none_or(|it| entry.at < it.at) {
            let after_ms = (entry.at - self.raised_at).num_milliseconds();
            *step = Some(Step { at: entry.at, by: entry.by.clone(), after_ms });
            self.sources.push(source.clone());
            if entry.act == Act::Closed {
                (self.verdict, self.note) = (entry.verdict, entry.note.clone());
            }
        }
    }

    /// A message with a priority cannot be cancelled, and waits only to be acknowledged.
    fn ended_at(&self) -> Option<DateTime<Utc>> {
        let answered = if self.kind == Some(AlarmKind::Item) { &self.acknowledged } else { &self.cancelled };
        answered.iter().chain(&self.closed).map(|it| it.at).chain(self.refused_at).min()
    }

    /// Whether it stood in a span, or something was done about it there.
    fn is_in(&self, span: &Range<DateTime<Utc>>) -> bool {
        let mut steps = [&self.acknowledged, &self.cancelled, &self.closed].into_iter().flatten();
        self.raised_at < span.end
            && (self.ended_at().is_none_or(|it| it >= span.start) || steps.any(|it| span.contains(&it.at)))
    }

    /// The server repeats what stands whenever a desk signs in, and the desk then rings again. Two alerts that name no
    /// user may well be from two.
    fn is_repeated_by(&self, raised: &LogEntry) -> bool {
        let is_named = self.kind == Some(AlarmKind::Group)
            || (self.kind == Some(AlarmKind::Alert) && self.user.is_some());
        is_named && self.priority == raised.priority && self.ended_at().is_none()
    }

    /// Whether a desk that signed in later could have been told of it then.
    fn stood_at(&self, time: DateTime<Utc>) -> bool {
        self.kind != Some(AlarmKind::Item)
            && self.ended_at().map_or(time - self.raised_at < SAME_SHIFT, |end| time < end)
    }
}

/// An alarm has no ID on the network. So a desk's is taken for the like one that another desk heard at the same
/// moment, or else for the one that stood. Gives them oldest first.
fn gather(lines: &[LogLine]) -> Vec<Episode> {
    let mut episodes: Vec<Episode> = Vec::new();
    let mut alike: BTreeMap<_, Vec<(usize, Vec<&str>)>> = BTreeMap::new();
    // An alarm that is raised anew before it is closed has two episodes, which the same later acts end.
    let mut of_alarm: HashMap<_, Vec<usize>> = HashMap::new();
    for line in lines.iter().filter(|it| it.entry.alarm.is_some()) {
        let entry = &line.entry;
        let own = of_alarm.entry(entry.alarm).or_default();
        if entry.act != Act::Raised {
            own.iter().for_each(|&at| episodes.get_mut(at).into_iter().for_each(|it| it.take(line)));
            continue;
        }
        if own.last().and_then(|&at| episodes.get(at)).is_some_and(|it| it.is_repeated_by(entry)) {
            continue;
        }
        let caller = entry.user.as_ref().filter(|_| entry.kind != Some(AlarmKind::Group));
        let known = alike.entry((entry.kind, entry.priority, &entry.group, caller)).or_default();
        let first_other = |is_it: &dyn Fn(&Episode) -> bool| {
            let since_own =
                known.iter().rposition(|(_, desks)| desks.contains(&line.desk())).map_or(0, |it| it + 1);
            (since_own..known.len())
                .find(|&at| known.get(at).and_then(|it| episodes.get(it.0)).is_some_and(is_it))
        };
        let same = first_other(&|it| entry.at - it.raised_at <= SAME_MOMENT)
            .or_else(|| first_other(&|it| it.stood_at(entry.at)));
        if let Some((at, desks)) = same.and_then(|at| known.get_mut(at))
            && let Some(episode) = episodes.get_mut(*at)
        {
            desks.push(line.desk());
            episode.desks += 1;
            episode.sources.push(line.source.clone());
            own.push(*at);
        } else {
            known.push((episodes.len(), vec![line.desk()]));
            own.push(episodes.len());
            episodes.push(Episode::raised(line));
        }
    }
    episodes
}

impl Reader<'_> {
    /// Oldest first. It follows the query's times, group, incident, sender and priority.
    pub fn episodes(&self, query: &Query) -> Result<Vec<Episode>> {
        let mut episodes = gather(&self.log_lines(query)?);
        let incident = self.incident_of(query)?;
        episodes.retain(|it| {
            it.is_in(&query.span())
                && incident.as_ref().is_none_or(|incident| {
                    it.is_in(&(incident.began_at..incident.closed_at.unwrap_or(DateTime::<Utc>::MAX_UTC)))
                })
                && (query.sender.is_none() || it.user == query.sender)
                && (query.priority.is_none() || it.priority == query.priority)
        });
        Ok(episodes)
    }

    /// Newest first.
    pub fn page_of_episodes(
        &self,
        query: &Query,
        before: Option<i64>,
        limit: Option<u32>,
    ) -> Result<Vec<Episode>> {
        let earlier =
            self.episodes(query)?.into_iter().rev().filter(|it| before.is_none_or(|key| it.key < key));
        Ok(earlier.take(Page::size(limit) as usize).collect())
    }
}
