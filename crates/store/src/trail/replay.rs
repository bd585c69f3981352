//! Builds history from a trail.

use chrono::{DateTime, Utc};
use rusqlite::params;

use super::{
    EntryId, Record,
    entry::{Entry, Facts, Standing},
};
use crate::{
    Content, ItemKey, ItemState, NewFile, NewItem, Reader, Result, Writer,
    column::{Text, Time},
};

/// Whose trail is replayed.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// The only one, whose keys are kept.
    Own,
    /// One of a shared archive's. Two desks may have the same item.
    Shared(&'a str),
}

impl<'a> Origin<'a> {
    pub(super) fn desk(self) -> &'a str {
        if let Self::Shared(trail) = self { trail } else { "" }
    }
}

impl Reader<'_> {
    /// A receiving desk has nothing to add once the sender's own record is there.
    pub(super) fn key_here(&self, origin: Origin<'_>, item: ItemKey) -> Result<Option<ItemKey>> {
        match origin {
            Origin::Own => self.row("SELECT key FROM items WHERE key = ?", [item], |row| row.get(0)),
            Origin::Shared(trail) => {
                let sql = "SELECT item FROM copied_items AS copied JOIN items ON items.key = item
                           WHERE trail = ? AND copied.key = ? AND copied.outgoing = items.outgoing";
                self.row(sql, params![trail, item], |row| row.get(0))
            }
        }
    }
}

