//! Connections: the queue to the one writer, and a pool of readers that never wait for it.

use std::{
    any::Any,
    path::{Path, PathBuf},
    pin::Pin,
    sync::Arc,
    thread,
};

use mcdata_wire::{ClientId, UserId};
use parking_lot::Mutex;
use rusqlite::{Connection, OptionalExtension, Params, Row};
use tokio::sync::{Semaphore, mpsc, oneshot, watch};

use crate::{
    Error, FILE_NAME, Result, Writer,
    disk::{Reading, connect_to_write, discard_if_outdated, has_content},
    migrations,
    writer::{Change, Role, WRITE_QUEUE, commit_in_batches},
};

/// How many of SQLite's instructions run between two looks at whether a query is still wanted.
const STEPS_BETWEEN_CHECKS: i32 = 1000;
/// How many queries of one purpose run at once.
const PLACES: u8 = 4;
const SEARCH_PLACES: u8 = 2;

/// A handle to the database in one data folder.
#[derive(Clone)]
pub struct Store {
    /// The writer's queue, or why there is none.
    changes: Result<mpsc::Sender<Option<Change>>>,
    readers: Arc<Readers>,
    trouble: watch::Sender<Option<Error>>,
}

struct Readers {
    folder: PathBuf,
    is_stand_in: bool,
    idle: Mutex<Vec<Reading>>,
    work: Arc<Semaphore>,
    lists: Arc<Semaphore>,
    searches: Arc<Semaphore>,
}

/// What a query is for. Each purpose has places of its own among the readers, so none waits for another.
#[derive(Debug, Clone, Copy)]
pub enum Purpose {
    /// The desk's own: the outbox, downloads and reports.
    Work,
    /// A page or an item that someone asked for.
    List,
    /// What may have to go through the whole history.
    Search,
}

/// A query's or a change's result with its type erased, so that the code that runs them is compiled only once.
type Value = Box<dyn Any + Send>;
type Query = Box<dyn FnOnce(&Reader<'_>) -> Result<Value> + Send>;
type Edit = Box<dyn FnOnce(&Writer<'_>) -> Result<Value> + Send>;
type Pending<'a> = Pin<Box<dyn Future<Output = Result<Value>> + Send + 'a>>;

async fn typed<T: 'static>(pending: Pending<'_>) -> Result<T> {
    pending.await?.downcast().map(|value| *value).map_err(|_| Error::Closed)
}

/// Queries on one snapshot of the database.
pub struct Reader<'a> {
    pub(crate) connection: &'a Connection,
    pub(crate) folder: &'a Path,
}

impl Store {
    /// Opens the database, making or upgrading it as needed. The folder must exist.
    pub fn open(folder: &Path) -> Result<Self> {
        Self::open_as(folder, Role::Desk)
    }

    /// Opens the local copy of a shared archive. One that an older version made is begun anew, since this one may
    /// draw more from the same trails.
    pub fn open_copy(folder: &Path) -> Result<Self> {
        discard_if_outdated(folder)?;
        Self::open_as(folder, Role::Copy)
    }

    fn open_as(folder: &Path, role: Role) -> Result<Self> {
        let connection = connect_to_write(folder, role)?;
        let (changes, queue) = mpsc::channel(WRITE_QUEUE);
        let owned_folder = folder.to_owned();
        thread::spawn(move || commit_in_batches(connection, &owned_folder, role, queue));
        Ok(Self::new(folder, Ok(changes), false))
    }

    /// Takes the place of a database that cannot be opened: it reads as empty, and refuses each change for that reason.
    pub fn stand_in(folder: &Path, reason: Error) -> Self {
        let store = Self::new(folder, Err(reason.clone()), true);
        store.trouble.send_replace(Some(reason));
        store
    }

    pub fn is_stand_in(&self) -> bool {
        self.readers.is_stand_in
    }

    /// Why changes are not reaching the disk, for as long as they are not.
    pub fn trouble(&self) -> watch::Receiver<Option<Error>> {
        self.trouble.subscribe()
    }

