//! A supervisor's questions. None of these signs in.

use clap::{ArgMatches, FromArgMatches};
use mcdata_desk::{
    AboutItem, Address, AliasId, Code, Command, ExportFormat, Filter, Item, Listing, LocalFile, Named,
    Problem, Question, Recipient, Reviewer, Scope, Settings, View,
    history::{Direction, Found, Kind, Spread},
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
async fn reviewer_of(
    options: &Options,
    whose: &Whose,
) -> Result<(Reviewer, Vec<Named>, Option<Problem>), Failure> {
    let mut reviewer = Reviewer::of_folder(options.data_dir()?);
    let mut lag = None;
    if whose.is_all() {
        let address = whose.archive.as_deref().map_or_else(|| archive_address(options), str::parse)?;
        lag = reviewer.read_archive(address).await.map_err(Failure::refused)?;
    }
    let names = reviewer.ask(Command::Names { scope: whose.scope() }).await?;
    Ok((reviewer, names, lag))
}

pub(super) async fn open(options: &Options, whose: &Whose, output: &mut Output) -> Result<Reviewer, Failure> {
    let (reviewer, names, lag) = reviewer_of(options, whose).await?;
    output.names = names.into();
    output.warn_of(lag);
    Ok(reviewer)
}

/// The same, and says what the answer may lack: a document's sends from other desks, or what retention has deleted.
pub(super) async fn open_for(
    filter: &Filter,
    whose: &Whose,
    options: &Options,
    output: &mut Output,
) -> Result<(Reviewer, Scope), Failure> {
    let (reviewer, scope) = (open(options, whose, output).await?, whose.scope());
    if filter.document.is_some() && !whose.is_all() && archive_address(options).is_ok() {
        output.note("These are this desk's sends. Add --all-desks for every desk's.");
    }
    let removals = Command::Removals(Question { filter: filter.clone(), scope });
    output.warn_of(reviewer.ask::<Vec<Problem>>(removals).await?);
    Ok((reviewer, scope))
}

/// The history's for a command that reads it, and otherwise the profile's, with its roles.
pub(crate) async fn known_names(
    mut matches: &ArgMatches,
    options: &Options,
) -> Result<(Vec<Named>, Vec<AliasId>), Failure> {
    while let Some((_, inner)) = matches.subcommand() {
        matches = inner;
    }
    if matches.ids().any(|it| it == "all_desks") {
        let whose = Whose::from_arg_matches(matches).unwrap_or_default();
        return Ok((reviewer_of(options, &whose).await?.1, Vec::new()));
    }
    let profile = options.loader()?.last_known();
    Ok(profile.map(|it| (names_in(&it), [it.aliases, it.roles].concat())).unwrap_or_default())
}

pub(crate) async fn show(Show { id, as_of, whose }: Show, options: &Options, output: &mut Output) -> Ended {
    let time = moment(&as_of)?;
    let (reviewer, scope) = (open(options, &whose, output).await?, whose.scope());
    let key = reviewer.ask::<Item>(Command::ItemWithId { id, scope }).await?.key;
    let about = || AboutItem { item: key, as_of: as_of.clone(), scope };
    let item: Item = reviewer.ask(Command::Item(about())).await?;
    let recipients: Vec<Recipient> = reviewer.ask(Command::Recipients(about())).await?;
    let spread = Spread::of(&item, &recipients);
    let absences = reviewer.history(scope).await?.absences(&item, &recipients, time).await?;
    if time.is_some_and(|it| it < item.happened_at()) {
        output.warning("It had not gone or arrived by then.");
    }
    output.either(
        &json!({ "item": item, "spread": spread, "recipients": recipients, "absences": absences }),
        &output.names.spread(&item, &spread, &recipients, &absences),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn unit(Unit { user, span }: Unit, options: &Options, output: &mut Output) -> Ended {
    let (reviewer, scope) = (open(options, &span.whose, output).await?, span.whose.scope());
    let record =
        reviewer.ask(Command::UnitRecord { user: user.clone(), filter: span.filter(), scope }).await?;
    let filter =
        Filter { recipient: Some(user.clone()), lacking: true, kind: Some(Kind::File), ..span.filter() };
    let lacked: Vec<Found> =
        reviewer.ask(Command::Find(Listing { filter, before: None, limit: None, scope })).await?;
    let words = output.names.unit(&user, &record, &lacked);
    output.either(&json!({ "user": user, "record": record, "lacks": lacked }), &words)?;
    Ok(Exit::Done)
}

pub(crate) async fn overview(span: Span, options: &Options, output: &mut Output) -> Ended {
    let filter = span.filter();
    let (reviewer, scope) = open_for(&filter, &span.whose, options, output).await?;
    let overview = reviewer.ask(Command::Overview { filter, every_unit: false, scope }).await?;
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
    let filter =
        Filter { kind, direction: kind.map(|_| Direction::Sent), within, by, ..selection.filter().await? };
    let (reviewer, scope) = open_for(&filter, &selection.subject.span.whose, options, output).await?;
    let (file, rows): (LocalFile, u64) =
        reviewer.ask(Command::Export { filter, view, format, path: Some(file), scope }).await?;
    output.either(
        &json!({ "event": "exported", "path": file.path, "rows": rows }),
        &format!("Rows written to {}: {rows}", file.path.display()),
    )?;
    Ok(Exit::Done)
}
