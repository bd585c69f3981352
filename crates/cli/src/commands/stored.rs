//! The commands that only read.

use std::pin::pin;

use futures_util::TryStreamExt;
use mcdata_desk::{Command, Event, History, Item, Problem, Reply};

use super::review;
use crate::{
    arguments::{
        Options,
        review::{Format, HistoryArguments, Whose},
    },
    exit::{Ended, Exit, Failure},
    output::{Output, history::HistoryWriter},
};

fn open(options: &Options, output: &mut Output) -> Result<Option<History>, Problem> {
    // These need no profile, but use the names in one.
    if let Some(profile) = options.loader().ok().and_then(|it| it.last_known()) {
        output.use_names_from(&profile);
    }
    let folder = options.data_dir()?;
    let archive = History::open(&folder)?;
    if archive.is_none() {
        output.warning(&format!("Nothing is stored in {}. Is --data-dir right?", folder.display()));
    }
    Ok(archive)
}

pub(crate) async fn messages(options: &Options, output: &mut Output) -> Ended {
    if let Some(archive) = open(options, output)? {
        let mut messages = pin!(archive.messages());
        while let Some(message) = messages.try_next().await? {
            output.event(&message)?;
        }
    }
    Ok(Exit::Done)
}

pub(crate) async fn inbox(options: &Options, output: &mut Output) -> Ended {
    let unread: Vec<Item> = ask(Command::Inbox { before: None, limit: Some(500) }, options, output).await?;
    unread.iter().try_for_each(|item| output.event(&Event::announcing(item)))?;
    if unread.is_empty() {
        output.note("Nothing is unread.");
    }
    Ok(Exit::Done)
}

/// For a list, which is empty in a folder where nothing is stored.
pub(super) async fn ask<T>(
    command: Command,
    options: &Options,
    output: &mut Output,
) -> Result<Vec<T>, Failure>
where
    Vec<T>: TryFrom<Reply, Error = Problem>,
{
    if open(options, output)?.is_none() {
        return Ok(Vec::new());
    }
    Ok(review::open(options, &Whose::default(), output).await?.ask(command).await?)
}

pub(crate) async fn history(arguments: HistoryArguments, options: &Options, output: &mut Output) -> Ended {
    let whose = &arguments.selection.subject.span.whose;
    let filter = arguments.selection.filter().await?;
    let mut archive = None;
    if whose.is_all() || open(options, output)?.is_some() {
        let (reviewer, scope) = review::open_for(&filter, whose, options, output).await?;
        archive = Some(reviewer.history(scope).await?);
    }
    let rows = archive.as_ref().map(|archive| archive.history(&filter)).transpose()?;
    let mut writer = HistoryWriter::start(arguments.format.unwrap_or(if options.json {
        Format::Json
    } else {
        Format::Table
    }))?;
    if let Some(rows) = rows {
        let mut rows = pin!(rows);
        while let Some(row) = rows.try_next().await? {
            writer.row(&row)?;
        }
    }
    writer.finish()?;
    Ok(Exit::Done)
}

pub(crate) async fn alarms(options: &Options, output: &mut Output) -> Ended {
    if let Some(archive) = open(options, output)? {
        archive
            .alarms()
            .await?
            .iter()
            .try_for_each(|alarm| output.either(alarm, &output.names.alarm(alarm)))?;
    }
    Ok(Exit::Done)
}

pub(crate) async fn emergency_log(options: &Options, output: &mut Output) -> Ended {
    if let Some(archive) = open(options, output)? {
        let mut entries = pin!(archive.emergency_log());
        while let Some(entry) = entries.try_next().await? {
            output.either(&entry, &output.names.log_entry(&entry))?;
        }
    }
    Ok(Exit::Done)
}
