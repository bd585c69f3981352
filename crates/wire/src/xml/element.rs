//! A small, bounded tree over quick-xml.

use std::{borrow::Cow, fmt, str::FromStr};

use encoding_rs::{Encoding, UTF_8};
use quick_xml::{
    Reader, XmlVersion,
    escape::{escape, resolve_predefined_entity},
    events::{BytesStart, Event},
};

use crate::DecodeError;

const MAX_OCTETS: usize = 8 << 20;
const MAX_DEPTH: usize = 64;
/// Elements and attributes, each of which takes far more memory than its octets. The largest group has a fifth of these.
const MAX_NODES: usize = 250_000;

/// Names are written as given, and read without their prefix.
#[derive(Debug, Default)]
pub(super) struct Element {
    name: String,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
    text: String,
}

pub(super) fn unreadable(reason: impl fmt::Display) -> DecodeError {
    DecodeError::Xml(reason.to_string())
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

impl Element {
    pub(super) fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// One that declares its namespace, as a root does.
    pub(super) fn within(namespace: &str, name: &str) -> Self {
        Self::new(name).with_attribute("xmlns", namespace)
    }

    pub(super) fn leaf(name: &str, value: impl ToString) -> Self {
        Self::new(name).with_text(value)
    }

    /// Adds a child that holds only this value, if there is one.
    pub(super) fn with_value(self, name: &str, value: Option<impl ToString>) -> Self {
        self.with_children(value.map(|value| Self::leaf(name, value)))
    }

    /// The same, with the value one level further in, as it is where it could be encrypted instead.
    pub(super) fn with_wrapped(self, name: &str, wrapper: &str, value: Option<impl ToString>) -> Self {
        let outer = Self::new(name).with_attribute("type", "Normal");
        self.with_children(value.map(|value| outer.with_child(Self::leaf(wrapper, value))))
    }

    pub(super) fn unless_childless(self) -> Option<Self> {
        (!self.children.is_empty()).then_some(self)
    }

    pub(super) fn with_attribute(self, name: &str, value: impl ToString) -> Self {
        self.with_optional(name, Some(value))
    }

    /// Adds an attribute, if it has a value.
    pub(super) fn with_optional(mut self, name: &str, value: Option<impl ToString>) -> Self {
        self.attributes.extend(value.map(|value| (name.to_owned(), value.to_string())));
        self
    }

    pub(super) fn with_text(self, text: impl ToString) -> Self {
        Self { text: text.to_string(), ..self }
    }

    pub(super) fn with_child(self, child: Self) -> Self {
        self.with_children([child])
    }

    pub(super) fn with_children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub(super) fn document(&self) -> String {
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n{self}")
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    /// Every element of this name below this one, at any depth, in document order.
    pub(super) fn all(&self, name: &str) -> Vec<&Self> {
        let mut found = Vec::new();
        for child in &self.children {
            if child.name == name {
                found.push(child);
            } else {
                found.extend(child.all(name));
            }
        }
        found
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub(super) fn first(&self, name: &str) -> Option<&Self> {
        self.children.iter().find_map(|it| if it.name == name { Some(it) } else { it.first(name) })
    }

    pub(super) fn text(&self) -> &str {
        self.text.trim()
    }

    /// The value of the first element of this name, if that has one that can be read.
    pub(super) fn value<T: FromStr>(&self, name: &str) -> Option<T> {
        Some(self.first(name)?.text()).filter(|text| !text.is_empty())?.parse().ok()
    }

    pub(super) fn flag(&self, name: &str) -> Option<bool> {
        boolean(self.first(name)?.text())
    }

    /// Reads a document whose root must be called `root`.
    pub(super) fn parse(octets: &[u8], root: &str) -> Result<Self, DecodeError> {
        if octets.len() > MAX_OCTETS {
            return Err(unreadable("it is larger than 8 MiB"));
        }
        let text = decode(octets);
        let mut reader = Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        let (mut open, mut nodes) = (Vec::<Self>::new(), 0);
        loop {
            let text: Cow<'_, str> = match reader.read_event().map_err(unreadable)? {
                Event::Start(_) if open.len() == MAX_DEPTH => {
                    return Err(unreadable("it is over 64 levels deep"));
                }
                Event::Start(tag) => {
                    let mut attributes = tag.attributes();
                    nodes +=
                        1 + attributes.with_checks(false).take(MAX_NODES).take_while(Result::is_ok).count();
                    if nodes > MAX_NODES {
                        return Err(unreadable("it has over 250,000 elements and attributes"));
                    }
                    open.push(Self::from_tag(&tag)?);
                    continue;
                }
                Event::End(_) => {
                    let element = open.pop().unwrap_or_default();
                    match open.last_mut() {
                        Some(parent) => parent.children.push(element),
                        None if element.name == root => return Ok(element),
                        None => return Err(unreadable(format!("its root is not <{root}>"))),
                    }
                    continue;
                }
                Event::Text(text) => text.xml10_content(),
                Event::CData(text) => text.xml10_content(),
                Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(unreadable)? {
                    Some(character) => character.to_string().into(),
                    None => {
                        resolve_predefined_entity(&entity).ok_or_else(|| unreadable("unknown entity"))?.into()
                    }
                },
                Event::DocType(_) => return Err(unreadable("it has a DTD")),
                Event::Eof => return Err(unreadable("it is cut off")),
                _ => continue,
            };
            if let Some(element) = open.last_mut() {
                element.text.push_str(&text);
            }
        }
    }

    fn from_tag(tag: &BytesStart<'_>) -> Result<Self, DecodeError> {
        let mut element = Self::new(tag.local_name().as_ref());
        // Looking for repeated attributes is quadratic, and the first of a name is taken anyway.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(unreadable)?;
            if attribute.key.as_namespace_binding().is_none() {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(unreadable)?;
                element = element.with_attribute(attribute.key.local_name().as_ref(), &value);
            }
        }
        Ok(element)
    }
}

/// A `charset` outside a document outranks its declaration, but not its byte-order mark (RFC 7303 3.2).
pub(crate) fn in_charset(octets: &[u8], charset: Option<String>) -> Cow<'_, [u8]> {
    match charset.and_then(|label| Encoding::for_label(label.as_bytes())) {
        Some(encoding) => format!("\u{feff}{}", encoding.decode(octets).0).into_bytes().into(),
        None => octets.into(),
    }
}

/// A byte-order mark decides the encoding; failing that, the declaration; failing that, it is UTF-8.
pub(super) fn decode(octets: &[u8]) -> Cow<'_, str> {
    let start = String::from_utf8_lossy(octets.get(..256).unwrap_or(octets));
    let declared = match Reader::from_str(start.trim_start()).read_event() {
        Ok(Event::Decl(declaration)) => {
            declaration.encoding().and_then(|label| Encoding::for_label(label.ok()?.as_bytes()))
        }
        _ => None,
    };
    declared.filter(|encoding| encoding.is_ascii_compatible()).unwrap_or(UTF_8).decode(octets).0
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}", self.name)?;
        for (name, value) in &self.attributes {
            write!(f, " {name}=\"{}\"", escape(value))?;
        }
        if self.text.is_empty() && self.children.is_empty() {
            return f.write_str("/>");
        }
        write!(f, ">{}", escape(&self.text))?;
        self.children.iter().try_for_each(|child| child.fmt(f))?;
        write!(f, "</{}>", self.name)
    }
}
