//! Which values of a document are encrypted, and how they are written (6.5.2.3). The cipher is the caller's.

use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD},
};
use percent_encoding::percent_decode_str;
use quick_xml::{
    Reader, XmlVersion,
    escape::escape,
    events::{BytesStart, Event},
};

use super::{
    element::{self, Element, unreadable},
    in_charset,
};
use crate::{
    DecodeError, header,
    multipart::{Part, from_base64},
    protection::KeyId,
};

pub(super) const XMLENC: &str = "http://www.w3.org/2001/04/xmlenc#";
pub(super) const XMLDSIG: &str = "http://www.w3.org/2000/09/xmldsig#";
const AES_128_GCM: &str = "http://www.w3.org/2009/xmlenc11#aes128-gcm";
/// It is what marks a URI as encrypted.
const DOMAIN: &str = "@mc1-encryption.3gppnetwork.org";
const ENCRYPTED_DATA: &str = "EncryptedData";
pub const IV_LENGTH: usize = 12;

/// Those that a request must have encrypted, if any are to be.
const ELEMENTS: [&str; 11] = [
    "mcdata-access-token",
    "mcptt-access-token",
    "mcdata-request-uri",
    "mcdata-calling-user-id",
    "mcdata-called-party-id",
    "mcdata-calling-group-id",
    "alert-ind",
    "originated-by",
    "mcdata-client-id",
    "functional-alias-URI",
    "called-functional-alias-URI",
];
const ATTRIBUTES: [(&str, &str); 4] = [
    ("entry", "uri"),
    ("presence", "entity"),
    ("affiliation", "group"),
    ("functionalAlias", "functionalAliasID"),
];
/// These are sent encrypted too, though not every peer does so.
const MORE_ELEMENTS: [&str; 3] = ["longitude", "latitude", "mcdata-reporting-uri"];
const MORE_ATTRIBUTES: [(&str, &str); 1] = [("tuple", "id")];

pub struct Ciphertext {
    /// With none, it is the key in use.
    pub key: Option<KeyId>,
    /// The IV, the ciphertext and the tag.
    pub octets: Vec<u8>,
}

pub struct Decrypted {
    /// What did not open is left as it was.
    pub part: Part,
    pub is_whole: bool,
    /// A value that must be encrypted, if any are, came in clear.
    pub has_clear_value: bool,
}

impl Ciphertext {
    fn key_name(&self) -> String {
        self.key.map(KeyId::name).unwrap_or_default()
    }

    fn as_element(&self) -> Element {
        Element::within(XMLENC, ENCRYPTED_DATA)
            .with_attribute("Type", format!("{XMLENC}Content"))
            .with_children(cipher_elements(AES_128_GCM, self.key_name(), &self.octets))
    }

    fn of_element(text: &str) -> Option<Self> {
        let root = Element::parse(text.as_bytes(), ENCRYPTED_DATA).ok()?;
        let algorithm = root.first("EncryptionMethod").and_then(|it| it.attribute("Algorithm"));
        let key = root.first("KeyName").map_or(Some(None), |name| KeyId::named(name.text()).map(Some))?;
        let octets = from_base64(root.first("CipherValue")?.text().as_bytes())?;
        algorithm.is_none_or(|it| it == AES_128_GCM).then_some(Self { key, octets })
    }

    fn as_uri(&self) -> String {
        let (iv, sealed) = self.octets.split_at(IV_LENGTH.min(self.octets.len()));
        let [iv, sealed] = [iv, sealed].map(|it| BASE64_STANDARD.encode(it));
        format!("sip:{sealed};iv={iv};key-id={};alg=128-aes-gcm{DOMAIN}", self.key_name())
    }

    /// By hand, since a parser of URIs would change its letter case.
    fn of_uri(uri: &str) -> Option<Self> {
        let text = percent_decode_str(uri.rsplit_once('@')?.0.split_once(':')?.1).decode_utf8().ok()?;
        let octets = |text: &str| BASE64_STANDARD_NO_PAD.decode(text.trim_end_matches('=')).ok();
        // 6.5.2.4.3 misprints one as `;=key-id`.
        let parameter =
            |name| text.split(';').skip(1).find_map(|it| it.trim_start_matches('=').strip_prefix(name));
        let key = octets(parameter("key-id=")?)?.try_into().ok().map(u32::from_be_bytes)?;
        let octets = [octets(parameter("iv=")?)?, octets(text.split(';').next()?)?].concat();
        Some(Self { key: Some(KeyId(key)), octets })
    }
}

pub(super) fn cipher_elements(algorithm: &str, key_name: String, octets: &[u8]) -> [Element; 3] {
    [
        Element::new("EncryptionMethod").with_attribute("Algorithm", algorithm),
        Element::within(XMLDSIG, "KeyInfo").with_child(Element::leaf("KeyName", key_name)),
        Element::new("CipherData").with_child(Element::leaf("CipherValue", BASE64_STANDARD.encode(octets))),
    ]
}

pub fn is_document(part: &Part) -> bool {
    let kind = part.media_type();
    kind.ends_with("+xml") || kind.ends_with("/xml") || kind == "application/resource-lists"
}

pub fn text_of(part: &Part) -> String {
    element::decode(&in_charset(&part.octets, header::mime_parameter(&part.content_type, "charset")))
        .into_owned()
}

