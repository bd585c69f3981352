//! The log: warnings on standard error, and the desk's doings in rotating files in its folder.
//!
//! The files go into the diagnostics, so nothing logged at `info` or above may hold a secret, a text or a file's name.
#![expect(clippy::disallowed_methods, reason = "it writes on threads of its own")]

use std::{
    fs,
    io::{self, Write},
    panic,
    path::{Path, PathBuf},
    sync::{
        LazyLock,
        atomic::{AtomicBool, Ordering},
        mpsc::{RecvTimeoutError, SyncSender, sync_channel},
    },
    thread,
    time::Duration,
};

use mcdata_client::private::{create_private, private_file};
use parking_lot::Mutex;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::{filter::Targets, fmt, prelude::*};

const FILE_SIZE: u64 = 1 << 20;
/// The newest first.
const FILES: [&str; 5] = ["console.log", "console.1.log", "console.2.log", "console.3.log", "console.4.log"];
/// Beyond these, lines are dropped: an alert must not wait for a slow disk, or for a reader of standard error.
const QUEUE: usize = 1024;
const WAIT_FOR_READER: Duration = Duration::from_secs(1);

/// A text, and a sender that is dropped once it is written.
type Queued = (Vec<u8>, Option<SyncSender<()>>);

/// The queue of the thread that writes to standard error.
static STDERR: LazyLock<SyncSender<Queued>> = LazyLock::new(|| {
    let (texts, queue) = sync_channel::<Queued>(QUEUE);
    thread::spawn(move || {
        for (text, _written) in queue {
            _ = io::stderr().write_all(&text);
            IS_UNREAD.store(false, Ordering::Relaxed);
        }
    });
    texts
});
static IS_UNREAD: AtomicBool = AtomicBool::new(false);

/// The folder of the desk that is open. Its lock keeps other processes from the files.
static DESK: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Sets up the program's log. `verbose` adds detail to standard error alone.
pub fn start_logging(verbose: bool) {
    // Only our own crates: the SIP library logs whole messages, tokens included.
    let own = |level| Targets::new().with_target("mcdata", level);
    let (lines, queue) = sync_channel::<(PathBuf, Vec<u8>)>(QUEUE);
    thread::spawn(move || queue.iter().for_each(|(folder, line)| _ = append(&folder, &line, FILE_SIZE)));
    let shown = own(if verbose { LevelFilter::DEBUG } else { LevelFilter::WARN });
    let to_stderr = fmt::layer().with_writer(|| Lines::ToStderr).with_filter(shown);
    let to_file = fmt::layer().with_writer(move || Lines::ToFile(lines.clone()));
    tracing_subscriber::registry().with(to_stderr).with(to_file.with_filter(own(LevelFilter::INFO))).init();

    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        // Its message might quote a text.
        tracing::info!(at = panic.location().map(ToString::to_string), "panicked");
        print(panic);
    }));
}

/// Writes a line in its turn among the log's. It waits for that, unless standard error has proved not to be read.
pub fn write_to_stderr(line: &str) {
    let (written, wait) = sync_channel(0);
    let is_unread = IS_UNREAD.load(Ordering::Relaxed);
    if STDERR.try_send((format!("{line}\n").into(), Some(written))).is_ok()
        && !is_unread
        && wait.recv_timeout(WAIT_FOR_READER) == Err(RecvTimeoutError::Timeout)
    {
        IS_UNREAD.store(true, Ordering::Relaxed);
    }
}

/// Waits until all that is queued for standard error has been written.
pub fn flush_stderr() {
    let (written, wait) = sync_channel(0);
    _ = STDERR.send((Vec::new(), Some(written)));
    _ = wait.recv();
}

/// Has the log written in a desk's folder from now on.
pub(crate) fn keep_in(folder: &Path) {
    *DESK.lock() = Some(folder.to_owned());
}

pub(crate) fn leave(folder: &Path) {
    DESK.lock().take_if(|current| current == folder);
}

/// Where a desk's log files are, or would be.
pub(crate) fn files_in(folder: &Path) -> [PathBuf; FILES.len()] {
    FILES.map(|name| folder.join(crate::folder::LOGS).join(name))
}

enum Lines {
    ToStderr,
    ToFile(SyncSender<(PathBuf, Vec<u8>)>),
}

impl Write for Lines {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        match self {
            Self::ToStderr => _ = STDERR.try_send((line.to_vec(), None)),
            Self::ToFile(queue) => {
                if let Some(folder) = DESK.lock().clone() {
                    _ = queue.try_send((folder, line.to_vec()));
                }
            }
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Ours, since tracing-appender sets no limit on size, and file-rotate panics if it cannot make its folder.
fn append(folder: &Path, line: &[u8], limit: u64) -> io::Result<()> {
    let files = files_in(folder);
    let [newest, ..] = &files;
    if fs::metadata(newest).is_ok_and(|file| file.len() + line.len() as u64 > limit) {
        for [newer, older] in files.array_windows().rev().filter(|[newer, _]| newer.exists()) {
            fs::rename(newer, older)?;
        }
    }
    // A desk's folder that has been removed meanwhile is not made again.
    fs::metadata(folder)?;
    create_private(&folder.join(crate::folder::LOGS))?;
    private_file().append(true).open(newest)?.write_all(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_lines_make_room_for_the_newest() {
        let folder = tempfile::tempdir().unwrap();
        for line in "abcdefghijklm".bytes() {
            append(folder.path(), &[line], 2).unwrap();
        }
        assert_eq!(
            files_in(folder.path()).map(|it| fs::read_to_string(it).unwrap()),
            ["m", "kl", "ij", "gh", "ef"]
        );
    }
}