    /// Opens the database beside a process that may be writing it. `None` if the folder has none.
    /// One from an older version is upgraded first, and that is the only write.
    pub fn open_to_read(folder: &Path) -> Result<Option<Self>> {
        if !has_content(&folder.join(FILE_NAME))? {
            return Ok(None);
        }
        if !migrations::is_current(&Reading::open(folder)?.connection)? {
            connect_to_write(folder, Role::Desk)?;
        }
        Ok(Some(Self::new(folder, Err(Error::Closed), false)))
    }

    /// One look at the desk's own values, which writes nothing, not even an upgrade. It blocks.
    pub fn peek<T>(folder: &Path, query: impl FnOnce(&Reader<'_>) -> Result<T>) -> Result<T> {
        if !has_content(&folder.join(FILE_NAME))? {
            return Err(Error::Closed);
        }
        let Reading { connection, .. } = Reading::open(folder)?;
        migrations::version(&connection)?;
        query(&Reader { connection: &connection, folder })
    }

    fn new(folder: &Path, changes: Result<mpsc::Sender<Option<Change>>>, is_stand_in: bool) -> Self {
        let readers = Readers {
            folder: folder.to_owned(),
            is_stand_in,
            idle: Mutex::default(),
            work: Arc::new(Semaphore::new(PLACES.into())),
            lists: Arc::new(Semaphore::new(PLACES.into())),
            searches: Arc::new(Semaphore::new(SEARCH_PLACES.into())),
        };
        Self { changes, readers: Arc::new(readers), trouble: watch::Sender::default() }
    }

    /// A query for the desk's own work.
    pub fn read<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Reader<'_>) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> + Send {
        self.read_for(Purpose::Work, query)
    }

    /// Dropping the future stops the query.
    pub fn read_for<T: Send + 'static>(
        &self,
        purpose: Purpose,
        query: impl FnOnce(&Reader<'_>) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> + Send {
        typed(self.run_query(purpose, Box::new(|db| Ok(Box::new(query(db)?)))))
    }

    fn run_query(&self, purpose: Purpose, query: Query) -> Pending<'_> {
        let places = match purpose {
            Purpose::Work => &self.readers.work,
            Purpose::List => &self.readers.lists,
            Purpose::Search => &self.readers.searches,
        };
        Box::pin(async move {
            let place = places.clone().acquire_owned().await;
            let store = self.clone();
            let wanted = Arc::new(());
            let watched = Arc::downgrade(&wanted);
            let reading = tokio::task::spawn_blocking(move || {
                let _place = place;
                store.read_unless(Some(Box::new(move || watched.strong_count() == 0)), query)
            });
            reading.await.map_err(|_| Error::Closed)?
        })
    }

    /// For a thread that may block. It takes no place among the readers, so a long export delays no screen.
    pub fn read_blocking<T>(&self, query: impl FnOnce(&Reader<'_>) -> Result<T>) -> Result<T> {
        self.read_unless(None, query)
    }

    fn read_unless<T>(
        &self,
        is_abandoned: Option<Box<dyn FnMut() -> bool + Send>>,
        query: impl FnOnce(&Reader<'_>) -> Result<T>,
    ) -> Result<T> {
        let Readers { folder, idle, is_stand_in, .. } = &*self.readers;
        let free = idle.lock().pop();
        let mut reading = match free.filter(|it| *is_stand_in || it.is_current()) {
            Some(reading) => reading,
            None if *is_stand_in => Reading::of_nothing()?,
            None => Reading::open(folder)?,
        };
        reading.connection.progress_handler(STEPS_BETWEEN_CHECKS, is_abandoned)?;
        let result = query(&Reader { connection: &*reading.connection.transaction()?, folder });
        idle.lock().push(reading);
        result
    }

    pub fn folder(&self) -> &Path {
        &self.readers.folder
    }

    /// Waits until the log is folded into the database, and its files are closed. No change can be made afterwards.
    pub async fn close(&self) {
        // First, since only the last connection removes the log, and only if it can write.
        self.readers.idle.lock().clear();
        if let Ok(changes) = &self.changes {
            _ = changes.send(None).await;
            changes.closed().await;
        }
    }

    /// Has queries wait, with no file open, for as long as the result is kept. The database can then be replaced.
    pub async fn hold_queries(&self) -> impl Send + use<> {
        let Readers { work, lists, searches, .. } = &*self.readers;
        let mut held = Vec::new();
        for (places, count) in [(work, PLACES), (lists, PLACES), (searches, SEARCH_PLACES)] {
            held.push(places.clone().acquire_many_owned(count.into()).await);
        }
        self.readers.idle.lock().clear();
        held
    }

    /// Changes are made in the order in which their futures were first polled. One that fails leaves no trace.
    pub fn write<T: Send + 'static>(
        &self,
        change: impl FnOnce(&Writer<'_>) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> + Send {
        typed(self.run_change(Box::new(|db| Ok(Box::new(change(db)?)))))
    }

    fn run_change(&self, change: Edit) -> Pending<'_> {
        Box::pin(self.commit(change))
    }

    async fn commit(&self, change: Edit) -> Result<Value> {
        let (done, outcome) = oneshot::channel();
        let trouble = self.trouble.clone();
        let change: Change = Box::new(move |writer| {
            let rows_changed = || writer.as_ref().map_or(0, |writer| writer.connection.total_changes());
            let before = rows_changed();
            let result = writer.clone().and_then(|writer| writer.all_or_nothing(change));
            let has_written = rows_changed() > before;
            Box::new(move |committed| {
                let result = result.and_then(|value| committed.map(|()| value));
                match &result {
                    Err(error) if error.is_of_storage() => {
                        _ = trouble.send_if_modified(|it| it.replace(error.clone()).is_none())
                    }
                    // A change that alters nothing succeeds on a full disk too.
                    Ok(_) if has_written => _ = trouble.send_if_modified(|it| it.take().is_some()),
                    _ => {}
                }
                _ = done.send(result);
            })
        });
        let queued = self.changes.as_ref().map_err(Error::clone)?.send(Some(change));
        // Unconstrained, so that the runtime's fairness budget cannot let a later change overtake this one.
        tokio::task::unconstrained(queued).await.map_err(|_| Error::Closed)?;
        outcome.await.map_err(|_| Error::Closed)?
    }
}

