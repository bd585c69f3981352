//! The report on one group over one span of time: a single HTML file, with no script, that prints well.

mod html;
mod timeline;

use std::{
    io::{BufWriter, Write},
    path::PathBuf,
};

use chrono::{DateTime, Utc};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Item, ItemState, Recipient, ReleaseStage, Status, Store,
    history::{Episode, Kind, Query, Spread, Step},
};
use mcdata_wire::{GroupId, UserId};

use self::html::{duration, mark, row, spaced, table_end, table_start, time, words};
use super::{History, all_episodes, each_found, names::Names};
use crate::{
    Filter, LocalFile,
    files::{
        destination::{in_downloads, write_whole},
        lane::CHOSEN_PATHS,
    },
    plain_text, problems,
};

const STYLE: &str = include_str!("style.css");
/// A program that goes by these endings could not open it.
const OTHER_FORMATS: [&str; 5] = ["pdf", "doc", "docx", "odt", "xlsx"];

impl History {
    /// The filter must have a group and both times. With no path, it goes to the user's downloads.
    pub async fn incident_report(
        &self,
        filter: &Filter,
        path: Option<PathBuf>,
    ) -> Result<LocalFile, Problem> {
        let (store, Query { from, until, group, .. }) = (self.0.clone(), filter.to_query()?);
        let (Some(span), Some(id)) = (from.zip(until), group.clone()) else {
            return Err(Problem::new(
                Code::BadCommand,
                "An incident report is for one group and one span of time. Give the group and both times.",
            ));
        };
        let ending = path.as_ref().and_then(|path| path.extension()).unwrap_or_default();
        if OTHER_FORMATS.iter().any(|it| ending.eq_ignore_ascii_case(it)) {
            let sentence = "The report is an HTML file, so end its name in .html. For a PDF, open it in a browser and print it to one.";
            return Err(Problem::new(Code::Usage, sentence));
        }
        CHOSEN_PATHS
            .run(may_block!(move || {
                let path =
                    path.map_or_else(|| in_downloads(&format!("incident {}", id.user_part()), ".html"), Ok)?;
                let written = write_whole(&path, |file, folder| {
                    let (mut out, disk) = (BufWriter::new(file), |error| problems::disk(folder, &error));
                    let report = Incident {
                        names: Names::read(&store)?,
                        store: &store,
                        query: Query { from, until, group, ..Query::default() },
                    };
                    report.write(&id, span, &mut |html| writeln!(out, "{}", html.0).map_err(disk))?;
                    out.flush().map_err(disk)
                });
                Ok(written?.0)
            }))
            .await
    }
}

type Out<'a> = dyn FnMut(Markup) -> Result<(), Problem> + 'a;

