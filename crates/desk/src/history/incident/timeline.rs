//! The report's timeline: texts and files, what became of them, the emergency log, the shifts and the link.

use std::{collections::HashSet, sync::Arc};

use chrono::{DateTime, Utc};
use maud::{Markup, html};
use mcdata_problem::Problem;
use mcdata_store::{
    Act,
    history::{Dossier, Happening, LogLine},
};

use super::{
    Out,
    html::{mark, row, spaced, table_end, table_start, time, words},
    page::Page,
};
use crate::history::step_in_words;

struct Line {
    at: DateTime<Utc>,
    who: Markup,
    what: Markup,
}

impl Line {
    fn of(page: &Page<'_>, happening: &Happening) -> Self {
        let [who, what] = page.tell(happening, true);
        Self { at: happening.at, who, what }
    }

    fn of_log(page: &Page<'_>, line: &LogLine, raisings: &HashSet<i64>) -> Self {
        let entry = &line.entry;
        let is_repeat = entry.act == Act::Raised && !raisings.contains(&entry.key);
        let desk = page.desks.iter().find(|it| it.id == line.desk()).filter(|_| page.desks.len() > 1);
        let what = html! {
            (mark(entry.priority.unwrap_or_default())) (entry.kind.map_or("", |kind| kind.as_str()))
            @if let Some(user) = &entry.user { " of " (page.name(Some(user))) }
            ": " b { @if is_repeat { "heard of again" } @else { (spaced(entry.act.as_str())) } } " " (words(entry.note.as_deref().unwrap_or_default()))
            @if let Some(it) = desk { span.quiet { " · at " (words(&it.label)) } }
        };
        Self {
            at: entry.at,
            who: entry.by.as_ref().map_or(html! { "The network" }, |by| page.name(Some(by))),
            what,
        }
    }

    fn into_row(self) -> Markup {
        row("", &[time(self.at), self.who, self.what])
    }
}

/// The items may be many, so each is read in its turn, and the rest is slotted in between.
pub(super) fn write(page: &Page<'_>, dossier: &Dossier, out: &mut Out<'_>) -> Result<(), Problem> {
    let mut others = Vec::new();
    for it in &dossier.watch.shifts {
        let line = |at, act| Line {
            at,
            who: page.name(it.user.as_ref()),
            what: html! { b { (act) } " at " (words(&it.desk)) },
        };
        others.push(line(it.from, "signed in"));
        others.extend(it.until.filter(|_| !it.was_cut_short).map(|at| line(at, "signed out")));
    }
    for it in &dossier.watch.outages {
        let line = |at, what| Line { at, who: words(&it.desk), what };
        let regained = html! { b { (if it.note.is_some() { "could hear again" } else { "link restored" }) } };
        others.push(line(it.from, html! { b { (page.loss(it)) } }));
        others.extend(it.until.map(|at| line(at, regained)));
    }
    let raisings = dossier.episodes.iter().map(|it| it.key).collect();
    others.extend(dossier.log.iter().map(|it| Line::of_log(page, it, &raisings)));
    others.extend(dossier.happenings.iter().map(|it| Line::of(page, it)));
    for step in &dossier.steps {
        let (act, detail) = step_in_words(&step.act, &|id| page.names.of(&id));
        others.push(Line {
            at: step.at,
            who: page.name(Some(&step.by)),
            what: html! { b { (act) } " " (words(&detail)) },
        });
    }
    others.retain(|line| page.terms.span.contains(&line.at));
    others.sort_by_key(|line| line.at);
    let mut others = others.into_iter().peekable();

    out(html! { h2 { "Timeline" } (table_start(&["Time", "Who", "What"])) })?;
    for &(at, key) in &dossier.items {
        while let Some(line) = others.next_if(|line| line.at < at) {
            out(line.into_row())?;
        }
        out(Line::of(page, &Happening::going(&Arc::new(page.db.item(key)?))).into_row())?;
    }
    others.try_for_each(|line| out(line.into_row()))?;
    out(table_end())
}