impl Reader<'_> {
    /// Absent until [`Writer::keep_client_id`] has stored it.
    pub fn stored_client_id(&self) -> Result<Option<ClientId>> {
        Ok(self.value("client_id")?.map(|id| id.as_str().into()))
    }

    /// Whether the desk was on a lab when it was last open. Early versions did not record it.
    pub fn is_simulation(&self) -> Result<Option<bool>> {
        Ok(self.value("simulation")?.and_then(|it| it.parse().ok()))
    }

    /// Whether it is from labs, with no real work of this user's. Earlier versions let both into one folder.
    pub fn is_practice_for(&self, user: &UserId) -> Result<bool> {
        let sql = "SELECT 1 FROM items WHERE account = ? LIMIT 1";
        Ok(self.is_simulation()? == Some(true)
            && !self.is_unused()?
            && (self.value("only_practice")?.is_some_and(|it| it == "true")
                || self.row(sql, [user.as_str()], |_| Ok(()))?.is_none()))
    }

    /// Whether it has any work on a real network.
    pub fn is_real(&self) -> Result<bool> {
        Ok(self.is_simulation()? == Some(false) && !self.is_unused()?)
    }

    /// Whether nothing has been sent or received, and no alarm raised.
    pub(crate) fn is_unused(&self) -> Result<bool> {
        let sql = "SELECT 1 FROM items UNION ALL SELECT 1 FROM emergency_log WHERE alarm IS NOT NULL LIMIT 1";
        Ok(self.row(sql, [], |_| Ok(()))?.is_none())
    }

    /// One of the desk's own values.
    pub(crate) fn value(&self, name: &str) -> Result<Option<String>> {
        self.row("SELECT value FROM desk WHERE name = ?", [name], |row| row.get(0))
    }

    pub(crate) fn rows<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut statement = self.connection.prepare_cached(sql)?;
        Ok(statement.query_map(parameters, read)?.collect::<rusqlite::Result<_>>()?)
    }

    pub(crate) fn row<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.connection.prepare_cached(sql)?.query_row(parameters, read).optional()?)
    }
}
