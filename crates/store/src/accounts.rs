//! What lasts of each user who has signed in at this desk.

use mcdata_wire::{AliasId, UserId};
use rusqlite::params;

use crate::{Reader, Result, Writer, column::Text};

impl Writer<'_> {
    pub fn set_in_emergency(&self, account: &UserId, in_emergency: bool) -> Result<()> {
        let sql = "INSERT INTO accounts (account, in_emergency) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET in_emergency = ?2";
        self.execute(sql, params![Text(account), in_emergency]).map(drop)
    }

    pub fn set_aliases(&self, account: &UserId, aliases: &[AliasId]) -> Result<()> {
        let aliases = aliases.iter().map(AliasId::as_str).collect::<Vec<_>>().join(" ");
        let sql =
            "INSERT INTO accounts (account, aliases) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET aliases = ?2";
        self.execute(sql, params![Text(account), aliases]).map(drop)
    }
}

impl Reader<'_> {
    pub fn in_emergency(&self, account: &UserId) -> Result<bool> {
        Ok(self
            .row("SELECT in_emergency FROM accounts WHERE account = ?", [Text(account)], |row| row.get(0))?
            .unwrap_or(false))
    }

    /// The functional aliases to activate at each sign-in.
    pub fn aliases(&self, account: &UserId) -> Result<Vec<AliasId>> {
        let aliases = self.row("SELECT aliases FROM accounts WHERE account = ?", [Text(account)], |row| {
            row.get::<_, String>(0)
        })?;
        Ok(aliases.unwrap_or_default().split(' ').filter_map(|alias| alias.parse().ok()).collect())
    }
}
