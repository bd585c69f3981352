//! Which part of the history is wanted, as a rule and as SQL.

use std::ops::{Range, RangeInclusive};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_wire::{Priority, UserId};
use rusqlite::ToSql;

use super::{
    Document,
    words::{fold, matching},
};
use crate::{
    Incident, Item, ItemKey, Party, Reader, Recipient, Result, Status, Via,
    column::{Text, Time, worded_enum},
};

worded_enum! {
    Kind { File = "file", Text = "text" }
}

worded_enum! {
    Direction { Sent = "sent", Received = "received" }
}

/// Everything that it states must hold. What it states of recipients must hold of the same one.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Query {
    /// An item is in the span in which it went or arrived.
    pub from: Option<DateTime<Utc>>,
    /// Not included.
    pub until: Option<DateTime<Utc>>,
    /// Nothing that happened after it is known.
    pub as_of: Option<DateTime<Utc>>,
    pub item: Option<ItemKey>,
    pub document: Option<Document>,
    /// Of what went to several, only this party's recipients are wanted.
    pub party: Option<Party>,
    /// Its name or its ID.
    pub incident: Option<String>,
    /// With a party: only what went to it among several.
    pub is_to_several: bool,
    /// With a group and a document: its sends to other groups do not count, and so are not disclosed.
    pub is_confined: bool,
    pub sender: Option<UserId>,
    pub recipient: Option<UserId>,
    pub status: Option<Status>,
    /// See [`Item::is_lacked_by`].
    pub lacking: bool,
    pub priority: Option<Priority>,
    /// See [`Item::via_to`].
    pub via: Option<Via>,
    /// Any part of the name.
    pub file_name: Option<String>,
    pub search: Option<String>,
    pub kind: Option<Kind>,
    pub direction: Option<Direction>,
}

/// What came to a desk from a sender whose own record is here is no item of its own. Each of an item's requests and
/// later offers has another Message ID, but all state the second in which it was written.
pub(super) const NO_ECHO: &str = "(outgoing OR NOT EXISTS (
    SELECT 1 FROM items AS sent INDEXED BY items_by_writing
    WHERE sent.outgoing AND sent.at BETWEEN items.stated_at AND items.stated_at + 999
      AND (sent.conversation = items.conversation OR sent.party = 'several' OR sent.text = items.text)
      AND sent.sender = items.sender AND sent.sent_at IS NOT NULL))";

/// A file that has no SHA-256 is known by the hash in its offer.
const SENDS_OF_DOCUMENT: &str = "
    (SELECT item FROM files WHERE sha256 = :sha256 UNION
     SELECT item FROM files WHERE hash = ifnull(:offered, (SELECT hash FROM files WHERE sha256 = :sha256))
                              AND (sha256 IS NULL OR :sha256 IS NULL)) AS d
    CROSS JOIN items ON items.key = d.item";

impl Query {
    /// The last moment of a span.
    pub fn just_before(end: DateTime<Utc>) -> DateTime<Utc> {
        end - TimeDelta::milliseconds(1)
    }

    /// In which its items went or arrived.
    pub fn span(&self) -> Range<DateTime<Utc>> {
        let end = self.until.into_iter().chain(self.as_of.map(|it| it + TimeDelta::milliseconds(1))).min();
        self.from.unwrap_or(DateTime::<Utc>::MIN_UTC)..end.unwrap_or(DateTime::<Utc>::MAX_UTC)
    }

    pub(super) fn has_span(&self) -> bool {
        self.from.or(self.until).or(self.as_of).is_some()
    }

    pub(super) fn knows_of(&self, time: DateTime<Utc>) -> bool {
        self.as_of.is_none_or(|as_of| time <= as_of)
    }

    /// Whether it wants the row of a recipient, or the one row of an item that has none.
    pub(super) fn concerns(&self, item: &Item, recipient: Option<&Recipient>) -> bool {
        self.via.is_none_or(|via| item.via_to(recipient) == Some(via))
            && self.recipient.as_ref().is_none_or(|user| recipient.is_some_and(|it| it.user == *user))
            && self.status.is_none_or(|status| recipient.is_some_and(|it| it.status == status))
            && (!self.lacking || recipient.is_some_and(|it| item.is_lacked_by(it)))
    }

