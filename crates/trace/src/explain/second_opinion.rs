//! Has rsip read a SIP message too. It shares no code with us, so a form that it trips on may trip other stacks.

use rsip::{Header, SipMessage, message::HasHeaders, prelude::ToTypedHeader};

use super::{Field, count_of, printable};

const MAX_REASON: usize = 160;
/// No message can be routed without these.
const VITAL: [&str; 6] = ["Via", "From", "To", "Call-ID", "CSeq", "Content-Length"];

/// `ours` is our own reading: the first line, the headers, and any body.
pub(super) fn differences(octets: &[u8], ours: &[Field]) -> Vec<String> {
    let reason = |error: rsip::Error| printable(&error.to_string(), MAX_REASON);
    let theirs = match SipMessage::try_from(octets) {
        Ok(theirs) => theirs,
        Err(error) => return vec![format!("rsip refuses the whole message: {}", reason(error))],
    };
    let mut differences = Vec::new();
    let headers = ours.get(1).map(|it| it.children.as_slice()).unwrap_or_default();
    let name_of = |header: &Header| header.to_string().split(':').next().unwrap_or_default().to_owned();
    let their_names: Vec<_> = theirs.headers().iter().map(name_of).collect();
    let (found, present) = (their_names.len(), headers.len());
    if found != present {
        differences.push(format!("rsip finds {found} headers, where there are {present}."));
    }
    for name in VITAL.into_iter().chain(["Contact", "Content-Type"]) {
        let is_it = |other: &String| other.eq_ignore_ascii_case(name);
        if headers.iter().any(|it| is_it(&it.name)) && !their_names.iter().any(is_it) {
            differences.push(format!("rsip finds no {name} header, as this one is written."));
        }
    }
    for (header, name) in theirs.headers().iter().zip(&their_names) {
        let typed = match header {
            Header::Via(it) => it.typed().map(drop),
            Header::From(it) => it.typed().map(drop),
            Header::To(it) => it.typed().map(drop),
            Header::CSeq(it) => it.typed().map(drop),
            Header::Contact(it) => it.typed().map(drop),
            _ => Ok(()),
        };
        differences.extend(
            typed.err().map(|error| format!("rsip cannot read the {name} header: {}", reason(error))),
        );
    }
    let body = ours.get(2).filter(|it| it.name != "Unread").map_or(0, |it| it.end - it.start);
    if theirs.body().len() != body {
        differences
            .push(format!("rsip takes {} for the body, which has {body}.", count_of(theirs.body().len())));
    }
    differences
}
