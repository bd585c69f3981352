//! The first line and the headers of SIP, MSRP and HTTP.

use mcdata_wire::{
    Warning,
    header::{self, Fields},
    msrp::Uri,
};

use super::{Explanation, Field, Span, Tie, count_of};
use crate::Protocol;

const SIP_CLAUSES: [(&str, &str); 42] = [
    ("Accept", "RFC 3261 20.1"),
    ("Accept-Contact", "6.2.4.1"),
    ("Allow", "RFC 3261 20.5"),
    ("Authorization", "RFC 3261 20.7"),
    ("Call-ID", "RFC 3261 20.8"),
    ("Contact", "RFC 3261 20.10"),
    ("Content-Length", "RFC 3261 20.14"),
    ("Content-Type", "RFC 3261 20.15"),
    ("CSeq", "RFC 3261 20.16"),
    ("Event", "RFC 6665"),
    ("Expires", "RFC 3261 20.19"),
    ("From", "RFC 3261 20.20"),
    ("Info-Package", "RFC 6086"),
    ("Max-Forwards", "RFC 3261 20.22"),
    ("Min-Expires", "RFC 3261 20.23"),
    ("Min-SE", "RFC 4028"),
    ("P-Asserted-Identity", "RFC 3325"),
    ("P-Asserted-Service", "RFC 6050"),
    ("P-Preferred-Identity", "RFC 3325"),
    ("P-Preferred-Service", "RFC 6050"),
    ("Proxy-Authenticate", "RFC 3261 20.27"),
    ("Proxy-Authorization", "RFC 3261 20.28"),
    ("Reason", "RFC 3326"),
    ("Record-Route", "RFC 3261 20.30"),
    ("Recv-Info", "RFC 6086"),
    ("Referred-By", "RFC 3892"),
    ("Require", "RFC 3261 20.32"),
    ("Resource-Priority", "RFC 4412"),
    ("Retry-After", "RFC 3261 20.33"),
    ("Route", "RFC 3261 20.34"),
    ("Server", "RFC 3261 20.35"),
    ("Service-Route", "RFC 3608"),
    ("Session-Expires", "RFC 4028"),
    ("SIP-ETag", "RFC 3903"),
    ("SIP-If-Match", "RFC 3903"),
    ("Subscription-State", "RFC 6665"),
    ("Supported", "RFC 3261 20.37"),
    ("To", "RFC 3261 20.39"),
    ("User-Agent", "RFC 3261 20.41"),
    ("Via", "RFC 3261 20.42"),
    ("Warning", "4.9"),
    ("WWW-Authenticate", "RFC 3261 20.44"),
];
const END_LINE: &[u8] = b"-------";

/// What identifies a file, whether its URL is whole or not.
pub(super) fn path_of(url: &str) -> &str {
    let path = url.split_once("://").map_or(url, |(_, rest)| rest.trim_start_matches(|c| c != '/'));
    path.split('?').next().unwrap_or_default().trim()
}

fn clause(protocol: Option<Protocol>, name: &str) -> Option<&'static str> {
    match protocol? {
        Protocol::Sip => SIP_CLAUSES.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1),
        Protocol::Msrp => Some("RFC 4975 7"),
        Protocol::Http | Protocol::Monp => None,
    }
}

impl Explanation {
    pub(super) fn read_message(&mut self, protocol: Protocol, mut rest: Span<'_>) -> Vec<Field> {
        let first = rest.take_line();
        if Protocol::of(first.octets) != Some(protocol) {
            self.flaw(0, format!("the first line of a {protocol} message"), first.text());
        }
        let (headers, lines, has_ended) = self.read_headers(Some(protocol), &mut rest);
        if !has_ended {
            self.flaw(rest.start, "an empty line after the headers", "the end of the message");
        }
        let role = self.read_first_line(protocol, &first.text(), &headers);
        let place =
            lines.first().map_or(first.end(), |it| it.start)..lines.last().map_or(first.end(), |it| it.end);
        let mut fields = vec![
            Field::new(role, &first.text(), None, first.place()),
            Field::new("Headers", "", None, place).with(lines),
        ];
        let (content, after) = match protocol {
            Protocol::Msrp => self.split_chunk(rest),
            _ => self.split_body(rest, &headers),
        };
        if !content.octets.is_empty() {
            let is_whole = protocol != Protocol::Msrp
                || (headers.get("Byte-Range").is_none_or(|it| it.starts_with("1-"))
                    && after.as_ref().is_some_and(|it| it.value.ends_with('$')));
            fields.push(match headers.get("Content-Type").filter(|_| is_whole) {
                Some(content_type) => self.read_body(content_type, content),
                None => Field::new("Content", &count_of(content.octets.len()), None, content.place()),
            });
        }
        fields.extend(after);
        if self.kind.is_empty() {
            self.kind = format!("{protocol}-{role}").to_lowercase();
        }
        fields
    }

