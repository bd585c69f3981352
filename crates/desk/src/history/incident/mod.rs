//! The report on an incident, or on a group or a document over one span of time: a single HTML file, with no script, that prints well.

mod curve;
mod exceptions;
mod files;
mod html;
mod page;
mod replies;
mod timeline;

use std::{
    fs::File,
    io::{BufWriter, Write},
    ops::Range,
    path::{Path, PathBuf},
};

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Incident, Reader,
    history::{DeskHead, Dossier, Episode, Outage, Query, Shift, Step},
    trail::Sources,
};

use self::{
    files::Files,
    html::{mark, row, spaced, table, time, words},
    page::Page,
};
use super::{History, duration, names::Names, parties_in_words};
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
const OTHER_FORMATS: [&str; 6] = ["pdf", "doc", "docx", "odt", "xlsx", "zip"];

type Out<'a> = dyn FnMut(Markup) -> Result<(), Problem> + 'a;

/// What a report, its evidence and its hold are about.
pub(super) struct Terms {
    /// As of the end of the span.
    pub(super) query: Query,
    pub(super) span: Range<DateTime<Utc>>,
    pub(super) incident: Option<Incident>,
    /// The moment by which a unit is in time, if that is before the end.
    by: Option<DateTime<Utc>>,
}

impl Terms {
    /// For the name of a file.
    pub(super) fn subject(&self) -> &str {
        let group = self.query.party.as_ref().and_then(|it| it.group()).map(|group| group.user_part());
        self.incident.as_ref().map(|it| it.name.as_str()).or(group).unwrap_or("document")
    }

    /// Writes the report into a file in `folder`, with `caveats` under its title. Gives what it rests on.
    pub(super) fn write_report(
        &self,
        db: &Reader<'_>,
        caveats: &[Problem],
        file: &File,
        folder: &Path,
    ) -> Result<Sources, Problem> {
        let disk = |error| problems::disk(folder, &error);
        let mut file = BufWriter::new(file);
        let out: &mut Out<'_> = &mut |html| writeln!(file, "{}", html.0).map_err(disk);
        let page = Page { db, terms: self, names: Names::read(db)?, desks: db.desks()? };
        let mut dossier = db.dossier(&self.query)?;
        let files = Files::gather(&page, &dossier.sources.files)?;

        out(heading(&page, &dossier, &files, caveats)?)?;
        files.write_summary(&mut dossier.sources, out)?;
        replies::write(&page, &dossier.items, &mut dossier.sources, out)?;
        out(alerts(&page, &dossier.episodes))?;
        out(desks(&page, &dossier))?;
        timeline::write(&page, &dossier, out)?;
        files.write_recipients(out)?;
        out(heads(&page))?;
        file.flush().map_err(disk).map(|()| dossier.sources)
    }
}

impl History {
    /// An incident's span is its own, unless the filter has another.
    pub(super) async fn terms(&self, filter: &Filter) -> Result<Terms, Problem> {
        let Query { from, until, party, document, incident, .. } = filter.to_query()?;
        let incident = self.read(|db| incident.map(|it| db.incident(&it)).transpose()).await?;
        let from = from.or(incident.as_ref().map(|it| it.began_at.trunc_subsecs(3)));
        let last = incident.as_ref().map(|it| it.closed_at.unwrap_or_else(Utc::now).trunc_subsecs(3));
        let until = until.or(last.map(|it| it + TimeDelta::milliseconds(1)));
        let has_subject = party.is_some() || document.is_some() || incident.is_some();
        let Some((start, end)) = from.zip(until).filter(|(start, end)| has_subject && start < end) else {
            let sentence = "An incident report is on an incident, or on a group or a document over one span of time. Give the first, or either of the others and both times.";
            return Err(Problem::new(Code::BadCommand, sentence));
        };
        let id = incident.as_ref().map(|it| it.id.to_string());
        let query = Query {
            from,
            until,
            as_of: Some(Query::just_before(end)),
            party,
            document,
            incident: id,
            ..Query::default()
        };
        Ok(Terms { by: filter.moment_in_question(&query, start)?, query, span: start..end, incident })
    }

    /// The filter must have an incident, or both times and a group or a document. With no path, it goes to the user's downloads.
    /// `own` is this desk's history, which may be this one.
    pub async fn incident_report(
        &self,
        filter: &Filter,
        path: Option<PathBuf>,
        own: Option<&History>,
    ) -> Result<LocalFile, Problem> {
        let (store, terms) = (self.0.clone(), self.terms(filter).await?);
        let ending = path.as_ref().and_then(|path| path.extension()).unwrap_or_default();
        if OTHER_FORMATS.iter().any(|it| ending.eq_ignore_ascii_case(it)) {
            let sentence = "The report is an HTML file, so end its name in .html. For a PDF, open it in a browser and print it to one.";
            return Err(Problem::new(Code::Usage, sentence));
        }
        let caveats = Vec::from_iter(self.lag_behind(own).await?);
        CHOSEN_PATHS
            .run(may_block!(move || {
                let path =
                    path.map_or_else(|| in_downloads(&format!("incident {}", terms.subject()), ".html"), Ok)?;
                let write = |file, folder: &Path| {
                    store.read_blocking(|db| Ok(terms.write_report(db, &caveats, &file, folder)))?
                };
                Ok(write_whole(&path, write)?.0)
            }))
            .await
    }
}

