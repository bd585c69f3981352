//! How an item's content has travelled, and what becomes of one that could not be read at first.

use mcdata_problem::Problem;
use mcdata_wire::UserId;
use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::items::excerpt;
use crate::{
    Item, ItemKey, Reader, Result, Wanted, Writer,
    column::{Text, worded_enum},
    trail::Entry,
};

worded_enum! {
    #[derive(Default)]
    Protection {
        #[default]
        Clear = "clear",
        /// Encrypted from end to end.
        Protected = "protected",
        /// In clear, though it should not have been.
        Exposed = "exposed",
        /// It cannot be read until its key comes.
        Locked = "locked",
        /// It is damaged or forged, or its key is revoked.
        Unreadable = "unreadable",
        /// A file that has not been fetched. Its offer does not say.
        Unknown = "unknown",
    }
}

impl Protection {
    pub fn is_closed(self) -> bool {
        matches!(self, Self::Locked | Self::Unreadable)
    }

    pub(crate) fn is_clear(&self) -> bool {
        *self == Self::Clear
    }
}

/// What an item has turned out to hold.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Contents {
    Text { text: String, status: Option<u16>, wanted: Option<Wanted> },
    File { hash: String },
}

impl Writer<'_> {
    /// `reason` is why a text cannot be read.
    pub fn set_protection(
        &self,
        key: ItemKey,
        protection: Protection,
        reason: Option<&Problem>,
    ) -> Result<()> {
        let sql =
            "UPDATE items SET problem_code = ?, problem_message = ? WHERE key = ? AND state = 'received'";
        self.execute(sql, params![reason.map(|it| it.code.as_str()), reason.map(|it| &it.message), key])?;
        let is_new = self.execute(
            "UPDATE items SET protection = ?1 WHERE key = ?2 AND protection != ?1",
            params![protection, key],
        )?;
        if is_new { self.note_standing(key) } else { Ok(()) }
    }

    /// A text is then unread again, since nobody has read it yet.
    pub fn open(&self, key: ItemKey, contents: Contents, octets: Option<&[u8]>) -> Result<()> {
        self.fill(key, &contents)?;
        let sql = "UPDATE items SET octets = ?, unread = status IS NULL WHERE key = ? AND text IS NOT NULL";
        self.execute(sql, params![octets, key])?;
        self.append(|| Ok(Entry::Opened { item: key, contents })).map(drop)
    }

    pub(crate) fn fill(&self, key: ItemKey, contents: &Contents) -> Result<()> {
        match contents {
            Contents::File { hash } => {
                let sql = "UPDATE files SET sealed_hash = ifnull(sealed_hash, hash), hash = ?, mikey = NULL WHERE item = ?";
                self.execute(sql, params![hash, key]).map(drop)
            }
            Contents::Text { text, status, wanted } => {
                let before = self.bare_item(key)?;
                let titles = [text, &before.text.unwrap_or_default()].map(|it| excerpt(it));
                let sql = "UPDATE conversations SET title = ? WHERE title = ? AND party = ? AND id = ?";
                self.execute(sql, params![titles[0], titles[1], before.party, Text(before.conversation)])?;
                self.execute(
                    "UPDATE items SET text = ?, status = ?, wanted = ? WHERE key = ?",
                    params![text, status, wanted, key],
                )?;
                self.execute("DELETE FROM search WHERE rowid = ?", [key])?;
                self.index_words(key..=key)
            }
        }
    }

    /// A deferred list can tell of a file before the offer that has its key.
    pub fn set_mikey(&self, key: ItemKey, mikey: &[u8]) -> Result<()> {
        self.execute(
            "UPDATE files SET mikey = ifnull(mikey, ?) WHERE item = ? AND path IS NULL",
            params![mikey, key],
        )
        .map(drop)
    }
}

impl Reader<'_> {
    /// The next of an account's items that wait for a key, with all that came if it is a text.
    pub fn locked_after(
        &self,
        account: &UserId,
        after: Option<ItemKey>,
    ) -> Result<Option<(Item, Option<Vec<u8>>)>> {
        let sql = "SELECT key, octets FROM items WHERE account = ? AND protection = 'locked' AND key > ifnull(?, 0) ORDER BY key LIMIT 1";
        let next: Option<(ItemKey, _)> =
            self.row(sql, params![Text(account), after], |row| row.try_into())?;
        next.map(|(key, octets)| Ok((self.item(key)?, octets))).transpose()
    }
}
