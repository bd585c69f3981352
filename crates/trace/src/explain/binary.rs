//! Walks a binary message along its layout.

use chrono::{DateTime, SecondsFormat};
use mcdata_wire::{ConversationId, MessageId, Metadata, binary::Payload};

use super::{
    Explanation, Field, Span, Tie, count_of,
    head::path_of,
    layouts::{self, Element, Form, Layout, Named, SECURED, is_message_type},
    protection::container,
};
use crate::Protocol;

const MAX_HEX_SHOWN: usize = 32;
const COUNTED: [u8; 3] = [0x52, 0x78, 0x7A];

pub(super) fn opaque(octets: &[u8]) -> String {
    let more = if octets.len() > MAX_HEX_SHOWN { "…" } else { "" };
    format!("{} {}{more}", count_of(octets.len()), hex::encode(octets.get(..MAX_HEX_SHOWN).unwrap_or(octets)))
}

fn number(octets: &[u8]) -> u64 {
    octets.iter().fold(0, |sum, &octet| sum << 8 | u64::from(octet))
}

impl Explanation {
    /// One off-network datagram.
    pub(super) fn read_carrier(&mut self, mut rest: Span<'_>) -> Vec<Field> {
        let first = rest.take(1);
        let message = self.read_binary(rest);
        self.title = self.summary.split(", ").next().unwrap_or_default().replace("OFF-NETWORK ", "");
        self.summary = self.summary.split_once(", ").map(|it| it.1.to_owned()).unwrap_or_default();
        let carrier = format!("{:#04x}", number(first.octets));
        vec![Field::new("Carrier", &carrier, Some("TS 24.379 15.2.2"), first.place()), message]
    }

    pub(super) fn read_binary(&mut self, whole: Span<'_>) -> Field {
        let mut rest = whole;
        let first = rest.take(1);
        let is_possible = |kind: &&u8| is_message_type(**kind) || self.protocol == Some(Protocol::Monp);
        let kind = first.octets.first().filter(is_possible);
        let Some((kind, layout)) = kind.and_then(|&kind| Some((kind, layouts::layout(kind & !SECURED)?)))
        else {
            let found = first.octets.first().map_or("nothing".to_owned(), |kind| format!("{kind:#04x}"));
            self.flaw(whole.start, "a message type of clause 15.2.2", found);
            self.name_kind("unknown");
            return Field::new("Unknown message", &opaque(whole.octets), None, whole.place());
        };
        self.name_kind(&layout.name.to_lowercase().replace(' ', "-"));
        let named = format!("{} ({kind:#04x})", layout.name);
        let mut fields = vec![Field::new("Message type", &named, Some("15.2.2"), first.place())];
        if kind & SECURED == 0 {
            // Its text says more than its name would.
            if layout.name != "DATA PAYLOAD" && self.protocol.is_some() {
                self.mention(layout.name);
            }
            self.read_elements(&layout, rest, &mut fields);
        } else {
            fields.extend(self.read_secured(kind, whole));
        }
        Field::new(layout.name, "", Some(layout.clause), whole.place()).with(fields)
    }

    /// The signalling names the whole, whichever part comes first.
    fn name_kind(&mut self, kind: &str) {
        if matches!(self.kind.as_str(), "" | "data-payload") {
            kind.clone_into(&mut self.kind);
        }
    }

    /// Gives `None` at the first element that is cut off.
    fn read_elements(&mut self, layout: &Layout, mut rest: Span<'_>, fields: &mut Vec<Field>) -> Option<()> {
        let (mut announced, mut found) = (0, 0);
        for &element in layout.mandatory {
            if let Form::Count = element.form {
                announced = rest.octets.first().copied().unwrap_or_default().into();
            }
            let start = rest.start;
            self.read_element(element, start, &mut rest, fields)?;
        }
        while let Some(&identifier) = rest.octets.first() {
            let octet = rest.take(1);
            let in_hex = format!("{identifier:#04x}");
            found += usize::from(COUNTED.contains(&identifier));
            match (layouts::optional(identifier), identifier) {
                (Some(Element { name, clause, form: Form::Choice(values) }), _) => {
                    let value =
                        values.iter().find(|it| it.0 == identifier & 0x0F).map_or("reserved", |it| it.1);
                    fields.push(Field::new(name, value, Some(clause), octet.place()));
                }
                (Some(element), _) => self.read_element(element, octet.start, &mut rest, fields)?,
                (None, 0x80..) => fields.push(Field::new("Unknown element", &in_hex, None, octet.place())),
                (None, _) => {
                    self.flaw(octet.start, "the identifier of an information element", in_hex);
                    let unread = octet.start..rest.end();
                    fields.push(Field::new("Unread", &count_of(unread.len()), None, unread));
                    return None;
                }
            }
        }
        if found < announced {
            let found = format!("the end of the message after {found}");
            self.flaw(rest.start, format!("{announced} payloads"), found);
        }
        Some(())
    }

