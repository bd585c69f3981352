//! Finds the octets in what people paste: hex in its many forms, a dump with offsets, or base64.

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use encoding_rs::UTF_8;

const USUAL_LINE: usize = 16;
/// A dump's `*` is not filled in beyond this.
const MAX_OCTETS: usize = 2 << 20;

/// Gives `None` for what is not text, such as a message's own octets.
pub(crate) fn as_text(octets: &[u8]) -> Option<String> {
    let (text, _, has_errors) = UTF_8.decode(octets);
    let is_text = !has_errors && text.chars().all(|c| !c.is_control() || "\t\r\n".contains(c));
    is_text.then(|| text.into_owned())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("```"))
}

pub(crate) fn from_base64(text: &str) -> Option<Vec<u8>> {
    let letters = lines(text).flat_map(str::chars).filter(|&c| !c.is_whitespace() && !"=\"'".contains(c));
    STANDARD_NO_PAD.decode(letters.collect::<String>().replace('-', "+").replace('_', "/")).ok()
}

/// The error says what is wrong with it as hex.
pub(crate) fn from_hex(text: &str) -> Result<Vec<u8>, String> {
    let lines: Vec<_> = lines(text).collect();
    if is_dump(&lines) {
        return from_dump(&lines);
    }
    let mut digits = String::new();
    let marked = lines.join(" ").to_lowercase().replace("\\x", " 0x");
    for word in marked.split(|c: char| c.is_whitespace() || ":,;-{}[]\"'".contains(c)) {
        for (index, piece) in word.split("0x").enumerate() {
            // 0x7 is a whole octet.
            digits += if index > 0 && piece.len() == 1 { "0" } else { "" };
            digits += piece;
        }
    }
    if let Some(stray) = digits.chars().find(|c| !c.is_ascii_hexdigit()) {
        return Err(format!("{stray:?} is not a hex digit"));
    }
    hex::decode(&digits).map_err(|_| format!("it has an odd number of hex digits, {}", digits.len()))
}

/// A line's offset, and the rest of it.
fn offset(line: &str) -> Option<(usize, &str)> {
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let digits = first.trim_end_matches(':').trim_start_matches("0x");
    Some((usize::from_str_radix(digits, 16).ok().filter(|_| (4..=10).contains(&digits.len()))?, rest))
}

/// No message starts with zeros, so those are an offset.
fn is_dump(lines: &[&str]) -> bool {
    let Some((start, rest)) = lines.first().and_then(|line| offset(line)) else { return false };
    let has_colon =
        lines.first().and_then(|line| line.split_whitespace().next()).is_some_and(|it| it.ends_with(':'));
    let next = lines.get(1).and_then(|line| offset(line));
    !rest.is_empty() && (start == 0 || has_colon || next.is_some_and(|(next, _)| next == start + USUAL_LINE))
}

fn from_dump(lines: &[&str]) -> Result<Vec<u8>, String> {
    let (mut octets, mut last_row) = (Vec::new(), Vec::new());
    let first = lines.first().and_then(|line| offset(line)).map_or(0, |(start, _)| start);
    for (index, &line) in lines.iter().enumerate() {
        let next =
            lines.get(index + 1).and_then(|line| offset(line)).and_then(|(next, _)| next.checked_sub(first));
        let room = next.and_then(|next| next.checked_sub(octets.len())).filter(|&room| room <= MAX_OCTETS);
        if line == "*" {
            octets.extend(last_row.iter().cycle().take(room.unwrap_or_default()));
            continue;
        }
        let due = first + octets.len();
        let Some((_, rest)) = offset(line).filter(|&(at, _)| at == due) else {
            return Err(format!("line {} of the dump should start with the offset {due:04x}", index + 1));
        };
        last_row = row(rest, room.unwrap_or(last_row.len().max(USUAL_LINE)));
        octets.extend(&last_row);
    }
    Ok(octets)
}

/// Up to the column of characters, which may look like hex too. A wider gap comes before that.
fn row(line: &str, most: usize) -> Vec<u8> {
    let (mut octets, mut gap, mut is_by_octet) = (Vec::new(), 0, true);
    for word in line.trim_start().split(char::is_whitespace) {
        let is_middle = gap == 1 && is_by_octet && octets.len() == USUAL_LINE / 2;
        match hex::decode(word) {
            _ if word.is_empty() => gap += 1,
            Ok(more) if (gap == 0 || is_middle) && octets.len() + more.len() <= most => {
                (gap, is_by_octet) = (0, more.len() == 1);
                octets.extend(more);
            }
            _ => break,
        }
    }
    octets
}
