//! Texts and files: adding them, moving them on, and listing them.

use std::cmp::Reverse;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_wire::{AliasId, ConversationId, IncidentId, MessageId, Priority, SipUri, UserId};
use rusqlite::{named_params, params};
use serde::{Deserialize, Serialize};

use crate::{
    Error, Item, ItemKey, ItemState, NewFile, Party, Protection, Reader, Result, Via, Wanted, Writer,
    column::{Columns, Text, Time},
};

const EXCERPT_CHARACTERS: usize = 120;

/// What outgoing and incoming items have in common.
#[derive(Debug, Clone)]
pub struct NewItem {
    pub account: UserId,
    pub party: Party,
    pub conversation: ConversationId,
    pub id: MessageId,
    pub sender: Option<UserId>,
    pub at: DateTime<Utc>,
    pub reply_to: Option<MessageId>,
    pub wanted: Option<Wanted>,
    pub priority: Priority,
    pub alias: Option<AliasId>,
    pub off_network: bool,
    pub protection: Protection,
    pub content: Content,
    pub particulars: Particulars,
}

/// What few items have. It is a part of the trail's entries.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Particulars {
    pub needs_reply: bool,
    pub is_position: bool,
    pub recovered: bool,
    /// The ID of its file's first version, and its own number.
    pub version: Option<(MessageId, u32)>,
    /// With none, it is filed under those that it belongs to.
    pub incidents: Vec<IncidentId>,
}

#[derive(Debug, Clone)]
pub enum Content {
    Text { text: String, octets: Option<Vec<u8>>, status: Option<u16> },
    File(Box<NewFile>),
}

/// The latest items of a list that come before a key.
#[derive(Debug, Clone, Copy)]
pub struct Page {
    before: i64,
    limit: u32,
}

impl Page {
    pub(crate) const DEFAULT: u32 = 100;
    const MAX: u32 = 500;

    pub fn new(before: Option<ItemKey>, limit: Option<u32>) -> Self {
        Self { before: before.map_or(i64::MAX, |key| key.0), limit: Self::size(limit) }
    }

    /// How many rows to give to one who asks for `limit`.
    pub(crate) fn size(limit: Option<u32>) -> u32 {
        limit.unwrap_or(Self::DEFAULT).min(Self::MAX)
    }
}

pub(crate) fn excerpt(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(EXCERPT_CHARACTERS).collect()
}

/// Turns a page round, and leaves unread only what is the account's to read.
fn as_shown_to(account: Option<&UserId>, latest_first: Vec<Item>) -> Vec<Item> {
    let shown =
        |item: Item| Item { unread: item.unread && account.is_none_or(|it| *it == item.account), ..item };
    latest_first.into_iter().rev().map(shown).collect()
}

