//! What is known of an item's file, and where its octets are.

use std::path::PathBuf;

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::{Row, named_params, params};

use crate::{
    Error, ItemKey, Party, Reader, Result, Via, Writer,
    column::{Text, Time},
    history::fold,
};

#[derive(Debug, Clone, Default)]
pub struct NewFile {
    pub name: String,
    pub size: Option<u64>,
    pub media_type: Option<String>,
    pub hash: Option<String>,
    pub sha256: Option<String>,
    pub mandatory: bool,
    pub available_until: Option<DateTime<Utc>>,
    pub source: FileSource,
    pub via: Via,
    /// Relative to the data folder, with `/` between its parts, so that the folder can be moved.
    pub path: Option<String>,
}

/// What is needed to send or fetch a file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FileSource {
    /// Where a received file is.
    pub url: Option<String>,
    /// For how many seconds after its upload an outgoing file is to be available.
    pub available_for: Option<u32>,
    pub requested_priority: Option<u8>,
    /// The octets of a received file that came inside signalling.
    pub inline: Option<Vec<u8>>,
    /// The I_MESSAGE that came with its offer.
    pub mikey: Option<Vec<u8>>,
}

/// How an outgoing file was last readied for a group of its audience, or for all of its other recipients.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Upload {
    pub url: Option<String>,
    /// The key under which it was sealed, and the hash of what that gave.
    pub key_id: Option<u32>,
    pub sealed_hash: Option<String>,
}

/// An item's file in the data folder, and how to know it.
#[derive(Debug, Clone)]
pub struct KeptFile {
    pub item: ItemKey,
    /// Relative to the data folder. Absent if it was never downloaded in full.
    pub path: Option<String>,
    pub size: Option<u64>,
    pub hash: Option<String>,
}

impl KeptFile {
    pub(crate) fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            item: row.get("item")?,
            path: row.get("path")?,
            size: row.get("size")?,
            hash: row.get("hash")?,
        })
    }
}

impl Writer<'_> {
    pub(crate) fn add_file(&self, item: ItemKey, file: &NewFile) -> Result<()> {
        self.execute(
            "INSERT INTO files (item, name, size, media_type, hash, mandatory, available_for, available_until, url, path,
                                via, requested_priority, inline, folded_name, sha256, mikey)
             VALUES (:item, :name, :size, :media_type, :hash, :mandatory, :available_for, :available_until, :url, :path,
                     :via, :requested_priority, :inline, :folded_name, :sha256, :mikey)",
            named_params! {
                ":item": item,
                ":name": file.name,
                // An offer can claim more than SQLite's integers hold, and must still be shown.
                ":size": file.size.map(|size| i64::try_from(size).unwrap_or(i64::MAX)),
                ":media_type": file.media_type,
                ":hash": file.hash,
                ":sha256": file.sha256,
                ":mandatory": file.mandatory,
                ":available_for": file.source.available_for,
                ":available_until": file.available_until.map(Time),
                ":url": file.source.url,
                ":path": file.path,
                ":via": file.via,
                ":folded_name": fold(&file.name),
                ":requested_priority": file.source.requested_priority,
                ":inline": file.source.inline,
                ":mikey": file.source.mikey,
            },
        )?;
        Ok(())
    }

    /// `group` is one of an audience.
    pub fn set_upload(
        &self,
        item: ItemKey,
        group: Option<&Party>,
        Upload { url, key_id, sealed_hash }: &Upload,
        available_until: Option<DateTime<Utc>>,
    ) -> Result<()> {
        self.note_offered_urls(item)?;
        let sql = "UPDATE files SET available_until = ?1, lapses_at = ?1 WHERE item = ?2";
        self.execute(sql, params![available_until.map(Time), item])?;
        let sql = match group {
            Some(_) => {
                "UPDATE addressees SET url = ?, key_id = ?, sealed_hash = ? WHERE item = ? AND party = ?"
            }
            None => "UPDATE files SET url = ?, key_id = ?, sealed_hash = ? WHERE item = ? AND ? IS NULL",
        };
        self.execute(sql, params![url, key_id, sealed_hash, item, group]).map(drop)
    }

    /// Whatever of the file is yet to be offered needs a new upload.
    pub fn forget_uploads(&self, item: ItemKey) -> Result<()> {
        self.note_offered_urls(item)?;
        self.execute("UPDATE addressees SET url = NULL WHERE item = ?", [item])?;
        self.execute(
            "UPDATE files SET url = NULL, available_until = NULL, lapses_at = NULL WHERE item = ?",
            [item],
        )
        .map(drop)
    }

    /// A recall must name the upload that each request offered.
    fn note_offered_urls(&self, item: ItemKey) -> Result<()> {
        let sql = "UPDATE requests SET url = (SELECT url FROM request_urls WHERE id = requests.id)
                   WHERE item = ? AND (begun OR taken) AND url IS NULL";
        self.execute(sql, [item]).map(drop)
    }

    /// Where a received file can now be fetched, if anywhere.
    pub fn set_url(&self, item: ItemKey, url: Option<&str>) -> Result<()> {
        self.execute("UPDATE files SET url = ? WHERE item = ?", params![url, item]).map(drop)
    }

    pub fn set_saved_file(&self, item: ItemKey, path: &str, size: u64, via: Via) -> Result<()> {
        let sql = "UPDATE files SET path = ?, size = ?, via = ? WHERE item = ?";
        self.execute(sql, params![path, size, via, item])?;
        self.note_standing(item)
    }

    /// The outgoing files whose stated time has run out. Each is given once.
    pub fn take_lapsed(&self, now: DateTime<Utc>) -> Result<Vec<ItemKey>> {
        let sql = "UPDATE files SET lapses_at = NULL WHERE lapses_at <= ? RETURNING item";
        self.rows(sql, [Time(now)], |row| row.get("item"))
    }
}

