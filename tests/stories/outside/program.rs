//! Finds an outside server, and runs it for one story.

use std::{
    cell::RefCell,
    fs::{self, File},
    net::{TcpListener, TcpStream},
    os::unix::process::CommandExt,
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Stdio},
};

pub(super) use super::postgresql::UNPACKED;
use crate::rig::scene::eventually;

/// It is killed, with its workers, when dropped.
pub(super) struct Program {
    child: Child,
    output: PathBuf,
}

impl Program {
    /// `line` may begin with variables, as in a shell.
    pub(super) fn start(folder: &Path, line: &str) -> Self {
        let mut words = line.split_whitespace().peekable();
        let variables: Vec<_> =
            std::iter::from_fn(|| words.next_if(|it| it.contains('='))?.split_once('=')).collect();
        let name = words.next().unwrap();
        let output = folder.join(format!("{name}.out"));
        let file = File::options().create(true).append(true).open(&output).unwrap();
        let child = Command::new(name)
            .env("PATH", format!("{}:/usr/sbin:{UNPACKED}/usr/sbin", std::env::var("PATH").unwrap()))
            .envs(variables)
            .args(words)
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(file.try_clone().unwrap())
            .stderr(file)
            .process_group(0)
            .spawn();
        Self { child: child.unwrap_or_else(|error| panic!("{name} is needed: {error}")), output }
    }

    pub(super) async fn listening_on(self, port: u16) -> Self {
        eventually("the server listens", || TcpStream::connect(("127.0.0.1", port)).is_ok()).await;
        self
    }

    /// As in a crash. Its workers may take a moment longer to let go of the port.
    pub(super) async fn kill(self, port: u16) {
        drop(self);
        eventually("the server is gone", || TcpListener::bind(("127.0.0.1", port)).is_ok()).await;
    }

    pub(super) async fn ending(&mut self) -> ExitStatus {
        let child = RefCell::new(&mut self.child);
        eventually("the program ends", || child.borrow_mut().try_wait().unwrap().is_some()).await;
        self.child.wait().unwrap()
    }

    pub(super) fn output(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.output).unwrap_or_default()).into_owned()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.output());
        }
        _ = Command::new("sh").args(["-c", &format!("kill -KILL -{}", self.child.id())]).output();
        _ = self.child.wait();
    }
}
