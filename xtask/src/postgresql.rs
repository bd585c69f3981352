//! PostgreSQL for the tests. Installing Debian's package would start a service, so it is only unpacked.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};

use crate::{
    needs,
    shell::{self, Shell},
};

/// Outside the project, since a test that runs as root starts the server as `nobody`.
const UNPACKED: &str = "/opt/mcdata-test-postgresql";

fn is_under(root: &str) -> bool {
    let versions = fs::read_dir(Path::new(root).join("usr/lib/postgresql")).into_iter().flatten().flatten();
    versions.into_iter().any(|version| version.path().join("bin/initdb").exists())
}

fn dependencies(shell: &Shell, package: &str) -> Result<Vec<String>> {
    let list = shell.read(&format!("env LC_ALL=C apt-cache depends {package}"))?;
    Ok(list.lines().filter_map(|line| line.trim().strip_prefix("Depends: ")).map(str::to_owned).collect())
}

pub(crate) fn provide(shell: &Shell) -> Result<()> {
    if shell.has("initdb") || is_under("/") || is_under(UNPACKED) {
        return Ok(());
    }
    ensure!(
        needs::has_apt(),
        "PostgreSQL's server is missing. Install it, with `initdb` on the path, then run this again."
    );
    needs::apt(shell, "update -qq")?;
    let server = dependencies(shell, "postgresql")?.into_iter().next().context("apt has no PostgreSQL")?;
    let mut libraries = dependencies(shell, &server)?;
    // LLVM is large, and only for compiling queries.
    libraries.retain(|name| name.starts_with("lib") && !name.starts_with("libllvm"));
    needs::install(shell, &format!("tzdata {}", libraries.join(" ")))?;

    let folder = tempfile::tempdir()?;
    shell::run(shell.command(&format!("apt-get download -qq {server}"))?.current_dir(&folder))?;
    let package = fs::read_dir(&folder)?.next().context("apt fetched nothing")??.path();
    shell::run(
        shell.command(&format!("{} dpkg --extract", needs::as_root(shell)?))?.arg(package).arg(UNPACKED),
    )
}
