//! Makes an [`Item`] of its row, and of what other tables say of it.

use std::sync::LazyLock;

use rusqlite::{Params, Row, types::FromSql};

use super::items::excerpt;
use crate::{
    Error, FileInfo, Holdup, Item, ItemKey, ItemState, Party, Quote, Reader, Result, Tally,
    column::{Columns, Text},
};

const INCIDENTS: &str =
    "(SELECT group_concat(incident, ' ') FROM incident_items WHERE incident_items.item = key)";
const COLUMNS: [&str; 46] = [
    "key",
    INCIDENTS,
    "needs_reply",
    "is_position",
    "recovered",
    "version",
    "first_version",
    "id",
    "party",
    "conversation",
    "outgoing",
    "sender",
    "at",
    "queued_at",
    "tries",
    "sent_at",
    "stated_at",
    "recalled_at",
    "last_report_at",
    "reply_to",
    "text",
    "status",
    "priority",
    "alias",
    "wanted",
    "chosen",
    "off_network",
    "protection",
    "state",
    "holdup",
    "retry_at",
    "unread",
    "account",
    "problem_code",
    "problem_message",
    "problem_sip_status",
    "problem_warning",
    "name",
    "size",
    "media_type",
    "mandatory",
    "hash",
    "sha256",
    "via",
    "available_until",
    "path",
];

static SELECT: LazyLock<String> = LazyLock::new(|| {
    format!("SELECT {} FROM items LEFT JOIN files ON files.item = items.key", COLUMNS.join(", "))
});

/// A row of [`COLUMNS`]. Asking SQLite where each of so many is takes longer than the query.
struct ItemRow<'a>(&'a Row<'a>);

impl Columns for ItemRow<'_> {
    fn column<T: FromSql>(&self, name: &str) -> rusqlite::Result<T> {
        let place = COLUMNS.iter().position(|&column| column == name);
        self.0.get(place.ok_or_else(|| rusqlite::Error::InvalidColumnName(name.to_owned()))?)
    }
}

impl Reader<'_> {
    pub(crate) fn select(&self, filter: &str, parameters: impl Params) -> Result<Vec<Item>> {
        let sql = format!("{} {filter}", *SELECT);
        let mut items = self.rows(&sql, parameters, |row| self.read_item(&ItemRow(row)))?;
        for item in &mut items {
            if item.outgoing {
                item.tally = self.tally(item.key, item.wanted)?;
                let (made, has_later) = self.offers(item.key)?;
                item.offers = made;
                item.repeating = has_later && item.state.is_in_outbox();
                item.deadline = self.deadline(item.key)?;
            }
            if item.needs_reply {
                item.tally.replied = self.count_replies(item, None)?;
            }
            if item.file.is_some() {
                item.release = self.latest_release(item.key)?;
            }
            if item.file.is_some() && item.outgoing {
                item.replaced_by = self.later_version(item)?;
            }
            if item.party == Party::Several {
                item.audience = self.addressees(item.key)?;
                item.partly_recalled = item.recalled_at.is_some() && self.has_standing_request(item.key)?;
            }
            if let Some(quote) = &mut item.reply_to {
                self.fill_quote(quote)?;
            }
            item.actions = item.allowed_actions();
        }
        Ok(items)
    }

    /// Without what other tables say of it.
    pub fn bare_item(&self, key: ItemKey) -> Result<Item> {
        let sql = format!("{} WHERE key = ?", *SELECT);
        self.row(&sql, [key], |row| self.read_item(&ItemRow(row)))?.ok_or(Error::NoSuchItem)
    }

    fn read_item(&self, row: &ItemRow<'_>) -> rusqlite::Result<Item> {
        let state = row.column("state")?;
        let retry_at = row.optional_time("retry_at")?;
        let is_on_its_way = matches!(state, ItemState::Waiting | ItemState::Sending | ItemState::Sent);
        let quote = |id| Quote { id, key: None, sender: None, excerpt: None };
        let holdup: Option<_> = row.column("holdup")?;
        Ok(Item {
            key: row.column("key")?,
            id: row.id("id")?,
            party: row.column("party")?,
            conversation: row.id("conversation")?,
            audience: Vec::new(),
            incidents: row.ids(INCIDENTS)?,
            needs_reply: row.column("needs_reply")?,
            is_position: row.column("is_position")?,
            recovered: row.column("recovered")?,
            version: row.column("version")?,
            first_version: row.optional_id("first_version")?,
            replaced_by: None,
            partly_recalled: false,
            outgoing: row.column("outgoing")?,
            sender: row.optional_id("sender")?,
            at: row.time("at")?,
            sent_at: row.optional_time("sent_at")?,
            stated_at: row.optional_time("stated_at")?,
            reply_to: row.optional_id("reply_to")?.map(quote),
            text: row.column("text")?,
            status: row.column("status")?,
            file: self.read_file(row)?,
            priority: row.id("priority")?,
            alias: row.optional_id("alias")?,
            wanted: row.column("wanted")?,
            chosen: row.column("chosen")?,
            off_network: row.column("off_network")?,
            protection: row.column("protection")?,
            state,
            holdup: holdup.filter(|_| is_on_its_way).map(|kind| Holdup { kind, retry_at }),
            release: None,
            recalled_at: row.optional_time("recalled_at")?,
            last_report_at: row.optional_time("last_report_at")?,
            offers: 1,
            repeating: false,
            actions: Vec::new(),
            queued_at: row.optional_time("queued_at")?,
            tries: row.column("tries")?,
            deadline: None,
            problem: row.problem()?,
            unread: row.column("unread")?,
            tally: Tally::default(),
            account: row.id("account")?,
        })
    }

    fn read_file(&self, row: &ItemRow<'_>) -> rusqlite::Result<Option<FileInfo>> {
        let Some(name) = row.column("name")? else { return Ok(None) };
        let in_folder =
            |path: String| path.split('/').fold(self.folder.to_owned(), |whole, part| whole.join(part));
        Ok(Some(FileInfo {
            name,
            size: row.column("size")?,
            media_type: row.column("media_type")?,
            mandatory: row.column("mandatory")?,
            hash: row.column("hash")?,
            sha256: row.column("sha256")?,
            via: row.column("via")?,
            available_until: row.optional_time("available_until")?,
            path: row.column::<Option<String>>("path")?.map(in_folder),
        }))
    }

    /// A chosen member's reply names the ID of that member's own request.
    fn fill_quote(&self, quote: &mut Quote) -> Result<()> {
        let sql = "SELECT key, sender, ifnull(text, name) AS words FROM items LEFT JOIN files ON files.item = items.key
                   WHERE id = ?1 OR key = (SELECT item FROM requests WHERE requests.id = ?1)";
        self.row(sql, [Text(quote.id)], |row| {
            quote.key = row.get("key")?;
            quote.sender = row.optional_id("sender")?;
            quote.excerpt = Some(excerpt(&row.get::<_, String>("words")?));
            Ok(())
        })?;
        Ok(())
    }
}