    /// Takes the headers off the front, and says whether something ended them. A part of a body has no protocol.
    pub(super) fn read_headers(
        &mut self,
        protocol: Option<Protocol>,
        rest: &mut Span<'_>,
    ) -> (Fields, Vec<Field>, bool) {
        let (mut headers, mut lines) = (Fields::default(), Vec::new());
        loop {
            if protocol == Some(Protocol::Msrp) && rest.octets.starts_with(END_LINE) {
                return (headers, lines, true);
            }
            let first = rest.take_line();
            let mut text = first.text();
            if text.is_empty() {
                return (headers, lines, !first.octets.is_empty());
            }
            while matches!(rest.octets.first(), Some(b' ' | b'\t')) {
                text = format!("{text} {}", rest.take_line().text());
            }
            let Some((name, value)) = text.split_once(':') else {
                self.flaw(first.start, "a header, with a colon after its name", text);
                continue;
            };
            let name =
                if protocol == Some(Protocol::Sip) { header::full_name(name.trim()) } else { name.trim() };
            headers.push(name, value.trim());
            lines.push(Field::new(name, value.trim(), clause(protocol, name), first.start..rest.start));
        }
    }

    /// Gives "Request" or "Response".
    fn read_first_line(&mut self, protocol: Protocol, line: &str, headers: &Fields) -> &'static str {
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        let (second, third) = rest.split_once(' ').unwrap_or((rest, ""));
        let said = match protocol {
            Protocol::Msrp => third,
            _ if first.contains('/') => rest,
            _ => first,
        };
        let status = said.split(' ').next().and_then(|word| word.parse::<u16>().ok());
        (self.title, self.is_refusal) = (said.to_owned(), status >= Some(400));
        match protocol {
            Protocol::Sip => {
                if let Some(id) = headers.get("Call-ID") {
                    self.ties.share(id);
                }
                let method = headers.get("CSeq").and_then(|it| it.split_whitespace().nth(1));
                if let (Some(method), Some(_)) = (method, status) {
                    self.mention(&format!("to {method}"));
                }
                if let Some(event) = headers.get("Event") {
                    self.mention(header::essence(event));
                }
            }
            Protocol::Msrp => {
                self.ties.share(second);
                let paths = ["To-Path", "From-Path"].into_iter().filter_map(|name| headers.get(name));
                let sessions = paths.flat_map(str::split_whitespace).filter_map(Uri::parse);
                self.ties.part_of.extend(sessions.map(|uri| Tie::Name(uri.session)));
                if let Some(range) = headers.get("Byte-Range") {
                    self.mention(range);
                }
            }
            Protocol::Monp => {}
            Protocol::Http => {
                let url = if status.is_some() { headers.get("Location") } else { Some(second) };
                self.ties.part_of.extend(url.map(|url| Tie::Name(path_of(url).to_owned())));
                for words in url.map(path_of).into_iter().chain(headers.get("Range")) {
                    self.mention(words);
                }
            }
        }
        for Warning { code, text } in headers.values("Warning").filter_map(Warning::parse) {
            self.mention(&format!("{code} {text}"));
        }
        if status.is_none() { "Request" } else { "Response" }
    }

    fn split_body<'a>(&mut self, mut rest: Span<'a>, headers: &Fields) -> (Span<'a>, Option<Field>) {
        let Some(stated) = headers.get("Content-Length") else { return (rest, None) };
        let Ok(length) = stated.parse() else {
            self.flaw(rest.start, "a number in Content-Length", stated);
            return (rest, None);
        };
        let body = rest.take(length);
        if body.octets.len() < length {
            let expected = format!("a body of {}, as Content-Length says", count_of(length));
            self.flaw(body.end(), expected, format!("only {}", body.octets.len()));
        }
        if rest.text().is_empty() {
            return (body, None);
        }
        let more = count_of(rest.octets.len());
        self.flaw(rest.start, "the end of the message, as Content-Length says", format!("{more} more"));
        (body, Some(Field::new("Unread", &more, None, rest.place())))
    }

    fn split_chunk<'a>(&mut self, mut rest: Span<'a>) -> (Span<'a>, Option<Field>) {
        let last_line = memchr::memrchr(b'\n', rest.octets.trim_ascii_end()).map_or(0, |at| at + 1);
        if !rest.part(last_line..rest.octets.len()).octets.starts_with(END_LINE) {
            self.flaw(rest.end(), "an end-line", "the end of the message");
            return (rest, None);
        }
        let content = rest.take(last_line).part(0..last_line.saturating_sub("\r\n".len()));
        (content, Some(Field::new("End-line", &rest.text(), Some("RFC 4975 7"), rest.place())))
    }
}
