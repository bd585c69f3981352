//! What a key management server answers (TS 33.180 annex D).

use chrono::{DateTime, NaiveDateTime, SecondsFormat, Utc};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::{
    element::{Element, unreadable},
    encryption::{XMLENC, cipher_elements},
};
use crate::{DecodeError, multipart::from_base64, protection::KeyId};

pub const PATH: &str = "/keymanagement/identity/v1";
const NAMESPACE: &str = "urn:3gpp:ns:mcsecKMSInterface:1.0";
const SECRETS: [&str; 3] = ["UserDecryptKey", "UserSigningKeySSK", "UserPubTokenPVT"];
/// That of a request or an answer that is to be signed.
pub const ID: &str = "xmldoc";

#[derive(Default)]
pub struct Response {
    pub certificates: Vec<Certificate>,
    pub key_sets: Vec<KeySet>,
    pub error: Option<String>,
}

/// What a request and its answer both begin with.
pub struct Exchange<'a> {
    pub user: &'a str,
    pub kms: &'a str,
    pub time: DateTime<Utc>,
    pub url: &'a str,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// The KMS's name, which goes into every UID exactly as it is written.
    pub uri: String,
    pub validity: Validity,
    /// Seconds, which are never zero.
    pub period: u64,
    pub offset: u64,
    #[serde(with = "hex")]
    pub encryption_key: Vec<u8>,
    #[serde(with = "hex")]
    pub signing_key: Vec<u8>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct KeySet {
    pub user: String,
    pub number: u64,
    pub validity: Validity,
    /// The RSK, the SSK and the PVT.
    pub secrets: [Zeroizing<Vec<u8>>; 3],
    /// The transport key, if they are wrapped in one.
    pub wrapped_in: Option<KeyId>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Validity {
    pub from: Option<DateTime<Utc>>,
    pub until: Option<DateTime<Utc>>,
    pub is_revoked: bool,
}

fn required<T: std::str::FromStr>(parent: &Element, name: &str) -> Result<T, DecodeError> {
    parent.value(name).ok_or_else(|| unreadable(format!("it has no <{name}> that can be read")))
}

fn octets(parent: &Element, name: &str) -> Result<Vec<u8>, DecodeError> {
    let digits: String = required::<String>(parent, name)?.split_whitespace().collect();
    let padding = "0".repeat(digits.len() % 2);
    hex::decode(padding + &digits).map_err(|_| unreadable(format!("its <{name}> is not in hex")))
}

fn written(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

impl Validity {
    fn read(parent: &Element) -> Self {
        let time = |name| parent.value(name).or_else(|| Some(parent.value::<NaiveDateTime>(name)?.and_utc()));
        Self {
            from: time("ValidFrom"),
            until: time("ValidTo"),
            is_revoked: parent.flag("Revoked") == Some(true),
        }
    }

    pub fn holds_at(&self, time: DateTime<Utc>) -> bool {
        !self.is_revoked && self.from.is_none_or(|it| it <= time) && self.until.is_none_or(|it| time <= it)
    }
}

impl Certificate {
    fn read(element: &Element) -> Result<Self, DecodeError> {
        if required::<u8>(element, "UserIdFormat")? != 2
            || element.value("ParameterSet").is_some_and(|it: u8| it != 1)
        {
            return Err(unreadable("its certificate has an unknown form of ID, or parameter set"));
        }
        Ok(Self {
            uri: required(element, "KmsUri")?,
            validity: Validity::read(element),
            period: required::<std::num::NonZeroU32>(element, "UserKeyPeriod")?.get().into(),
            offset: required(element, "UserKeyOffset")?,
            encryption_key: octets(element, "PubEncKey")?,
            signing_key: octets(element, "PubAuthKey")?,
        })
    }

    fn element(&self) -> Element {
        Element::new("KmsCertificate")
            .with_attribute("Version", "1.1.0")
            .with_attribute("Role", "Root")
            .with_children([
                Element::leaf("KmsUri", &self.uri),
                Element::leaf("UserIdFormat", 2),
                Element::leaf("UserKeyPeriod", self.period),
                Element::leaf("UserKeyOffset", self.offset),
                Element::leaf("PubEncKey", hex::encode(&self.encryption_key)),
                Element::leaf("PubAuthKey", hex::encode(&self.signing_key)),
                Element::leaf("ParameterSet", 1),
            ])
    }
}

impl KeySet {
    fn read(element: &Element) -> Result<Self, DecodeError> {
        let wrapped = element.first("EncryptedKey");
        let secret = |name| match element.first(name).and_then(|it| it.first("CipherValue")) {
            Some(value) => Ok(from_base64(value.text().as_bytes()).unwrap_or_default().into()),
            None => octets(element, name).map(Zeroizing::new),
        };
        let [rsk, ssk, pvt] = SECRETS.map(secret);
        Ok(Self {
            user: required(element, "UserUri")?,
            number: required(element, "KeyPeriodNo")?,
            validity: Validity::read(element),
            secrets: [rsk?, ssk?, pvt?],
            wrapped_in: wrapped
                .map(|it| it.first("KeyName").and_then(|it| KeyId::named(it.text())).unwrap_or(KeyId(0))),
        })
    }

    fn element(&self, kms: &str, uid: String) -> Element {
        let secret = |(name, octets): (&&str, &Zeroizing<Vec<u8>>)| match self.wrapped_in {
            None => Element::leaf(name, hex::encode(octets)).with_attribute("xsi:type", "KeyContentType"),
            Some(key) => Element::new(name).with_attribute("xsi:type", "EncKeyContentType").with_child(
                Element::within(XMLENC, "EncryptedKey").with_children(cipher_elements(
                    &format!("{XMLENC}kw-aes256"),
                    key.name(),
                    octets,
                )),
            ),
        };
        let about = [
            ("KmsUri", kms),
            ("UserUri", &self.user),
            ("UserID", &uid),
            ("KeyPeriodNo", &self.number.to_string()),
        ];
        Element::new("KmsKeySet")
            .with_attribute("Version", "1.1.0")
            .with_children(about.map(|(name, value)| Element::leaf(name, value)))
            .with_children(SECRETS.iter().zip(&self.secrets).map(secret))
    }
}

impl Exchange<'_> {
    fn element(&self, name: &str, version: &str) -> Element {
        let about = [
            ("UserUri", self.user),
            ("KmsUri", self.kms),
            ("Time", &written(self.time)),
            ("ClientReqUrl", self.url),
        ];
        let root =
            Element::within(NAMESPACE, name).with_attribute("Id", ID).with_attribute("Version", version);
        root.with_children(about.map(|(name, value)| Element::leaf(name, value)))
    }

    pub fn request(&self) -> String {
        self.element("KmsRequest", "1.1.0").to_string()
    }

    pub fn certificate(&self, certificate: &Certificate) -> String {
        self.answer("KmsInit", certificate.element())
    }

    /// `uid` is in base64.
    pub fn key_set(&self, set: &KeySet, uid: String) -> String {
        self.answer("KmsKeyProv", set.element(self.kms, uid))
    }

    fn answer(&self, kind: &str, content: Element) -> String {
        let message = Element::new(kind).with_attribute("Version", "1.0.0").with_child(content);
        let root = self
            .element("KmsResponse", "1.0.0")
            .with_attribute("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
        root.with_child(Element::new("KmsMessage").with_child(message)).to_string()
    }
}

/// A request or an answer, with its signature after it.
pub fn signed(name: &str, document: &str, signature: &str) -> String {
    format!("<Signed{name} xmlns=\"{NAMESPACE}\">{document}{signature}</Signed{name}>")
}

impl Response {
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "KmsResponse")
            .or_else(|error| Element::parse(octets, "SignedKmsResponse").or(Err(error)))?;
        Ok(Self {
            certificates: root
                .all("KmsCertificate")
                .into_iter()
                .map(Certificate::read)
                .collect::<Result<_, _>>()?,
            key_sets: root.all("KmsKeySet").into_iter().map(KeySet::read).collect::<Result<_, _>>()?,
            error: root.first("KmsError").map(|it| it.value("ErrorMsg").unwrap_or_default()),
        })
    }
}
