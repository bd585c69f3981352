//! The report on one group over one span of time: a single HTML file, with no script, that prints well.

mod html;
mod timeline;

use std::{
    io::{BufWriter, Write},
    path::PathBuf,
};

use chrono::{DateTime, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Item, ItemState, Recipient, ReleaseStage, Status, Store,
    history::{Episode, Kind, Query, Spread, Step},
};
use mcdata_wire::{GroupId, UserId};

use self::html::{duration, escaped, header, mark, row, spaced, time, words};
use super::{History, all_episodes, each_found, names::Names};
use crate::{
    Filter, LocalFile,
    files::{
        destination::{in_downloads, write_whole},
        lane::CHOSEN_PATHS,
    },
    problems,
};

const STYLE: &str = include_str!("style.css");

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
                    report.write(&id, span, &mut |html| writeln!(out, "{html}").map_err(disk))?;
                    out.flush().map_err(disk)
                });
                Ok(written?.0)
            }))
            .await
    }
}

type Out<'a> = dyn FnMut(String) -> Result<(), Problem> + 'a;

struct Incident<'a> {
    store: &'a Store,
    query: Query,
    names: Names,
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
impl Incident<'_> {
    fn name(&self, user: Option<&UserId>) -> String {
        user.map_or("Unknown".to_owned(), |user| words(&self.names.of(user)))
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
        let figures =
            figures.map(|(name, count)| format!("<div><dt>{name}</dt><dd>{count}</dd></div>")).concat();
        let name = self.names.of(group);
        let is_simulation = self.store.read_blocking(|db| db.is_simulation())?;
        let warning =
            if is_simulation { "<p><b>A simulation:</b> this desk works on a lab.</p>" } else { "" };
        out(format!(
            "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>Incident report: {}</title>\n<style>{STYLE}</style>\n<h1>Incident report: {}</h1>{warning}\n\
             <p>From {} until {}</p>\n<p class=\"quiet\">{} · written {}</p>\n<dl class=\"figures\">{figures}</dl>",
            escaped(&name),
            words(&name),
            time(from),
            time(until),
            words(group.as_str()),
            time(Utc::now())
        ))?;
        self.alerts(&episodes, out)?;
        out(format!("<h2>Files, and who had each</h2>{}", if files == 0 { "<p>None.</p>" } else { "" }))?;
        each_found(self.store, &Query { kind: Some(Kind::File), ..self.query.clone() }, |item| {
            self.file(&item, out)
        })?;
        self.timeline(from..until, out)?;
        let heads: String = heads.iter().map(|head| format!("<p><code>{head}</code></p>")).collect();
        out(format!(
            "<h2>Audit trail</h2><p>When this was written, the trail ended as below. On the desk that kept it, \
             <code>mcdata verify --head</code> with that line shows whether anything up to there has since been changed or cut off.</p>{heads}</html>"
        ))
    }

    fn alerts(&self, episodes: &[Episode], out: &mut Out<'_>) -> Result<(), Problem> {
        if episodes.is_empty() {
            return out("<h2>Alerts and emergencies</h2><p>None.</p>".to_owned());
        }
        out(format!(
            "<h2>Alerts and emergencies</h2>{}",
            header(&["Raised", "What", "Acknowledged", "Cancelled", "Closed"])
        ))?;
        let step = |step: &Option<Step>| match step {
            Some(step) => format!(
                "after {}<br>by {}",
                duration(step.after_ms.max(0).unsigned_abs()),
                self.name(step.by.as_ref())
            ),
            None => "No".to_owned(),
        };
        for it in episodes {
            let what = format!(
                "{}{}<br>by {}",
                mark(it.priority.unwrap_or_default()),
                it.kind.map_or("", |kind| kind.as_str()),
                self.name(it.user.as_ref())
            );
            let verdict = it.verdict.map(|verdict| {
                format!("<br>{} {}", spaced(verdict.as_str()), words(it.note.as_deref().unwrap_or_default()))
            });
            out(row(
                "",
                &[
                    time(it.raised_at),
                    what,
                    step(&it.acknowledged),
                    step(&it.cancelled),
                    step(&it.closed) + &verdict.unwrap_or_default(),
                ],
            ))?;
        }
        out("</tbody></table>".to_owned())
    }

    fn file(&self, item: &Item, out: &mut Out<'_>) -> Result<(), Problem> {
        let Some(file) = &item.file else { return Ok(()) };
        let size = file.size.map_or("size unknown".to_owned(), |size| format!("{size} bytes"));
        out(format!(
            "<h3>{}{}</h3><p>From {}, {} · {size}</p><p><code>{}</code></p>",
            mark(item.priority),
            words(&file.name),
            self.name(item.sender.as_ref()),
            time(item.sent_at.unwrap_or(item.at)),
            escaped(file.hash.as_deref().unwrap_or("The offer gave no hash."))
        ))?;
        if let Some(it) = item.release.as_ref().filter(|release| release.stage == ReleaseStage::Released) {
            out(format!("<p>{}, {}</p>", time(it.at), self.release_step(item, it)))?;
        }
        if !item.outgoing {
            return out(format!(
                "<p>At this desk: {}. Only its sender was told who else had it.</p>",
                if item.state == ItemState::Released {
                    "not received".to_owned()
                } else {
                    spaced(item.state.as_str())
                }
            ));
        }
        let recipients = self.store.read_blocking(|db| db.recipients(item.key))?;
        let spread = Spread::of(item, &recipients);
        let reached = [("half", spread.half_ms), ("95%", spread.most_ms), ("all", spread.all_ms)].map(
            |(share, after)| {
                format!(
                    " · {share} {}",
                    after.map_or("never".to_owned(), |it| format!("after {}", duration(it)))
                )
            },
        );
        match item.wanted {
            Some(_) => out(format!(
                "<p><b>{} of {} had it</b>{}</p>",
                spread.have,
                spread.expected,
                reached.concat()
            ))?,
            None => out("<p>Nobody was asked to report the download.</p>".to_owned())?,
        }
        out(header(&["Recipient", "Status", "Reported", "Took"]))?;
        recipients.iter().try_for_each(|it| out(self.recipient(item, it)))?;
        out("</tbody></table>".to_owned())
    }

    fn recipient(&self, item: &Item, it: &Recipient) -> String {
        let preface = match it.status {
            // The desk concludes these by itself.
            Status::Expired | Status::Failed if it.stated_at.is_none() => "not by the unit; noted ",
            _ if it.aggregated => "no later than ",
            _ => "",
        };
        let reported = it.answered_at().map(|at| format!("{preface}{}", time(at)));
        let status = format!("{} {}", if it.status.has_it() { "✓" } else { "✕" }, spaced(it.status.as_str()));
        let cells = [
            self.name(Some(&it.user)),
            status,
            reported.unwrap_or_default(),
            item.delay_ms(it).map(duration).unwrap_or_default(),
        ];
        row(if it.status.has_it() { "" } else { "lacks" }, &cells)
    }
}
