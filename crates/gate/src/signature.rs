//! XML signatures with HMAC-SHA-256, over the parts of a body (9.3.5) or over one element.

use base64::{Engine, prelude::BASE64_STANDARD};
use bergshamra_c14n::{C14nMode, canonicalize_doc};
use bergshamra_xml::{Document, NodeId, NodeSet, uppsala::Parser};
use mcdata_wire::{
    media_type,
    multipart::{Part, from_base64},
    protection::KeyId,
    xml::encryption::{is_document, text_of},
};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use crate::keys::mac;

const XMLDSIG: &str = "http://www.w3.org/2000/09/xmldsig#";
const HMAC_SHA_256: &str = "http://www.w3.org/2001/04/xmldsig-more#hmac-sha256";
const SHA_256: &str = "http://www.w3.org/2001/04/xmlenc#sha256";
/// These are far above what any request needs, and bound the work of checking one.
const MAX_SIGNATURES: usize = 32;
const MAX_OCTETS: usize = 64 << 10;
const MAX_DEPTH: u32 = 64;

#[derive(Clone)]
pub(crate) struct Signer {
    pub(crate) id: KeyId,
    pub(crate) key: Zeroizing<Vec<u8>>,
}

/// What a signature that holds vouches for.
struct Reference {
    uri: String,
    digest: Vec<u8>,
    transform: Option<C14nMode>,
}

impl Signer {
    /// It is written in canonical form, so that no canonicaliser is needed to sign.
    pub(crate) fn sign(&self, uri: &str, octets: &[u8]) -> String {
        let digest = BASE64_STANDARD.encode(Sha256::digest(octets));
        let info = format!(
            "<CanonicalizationMethod Algorithm=\"{}\"></CanonicalizationMethod>\
             <SignatureMethod Algorithm=\"{HMAC_SHA_256}\"></SignatureMethod>\
             <Reference URI=\"{uri}\"><DigestMethod Algorithm=\"{SHA_256}\"></DigestMethod>\
             <DigestValue>{digest}</DigestValue></Reference></SignedInfo>",
            C14nMode::Inclusive.uri()
        );
        let value = BASE64_STANDARD
            .encode(mac(&self.key, format!("<SignedInfo xmlns=\"{XMLDSIG}\">{info}").as_bytes()));
        format!(
            "<Signature xmlns=\"{XMLDSIG}\"><SignedInfo>{info}<SignatureValue>{value}</SignatureValue>\
             <KeyInfo><KeyName>{}</KeyName></KeyInfo></Signature>",
            self.id.name()
        )
    }

    /// Names each document, and adds the part that signs them.
    pub(crate) fn sign_all(&self, parts: &mut Vec<Part>) {
        let mut signatures = String::new();
        for (index, part) in parts.iter_mut().filter(|it| is_document(it)).enumerate() {
            let id = part.id.insert(format!("part-{index}@mcdata.invalid"));
            signatures += &self.sign(&format!("cid:{id}"), &part.octets);
        }
        if !signatures.is_empty() {
            let all =
                format!("<signatures xmlns=\"urn:3gpp:ns:mcpttSignedDoc:1.0\">{signatures}</signatures>");
            parts.push(Part::new(media_type::SIGNATURES, all));
        }
    }
}

fn parse(text: &str) -> Option<Document<'_>> {
    let parser = Parser::new().with_max_depth(MAX_DEPTH).with_forbid_dtd(true);
    (text.len() <= MAX_OCTETS).then(|| parser.parse(text).ok()).flatten()
}

fn in_place(document: &Document<'_>, element: NodeId, mode: C14nMode, prefixes: &str) -> Option<Vec<u8>> {
    let prefixes: Vec<_> = prefixes.split_whitespace().collect();
    canonicalize_doc(document, mode, Some(&NodeSet::tree_with_comments(element, document)), &prefixes).ok()
}

pub(crate) fn canonical(text: &str) -> Option<Vec<u8>> {
    let document = parse(text)?;
    in_place(&document, document.document_element()?, C14nMode::Inclusive, "")
}

