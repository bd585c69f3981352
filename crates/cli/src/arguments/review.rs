//! The options of the commands that read the history.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use mcdata_desk::{Filter, GroupId, MessageId, Priority, Status, UserId, Via, trail::Head};
use mcdata_scenarios::word;

/// Whose history, and which span of it.
#[derive(Args)]
#[command(next_help_heading = "Which history")]
pub(crate) struct Span {
    /// Such as 2026-12-21, "21 Dec 14:30", yesterday or "3 days ago", in local time
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// The same. A day is included to its end
    #[arg(long, visible_alias = "to", value_name = "TIME")]
    until: Option<String>,
    #[arg(long, value_name = "ID")]
    group: Option<GroupId>,
    /// Read every desk's, from the shared archive that the settings name
    #[arg(long)]
    pub(crate) all_desks: bool,
}

impl Span {
    pub(crate) fn filter(&self) -> Filter {
        Filter {
            from: self.from.clone(),
            to: self.until.clone(),
            group: self.group.clone(),
            ..Filter::default()
        }
    }
}

#[derive(Args)]
pub(crate) struct Selection {
    #[command(flatten)]
    pub(crate) span: Span,
    #[arg(long, value_name = "ID")]
    sender: Option<UserId>,
    #[arg(long, value_name = "ID")]
    recipient: Option<UserId>,
    /// A recipient's, such as no-report, rejected or downloaded
    #[arg(long, value_parser = word::<Status>)]
    status: Option<Status>,
    /// Only recipients who do not have it
    #[arg(long)]
    lacking: bool,
    /// normal, imminent-peril or emergency
    #[arg(long, value_parser = word::<Priority>)]
    priority: Option<Priority>,
    /// The way that a file travelled: http, media, signalling, flute, mb2 or direct
    #[arg(long, value_parser = word::<Via>)]
    via: Option<Via>,
    /// Any part of a file's name
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    file_name: Option<String>,
    /// Words of a message, a file's name, its sender or its group
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    search: Option<String>,
}

impl Selection {
    pub(crate) fn filter(self) -> Filter {
        let Self { span, sender, recipient, status, lacking, priority, via, file_name, search } = self;
        Filter { sender, recipient, status, lacking, priority, via, file_name, search, ..span.filter() }
    }
}

#[derive(Args)]
pub(crate) struct HistoryArguments {
    /// A row for each file and recipient [default: table, or json with --json]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    #[command(flatten)]
    pub(crate) selection: Selection,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Args)]
pub(crate) struct Export {
    /// Its ending gives the format: .csv, .xlsx or .json
    pub(crate) file: PathBuf,
    /// What there is a row for
    #[arg(long, default_value = "files")]
    pub(crate) view: View,
    #[command(flatten)]
    pub(crate) selection: Selection,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum View {
    /// Each file sent, and each recipient
    Files,
    /// Each text sent, and each recipient
    Texts,
    /// Both, and what was received too
    All,
    /// Each alarm that was raised
    Emergencies,
    Days,
    Units,
}

#[derive(Args)]
pub(crate) struct Report {
    /// The HTML file to write
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) span: Span,
}

#[derive(Args)]
pub(crate) struct Show {
    /// As in `sent` or `mcdata history`
    pub(crate) id: MessageId,
    /// Look in the shared archive that the settings name
    #[arg(long)]
    pub(crate) all_desks: bool,
}

#[derive(Args)]
pub(crate) struct Unit {
    pub(crate) user: UserId,
    #[command(flatten)]
    pub(crate) span: Span,
}

#[derive(Args)]
pub(crate) struct Verify {
    /// A head from a report, a backup or the archive. Only with one can a cut-off or rewritten trail be found
    #[arg(long)]
    pub(crate) head: Option<Head>,
}
