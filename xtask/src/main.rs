//! `cargo xtask`: sets the machine up, then starts, tests, measures or packages the product.
#![allow(clippy::disallowed_methods, reason = "it runs no desk")]

mod bench;
mod dependencies;
mod needs;
mod node;
mod package;
mod servers;
mod shell;
mod soak;
mod step;
mod test;

use std::env;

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
        ["test"] => test::run(shell),
        ["bench", names @ ..] => bench::run(shell, names),
        ["package", kinds @ ..] => package::run(shell, kinds),
        ["fuzz"] => soak::fuzz(shell, None),
        ["fuzz", name] => soak::fuzz(shell, Some(name)),
        ["seeds"] => soak::seeds(shell, "0..200"),
        ["seeds", range] => soak::seeds(shell, range),
        ["types"] => shell.run("cargo run --quiet --package mcdata-desk --example typescript"),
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
