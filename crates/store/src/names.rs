//! What users and groups are called, for whoever reads the history without a profile.

use mcdata_wire::SipUri;
use rusqlite::params;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Reader, Result, Writer,
    column::{Columns, Text},
    trail::Entry,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Named {
    #[ts(type = "string")]
    #[schemars(with = "String")]
    pub id: SipUri,
    pub name: String,
    pub is_group: bool,
}

impl Writer<'_> {
    pub fn set_names(&self, names: Vec<Named>) -> Result<()> {
        let mut changed = Vec::new();
        for named in names {
            let sql =
                "INSERT INTO names VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET name = ?2 WHERE name != ?2";
            if self.execute(sql, params![Text(&named.id), named.name, named.is_group])? {
                changed.push(named);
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
        self.rows("SELECT * FROM names", [], |row| {
            Ok(Named { id: row.id("id")?, name: row.get("name")?, is_group: row.get("is_group")? })
        })
    }

    pub(crate) fn name_of(&self, id: &str) -> Result<Option<String>> {
        self.row("SELECT name FROM names WHERE id = ?", [id], |row| row.get(0))
    }
}
