//! Full-text search that is blind to case and accents.

use std::ops::RangeInclusive;

use mcdata_wire::UserId;
use rusqlite::{Row, params};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::{ItemKey, Party, Result, Writer, column::Text};

/// Only lower-case letters and digits, with single spaces between words.
pub(crate) fn fold(text: &str) -> String {
    let mut folded = String::new();
    for c in text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase) {
        match c {
            // Letters that Unicode does not take apart.
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            // Thai, Lao, kana and Han have no spaces, so each sign is a word, and a search is a run of them.
            '\u{0E00}'..='\u{0EFF}' | '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' => {
                folded.extend([' ', c, ' '])
            }
            _ => folded.push(if c.is_alphanumeric() { c } else { ' ' }),
        }
    }
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each word must start one in the item. Folding leaves no quote or operator for FTS5 to act on.
pub(super) fn matching(search: &str) -> String {
    let phrases: Vec<_> = search
        .split_whitespace()
        .map(fold)
        .filter(|it| !it.is_empty())
        .map(|it| format!("\"{it}\"*"))
        .collect();
    if phrases.is_empty() { "\"\"".to_owned() } else { phrases.join(" ") }
}

impl Writer<'_> {
    /// An item is found by its words or file name, and by what its sender and its party are called.
    pub(crate) fn index_words(&self, keys: RangeInclusive<ItemKey>) -> Result<()> {
        let sql =
            "SELECT key, party, sender, coalesce(text, name, '') FROM items LEFT JOIN files ON item = key
                   WHERE key BETWEEN ? AND ?";
        let read = |row: &Row<'_>| <(ItemKey, Party, Option<Text<UserId>>, String)>::try_from(row);
        for (key, party, sender, mut words) in self.rows(sql, [keys.start(), keys.end()], read)? {
            let users = party.user().into_iter().chain(sender.as_ref().map(|Text(user)| user));
            let users = users.map(|user| (user.as_str(), user.user_part()));
            for (id, user_part) in users.chain(party.group().map(|group| (group.as_str(), group.user_part())))
            {
                words += &format!(" {user_part} {}", self.name_of(id)?.unwrap_or_default());
            }
            self.execute("INSERT INTO search (rowid, words) VALUES (?, ?)", params![key, fold(&words)])?;
        }
        Ok(())
    }
}
