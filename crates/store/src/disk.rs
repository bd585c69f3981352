//! The database's files, and connections to them.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    time::Duration,
};

use chrono::Local;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use crate::{Error, Result, migrations, writer::Role};

pub const FILE_NAME: &str = "mcdata.db";
/// The write-ahead log, which has the latest changes until a clean close.
pub const LOG_NAME: &str = "mcdata.db-wal";
pub const INDEX_NAME: &str = "mcdata.db-shm";

const BUSY_TIMEOUT: Duration = Duration::from_secs(5);
const CACHED_STATEMENTS: usize = 160;

/// Makes a file or a folder outlast a power cut, as far as its file system can.
pub fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        let is_unsupported = |it| [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY, Errno::INVAL].contains(&it);
        // On macOS that asks the drive to flush, which most SMB shares refuse. Some cannot sync a folder at all.
        if synced.as_ref().err().and_then(Errno::from_io_error).is_some_and(is_unsupported) {
            return rustix::fs::fsync(file)
                .or_else(|it| if is_unsupported(it) { Ok(()) } else { Err(it.into()) });
        }
    }
    synced
}

/// SQLite would let everyone read a file that it makes. Its log and index take after this one.
pub(crate) fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

/// Whether a file is there, with something in it.
pub(crate) fn has_content(path: &Path) -> Result<bool> {
    match path.metadata() {
        Ok(file) => Ok(file.len() > 0),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(Error::Unreachable(error.to_string())),
    }
}

fn connect(name: &Path, flags: OpenFlags) -> Result<Connection> {
    let connection = Connection::open_with_flags(name, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
    Ok(connection)
}

pub(crate) fn connect_to_write(folder: &Path, role: Role) -> Result<Connection> {
    let (path, log) = (folder.join(FILE_NAME), folder.join(LOG_NAME));
    // SQLite would delete it, and it may be all that is left of the latest history.
    if has_content(&log)? && !has_content(&path)? {
        fs::rename(&log, log.with_added_extension(Local::now().format("%Y-%m-%d-%H%M%S").to_string()))?;
    }
    match create_private(&path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error.into()),
        _ => {}
    }
    let mut connection = connect(&path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    // Checked first, since even setting the journal mode would alter a file that is not ours to alter.
    migrations::version(&connection)?;
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON; PRAGMA wal_autocheckpoint = 2500; PRAGMA journal_size_limit = 16777216;",
    )?;
    migrations::apply(&mut connection, (role == Role::Desk).then_some(folder))?;
    // For the journal of each change's savepoint. Not before the migrations, whose sorts may be large.
    connection.pragma_update(None, "temp_store", "MEMORY")?;
    Ok(connection)
}

pub(crate) fn discard_if_outdated(folder: &Path) -> Result<()> {
    if has_content(&folder.join(FILE_NAME))? && migrations::is_older(&Reading::open(folder)?.connection)? {
        [LOG_NAME, INDEX_NAME].iter().for_each(|name| _ = fs::remove_file(folder.join(name)));
        fs::remove_file(folder.join(FILE_NAME))?;
    }
    Ok(())
}

/// A connection that only reads.
pub(crate) struct Reading {
    pub(crate) connection: Connection,
    /// By which another connection can attach the same.
    pub(crate) name: PathBuf,
    /// Absent if the connection would not notice a change, and so serves only once.
    inode: Option<u64>,
}

impl Reading {
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        use ErrorCode::{CannotOpen, DiskFull, ReadOnly, SystemIoFailure};
        let name = folder.join(FILE_NAME);
        let inode = inode_of(&name);
        let connection = connect(&name, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        let refusal =
            connection.execute_batch("PRAGMA schema_version").err().and_then(|it| it.sqlite_error_code());
        if !matches!(refusal, Some(CannotOpen | DiskFull | ReadOnly | SystemIoFailure))
            || has_content(&folder.join(LOG_NAME))?
        {
            return Ok(Self { connection, name, inode });
        }
        // A closed desk's folder that is full or read-only. SQLite would have to make a log there, unless told this.
        let path = name.to_string_lossy().replace('%', "%25").replace('?', "%3f").replace('#', "%23");
        let name = PathBuf::from(format!("file:{path}?immutable=1"));
        let connection = connect(&name, OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI)?;
        Ok(Self { connection, name, inode: None })
    }

    pub(crate) fn of_nothing() -> Result<Self> {
        let mut connection = Connection::open_in_memory()?;
        migrations::apply(&mut connection, None)?;
        Ok(Self { connection, name: PathBuf::new(), inode: None })
    }

    /// False once a restore has put another file in its place.
    pub(crate) fn is_current(&self) -> bool {
        self.inode.is_some() && inode_of(&self.name) == self.inode
    }
}

#[cfg(unix)]
fn inode_of(path: &Path) -> Option<u64> {
    path.metadata().ok().as_ref().map(std::os::unix::fs::MetadataExt::ino)
}

/// Windows lets nobody replace a database that is open.
#[cfg(not(unix))]
fn inode_of(_: &Path) -> Option<u64> {
    Some(0)
}
