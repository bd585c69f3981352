//! The audiences that are saved at a desk, and those that were lately sent to.

use std::collections::HashSet;

use rusqlite::params;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Party, Reader, Result, Writer,
    column::{Columns, Json},
    history::fold,
};

const MOST_RECENT: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Audience {
    /// Absent for one that is only recent.
    pub name: Option<String>,
    pub parties: Vec<Party>,
}

impl Audience {
    pub fn is_called(&self, name: &str) -> bool {
        self.name.as_deref().map(fold) == Some(fold(name))
    }

    fn is_of(&self, parties: &[Party]) -> bool {
        HashSet::<_>::from_iter(&self.parties) == HashSet::from_iter(parties)
    }
}

impl Writer<'_> {
    /// Gives false, and changes nothing, if another has that name.
    pub fn save_audience(&self, name: &str, parties: Vec<Party>) -> Result<bool> {
        if let Some(saved) = self.audiences()?.iter().find(|it| it.is_called(name)) {
            return Ok(saved.is_of(&parties));
        }
        let audience = Audience { name: Some(name.to_owned()), parties };
        self.execute("INSERT INTO saved_audiences VALUES (?, ?)", params![fold(name), Json(audience)])
    }

    /// Says whether there was one.
    pub fn remove_audience(&self, name: &str) -> Result<bool> {
        self.execute("DELETE FROM saved_audiences WHERE folded_name = ?", [fold(name)])
    }
}

impl Reader<'_> {
    /// The saved ones by name, and then the recent ones, latest first. An incident's is not among them.
    pub fn audiences(&self) -> Result<Vec<Audience>> {
        let mut all: Vec<Audience> =
            self.rows("SELECT body FROM saved_audiences ORDER BY folded_name", [], |row| row.json("body"))?;
        let most = all.len() + MOST_RECENT;
        let sql = "SELECT key FROM items WHERE party = 'several' AND NOT EXISTS (SELECT 1 FROM incident_items WHERE item = key)
                   ORDER BY key DESC LIMIT 50";
        for key in self.rows(sql, [], |row| row.get(0))? {
            let parties: Vec<_> = self.addressees(key)?.into_iter().map(|it| it.party).collect();
            if all.len() < most && !all.iter().any(|it| it.is_of(&parties)) {
                all.push(Audience { name: None, parties });
            }
        }
        Ok(all)
    }
}
