//! What a user has begun to write.

use std::path::PathBuf;

use mcdata_wire::{ConversationId, IncidentId, UserId};
use rusqlite::{Row, params};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use ts_rs::TS;

use crate::{
    Party, Reader, Result, Writer,
    column::{Columns, Json, Text},
};

/// The first three say where it is being written, and each user has one in each such place.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct KeptDraft {
    /// `several` in an incident, and for a new audience.
    pub party: Party,
    pub conversation: Option<ConversationId>,
    pub incident: Option<IncidentId>,
    pub text: String,
    /// One that was staged is kept for as long as a draft names it.
    pub files: Vec<PathBuf>,
    /// Its audience, reply, role and terms, in the screen's own form.
    #[ts(type = "Record<string, unknown>")]
    pub choices: Map<String, Value>,
}

fn read(row: &Row<'_>) -> rusqlite::Result<KeptDraft> {
    if let Some(Json(whole)) = row.get("body")? {
        return Ok(whole);
    }
    let conversation = row.ids("conversation")?.pop();
    Ok(KeptDraft { party: row.get("party")?, conversation, text: row.get("text")?, ..KeptDraft::default() })
}

impl Writer<'_> {
    /// One with nothing in it is removed.
    pub fn keep_draft(&self, account: &UserId, draft: &KeptDraft) -> Result<()> {
        let KeptDraft { party, conversation, incident, text, files, choices } = draft;
        let place =
            incident.map(|it| it.to_string()).or(conversation.map(|it| it.to_string())).unwrap_or_default();
        let sql = "DELETE FROM drafts WHERE party = ? AND conversation = ? AND account IN (?, '')";
        self.execute(sql, params![party, place, Text(account)])?;
        if !(text.is_empty() && files.is_empty() && choices.is_empty()) {
            let sql = "INSERT INTO drafts (party, conversation, account, text, body) VALUES (?, ?, ?, ?, ?)";
            self.execute(sql, params![party, place, Text(account), text, Json(draft)])?;
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// An account's, or everyone's.
    pub fn drafts(&self, account: Option<&UserId>) -> Result<Vec<KeptDraft>> {
        self.rows("SELECT * FROM drafts WHERE account IN (ifnull(?, account), '')", [account.map(Text)], read)
    }
}
