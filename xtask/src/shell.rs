//! Runs programs in the workspace's root.

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

pub(crate) struct Shell {
    root: PathBuf,
    search_path: OsString,
}

impl Shell {
    pub(crate) fn in_workspace() -> Result<Self> {
        let root =
            Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("xtask is not in a workspace")?.to_owned();
        Ok(Self { root, search_path: env::var_os("PATH").unwrap_or_default() })
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn target(&self) -> PathBuf {
        self.root.join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
    }

    /// Has programs in this folder found before any others.
    pub(crate) fn prefer(&mut self, folder: PathBuf) -> Result<()> {
        self.search_path = env::join_paths([folder].into_iter().chain(env::split_paths(&self.search_path)))?;
        Ok(())
    }

    pub(crate) fn has(&self, program: &str) -> bool {
        self.command(program).is_ok()
    }

    /// A program and its arguments, with spaces between them.
    pub(crate) fn command(&self, line: &str) -> Result<Command> {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap_or_default();
        let program = which::which_in(name, Some(&self.search_path), &self.root)
            .with_context(|| format!("{name} is not installed"))?;
        let mut command = Command::new(program);
        command.args(words).current_dir(&self.root).env("PATH", &self.search_path);
        // What `cargo run` told this program of itself would make build scripts that watch it run again.
        for (name, _) in env::vars_os() {
            let text = name.to_str().unwrap_or_default();
            if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
                command.env_remove(name);
            }
        }
        Ok(command)
    }

    pub(crate) fn run(&self, line: &str) -> Result<()> {
        run(&mut self.command(line)?)
    }

    pub(crate) fn read(&self, line: &str) -> Result<String> {
        read(&mut self.command(line)?)
    }
}

/// What a program prints, if it succeeds.
pub(crate) fn read(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{}` failed: {complaint}", line_of(command));
    Ok(String::from_utf8(output.stdout)?)
}

pub(crate) fn line_of(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words = [program].into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let line = line_of(command);
    println!("\n$ {line}");
    ensure!(command.status()?.success(), "`{line}` failed");
    Ok(())
}
