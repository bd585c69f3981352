//! A supervisor's questions. None of these signs in.

use mcdata_desk::{
    Address, Code, ExportFormat, Filter, History, MessageId, Problem, Settings, SharedArchive, View,
    history::{Direction, Kind},
};
use serde_json::json;

use crate::{
    arguments::{
        Options,
        review::{self, Export, Report, Show, Span, Unit},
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
pub(super) async fn open(
    options: &Options,
    all_desks: bool,
    output: &mut Output,
) -> Result<History, Failure> {
    let folder = options.data_dir()?;
    let archive = if all_desks {
        let mut address = archive_address(options)?;
        address.is_practice = match History::open(&folder) {
            Ok(Some(own)) => own.is_practice().await,
            // A supervisor's own folder, with no history.
            _ => async { SharedArchive::connect(&address).await?.has_only_practice().await }.await,
        }
        .map_err(Failure::refused)?;
        let copy = History::of_all_desks(&folder, &address)?;
        copy.catch_up(&address).await.map_err(Failure::refused)?;
        copy
    } else {
        let empty = || {
            Problem::new(
                Code::NoHistory,
                format!("Nothing is stored in {}. Check --data-dir.", folder.display()),
            )
        };
        History::open(&folder)?.ok_or_else(empty)?
    };
    output.names = archive.names().await?.into();
    Ok(archive)
}

pub(crate) async fn show(arguments: Show, options: &Options, output: &mut Output) -> Ended {
    let archive = open(options, arguments.all_desks, output).await?;
    let item = archive.item_with_id(arguments.id).await?.ok_or_else(|| no_such_item(arguments.id))?;
    let (spread, recipients) = archive.spread(item.key).await?;
    output.either(
        &json!({ "item": item, "spread": spread, "recipients": recipients }),
        &output.names.spread(&item, &spread, &recipients),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn unit(Unit { user, span }: Unit, options: &Options, output: &mut Output) -> Ended {
    let archive = open(options, span.all_desks, output).await?;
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
    let overview = open(options, span.all_desks, output).await?.overview(&span.filter()).await?;
    output.either(&overview, &output.names.overview(&overview))?;
    Ok(Exit::Done)
}

pub(crate) async fn export(
    Export { file, view, selection }: Export,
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
    };
    let archive = open(options, selection.span.all_desks, output).await?;
    let filter = Filter { kind, direction: kind.map(|_| Direction::Sent), ..selection.filter() };
    let (file, rows) = archive.export(&filter, view, format, Some(file)).await?;
    output.either(
        &json!({ "event": "exported", "path": file.path, "rows": rows }),
        &format!("Rows written to {}: {rows}", file.path.display()),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn report(Report { file, span }: Report, options: &Options, output: &mut Output) -> Ended {
    let file =
        open(options, span.all_desks, output).await?.incident_report(&span.filter(), Some(file)).await?;
    output.either(
        &json!({ "event": "reported", "path": file.path }),
        &format!("The report is {}", file.path.display()),
    )?;
    Ok(Exit::Done)
}
