//! A scratch folder, and the `mcdata` processes that run in it.

use std::{
    fs::{self, DirEntry, File},
    io::{BufRead, BufReader, Write},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, bail, ensure};
use serde_json::Value;
use tempfile::TempDir;

pub(super) const MIB: usize = 1 << 20;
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

    /// Writes `file.bin`.
    pub(super) fn write_file(&self, mib: usize) -> Result<()> {
        let mut file = File::create(self.path("file.bin"))?;
        let mut block: Vec<_> = (0..MIB).map(|at| (at % 251) as u8).collect();
        for _ in 0..mib {
            block.rotate_left(1);
            file.write_all(&block)?;
        }
        Ok(file.sync_all()?)
    }

    /// Has the disk finish with all that came before, which would otherwise slow what is timed next.
    pub(super) fn settle(&self) -> Result<()> {
        let status = Command::new("sync").arg("--file-system").arg(self.folder.path()).status()?;
        ensure!(status.success(), "sync failed");
        Ok(())
    }

    /// The moment at which a folder first has such an entry.
    pub(super) fn until_any(&self, folder: &str, is_it: impl Fn(&DirEntry) -> bool) -> Option<Instant> {
        let start = Instant::now();
        while !fs::read_dir(self.path(folder)).into_iter().flatten().flatten().any(|entry| is_it(&entry)) {
            (start.elapsed() < PATIENCE).then(|| thread::sleep(SAMPLE_EVERY))?;
        }
        Some(Instant::now())
    }

    /// The moment at which the outbox of `desk` has its copy of `file.bin`.
    pub(super) fn until_copied(&self) -> Option<Instant> {
        self.until_any("desk/sent", |folder| folder.path().join("file.bin").exists())
    }

    /// A new lab, with no data from any before it. Its group `all` has `desk`, so many accepting units, and so
    /// many real users from `field0` on.
    pub(super) fn lab(&self, units: usize, fields: usize) -> Result<Process> {
        self.lab_with(units, fields, "")
    }

    /// `rules` is more of the network file.
    pub(super) fn lab_with(&self, units: usize, fields: usize, rules: &str) -> Result<Process> {
        let units = (0..units).map(|unit| (format!("'unit{unit}@bench.example'"), ", simulate = 'accept'"));
        let users: Vec<_> =
            units.chain((0..fields).map(|field| (format!("'field{field}@bench.example'"), ""))).collect();
        let network = format!(
            "user = [{{ id = 'desk@bench.example', role = 'dispatcher' }},\n{}]\n\
             group = [{{ id = 'all@bench.example', members = ['desk@bench.example', {}] }}]\n{rules}",
            users.iter().map(|(id, rest)| format!("{{ id = {id}{rest} }},\n")).collect::<String>(),
            users.iter().map(|(id, _)| id.as_str()).collect::<Vec<_>>().join(", ")
        );
        self.lab_of(&network)
    }

    pub(super) fn lab_of(&self, network: &str) -> Result<Process> {
        let paths = fs::read_dir(self.folder.path())?.flatten().map(|entry| entry.path());
        paths.filter(|path| path.is_dir()).try_for_each(fs::remove_dir_all)?;
        self.settle()?;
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
        let mut parsed = lines.map_while(|line| serde_json::from_str(&line.ok()?).ok());
        thread::spawn(move || parsed.try_for_each(|event| sender.send(event)));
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

    /// Stops it where it stands, with its sockets open.
    pub(super) fn freeze(&self) -> Result<()> {
        let status = Command::new("sh").args(["-c", &format!("kill -STOP {}", self.child.id())]).status()?;
        ensure!(status.success(), "mcdata could not be stopped");
        Ok(())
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
    recipients.filter(|it| it.get("status").is_some_and(|status| status == "downloaded")).count()
}
