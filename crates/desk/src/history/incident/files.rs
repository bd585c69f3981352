//! The report's files, and every recipient of each.

use std::collections::{HashMap, HashSet};

use chrono::{DateTime, Utc};
use maud::{Markup, html};
use mcdata_problem::Problem;
use mcdata_store::{
    Item, ItemKey, ItemState, Status,
    history::{Document, Inquiry, Query, Timeliness, UnitOutcome, What},
    trail::Sources,
};

use super::{
    Out,
    exceptions::{self, how_many},
    html::{row, spaced, table, time, words},
    page::Page,
};
use crate::{history::duration, plain_text};

/// The same content is one file, however often it was sent. Each is asked about anew for each part of the report,
/// so that memory does not grow with their recipients.
pub(super) struct Files<'a> {
    page: &'a Page<'a>,
    sent: Vec<Sent>,
    received: Vec<Item>,
}

struct Sent {
    query: Query,
    /// None for one that was first sent after the moment in question.
    by: Option<DateTime<Utc>>,
    name: String,
    /// With its number, if other content went under the same name.
    title: Markup,
    /// It replaced another or was replaced, and so has a number of its own.
    is_version: bool,
    start: DateTime<Utc>,
    verdict: Markup,
    missing: usize,
}

fn name_of(item: &Item) -> &str {
    item.file.as_ref().map_or("", |file| &file.name)
}

impl<'a> Files<'a> {
    pub(super) fn gather(page: &'a Page<'a>, keys: &[ItemKey]) -> Result<Self, Problem> {
        let whole = &page.terms.query;
        let mut files = Self { page, sent: Vec::new(), received: Vec::new() };
        let mut seen = HashSet::new();
        for &key in keys {
            let item = page.db.item_as_of(key, whole.as_of)?;
            if !item.outgoing {
                files.received.push(item);
            } else if !seen.contains(&key) {
                let document = whole.document.clone().or(item.file.as_ref().and_then(Document::of));
                let (item_key, is_confined) = (document.is_none().then_some(key), whole.document.is_none());
                let query = Query { item: item_key, document, is_confined, ..whole.clone() };
                let by = page.terms.by.filter(|&by| by >= item.happened_at());
                let Some(it) = page.db.inquiry(&query, by)? else { continue };
                seen.extend(it.sends.iter().map(|it| it.key));
                let verdict =
                    html! { (how_many(page, &it)) @if it.recalled_at().is_some() { ". It was recalled" } };
                let name = name_of(&item).to_owned();
                files.sent.push(Sent {
                    query,
                    by,
                    title: html! { (words(&name)) @if item.version > 1 { span.quiet { " · version " (item.version) } } },
                    is_version: item.version > 1 || item.replaced_by.is_some(),
                    name,
                    start: it.start,
                    verdict,
                    missing: it.lacking(),
                });
            }
        }
        let mut namesakes: HashMap<_, Vec<_>> = HashMap::new();
        files
            .sent
            .iter_mut()
            .filter(|it| !it.is_version)
            .for_each(|it| namesakes.entry(it.name.clone()).or_default().push(it));
        for (it, number) in
            namesakes.into_values().filter(|it| it.len() > 1).flat_map(|it| it.into_iter().zip(1..))
        {
            it.title = html! { (it.title) span.quiet { " · version " (number) " of this span, sent " (page.short_time(it.start)) } };
        }
        Ok(files)
    }

    pub(super) fn len(&self) -> usize {
        self.sent.len() + self.received.len()
    }

    pub(super) fn missing(&self) -> usize {
        self.sent.iter().map(|it| it.missing).sum()
    }

    pub(super) fn first_name(&self) -> Option<&str> {
        self.sent.first().map(|it| it.name.as_str())
    }

    fn each(&self, mut visit: impl FnMut(&Sent, &Inquiry) -> Result<(), Problem>) -> Result<(), Problem> {
        let inquiry = |it: &Sent| self.page.db.inquiry(&it.query, it.by);
        self.sent.iter().try_for_each(|it| inquiry(it)?.map_or(Ok(()), |inquiry| visit(it, &inquiry)))
    }