    fn read_element(
        &mut self,
        element: Element,
        start: usize,
        rest: &mut Span<'_>,
        fields: &mut Vec<Field>,
    ) -> Option<()> {
        let Element { name, clause, form } = element;
        let length = match form {
            Form::Time => 5,
            Form::Long => 8,
            Form::Rest => rest.octets.len(),
            Form::Conversation | Form::Id | Form::OtherId => 16,
            Form::Count | Form::Number | Form::Choice(_) => 1,
            _ => number(self.take_all(rest, 2, &format!("the length of {name}"))?.octets) as usize,
        };
        let there = *rest;
        let Some(value) = self.take_all(rest, length, name) else {
            if !there.octets.is_empty() {
                let beginning = format!("cut off after {}", opaque(there.octets));
                fields.push(Field::new(name, &beginning, Some(clause), start..there.end()));
            }
            return None;
        };
        let (words, mut children) = self.read_value(element, value);
        if clause == "TS 33.180" {
            children.extend(container(value).unwrap_or_default());
        }
        fields.push(Field::new(name, &words, Some(clause), start..value.end()).with(children));
        Some(())
    }

    fn take_all<'a>(&mut self, rest: &mut Span<'a>, length: usize, name: &str) -> Option<Span<'a>> {
        let taken = rest.take(length);
        let found = match taken.octets.len() {
            whole if whole == length => return Some(taken),
            0 => "the end of the message".to_owned(),
            some => format!("only {some}"),
        };
        self.flaw(taken.start, format!("{} for {name}", count_of(length)), found);
        None
    }

    fn read_value(&mut self, element: Element, value: Span<'_>) -> (String, Vec<Field>) {
        let (octets, uuid) = (value.octets, value.octets.try_into().unwrap_or_default());
        let words = match element.form {
            Form::Time => {
                let time = DateTime::from_timestamp(number(octets) as i64, 0).unwrap_or_default();
                self.time.get_or_insert(time);
                format!("{} ({})", time.to_rfc3339_opts(SecondsFormat::Secs, true), number(octets))
            }
            Form::Conversation => {
                self.conversation.get_or_insert(ConversationId::from_octets(uuid));
                ConversationId::from_octets(uuid).to_string()
            }
            Form::Id => {
                self.id.get_or_insert(MessageId::from_octets(uuid));
                self.ties.part_of.push(Tie::Id(MessageId::from_octets(uuid)));
                MessageId::from_octets(uuid).to_string()
            }
            Form::OtherId => MessageId::from_octets(uuid).to_string(),
            Form::Count | Form::Number | Form::Long => number(octets).to_string(),
            Form::Choice(values) => self.read_choice(element.name, values, value),
            Form::Text => value.text(),
            Form::Opaque | Form::Rest => opaque(octets),
            Form::Metadata => {
                if let Some(name) = Metadata::parse(&value.text()).name {
                    self.mention(&name);
                }
                value.text()
            }
            Form::Application => match octets {
                [1, name @ ..] => format!("TEXT {}", String::from_utf8_lossy(name)),
                [2, name @ ..] => format!("URI {}", String::from_utf8_lossy(name)),
                _ => opaque(octets),
            },
            Form::Payload => return self.read_payload(value),
            // Only an offer is kept there, and so no list lies inside a list.
            Form::Message if octets.first() == Some(&0x02) && !self.is_in_list => {
                self.is_in_list = true;
                let offer = self.read_binary(value);
                self.is_in_list = false;
                return (String::new(), vec![offer]);
            }
            Form::Message => opaque(octets),
        };
        (words, Vec::new())
    }

    fn read_choice(&mut self, name: &str, values: &[Named], value: Span<'_>) -> String {
        let given = number(value.octets);
        let Some(&(_, words, status)) = values.iter().find(|it| u64::from(it.0) == given) else {
            self.flaw(value.start, format!("{name} from 1 to {}", values.len()), given.to_string());
            return format!("reserved ({given})");
        };
        self.status = self.status.or(status);
        self.mention(words);
        words.to_owned()
    }

    fn read_payload(&mut self, mut data: Span<'_>) -> (String, Vec<Field>) {
        let Some(first) = self.take_all(&mut data, 1, "the payload's content type") else {
            return Default::default();
        };
        let payload = Payload { content_type: number(first.octets) as u8, data: data.octets.to_vec() };
        let kind = layouts::content_type(payload.content_type).unwrap_or("reserved");
        let words = (payload.as_text().map(String::from))
            .or(payload.as_location().map(|position| position.to_string()))
            .or(payload.as_status().map(|status| status.to_string()))
            .unwrap_or_else(|| opaque(data.octets));
        match (payload.as_file_url(), payload.as_text(), &mut self.text) {
            (Some(url), ..) => self.ties.share(path_of(&url)),
            (_, Some(more), Some(text)) => *text = format!("{text}\n{more}"),
            (_, Some(first), text) => *text = Some(first.into_owned()),
            _ => self.mention(kind),
        }
        let children = vec![
            Field::new("Content type", &format!("{kind} ({})", payload.content_type), None, first.place()),
            Field::new("Data", &words, None, data.place()),
        ];
        (kind.to_owned(), children)
    }
}
