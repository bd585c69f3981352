//! How the records' types are kept in columns.

use std::str::FromStr;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_wire::Position;
use rusqlite::{
    Row, ToSql,
    types::{Assign, FromSql, FromSqlError, FromSqlResult, ValueRef},
};
use serde::{Serialize, de::DeserializeOwned};

use crate::{ItemKey, Party};

/// An enum that has the same words in the database, in JSON and on the screen of a terminal.
macro_rules! worded_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize, ts_rs::TS, schemars::JsonSchema)]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $word)] $variant),*
        }

        impl $name {
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),*
                }
            }
        }

        impl std::str::FromStr for $name {
            type Err = ();

            fn from_str(word: &str) -> std::result::Result<Self, ()> {
                match word { $($word => Ok(Self::$variant),)* _ => Err(()) }
            }
        }

        impl rusqlite::ToSql for $name {
            fn to_sql(&self, to: rusqlite::types::Assign<'_>) -> rusqlite::Result<()> {
                to.assign_transient_text(self.as_str())
            }
        }

        impl rusqlite::types::FromSql for $name {
            fn column_result(value: rusqlite::types::ValueRef<'_>) -> rusqlite::types::FromSqlResult<Self> {
                value.as_str()?.parse().map_err(|()| rusqlite::types::FromSqlError::InvalidType)
            }
        }
    };
}
pub(crate) use worded_enum;

/// A value that is kept as its text, such as an identifier.
pub(crate) struct Text<T>(pub(crate) T);

impl<T: ToString> ToSql for Text<T> {
    fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
        to.assign_transient_text(self.0.to_string())
    }
}

impl<T: FromStr> FromSql for Text<T> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        value.as_str()?.parse().map(Self).map_err(|_| FromSqlError::InvalidType)
    }
}

/// IDs, with spaces between.
pub(crate) struct Ids<'a, Id>(pub(crate) &'a [Id]);

impl<Id: ToString> ToSql for Ids<'_, Id> {
    fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
        to.assign_transient_text(self.0.iter().map(Id::to_string).collect::<Vec<_>>().join(" "))
    }
}

/// A value that is kept whole, and never searched.
pub(crate) struct Json<T>(pub(crate) T);

impl<T: Serialize> ToSql for Json<T> {
    fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
        to.assign_transient_text(to_json(&self.0)?)
    }
}

impl<T: DeserializeOwned> FromSql for Json<T> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        serde_json::from_str(value.as_str()?).map(Self).map_err(FromSqlError::other)
    }
}

pub(crate) fn to_json(value: &impl Serialize) -> rusqlite::Result<String> {
    serde_json::to_string(value).map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))
}

pub(crate) struct Time(pub(crate) DateTime<Utc>);

impl ToSql for Time {
    fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
        to.assign_int(self.0.timestamp_millis())
    }
}

impl FromSql for Time {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        let millis = value.as_i64()?;
        DateTime::from_timestamp_millis(millis).map(Self).ok_or(FromSqlError::OutOfRange(millis))
    }
}

/// Reads the wrapped kinds of column by name.
pub(crate) trait Columns {
    fn column<T: FromSql>(&self, name: &str) -> rusqlite::Result<T>;

    /// From `latitude` and `longitude`.
    fn position(&self) -> rusqlite::Result<Option<Position>> {
        let degrees = Option::zip(self.column("latitude")?, self.column("longitude")?);
        Ok(degrees.map(|(latitude, longitude)| Position { latitude, longitude }))
    }

    /// From the four `problem_` columns.
    fn problem(&self) -> rusqlite::Result<Option<Problem>> {
        let Some(code) = self.column::<Option<String>>("problem_code")? else { return Ok(None) };
        let (sip_status, warning) = (self.column("problem_sip_status")?, self.column("problem_warning")?);
        let message: String = self.column("problem_message")?;
        Ok(Some(Problem { sip_status, warning, ..Problem::new(code.parse().unwrap_or_default(), message) }))
    }

    fn id<T: FromStr>(&self, name: &str) -> rusqlite::Result<T> {
        self.column(name).map(|Text(id)| id)
    }

    fn optional_id<T: FromStr>(&self, name: &str) -> rusqlite::Result<Option<T>> {
        Ok(self.column::<Option<Text<T>>>(name)?.map(|Text(id)| id))
    }

    fn ids<T: FromStr>(&self, name: &str) -> rusqlite::Result<Vec<T>> {
        let ids = self.column::<Option<String>>(name)?.unwrap_or_default();
        Ok(ids.split(' ').filter_map(|id| id.parse().ok()).collect())
    }

    fn json<T: DeserializeOwned>(&self, name: &str) -> rusqlite::Result<T> {
        self.column(name).map(|Json(value)| value)
    }

    fn time(&self, name: &str) -> rusqlite::Result<DateTime<Utc>> {
        self.column(name).map(|Time(time)| time)
    }

    fn optional_time(&self, name: &str) -> rusqlite::Result<Option<DateTime<Utc>>> {
        Ok(self.column::<Option<Time>>(name)?.map(|Time(time)| time))
    }
}

impl Columns for Row<'_> {
    fn column<T: FromSql>(&self, name: &str) -> rusqlite::Result<T> {
        self.get(name)
    }
}

impl ToSql for ItemKey {
    fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
        to.assign_int(self.0)
    }
}

impl FromSql for ItemKey {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        value.as_i64().map(Self)
    }
}

impl ToSql for Party {
    fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
        to.assign_transient_text(match self {
            Self::Group(group) => format!("group {group}"),
            Self::User(user) => format!("user {user}"),
            Self::Role(alias) => format!("role {alias}"),
            Self::Several => "several".into(),
            Self::Unknown => "unknown".into(),
        })
    }
}

impl FromSql for Party {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        match value.as_str()?.split_once(' ') {
            Some(("group", id)) => id.parse().map(Self::Group).map_err(FromSqlError::other),
            Some(("user", id)) => id.parse().map(Self::User).map_err(FromSqlError::other),
            Some(("role", id)) => id.parse().map(Self::Role).map_err(FromSqlError::other),
            _ if value.as_str()? == "several" => Ok(Self::Several),
            _ => Ok(Self::Unknown),
        }
    }
}
