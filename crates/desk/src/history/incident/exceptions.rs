//! The summary of one file: how many had it, the curve, and the story of each unit that did not.

use chrono::Utc;
use maud::{Markup, html};
use mcdata_problem::Problem;
use mcdata_store::{
    Status,
    history::{Happening, Inquiry, Query, UnitOutcome, What},
    trail::Sources,
};

use super::{
    Out, curve,
    html::{row, table_end, table_start, words},
    page::Page,
};
use crate::history::duration;

/// Of more exceptions, only the table has the names.
const MOST_NAMED: usize = 12;

pub(super) fn how_many(page: &Page<'_>, it: &Inquiry) -> Markup {
    let end = page.terms.span.end.min(Utc::now());
    html! {
        @if !it.were_reports_asked() { "Nobody was asked to report the download" }
        @else if it.spread.expected == 0 { "No unit is known to have been sent it" }
        @else { b { (it.in_time) " of " (it.spread.expected) " had it" } " by " (page.short_time(it.by.unwrap_or(end))) }
    }
}

/// `title` is the file's. What the stories mention is added to the `sources`.
pub(super) fn write(
    page: &Page<'_>,
    title: &Markup,
    (inquiry, query): (&Inquiry, &Query),
    sources: &mut Sources,
    out: &mut Out<'_>,
) -> Result<(), Problem> {
    let it = inquiry;
    let end = page.terms.span.end.min(Utc::now());
    let is_counted = it.were_reports_asked() && it.spread.expected > 0;
    let is_moot = it.recalled_at().is_some_and(|at| it.by.is_none_or(|by| at <= by));
    let exceptions: Vec<_> = it.exceptions().filter(|_| !is_moot).collect();
    sources.items.extend(it.sends.iter().map(|it| it.key));
    out(html! {
        section {
            h3 { (title) }
            p.verdict { (how_many(page, it)) "." }
            p {
                @if let Some(by) = page.terms.by.filter(|_| it.by.is_none()) { "It was first sent after " (page.short_time(by)) ". " }
                @if is_counted && it.by.is_some() { (it.late) " had it later. " }
                @if it.by.is_some() && it.lacking() > 0 { (it.lacking()) " still lacked it at " (page.short_time(end)) ". " }
                @if is_counted && it.not_asked() > 0 { (it.not_asked()) " more were sent it, but not asked to report. " }
                @if let Some(at) = it.recalled_at() { "It was recalled at " (page.short_time(at)) ", and from then on nobody lacks it." }
            }
            @if is_counted { (curve::draw(page, it, end)) }
            @if (1..=MOST_NAMED).contains(&exceptions.len()) {
                p { "Did not have it: " @for (unit, place) in exceptions.iter().zip(0..) { @if place > 0 { ", " } (page.name(Some(&unit.recipient.user))) } "." }
            }
        }
    })?;
    if exceptions.is_empty() {
        return Ok(());
    }
    out(table_start(&["Unit", "Why, and what was done"]))?;
    for unit in exceptions {
        let story = page.db.story(it, query, &unit.recipient.user)?;
        sources.items.extend(story.iter().map(|it| it.item.key));
        sources.direct.extend(
            story
                .iter()
                .map(|it| &it.item)
                .filter(|item| it.sends.iter().all(|it| it.key != item.key))
                .map(|it| it.key),
        );
        let user = &unit.recipient.user;
        story.first().map_or(Ok(()), |first| {
            page.db.cite_absences(user, first.at, unit.recipient.had_at.unwrap_or(end), sources)
        })?;
        out(exception(page, it, unit, &story, page.absence(user, it.by.unwrap_or(end), sources)?))?;
    }
    out(html! {
        (table_end())
        @for it in page.db.watch_of(it, query)?.outages {
            p.quiet {
                "Meanwhile at " (words(&it.desk)) ", from " (page.short_time(it.from))
                @if let Some(end) = it.until { " until " (page.short_time(end)) } ": " (page.loss(&it)) "."
            }
        }
    })
}

fn exception(
    page: &Page<'_>,
    inquiry: &Inquiry,
    unit: &UnitOutcome,
    story: &[Happening],
    absence: Markup,
) -> Markup {
    let why = html! {
        b { (reason(inquiry, unit, story)) (absence) "." }
        @if let Some((at, by)) = unit.recipient.had_at.zip(inquiry.by) {
            " It had it at " (page.short_time(at)) ", " (duration((at - by).num_milliseconds().unsigned_abs())) " late."
        }
        ul.story {
            @for it in story {
                @let [who, what] = page.tell(it, !inquiry.is_understood(it, story));
                li { (page.short_time(it.at)) span { (who) " · " (what) } }
            }
        }
    };
    row("", &[page.name_and_id(Some(&unit.recipient.user)), why])
}

/// How the unit stood at the moment in question.
fn reason(inquiry: &Inquiry, unit: &UnitOutcome, story: &[Happening]) -> &'static str {
    let before = story.iter().filter(|it| inquiry.by.is_none_or(|by| it.at <= by));
    let mut of_file = before.filter(|it| inquiry.sends.iter().any(|send| send.key == it.item.key));
    let last_word = of_file.clone().rev().find_map(|it| match &it.what {
        What::Answered { report, .. } if it.by.is_some() => Some(report.status),
        _ => None,
    });
    match (unit.status_then, last_word) {
        (None, _) => "It had not yet been offered the file",
        (Some(Status::Rejected), _) => "It had rejected the file",
        (Some(Status::Deferred), _) => "It had put the download off",
        (Some(Status::Accepted), _) => "It had accepted the file, but not finished the download",
        (Some(Status::Expired), _) if of_file.any(|it| matches!(it.what, What::Released { .. })) => {
            "The file had been recalled or ended"
        }
        (Some(Status::Expired), _) => "The offer had run out",
        (Some(Status::Failed), _) => "The server had refused to send it the file",
        (_, Some(Status::Rejected)) => "It had rejected the file, and not answered since it was sent again",
        (_, Some(Status::Deferred)) => {
            "It had put the download off, and not answered since it was sent again"
        }
        (_, Some(_)) => "It had not finished a download, and not answered since the file was sent again",
        (_, None) => "Nothing had been heard from it about the file",
    }
}
