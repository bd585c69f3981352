//! A lab in a scratch folder, and the commands that run beside it.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;
use tempfile::TempDir;

const NETWORK: &str = r#"
    user = [
        { id = "sip:desk@mc.example", role = "dispatcher" },
        { id = "sip:field@mc.example", aliases = ["scout@mc.example"] },
        { id = "sip:e1@mc.example", simulate = "accept" },
        { id = "sip:e2@mc.example", simulate = "reject" },
        { id = "sip:e3@mc.example", simulate = "offline" },
    ]
    group = [
        { id = "sip:north@mc.example", members = ["desk@mc.example", "e1@mc.example", "e2@mc.example"] },
        { id = "sip:quiet@mc.example", members = ["desk@mc.example", "e3@mc.example"] },
        { id = "sip:crew@mc.example", members = ["desk@mc.example", "field@mc.example", "e1@mc.example"] },
    ]
"#;

/// A command that runs until it is dropped.
pub(crate) struct Running(pub(crate) Child, mpsc::Receiver<String>);

impl Running {
    pub(crate) fn start(mut command: Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (stdout, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || stdout.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self(child, lines)
    }

    pub(crate) fn line_with(&self, text: &str) -> String {
        self.lines().find(|line| line.contains(text)).expect(text)
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = String> {
        std::iter::from_fn(|| self.1.recv_timeout(Duration::from_secs(60)).ok())
    }

    pub(crate) fn event(&self, name: &str) -> Value {
        serde_json::from_str(&self.line_with(&format!(r#""event":"{name}""#))).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = (self.0.kill(), self.0.wait());
    }
}

pub(crate) struct Bench {
    pub(crate) lab: Option<Running>,
    pub(crate) folder: TempDir,
}

impl Bench {
    pub(crate) fn start() -> Self {
        Self::with_limits("file_size = 1000")
    }

    pub(crate) fn without_lab() -> Self {
        Self { lab: None, folder: TempDir::new().unwrap() }
    }

    pub(crate) fn with_limits(limits: &str) -> Self {
        Self::with_rules(&format!("[limits]\n{limits}"))
    }

    /// `rules` is more of the network file.
    pub(crate) fn with_rules(rules: &str) -> Self {
        let mut bench = Self::without_lab();
        bench.write("network.toml", &format!("{NETWORK}\n{rules}"));
        let lab = Running::start(bench.command(&["lab", "--dir", "lab", "--network", "network.toml"]));
        assert_eq!(lab.line_with(""), "ready");
        bench.lab = Some(lab);
        bench
    }

    pub(crate) fn write(&self, name: &str, content: &str) {
        fs::write(self.folder.path().join(name), content).unwrap();
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command =
            Command::new(std::env::var_os("MCDATA_RECORD").unwrap_or(env!("CARGO_BIN_EXE_mcdata").into()));
        command.current_dir(self.folder.path()).args(arguments);
        // Neither the keyring nor the browser of whoever runs the tests is touched.
        command.env("MCDATA_KEYRING", "off").env("BROWSER", "no-browser").env_remove("MCDATA_SIP_PASSWORD");
        command
    }

    /// The options go on both sides of the command's name.
    pub(crate) fn as_user(&self, name: &str, arguments: &[&str]) -> Command {
        let mut command = self.command(&["--profile", &format!("lab/profiles/{name}.toml")]);
        command.args(arguments).args(["--data-dir", name]);
        command
    }

    /// The same command, run by another program such as `strace`.
    #[cfg(target_os = "linux")]
    pub(crate) fn under(&self, wrapper: &[&str], inner: &Command) -> Command {
        let mut command = Command::new(wrapper[0]);
        command
            .args(&wrapper[1..])
            .arg(inner.get_program())
            .args(inner.get_args())
            .current_dir(self.folder.path());
        command.envs(inner.get_envs().filter_map(|(name, value)| Some((name, value?))));
        command
    }

    /// The exit status and the events of a command that the dispatcher runs.
    pub(crate) fn run(&self, arguments: &str) -> (i32, Vec<Value>) {
        self.run_as("desk", arguments)
    }

    pub(crate) fn run_as(&self, name: &str, arguments: &str) -> (i32, Vec<Value>) {
        Self::events(self.as_user(name, &arguments.split(' ').collect::<Vec<_>>()))
    }

    /// For a command that takes no profile.
    pub(crate) fn run_bare(&self, arguments: &[&str]) -> (i32, Vec<Value>) {
        Self::events(self.command(arguments))
    }

    fn events(mut command: Command) -> (i32, Vec<Value>) {
        let output = command.arg("--json").output().unwrap();
        (
            output.status.code().unwrap(),
            output.stdout.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap()).collect(),
        )
    }

    pub(crate) fn stdout(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    }
}

pub(crate) fn until(what: &str, holds: impl Fn() -> bool) {
    assert!(comes_to_hold(holds), "it never came to be that {what}");
}

pub(crate) fn comes_to_hold(holds: impl Fn() -> bool) -> bool {
    let deadline = Instant::now() + Duration::from_secs(90);
    std::iter::repeat_with(holds)
        .inspect(|_| thread::sleep(Duration::from_millis(10)))
        .take_while(|_| Instant::now() < deadline)
        .any(|it| it)
}
