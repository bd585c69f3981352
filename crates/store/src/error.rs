//! Why the database cannot be used, and what to do about it.

use std::sync::Arc;

use mcdata_problem::{Code, Problem};
use rusqlite::ErrorCode;

use crate::ItemState;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, Clone, thiserror::Error)]
pub enum Error {
    #[error("it was written by a newer version of this program")]
    Newer,
    #[error("it belongs to another program")]
    Foreign,
    #[error("it is closed, or open only for reading")]
    Closed,
    #[error("it has no such item")]
    NoSuchItem,
    #[error("it has no incident {0:?}")]
    NoSuchIncident(String),
    #[error("an item is {}, from where it cannot make that move", .0.as_str())]
    WrongState(ItemState),
    #[error("its folder cannot be read ({0})")]
    Unreachable(String),
    #[error("its folder cannot be written ({0})")]
    Unwritable(String),
    #[error("{0}")]
    Sqlite(Arc<rusqlite::Error>),
}

impl Error {
    /// Whether the disk or the file is at fault, rather than what was asked of it.
    pub fn is_of_storage(&self) -> bool {
        self.is_damage() || self.is_unwritable()
    }

    /// Whether the same change may succeed later.
    pub fn may_pass(&self) -> bool {
        matches!(self, Self::Closed) || self.is_unwritable()
    }

    pub fn is_damage(&self) -> bool {
        matches!(self.code(), Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase))
    }

    fn is_unwritable(&self) -> bool {
        use ErrorCode::{CannotOpen, DatabaseBusy, DiskFull, ReadOnly, SystemIoFailure};
        matches!(self, Self::Unwritable(_))
            || matches!(self.code(), Some(CannotOpen | DatabaseBusy | DiskFull | ReadOnly | SystemIoFailure))
    }

    fn code(&self) -> Option<ErrorCode> {
        if let Self::Sqlite(error) = self { error.sqlite_error_code() } else { None }
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Unwritable(error.to_string())
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Sqlite(Arc::new(error))
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let (code, advice) = match error {
            Error::NoSuchItem => {
                return Self::new(Code::UnknownItem, "There is no such message or file on this desk.");
            }
            Error::NoSuchIncident(name) => {
                return Self::new(
                    Code::UnknownIncident,
                    format!("There is no incident {name:?}. Check the list of incidents."),
                );
            }
            Error::WrongState(state) => {
                let state = state.as_str().replace('-', " ");
                let sentence = format!(
                    "That cannot be done, because the item is now marked “{state}”. Look at it again."
                );
                return Self::new(Code::WrongState, sentence);
            }
            Error::Newer => {
                (Code::NewerDatabase, "Install the newer version. The data has not been touched.")
            }
            Error::Foreign => {
                (Code::ForeignDatabase, "Choose another data folder. The file has not been touched.")
            }
            Error::Unreachable(_) => {
                (Code::Storage, "Check the data folder's name, and that you may read it.")
            }
            _ if error.code() == Some(ErrorCode::DatabaseBusy) => {
                (Code::Storage, "Close the other program that has mcdata.db open.")
            }
            _ if error.is_damage() => (
                Code::DamagedDatabase,
                "Close the console and put a backup in place with “mcdata restore”, or move mcdata.db out of the data folder to start afresh.",
            ),
            Error::Closed | Error::Unwritable(_) | Error::Sqlite(_) => {
                (Code::Storage, "Check that the data folder's disk has space and can be written.")
            }
        };
        let sentence = format!("The desk's database cannot be used: {error}. {advice}");
        Self { awaits_database: error.may_pass(), ..Self::new(code, sentence) }
    }
}