/// A document's text, copied tag by tag.
struct Copy<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    copied: String,
}

impl<'a> Copy<'a> {
    fn of(text: &'a str) -> Self {
        Self { text, reader: Reader::from_str(text), copied: String::new() }
    }

    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    /// Copies up to the next tag that opens an element, and gives it with its start and whether it is empty.
    fn next_tag(&mut self) -> Result<Option<(BytesStart<'a>, usize, bool)>, DecodeError> {
        loop {
            let start = self.position();
            match self.reader.read_event().map_err(unreadable)? {
                Event::Start(tag) => return Ok(Some((tag, start, false))),
                Event::Empty(tag) => return Ok(Some((tag, start, true))),
                Event::Eof => return Ok(None),
                _ => self.copied.push_str(self.since(start)),
            }
        }
    }

    fn since(&self, start: usize) -> &'a str {
        self.text.get(start..self.position()).unwrap_or_default()
    }

    /// Passes over the rest of an element, and gives its content.
    fn content(&mut self, tag: &BytesStart<'_>) -> Result<&'a str, DecodeError> {
        let span = self.reader.read_to_end(tag.name()).map_err(unreadable)?;
        Ok(self.text.get(span.start as usize..span.end as usize).unwrap_or_default())
    }

    /// `change` is given each attribute's name and value, and may give another value.
    fn write_tag(
        &mut self,
        tag: &BytesStart<'_>,
        is_empty: bool,
        mut change: impl FnMut(&str, &str) -> Option<String>,
    ) -> Result<(), DecodeError> {
        self.copied.extend(["<", tag.name().as_ref()]);
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(unreadable)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(unreadable)?;
            let value = change(attribute.key.local_name().as_ref(), &value).unwrap_or(value.into_owned());
            self.copied.extend([" ", attribute.key.as_ref(), "=\"", &escape(value), "\""]);
        }
        self.copied.push_str(if is_empty { "/>" } else { ">" });
        Ok(())
    }
}

pub fn encrypt(part: &Part, mut cipher: impl FnMut(&[u8]) -> Ciphertext) -> Result<Part, DecodeError> {
    let text = text_of(part);
    let mut copy = Copy::of(&text);
    while let Some((tag, _, is_empty)) = copy.next_tag()? {
        let name = tag.local_name();
        let is_secret = !is_empty && ELEMENTS.iter().chain(&MORE_ELEMENTS).any(|it| *it == name.as_ref());
        copy.write_tag(&tag, is_empty, |key, value| {
            let is_uri = ATTRIBUTES.iter().chain(&MORE_ATTRIBUTES).any(|it| *it == (name.as_ref(), key));
            let kind = (is_secret && key == "type").then(|| "Encrypted".to_owned());
            kind.or_else(|| is_uri.then(|| cipher(value.as_bytes()).as_uri()))
        })?;
        if is_secret {
            let data = cipher(copy.content(&tag)?.as_bytes()).as_element().to_string();
            copy.copied.extend([&data, "</", tag.name().as_ref(), ">"]);
        }
    }
    Ok(Part::new(&part.media_type(), copy.copied))
}

/// It goes by no list: whatever is encrypted is opened, wherever it stands, and so is a document that is so as a whole.
pub fn decrypt(
    part: &Part,
    cipher: impl Fn(Ciphertext) -> Option<Vec<u8>>,
) -> Result<Decrypted, DecodeError> {
    let text = text_of(part);
    let open = |sealed: Option<Ciphertext>| String::from_utf8(cipher(sealed?)?).ok();
    let mut copy = Copy::of(&text);
    let (mut is_whole, mut has_clear_value) = (true, false);
    while let Some((tag, start, is_empty)) = copy.next_tag()? {
        let name = tag.local_name();
        if name.as_ref() == ENCRYPTED_DATA && !is_empty {
            copy.content(&tag)?;
            let opened = open(Ciphertext::of_element(copy.since(start)));
            is_whole &= opened.is_some();
            copy.copied.push_str(opened.as_deref().unwrap_or(copy.since(start)));
            continue;
        }
        let mut is_marked = false;
        copy.write_tag(&tag, is_empty, |key, value| {
            if value.trim().to_ascii_lowercase().ends_with(DOMAIN) {
                return open(Ciphertext::of_uri(value.trim())).or_else(|| {
                    is_whole = false;
                    None
                });
            }
            has_clear_value |= ATTRIBUTES.contains(&(name.as_ref(), key));
            is_marked |= key == "type" && value.eq_ignore_ascii_case("Encrypted");
            (is_marked && key == "type").then(|| "Normal".to_owned())
        })?;
        if !is_empty && ELEMENTS.contains(&name.as_ref()) {
            let mut ahead = Copy { copied: String::new(), reader: copy.reader.clone(), ..copy };
            let is_hidden =
                ahead.next_tag()?.is_some_and(|(inner, ..)| inner.local_name().as_ref() == ENCRYPTED_DATA);
            has_clear_value |= !is_hidden || !ahead.copied.trim().is_empty();
        }
    }
    // The mark outranks whichever encoding its declaration names.
    let part = Part::new(&part.media_type(), format!("\u{feff}{}", copy.copied));
    Ok(Decrypted { part, is_whole, has_clear_value })
}
