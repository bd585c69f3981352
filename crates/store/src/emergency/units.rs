//! Each user's latest enhanced status and position.

use chrono::{DateTime, Utc};
use mcdata_wire::{Position, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    Reader, Result, Writer,
    column::{Columns, Text, Time},
    retention::EARLIEST,
};

#[derive(Debug, Clone, PartialEq, Serialize, TS, JsonSchema)]
pub struct UnitState {
    pub user: UserId,
    pub status: Option<u16>,
    pub status_text: Option<String>,
    pub status_at: Option<DateTime<Utc>>,
    /// Nobody has then vouched for its sender.
    pub status_off_network: bool,
    pub position: Option<Position>,
    pub position_at: Option<DateTime<Utc>>,
    pub position_off_network: bool,
}

impl UnitState {
    pub fn unknown(user: UserId) -> Self {
        Self {
            user,
            status: None,
            status_text: None,
            status_at: None,
            status_off_network: false,
            position: None,
            position_at: None,
            position_off_network: false,
        }
    }
}

/// When and how a status or a position arrived.
#[derive(Debug, Clone, Copy)]
pub struct Heard {
    pub at: DateTime<Utc>,
    /// By its sender's clock, to the second. A server may have kept it since.
    pub stated_at: Option<DateTime<Utc>>,
    pub off_network: bool,
}

impl Heard {
    /// When it was true. A clock that is ahead, or that has lost its time, says nothing of that.
    pub fn true_at(self) -> DateTime<Utc> {
        self.stated_at.filter(|it| (EARLIEST..self.at).contains(it)).unwrap_or(self.at)
    }
}

/// Neither replaces a later one, unless that lies in the future because this desk's clock was set back.
impl Writer<'_> {
    pub fn note_status(&self, user: &UserId, status: u16, text: &str, heard: Heard) -> Result<()> {
        let sql = "INSERT INTO units (user, status, status_text, status_at, status_off_network) VALUES (?1, ?2, ?3, ?4, ?5)
                   ON CONFLICT DO UPDATE SET status = ?2, status_text = ?3, status_at = ?4, status_off_network = ?5
                   WHERE (status_at BETWEEN ?4 + 1000 AND ?6) IS NOT TRUE";
        let values =
            params![Text(user), status, text, Time(heard.true_at()), heard.off_network, Time(heard.at)];
        self.execute(sql, values).map(drop)
    }

    pub fn note_position(&self, user: &UserId, position: Position, heard: Heard) -> Result<()> {
        let sql = "INSERT INTO units (user, latitude, longitude, position_at, position_off_network) VALUES (?1, ?2, ?3, ?4, ?5)
                   ON CONFLICT DO UPDATE SET latitude = ?2, longitude = ?3, position_at = ?4, position_off_network = ?5
                   WHERE (position_at BETWEEN ?4 + 1000 AND ?6) IS NOT TRUE";
        let Position { latitude, longitude } = position;
        let values = params![
            Text(user),
            latitude,
            longitude,
            Time(heard.true_at()),
            heard.off_network,
            Time(heard.at)
        ];
        self.execute(sql, values).map(drop)
    }
}

impl Reader<'_> {
    pub fn units(&self) -> Result<Vec<UnitState>> {
        self.rows("SELECT * FROM units ORDER BY user", [], |row| {
            Ok(UnitState {
                user: row.id("user")?,
                status: row.get("status")?,
                status_text: row.get("status_text")?,
                status_at: row.optional_time("status_at")?,
                status_off_network: row.get("status_off_network")?,
                position: row.position()?,
                position_at: row.optional_time("position_at")?,
                position_off_network: row.get("position_off_network")?,
            })
        })
    }
}
