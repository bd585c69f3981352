//! An XML document, element by element.

use quick_xml::{Reader, escape::unescape, events::Event};

use super::{Explanation, Field, Span};

const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 2000;
/// Annex D.1 puts most values in one of these, which says nothing more.
const WRAPPERS: [&str; 4] = ["mcdataURI", "mcdataString", "mcdataBoolean", "mcpttString"];

/// The name without its prefix, and the attributes that are worth showing.
fn read_tag(tag: &str) -> (&str, String) {
    let tag = tag.trim_matches(['<', '/', '>']);
    let (name, attributes) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
    let is_shown = |it: &&str| !it.starts_with("xmlns") && it.replace('\'', "\"") != "type=\"Normal\"";
    let shown: Vec<_> = attributes.split_whitespace().filter(is_shown).collect();
    (name.rsplit(':').next().unwrap_or(name), shown.join(" "))
}

fn close(mut element: Field, content: &str, end: usize) -> Field {
    let text = match element.children.as_slice() {
        [] => unescape(content.trim()).map_or_else(|_| content.to_owned(), String::from),
        [only] if WRAPPERS.contains(&only.name.as_str()) => element.children.remove(0).value,
        _ => String::new(),
    };
    Field::new(&element.name, format!("{} {text}", element.value).trim(), None, element.start..end)
        .with(element.children)
}

impl Explanation {
    pub(super) fn read_xml(&mut self, document: Span<'_>) -> Vec<Field> {
        let mut reader = Reader::from_reader(document.octets);
        // Each open element, and where its content starts.
        let (mut open, mut roots): (Vec<(Field, usize)>, _) = (Vec::new(), Vec::new());
        let mut finish = |open: &mut Vec<(Field, usize)>, content_end: usize, end: usize| {
            let Some((element, from)) = open.pop() else { return };
            let element = close(element, &document.part(from..content_end).text(), document.start + end);
            open.last_mut().map_or(&mut roots, |(parent, _)| &mut parent.children).push(element);
        };
        let mut elements = 0;
        let stop = loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event();
            let end = reader.buffer_position() as usize;
            match event {
                Ok(Event::Start(_) | Event::Empty(_))
                    if open.len() == MAX_DEPTH || elements == MAX_ELEMENTS =>
                {
                    break start;
                }
                Ok(event @ (Event::Start(_) | Event::Empty(_))) => {
                    let (tag, place) = (document.part(start..end).text(), document.part(start..end).place());
                    let (name, attributes) = read_tag(&tag);
                    open.push((Field::new(name, &attributes, None, place), end));
                    elements += 1;
                    if let Event::Empty(_) = event {
                        finish(&mut open, end, end);
                    }
                }
                Ok(Event::End(_)) => finish(&mut open, start, end),
                Ok(Event::Eof) => {
                    if let Some((element, _)) = open.last() {
                        self.flaw(document.end(), format!("</{}>", element.name), "the end of the XML");
                    }
                    break end;
                }
                Ok(_) => {}
                Err(error) => {
                    let offset = document.start + reader.error_position() as usize;
                    self.flaw(offset, "well-formed XML", format!("this: {error}"));
                    break start;
                }
            }
        };
        while !open.is_empty() {
            finish(&mut open, stop, stop);
        }
        roots
    }
}
