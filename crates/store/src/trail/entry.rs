//! What an entry can say. Entries are kept for good, so these forms may gain optional fields and nothing else.

use std::collections::BTreeSet;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_wire::{AliasId, ConversationId, MessageId, Priority, UserId};
use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::{
    Head, StrayReport,
    acts::{CHASE_CANCELLED, DEADLINE_MISSED, SENT_AGAIN},
};
use crate::{
    Contents, Incident, IncidentStep, Item, ItemKey, ItemState, LogEntry, Named, NewAddressee, Particulars,
    Party, Protection, Release, ReleaseStage, Report, Result, Via, Wanted, Writer, column::Columns,
    item::recipients::read_report,
};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "entry", rename_all = "kebab-case")]
pub(crate) enum Entry {
    /// A text or file was written or has arrived.
    Item(Box<Facts>),
    Standing {
        item: ItemKey,
        now: Standing,
        /// Why it, or a later offer of it, was not sent.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    },
    /// The groups and units of an item for several. Their members are its expected recipients.
    Addressed {
        item: ItemKey,
        audience: Vec<NewAddressee>,
        added_at: Option<DateTime<Utc>>,
    },
    /// With no step, retention is about to remove the last entry on one that is open.
    Incident {
        now: Box<Incident>,
        step: Option<IncidentStep>,
        /// The item of the alarm from which it was opened.
        cause: Option<ItemKey>,
    },
    /// What had come encrypted has been opened.
    Opened {
        item: ItemKey,
        contents: Contents,
    },
    Report {
        item: ItemKey,
        user: UserId,
        report: Report,
    },
    /// The Message IDs of an item's requests to chosen members, or of a later offer. Reports name these.
    Requests {
        item: ItemKey,
        ids: Vec<MessageId>,
    },
    StrayReport(StrayReport),
    Release {
        item: ItemKey,
        step: Release,
    },
    Retracted {
        item: ItemKey,
        stage: ReleaseStage,
        at: DateTime<Utc>,
    },
    Emergency(LogEntry),
    Names {
        names: Vec<Named>,
    },
    /// Something that was done at the desk, and changes no row of the history.
    Act {
        act: String,
        by: Option<UserId>,
        detail: Option<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        item: Option<ItemKey>,
        /// Those of the item's recipients whom it concerns.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        users: Vec<UserId>,
    },
    /// Retention has removed the entries up to this one, with all that began in them.
    Checkpoint {
        through: Head,
    },
    /// From a later version.
    #[serde(other)]
    Unknown,
}

/// What never changes of an item, and how it stood at first.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub(super) item: ItemKey,
    pub(super) account: UserId,
    pub(super) party: Party,
    pub(super) conversation: ConversationId,
    pub(super) id: MessageId,
    pub(super) outgoing: bool,
    pub(super) sender: Option<UserId>,
    pub(super) at: DateTime<Utc>,
    pub(super) stated_at: Option<DateTime<Utc>>,
    pub(super) reply_to: Option<MessageId>,
    pub(super) text: Option<String>,
    pub(super) status: Option<u16>,
    pub(super) wanted: Option<Wanted>,
    pub(super) alias: Option<AliasId>,
    pub(super) chosen: bool,
    pub(super) file: Option<FileFacts>,
    pub(super) expected: Vec<UserId>,
    pub(super) standing: Standing,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) particulars: Option<Particulars>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct FileFacts {
    pub(super) name: String,
    pub(super) media_type: Option<String>,
    pub(super) hash: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) sha256: Option<String>,
    pub(super) mandatory: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Standing {
    pub(super) state: ItemState,
    pub(super) sent_at: Option<DateTime<Utc>>,
    pub(super) priority: Priority,
    pub(super) size: Option<u64>,
    pub(super) via: Option<Via>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) off_network: bool,
    #[serde(default, skip_serializing_if = "Protection::is_clear")]
    pub(super) protection: Protection,
}

impl Standing {
    fn of(item: &Item) -> Self {
        let Item { state, sent_at, priority, off_network, protection, .. } = *item;
        Self {
            protection,
            state,
            off_network,
            sent_at,
            priority,
            size: item.file.as_ref().and_then(|file| file.size),
            via: item.via(),
        }
    }
}