    /// The table to walk in the order of its keys, and that key. It is the one with an index for the condition
    /// that is likely to be rarest, so that a page never costs a walk through everything.
    fn driver(&self) -> (&'static str, &'static str) {
        match self {
            Self { document: Some(_), .. } => (SENDS_OF_DOCUMENT, "d.item"),
            Self { search: Some(_), .. } => {
                ("search CROSS JOIN items ON items.key = search.rowid", "search.rowid")
            }
            Self { recipient: Some(_), .. } => (
                "recipients AS d INDEXED BY recipients_by_user CROSS JOIN items ON d.user = :recipient AND items.key = d.item",
                "d.item",
            ),
            Self { incident: Some(_), .. } => (
                "incident_items AS d CROSS JOIN items ON d.incident = :incident AND items.key = d.item",
                "d.item",
            ),
            Self { party: Some(_), is_to_several: true, .. } => (
                "(SELECT item FROM addressees WHERE party = :party) AS d CROSS JOIN items ON items.key = d.item",
                "d.item",
            ),
            Self { party: Some(_), .. } => ("items INDEXED BY items_of_party", "items.key"),
            Self { file_name: Some(_), .. } => (
                "files AS d INDEXED BY files_by_name CROSS JOIN items ON instr(d.folded_name, :name) AND items.key = d.item",
                "d.item",
            ),
            Self { status: Some(_), as_of: None, .. } => (
                "tallies AS d INDEXED BY tallies_by_status CROSS JOIN items ON d.status = :status AND items.key = d.item",
                "d.item",
            ),
            // The server chooses a broadcast for each recipient, so a sender learns of it only from reports.
            Self { via: Some(Via::Flute | Via::Mb2), .. } => (
                "(SELECT item FROM files WHERE via = :via
                  UNION SELECT item FROM recipients WHERE via = :via AND via IN ('flute', 'mb2')) AS d
                 CROSS JOIN items ON items.key = d.item",
                "d.item",
            ),
            Self { via: Some(Via::Media | Via::Signalling | Via::Direct), .. } => (
                "files AS d INDEXED BY files_by_way CROSS JOIN items ON d.via = :via AND items.key = d.item",
                "d.item",
            ),
            Self { priority: Some(_), .. } => ("items INDEXED BY items_by_priority", "items.key"),
            Self { sender: Some(_), .. } => ("items INDEXED BY items_by_sender", "items.key"),
            Self { kind: Some(Kind::File), direction: Some(Direction::Sent), .. } => {
                ("items INDEXED BY items_distributed", "items.key")
            }
            Self { kind: Some(Kind::File), .. } | Self { via: Some(_), .. } => {
                ("files AS d CROSS JOIN items ON items.key = d.item", "d.item")
            }
            Self { kind: Some(Kind::Text), direction: Some(Direction::Sent), .. } => {
                ("items INDEXED BY items_written", "items.key")
            }
            _ => ("items NOT INDEXED", "items.key"),
        }
    }

    fn conditions(&self) -> String {
        let search = match self.document {
            Some(_) => "items.key IN (SELECT rowid FROM search WHERE search MATCH :search)",
            None => "search MATCH :search",
        };
        let is_sent = self.direction == Some(Direction::Sent);
        all_of([
            (self.has_span(), "ifnull(sent_at, at) >= :from AND ifnull(sent_at, at) < :until"),
            (self.party.is_some() && !self.is_to_several, "party = :party"),
            (
                self.is_to_several,
                "EXISTS (SELECT 1 FROM addressees WHERE item = items.key AND addressees.party = :party)",
            ),
            (
                self.incident.is_some(),
                "EXISTS (SELECT 1 FROM incident_items WHERE incident = :incident AND item = items.key)",
            ),
            (self.sender.is_some(), "sender = :sender"),
            (self.priority.is_some(), "priority = :priority"),
            (self.search.is_some(), search),
            (self.kind == Some(Kind::File), "text IS NULL"),
            (self.kind == Some(Kind::Text), "text IS NOT NULL"),
            (is_sent, "sent_at IS NOT NULL"),
            (self.direction == Some(Direction::Received), "NOT outgoing"),
            (self.direction.is_none(), "(sent_at IS NOT NULL OR NOT outgoing)"),
            (self.lacking, "wanted IS NOT NULL AND (recalled_at IS NULL OR recalled_at > :as_of)"),
            (
                self.file_name.is_some(),
                "EXISTS (SELECT 1 FROM files WHERE item = items.key AND instr(folded_name, :name))",
            ),
            (!is_sent, NO_ECHO),
            (true, &self.on_recipients()),
        ])
    }

    /// [`Self::concerns`], of any one recipient as they stand now. An item with a later report is let through.
    fn on_recipients(&self) -> String {
        let standing = all_of([
            (self.status.is_some(), "status = :status"),
            (self.lacking, "expected > 0 AND status NOT IN ('delivered', 'read', 'downloaded')"),
        ]);
        let is_by_standing = self.status.is_some() || self.lacking;
        let its_way = "(SELECT via FROM files WHERE item = items.key)";
        let of_row = all_of([
            (self.recipient.is_some(), "user = :recipient"),
            (self.via.is_some(), &format!("ifnull(via, {its_way}) = :via")),
            (true, &standing),
        ]);
        let in_row = format!("EXISTS (SELECT 1 FROM recipients WHERE item = items.key AND {of_row})");
        let in_tally = format!("EXISTS (SELECT 1 FROM tallies WHERE item = items.key AND {standing})");
        let now = match (&self.recipient, self.via, is_by_standing) {
            (Some(_), ..) => in_row,
            (None, Some(_), true) => format!("{in_tally} AND {in_row}"),
            (None, Some(_), false) => {
                format!(
                    "{in_row} OR ({its_way} = :via AND NOT EXISTS (SELECT 1 FROM tallies WHERE item = items.key))"
                )
            }
            (None, None, true) => in_tally,
            (None, None, false) => return "1".to_owned(),
        };
        format!("(last_report_at > :as_of OR {now})")
    }
}