impl Writer<'_> {
    /// What concerns an item that retention has removed is passed over.
    pub(crate) fn replay(&self, origin: Origin<'_>, record: &Record, entry: Entry) -> Result<()> {
        let is_shared = matches!(origin, Origin::Shared(_));
        let number = record.head.entry;
        let on =
            |item, apply: &dyn Fn(ItemKey) -> Result<()>| self.key_here(origin, item)?.map_or(Ok(()), apply);
        self.index_act(origin, record, &entry)?;
        match entry {
            Entry::Item(facts) => self.replay_item(origin, number, *facts),
            Entry::Standing { item, now, .. } => on(item, &|key| {
                // A restored or copied desk may not know that it went.
                let is_outdated =
                    is_shared && now.sent_at.is_none() && self.bare_item(key)?.sent_at.is_some();
                if is_outdated { Ok(()) } else { self.set_standing(key, &now) }
            }),
            Entry::Addressed { item, audience, added_at } => on(item, &|key| {
                self.add_addressees(key, &audience, added_at)?;
                self.execute("DELETE FROM search WHERE rowid = ?", [key])?;
                self.index_words(key..=key)
            }),
            Entry::Incident { now, step, cause } => {
                let cause = cause.map(|it| self.key_here(origin, it)).transpose()?.flatten();
                self.put_incident(
                    &EntryId { desk: origin.desk().to_owned(), number },
                    &now,
                    step.as_ref(),
                    cause,
                )
            }
            Entry::Opened { item, contents } => on(item, &|key| self.fill(key, &contents)),
            Entry::Report { item, user, report } if is_shared => {
                on(item, &|key| self.add_copied_report(key, &user, report))
            }
            Entry::Report { item, user, report } => {
                on(item, &|key| self.add_report(key, &user, report).map(drop))
            }
            Entry::Requests { item, ids } if is_shared => on(item, &|key| {
                ids.iter().try_for_each(|&id| {
                    self.execute(
                        "INSERT OR IGNORE INTO requests (id, item) VALUES (?, ?)",
                        params![Text(id), key],
                    )?;
                    self.join_stray_reports(id)
                })
            }),
            Entry::StrayReport(stray) if is_shared => self.replay_stray_report(&stray),
            Entry::Release { item, step } => on(item, &|key| self.add_release(key, &step)),
            Entry::Retracted { item, stage, at } => on(item, &|key| self.retract_release(key, stage, at)),
            Entry::Emergency(line) => {
                let key = is_shared.then(|| self.key_by_time("emergency_log", line.at)).transpose()?;
                self.insert_log(key, &line, origin.desk(), number)
            }
            Entry::Names { names } => self.set_names(names),
            Entry::Requests { .. }
            | Entry::StrayReport(_)
            | Entry::Act { .. }
            | Entry::Checkpoint { .. }
            | Entry::Unknown => Ok(()),
        }
    }

    /// Lists go by key, so in a copy of many desks a key has to follow the time.
    fn key_by_time(&self, table: &str, at: DateTime<Utc>) -> Result<i64> {
        let sql = format!(
            "SELECT ifnull(max(key) + 1, ?1 * 1000) FROM {table} WHERE key BETWEEN ?1 * 1000 AND ?1 * 1000 + 999"
        );
        Ok(self.row(&sql, [Time(at)], |row| row.get(0))?.unwrap_or_default())
    }

    fn replay_item(&self, origin: Origin<'_>, number: u64, mut facts: Facts) -> Result<()> {
        let Origin::Shared(trail) = origin else { return self.insert_item(facts.item, number, facts) };
        let Facts { item: there, outgoing, id, .. } = facts;
        let known = self.items_with_id(facts.id)?.into_iter().find(|item| item.sender == facts.sender);
        let key = match known {
            Some(known) if known.outgoing || !outgoing => {
                facts
                    .particulars
                    .iter()
                    .flat_map(|it| &it.incidents)
                    .try_for_each(|&it| self.file_under(it, known.key))?;
                known.key
            }
            _ => {
                if let Some(received) = known {
                    self.remove_item(received.key)?;
                    facts.particulars.get_or_insert_default().incidents.extend(received.incidents);
                }
                let key = ItemKey(self.key_by_time("items", facts.at)?);
                self.insert_item(key, number, facts)?;
                key
            }
        };
        self.execute("REPLACE INTO copied_items VALUES (?, ?, ?, ?)", params![trail, there, key, outgoing])?;
        self.join_stray_reports(id)
    }

    fn insert_item(&self, key: ItemKey, number: u64, facts: Facts) -> Result<()> {
        let Facts { account, party, conversation, id, sender, at, reply_to, wanted, alias, standing, .. } =
            facts;
        let content = match facts.file {
            Some(it) => Content::File(Box::new(NewFile {
                name: it.name,
                media_type: it.media_type,
                hash: it.hash,
                sha256: it.sha256,
                mandatory: it.mandatory,
                ..NewFile::default()
            })),
            None => {
                Content::Text { text: facts.text.unwrap_or_default(), octets: None, status: facts.status }
            }
        };
        let item = NewItem {
            account,
            party,
            conversation,
            id,
            sender,
            at,
            reply_to,
            wanted,
            priority: standing.priority,
            off_network: standing.off_network,
            protection: standing.protection,
            alias,
            content,
            particulars: facts.particulars.unwrap_or_default(),
        };
        let state = if facts.outgoing { ItemState::Waiting } else { ItemState::Received };
        if self.add_item(Some(key), &item, state, (facts.stated_at, None))?.is_none() {
            return Ok(());
        }
        self.index_words(key..=key)?;
        let values = params![number, facts.chosen, key];
        self.execute("UPDATE items SET entry = ?, chosen = ?, unread = 0 WHERE key = ?", values)?;
        facts.expected.iter().try_for_each(|user| self.expect_recipient(key, user))?;
        self.set_standing(key, &standing)
    }

    fn set_standing(&self, key: ItemKey, now: &Standing) -> Result<()> {
        let values = params![
            now.state,
            now.sent_at.map(Time),
            Text(now.priority),
            now.off_network,
            key,
            now.protection
        ];
        self.execute(
            "UPDATE items SET state = ?1, sent_at = ifnull(sent_at, ?2), priority = ?3, off_network = ?4, protection = ?6,
                              day = date(coalesce(sent_at, ?2, at) / 1000, 'unixepoch', 'localtime')
             WHERE key = ?5",
            values,
        )?;
        self.execute(
            "UPDATE files SET size = ?, via = ifnull(?, via) WHERE item = ?",
            params![now.size, now.via, key],
        )
        .map(drop)
    }
}
