//! `cargo xtask test`. The browser tests keep the cores busy, and the others mostly wait. So the others take turns beside
//! them, and the linters and the installing of outside programs run beside the build. More at once would be no quicker, and would starve the tests' timers.

use std::{
    env, fs,
    io::{BufRead, BufReader},
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use crate::{
    dependencies,
    needs::{self, Purpose},
    shell::{self, Shell},
    step::{Outcome, Step},
};

const HAS_OUTSIDE_PROGRAMS: bool = cfg!(target_os = "linux");
/// Without this program itself, which Windows would not let the build replace while it runs.
const PRODUCT: &str = "--locked --workspace --exclude xtask";
const TEST_THREADS_PER_CORE: usize = 2;

const LINTERS: [(&str, &str); 3] = [
    ("rustfmt", "cargo fmt --all --check"),
    ("ESLint and prettier", "npm --prefix ui run lint"),
    ("svelte-check", "npm --prefix ui run check"),
];

pub(crate) fn run(shell: &mut Shell) -> Result<()> {
    let start = Instant::now();
    provide_tools(shell)?;
    let nice = if shell.has("nice") { "nice" } else { "" };
    let linters =
        LINTERS.map(|(name, line)| Step::start(name, &mut shell.command(&format!("{nice} {line}"))?));
    let mut outcomes = vec![Outcome { name: "set-up", took: start.elapsed(), failure: None }];

    let shell = &*shell;
    let build = thread::scope(|scope| {
        let installing = HAS_OUTSIDE_PROGRAMS.then(|| scope.spawn(|| needs::provide_outside_programs(shell)));
        let build = build_with_clippy(shell);
        installing
            .map_or(Ok(()), |it| it.join().unwrap_or_else(|_| bail!("the installing has panicked")))
            .and(build)
    })?;
    let is_built = build.failure.is_none();
    outcomes.push(build);
    if is_built {
        outcomes.extend(run_tests(shell)?);
    }
    for linter in linters {
        outcomes.push(linter?.follow()?);
    }

    if !HAS_OUTSIDE_PROGRAMS {
        println!(
            "The tests against outside programs (Chromium, WebKitWebDriver, dunst, tshark, LibreOffice, PostgreSQL, \
             Kamailio, sipp, nginx, tinyproxy, wolfSSL, xmlsec1, GNOME Keyring, iproute2, strace, bash, groff, oidc-provider) were not run: they are for Linux."
        );
    }
    sum_up(&outcomes, start.elapsed())
}

fn provide_tools(shell: &mut Shell) -> Result<()> {
    needs::provide(shell, Purpose::Building)?;
    if shell.read("cargo fmt --version").and(shell.read("cargo clippy --version")).is_err() {
        shell.run("rustup component add rustfmt clippy")?;
    }
    let modified = |path| fs::metadata(shell.root().join(path)).and_then(|it| it.modified()).ok();
    if modified("ui/node_modules/.package-lock.json") < modified("ui/package-lock.json") {
        shell.run("npm --prefix ui ci --include=dev --no-audit --no-fund")?;
    }
    dependencies::check(shell)
}

/// Clippy compiles our own crates in place of rustc. `cargo clippy` would go through every dependency once more.
fn cargo(shell: &Shell, arguments: &str) -> Result<Command> {
    let mut command = shell.command(&format!("cargo {arguments}"))?;
    command.env("RUSTC_WORKSPACE_WRAPPER", shell.command("clippy-driver")?.get_program());
    Ok(command)
}

/// A line of `--message-format json`.
#[derive(Deserialize)]
struct BuildEvent {
    message: Option<Diagnostic>,
}

#[derive(Deserialize)]
struct Diagnostic {
    level: String,
    rendered: String,
}

/// A warning fails it. Cargo repeats those of a crate that it need not compile again.
fn build_with_clippy(shell: &Shell) -> Result<Outcome> {
    let start = Instant::now();
    let mut command = cargo(shell, &format!("build {PRODUCT} --all-targets --message-format json"))?;
    println!("\n$ {}", shell::line_of(&command));
    let mut build = command.stdout(Stdio::piped()).spawn()?;
    let mut diagnostics = String::new();
    for line in BufReader::new(build.stdout.take().context("cargo has no output")?).lines() {
        if let Some(diagnostic) = serde_json::from_str::<BuildEvent>(&line?)?.message {
            eprint!("{}", diagnostic.rendered);
            if matches!(diagnostic.level.as_str(), "warning" | "error") {
                diagnostics += &diagnostic.rendered;
            }
        }
    }
    let has_passed = build.wait()?.success() && diagnostics.is_empty();
    let failure = (!has_passed).then_some(diagnostics);
    Ok(Outcome { name: "build and clippy", took: start.elapsed(), failure })
}

fn run_tests(shell: &Shell) -> Result<Vec<Outcome>> {
    let start_screen_tests = |name, script| {
        let mut command = shell.command(&format!("npm --prefix ui run test:{script}"))?;
        command.env("MCDATA_BIN_DIR", shell.target().join("debug"));
        // Or one run could read a file of the rig that the other has half compiled.
        command.env("PWTEST_CACHE_DIR", shell.target().join("playwright").join(script));
        Step::start(name, &mut command)
    };
    let browser_tests =
        HAS_OUTSIDE_PROGRAMS.then(|| start_screen_tests("browser tests", "browser")).transpose()?;
    let mut rust_tests = cargo(shell, &format!("test {PRODUCT} --no-fail-fast"))?;
    if env::var_os("RUST_TEST_THREADS").is_none() {
        let threads = thread::available_parallelism()?.get() * TEST_THREADS_PER_CORE;
        rust_tests.env("RUST_TEST_THREADS", threads.to_string());
    }
    let mut own_clippy =
        shell.command("cargo clippy --locked --package xtask --all-targets -- --deny warnings")?;
    let mut outcomes = vec![
        Step::start("Rust tests", &mut rust_tests)?.follow()?,
        Step::start("xtask's clippy", &mut own_clippy)?.follow()?,
        Step::start("xtask's tests", &mut shell.command("cargo test --locked --package xtask")?)?.follow()?,
    ];
    if let Some(browser_tests) = browser_tests {
        outcomes.push(start_screen_tests("window tests", "window")?.follow()?);
        outcomes.push(browser_tests.follow()?);
    }
    Ok(outcomes)
}

fn sum_up(outcomes: &[Outcome], took: Duration) -> Result<()> {
    let clock = |took: Duration| format!("{:>3}:{:02}", took.as_secs() / 60, took.as_secs() % 60);
    let mut failed = Vec::new();
    for (name, failure) in outcomes.iter().filter_map(|it| Some((it.name, it.failure.as_ref()?))) {
        println!("\nThe end of what {name} printed:\n{failure}");
        failed.push(name);
    }
    println!();
    for Outcome { name, took, failure } in outcomes {
        println!("{}  {name}{}", clock(*took), if failure.is_some() { ": FAILED" } else { "" });
    }
    println!("{}  in all", clock(took));
    ensure!(failed.is_empty(), "these failed: {}", failed.join(", "));
    Ok(())
}