impl Reader<'_> {
    pub fn file_source(&self, item: ItemKey) -> Result<FileSource> {
        let read = |row: &Row<'_>| {
            Ok(FileSource {
                url: row.get("url")?,
                available_for: row.get("available_for")?,
                requested_priority: row.get("requested_priority")?,
                inline: row.get("inline")?,
                mikey: row.get("mikey")?,
            })
        };
        self.row("SELECT * FROM files WHERE item = ?", [item], read)?.ok_or(Error::NoSuchItem)
    }

    /// `group` is one of an audience.
    pub fn upload(&self, item: ItemKey, group: Option<&Party>) -> Result<Upload> {
        let sql = match group {
            Some(_) => "SELECT url, key_id, sealed_hash FROM addressees WHERE item = ? AND party = ?",
            None => "SELECT url, key_id, sealed_hash FROM files WHERE item = ? AND ? IS NULL",
        };
        let read =
            |row: &Row<'_>| Ok(Upload { url: row.get(0)?, key_id: row.get(1)?, sealed_hash: row.get(2)? });
        self.row(sql, params![item, group], read)?.ok_or(Error::NoSuchItem)
    }

    /// What one request offered.
    pub fn offered_url(&self, request: MessageId) -> Result<Option<String>> {
        Ok(self
            .row("SELECT url FROM request_urls WHERE id = ?", [Text(request)], |row| row.get(0))?
            .flatten())
    }

    pub fn file_at(&self, account: &UserId, url: &str) -> Result<Option<ItemKey>> {
        let sql = "SELECT item FROM files CROSS JOIN items ON key = item WHERE url = ? AND account = ?";
        self.row(sql, params![url, Text(account)], |row| row.get("item"))
    }

    /// Whether an item has this path, or retention has yet to delete it.
    pub fn is_path_taken(&self, path: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM files WHERE path = ?1 COLLATE NOCASE
                   UNION ALL SELECT 1 FROM files_to_delete WHERE path = ?1 COLLATE NOCASE";
        Ok(self.row(sql, [path], |_| Ok(()))?.is_some())
    }

    /// Where this desk may still have a file that was offered with this hash, or under this ID.
    pub fn kept_copies(&self, id: MessageId, hash: Option<&str>) -> Result<Vec<PathBuf>> {
        let filter =
            "WHERE key IN (SELECT key FROM items WHERE id = ? UNION SELECT item FROM files WHERE hash = ?)";
        Ok(self.select(filter, params![Text(id), hash])?.into_iter().filter_map(|it| it.file?.path).collect())
    }

    pub fn has_lapsed(&self, now: DateTime<Utc>) -> Result<bool> {
        Ok(self.row("SELECT 1 FROM files WHERE lapses_at <= ?", [Time(now)], |_| Ok(()))?.is_some())
    }
}
