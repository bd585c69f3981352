//! The report's timeline: texts and files, what became of the files, the emergency log, and the link.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::ops::Range;

use chrono::{DateTime, Utc};
use maud::{Markup, html};
use mcdata_problem::Problem;
use mcdata_store::{
    Act, Item, LogEntry, Release, ReleaseStage,
    history::{Kind, Query},
};
use mcdata_wire::UserId;

use super::{
    Incident, Out,
    html::{mark, row, spaced, table_end, table_start, time, words},
};
use crate::history::each_found;

struct Line {
    at: DateTime<Utc>,
    who: Markup,
    what: Markup,
}

impl Line {
    fn into_row(self) -> Markup {
        row("", &[time(self.at), self.who, self.what])
    }
}

impl Incident<'_> {
    /// The texts may be many, so they are read a page at a time, and the rest is slotted in between.
    pub(super) fn timeline(&self, span: Range<DateTime<Utc>>, out: &mut Out<'_>) -> Result<(), Problem> {
        let mut others = self.log_lines()?;
        each_found(self.store, &Query { kind: Some(Kind::File), ..self.query.clone() }, |file| {
            others.extend(self.fate_of(&file)?.into_iter().filter(|line| span.contains(&line.at)));
            Ok(())
        })?;
        others.sort_by_key(|line| line.at);
        let mut others = others.into_iter().peekable();

        out(html! { h2 { "Timeline" } (table_start(&["Time", "Who", "What"])) })?;
        each_found(self.store, &self.query, |item| {
            while let Some(line) = others.next_if(|line| line.at <= item.at) {
                out(line.into_row())?;
            }
            let what = html! { (mark(item.priority)) (subject(&item)) };
            out(Line { at: item.at, who: self.name(item.sender.as_ref()), what }.into_row())
        })?;
        others.try_for_each(|line| out(line.into_row()))?;
        out(table_end())
    }

    fn actor(&self, by: Option<&UserId>) -> Markup {
        by.map_or(html! { "The network" }, |by| self.name(Some(by)))
    }

    /// When a file was sent again, and each step towards ending it.
    fn fate_of(&self, file: &Item) -> Result<Vec<Line>, Problem> {
        let (offers, steps) =
            self.store.read_blocking(|db| Ok((db.later_offers(file.key)?, db.releases(file.key)?)))?;
        let line = |at, by, act: Markup| Line {
            at,
            who: self.actor(by),
            what: html! { (subject(file)) ": " (act) },
        };
        let offers = offers
            .into_iter()
            .map(|(at, users)| line(at, file.sender.as_ref(), html! { b { "sent again" } " to " (users) }));
        let steps = steps.iter().map(|step| {
            let by = if step.stage == ReleaseStage::ExtensionAsked { &file.sender } else { &step.by };
            line(step.at, by.as_ref(), self.release_step(file, step))
        });
        Ok(offers.chain(steps).collect())
    }

    pub(super) fn release_step(&self, file: &Item, step: &Release) -> Markup {
        let act = match step.stage {
            ReleaseStage::Warned => "warning of its end given",
            ReleaseStage::ExtensionAsked => return html! { b { "more time asked for" } },
            ReleaseStage::Extended => return html! { b { "more time granted" } },
            ReleaseStage::ExtensionRefused => return html! { b { "more time refused" } },
            ReleaseStage::Released if step.by.is_some() && step.by == file.sender => "recalled",
            ReleaseStage::Released => "ended",
        };
        let by = step.by.as_ref().map_or(html! { "the network" }, |by| self.name(Some(by)));
        html! { b { (act) } " by " (by) ": " (words(step.reason.as_deref().unwrap_or("no reason was given"))) }
    }

    fn log_lines(&self) -> Result<Vec<Line>, Problem> {
        let (mut lines, mut after) = (Vec::new(), 0);
        loop {
            let page = self.store.read_blocking(|db| db.log_lines(&self.query, after))?;
            let Some(last) = page.last() else { return Ok(lines) };
            after = last.key;
            lines.extend(page.iter().map(|entry| self.log_line(entry)));
        }
    }

    fn log_line(&self, entry: &LogEntry) -> Line {
        let act = html! { b { (spaced(entry.act.as_str())) } };
        if matches!(entry.act, Act::LinkLost | Act::LinkRestored) {
            let hearing = if entry.act == Act::LinkLost { "could not hear" } else { "could hear again" };
            let what = html! {
                @if let Some(group) = &entry.group { b { (hearing) } " " (words(&self.names.of(group))) } @else { (act) }
                @if let Some(note) = &entry.note { ": " (words(note)) }
            };
            return Line { at: entry.at, who: html! { "The desk" }, what };
        }
        let what = html! {
            (mark(entry.priority.unwrap_or_default())) (entry.kind.map_or("", |kind| kind.as_str()))
            @if let Some(user) = &entry.user { " of " (self.name(Some(user))) }
            ": " (act) " " (words(entry.note.as_deref().unwrap_or_default()))
        };
        Line { at: entry.at, who: self.actor(entry.by.as_ref()), what }
    }
}

fn subject(item: &Item) -> Markup {
    match &item.file {
        Some(file) => html! { "File: " (words(&file.name)) },
        None => words(item.text.as_deref().unwrap_or_default()),
    }
}