impl Writer<'_> {
    /// Records something that a user did.
    pub fn note_act(&self, act: &str, by: Option<UserId>, detail: Option<String>) -> Result<()> {
        self.append(|| Ok(Entry::Act { act: act.to_owned(), by, detail, item: None, users: Vec::new() }))
            .map(drop)
    }

    /// Records each hold that has come or gone since the trail last told of it.
    pub fn note_holds(&self, standing: &BTreeSet<String>, by: Option<&UserId>) -> Result<()> {
        let sql = "SELECT detail FROM (SELECT detail, act, max(entry) FROM acts WHERE act LIKE 'hold-%' GROUP BY detail)
                   WHERE act = 'hold-added'";
        let recorded = BTreeSet::from_iter(self.rows(sql, [], |row| row.get(0))?);
        standing.symmetric_difference(&recorded).try_for_each(|name| {
            let act = if standing.contains(name) { "hold-added" } else { "hold-removed" };
            self.note_act(act, by.cloned(), Some(name.clone()))
        })
    }

    /// Records that an item was queued for these users again. With nobody `by`, the desk did that by itself.
    pub fn note_chase(&self, item: &Item, by: Option<UserId>, users: &[UserId]) -> Result<()> {
        self.note_act_on(item, SENT_AGAIN, by, users)
    }

    pub fn note_cancelled_chase(&self, item: &Item) -> Result<()> {
        self.note_act_on(item, CHASE_CANCELLED, Some(item.account.clone()), &[])
    }

    pub fn note_missed_deadline(&self, item: &Item, lacking: &[UserId]) -> Result<()> {
        self.note_act_on(item, DEADLINE_MISSED, None, lacking)
    }

    fn note_act_on(&self, item: &Item, act: &str, by: Option<UserId>, users: &[UserId]) -> Result<()> {
        let detail = Some(item.id.to_string());
        let entry =
            Entry::Act { act: act.to_owned(), by, detail, item: Some(item.key), users: users.to_vec() };
        self.append(|| Ok(entry)).map(drop)
    }

    pub(crate) fn note_standing(&self, item: ItemKey) -> Result<()> {
        self.note_standing_for(item, None)
    }

    pub(crate) fn note_standing_for(&self, item: ItemKey, problem: Option<&Problem>) -> Result<()> {
        let reason = problem.map(|it| it.message.clone());
        self.append(|| Ok(Entry::Standing { item, now: Standing::of(&self.bare_item(item)?), reason }))
            .map(drop)
    }

    pub(crate) fn note_item(&self, key: ItemKey) -> Result<()> {
        let entry = self.append(|| {
            let expected =
                self.rows("SELECT user FROM recipients WHERE item = ? AND expected", [key], |row| {
                    row.id("user")
                })?;
            let item = self.bare_item(key)?;
            let standing = Standing::of(&item);
            let reply_to = item.reply_to.map(|quote| quote.id);
            let particulars = Particulars {
                needs_reply: item.needs_reply,
                is_position: item.is_position,
                recovered: item.recovered,
                version: item.first_version.map(|first| (first, item.version)),
                incidents: item.incidents,
            };
            let Item {
                account,
                party,
                conversation,
                id,
                outgoing,
                sender,
                at,
                stated_at,
                text,
                status,
                wanted,
                alias,
                chosen,
                file,
                ..
            } = item;
            let file = file.map(|it| FileFacts {
                name: it.name,
                media_type: it.media_type,
                hash: it.hash,
                sha256: it.sha256,
                mandatory: it.mandatory,
            });
            Ok(Entry::Item(Box::new(Facts {
                item: key,
                account,
                party,
                conversation,
                id,
                outgoing,
                sender,
                at,
                stated_at,
                reply_to,
                text,
                status,
                wanted,
                alias,
                chosen,
                file,
                expected,
                standing,
                particulars: Some(particulars).filter(|it| *it != Particulars::default()),
            })))
        })?;
        self.execute("UPDATE items SET entry = ? WHERE key = ?", params![entry, key]).map(drop)
    }

    /// Takes what an older version stored into the trail.
    pub(crate) fn adopt_history(&self) -> Result<()> {
        let items: Vec<ItemKey> = self.rows("SELECT key FROM items ORDER BY key", [], |row| row.get(0))?;
        let log = self.rows("SELECT * FROM emergency_log ORDER BY key", [], LogEntry::read)?;
        if !items.is_empty() || !log.is_empty() {
            let detail = format!(
                "{} items and {} lines of the emergency log, stored before the trail began",
                items.len(),
                log.len()
            );
            self.note_act("adopted", None, Some(detail))?;
        }
        for key in items {
            self.note_item(key)?;
            let reports = self.rows("SELECT * FROM reports WHERE item = ? ORDER BY key", [key], |row| {
                Ok((row.id("user")?, read_report(row)?))
            })?;
            let reports = reports.into_iter().map(|(user, report)| Entry::Report { item: key, user, report });
            let releases = self.releases(key)?.into_iter().map(|step| Entry::Release { item: key, step });
            reports.chain(releases).try_for_each(|entry| self.append(|| Ok(entry)).map(drop))?;
        }
        for line in log {
            let key = line.key;
            let entry = self.append(|| Ok(Entry::Emergency(line)))?;
            self.execute("UPDATE emergency_log SET entry = ? WHERE key = ?", params![entry, key])?;
        }
        Ok(())
    }
}
