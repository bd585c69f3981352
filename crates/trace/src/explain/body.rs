//! A body, and each of its parts.

use std::ops::Range;

use mcdata_wire::{
    Body, header, media_type,
    multipart::{self, from_base64},
    sdp::{KEY_ATTRIBUTE, Sdp},
    xml::Info,
};

use super::{Explanation, Field, Span, Tie, count_of};

const MAX_LINES: usize = 200;

fn clause(kind: &str) -> Option<&'static str> {
    Some(match kind {
        media_type::INFO => "D.1",
        media_type::LOCATION => "D.4",
        media_type::SIGNALLING | media_type::PAYLOAD => "annex E",
        media_type::RESOURCE_LISTS => "RFC 4826",
        media_type::PIDF => "8.4.1",
        media_type::SIMPLE_FILTER => "8.4.2",
        media_type::POC_SETTINGS => "7.2.2",
        media_type::XCAP_DIFF => "RFC 5874",
        media_type::SDP => "RFC 4566",
        media_type::MIKEY => "TS 33.180",
        _ => return None,
    })
}

/// What was decoded has no octets of its own in the message.
pub(super) fn placed_at(field: Field, place: &Range<usize>) -> Field {
    let children = field.children.into_iter().map(|child| placed_at(child, place)).collect();
    Field { start: place.start, end: place.end, children, ..field }
}

fn lines(mut text: Span<'_>, separator: char) -> Vec<Field> {
    let lines = std::iter::from_fn(|| Some(text.take_line()).filter(|line| !line.octets.is_empty()));
    let field = |line: Span<'_>| match line.text().split_once(separator) {
        Some((name, value)) => Field::new(name, value, None, line.place()),
        None => Field::new("Text", &line.text(), None, line.place()),
    };
    lines.take(MAX_LINES).map(field).collect()
}

impl Explanation {
    pub(super) fn read_body(&mut self, content_type: &str, body: Span<'_>) -> Field {
        if !multipart::is_multipart(content_type) {
            return self.read_part(content_type, body);
        }
        let mut places = Vec::new();
        let whole = multipart::locate(content_type, body.octets, &mut places);
        let mut parts = Vec::new();
        for whole_part in places.into_iter().map(|place| body.part(place)) {
            let mut content = whole_part;
            let (headers, mut fields, _) = self.read_headers(None, &mut content);
            let mut part = self.read_part(headers.get("Content-Type").unwrap_or("text/plain"), content);
            fields.retain(|field| !field.name.eq_ignore_ascii_case("Content-Type"));
            fields.append(&mut part.children);
            parts.push(Field { start: whole_part.start, ..part }.with(fields));
        }
        if let Err(error) = whole {
            let expected = "parts between boundaries, and a closing boundary";
            self.flaw(body.end(), expected, format!("that {error}"));
        }
        Field::new(header::essence(content_type), &count_of(body.octets.len()), Some("6.4"), body.place())
            .with(parts)
    }

    fn read_part(&mut self, content_type: &str, content: Span<'_>) -> Field {
        let kind = header::media_type(content_type);
        let children = match kind.as_str() {
            media_type::SIGNALLING | media_type::PAYLOAD => vec![self.read_binary_part(content)],
            media_type::SDP => {
                let path = Sdp::decode(content.octets).map(|sdp| sdp.path).unwrap_or_default();
                self.ties.leads_to.extend(path.into_iter().map(|uri| Tie::Name(uri.session)));
                let explained = |line: Field| {
                    let text = content.part(line.start - content.start..line.end - content.start);
                    let key = text
                        .octets
                        .starts_with(KEY_ATTRIBUTE.as_bytes())
                        .then(|| text.part(KEY_ATTRIBUTE.len()..text.octets.trim_ascii_end().len()));
                    line.with(key.map(|it| self.read_mikey(it)).into_iter().collect())
                };
                lines(content, '=').into_iter().map(explained).collect()
            }
            media_type::MIKEY => vec![self.read_mikey(content)],
            xml if xml.ends_with("xml") => {
                match Body::decode(xml, content.octets) {
                    Ok(Body { info: Some(info), .. }) => self.note_emergency(&info),
                    Ok(Body { usage: Some(_), .. }) => self.mention("MBMS bearer"),
                    _ => {}
                }
                self.read_xml(content)
            }
            text if text.starts_with("text/") || text.ends_with("json") || text.ends_with("urlencoded") => {
                lines(content, '\n')
            }
            _ => Vec::new(),
        };
        Field::new(&kind, &count_of(content.octets.len()), clause(&kind), content.place()).with(children)
    }

    /// One server sends these in base64, and need not say so.
    fn read_binary_part(&mut self, content: Span<'_>) -> Field {
        let Some(decoded) = from_base64(content.octets).filter(|it| !it.is_empty()) else {
            return self.read_binary(content);
        };
        let earlier = self.flaws.len();
        let field = placed_at(self.read_binary(Span::new(&decoded)), &content.place());
        for flaw in self.flaws.iter_mut().skip(earlier) {
            flaw.offset = content.start + flaw.offset * 4 / 3;
        }
        Field { value: "in base64".to_owned(), ..field }
    }

    fn note_emergency(&mut self, Info { indicators, calling_group, request_uri, .. }: &Info) {
        let stated = [
            ("alert-ind", indicators.alert),
            ("emergency-ind", indicators.emergency),
            ("imminentperil-ind", indicators.imminent_peril),
        ];
        for (name, value) in stated.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            self.mention(&format!("{name} {value}"));
            let group = calling_group.clone().or(request_uri.clone().map(Into::into));
            self.ties.part_of.extend(group.map(Tie::Alerts));
        }
        if indicators.alert_received || indicators.emergency_received {
            self.mention("receipt");
        }
    }
}