/// Gives `None` unless the signature holds under one of the keys, with nothing but the algorithms above.
fn verify(document: &Document<'_>, signature: NodeId, signers: &[&Signer]) -> Option<Vec<Reference>> {
    let child = |parent, name| document.first_child_element_by_name_ns(parent, XMLDSIG, name);
    let algorithm = |element| document.get_attribute(element, "Algorithm");
    let octets = |parent, name| from_base64(document.text_content_deep(child(parent, name)?).as_bytes());
    let info = child(signature, "SignedInfo")?;
    let (method, form) = (child(info, "SignatureMethod")?, child(info, "CanonicalizationMethod")?);
    if algorithm(method)? != HMAC_SHA_256 || child(method, "HMACOutputLength").is_some() {
        return None;
    }
    let prefixes = document.children_iter(form).find_map(|it| document.get_attribute(it, "PrefixList"));
    let signed =
        in_place(document, info, C14nMode::from_uri(algorithm(form)?)?, prefixes.unwrap_or_default())?;
    let value = octets(signature, "SignatureValue")?;
    let name = child(signature, "KeyInfo").and_then(|it| octets(it, "KeyName"));
    let mut named =
        signers.iter().filter(|it| name.as_ref().is_none_or(|name| *name == it.id.0.to_be_bytes()));
    named.find(|it| mac(&it.key, &signed).ct_eq(&value[..]).into())?;

    let read = |reference| {
        let transforms = child(reference, "Transforms")
            .map(|it| document.child_elements_by_name_ns(it, XMLDSIG, "Transform"));
        let modes = transforms.into_iter().flatten().map(|it| C14nMode::from_uri(algorithm(it)?));
        (algorithm(child(reference, "DigestMethod")?)? == SHA_256).then_some(Reference {
            uri: document.get_attribute(reference, "URI")?.to_owned(),
            digest: octets(reference, "DigestValue")?,
            transform: modes.collect::<Option<Vec<_>>>()?.pop(),
        })
    };
    document.child_elements_by_name_ns(info, XMLDSIG, "Reference").into_iter().map(read).collect()
}

fn references(document: &Document<'_>, signers: &[&Signer]) -> Option<Vec<Reference>> {
    let signatures = Some(document.get_elements_by_tag_name_ns(XMLDSIG, "Signature"))
        .filter(|it| it.len() <= MAX_SIGNATURES)?;
    let verified = signatures.into_iter().map(|it| verify(document, it, signers));
    verified.collect::<Option<Vec<_>>>().map(|all| all.into_iter().flatten().collect())
}

impl Reference {
    fn is_of(&self, octets: &[u8]) -> bool {
        Sha256::digest(octets)[..] == self.digest
    }

    /// Some take the digest of a part's canonical form.
    fn covers(&self, part: &Part) -> bool {
        let canonical = || {
            let text = text_of(part);
            canonicalize_doc::<&str>(&parse(&text)?, self.transform.unwrap_or(C14nMode::Inclusive), None, &[])
                .ok()
        };
        part.id.as_deref() == Some(self.uri.trim_start_matches("cid:").trim_matches(['<', '>']))
            && (self.is_of(&part.octets) || canonical().is_some_and(|it| self.is_of(&it)))
    }
}

/// Whether every document has a signature that holds. One with none could have been added on the way.
pub(crate) fn covers_all(parts: &[Part], signers: &[&Signer]) -> bool {
    let (signatures, documents): (Vec<_>, Vec<_>) =
        parts.iter().filter(|it| is_document(it)).partition(|it| it.media_type() == media_type::SIGNATURES);
    let references = match signatures.as_slice() {
        [only] => parse(&text_of(only)).and_then(|it| references(&it, signers)).unwrap_or_default(),
        _ => Vec::new(),
    };
    let is_alone = |part: &Part| parts.iter().filter(|other| other.id == part.id).count() == 1;
    documents.iter().all(|part| references.iter().any(|it| it.covers(part)) && is_alone(part))
}

/// In canonical form.
pub(crate) fn signed_element(text: &str, signer: &Signer) -> Option<Vec<u8>> {
    let document = parse(text)?;
    let reference = references(&document, &[signer])?.pop()?;
    let id = reference.uri.strip_prefix('#')?;
    let element = document
        .children_iter(document.document_element()?)
        .find(|&it| document.get_attribute(it, "Id") == Some(id))?;
    in_place(&document, element, reference.transform.unwrap_or(C14nMode::Inclusive), "")
        .filter(|it| reference.is_of(it))
}