impl Writer<'_> {
    /// Gives `None`, and changes nothing, if the account has this sender's message of this ID already.
    pub(crate) fn add_item(
        &self,
        key: Option<ItemKey>,
        item: &NewItem,
        state: ItemState,
        (stated_at, controller): (Option<DateTime<Utc>>, Option<&SipUri>),
    ) -> Result<Option<ItemKey>> {
        let (text, octets, status, title) = match &item.content {
            Content::Text { text, octets, status } => (Some(text), octets.as_ref(), *status, text),
            Content::File(file) => (None, None, None, &file.name),
        };
        let is_new = self.execute(
            // A status or a position shows in the lists, and is not something that the user still has to read.
            "INSERT INTO items (key, day, account, party, conversation, id, outgoing, unread, sender, at, reply_to, text, octets,
                                status, wanted, priority, alias, state, off_network, stated_at, controller, protection,
                                needs_reply, is_position, first_version, version, recovered)
             VALUES (:key, date(:at / 1000, 'unixepoch', 'localtime'),
                     :account, :party, :conversation, :id, :outgoing, NOT (:outgoing OR :status NOT NULL OR :is_position), :sender, :at,
                     :reply_to, :text, :octets, :status, :wanted, :priority, :alias, :state, :off_network, :stated_at, :controller,
                     :protection, :needs_reply, :is_position, :first_version, ifnull(:version, 1), :recovered)
             ON CONFLICT DO NOTHING",
            named_params! {
                ":key": key,
                ":account": Text(&item.account),
                ":party": item.party,
                ":conversation": Text(item.conversation),
                ":id": Text(item.id),
                ":outgoing": state == ItemState::Waiting,
                ":sender": item.sender.as_ref().map(Text),
                ":at": Time(item.at),
                ":reply_to": item.reply_to.map(Text),
                ":text": text,
                ":octets": octets,
                ":status": status,
                ":wanted": item.wanted,
                ":priority": Text(item.priority),
                ":alias": item.alias.as_ref().map(Text),
                ":state": state,
                ":protection": item.protection,
                ":off_network": item.off_network,
                ":stated_at": stated_at.map(Time),
                ":controller": controller.map(Text),
                ":needs_reply": item.particulars.needs_reply,
                ":is_position": item.particulars.is_position,
":recovered": item.particulars.recovered,
                ":first_version": item.particulars.version.map(|it| Text(it.0)),
                ":version": item.particulars.version.map(|it| it.1),
            },
        )?;
        let key = is_new.then(|| ItemKey(self.connection.last_insert_rowid()));
        if let Some(key) = key {
            self.touch_conversation(&item.party, item.conversation, &excerpt(title), item.at)?;
            if let Content::File(file) = &item.content {
                self.add_file(key, file)?;
            }
            item.particulars.incidents.iter().try_for_each(|&it| self.file_under(it, key))?;
        }
        Ok(key)
    }

    /// Stores what has arrived, as unread. Gives `None` for a repeat.
    pub fn add_incoming(
        &self,
        item: &NewItem,
        stated_at: DateTime<Utc>,
        controller: Option<&SipUri>,
    ) -> Result<Option<ItemKey>> {
        let state =
            if matches!(item.content, Content::File(_)) { ItemState::Offered } else { ItemState::Received };
        let Some(key) = self.add_item(None, item, state, (Some(stated_at), controller))? else {
            return Ok(None);
        };
        self.file_by_itself(key, item, false)?;
        self.note_item(key)?;
        Ok(Some(key))
    }

    pub fn set_state(&self, key: ItemKey, state: ItemState, problem: Option<&Problem>) -> Result<()> {
        let before: Option<ItemState> =
            self.row("SELECT state FROM items WHERE key = ?", [key], |row| row.get(0))?;
        let before = before.ok_or(Error::NoSuchItem)?;
        if !before.may_become(state) {
            return Err(Error::WrongState(before));
        }
        self.execute(
            "UPDATE items SET state = :state, problem_code = :code, problem_message = :message,
                              problem_sip_status = :sip_status, problem_warning = :warning
             WHERE key = :key",
            named_params! {
                ":key": key,
                ":state": state,
                ":code": problem.map(|it| it.code.as_str()),
                ":message": problem.map(|it| &it.message),
                ":sip_status": problem.and_then(|it| it.sip_status),
                ":warning": problem.and_then(|it| it.warning),
            },
        )?;
        if matches!(state, ItemState::Saved | ItemState::Rejected | ItemState::Expired | ItemState::Released)
        {
            self.execute("UPDATE files SET inline = NULL WHERE item = ? AND inline IS NOT NULL", [key])?;
        }
        self.note_standing_for(key, problem.filter(|_| matches!(state, ItemState::NotSent | ItemState::Sent)))
    }

    pub fn set_priority(&self, key: ItemKey, priority: Priority) -> Result<()> {
        self.execute("UPDATE items SET priority = ? WHERE key = ?", params![Text(priority), key])?;
        self.note_standing(key)
    }

    /// Has an item that was never sent go the other way: with a server, or without.
    pub fn set_off_network(&self, key: ItemKey, off_network: bool) -> Result<()> {
        let sql = "UPDATE items SET off_network = ?1 WHERE key = ?2 AND off_network != ?1";
        if self.execute(sql, params![off_network, key])? {
            let via = if off_network { Via::Direct } else { Via::Http };
            self.execute("UPDATE files SET via = ? WHERE item = ?", params![via, key])?;
            self.note_standing(key)?;
        }
        Ok(())
    }

    /// Says whether the item was unread until now. Only the user whom it came to can read it.
    pub fn mark_read(&self, account: &UserId, key: ItemKey) -> Result<bool> {
        let sql = "UPDATE items SET unread = 0 WHERE key = ? AND account = ? AND unread";
        self.execute(sql, params![key, Text(account)])
    }
}

