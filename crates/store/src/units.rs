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
};

#[derive(Debug, Clone, PartialEq, Serialize, TS, JsonSchema)]
pub struct UnitState {
    pub user: UserId,
    pub status: Option<u16>,
    pub status_text: Option<String>,
    pub status_at: Option<DateTime<Utc>>,
    pub position: Option<Position>,
    pub position_at: Option<DateTime<Utc>>,
}

impl Writer<'_> {
    pub fn note_status(&self, user: &UserId, status: u16, text: &str, at: DateTime<Utc>) -> Result<()> {
        let sql = "INSERT INTO units (user, status, status_text, status_at) VALUES (?1, ?2, ?3, ?4)
                   ON CONFLICT DO UPDATE SET status = ?2, status_text = ?3, status_at = ?4";
        self.execute(sql, params![Text(user), status, text, Time(at)]).map(drop)
    }

    pub fn note_position(&self, user: &UserId, position: Position, at: DateTime<Utc>) -> Result<()> {
        let sql = "INSERT INTO units (user, latitude, longitude, position_at) VALUES (?1, ?2, ?3, ?4)
                   ON CONFLICT DO UPDATE SET latitude = ?2, longitude = ?3, position_at = ?4";
        self.execute(sql, params![Text(user), position.latitude, position.longitude, Time(at)]).map(drop)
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
                position: row.position()?,
                position_at: row.optional_time("position_at")?,
            })
        })
    }
}
