//! `cargo xtask package`: installers, each with the window and `mcdata`. Their templates are in `packaging`.

mod linux;
mod macos;
mod windows;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail, ensure};

use crate::{
    dependencies,
    needs::{self, Purpose},
    shell::{self, Shell},
};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const BUILD: &str = "build --locked --release --package mcdata --package mcdata-console --bins";

/// An installer's name, the systems that can build it, what provides its tools, and what builds it.
type Kind = (&'static str, &'static [&'static str], fn(&Shell) -> Result<()>, fn(&Work<'_>) -> Result<()>);

const KINDS: [Kind; 4] = [
    ("deb", &["linux"], |shell| provide(shell, &[("dpkg-shlibdeps", "dpkg-dev")]), linux::deb),
    ("rpm", &["linux"], |shell| provide(shell, &[("rpmbuild", "rpm")]), linux::rpm),
    ("windows", &["linux", "windows"], windows::provide, windows::installer),
    ("macos", &["macos"], |_| Ok(()), macos::disk_image),
];

/// What every installer is made from.
struct Work<'a> {
    shell: &'a Shell,
    /// Emptied at each run.
    scratch: PathBuf,
    /// The licences.
    papers: PathBuf,
    output: PathBuf,
}

/// One that lacks its tools is passed over, unless it was asked for by name.
pub(crate) fn run(shell: &mut Shell, names: &[&str]) -> Result<()> {
    let possible: Vec<_> =
        KINDS.iter().filter(|(_, systems, ..)| systems.contains(&env::consts::OS)).collect();
    if let Some(name) = names.iter().find(|name| possible.iter().all(|kind| kind.0 != **name)) {
        let kinds: Vec<_> = possible.iter().map(|it| it.0).collect();
        bail!("this system builds no `{name}`; it builds {}", kinds.join(", "));
    }
    needs::provide(shell, Purpose::Building)?;
    let (work, mut passed_over) = (Work::prepare(shell)?, Vec::new());
    for (name, _, provide, build) in
        possible.into_iter().filter(|it| names.is_empty() || names.contains(&it.0))
    {
        match provide(shell) {
            Err(lack) if names.is_empty() => passed_over.push(format!("Not built: {name}, since {lack}")),
            provided => provided.and_then(|()| build(&work))?,
        }
    }
    println!();
    fs::read_dir(&work.output)?.flatten().for_each(|file| println!("{}", file.path().display()));
    passed_over.iter().for_each(|reason| println!("{reason}"));
    Ok(())
}

/// Each is a program, and its Debian package.
fn provide(shell: &Shell, tools: &[(&str, &str)]) -> Result<()> {
    let (programs, packages): (Vec<_>, Vec<_>) =
        tools.iter().copied().filter(|(program, _)| !shell.has(program)).unzip();
    if programs.is_empty() {
        return Ok(());
    }
    ensure!(needs::has_apt(), "it needs {}", programs.join(" and "));
    needs::install(shell, &packages.join(" "))
}

/// Makes the folders on the way.
fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to.with_file_name(""))?;
    fs::copy(from, to).map(drop).with_context(|| format!("{} cannot be copied", from.display()))
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::read_dir(from)?.flatten().try_for_each(|file| copy(&file.path(), &to.join(file.file_name())))
}

impl<'a> Work<'a> {
    fn prepare(shell: &'a Shell) -> Result<Self> {
        let (scratch, output) = (shell.target().join("packaging"), shell.target().join("package"));
        _ = fs::remove_dir_all(&scratch);
        fs::create_dir_all(&output)?;
        // Without it the build would only warn, and leave the screens out.
        shell.run("npm --prefix ui ci --include=dev")?;

        let papers = scratch.join("papers");
        for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
            copy(&shell.root().join(name), &papers.join(name))?;
        }
        fs::write(papers.join("THIRD-PARTY"), dependencies::notices(shell)?)?;
        Ok(Self { shell, scratch, papers, output })
    }

    /// The command that builds both programs.
    fn build(&self, cargo: &str) -> Result<Command> {
        let mut command = self.shell.command(&format!("{cargo} {BUILD}"))?;
        command.env_remove("MCDATA_UI_DIST");
        Ok(command)
    }

    /// Gives the folder of the programs.
    fn build_for_this_system(&self) -> Result<PathBuf> {
        shell::run(&mut self.build("cargo")?)?;
        Ok(self.shell.target().join("release"))
    }

    fn template(&self, name: &str) -> PathBuf {
        self.shell.root().join("packaging").join(name)
    }
}
