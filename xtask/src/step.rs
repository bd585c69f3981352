//! A command that runs beside others. Its output is kept apart, and shown when its turn comes.

use std::{
    fs::{self, File},
    io::{self, Write},
    process::{Command, ExitStatus, Stdio},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use anyhow::{Result, anyhow};
use tempfile::NamedTempFile;

use crate::shell;

const POLL: Duration = Duration::from_millis(100);
const LAST_LINES: usize = 80;

pub(crate) struct Step {
    name: &'static str,
    /// A file, since a pipe would stay open for as long as any daemon that a test has started.
    output: NamedTempFile,
    thread: JoinHandle<io::Result<(ExitStatus, Duration)>>,
}

pub(crate) struct Outcome {
    pub(crate) name: &'static str,
    pub(crate) took: Duration,
    /// The end of its output, if it failed.
    pub(crate) failure: Option<String>,
}

impl Step {
    pub(crate) fn start(name: &'static str, command: &mut Command) -> Result<Self> {
        let mut output = tempfile::Builder::new().append(true).tempfile()?;
        writeln!(output, "\n$ {}", shell::line_of(command))?;
        let (file, start) = (output.as_file(), Instant::now());
        let mut child =
            command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file.try_clone()?).spawn()?;
        Ok(Self { name, output, thread: thread::spawn(move || Ok((child.wait()?, start.elapsed()))) })
    }

    /// Prints what it has written so far, and then the rest as it comes.
    pub(crate) fn follow(self) -> Result<Outcome> {
        let mut output = File::open(&self.output)?;
        while !self.thread.is_finished() {
            io::copy(&mut output, &mut io::stdout())?;
            thread::sleep(POLL);
        }
        io::copy(&mut output, &mut io::stdout())?;
        let (status, took) = self.thread.join().map_err(|_| anyhow!("lost track of {}", self.name))??;
        let output = fs::read(&self.output)?;
        let output = String::from_utf8_lossy(&output);
        let lines: Vec<_> = output.lines().collect();
        let failure = || lines.rchunks(LAST_LINES).next().unwrap_or_default().join("\n");
        Ok(Outcome { name: self.name, took, failure: (!status.success()).then(failure) })
    }
}