impl Reader<'_> {
    pub fn item(&self, key: ItemKey) -> Result<Item> {
        self.select("WHERE key = ?", [key])?.pop().ok_or(Error::NoSuchItem)
    }

    /// Two senders may use one ID, so this can be more than one.
    pub fn items_with_id(&self, id: MessageId) -> Result<Vec<Item>> {
        self.select("WHERE id = ? ORDER BY key", [Text(id)])
    }

    /// The server that an item came through, if it named itself.
    pub fn controller(&self, key: ItemKey) -> Result<Option<SipUri>> {
        let sql = "SELECT controller FROM items WHERE key = ?";
        Ok(self.row(sql, [key], |row| row.optional_id("controller"))?.flatten())
    }

    /// A page of one conversation, or of all of a party's, oldest first. What other users of the folder left is shown
    /// to `account` too, unless it has its own copy.
    pub fn items(
        &self,
        account: Option<&UserId>,
        party: &Party,
        conversation: Option<ConversationId>,
        page: Page,
    ) -> Result<Vec<Item>> {
        let within = if conversation.is_some() { "conversation = ?2" } else { "?2 IS NULL" };
        let filter = format!(
            "WHERE party = ?1 AND {within} AND key < ?3
               AND (account = ?4 OR NOT EXISTS (SELECT 1 FROM items AS own WHERE own.id = items.id AND own.party = +items.party AND own.account = ?4))
             ORDER BY key DESC LIMIT ?5"
        );
        let values = params![party, conversation.map(Text), page.before, account.map(Text), page.limit];
        let mut items = self.select(&filter, values)?;
        let addressed = format!(
            "WHERE key IN (SELECT item FROM addressees WHERE party = ?1 AND {within} AND item < ?3 ORDER BY item DESC LIMIT ?4)"
        );
        items.extend(
            self.select(&addressed, params![party, conversation.map(Text), page.before, page.limit])?,
        );
        items.sort_by_key(|it| Reverse(it.key));
        items.truncate(page.limit as usize);
        Ok(as_shown_to(account, items))
    }

    /// The same for an incident.
    pub fn items_of_incident(
        &self,
        account: Option<&UserId>,
        incident: IncidentId,
        page: Page,
    ) -> Result<Vec<Item>> {
        let filter = "WHERE key IN (SELECT item FROM incident_items WHERE incident = ? AND item < ? ORDER BY item DESC LIMIT ?)
                      ORDER BY key DESC";
        Ok(as_shown_to(account, self.select(filter, params![Text(incident), page.before, page.limit])?))
    }

    /// The same for all that is unread.
    pub fn inbox(&self, account: Option<&UserId>, page: Page) -> Result<Vec<Item>> {
        let filter = "WHERE key IN (SELECT key FROM items INDEXED BY items_unread
                                    WHERE unread AND ifnull(account = ?, 1) AND key < ? ORDER BY key DESC LIMIT ?) ORDER BY key DESC";
        Ok(as_shown_to(account, self.select(filter, params![account.map(Text), page.before, page.limit])?))
    }

    /// What an account has in the outbox, or is downloading, in the order of the queue.
    pub fn unfinished(&self, account: &UserId) -> Result<Vec<Item>> {
        self.select(
            "WHERE account = ? AND state IN ('waiting', 'held', 'sending', 'downloading') ORDER BY queued_at, key",
            [Text(account)],
        )
    }

    /// The same of every account, oldest first, each with the trail's entry in which it began.
    pub fn all_unfinished(&self) -> Result<Vec<(u64, ItemKey)>> {
        let sql = "SELECT entry, key FROM items INDEXED BY items_unfinished
                   WHERE state IN ('waiting', 'held', 'sending', 'downloading') AND entry IS NOT NULL ORDER BY key";
        self.rows(sql, [], |row| row.try_into())
    }

    /// The offers that an account has neither accepted nor rejected, oldest first.
    pub fn open_offers(&self, account: &UserId) -> Result<Vec<Item>> {
        self.select("WHERE account = ? AND state IN ('offered', 'deferred') ORDER BY key", [Text(account)])
    }

    /// A page of the files that the server has taken, newest first.
    pub fn distributions(&self, page: Page) -> Result<Vec<Item>> {
        let filter = "WHERE sent_at IS NOT NULL AND text IS NULL AND key < ? ORDER BY key DESC LIMIT ?";
        self.select(filter, params![page.before, page.limit])
    }

    /// The next few of the texts that have arrived or that the server has taken, oldest first.
    pub fn texts_after(&self, after: Option<ItemKey>) -> Result<Vec<Item>> {
        let filter = "WHERE text IS NOT NULL AND (sent_at IS NOT NULL OR NOT outgoing) AND key > ifnull(?, 0) ORDER BY key LIMIT ?";
        self.select(filter, params![after, Page::DEFAULT])
    }
}
