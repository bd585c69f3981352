//! The servers that the tests start. Installing Debian's packages would start services, so they are only unpacked.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};

use crate::{
    needs,
    shell::{self, Shell},
};

/// Outside the project, since a test that runs as root starts PostgreSQL as `nobody`.
const UNPACKED: &str = "/opt/mcdata-test-servers";

/// A program, and the packages that it takes.
const SERVERS: [(&str, &[&str]); 4] = [
    ("initdb", &["postgresql"]),
    ("kamailio", &["kamailio", "kamailio-tls-modules"]),
    ("nginx", &["nginx"]),
    ("gnome-keyring-daemon", &["gnome-keyring"]),
];

fn is_under(root: &str, program: &str) -> bool {
    let root = Path::new(root);
    let versions = fs::read_dir(root.join("usr/lib/postgresql")).into_iter().flatten().flatten();
    let mut folders = versions
        .map(|version| version.path().join("bin"))
        .chain(["usr/bin", "usr/sbin"].map(|it| root.join(it)));
    folders.any(|folder| folder.join(program).exists())
}

fn dependencies(shell: &Shell, package: &str) -> Result<Vec<String>> {
    let list = shell.read(&format!("env LC_ALL=C apt-cache depends {package}"))?;
    Ok(list.lines().filter_map(|line| line.trim().strip_prefix("Depends: ")).map(str::to_owned).collect())
}

pub(crate) fn provide(shell: &Shell) -> Result<()> {
    let is_there = |program| shell.has(program) || is_under("/", program) || is_under(UNPACKED, program);
    let (programs, packages): (Vec<_>, Vec<_>) =
        SERVERS.into_iter().filter(|&(program, _)| !is_there(program)).unzip();
    if programs.is_empty() {
        return Ok(());
    }
    ensure!(
        needs::has_apt(),
        "These programs are missing. Install them, or put them on the path, then run this again: {}",
        programs.join(", ")
    );
    needs::apt(shell, "update -qq")?;
    let packages = packages.concat().into_iter().map(|package| match package {
        // It only names the package of the current version.
        "postgresql" => dependencies(shell, package)?.into_iter().next().context("apt has no PostgreSQL"),
        _ => Ok(package.to_owned()),
    });
    unpack(shell, &packages.collect::<Result<Vec<_>>>()?.join(" "))
}

/// The words that start Kamailio, when they are given to `env`.
pub(crate) fn kamailio(shell: &Shell) -> Result<String> {
    provide(shell)?;
    let libraries = fs::read_dir(Path::new(UNPACKED).join("usr/lib")).into_iter().flatten().flatten();
    Ok(match libraries.map(|it| it.path().join("kamailio")).find(|it| it.join("modules").exists()) {
        Some(home) => {
            format!("LD_LIBRARY_PATH={0} {UNPACKED}/usr/sbin/kamailio -L {0}/modules", home.display())
        }
        None if shell.has("kamailio") => "kamailio".to_owned(),
        None => "/usr/sbin/kamailio".to_owned(),
    })
}

fn unpack(shell: &Shell, packages: &str) -> Result<()> {
    let mut libraries = dependencies(shell, packages)?;
    // LLVM is large, and only for compiling queries.
    libraries.retain(|name| name.starts_with("lib") && !name.starts_with("libllvm"));
    libraries.sort();
    libraries.dedup();
    needs::install(shell, &format!("tzdata {}", libraries.join(" ")))?;

    let folder = tempfile::tempdir()?;
    shell::run(shell.command(&format!("apt-get download -qq {packages}"))?.current_dir(&folder))?;
    let extract = format!("{} dpkg --extract", needs::as_root(shell)?);
    fs::read_dir(&folder)?
        .try_for_each(|package| shell::run(shell.command(&extract)?.arg(package?.path()).arg(UNPACKED)))
}
