//! `cargo xtask`: sets the machine up, then starts, tests, measures or packages the product.

mod bench;
mod dependencies;
mod needs;
mod node;
mod package;
mod servers;
mod shell;
mod soak;

use std::{env, fs};

use anyhow::{Result, bail};

use crate::{needs::Purpose, shell::Shell};

const USAGE: &str = "\
Usage: cargo xtask <COMMAND>

  start [ARGUMENTS]  Open the window on the built-in lab, or with the window's own arguments
  test               Run the linters, the type checker and every test
  package [KIND]...  Build the installers that this machine can, or some: deb, rpm, windows, macos
  bench [NAME]...    Run the benchmarks, or some of them
  fuzz [TARGET]      Fuzz each parser, or one, for ten minutes
  seeds [FIRST..END] Run the kills and the simulation with these seeds, or 200
  types              Write the screens' TypeScript types from the Rust ones";

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let shell = &mut Shell::in_workspace()?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["start", arguments @ ..] => start(shell, arguments),
        ["test"] => test(shell),
        ["bench", names @ ..] => bench::run(shell, names),
        ["package", kinds @ ..] => package::run(shell, kinds),
        ["fuzz"] => soak::fuzz(shell, None),
        ["fuzz", name] => soak::fuzz(shell, Some(name)),
        ["seeds"] => soak::seeds(shell, "0..200"),
        ["seeds", range] => soak::seeds(shell, range),
        ["types"] => {
            let types = shell.read("cargo run --quiet --package mcdata-desk --example typescript")?;
            Ok(fs::write(shell.root().join("ui/src/bridge/protocol.ts"), types)?)
        }
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("that is not a command\n\n{USAGE}"),
    }
}

fn start(shell: &mut Shell, arguments: &[&str]) -> Result<()> {
    needs::provide(shell, Purpose::Building)?;
    let names_a_network = arguments.iter().any(|it| it.starts_with("--profile") || *it == "--lab");
    let mut command = shell.command("cargo run --package mcdata-console --")?;
    shell::run(command.args(arguments).args((!names_a_network).then_some("--lab")))
}

fn test(shell: &mut Shell) -> Result<()> {
    let has_outside_programs = cfg!(target_os = "linux");
    needs::provide(shell, if has_outside_programs { Purpose::Testing } else { Purpose::Building })?;
    if shell.read("cargo fmt --version").and(shell.read("cargo clippy --version")).is_err() {
        shell.run("rustup component add rustfmt clippy")?;
    }
    shell.run("npm --prefix ui ci --include=dev")?;

    dependencies::check(shell)?;
    shell.run("cargo fmt --all --check")?;
    shell.run("npm --prefix ui run lint")?;
    shell.run("npm --prefix ui run check")?;
    shell.run("cargo clippy --locked --workspace --all-targets -- --deny warnings")?;
    // Without this program itself, which Windows would not let the build replace while it runs.
    shell.run("cargo build --locked --workspace --exclude xtask --all-targets")?;
    shell.run("cargo test --locked --workspace --exclude xtask")?;
    shell.run("cargo test --locked --package xtask")?;

    if !has_outside_programs {
        println!(
            "The tests against outside programs (Chromium, WebKitWebDriver, dunst, tshark, LibreOffice, PostgreSQL, \
             Kamailio, sipp, nginx, tinyproxy, GNOME Keyring, iproute2, strace, bash, groff, oidc-provider) were not run: they are for Linux."
        );
        return Ok(());
    }
    for script in ["test:browser", "test:window"] {
        shell::run(
            shell
                .command("npm --prefix ui run")?
                .arg(script)
                .env("MCDATA_BIN_DIR", shell.target().join("debug")),
        )?;
    }
    Ok(())
}
