//! A filtered view of the history as CSV, XLSX or JSON.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

use chrono::{DateTime, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Recipient, ReleaseStage, Status, Store, Via,
    history::{Compliance, Delivery, Episode, Inquiry, Punctuality, Query, Step, UnitOutcome},
};

use super::{
    History,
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
    "sha256",
    "reports_asked",
    "protection",
    "version",
    "reply",
    "replied_at",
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
const COMPLIANCE: &[&str] = &[
    "unit",
    "group",
    "unit_name",
    "group_name",
    "sent",
    "in_time",
    "late",
    "never",
    "percent_in_time",
    "within_seconds",
];
const COMPLIANCE_OF_GROUPS: &[&str] = &[
    "group",
    "group_name",
    "units",
    "sent",
    "in_time",
    "late",
    "never",
    "percent_in_time",
    "within_seconds",
];

const INQUIRY: &[&str] = &[
    "unit",
    "unit_name",
    "outcome",
    "by",
    "status_then",
    "had_at",
    "status",
    "file",
    "sent_at",
    "sender",
    "group",
    "id",
];

fn text(value: Option<impl ToString>) -> Cell {
    value.map_or(Cell::Empty, |value| Cell::Text(value.to_string()))
}

fn time(value: Option<DateTime<Utc>>) -> Cell {
    value.map_or(Cell::Empty, Cell::Time)
}

fn seconds(milliseconds: Option<f64>) -> Cell {
    milliseconds.map_or(Cell::Empty, |it| Cell::Decimal(it / 1000.0))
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
        let within = filter.target_seconds()?;
        if view == View::Emergencies && query.document.is_some() {
            return Err(Problem::new(
                Code::BadCommand,
                "A document has no emergencies. Leave it out, or choose another view.",
            ));
        }
        let inquiry = match view {
            View::Inquiry => Some(self.inquire(filter, |_, _, it| Ok(it)).await?),
            _ => None,
        };
        CHOSEN_PATHS
            .run(may_block!(move || {
                let ending = format!(".{}", format.extension());
                let path = path.map_or_else(|| in_downloads(view.layout().0, &ending), Ok)?;
                write_whole(&path, |file, folder| {
                    let mut export =
                        Export::start(file, format, view, folder, store.read_blocking(Names::read)?)?;
                    export.write(&store, &query, view, within, inquiry)?;
                    export.finish()
                })
            }))
            .await
    }
}

impl View {
    /// What its file is called, and its columns.
    fn layout(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Deliveries => ("history", DELIVERIES),
            Self::Emergencies => ("emergencies", EMERGENCIES),
            Self::Days => ("days", DAYS),
            Self::Units => ("units", UNITS),
            Self::Compliance => ("compliance", COMPLIANCE),
            Self::Inquiry => ("inquiry", INQUIRY),
        }
    }
}

/// One that is being written, in `folder`.
pub(super) struct Export<'a> {
    table: Table,
    folder: &'a Path,
    names: Names,
}

impl<'a> Export<'a> {
    pub(super) fn start(
        file: File,
        format: ExportFormat,
        view: View,
        folder: &'a Path,
        names: Names,
    ) -> Result<Self, Problem> {
        let table = Table::start(file, format, view.layout().1, folder, XLSX_ROWS);
        Ok(Self { table: table.map_err(|error| problems::disk(folder, &error))?, folder, names })
    }

    /// Gives the number of rows.
    pub(super) fn finish(self) -> Result<u64, Problem> {
        self.table.finish().map_err(|error| problems::disk(self.folder, &error))
    }

    fn on_disk(&self, written: io::Result<()>) -> Result<(), Problem> {
        written.map_err(|error| problems::disk(self.folder, &error))
    }

    fn row(&mut self, cells: Vec<Cell>) -> Result<(), Problem> {
        let written = self.table.row(cells);
        self.on_disk(written)
    }

