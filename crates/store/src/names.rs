//! What users and groups are called, for whoever reads the history without a profile.

use std::collections::HashSet;

use mcdata_wire::{GroupId, SipUri, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Reader, Result, Writer,
    column::{Columns, Ids, Text},
    trail::Entry,
    writer::Role,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Named {
    #[ts(type = "string")]
    #[schemars(with = "String")]
    pub id: SipUri,
    pub name: String,
    pub is_group: bool,
    /// A dispatcher, whom no total counts as a unit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub is_desk: bool,
    /// Of a group, if they are known.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[ts(as = "Option<Vec<UserId>>", optional)]
    pub members: Vec<UserId>,
}

impl Named {
    pub fn user(id: UserId, name: String, is_desk: bool) -> Self {
        Self { id: id.into(), name, is_group: false, is_desk, members: Vec::new() }
    }

    pub fn group(id: GroupId, name: String, members: Vec<UserId>) -> Self {
        Self { id: id.into(), name, is_group: true, is_desk: false, members }
    }
}

impl Writer<'_> {
    /// Among many desks, one that knows less takes nothing from one that knows more.
    pub fn set_names(&self, names: Vec<Named>) -> Result<()> {
        let mut changed = Vec::new();
        for it in names {
            let sql = "INSERT INTO names VALUES (?1, ?2, ?3, ?4, ?5)
                       ON CONFLICT DO UPDATE SET name = ?2, is_desk = ?4 OR (?6 AND is_desk), members = iif(?5 = '', members, ?5)
                       WHERE name != ?2 OR is_desk != ?4 OR ?5 NOT IN ('', members)";
            let is_copy = self.role == Role::Copy;
            if self.execute(
                sql,
                params![Text(&it.id), it.name, it.is_group, it.is_desk, Ids(&it.members), is_copy],
            )? {
                changed.push(it);
            }
        }
        if changed.is_empty() {
            Ok(())
        } else {
            self.append(|| Ok(Entry::Names { names: changed })).map(drop)
        }
    }
}

impl Reader<'_> {
    pub fn names(&self) -> Result<Vec<Named>> {
        self.rows("SELECT *, id IN desk_users AS sits_at_desk FROM names", [], |row| {
            Ok(Named {
                id: row.id("id")?,
                name: row.get("name")?,
                is_group: row.get("is_group")?,
                is_desk: row.get("sits_at_desk")?,
                members: row.ids("members")?,
            })
        })
    }

    /// Those whom a profile calls dispatchers, and those who have signed in at a desk.
    pub fn desk_users(&self) -> Result<HashSet<UserId>> {
        Ok(self.rows("SELECT user FROM desk_users", [], |row| row.id("user"))?.into_iter().collect())
    }

    pub fn name_of(&self, id: &str) -> Result<Option<String>> {
        self.row("SELECT name FROM names WHERE id = ?", [id], |row| row.get(0))
    }
}
