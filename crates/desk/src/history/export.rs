//! A filtered view of the history as CSV, XLSX or JSON.

use std::path::PathBuf;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_store::{
    Item, Recipient, ReleaseStage, Store, Via,
    history::{Episode, Query, Step},
};

use super::{
    History, all_episodes, concerned, each_found,
    names::Names,
    table::{Cell, Table, XLSX_ROWS},
};
use crate::{
    ExportFormat, Filter, LocalFile, View,
    files::{
        destination::{in_downloads, write_whole},
        lane::CHOSEN_PATHS,
    },
    problems,
};

const DELIVERIES: &[&str] = &[
    "sent_at",
    "id",
    "sender",
    "group",
    "file",
    "size",
    "recipient",
    "status",
    "reported_at",
    "had_at",
    "delay_seconds",
    "sender_name",
    "group_name",
    "recipient_name",
    "direction",
    "priority",
    "via",
    "hash",
    "released_at",
    "released_by",
    "release_reason",
    "text",
];
const EMERGENCIES: &[&str] = &[
    "raised_at",
    "kind",
    "priority",
    "group",
    "raised_by",
    "acknowledged_at",
    "acknowledged_by",
    "seconds_to_acknowledge",
    "cancelled_at",
    "cancelled_by",
    "seconds_to_cancel",
    "closed_at",
    "closed_by",
    "seconds_to_close",
    "verdict",
    "note",
];
const DAYS: &[&str] = &["day", "files", "expected", "downloaded", "rejected"];
const UNITS: &[&str] = &["user", "name", "sent", "lacks", "usual_delay_seconds"];

fn text(value: Option<impl ToString>) -> Cell {
    value.map_or(Cell::Empty, |value| Cell::Text(value.to_string()))
}

fn time(value: Option<DateTime<Utc>>) -> Cell {
    value.map_or(Cell::Empty, Cell::Time)
}

fn seconds(milliseconds: Option<f64>) -> Cell {
    milliseconds.map_or(Cell::Empty, |it| Cell::Seconds(it / 1000.0))
}

impl ExportFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Json => "json",
        }
    }
}

impl History {
    /// Gives the file and its number of rows. With no path, it goes to the user's downloads.
    pub async fn export(
        &self,
        filter: &Filter,
        view: View,
        format: ExportFormat,
        path: Option<PathBuf>,
    ) -> Result<(LocalFile, u64), Problem> {
        let (store, query) = (self.0.clone(), filter.to_query()?);
        let (stem, columns) = match view {
            View::Deliveries => ("history", DELIVERIES),
            View::Emergencies => ("emergencies", EMERGENCIES),
            View::Days => ("days", DAYS),
            View::Units => ("units", UNITS),
        };
        CHOSEN_PATHS
            .run(may_block!(move || {
                let path =
                    path.map_or_else(|| in_downloads(stem, &format!(".{}", format.extension())), Ok)?;
                write_whole(&path, |file, folder| {
                    let disk = |error| problems::disk(folder, &error);
                    let mut table = Table::start(file, format, columns, folder, XLSX_ROWS).map_err(disk)?;
                    write_rows(&store, &query, view, |cells| table.row(cells).map_err(disk))?;
                    table.finish().map_err(disk)
                })
            }))
            .await
    }
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn write_rows(
    store: &Store,
    query: &Query,
    view: View,
    mut row: impl FnMut(Vec<Cell>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let (names, overview) = (Names::read(store)?, || store.read_blocking(|db| db.overview(query, None)));
    match view {
        View::Deliveries => each_found(store, query, |item| {
            let recipients = store.read_blocking(|db| concerned(db, query, &item))?;
            recipients.iter().try_for_each(|recipient| row(delivery(&item, recipient.as_ref(), &names)))
        }),
        View::Emergencies => {
            all_episodes(store, query)?.into_iter().try_for_each(|episode| row(emergency(episode)))
        }
        View::Days => overview()?.days.into_iter().try_for_each(|it| {
            let counts = [it.totals.files, it.totals.expected, it.totals.downloaded, it.totals.rejected]
                .map(Cell::Count);
            row([Cell::Text(it.day)].into_iter().chain(counts).collect())
        }),
        View::Units => overview()?.units.into_iter().try_for_each(|it| {
            let usual = store.read_blocking(|db| db.unit_record(&it.user, query))?.usual_delay_ms;
            row(vec![
                text(Some(&it.user)),
                Cell::Text(names.of(&it.user)),
                Cell::Count(it.sent),
                Cell::Count(it.lacks),
                seconds(usual.map(|it| it as f64)),
            ])
        }),
    }
}

/// What was received has one row, for this desk's user.
fn delivery(item: &Item, recipient: Option<&Recipient>, names: &Names) -> Vec<Cell> {
    let (file, group) = (item.file.as_ref(), item.party.group());
    let user = recipient.map(|it| &it.user).or((!item.outgoing).then_some(&item.account));
    let release = item.release.as_ref().filter(|release| release.stage == ReleaseStage::Released);
    vec![
        Cell::Time(item.sent_at.unwrap_or(item.at)),
        text(Some(item.id)),
        text(item.sender.as_ref()),
        text(group),
        text(file.map(|file| &file.name)),
        file.and_then(|file| file.size).map_or(Cell::Empty, Cell::Count),
        text(user),
        text(recipient.map(|it| it.status.as_str()).or((!item.outgoing).then(|| item.state.as_str()))),
        time(recipient.and_then(Recipient::answered_at)),
        time(recipient.and_then(|it| it.had_at)),
        seconds(recipient.and_then(|it| item.delay_ms(it)).map(|it| it as f64)),
        text(item.sender.as_ref().map(|sender| names.of(sender))),
        text(group.map(|group| names.of(group))),
        text(user.map(|user| names.of(user))),
        text(Some(if item.outgoing { "sent" } else { "received" })),
        text(Some(item.priority)),
        text(
            recipient
                .and_then(|it| it.via)
                .or(item.via())
                .or(item.off_network.then_some(Via::Direct))
                .map(Via::as_str),
        ),
        text(file.and_then(|file| file.hash.as_ref())),
        time(release.map(|it| it.at)),
        text(release.and_then(|it| it.by.as_ref())),
        text(release.and_then(|it| it.reason.as_ref())),
        text(item.text.as_ref()),
    ]
}

fn emergency(episode: Episode) -> Vec<Cell> {
    let step = |step: Option<Step>| {
        let step = step.as_ref();
        [
            time(step.map(|it| it.at)),
            text(step.and_then(|it| it.by.as_ref())),
            seconds(step.map(|it| it.after_ms as f64)),
        ]
    };
    let raised = [
        Cell::Time(episode.raised_at),
        text(episode.kind.map(|it| it.as_str())),
        text(episode.priority),
        text(episode.group),
        text(episode.user),
    ];
    let steps = [episode.acknowledged, episode.cancelled, episode.closed].into_iter().flat_map(step);
    raised
        .into_iter()
        .chain(steps)
        .chain([text(episode.verdict.map(|it| it.as_str())), text(episode.note)])
        .collect()
}
