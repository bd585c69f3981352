//! `test`: scenario files, or the built-in suite.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
    pin::pin,
    sync::Arc,
};

use futures_util::StreamExt;
use mcdata_desk::{CaseReport, CaseState, Code, Problem, TraceFormat, export_trace, read_profile};
use mcdata_scenarios::{BuiltInSuite, NETWORK, Runner, SCENARIOS, Scenario, Server, Target, junit};
use mcdata_trace::{Trace, TraceFilter};
use serde_json::json;

use super::{
    joining::open_browser,
    named_files::{profiles_in, refuse_single_profile, unusable, write},
};
use crate::{
    arguments::{Options, testing::Test},
    exit::{Ended, Exit, Failure},
    interrupt::Interrupt,
    output::{Output, test_words},
};

const MAX_DEPTH: usize = 8;

pub(crate) async fn run(arguments: Test, options: &Options, output: &mut Output) -> Ended {
    refuse_single_profile(options)?;
    if let Some(folder) = &arguments.export {
        return export(folder, output);
    }
    // An earlier run's results must not pass for this one's, if that never starts.
    if let Some(path) = arguments.junit.as_ref().filter(|it| !arguments.list && it.exists()) {
        write(path, "")?;
    }
    let (scenarios, mut mistakes) = read(&arguments.files, &arguments.set)?;
    let unused =
        arguments.set.iter().find(|(name, _)| scenarios.iter().all(|it| !it.variables.contains(name)));
    if let Some((name, _)) = unused.filter(|_| mistakes.is_empty()) {
        return Err(Problem::new(
            Code::Usage,
            format!("No scenario uses the variable `{name}`. Check --set."),
        )
        .into());
    }
    let mut runner = Runner::new(scenarios, target(&arguments)?);
    runner.fault = arguments.fault.clone();
    runner.timeout = arguments.timeout;
    mistakes.extend(runner.mistakes().iter().map(|(file, mistake)| mistake_in(file, mistake)));
    if !mistakes.is_empty() {
        mistakes.into_iter().for_each(|problem| output.problem(problem, None));
        output.note("Nothing was sent.");
        return Ok(Exit::BadInput);
    }
    let mut chosen: Vec<_> =
        runner.cases().into_iter().enumerate().filter(|(_, case)| is_chosen(case, &arguments.only)).collect();
    chosen.sort_by_key(|(_, case)| case.extension.is_some());
    if chosen.is_empty() {
        let sentence = "No case has those words. `mcdata test --list` shows them all.";
        return Err(Problem::new(Code::Usage, sentence).into());
    }
    let mut results = Vec::new();
    if arguments.list {
        for (_, case) in chosen {
            tell(case, Trace::default(), &mut results, output)?;
        }
        return Ok(Exit::Done);
    }
    // A path that cannot be written is found before anything is sent, and a run that is killed leaves nothing green.
    if let Some(path) = &arguments.junit {
        let unrun = chosen.iter().map(|(_, case)| (case.clone().stopped(), Trace::default()));
        write(path, &junit(&unrun.collect::<Vec<_>>())?)?;
    }
    if let Some(folder) = &arguments.traces {
        fs::create_dir_all(folder).map_err(unusable(folder, "made"))?;
    }

    output.outlast_reader();
    let mut interrupt = Interrupt::catch()?;
    let (count, mut traced) = (chosen.len(), BTreeSet::new());
    let runner = Arc::new(runner);
    let mut ending = pin!(runner.clone().run(chosen.iter().map(|(place, _)| *place).collect()));
    while let Some((_, case, trace)) =
        tokio::select! { ended = ending.next() => ended, () = interrupt.received() => None }
    {
        if let Some(folder) = arguments.traces.as_ref().filter(|_| case.state != CaseState::Skipped) {
            let stem = Path::new(&case.file).file_stem().unwrap_or_default().to_string_lossy();
            // Cases that are repeated or included share a line, and files in two folders a name.
            let mut names = (1..).map(|count| {
                format!(
                    "{stem}-{}{}.pcapng",
                    case.line,
                    if count > 1 { format!("-{count}") } else { String::new() }
                )
            });
            let path = folder.join(names.find(|name| traced.insert(name.clone())).unwrap_or_default());
            export_trace(&trace, &TraceFilter::default(), TraceFormat::Pcapng, &path)?;
        }
        tell(case, trace, &mut results, output)?;
    }
    runner.idle().await;
    if let Some(path) = &arguments.junit {
        let unreached =
            chosen.into_iter().skip(results.len()).map(|(_, case)| (case.stopped(), Trace::default()));
        write(path, &junit(&results.iter().cloned().chain(unreached).collect::<Vec<_>>())?)?;
    }
    sum_up(&results, count, output)
}

fn mistake_in(file: &str, mistake: &impl std::fmt::Display) -> Problem {
    Problem::new(Code::BadScenario, format!("{file}: {mistake}."))
}

/// A folder stands for its scenarios and those of its folders, in the order of their names.
fn files_at(path: &Path, depth: usize) -> Result<Vec<PathBuf>, Problem> {
    if !path.is_dir() {
        let is_scenario =
            depth == 0 || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("scenario"));
        return Ok(Vec::from_iter(is_scenario.then(|| path.to_owned())));
    }
    let entries = fs::read_dir(path).map_err(unusable(path, "read"))?.flatten();
    let is_shown =
        |it: &fs::DirEntry| depth < MAX_DEPTH && !it.file_name().to_string_lossy().starts_with('.');
    let paths: BTreeSet<_> = entries.filter(is_shown).map(|it| it.path()).collect();
    let files = paths.iter().map(|it| files_at(it, depth + 1)).collect::<Result<Vec<_>, _>>()?.concat();
    if files.is_empty() && depth == 0 {
        return Err(Problem::new(
            Code::Usage,
            format!("{} has no file whose name ends in .scenario.", path.display()),
        ));
    }
    Ok(files)
}

