//! Incidents: named audiences that last, with their items and a log of what was done about them.

use std::collections::HashSet;

use chrono::{DateTime, Utc};
use mcdata_wire::{AlarmId, ConversationId, GroupId, IncidentId, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Error, Item, ItemKey, NewItem, Party, Reader, Result, Writer,
    column::{Columns, Json, Text, Time},
    history::fold,
    trail::{Entry, EntryId},
};

/// Of those that are closed.
const MOST_LISTED: u32 = 200;

/// It is a part of the trail's entries.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Incident {
    pub id: IncidentId,
    pub name: String,
    /// What another system calls it.
    pub reference: Option<String>,
    /// That from which it was opened.
    pub alarm: Option<AlarmId>,
    /// When that was raised, or else when it was opened.
    pub began_at: DateTime<Utc>,
    pub closed_at: Option<DateTime<Utc>>,
    pub members: Vec<IncidentMember>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct IncidentMember {
    pub party: Party,
    pub conversation: ConversationId,
    /// It has been taken out, and is sent nothing more.
    pub has_left: bool,
}

/// A line of an incident's log. It is a part of the trail's entries.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct IncidentStep {
    pub at: DateTime<Utc>,
    pub by: UserId,
    pub act: IncidentAct,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum IncidentAct {
    Open { parties: Vec<Party> },
    Add { parties: Vec<Party> },
    Remove { parties: Vec<Party> },
    Note { text: String },
    Rename { name: String, reference: Option<String> },
    Close,
    Reopen,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct IncidentSummary {
    #[serde(flatten)]
    pub incident: Incident,
    pub unread: u32,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct IncidentRecord {
    pub incident: Incident,
    /// Oldest first.
    pub log: Vec<IncidentStep>,
    /// The files that were sent to it, and have been neither replaced nor recalled.
    pub documents: Vec<Item>,
}

impl Incident {
    /// Its members but those that have left.
    pub fn audience(&self) -> impl Iterator<Item = &IncidentMember> {
        self.members.iter().filter(|it| !it.has_left)
    }

    /// Whether an alarm is on a group, or of a unit, that is or was a member.
    pub(crate) fn concerns(&self, group: Option<&GroupId>, user: Option<&UserId>) -> bool {
        let is_it = |party: &Party| {
            (group.is_some() && party.group() == group) || (user.is_some() && party.user() == user)
        };
        self.members.iter().any(|it| is_it(&it.party))
    }
}

impl Writer<'_> {
    /// `cause` is an earlier item that belongs to it.
    pub fn save_incident(
        &self,
        incident: &Incident,
        step: Option<&IncidentStep>,
        cause: Option<ItemKey>,
    ) -> Result<()> {
        let entry = Entry::Incident { now: Box::new(incident.clone()), step: step.cloned(), cause };
        let source = EntryId { desk: String::new(), number: self.append(|| Ok(entry))? };
        self.put_incident(&source, incident, step, cause)
    }

    pub(crate) fn put_incident(
        &self,
        source: &EntryId,
        incident: &Incident,
        step: Option<&IncidentStep>,
        cause: Option<ItemKey>,
    ) -> Result<()> {
        let id = Text(incident.id);
        let is_open = incident.closed_at.is_none();
        let values = params![
            id,
            fold(&incident.name),
            Time(incident.began_at),
            is_open,
            source.number,
            Json(incident)
        ];
        self.execute("REPLACE INTO incidents VALUES (?, ?, ?, ?, ?, ?)", values)?;
        self.execute("DELETE FROM incident_members WHERE incident = ?", [&id])?;
        for it in incident.audience().filter(|_| is_open) {
            self.execute(
                "INSERT INTO incident_members VALUES (?, ?, ?)",
                params![id, it.party, Text(it.conversation)],
            )?;
        }
        if let Some(step) = step {
            let values = params![source.desk, source.number, id, Time(step.at), Json(step)];
            self.execute("INSERT INTO incident_log VALUES (?, ?, ?, ?, ?)", values)?;
        }
        cause.map_or(Ok(()), |key| self.file_under(incident.id, key))
    }

    pub(crate) fn file_under(&self, incident: IncidentId, key: ItemKey) -> Result<()> {
        self.execute("INSERT OR IGNORE INTO incident_items VALUES (?, ?)", params![Text(incident), key])
            .map(drop)
    }

    /// A reply belongs where that which it answers does, and so does what is in an incident's conversation. Anything else
    /// that comes from a member, or one-to-one from a member of its groups, belongs to each open incident that has them, since a unit knows of none.
    pub(crate) fn file_by_itself(&self, key: ItemKey, item: &NewItem, is_outgoing: bool) -> Result<()> {
        let answered = item.reply_to.map(|id| self.answered(id)).transpose()?.flatten();
        let incidents = match answered {
            _ if !item.particulars.incidents.is_empty() => Vec::new(),
            Some(answered) => self.bare_item(answered)?.incidents,
            None => {
                let sql = "SELECT incident, conversation = ? AS is_its_own FROM incident_members
                           WHERE party IN (?, ?) OR (?4 NOT NULL AND EXISTS (
                               SELECT 1 FROM names WHERE id = substr(party, 7) AND instr(' ' || members || ' ', ' ' || ?4 || ' ')))";
                let values = params![
                    Text(item.conversation),
                    item.party,
                    item.sender.clone().map(Party::User),
                    item.party.user().map(Text)
                ];
                let all: Vec<(IncidentId, bool)> =
                    self.rows(sql, values, |row| Ok((row.id("incident")?, row.get("is_its_own")?)))?;
                let needs_conversation = is_outgoing || all.iter().any(|it| it.1);
                all.into_iter().filter(|it| it.1 || !needs_conversation).map(|it| it.0).collect()
            }
        };
        incidents.into_iter().try_for_each(|it| self.file_under(it, key))
    }

    /// Gives the items that the desk would have sent again by itself.
    pub fn stop_chases(&self, id: IncidentId) -> Result<Vec<ItemKey>> {
        let sql = "UPDATE deadlines SET chases_left = 0
                   WHERE item IN (SELECT item FROM incident_items WHERE incident = ?) AND chases_left > 0 RETURNING item";
        self.rows(sql, [Text(id)], |row| row.get(0))
    }

    /// For retention. One that is still open is told of anew, so that it outlasts its entries.
    pub(crate) fn remove_incidents_through(&self, entry: u64) -> Result<()> {
        for open in self.rows("SELECT body FROM incidents WHERE entry <= ? AND is_open", [entry], |row| {
            row.json("body")
        })? {
            self.save_incident(&open, None, None)?;
        }
        self.execute("DELETE FROM incidents WHERE entry <= ?", [entry])?;
        self.execute("DELETE FROM incident_log WHERE desk = '' AND entry <= ?", [entry]).map(drop)
    }
}

impl Reader<'_> {
    /// Those whom an open incident names.
    pub fn users_in_incidents(&self) -> Result<HashSet<UserId>> {
        let parties = self.rows("SELECT party FROM incident_members", [], |row| row.get::<_, Party>(0))?;
        Ok(parties.iter().filter_map(Party::user).cloned().collect())
    }

    /// By its ID or its name. Of those that have had a name, it is the open one, or else the latest.
    pub fn incident(&self, name_or_id: &str) -> Result<Incident> {
        let sql = "SELECT body FROM incidents WHERE id = lower(?) OR folded_name = ? ORDER BY is_open DESC, opened_at DESC LIMIT 1";
        let found = self.row(sql, params![name_or_id.trim(), fold(name_or_id)], |row| row.json("body"))?;
        found.ok_or_else(|| Error::NoSuchIncident(name_or_id.to_owned()))
    }

    /// The open ones and then the latest of the others, latest first, with what is unread by `account`, or by anyone.
    pub fn incidents(&self, account: Option<&UserId>) -> Result<Vec<IncidentSummary>> {
        let sql = "SELECT body, iif(is_open, (SELECT count(*) FROM incident_items CROSS JOIN items ON key = item
                                              WHERE incident = incidents.id AND unread AND ifnull(account = ?, 1)), 0) AS unread
                   FROM incidents ORDER BY is_open DESC, opened_at DESC LIMIT ? + (SELECT count(*) FROM incidents WHERE is_open)";
        self.rows(sql, params![account.map(Text), MOST_LISTED], |row| {
            Ok(IncidentSummary { incident: row.json("body")?, unread: row.get("unread")? })
        })
    }

    pub fn open_incidents(&self) -> Result<Vec<Incident>> {
        self.rows("SELECT body FROM incidents WHERE is_open", [], |row| row.json("body"))
    }

    pub fn incident_record(&self, name_or_id: &str) -> Result<IncidentRecord> {
        let incident = self.incident(name_or_id)?;
        let log = self.incident_log(incident.id)?.into_iter().map(|it| it.1).collect();
        Ok(IncidentRecord { log, documents: self.documents(incident.id)?, incident })
    }

    pub(crate) fn incident_log(&self, id: IncidentId) -> Result<Vec<(EntryId, IncidentStep)>> {
        let sql = "SELECT * FROM incident_log WHERE incident = ? ORDER BY at, entry";
        let mut log: Vec<(_, IncidentStep)> =
            self.rows(sql, [Text(id)], |row| Ok((EntryId::read(row)?, row.json("body")?)))?;
        // The shared archive has a restored desk's entries under two names.
        log.dedup_by(|next, first| next.1 == first.1);
        Ok(log)
    }

    /// See [`IncidentRecord::documents`]. Oldest first.
    pub fn documents(&self, id: IncidentId) -> Result<Vec<Item>> {
        let filter = "WHERE key IN (SELECT item FROM incident_items WHERE incident = ?) AND +party = 'several' AND text IS NULL
                        AND +state IN ('waiting', 'held', 'sending', 'sent') AND recalled_at IS NULL ORDER BY key";
        Ok(self.select(filter, [Text(id)])?.into_iter().filter(|it| it.replaced_by.is_none()).collect())
    }
}