struct Incident<'a> {
    store: &'a Store,
    query: Query,
    names: Names,
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
impl Incident<'_> {
    fn name(&self, user: Option<&UserId>) -> Markup {
        user.map_or(html! { "Unknown" }, |user| words(&self.names.of(user)))
    }

    fn write(
        &self,
        group: &GroupId,
        (from, until): (DateTime<Utc>, DateTime<Utc>),
        out: &mut Out<'_>,
    ) -> Result<(), Problem> {
        let (heads, episodes) =
            (self.store.read_blocking(|db| db.heads())?, all_episodes(self.store, &self.query)?);
        let (mut texts, mut files, mut lacking) = (0, 0, 0);
        each_found(self.store, &self.query, |item| {
            *if item.file.is_some() { &mut files } else { &mut texts } += 1;
            let is_counted = item.file.is_some() && item.wanted.is_some();
            lacking += item
                .tally
                .counts
                .iter()
                .filter(|(status, _)| is_counted && !status.has_it())
                .map(|(_, users)| users)
                .sum::<u32>();
            Ok(())
        })?;
        let figures = [
            ("Alerts and emergencies", episodes.len()),
            ("Messages", texts),
            ("Files", files),
            ("Downloads missing", lacking as usize),
        ];
        let name = self.names.of(group);
        let is_simulation = self.store.read_blocking(|db| db.is_simulation())? == Some(true);
        out(html! {
            (DOCTYPE) (PreEscaped("<html lang=\"en\">")) meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
            title { "Incident report: " (plain_text(&name)) } style { (PreEscaped(STYLE)) }
            h1 { "Incident report: " (words(&name)) }
            @if is_simulation { p { b { "A simulation:" } " this desk works on a lab." } }
            p { "From " (time(from)) " until " (time(until)) }
            p.quiet { (words(group.as_str())) " · written " (time(Utc::now())) }
            dl.figures { @for (name, count) in figures { div { dt { (name) } dd { (count) } } } }
            (self.alerts(&episodes))
            h2 { "Files, and who had each" } @if files == 0 { p { "None." } }
        })?;
        each_found(self.store, &Query { kind: Some(Kind::File), ..self.query.clone() }, |item| {
            out(self.file(&item)?)
        })?;
        self.timeline(from..until, out)?;
        out(html! {
            h2 { "Audit trail" }
            p {
                "When this was written, the trail ended as below. On the desk that kept it, " code { "mcdata verify --head" }
                " with that line shows whether anything up to there has since been changed or cut off."
            }
            @for head in &heads { p { code { (head) } } }
            (PreEscaped("</html>"))
        })
    }

    fn alerts(&self, episodes: &[Episode]) -> Markup {
        let step = |step: &Option<Step>| match step {
            Some(it) => {
                html! { "after " (duration(it.after_ms.max(0).unsigned_abs())) br; "by " (self.name(it.by.as_ref())) }
            }
            None => html! { "No" },
        };
        let episode = |it: &Episode| {
            let kind = it.kind.map_or("", |kind| kind.as_str());
            let what = html! { (mark(it.priority.unwrap_or_default())) (kind) br; "by " (self.name(it.user.as_ref())) };
            let note = words(it.note.as_deref().unwrap_or_default());
            let closed = html! { (step(&it.closed)) @if let Some(it) = it.verdict { br; (spaced(it.as_str())) " " (note) } };
            row("", &[time(it.raised_at), what, step(&it.acknowledged), step(&it.cancelled), closed])
        };
        html! {
            h2 { "Alerts and emergencies" }
            @if episodes.is_empty() { p { "None." } } @else {
                (table_start(&["Raised", "What", "Acknowledged", "Cancelled", "Closed"]))
                @for it in episodes { (episode(it)) }
                (table_end())
            }
        }
    }

    fn file(&self, item: &Item) -> Result<Markup, Problem> {
        let Some(file) = &item.file else { return Ok(html! {}) };
        let size = file.size.map_or("size unknown".to_owned(), |size| format!("{size} bytes"));
        let recipients = self.store.read_blocking(|db| db.recipients(item.key))?;
        let spread = Spread::of(item, &recipients);
        Ok(html! {
            h3 { (mark(item.priority)) (words(&file.name)) }
            p { "From " (self.name(item.sender.as_ref())) ", " (time(item.sent_at.unwrap_or(item.at))) " · " (size) }
            p { code { (plain_text(file.hash.as_deref().unwrap_or("The offer gave no hash."))) } }
            @if let Some(it) = item.release.as_ref().filter(|it| it.stage == ReleaseStage::Released) {
                p { (time(it.at)) ", " (self.release_step(item, it)) }
            }
            @if item.outgoing {
                @if item.wanted.is_none() { p { "Nobody was asked to report the download." } } @else {
                    p {
                        b { (spread.have) " of " (spread.expected) " had it" }
                        @for (share, after) in [("half", spread.half_ms), ("95%", spread.most_ms), ("all", spread.all_ms)] {
                            " · " (share) @if let Some(it) = after { " after " (duration(it)) } @else { " never" }
                        }
                    }
                }
                (table_start(&["Recipient", "Status", "Reported", "Took"]))
                @for it in &recipients { (self.recipient(item, it)) }
                (table_end())
            } @else {
                @let state = if item.state == ItemState::Released { "not-received" } else { item.state.as_str() };
                p { "At this desk: " (spaced(state)) ". Only its sender was told who else had it." }
            }
        })
    }

    fn recipient(&self, item: &Item, it: &Recipient) -> Markup {
        let preface = match it.status {
            // The desk concludes these by itself.
            Status::Expired | Status::Failed if it.stated_at.is_none() => "not by the unit; noted ",
            _ if it.aggregated => "no later than ",
            _ => "",
        };
        let cells = [
            self.name(Some(&it.user)),
            html! { (if it.status.has_it() { "✓ " } else { "✕ " }) (spaced(it.status.as_str())) },
            html! { @if let Some(at) = it.answered_at() { (preface) (time(at)) } },
            html! { (item.delay_ms(it).map(duration).unwrap_or_default()) },
        ];
        row(if it.status.has_it() { "" } else { "lacks" }, &cells)
    }
}
