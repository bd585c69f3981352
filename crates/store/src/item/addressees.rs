//! The groups and units of an item that goes to an audience. Each has a conversation and requests of its own, and all
//! share the item's one list of recipients.

use std::collections::HashSet;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_wire::{ConversationId, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::items::excerpt;
use crate::{
    Item, ItemKey, OutboxRequest, Party, Reader, Recipient, Result, Status, Writer,
    column::{Columns, Text, Time},
    trail::Entry,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Addressee {
    pub party: Party,
    pub conversation: ConversationId,
    /// Why it did not go there.
    pub refusal: Option<Problem>,
}

/// It is a part of the trail's entries.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct NewAddressee {
    pub party: Party,
    pub conversation: ConversationId,
    /// Those who are expected to get it that way.
    pub members: Vec<UserId>,
}

impl Writer<'_> {
    /// `added_at` is for those who join the audience afterwards.
    pub fn add_addressees(
        &self,
        key: ItemKey,
        all: &[NewAddressee],
        added_at: Option<DateTime<Utc>>,
    ) -> Result<()> {
        let item = self.bare_item(key)?;
        let title = excerpt(&item.text.or(item.file.map(|it| it.name)).unwrap_or_default());
        for NewAddressee { party, conversation, members } in all {
            let sql = "INSERT OR IGNORE INTO addressees (item, party, conversation) VALUES (?, ?, ?)";
            if !self.execute(sql, params![key, party, Text(conversation)])? {
                continue;
            }
            self.touch_conversation(party, *conversation, &title, added_at.unwrap_or(item.at))?;
            let group = party.group().map_or("", |it| it.as_str());
            for user in members {
                let sql = "INSERT INTO recipients (item, user, expected, status, through, added_at) VALUES (?, ?, 1, ?, ?, ?)
                           ON CONFLICT DO UPDATE SET through = trim(through || ' ' || excluded.through)";
                self.execute(sql, params![key, Text(user), Status::NoReport, group, added_at.map(Time)])?;
            }
        }
        self.append(|| Ok(Entry::Addressed { item: key, audience: all.to_vec(), added_at })).map(drop)
    }

    /// Has a request for a role go to its holder from now on. Says `false`, and leaves it, if that user has one of their own.
    pub fn name_holder(&self, item: &Item, request: &OutboxRequest, holder: &UserId) -> Result<bool> {
        let party = Party::User(holder.clone());
        if self.addressees(item.key)?.iter().any(|it| it.party == party) {
            return Ok(false);
        }
        self.add_addressees(
            item.key,
            &[NewAddressee {
                party,
                conversation: request.conversation(item),
                members: vec![holder.clone()],
            }],
            None,
        )?;
        self.execute(
            "UPDATE requests SET recipient = ? WHERE id = ?",
            params![Text(holder), Text(request.id)],
        )
    }

    pub fn set_refusal(&self, key: ItemKey, party: &Party, problem: Option<&Problem>) -> Result<()> {
        let sql = "UPDATE addressees SET problem_code = ?, problem_message = ?, problem_sip_status = ?, problem_warning = ?
                   WHERE item = ? AND party = ?";
        let (code, message) = problem.map(|it| (it.code.as_str(), &it.message)).unzip();
        let (status, warning) = (problem.and_then(|it| it.sip_status), problem.and_then(|it| it.warning));
        self.execute(sql, params![code, message, status, warning, key, party]).map(drop)
    }
}

impl Reader<'_> {
    pub(crate) fn addressees(&self, key: ItemKey) -> Result<Vec<Addressee>> {
        self.rows("SELECT * FROM addressees WHERE item = ? ORDER BY rowid", [key], |row| {
            Ok(Addressee {
                party: row.get("party")?,
                conversation: row.id("conversation")?,
                refusal: row.problem()?,
            })
        })
    }

    /// The expected recipients of an audience for whom the server has no request.
    pub fn unreached(&self, key: ItemKey) -> Result<Vec<Recipient>> {
        let mut reached = HashSet::new();
        for request in self.begun_requests(key)? {
            reached.extend(request.named().cloned().map(Party::User));
            reached.extend(request.whole_party().cloned());
        }
        let is_reached = |it: &Recipient| {
            let mut parties =
                it.groups.iter().cloned().map(Party::Group).chain([Party::User(it.user.clone())]);
            parties.any(|it| reached.contains(&it))
        };
        Ok(self.recipients(key)?.into_iter().filter(|it| it.expected && !is_reached(it)).collect())
    }
}
