//! A supervisor's questions. None of these signs in.

use clap::{ArgMatches, FromArgMatches};
use mcdata_desk::{
    Address, Code, ExportFormat, Filter, History, MessageId, Named, Problem, Settings, SharedArchive, View,
    history::{Direction, Kind},
    moment, names_in,
};
use serde_json::json;

use crate::{
    arguments::{
        Options,
        review::{self, Export, Show, Span, Unit, Whose},
    },
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(super) fn no_such_item(id: MessageId) -> Problem {
    Problem::new(
        Code::UnknownItem,
        format!("The history has no text or file {id}. Check the ID, and --data-dir."),
    )
}

pub(super) fn archive_address(options: &Options) -> Result<Address, Problem> {
    let folder = options.data_dir()?;
    let missing = || {
        Problem::new(
            Code::NoArchive,
            format!(
                "No shared archive is set. Add `archive_url` to {}.",
                folder.join("settings.toml").display()
            ),
        )
    };
    Settings::read(&options.home_dir()?)?.archive()?.ok_or_else(missing)
}

/// An archive that cannot be reached is a failure, since a script would take a stale copy for the truth.
async fn history_of(options: &Options, whose: &Whose) -> Result<History, Failure> {
    let folder = options.data_dir()?;
    if !whose.is_all() {
        let empty = || {
            Problem::new(
                Code::NoHistory,
                format!("Nothing is stored in {}. Check --data-dir.", folder.display()),
            )
        };
        return Ok(History::open(&folder)?.ok_or_else(empty)?);
    }
    let mut address = whose.archive.as_deref().map_or_else(|| archive_address(options), str::parse)?;
    address.is_practice = match History::open(&folder) {
        Ok(Some(own)) => own.is_practice().await,
        // A supervisor's own folder, with no history.
        _ => SharedArchive::is_of_practice(&address).await,
    }
    .map_err(Failure::refused)?;
    let copy = History::of_all_desks(&folder, &address)?;
    copy.catch_up(&address).await.map_err(Failure::refused)?;
    Ok(copy)
}

pub(super) async fn open(options: &Options, whose: &Whose, output: &mut Output) -> Result<History, Failure> {
    let history = history_of(options, whose).await?;
    output.names = history.names().await?.into();
    if whose.is_all()
        && let Ok(Some(own)) = History::open(&options.data_dir()?)
    {
        history.lag_behind(Some(&own)).await?.iter().for_each(|it| output.warning(&it.message));
    }
    Ok(history)
}

/// The history's for a command that reads it, and otherwise the profile's.
pub(crate) async fn known_names(mut matches: &ArgMatches, options: &Options) -> Result<Vec<Named>, Failure> {
    while let Some((_, inner)) = matches.subcommand() {
        matches = inner;
    }
    if matches.ids().any(|it| it == "all_desks") {
        let whose = Whose::from_arg_matches(matches).unwrap_or_default();
        return Ok(history_of(options, &whose).await?.names().await?);
    }
    Ok(options.loader()?.last_known().as_ref().map(names_in).unwrap_or_default())
}

/// Says what the answer may lack: a document's sends from other desks, or what retention has deleted.
pub(super) async fn note_gaps(
    history: &History,
    filter: &Filter,
    whose: &Whose,
    options: &Options,
    output: &Output,
) -> Result<(), Problem> {
    if filter.document.is_some() && !whose.is_all() && archive_address(options).is_ok() {
        output.note("These are this desk's sends. Add --all-desks for every desk's.");
    }
    history.removal_within(filter).await?.iter().for_each(|it| output.warning(&it.message));
    Ok(())
}

pub(crate) async fn show(Show { id, as_of, whose }: Show, options: &Options, output: &mut Output) -> Ended {
    let as_of = moment(&as_of)?;
    let archive = open(options, &whose, output).await?;
    let key = archive.item_with_id(id).await?.ok_or_else(|| no_such_item(id))?.key;
    let item = archive.item(key, as_of).await?;
    let (spread, recipients) = archive.spread(key, as_of).await?;
    if as_of.is_some_and(|it| it < item.happened_at()) {
        output.warning("It had not gone or arrived by then.");
    }
    output.either(
        &json!({ "item": item, "spread": spread, "recipients": recipients }),
        &output.names.spread(&item, &spread, &recipients),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn unit(Unit { user, span }: Unit, options: &Options, output: &mut Output) -> Ended {
    let archive = open(options, &span.whose, output).await?;
    let record = archive.unit_record(user.clone(), &span.filter()).await?;
    let lacked =
        Filter { recipient: Some(user.clone()), lacking: true, kind: Some(Kind::File), ..span.filter() };
    let lacked = archive.find(&lacked, None, None).await?;
    output.either(
        &json!({ "user": user, "record": record, "lacks": lacked }),
        &output.names.unit(&user, &record, &lacked),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn overview(span: Span, options: &Options, output: &mut Output) -> Ended {
    let archive = open(options, &span.whose, output).await?;
    note_gaps(&archive, &span.filter(), &span.whose, options, output).await?;
    let overview = archive.overview(&span.filter()).await?;
    output.either(&overview, &output.names.overview(&overview))?;
    Ok(Exit::Done)
}

pub(crate) async fn export(
    Export { file, view, within, by, selection }: Export,
    options: &Options,
    output: &mut Output,
) -> Ended {
    let has_ending = |format: &ExportFormat| {
        file.extension().is_some_and(|it| it.eq_ignore_ascii_case(format.extension()))
    };
    let format = [ExportFormat::Csv, ExportFormat::Xlsx, ExportFormat::Json].into_iter().find(has_ending);
    let format = format.ok_or_else(|| {
        Problem::new(Code::Usage, "The file's name must end in .csv, .xlsx or .json, which gives its format.")
    })?;
    let (view, kind) = match view {
        review::View::Files => (View::Deliveries, Some(Kind::File)),
        review::View::Texts => (View::Deliveries, Some(Kind::Text)),
        review::View::All => (View::Deliveries, None),
        review::View::Emergencies => (View::Emergencies, None),
        review::View::Days => (View::Days, None),
        review::View::Units => (View::Units, None),
        review::View::Compliance => (View::Compliance, None),
        review::View::Inquiry => (View::Inquiry, None),
    };
    if within.is_some() && view != View::Compliance {
        return Err(Problem::new(Code::Usage, "--within is for --view compliance. Add that.").into());
    }
    if by.is_some() && view != View::Inquiry {
        return Err(Problem::new(Code::Usage, "--by is for --view inquiry. Add that.").into());
    }
    let archive = open(options, &selection.subject.span.whose, output).await?;
    let filter =
        Filter { kind, direction: kind.map(|_| Direction::Sent), within, by, ..selection.filter().await? };
    note_gaps(&archive, &filter, &selection.subject.span.whose, options, output).await?;
    let (file, rows) = archive.export(&filter, view, format, Some(file)).await?;
    output.either(
        &json!({ "event": "exported", "path": file.path, "rows": rows }),
        &format!("Rows written to {}: {rows}", file.path.display()),
    )?;
    Ok(Exit::Done)
}