fn heading(
    page: &Page<'_>,
    dossier: &Dossier,
    files: &Files<'_>,
    caveats: &[Problem],
) -> Result<Markup, Problem> {
    let Terms { query, span, incident, .. } = page.terms;
    let group = query.party.as_ref().and_then(|it| it.group());
    let document = query
        .document
        .as_ref()
        .map(|_| files.first_name().unwrap_or("a document of which this history has no send").to_owned());
    let title = incident
        .iter()
        .map(|it| it.name.clone())
        .chain(document)
        .chain(group.map(|it| page.names.of(it)))
        .collect::<Vec<_>>()
        .join(", ");
    let figures = [
        ("Alerts and emergencies", dossier.episodes.len()),
        ("Messages", dossier.items.len() - dossier.sources.files.len()),
        ("Files", files.len()),
        ("Downloads missing", files.missing()),
    ];
    let now = Utc::now();
    Ok(html! {
        (DOCTYPE) (PreEscaped("<html lang=\"en\">")) meta charset="utf-8";
        meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
        title { "Incident report: " (plain_text(&title)) } style { (PreEscaped(STYLE)) }
        h1 { "Incident report: " (words(&title)) }
        @if let Some(it) = incident {
            @if let Some(reference) = &it.reference { p { "Reference " b { (words(reference)) } } }
            p { "Members: " (words(&parties_in_words(it.members.iter().map(|it| &it.party), &|id| page.names.of(&id)))) }
        }
        p { "From " (time(span.start)) " until " (time(span.end)) }
        p.quiet { @if let Some(it) = group { (words(it.as_str())) " · " } "written " (time(now)) }
        @if page.db.is_simulation()? == Some(true) { p.caveat { b { "A simulation:" } " this history is from a lab." } }
        @if incident.as_ref().is_some_and(|it| it.closed_at.is_none()) { p.caveat { "The incident was still open when this was written." } }
        @else if now < span.end { p.caveat { "The span had not ended when this was written." } }
        @if let Some(at) = page.db.removed_until()?.filter(|&it| it >= span.start) {
            p.caveat { b { "Incomplete:" } " retention has deleted the history up to " (time(at)) "." }
        }
        @for at in &dossier.setbacks {
            p.caveat { b { "Perhaps incomplete:" } " a desk's history was found lost, or was restored from a backup, at " (time(*at)) "." }
        }
        @if group.is_some_and(|it| !page.names.has(it)) && dossier.is_empty() { p.caveat { "This history knows no such group." } }
        @if page.desks.iter().any(|it| !it.id.is_empty()) {
            p.quiet { "From the shared archive, which had each desk's record up to the time given under “Audit trail”." }
        } @else {
            p.quiet { "From one desk's history. What other desks sent is not counted." }
        }
        @for it in caveats { p.caveat { (words(&it.message)) } }
        h2 { "Summary" }
        @if query.document.is_none() { dl.figures { @for (name, count) in figures { div { dt { (name) } dd { (count) } } } } }
    })
}

fn alerts(page: &Page<'_>, episodes: &[Episode]) -> Markup {
    let step = |step: &Option<Step>| match step {
        Some(it) => {
            html! { "after " (duration(it.after_ms.max(0).unsigned_abs())) br; "by " (page.name(it.by.as_ref())) }
        }
        None => html! { "No" },
    };
    let episode = |it: &Episode| {
        let raised = html! {
            (time(it.raised_at))
            @if it.raised_at < page.terms.span.start { br; span.quiet { "before the span" } }
            @if it.desks > 1 { br; span.quiet { "heard at " (it.desks) " desks" } }
        };
        let kind = it.kind.map_or("", |kind| kind.as_str());
        let what = html! { (mark(it.priority.unwrap_or_default())) (kind) br; "by " (page.name_and_id(it.user.as_ref())) };
        let note = words(it.note.as_deref().unwrap_or_default());
        let closed = html! { (step(&it.closed)) @if let Some(it) = it.verdict { br; (spaced(it.as_str())) " " (note) } };
        row("", &[raised, what, step(&it.acknowledged), step(&it.cancelled), closed])
    };
    html! {
        @if page.terms.query.document.is_none() {
            h2 { "Alerts and emergencies" }
            @if episodes.is_empty() { p { "None." } } @else {
                (table(&["Raised", "What", "Acknowledged", "Cancelled", "Closed"], episodes.iter().map(episode)))
            }
        }
    }
}

fn desks(page: &Page<'_>, Dossier { watch, .. }: &Dossier) -> Markup {
    let end = |until: Option<DateTime<Utc>>| {
        until.map_or(html! { "not within the span" }, |it| page.short_time(it))
    };
    let shift = |it: &Shift| {
        let until = html! { @if it.was_cut_short { "stopped before " } (end(it.until)) };
        row("", &[words(&it.desk), page.name_and_id(it.user.as_ref()), page.short_time(it.from), until])
    };
    let outage =
        |it: &Outage| row("", &[words(&it.desk), page.loss(it), page.short_time(it.from), end(it.until)]);
    html! {
        h2 { "The desks" }
        @if watch.shifts.is_empty() { p { "Nobody was signed in." } } @else {
            (table(&["Desk", "Who sat there", "Signed in", "Signed out"], watch.shifts.iter().map(shift)))
        }
        @if watch.outages.is_empty() { p { "No loss of the link is recorded." } } @else {
            (table(&["Desk", "When it could not hear", "From", "Until"], watch.outages.iter().map(outage)))
        }
    }
}

fn heads(page: &Page<'_>) -> Markup {
    let head = |it: &DeskHead| {
        row("", &[words(&it.label), it.reaches.map(time).unwrap_or_default(), html! { code { (it.head) } }])
    };
    html! {
        h2 { "Audit trail" }
        p {
            "When this was written, each desk's trail ended as below. On that desk, " code { "mcdata verify --head" }
            " with its line shows whether anything up to there has since been changed or cut off."
        }
        (table(&["Desk", "Its last entry", "Head"], page.desks.iter().map(head)))
        (PreEscaped("</html>"))
    }
}
