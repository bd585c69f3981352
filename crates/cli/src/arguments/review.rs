//! The options of the commands that read the history.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use mcdata_desk::{
    Filter, GroupId, MessageId, Priority, Problem, Scope, Status, UserId, Via,
    history::{Document, identify_document},
    trail::Head,
};
use mcdata_scenarios::word;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Which history")]
pub(crate) struct Whose {
    /// Read every desk's, from the shared archive that the settings name
    #[arg(long)]
    pub(crate) all_desks: bool,
    /// The same, from the archive at this address
    #[arg(long, value_name = "URL")]
    pub(crate) archive: Option<String>,
}

impl Whose {
    pub(crate) fn is_all(&self) -> bool {
        self.all_desks || self.archive.is_some()
    }

    pub(crate) fn scope(&self) -> Scope {
        if self.is_all() { Scope::All } else { Scope::Desk }
    }
}

/// Whose history, and which span of it.
#[derive(Args, Clone)]
#[command(next_help_heading = "Which history")]
pub(crate) struct Span {
    /// Such as 2026-12-21, "21 Dec 14:30", yesterday or "3 days ago", in local time
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// The same. A day is included to its end
    #[arg(long, visible_alias = "to", value_name = "TIME")]
    until: Option<String>,
    /// A whole day or month, such as "last month", in place of both
    #[arg(long, value_name = "TIME", conflicts_with_all = ["from", "until"])]
    during: Option<String>,
    /// Its ID or its name
    #[arg(long, value_name = "ID")]
    group: Option<GroupId>,
    /// Only what belongs to this incident
    #[arg(long, value_name = "NAME")]
    incident: Option<String>,
    #[command(flatten)]
    pub(crate) whose: Whose,
}

impl Span {
    pub(crate) fn filter(&self) -> Filter {
        Filter {
            from: self.from.clone().or(self.during.clone()),
            to: self.until.clone().or(self.during.clone()),
            group: self.group.clone(),
            incident: self.incident.clone(),
            ..Filter::default()
        }
    }
}

/// A span, and perhaps one document in it.
#[derive(Args, Clone)]
#[command(next_help_heading = "Which history")]
pub(crate) struct Subject {
    #[command(flatten)]
    pub(crate) span: Span,
    /// A file, or its SHA-256. Each unit that was offered that content counts once, with its best status
    #[arg(long, value_name = "FILE|HASH")]
    document: Option<PathBuf>,
}

impl Subject {
    pub(crate) async fn filter(&self) -> Result<Filter, Problem> {
        let document = match &self.document {
            Some(given) if given.to_string_lossy().parse::<Document>().is_ok() && !given.exists() => {
                Some(given.to_string_lossy().into_owned())
            }
            Some(path) if !path.exists() => return Err(Document::neither_file_nor_hash()),
            Some(path) => Some(identify_document(path.clone()).await?),
            None => None,
        };
        Ok(Filter { document, ..self.span.filter() })
    }
}

#[derive(Args, Clone)]
pub(crate) struct Selection {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// As everything stood at this moment
    #[arg(long, value_name = "TIME")]
    as_of: Option<String>,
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
    /// Words of a message, a file's name, its sender or its group. In a view of units, of a unit's name
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    search: Option<String>,
}

impl Selection {
    pub(crate) async fn filter(&self) -> Result<Filter, Problem> {
        let Self { subject, as_of, sender, recipient, status, lacking, priority, via, file_name, search } =
            self.clone();
        Ok(Filter {
            as_of,
            sender,
            recipient,
            status,
            lacking,
            priority,
            via,
            file_name,
            search,
            ..subject.filter().await?
        })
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
    /// For compliance: the time within which a unit should have a file [default: 300]
    #[arg(long, value_name = "SECONDS")]
    pub(crate) within: Option<u32>,
    /// For an inquiry: the moment by which a unit is in time
    #[arg(long, value_name = "TIME")]
    pub(crate) by: Option<String>,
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
    /// Each unit and group: how many files it had in time, late and never
    Compliance,
    /// Each unit that was offered the --document: in time, late or never
    Inquiry,
}

/// What a report, its evidence and its hold are about.
#[derive(Args)]
pub(crate) struct Terms {
    /// The moment by which a unit is in time [default: the end of the span]
    #[arg(long, value_name = "TIME")]
    by: Option<String>,
    #[command(flatten)]
    pub(crate) subject: Subject,
}

impl Terms {
    pub(crate) async fn filter(&self) -> Result<Filter, Problem> {
        Ok(Filter { by: self.by.clone(), ..self.subject.filter().await? })
    }
}

#[derive(Args)]
pub(crate) struct Report {
    /// The file to write
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) terms: Terms,
}

#[derive(Args)]
pub(crate) struct Inquire {
    /// One send, as in `mcdata history`, in place of a document
    #[arg(required_unless_present = "document", conflicts_with = "document")]
    pub(crate) id: Option<MessageId>,
    #[command(flatten)]
    pub(crate) terms: Terms,
}

#[derive(Subcommand)]
pub(crate) enum Hold {
    /// Keep what a report with these options rests on
    Add {
        #[arg(id = "hold", value_name = "NAME")]
        name: String,
        #[command(flatten)]
        terms: Box<Terms>,
    },
    /// List the holds, oldest first
    List,
    /// Let retention delete it again
    Remove {
        #[arg(id = "hold", value_name = "NAME")]
        name: String,
    },
}

#[derive(Args)]
pub(crate) struct Show {
    /// As in `sent` or `mcdata history`
    pub(crate) id: MessageId,
    /// As it stood at this moment
    #[arg(long, value_name = "TIME")]
    pub(crate) as_of: Option<String>,
    #[command(flatten)]
    pub(crate) whose: Whose,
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
    /// Check a package of evidence instead, which needs no data folder
    #[arg(long, value_name = "FILE", conflicts_with = "head")]
    pub(crate) evidence: Option<PathBuf>,
    /// The fingerprint of the key that must have signed it
    #[arg(long, value_name = "FINGERPRINT", requires = "evidence")]
    pub(crate) key: Option<String>,
}