    /// Each page of deliveries is a snapshot of its own, so that a long export does not keep the write-ahead log from
    /// being reused.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn write(
        &mut self,
        store: &Store,
        query: &Query,
        view: View,
        within: u32,
        inquiry: Option<Inquiry>,
    ) -> Result<(), Problem> {
        match view {
            View::Deliveries => {
                let mut cursor = store.read_blocking(|db| db.oldest_first(query))?;
                self.deliveries(|| store.read_blocking(|db| db.deliveries(query, &mut cursor)))
            }
            View::Emergencies => store
                .read_blocking(|db| db.episodes(query))?
                .into_iter()
                .try_for_each(|it| self.row(emergency(it))),
            View::Days => {
                store.read_blocking(|db| db.overview(query, 0))?.days.into_iter().try_for_each(|it| {
                    let counts =
                        [it.totals.files, it.totals.expected, it.totals.downloaded, it.totals.rejected];
                    self.row([Cell::Text(it.day)].into_iter().chain(counts.map(Cell::Count)).collect())
                })
            }
            View::Units => store.read_blocking(|db| db.unit_totals(query))?.into_iter().try_for_each(|it| {
                let any = Query { search: None, ..query.clone() };
                let usual = store.read_blocking(|db| db.usual_delay_ms(&it.user, &any))?;
                self.row(vec![
                    text(Some(&it.user)),
                    Cell::Text(self.names.of(&it.user)),
                    Cell::Count(it.sent),
                    Cell::Count(it.lacks),
                    seconds(usual.map(|it| it as f64)),
                ])
            }),
            View::Compliance => self.compliance(store.read_blocking(|db| db.compliance(query, within))?),
            View::Inquiry => inquiry.iter().try_for_each(|it| {
                it.units.iter().try_for_each(|unit| self.row(outcome(it, unit, &self.names)))
            }),
        }
    }

    pub(super) fn deliveries(
        &mut self,
        mut next_page: impl FnMut() -> mcdata_store::Result<Vec<Delivery>>,
    ) -> Result<(), Problem> {
        loop {
            let page = next_page()?;
            if page.is_empty() {
                return Ok(());
            }
            page.iter().try_for_each(|it| self.row(delivery(it, &self.names)))?;
        }
    }

    /// A workbook has the groups' sums on a second sheet.
    fn compliance(
        &mut self,
        Compliance { within_seconds, units, groups }: Compliance,
    ) -> Result<(), Problem> {
        let figures = |Punctuality { sent, in_time, late, never }| {
            // Rounded down, so that 100 means all.
            let percent = Cell::Decimal((in_time * 1000 / sent) as f64 / 10.0);
            [sent, in_time, late, never]
                .map(Cell::Count)
                .into_iter()
                .chain([percent, Cell::Count(within_seconds.into())])
        };
        for it in units {
            let names = [Some(self.names.of(&it.unit)), it.group.as_ref().map(|group| self.names.of(group))];
            let ids = [text(Some(it.unit)), text(it.group)];
            self.row(ids.into_iter().chain(names.map(text)).chain(figures(it.files)).collect())?;
        }
        let sums = groups.into_iter().map(|it| {
            let name = text(it.group.as_ref().map(|group| self.names.of(group)));
            [text(it.group), name, Cell::Count(it.units)].into_iter().chain(figures(it.files)).collect()
        });
        let written = self.table.add_summary("Groups", COMPLIANCE_OF_GROUPS, sums);
        self.on_disk(written)
    }
}

/// What was received has one row, for this desk's user.
fn delivery(Delivery { item, recipient }: &Delivery, names: &Names) -> Vec<Cell> {
    let recipient = recipient.as_ref();
    let (file, group) = (item.file.as_ref(), item.group_of(recipient));
    let user = recipient.map(|it| &it.user).or((!item.outgoing).then_some(&item.account));
    let release = item.release.as_ref().filter(|release| release.stage == ReleaseStage::Released);
    vec![
        Cell::Time(item.happened_at()),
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
        text(item.via_to(recipient).or(item.off_network.then_some(Via::Direct)).map(Via::as_str)),
        text(file.and_then(|file| file.hash.as_ref())),
        time(release.map(|it| it.at)),
        text(release.and_then(|it| it.by.as_ref())),
        text(release.and_then(|it| it.reason.as_ref())),
        text(item.text.as_ref()),
        text(file.and_then(|file| file.sha256.as_ref())),
        Cell::Flag(item.wanted.is_some()),
        text(Some(item.protection.as_str())),
        file.map_or(Cell::Empty, |_| Cell::Count(item.version.into())),
        text(recipient.and_then(|it| it.reply.as_ref())),
        time(recipient.and_then(|it| it.replied_at)),
    ]
}

fn outcome(inquiry: &Inquiry, unit: &UnitOutcome, names: &Names) -> Vec<Cell> {
    let Recipient { user, had_at, status, .. } = &unit.recipient;
    let send = inquiry.sends.iter().find(|it| it.key == unit.item);
    vec![
        text(Some(user)),
        Cell::Text(names.of(user)),
        text(Some(unit.timeliness.as_str())),
        time(inquiry.by),
        text(unit.status_then.map(Status::as_str)),
        time(*had_at),
        text(Some(status.as_str())),
        text(send.and_then(|it| it.file.as_ref()).map(|it| &it.name)),
        time(send.and_then(|it| it.sent_at)),
        text(send.and_then(|it| it.sender.as_ref())),
        text(send.and_then(|it| it.group_of(Some(&unit.recipient)))),
        text(send.map(|it| it.id)),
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
