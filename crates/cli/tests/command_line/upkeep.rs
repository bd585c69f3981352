//! Backup, restore, retention and archiving, with each operation on a file or a socket failed in turn, and killed at
//! each. Nothing acknowledged may be lost, and no success claimed that is not true.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use mcdata_desk::{Filter, History, restore};

use crate::{
    bench::{Bench, Running},
    postgresql::Postgresql,
};

const OLD: [&str; 2] = ["old-out.txt", "old-in.txt"];
const ALL: [&str; 4] = ["new-out.txt", "new-in.txt", "old-out.txt", "old-in.txt"];

/// A desk that received and sent a file 40 days ago, and again today. `old` is a backup from between the two.
struct Trial(Bench);

impl Trial {
    fn new() -> Self {
        let mut trial = Self(Bench::start());
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command_line/faults.c");
        trial.shell(&format!("cc -shared -fPIC -o faults.so '{}'", source.display()));
        for (age, days) in [("old", "40"), ("new", "0")] {
            let [received, sent] = ["in", "out"].map(|way| format!("{age}-{way}.txt"));
            [&received, &sent].iter().for_each(|name| trial.0.write(name, name));
            let desk = |words: &[&str]| {
                let mut command = trial.0.as_user("desk", words);
                command.env("LD_PRELOAD", trial.path("faults.so")).env("DAYS_AGO", days);
                command
            };
            let listening = Running::start(desk(&["listen", "--files", "accept", "--json"]));
            listening.event("ready");
            assert_eq!(
                trial.0.run_as("field", &format!("send-file --to desk@mc.example {received} --wait 60")).0,
                0
            );
            drop(listening);
            assert!(
                desk(&["send-file", "--to", "e1@mc.example", &sent, "--wait", "60"])
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
            if age == "old" {
                assert_eq!(trial.0.run("backup old").0, 0);
            }
        }
        trial.0.lab = None;
        trial
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.folder.path().join(name)
    }

    fn shell(&self, script: &str) {
        assert!(
            Command::new("sh").args(["-c", script]).current_dir(&self.0.folder).status().unwrap().success(),
            "{script}"
        );
    }

    /// Runs a command on `tried`, a fresh copy of the desk, once for each fault, until it gets through untouched.
    /// Operations count if their path has one of the words in `within`.
    async fn with_each_fault(&self, words: &[&str], within: &str, check: impl AsyncFn(&Output)) {
        for kills in ["0", "1"] {
            for number in 1.. {
                self.shell("rm -rf tried made fresh && cp -r desk tried");
                let mut command =
                    self.0.command(&["--profile", "lab/profiles/desk.toml", "--data-dir", "tried"]);
                let fault =
                    [("FAULT_AT", &*number.to_string()), ("FAULT_KILLS", kills), ("FAULT_IN", within)];
                let output = command
                    .args(words)
                    .env("LD_PRELOAD", self.path("faults.so"))
                    .envs(fault)
                    .output()
                    .unwrap();
                let said = String::from_utf8_lossy(&output.stderr);
                println!("{number}, kills {kills}: {:?} {said}", output.status.code());

                check(&output).await;

                if !said.contains("fault: ") {
                    assert!(number > 20, "too few operations were seen");
                    break;
                }
            }
        }
    }
}

/// The files in a history that verifies, newest first. Each is whole on the disk.
async fn files_in(folder: &Path) -> Vec<String> {
    let history = History::open(folder).unwrap().unwrap();
    assert_eq!(history.verify(None).await.unwrap().findings, []);
    let found = history.find(&Filter::default(), None, None).await.unwrap();
    let files = found.into_iter().map(|it| it.item.file.unwrap());
    files
        .inspect(|it| assert_eq!(fs::read_to_string(it.path.as_ref().unwrap()).unwrap(), it.name))
        .map(|it| it.name)
        .collect()
}

#[tokio::test]
async fn a_backup_that_is_called_one_restores_whole() {
    let trial = Trial::new();
    let check = async |output: &Output| {
        let has_head = trial.path("made/head.txt").exists();
        assert!(output.status.code().is_none_or(|status| has_head == (status == 0)));
        if has_head {
            assert_eq!(restore(&trial.path("made"), &trial.path("fresh")).await.unwrap().warning, None);
            assert_eq!(files_in(&trial.path("fresh")).await, ALL);
        }
    };
    trial.with_each_fault(&["backup", "made"], "tried made", check).await;
}

#[tokio::test]
async fn a_restore_leaves_the_old_history_or_the_new_and_says_which() {
    let trial = Trial::new();
    // With the latest changes in the log, as a kill leaves them.
    let database = rusqlite::Connection::open(trial.path("desk/mcdata.db")).unwrap();
    database.execute_batch("UPDATE items SET unread = 0").unwrap();
    let check = async |output: &Output| {
        let files = files_in(&trial.path("tried")).await;
        let is_restored =
            output.status.success() || String::from_utf8_lossy(&output.stderr).contains("finishes it");
        assert!(output.status.code().is_none() || is_restored == (files == OLD), "{files:?}");
        if files != ALL {
            let paths = fs::read_dir(trial.path("tried")).unwrap().map(|it| it.unwrap().path());
            let [aside] =
                paths.filter(|it| it.join("mcdata.db").exists()).collect::<Vec<_>>().try_into().unwrap();
            assert_eq!([files, files_in(&aside).await], [&OLD[..], &ALL]);
        }
    };
    trial.with_each_fault(&["restore", "old"], "tried old/", check).await;
}

#[tokio::test]
async fn retention_keeps_each_row_with_its_file_and_finishes_in_the_shortest_run() {
    let trial = Trial::new();
    trial.0.write("desk/settings.toml", "retention_days = 30");
    let on_disk = |name: &str| {
        Command::new("grep")
            .args(["-rqx", name, "files", "sent"])
            .current_dir(trial.path("tried"))
            .status()
            .unwrap()
            .success()
    };
    let check = async |_: &Output| {
        assert!(files_in(&trial.path("tried")).await.starts_with(&ALL.map(str::to_owned)[..2]));
        let listen = ["--profile", "lab/profiles/desk.toml", "--data-dir", "tried", "listen"];
        // A close gives it a second, which a busy machine may not.
        let mut runs = 0..9;
        while OLD.into_iter().any(on_disk) {
            assert!(runs.next().is_some(), "a file has outlived its row");
            trial.0.command(&listen).output().unwrap();
        }
    };
    // With the lab down, it ends as soon as it has started.
    trial.with_each_fault(&["listen"], "tried", check).await;
}

#[tokio::test]
async fn archived_means_that_every_entry_is_there_once() {
    let (trial, server) = (Trial::new(), Postgresql::new(false));
    server.start();
    trial.0.write("desk/settings.toml", &format!("archive_url = '{}'", server.url()));
    let desk = History::open(&trial.path("desk")).unwrap().unwrap();
    let entries = Some(desk.verify(None).await.unwrap().entries.to_string());
    let check = async |output: &Output| {
        if !output.status.success() {
            assert_eq!(desk.copy_to(&server.url().parse().unwrap()).await.unwrap().warning, None);
        }
        assert_eq!(
            server.ask("SELECT count(*) FROM mcdata_trail; TRUNCATE mcdata_trail, mcdata_heads").await,
            entries
        );
    };
    trial.with_each_fault(&["archive"], "tried socket:", check).await;
}

#[test]
fn a_share_that_refuses_the_strongest_sync_still_takes_a_backup() {
    let bench = Bench::start();
    bench.run("send --to e1@mc.example Before");
    let refusing = ["strace", "-f", "-o", "calls.txt", "-e", "inject=fsync:error=EOPNOTSUPP", "-P"];
    let path = bench.folder.path().join("share/head.txt.new");

    let wrapper = [&refusing[..], &[path.to_str().unwrap()]].concat();
    assert!(
        bench
            .under(&wrapper, &bench.as_user("desk", &["backup", "share"]))
            .output()
            .unwrap()
            .status
            .success()
    );

    assert!(fs::read_to_string(bench.folder.path().join("calls.txt")).unwrap().contains("INJECTED"));
}
