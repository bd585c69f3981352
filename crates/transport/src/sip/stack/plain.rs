//! Rewrites the lawful forms that rsipstack refuses as plain ones.

use std::borrow::Cow;

use mcdata_wire::header::{self, Fields};
use rsipstack::sip::{self, headers::make_header};

/// Stands for a missing tag, which counts as one that is null (RFC 3261 12.1.1).
pub(in crate::sip) const NULL_TAG: &str = ";tag=null";

/// A URI loses its parameters if it has an unknown one, which is to be ignored (19.1.1).
pub(super) fn uri(uri: &str) -> &str {
    if uri.contains(';') && sip::parse_uri(uri).is_err() { header::essence(uri) } else { uri }
}

pub(super) fn start_line(line: &str) -> Cow<'_, str> {
    match line.splitn(3, ' ').collect::<Vec<_>>().as_slice() {
        // The reason phrase may be empty.
        ["SIP/2.0", status] => format!("SIP/2.0 {status} -").into(),
        [method, target, version] if uri(target) != *target => {
            format!("{method} {} {version}", uri(target)).into()
        }
        _ => line.into(),
    }
}

/// Only those that name the transaction or the dialog are rewritten.
pub(super) fn headers(fields: &Fields) -> sip::Headers {
    let plain = |(name, value): (&str, &str)| {
        let is = |other: &str| name.eq_ignore_ascii_case(other);
        let mut value =
            if is("From") || is("To") || is("Via") { close_up(value) } else { value.into() }.into_owned();

        if is("From") && header::parameter(&value, "tag").is_none() {
            value.push_str(NULL_TAG);
        }
        make_header(name, value)
    };
    fields.iter().map(plain).collect::<Vec<_>>().into()
}

/// White space may stand on either side of a parameter's `=` (25.1).
fn close_up(value: &str) -> Cow<'_, str> {
    let is_spaced = |pair: &[u8]| pair.contains(&b'=') && pair.iter().any(u8::is_ascii_whitespace);
    if !value.as_bytes().windows(2).any(is_spaced) {
        return value.into();
    }
    let parameters = header::split(value, ';').skip(1).map(|piece| match piece.split_once('=') {
        Some((name, value)) => format!(";{}={}", name.trim(), value.trim()),
        None => format!(";{piece}"),
    });
    format!("{}{}", header::essence(value), parameters.collect::<String>()).into()
}
