//! `mcdata`: the console on the command line.
#![expect(
    clippy::disallowed_methods,
    reason = "a command runs on the main thread, which runs none of the desk's tasks"
)]

mod arguments;
mod commands;
mod exit;
mod interrupt;
mod output;

use std::{path::Path, time::Duration};

use clap::{ArgMatches, FromArgMatches};
use mcdata_desk::{
    Code, Problem, TraceFormat, export_trace, flush_stderr, raise_descriptor_limit, start_logging,
};
use mcdata_trace::{Trace, TraceFilter};

use crate::{
    arguments::{Arguments, Command, Options, names, review::Verify},
    exit::{Ended, Exit, Failure},
    interrupt::with_pulse,
    output::Output,
};

const REWRITE_TRACE_EVERY: Duration = Duration::from_secs(5);

#[tokio::main]
async fn main() {
    let (matches, has_name) = names::read_first().unwrap_or_else(|error| refuse_usage(&error));
    let Arguments { mut options, mut command } = arguments_in(&matches);
    start_logging(options.verbose);
    raise_descriptor_limit();

    let output = &mut Output::new(options.json);
    let running = async {
        if has_name {
            let (known, roles) = commands::review::known_names(&matches, &options).await?;
            command =
                arguments_in(&names::read_with(known, roles).unwrap_or_else(|error| refuse_usage(&error)))
                    .command;
        }
        match options.trace_file.clone() {
            Some(path) => Box::pin(run_traced(command, &mut options, &path, output)).await,
            None => Box::pin(run(command, &options, output)).await,
        }
    };
    let ended = with_pulse(Box::pin(running)).await;
    let exit = match ended {
        Ok(exit) => exit,
        Err(Failure::NobodyReading) => Exit::Done,
        Err(Failure::Problem(exit, problem)) => {
            output.problem(problem, None);
            exit
        }
    };
    flush_stderr();
    // Not by returning, which would wait for a copy that was interrupted.
    std::process::exit(exit as i32)
}

fn arguments_in(matches: &ArgMatches) -> Arguments {
    Arguments::from_arg_matches(matches).unwrap_or_else(|error| refuse_usage(&error))
}

/// The trace is written however the command ends, since that of a failure is the one that is wanted.
async fn run_traced(command: Command, options: &mut Options, path: &Path, output: &mut Output) -> Ended {
    if matches!(command, Command::Serve(_) | Command::Test(_) | Command::Load(_)) {
        let sentence = "--trace is for `lab`, or a command that signs one user in. `test` has --traces, and `serve` has its Trace screen.";
        return Err(Problem::new(Code::Usage, sentence).into());
    }
    options.trace = Trace::recording();
    let is_text = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("txt"));
    let format = if is_text { TraceFormat::Text } else { TraceFormat::Pcapng };
    let write = || export_trace(&options.trace, &TraceFilter::default(), format, path);
    // A path that cannot be written is found before anything is sent.
    write()?;
    // A lab runs for days, and may end with its terminal.
    let (is_lab, mut written) = (matches!(command, Command::Lab(_)), None);
    let rewriting = async {
        loop {
            tokio::time::sleep(REWRITE_TRACE_EVERY).await;
            let latest = options.trace.packets().last().map(|it| it.number());
            if std::mem::replace(&mut written, latest) != latest {
                _ = write();
            }
        }
    };
    let ended = tokio::select! {
        ended = Box::pin(run(command, options, output)) => ended,
        never = rewriting, if is_lab => never,
    };
    if options.trace.dropped() > 0 {
        output.warning(&format!(
            "The trace lacks its first {} messages, which had to make room.",
            options.trace.dropped()
        ));
    }
    write().map_err(Failure::from).and(ended)
}