    /// A line for each file if there are several, and then each one's summary.
    pub(super) fn write_summary(&self, sources: &mut Sources, out: &mut Out<'_>) -> Result<(), Problem> {
        let line =
            |it: &Sent| row("", &[self.page.short_time(it.start), it.title.clone(), it.verdict.clone()]);
        out(html! {
            @if self.sent.len() > 1 { (table(&["Sent", "File", "Units"], self.sent.iter().map(line))) }
            @if self.len() == 0 { p { "No file was sent in this span." } }
            @if !self.sent.is_empty() && self.page.terms.query.document.is_none() && self.page.terms.incident.is_none() {
                p.quiet { "What a unit was sent through another group is not counted here. A report on the document counts it." }
            }
            @if !self.received.is_empty() {
                p { "Files that only arrived here: " (self.received.len()) ". Only the sender is told who has a file. If that was another desk, a report on all desks has it." }
            }
        })?;
        self.each(|sent, it| exceptions::write(self.page, &sent.title, (it, &sent.query), sources, out))
    }

    pub(super) fn write_recipients(&self, out: &mut Out<'_>) -> Result<(), Problem> {
        let page = self.page;
        out(html! { h2 { "Files, and who had each" } @if self.len() == 0 { p { "None." } } })?;
        self.each(|sent, it| {
            let shares = [("half", it.spread.half_ms), ("95%", it.spread.most_ms), ("all", it.spread.all_ms)];
            out(html! {
                h3 { (sent.title) }
                @for item in it.sends.iter().take(1) { (self.content(item)) }
                @for happening in it.happenings.iter().filter(|it| matches!(it.what, What::Went | What::Released { .. })) {
                    @let [who, what] = page.tell(happening, name_of(&happening.item) != sent.name);
                    p { (time(happening.at)) " · " (who) " " (what) }
                }
                @if !it.were_reports_asked() { p { (how_many(page, it)) "." } } @else if it.spread.expected > 0 {
                    p {
                        b { (it.spread.have) " of " (it.spread.expected) " had it" }
                        @if it.by.is_some() { " in the end" }
                        @for (share, after) in shares {
                            " · " (share) @if let Some(it) = after { " after " (duration(it)) } @else { " not reached" }
                        }
                    }
                }
                (table(&["Recipient", "ID", "Status", "Reported", "Took"], it.units.iter().map(|unit| self.recipient(it, unit))))
            })
        })?;
        self.received.iter().try_for_each(|item| {
            let state = if item.state == ItemState::Released { "not-received" } else { item.state.as_str() };
            out(html! {
                h3 { (words(name_of(item))) }
                (self.content(item))
                p { (time(item.at)) " · from " (page.name_and_id(item.sender.as_ref())) }
                p { "At the desk of " (page.name(Some(&item.account))) ": " (spaced(state)) ". Only its sender was told who else had it." }
            })
        })
    }

    fn content(&self, item: &Item) -> Markup {
        html! {
            @if let Some(file) = &item.file {
                p {
                    (file.size.map_or("Size unknown".to_owned(), |size| format!("{size} bytes"))) " · "
                    @match (&file.sha256, &file.hash) {
                        (Some(sha256), _) => { "SHA-256 " code { (plain_text(sha256)) } },
                        (None, Some(hash)) => code { (plain_text(hash)) },
                        (None, None) => "the offer gave no hash",
                    }
                    (self.page.protection(item))
                }
            }
        }
    }

    fn recipient(
        &self,
        inquiry: &Inquiry,
        UnitOutcome { recipient: it, timeliness, item, .. }: &UnitOutcome,
    ) -> Markup {
        let word = inquiry
            .sends
            .iter()
            .find(|send| send.key == *item)
            .map(|send| send.status_in_words(it.status))
            .unwrap_or_default();
        let preface = match it.status {
            // The desk concludes these by itself.
            Status::Expired | Status::Failed if it.stated_at.is_none() => "concluded by the desk at ",
            _ if it.aggregated => "no later than ",
            _ => "",
        };
        let status = html! {
            @match timeliness {
                Timeliness::NotAsked if it.status == Status::NoReport => "not asked",
                Timeliness::NotAsked => (word),
                Timeliness::NotCounted => { (word) span.quiet { " · not counted" } },
                Timeliness::Never => { "✕ " (word) },
                Timeliness::Late => { "✓ " (word) ", late" },
                Timeliness::InTime => { "✓ " (word) },
            }
            @if let Some(version) = it.older_version { ", and has only version " (version) }
        };
        let took = it.had_at.map(|at| {
            duration(
                (at - it.added_at.unwrap_or(inquiry.start).max(inquiry.start))
                    .num_milliseconds()
                    .max(0)
                    .unsigned_abs(),
            )
        });
        let cells = [
            self.page.name(Some(&it.user)),
            html! { code.id { (words(it.user.as_str())) } },
            status,
            html! { @if let Some(at) = it.answered_at() { (preface) (self.page.short_time(at)) } },
            html! { (took.unwrap_or_default()) },
        ];
        row(if *timeliness < Timeliness::InTime { "lacks" } else { "" }, &cells)
    }
}