fn all_of<const N: usize>(conditions: [(bool, &str); N]) -> String {
    let stated = conditions.into_iter().filter_map(|(is_stated, condition)| is_stated.then_some(condition));
    stated.chain(["1"]).collect::<Vec<_>>().join(" AND ")
}

impl Reader<'_> {
    pub fn incident_of(&self, query: &Query) -> Result<Option<Incident>> {
        query.incident.as_deref().map(|it| self.incident(it)).transpose()
    }

    /// The first few items that it finds among these keys, and some that it may find as of its moment.
    pub(super) fn candidates(
        &self,
        query: &Query,
        keys: &RangeInclusive<i64>,
        is_newest_first: bool,
        limit: usize,
    ) -> Result<Vec<ItemKey>> {
        let mut found = self.candidates_of_one_kind(query, keys, is_newest_first, limit)?;
        if query.party.is_some() && !query.is_to_several {
            let among_several = Query { is_to_several: true, ..query.clone() };
            found.extend(self.candidates_of_one_kind(&among_several, keys, is_newest_first, limit)?);
            found.sort_by_key(|it| if is_newest_first { -it.0 } else { it.0 });
            found.truncate(limit);
        }
        Ok(found)
    }

    /// A party's own items and those that it shares have an index each.
    fn candidates_of_one_kind(
        &self,
        query: &Query,
        keys: &RangeInclusive<i64>,
        is_newest_first: bool,
        limit: usize,
    ) -> Result<Vec<ItemKey>> {
        let (tables, key) = query.driver();
        let order = if is_newest_first { "DESC" } else { "ASC" };
        let sql = format!(
            "SELECT {key} FROM {tables} WHERE {key} BETWEEN :first AND :last AND {} ORDER BY {key} {order} LIMIT :limit",
            query.conditions()
        );
        // A name of nothing but punctuation is in no folded one.
        let name =
            query.file_name.as_deref().map(fold).map(|it| if it.is_empty() { "?".to_owned() } else { it });
        let document = query.document.as_ref();
        let values: [(&str, &dyn ToSql); 17] = [
            (":incident", &self.incident_of(query)?.map(|it| Text(it.id))),
            (":first", keys.start()),
            (":last", keys.end()),
            (":limit", &limit),
            (":from", &Time(query.span().start)),
            (":until", &Time(query.span().end)),
            (":as_of", &query.as_of.map(Time)),
            (":sha256", &document.and_then(|it| it.sha256.as_ref())),
            (":offered", &document.and_then(|it| it.offered.as_ref())),
            (":party", &query.party),
            (":sender", &query.sender.as_ref().map(Text)),
            (":recipient", &query.recipient.as_ref().map(Text)),
            (":status", &query.status),
            (":priority", &query.priority.map(Text)),
            (":via", &query.via),
            (":name", &name),
            (":search", &query.search.as_deref().map(matching)),
        ];
        let used: Vec<_> = values.into_iter().filter(|(name, _)| sql.contains(name)).collect();
        self.rows(&sql, used.as_slice(), |row| row.get(0))
    }
}
