//! The trail's acts, and the states in which items came to rest, as a table that can be asked by time and by item.

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use rusqlite::{Params, params};

use super::{Entry, EntryId, Origin, Record};
use crate::{
    ItemKey, ItemState, PresenceChange, Reader, Result, Writer,
    column::{Columns, Ids, Text, Time},
};

pub(crate) const SENT_AGAIN: &str = "sent-again";
pub(crate) const CHASE_CANCELLED: &str = "chase-cancelled";
pub(crate) const DEADLINE_MISSED: &str = "deadline-missed";

#[derive(Debug, Clone)]
pub(crate) struct DeskAct {
    pub(crate) source: EntryId,
    pub(crate) at: DateTime<Utc>,
    /// The word of an act, or of an item's state.
    pub(crate) act: String,
    pub(crate) by: Option<UserId>,
    pub(crate) users: Vec<UserId>,
    pub(crate) detail: Option<String>,
}

impl Writer<'_> {
    /// It goes by the entries alone, so that a desk, its upgrade and a replay all come to the same rows.
    pub(super) fn index_act(&self, origin: Origin<'_>, record: &Record, entry: &Entry) -> Result<()> {
        use ItemState::{Sending, Sent, Waiting};
        let insert =
            |act: &str, item: Option<ItemKey>, by: Option<&UserId>, users, detail: &Option<String>| {
                let (desk, at) = (origin.desk(), Time(record.at));
                let values =
                    params![desk, record.head.entry, at, act, item, by.map(Text), Ids(users), detail];
                self.execute("INSERT INTO acts VALUES (?, ?, ?, ?, ?, ?, ?, ?)", values).map(drop)
            };
        match entry {
            Entry::Standing { item, now, reason }
                if reason.is_some() || !matches!(now.state, Waiting | Sending | Sent) =>
            {
                let Some(key) = self.key_here(origin, *item)? else { return Ok(()) };
                let state = now.state.as_str();
                // It is also noted when something else of it changes.
                let is_news = reason.is_some() || self.acts_on(key)?.last().is_none_or(|it| it.act != state);
                if is_news { insert(state, Some(key), None, &[], reason) } else { Ok(()) }
            }
            Entry::Act { act, by, detail, item, users } if item.is_some() || act == SENT_AGAIN => {
                // Earlier versions gave only the Message ID.
                let sql = "SELECT key FROM items WHERE id = ? AND outgoing";
                let key = self.row(sql, [detail], |row| row.get(0))?;
                key.map_or(Ok(()), |key| insert(act, Some(key), by.as_ref(), users, &None))
            }
            Entry::Act { act, detail, users, .. } if let Ok(change) = act.parse::<PresenceChange>() => {
                let at = Time(detail.as_ref().and_then(|it| it.parse().ok()).unwrap_or(record.at));
                users.iter().try_for_each(|user| {
                    let values = params![Text(user), at, origin.desk(), record.head.entry, change];
                    self.execute("INSERT OR IGNORE INTO presence VALUES (?, ?, ?, ?, ?)", values).map(drop)
                })
            }
            Entry::Act { act, by, detail, .. } => insert(act, None, by.as_ref(), &[], detail),
            _ => Ok(()),
        }
    }

    /// An entry that cannot be read is left for `verify` to name.
    pub(crate) fn index_all_acts(&self) -> Result<()> {
        let mut statement = self.connection.prepare(
            r#"SELECT * FROM trail WHERE body LIKE '{"entry":"act"%' OR body LIKE '{"entry":"standing"%' ORDER BY entry"#,
        )?;
        for record in statement.query_map([], |row| Ok(Record::read(row).ok()))? {
            if let Some(record) = record?
                && let Ok(entry) = serde_json::from_str(&record.body)
            {
                self.index_act(Origin::Own, &record, &entry)?;
            }
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// Oldest first.
    pub(crate) fn acts_on(&self, item: ItemKey) -> Result<Vec<DeskAct>> {
        self.acts("SELECT * FROM acts WHERE item = ? ORDER BY at, desk, entry", [item])
    }

    pub(crate) fn acts(&self, sql: &str, values: impl Params) -> Result<Vec<DeskAct>> {
        self.rows(sql, values, |row| {
            Ok(DeskAct {
                source: EntryId::read(row)?,
                at: row.time("at")?,
                act: row.get("act")?,
                by: row.optional_id("actor")?,
                users: row.ids("users")?,
                detail: row.get("detail")?,
            })
        })
    }
}
