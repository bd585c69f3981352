//! A scratch folder, and the `mcdata` processes that run in it.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, bail};
use serde_json::Value;
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(300);
const SAMPLE_EVERY: Duration = Duration::from_millis(5);

pub(super) struct Rig {
    program: PathBuf,
    folder: TempDir,
}

impl Rig {
    /// The folder is under `target`, since the system's temporary one may be in memory.
    pub(super) fn new(target: &Path) -> Result<Self> {
        Ok(Self { program: target.join("release/mcdata"), folder: TempDir::new_in(target)? })
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A lab of the real users `desk` and `field`, and a group `all` of `desk` and this many accepting units.
    pub(super) fn lab(&self, units: usize) -> Result<Process> {
        let ids = (0..units).map(|unit| format!("'unit{unit}@bench.example'"));
        let users: String =
            ids.clone().map(|id| format!("{{ id = {id}, simulate = 'accept' }},\n")).collect();
        let network = format!(
            "user = [{{ id = 'desk@bench.example', role = 'dispatcher' }}, {{ id = 'field@bench.example' }},\n{users}]\n\
             group = [{{ id = 'all@bench.example', members = ['desk@bench.example', {}] }}]",
            ids.collect::<Vec<_>>().join(", ")
        );
        fs::write(self.path("network.toml"), network)?;
        let mut lab = self.start("lab --dir lab --network network.toml")?;
        lab.wait_for("ready")?;
        Ok(lab)
    }

    pub(super) fn start_as(&self, user: &str, arguments: &str) -> Result<Process> {
        self.start(&format!("--profile lab/profiles/{user}.toml --data-dir {user} {arguments}"))
    }

    fn start(&self, arguments: &str) -> Result<Process> {
        let mut command = Command::new(&self.program);
        command.current_dir(self.folder.path()).arg("--json").args(arguments.split(' '));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (sender, events) = mpsc::channel();
        let lines = child.stdout.take().map(|stdout| BufReader::new(stdout).lines()).into_iter().flatten();
        thread::spawn(move || {
            lines
                .map_while(|line| serde_json::from_str(&line.ok()?).ok())
                .try_for_each(|event| sender.send(event))
        });
        Ok(Process { child, events, peak_kib: 0 })
    }
}

/// A running `mcdata`, which is ended when this is dropped.
pub(super) struct Process {
    child: Child,
    events: Receiver<Value>,
    peak_kib: u64,
}

impl Process {
    /// The next event. Memory is sampled meanwhile, since the figure is gone once the process has ended.
    pub(super) fn next(&mut self) -> Result<Value> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            match self.events.recv_timeout(SAMPLE_EVERY) {
                Ok(event) if event.get("event").is_some_and(|name| name == "error") => {
                    bail!("mcdata failed: {event}")
                }
                Ok(event) => return Ok(event),
                Err(RecvTimeoutError::Timeout) => _ = self.peak_mib(),
                Err(RecvTimeoutError::Disconnected) => bail!("mcdata ended early"),
            }
        }
        bail!("mcdata said nothing for {PATIENCE:?}")
    }

    pub(super) fn wait_for(&mut self, name: &str) -> Result<Value> {
        loop {
            let event = self.next()?;
            if event.get("event").is_some_and(|found| found == name) {
                return Ok(event);
            }
        }
    }

    /// The most memory that the process has had resident.
    pub(super) fn peak_mib(&mut self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap_or_default();
        let kib = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
        self.peak_kib = self.peak_kib.max(kib.unwrap_or(0));
        self.peak_kib as f64 / 1024.0
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = (self.child.kill(), self.child.wait());
    }
}

/// How many recipients a `summary` event lists as having downloaded the file.
pub(super) fn downloaded(summary: &Value) -> usize {
    let recipients = summary.get("recipients").and_then(Value::as_array).into_iter().flatten();
    recipients
        .filter(|recipient| recipient.get("status").is_some_and(|status| status == "downloaded"))
        .count()
}
