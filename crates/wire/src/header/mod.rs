//! The syntax that SIP, MIME and HTTP headers share.

mod fields;

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

pub use self::fields::{Fields, full_name};
use crate::SipUri;

/// Splits at each `separator` that stands outside double quotes and angle brackets.
pub fn split(value: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped, mut bracketed) = (false, false, false);
    let is_boundary = move |c: char| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            '<' if !quoted => bracketed = true,
            '>' if !quoted => bracketed = false,
            _ => return c == separator && !quoted && !bracketed,
        }
        false
    };
    value.split(is_boundary).map(str::trim).filter(|piece| !piece.is_empty())
}

/// The value without its parameters: `text/plain` of `text/plain; charset=utf-8`.
pub fn essence(value: &str) -> &str {
    split(value, ';').next().unwrap_or_default()
}

/// The type and subtype of a Content-Type, in lower case. SIP allows white space around the slash (RFC 3261 25.1).
pub fn media_type(value: &str) -> String {
    let mut media_type = essence(value).to_ascii_lowercase();
    media_type.retain(|c| !c.is_ascii_whitespace());
    media_type
}

/// A parameter's value without its quotes. One that has no value gives the empty string.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    split(value, ';').skip(1).find_map(|piece| {
        let (key, value) = piece.split_once('=').unwrap_or((piece, ""));
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().trim_matches('"'))
    })
}

/// A MIME header's value without its comments, which may nest (RFC 5322 3.2.2).
pub(crate) fn without_comments(value: &str) -> String {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    let is_kept = |&c: &char| {
        let was_outside = depth == 0;
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = is_quoted || depth > 0,
            '"' if depth == 0 => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        was_outside && depth == 0
    };
    value.chars().filter(is_kept).collect::<String>().trim().to_owned()
}

/// A MIME parameter, which may also come in numbered pieces, or percent-encoded (RFC 2231 3, 4).
pub(crate) fn mime_parameter(value: &str, name: &str) -> Option<String> {
    const MAX_PIECES: usize = 70;
    let named = |name: &str| {
        let mut pairs = split(value, ';').skip(1).filter_map(|piece| piece.split_once('='));
        pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| unquote(value.trim()))
    };
    let piece = |name: &str| {
        let decode = |text: String| {
            let encoded = text.splitn(3, '\'').last().unwrap_or_default();
            percent_decode_str(encoded).decode_utf8_lossy().into_owned()
        };
        named(name).or_else(|| named(&format!("{name}*")).map(decode))
    };
    let joined = || {
        (0..MAX_PIECES).map_while(|number| piece(&format!("{name}*{number}"))).reduce(|all, next| all + &next)
    };
    piece(name).or_else(joined)
}

/// The URI in a From, To, Contact or identity header, without the display name.
pub fn uri(value: &str) -> Option<&str> {
    let name_and_uri = split(value, ';').next()?;
    Some(name_and_uri.rsplit_once('<').map_or(name_and_uri, |(_, uri)| uri.trim_end_matches('>')))
}

/// Whom such a header names: its URI without parameters.
pub fn address(value: &str) -> Option<SipUri> {
    essence(uri(value)?).parse().ok()
}

/// The parameters of each Digest challenge or answer in a header, by their names in lower case (RFC 3261 25.1).
pub fn digests(line: &str) -> Vec<BTreeMap<String, String>> {
    let mut all: Vec<(&str, BTreeMap<_, _>)> = Vec::new();
    for (name, value) in split(line, ',').filter_map(|piece| piece.split_once('=')) {
        let (scheme, name) = name.trim().rsplit_once(char::is_whitespace).unwrap_or(("", name.trim()));
        all.extend((!scheme.is_empty()).then(|| (scheme.trim(), BTreeMap::new())));
        if let Some((_, parameters)) = all.last_mut() {
            parameters.insert(name.to_ascii_lowercase(), unquote(value.trim()));
        }
    }
    all.into_iter().filter(|it| it.0.eq_ignore_ascii_case("Digest")).map(|it| it.1).collect()
}

/// The content of a quoted string. Text without quotes is its own content.
pub(crate) fn unquote(text: &str) -> String {
    let Some(inner) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return text.to_owned();
    };
    let mut is_escaped = false;
    let is_content = |&c: &char| {
        is_escaped = c == '\\' && !is_escaped;
        !is_escaped
    };
    inner.chars().filter(is_content).collect()
}
