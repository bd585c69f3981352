//! The report's files: how many had each, who did not and why, and every recipient.

use std::collections::HashSet;

use chrono::Utc;
use maud::{Markup, html};
use mcdata_problem::Problem;
use mcdata_store::{
    Item, ItemKey, ItemState, Status,
    history::{Document, Inquiry, Query, Timeliness, UnitOutcome, What},
    trail::Sources,
};

use super::{
    Out, curve,
    html::{row, spaced, table, table_end, table_start, time, words},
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
    name: String,
    /// Its line of the overview.
    row: Markup,
    missing: usize,
}

fn name_of(item: &Item) -> &str {
    item.file.as_ref().map_or("", |file| &file.name)
}

fn how_many(inquiry: &Inquiry) -> Markup {
    html! {
        @if !inquiry.were_reports_asked() { "Nobody was asked to report the download" }
        @else if inquiry.spread.expected == 0 { "No unit is known to have been sent it" }
        @else { b { (inquiry.in_time) " of " (inquiry.spread.expected) " had it" } }
    }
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
                let query = Query { item: document.is_none().then_some(key), document, ..whole.clone() };
                let Some(it) = page.db.inquiry(&query, page.terms.by)? else { continue };
                seen.extend(it.sends.iter().map(|it| it.key));
                let is_recalled = it.recalled_at().is_some();
                let had = html! { (how_many(&it)) @if is_recalled { ", and it was recalled" } };
                let row = row("", &[page.short_time(it.start), words(name_of(&item)), had]);
                let missing = if is_recalled { 0 } else { it.never };
                files.sent.push(Sent { query, name: name_of(&item).to_owned(), row, missing });
            }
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
        let inquiry = |it: &Sent| self.page.db.inquiry(&it.query, self.page.terms.by);
        self.sent.iter().try_for_each(|it| inquiry(it)?.map_or(Ok(()), |inquiry| visit(it, &inquiry)))
    }

    pub(super) fn overview(&self) -> Markup {
        html! {
            @match self.sent.len() {
                0 => p { "No file was sent in this span." },
                1 => {},
                _ => (table(&["Sent", "File", "Units"], self.sent.iter().map(|it| it.row.clone()))),
            }
        }
    }

    /// For each file: how many had it, the curve, and the story of each unit that did not.
    pub(super) fn write_exceptions(&self, sources: &mut Sources, out: &mut Out<'_>) -> Result<(), Problem> {
        let page = self.page;
        let end = page.terms.span.end.min(Utc::now());
        self.each(|sent, it| {
            sources.items.extend(it.sends.iter().map(|it| it.key));
            let is_counted = it.were_reports_asked() && it.spread.expected > 0;
            out(html! {
                section {
                    h3 { (words(&sent.name)) }
                    p.verdict { (how_many(it)) @if is_counted { " by " (page.short_time(it.by.unwrap_or(end))) } "." }
                    @if is_counted && it.by.is_some() {
                        p { (it.late) " had it later, and " (it.never) " still did not at " (page.short_time(end)) "." }
                    }
                    @if let Some(at) = it.recalled_at() {
                        p { "It was recalled at " (page.short_time(at)) ", so nobody is counted as lacking it." }
                    }
                    @if is_counted { (curve::draw(page, it, end)) }
                }
            })?;
            let is_moot = it.recalled_at().is_some_and(|at| it.by.is_none_or(|by| at <= by));
            if it.exceptions().next().is_none() || is_moot {
                return Ok(());
            }
            out(table_start(&["Did not have it", "Why, and what was done"]))?;
            for unit in it.exceptions() {
                out(self.exception(it, &sent.query, unit, sources)?)?;
            }
            out(table_end())?;
            out(self.outages(it)?)
        })
    }

    fn exception(
        &self,
        inquiry: &Inquiry,
        query: &Query,
        unit: &UnitOutcome,
        sources: &mut Sources,
    ) -> Result<Markup, Problem> {
        let page = self.page;
        let user = &unit.recipient.user;
        let story = page.db.story(inquiry, query, user)?;
        sources.items.extend(story.iter().map(|it| it.item.key));
        let then = match unit.status_then {
            None => "It had not been offered the file",
            Some(Status::Rejected) => "It had rejected the file",
            Some(Status::Deferred) => "It had put the download off",
            Some(Status::Accepted) => "It had accepted the file, but not finished the download",
            Some(Status::Expired) => "The offer had run out",
            Some(Status::Failed) => "The server had refused to send it the file",
            Some(_) => "It had not answered the latest offer",
        };
        let why = html! {
            b { (then) "." } @if let Some(at) = unit.recipient.had_at { " It had it at " (page.short_time(at)) "." }
            ul.story {
                @for it in &story {
                    @let [who, what] = page.tell(it, !inquiry.is_understood(&it.item, &story));
                    li { (page.short_time(it.at)) span { (who) " · " (what) } }
                }
            }
        };
        Ok(row("", &[page.name_and_id(Some(user)), why]))
    }

    /// Those between a file's writing and the end of the span.
    fn outages(&self, inquiry: &Inquiry) -> Result<Markup, Problem> {
        let page = self.page;
        let from = inquiry.period().start.max(page.terms.span.start);
        let outages = page
            .db
            .watch(&Query { from: Some(from), ..page.terms.query.clone() })?
            .narrowed_to(&inquiry.sends)
            .outages;
        Ok(html! {
            @for it in outages {
                p.quiet {
                    "Meanwhile at " (words(&it.desk)) ", from " (page.short_time(it.from))
                    @if let Some(end) = it.until { " until " (page.short_time(end)) } " · " (page.loss(&it))
                }
            }
        })
    }

    pub(super) fn write_recipients(&self, out: &mut Out<'_>) -> Result<(), Problem> {
        let page = self.page;
        out(html! { h2 { "Files, and who had each" } @if self.len() == 0 { p { "None." } } })?;
        self.each(|sent, it| {
            let shares = [("half", it.spread.half_ms), ("95%", it.spread.most_ms), ("all", it.spread.all_ms)];
            out(html! {
                h3 { (words(&sent.name)) }
                @for item in it.sends.iter().take(1) { (self.content(item)) }
                @for happening in it.happenings.iter().filter(|it| matches!(it.what, What::Went | What::Released { .. })) {
                    @let [who, what] = page.tell(happening, name_of(&happening.item) != sent.name);
                    p { (time(happening.at)) " · " (who) " " (what) }
                }
                @if !it.were_reports_asked() { p { (how_many(it)) "." } } @else if it.spread.expected > 0 {
                    p {
                        b { (it.spread.have) " of " (it.spread.expected) " had it" }
                        @if it.by.is_some() { " in the end" }
                        @for (share, after) in shares {
                            " · " (share) @if let Some(it) = after { " after " (duration(it)) } @else { " never" }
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
                }
            }
        }
    }

    fn recipient(
        &self,
        inquiry: &Inquiry,
        UnitOutcome { recipient: it, timeliness, .. }: &UnitOutcome,
    ) -> Markup {
        let preface = match it.status {
            // The desk concludes these by itself.
            Status::Expired | Status::Failed if it.stated_at.is_none() => "not by the unit; noted ",
            _ if it.aggregated => "no later than ",
            _ => "",
        };
        let status = html! {
            @match timeliness {
                Timeliness::NotAsked if it.status == Status::NoReport => "not asked",
                Timeliness::NotAsked => (spaced(it.status.as_str())),
                Timeliness::NotCounted => { (spaced(it.status.as_str())) span.quiet { " · not counted" } },
                Timeliness::Never => { "✕ " (spaced(it.status.as_str())) },
                Timeliness::Late => { "✓ " (spaced(it.status.as_str())) ", late" },
                Timeliness::InTime => { "✓ " (spaced(it.status.as_str())) },
            }
        };
        let took =
            it.had_at.map(|at| duration((at - inquiry.start).num_milliseconds().max(0).unsigned_abs()));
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
