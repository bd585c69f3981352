//! What lasts of each user who has signed in at this desk.

use std::collections::BTreeMap;

use mcdata_wire::{AliasId, GroupId, UserId};
use rusqlite::params;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;

use crate::{
    Reader, Result, Writer,
    column::{Columns, Text},
};

impl Writer<'_> {
    pub fn set_in_emergency(&self, account: &UserId, in_emergency: bool) -> Result<()> {
        let sql = "INSERT INTO accounts (account, in_emergency) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET in_emergency = ?2";
        self.execute(sql, params![Text(account), in_emergency]).map(drop)
    }

    pub fn choose_group(&self, account: &UserId, group: &GroupId, is_wanted: bool) -> Result<()> {
        let sql = "INSERT INTO group_choices VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET is_wanted = ?3";
        self.execute(sql, params![Text(account), Text(group), is_wanted]).map(drop)
    }

    /// For what is read only by its name, and is no part of the history.
    pub fn keep(&self, account: &UserId, name: &str, value: &impl Serialize) -> Result<()> {
        self.set_value(&format!("{name} {account}"), &json!(value).to_string())
    }

    pub fn set_aliases(&self, account: &UserId, aliases: &[AliasId]) -> Result<()> {
        let aliases = aliases.iter().map(AliasId::as_str).collect::<Vec<_>>().join(" ");
        let sql =
            "INSERT INTO accounts (account, aliases) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET aliases = ?2";
        self.execute(sql, params![Text(account), aliases]).map(drop)
    }
}

impl Reader<'_> {
    /// See [`Writer::keep`].
    pub fn kept<T: DeserializeOwned>(&self, account: &UserId, name: &str) -> Result<Option<T>> {
        Ok(self.value(&format!("{name} {account}"))?.and_then(|it| serde_json::from_str(&it).ok()))
    }

    pub fn in_emergency(&self, account: &UserId) -> Result<bool> {
        Ok(self
            .row("SELECT in_emergency FROM accounts WHERE account = ?", [Text(account)], |row| row.get(0))?
            .unwrap_or(false))
    }

    /// The groups that the user has chosen to join or to leave.
    pub fn group_choices(&self, account: &UserId) -> Result<BTreeMap<GroupId, bool>> {
        let sql = "SELECT group_id, is_wanted FROM group_choices WHERE account = ?";
        Ok(self
            .rows(sql, [Text(account)], |row| Ok((row.id("group_id")?, row.get("is_wanted")?)))?
            .into_iter()
            .collect())
    }

    /// The functional aliases to activate at each sign-in.
    pub fn aliases(&self, account: &UserId) -> Result<Vec<AliasId>> {
        let aliases = self.row("SELECT aliases FROM accounts WHERE account = ?", [Text(account)], |row| {
            row.get::<_, String>(0)
        })?;
        Ok(aliases.unwrap_or_default().split(' ').filter_map(|alias| alias.parse().ok()).collect())
    }
}
