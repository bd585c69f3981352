//! Full-text search that is blind to case, to accents, and to what keyboards of one script type differently.

use std::ops::RangeInclusive;

use mcdata_wire::UserId;
use rusqlite::{Row, params};
use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::{ItemKey, Party, Result, Writer, column::Text};

/// Persian joins the parts of a word with it, where others type a space or nothing.
const NON_JOINER: char = '\u{200C}';
const SHORTEST_ENDING: usize = 3;
/// Of a word in a file's name, so that a long one cannot swell the index.
const MOST_ENDINGS: usize = 40;
const ITEMS_AT_ONCE: u32 = 1000;

/// Only lower-case letters, digits and signs, with single spaces between words. A number is a word of its own.
pub fn fold(text: &str) -> String {
    let mut folded = String::new();
    for c in text.nfkd().flat_map(char::to_lowercase) {
        let before = folded.len();
        let follows_digit = folded.ends_with(|it: char| it.is_ascii_digit());
        push_folded(&mut folded, c);
        if folded.len() > before && follows_digit != folded.ends_with(|it: char| it.is_ascii_digit()) {
            folded.insert(before, ' ');
        }
    }
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn push_folded(folded: &mut String, c: char) {
    use GeneralCategory::{DecimalNumber, Format, ModifierSymbol};
    match c {
        '\0'..='\x7F' => folded.push(if c.is_alphanumeric() { c } else { ' ' }),
        // Letters that Unicode does not take apart.
        'ß' => folded.push_str("ss"),
        'æ' => folded.push_str("ae"),
        'œ' => folded.push_str("oe"),
        'ø' => folded.push('o'),
        'ł' => folded.push('l'),
        'đ' => folded.push('d'),
        'ı' => folded.push('i'),
        // A word's last letter, in Greek and Hebrew. Its usual form comes next in Unicode.
        'ς' | '\u{05DA}' | '\u{05DD}' | '\u{05DF}' | '\u{05E3}' | '\u{05E5}' => {
            folded.extend(char::from_u32(u32::from(c) + 1))
        }
        // Yeh, kaf, heh and alef, as Arabic, Persian and Urdu keyboards have them, and the stroke that stretches a word.
        '\u{06CC}' | '\u{0649}' => folded.push('\u{064A}'),
        '\u{06A9}' => folded.push('\u{0643}'),
        '\u{0629}' | '\u{06C1}' | '\u{06D5}' => folded.push('\u{0647}'),
        '\u{0671}' => folded.push('\u{0627}'),
        '\u{0640}' => {}
        '\u{200B}' => folded.push(' '),
        _ => match (c.general_category_group(), c.general_category()) {
            (GeneralCategoryGroup::Mark, _) | (_, Format | ModifierSymbol) => {}
            // Each script's digits stand in a row, from its zero.
            (_, DecimalNumber) => {
                let earlier = ('\0'..c).rev().take_while(|it| it.general_category() == DecimalNumber);
                folded.extend(char::from_digit(earlier.count() as u32 % 10, 10));
            }
            (GeneralCategoryGroup::Symbol, _) => folded.extend([' ', c, ' ']),
            _ if !c.is_alphanumeric() => folded.push(' '),
            _ if has_no_spaces(c) => folded.extend([' ', c, ' ']),
            _ => folded.push(c),
        },
    }
}

/// Thai, Lao, Burmese, Khmer, kana and Han. Each sign is then a word, and a search is a run of them.
fn has_no_spaces(c: char) -> bool {
    matches!(c, '\u{0E00}'..='\u{0EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}'
        | '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{20000}'..='\u{3FFFF}')
}

/// The same text with its joined words apart, such as HydrantMap, if it has any.
fn taken_apart(text: &str) -> Option<String> {
    let mut apart = String::new();
    for c in text.chars() {
        if c == NON_JOINER || (c.is_uppercase() && apart.ends_with(char::is_lowercase)) {
            apart.push(' ');
        }
        apart.push(c);
    }
    (apart.len() > text.len()).then_some(apart)
}

/// In a file's name, words are often joined with nothing to show where.
fn endings(folded_name: &str) -> impl Iterator<Item = &str> {
    folded_name.split(' ').filter(|word| word.starts_with(char::is_alphabetic)).flat_map(|word| {
        let starts = word.char_indices().skip(1).map(|(at, _)| at);
        let endings = starts.map(|at| word.split_at(at).1).filter(|it| it.chars().count() >= SHORTEST_ENDING);
        endings.take(MOST_ENDINGS)
    })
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
        let sql = "SELECT key, party, sender, coalesce(text, name, ''), ifnull(folded_name, '')
                   FROM items LEFT JOIN files ON item = key WHERE key BETWEEN ? AND ?";
        let read = |row: &Row<'_>| <(ItemKey, Party, Option<Text<UserId>>, String, String)>::try_from(row);
        for (key, party, sender, mut words, name) in self.rows(sql, [keys.start(), keys.end()], read)? {
            let addressees = if party == Party::Several { self.addressees(key)? } else { Vec::new() };
            let parties = || addressees.iter().map(|it| &it.party).chain([&party]);
            let users = parties().filter_map(Party::user).chain(sender.as_ref().map(|Text(user)| user));
            let groups = parties().filter_map(Party::group).map(|group| (group.as_str(), group.user_part()));
            for (id, user_part) in users.map(|user| (user.as_str(), user.user_part())).chain(groups) {
                words += &format!(" {user_part} {}", self.name_of(id)?.unwrap_or_default());
            }
            let mut folded = fold(&words);
            let apart = taken_apart(&words).map(|it| fold(&it));
            folded.extend(apart.as_deref().into_iter().chain(endings(&name)).flat_map(|it| [" ", it]));
            self.execute("INSERT INTO search (rowid, words) VALUES (?, ?)", params![key, folded])?;
        }
        Ok(())
    }

    /// For when the way of folding has changed.
    pub(crate) fn index_all_words(&self) -> Result<()> {
        self.execute("INSERT INTO search (search) VALUES ('delete-all')", [])?;
        let mut after = ItemKey(0);
        loop {
            let sql = "SELECT key, name FROM items LEFT JOIN files ON item = key WHERE key > ? ORDER BY key LIMIT ?";
            let items: Vec<(ItemKey, Option<String>)> =
                self.rows(sql, params![after, ITEMS_AT_ONCE], |row| row.try_into())?;
            let (Some(&(first, _)), Some(&(last, _))) = (items.first(), items.last()) else { return Ok(()) };
            for (key, name) in items.iter().filter_map(|(key, name)| Some((key, name.as_ref()?))) {
                self.execute("UPDATE files SET folded_name = ? WHERE item = ?", params![fold(name), key])?;
            }
            self.index_words(first..=last)?;
            after = last;
        }
    }
}