fn read(
    files: &[PathBuf],
    variables: &[(String, String)],
) -> Result<(Vec<Arc<Scenario>>, Vec<Problem>), Problem> {
    if files.is_empty() {
        return Ok((BuiltInSuite::read()?.scenarios, Vec::new()));
    }
    let (mut scenarios, mut problems) = (Vec::new(), Vec::new());
    for path in &files.iter().map(|it| files_at(it, 0)).collect::<Result<Vec<_>, _>>()?.concat() {
        let file = path.display().to_string();
        let octets = mcdata_desk::read_file(path).map_err(unusable(path, "read"))?;
        match Scenario::read(&file, path.parent().unwrap_or(path).to_owned(), &octets, variables) {
            Ok(scenario) => scenarios.push(Arc::new(scenario)),
            Err(mistakes) => problems.extend(mistakes.iter().map(|mistake| mistake_in(&file, mistake))),
        }
    }
    Ok((scenarios, problems))
}

fn target(Test { profiles, user, group, network, protected, .. }: &Test) -> Result<Target, Problem> {
    if profiles.is_none() && user.is_empty() {
        let octets = network.as_ref().map_or(Ok(NETWORK.into()), |path| {
            mcdata_desk::read_file(path).map_err(unusable(path, "read"))
        })?;
        return Target::built_in(&octets, *protected)
            .map_err(|it| Problem::new(Code::BadNetwork, format!("The network file has a mistake: {it}.")));
    }
    let paths =
        profiles.as_deref().map(profiles_in).transpose()?.into_iter().flatten().chain(user.iter().cloned());
    let drafts =
        paths.map(|(name, path)| Ok((name, read_profile(&path)?))).collect::<Result<_, Problem>>()?;
    let open_page = |user: &str, page: &str| {
        Output::new(false)
            .note(&format!("Sign in as {user} at this page, in a browser on this machine:\n{page}"));
        open_browser(page);
    };
    Server::new(drafts, group.iter().cloned().collect(), open_page).map(Box::new).map(Target::Server)
}

fn is_chosen(case: &CaseReport, only: &[String]) -> bool {
    let said = [Some(&case.name), Some(&case.file), case.clause.as_ref(), case.extension.as_ref()];
    let said: Vec<_> = said.into_iter().flatten().map(|it| it.to_lowercase()).collect();
    only.is_empty() || only.iter().any(|words| said.iter().any(|it| it.contains(&words.to_lowercase())))
}

fn tell(
    case: CaseReport,
    trace: Trace,
    results: &mut Vec<(CaseReport, Trace)>,
    output: &Output,
) -> Result<(), Failure> {
    if case.extension.is_some()
        && results.last().is_none_or(|(earlier, _)| earlier.extension.is_none())
        && !output.is_json()
    {
        output.either(&(), "\nExtensions, which a standard server need not have:")?;
    }
    let mut event = serde_json::to_value(&case).unwrap_or_default();
    let arrows =
        case.failure.as_ref().map(|_| trace.packets().iter().map(|it| it.arrow()).collect::<Vec<_>>());
    if let Some(keys) = event.as_object_mut() {
        keys.extend([("event".into(), json!("case")), ("trace".into(), json!(arrows))]);
    }
    output.either(&event, &test_words::case(&case, &trace))?;
    results.push((case, trace));
    Ok(())
}

/// A run in which no case ran has shown nothing, and so has not passed.
fn sum_up(results: &[(CaseReport, Trace)], chosen: usize, output: &Output) -> Ended {
    let [standard, extensions] = [false, true].map(|is_extension| {
        let cases = results.iter().filter(|(it, _)| it.extension.is_some() == is_extension);
        let count = |state| cases.clone().filter(|(it, _)| it.state == state).count();
        test_words::Totals {
            passed: count(CaseState::Passed),
            failed: count(CaseState::Failed),
            skipped: count(CaseState::Skipped),
        }
    });
    let not_run = chosen - results.len();
    let fault = results.first().and_then(|it| it.0.fault.as_ref());
    let event = json!({ "event": "tested", "standard": standard, "extensions": extensions, "not_run": not_run, "fault": fault });
    let with_fault = fault.map(|it| format!(" The fault `{it}` was on.")).unwrap_or_default();
    output.either(&event, &(test_words::summary(&standard, &extensions, not_run) + &with_fault))?;
    let has_passed =
        standard.failed + extensions.failed + not_run == 0 && standard.passed + extensions.passed > 0;
    Ok(if has_passed { Exit::Done } else { Exit::Refused })
}

fn export(folder: &Path, output: &Output) -> Ended {
    let files = SCENARIOS.into_iter().chain([("network.toml", NETWORK)]);
    let files = files.map(|(name, text)| (folder.join(name), text));
    if let Some((path, _)) =
        files.clone().find(|(path, text)| fs::read(path).is_ok_and(|there| there != text.as_bytes()))
    {
        let sentence = format!("{} is there, and differs. Choose another folder.", path.display());
        return Err(Problem::new(Code::Usage, sentence).into());
    }
    fs::create_dir_all(folder).map_err(unusable(folder, "made"))?;
    files.clone().try_for_each(|(path, text)| write(&path, text))?;
    let event = json!({ "event": "exported", "path": folder });
    output.either(&event, &format!("The suite and its network are in {}", folder.display()))?;
    Ok(Exit::Done)
}