async fn run(command: Command, options: &Options, output: &mut Output) -> Ended {
    if options.sign_in && !matches!(command, Command::Join(_) | Command::Doctor { .. } | Command::SignIn) {
        commands::joining::sign_in_first(options, output).await?;
    }
    match command {
        Command::Lab(arguments) => commands::lab::run(arguments, options, output).await,
        Command::Send(arguments) => commands::send::text(arguments, options, output).await,
        Command::SendFile(arguments) => Box::pin(commands::send::file(arguments, options, output)).await,
        Command::Forward(arguments) => commands::send::forward(arguments, options, output).await,
        Command::Incident(command) => Box::pin(commands::incident::run(command, options, output)).await,
        Command::Audience(command) => Box::pin(commands::audience::run(command, options, output)).await,
        Command::Inbox => commands::stored::inbox(options, output).await,
        Command::SendStatus(arguments) => commands::send::status(arguments, options, output).await,
        Command::SendPayload(arguments) => Box::pin(commands::payload::run(arguments, options, output)).await,
        Command::Session(arguments) => commands::session::run(arguments, options, output).await,
        Command::Release(arguments) => commands::release::run(arguments, options, output).await,
        Command::Deferred => commands::deferred::run(options, output).await,
        Command::Alert(command) => Box::pin(commands::alert::run(command, options, output)).await,
        Command::Alias(command) => commands::alias::run(command, options, output).await,
        Command::Steer(arguments) => commands::steer::run(arguments, options, output).await,
        Command::Listen(arguments) => commands::listen::run(arguments, options, output).await,
        Command::Group(command) => commands::group::run(command, options, output).await,
        Command::Join(arguments) => Box::pin(commands::joining::join(arguments, options, output)).await,
        Command::Doctor { save } => Box::pin(commands::joining::doctor(save, options, output)).await,
        Command::SignIn => Box::pin(commands::joining::sign_in(options, output)).await,
        Command::LogOff => commands::joining::log_off(options, output).await,
        Command::Profiles => commands::joining::profiles(options, output),
        Command::Messages => commands::stored::messages(options, output).await,
        Command::History(arguments) => commands::stored::history(arguments, options, output).await,
        Command::Show(arguments) => commands::review::show(arguments, options, output).await,
        Command::Unit(arguments) => commands::review::unit(arguments, options, output).await,
        Command::Overview(span) => commands::review::overview(span, options, output).await,
        Command::Export(arguments) => commands::review::export(arguments, options, output).await,
        Command::Inquire(arguments) => commands::inquiry::inquire(arguments, options, output).await,
        Command::Report(arguments) => commands::inquiry::report(arguments, options, output).await,
        Command::Evidence(arguments) => commands::inquiry::evidence(arguments, options, output).await,
        Command::Hold(command) => commands::inquiry::hold(command, options, output).await,
        Command::Verify(Verify { evidence: Some(path), key, .. }) => {
            commands::inquiry::verify(path, key, output).await
        }
        Command::SendAgain(arguments) => commands::chase::send_again(arguments, options, output).await,
        Command::FillIn { id } => commands::chase::fill_in(id, options, output).await,
        Command::Verify(arguments) => commands::trust::verify(arguments.head, options, output).await,
        Command::Audit => commands::trust::audit(options, output).await,
        Command::Backup { folder } => commands::trust::back_up(folder, options, output).await,
        Command::Restore { folder } => commands::trust::restore(&folder, options, output).await,
        Command::Archive => commands::trust::archive(options, output).await,
        Command::Serve(arguments) => commands::serve::run(arguments, options, output).await,
        Command::Fault(arguments) => commands::fault::run(arguments, options, output).await,
        Command::Keys { order } => commands::keys::run(order, options, output).await,
        Command::Broadcast { order } => commands::broadcast::run(order, options, output).await,
        Command::Units { group } => Box::pin(commands::units::list(group, options, output)).await,
        Command::Locate(arguments) => Box::pin(commands::units::locate(arguments, options, output)).await,
        Command::Nearby => commands::nearby::run(options, output).await,
        Command::Decode(arguments) => commands::decode::run(arguments, output),
        Command::Test(arguments) => commands::test::run(arguments, options, output).await,
        Command::Load(arguments) => commands::load::run(arguments, options, output).await,
        Command::Diagnostics { file } => commands::diagnostics::run(file, options, output),
        Command::Completions { shell } => commands::manual::completions(shell),
        Command::ManPages { folder } => commands::manual::pages(&folder),
        Command::Openapi => commands::serve::openapi(output),
    }
}

/// A script that asked for JSON gets its mistake as an event too.
fn refuse_usage(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        let text = error.to_string();
        let sentence = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Output::new(true).problem(
            Problem::new(Code::Usage, sentence.split_whitespace().collect::<Vec<_>>().join(" ")),
            None,
        );
    }
    error.exit()
}
