//! A file's content, whoever sent it and under whatever name.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashSet},
    fmt,
    str::FromStr,
    sync::Arc,
};

use mcdata_problem::{Code, Problem};
use mcdata_wire::{FileHash, UserId};

use super::{Delivery, Direction, Query};
use crate::{FileInfo, Item, Reader, Recipient, Result};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Document {
    /// In hex.
    pub(super) sha256: Option<String>,
    /// As an offer states it. It finds what earlier versions sent.
    pub(super) offered: Option<String>,
}

impl Document {
    pub fn neither_file_nor_hash() -> Problem {
        let advice = "Check the file's name, or give all 64 digits and letters of its SHA-256.";
        Problem::new(Code::BadDocumentHash, format!("The document is neither a file nor a hash. {advice}"))
    }

    pub fn with(self, hash: FileHash) -> Self {
        match hash {
            FileHash::Sha256(digest) => Self { sha256: Some(hex::encode(digest)), ..self },
            FileHash::Sha1(_) => Self { offered: Some(hash.to_string()), ..self },
        }
    }

    pub(super) fn is_in(&self, file: &FileInfo) -> bool {
        match (&self.sha256, &file.sha256) {
            (Some(one), Some(other)) => one == other,
            _ => self.offered.is_some() && self.offered == file.hash,
        }
    }

    /// `None` for a file that was offered with no hash.
    pub fn of(file: &FileInfo) -> Option<Self> {
        Some(Self { sha256: file.sha256.clone(), offered: file.hash.clone() })
            .filter(|it| *it != Self::default())
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sha256.iter().chain(&self.offered).cloned().collect::<Vec<_>>().join(" "))
    }
}

impl FromStr for Document {
    type Err = Problem;

    /// Hashes as this program shows them, or bare. Other words, such as `sha256sum` prints, are passed over.
    fn from_str(text: &str) -> std::result::Result<Self, Problem> {
        let hash =
            |word| ["", "sha-256:", "sha-1:"].iter().find_map(|it| FileHash::parse(&format!("{it}{word}")));
        let mut hashes = text.trim_start_matches('\u{feff}').split_whitespace().filter_map(hash);
        let first = hashes.next().ok_or_else(Self::neither_file_nor_hash)?;
        let is_other_kind = |it: &FileHash| std::mem::discriminant(it) != std::mem::discriminant(&first);
        Ok(hashes.find(is_other_kind).into_iter().chain([first]).fold(Self::default(), Self::with))
    }
}

/// A desk that was only among a group's members is no unit.
pub(super) fn is_other_desk(desks: &HashSet<UserId>, item: &Item, recipient: &Recipient) -> bool {
    (item.party.group().is_some() || !recipient.groups.is_empty()) && desks.contains(&recipient.user)
}

impl Reader<'_> {
    /// One for each unit that was offered a query's document, and one for a desk only if the query names it.
    pub(super) fn rows_of_document(&self, query: &Query) -> Result<Vec<Delivery>> {
        let desks = if query.recipient.is_none() { self.desk_users()? } else { HashSet::new() };
        let mut rows = self.best_rows(query, &self.sends(query)?)?;
        rows.retain(|row| !row.recipient.as_ref().is_some_and(|it| is_other_desk(&desks, &row.item, it)));
        Ok(rows)
    }

    /// The sends of a query's document or item, oldest first. To a group's are added the others made to its recipients.
    pub fn sends(&self, query: &Query) -> Result<Vec<Arc<Item>>> {
        let any = Query {
            direction: Some(Direction::Sent),
            party: None,
            recipient: None,
            status: None,
            lacking: false,
            via: None,
            ..query.clone()
        };
        let mut sends = Vec::new();
        self.each_found(&any, |item| {
            sends.push(Arc::new(item));
            Ok(())
        })?;
        if let Some(members) = self.members(query, &sends)? {
            let mut kept = Vec::new();
            for it in sends {
                let may_count = !query.is_confined || it.party.user().is_some();
                let is_member = |it: &Recipient| members.contains(&it.user);
                if query.party.as_ref().is_some_and(|party| it.is_with(party))
                    || (may_count && self.recipients(it.key)?.iter().any(is_member))
                {
                    kept.push(it);
                }
            }
            sends = kept;
        }
        sends.sort_by_key(|it| it.sent_at);
        Ok(sends)
    }

    /// Those to whom one of these sends went through the query's group, if it has one.
    fn members(&self, query: &Query, sends: &[Arc<Item>]) -> Result<Option<HashSet<UserId>>> {
        let Some(party) = &query.party else { return Ok(None) };
        let mut members = HashSet::new();
        for item in sends.iter().filter(|it| it.is_with(party)) {
            let recipients = self.recipients(item.key)?.into_iter();
            members.extend(recipients.filter(|it| item.party == *party || it.is_in(party)).map(|it| it.user));
        }
        Ok(Some(members))
    }

    /// Each unit's best row among these sends, worst first, if the query wants it.
    pub(super) fn best_rows(&self, query: &Query, sends: &[Arc<Item>]) -> Result<Vec<Delivery>> {
        let rank = |item: &Item, it: &Recipient| {
            let is_asked = item.wanted.is_some();
            (it.status.has_it(), Reverse(it.had_at), is_asked, item.recalled_at.is_none(), it.status)
        };
        let mut best: BTreeMap<UserId, (&Arc<Item>, Recipient)> = BTreeMap::new();
        for item in sends {
            for it in self.recipients_as_of(item, query.recipient.as_ref(), query.as_of)? {
                let row = best.entry(it.user.clone()).or_insert_with(|| (item, it.clone()));
                let expected = row.1.expected || it.expected;
                if rank(item, &it) >= rank(row.0, &row.1) {
                    *row = (item, it);
                }
                row.1.expected = expected;
            }
        }
        if let Some(members) = self.members(query, sends)? {
            best.retain(|user, _| members.contains(user));
        }
        let mut rows: Vec<_> =
            best.into_values().filter(|(item, it)| query.concerns(item, Some(it))).collect();
        rows.sort_by_key(|(_, it)| (it.status, it.reported_at));
        Ok(rows.into_iter().map(|(item, it)| Delivery { item: item.clone(), recipient: Some(it) }).collect())
    }
}
