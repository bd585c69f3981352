//! What the project depends on: which way its own crates point, and the licences of everyone else's.

mod layers;
mod licences;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::shell::Shell;

/// As `cargo metadata` gives it.
#[derive(Deserialize)]
struct Crate {
    name: String,
    version: String,
    license: Option<String>,
    /// Absent for our own.
    source: Option<String>,
    manifest_path: PathBuf,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
    /// Absent unless it is only for tests or the build.
    kind: Option<String>,
    path: Option<PathBuf>,
}

/// Those of every system.
fn crates(shell: &Shell) -> Result<Vec<Crate>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Crate>,
    }
    Ok(serde_json::from_str::<Metadata>(&shell.read("cargo metadata --locked --format-version 1")?)?.packages)
}

pub(crate) fn check(shell: &Shell) -> Result<()> {
    let crates = crates(shell)?;
    let libraries = licences::libraries(shell, &crates)?;
    let faults: Vec<_> = layers::faults(&crates).chain(licences::faults(&libraries)).collect();
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    println!("The crates depend one way, and the licences of all {} libraries are allowed.", libraries.len());
    Ok(())
}

/// The text that goes into each installer.
pub(crate) fn notices(shell: &Shell) -> Result<String> {
    Ok(licences::notices(&licences::libraries(shell, &crates(shell)?)?))
}
