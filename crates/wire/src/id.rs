//! Identifiers, each parsed once at the edge.

use std::{
    borrow::Cow,
    cmp::Ordering,
    collections::BTreeSet,
    hash::{Hash, Hasher},
    str::FromStr,
    sync::Arc,
};

use derive_more::Display;
use memchr::memchr3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use uuid::Uuid;

const MAX_URI_OCTETS: usize = 512;

/// Text that is not the identifier that it should be.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not {expected}")]
pub struct InvalidId {
    text: String,
    expected: &'static str,
}

/// Adds a missing `sip:`, and lower-cases what RFC 3261 19.1.4 compares without case.
/// What it lets through is safe in a header.
fn normal_uri(text: &str) -> Option<String> {
    let text = text.trim();
    let text = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text).trim();
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '<' | '>' | '"' | '\\');
    if text.len() > MAX_URI_OCTETS || text.contains(is_unsafe) {
        return None;
    }
    let (scheme, rest) = match text.split_once(':') {
        Some((scheme, rest)) if !scheme.contains('@') => (scheme.to_ascii_lowercase(), rest),
        _ => ("sip".to_owned(), text),
    };
    match (scheme.as_str(), rest.split_once('@')) {
        ("sip" | "sips", Some((user, host)))
            if !user.is_empty() && !host.is_empty() && !host.contains('@') =>
        {
            Some([&scheme, ":", user, "@", &host.to_ascii_lowercase()].concat())
        }
        // A service may be named by its host alone, but a bare word is more likely a slip.
        ("sip" | "sips", None) if rest.contains('.') && rest.len() < text.len() => {
            Some(format!("{scheme}:{}", rest.to_ascii_lowercase()))
        }
        ("tel", None) if !rest.is_empty() => Some(format!("tel:{rest}")),
        _ => None,
    }
}

/// The parameters that make another address of one that lacks them.
const SIGNIFICANT: [&str; 5] = ["maddr", "method", "transport", "ttl", "user"];

/// The same for all addresses that RFC 3261 19.1.4 holds to be equal. The RFC also tells apart two whose values of any
/// other parameter differ. No ordering can, since each equals the address without it, so here they are equal.
fn plain(uri: &str) -> Cow<'_, str> {
    if memchr3(b'%', b';', b'?', uri.as_bytes()).is_none() {
        return uri.into();
    }
    let unescaped = |(index, piece): (usize, &str)| match piece.split_at_checked(2).filter(|_| index > 0) {
        Some((digits, rest)) => match u8::from_str_radix(digits, 16).map(char::from) {
            Ok(c) if c.is_ascii_alphanumeric() || "-_.!~*'()".contains(c) => format!("{c}{rest}"),
            _ => format!("%{}{rest}", digits.to_ascii_uppercase()),
        },
        None => format!("{}{piece}", if index > 0 { "%" } else { "" }),
    };
    let uri: String = uri.split('%').enumerate().map(unescaped).collect();
    let Some((user, rest)) = uri.split_once('@') else { return uri.into() };
    let rest = rest.to_ascii_lowercase();
    let (place, headers) =
        rest.split_once('?').map_or((&*rest, None), |(place, headers)| (place, Some(headers)));
    let mut pieces = place.split(';');
    let host = pieces.next().unwrap_or_default();
    let counts = |it: &&str| it.split('=').next().is_some_and(|name| SIGNIFICANT.contains(&name));
    let parameters: String =
        BTreeSet::from_iter(pieces.filter(counts)).iter().flat_map(|it| [";", it]).collect();
    let headers =
        headers.map(|it| format!("?{}", Vec::from_iter(BTreeSet::from_iter(it.split('&'))).join("&")));
    format!("{user}@{host}{parameters}{}", headers.unwrap_or_default()).into()
}

/// It keeps the spelling that it was given, which is what is sent and stored, and is compared by its [`plain`] one.
#[derive(Clone, Serialize, Display, derive_more::Debug, derive_more::Deref)]
#[debug("{_0:?}")]
struct Address(Arc<str>);

impl Ord for Address {
    fn cmp(&self, other: &Self) -> Ordering {
        plain(self).cmp(&plain(other))
    }
}

impl PartialOrd for Address {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Address {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.cmp(other).is_eq()
    }
}

impl Eq for Address {}

impl Hash for Address {
    fn hash<H: Hasher>(&self, state: &mut H) {
        plain(self).hash(state);
    }
}

macro_rules! uri_id {
    ($(#[$doc:meta])* $name:ident, $expected:literal) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, TS, JsonSchema, Display)]
        #[serde(try_from = "String")]
        pub struct $name(#[ts(type = "string")] #[schemars(with = "String")] Address);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }

            /// What stands between the scheme and the `@`.
            pub fn user_part(&self) -> &str {
                self.0.split([':', '@']).nth(1).unwrap_or_default()
            }

            pub fn host(&self) -> &str {
                let address = self.0.split_once('@').or(self.0.split_once(':')).map_or("", |(_, rest)| rest);
                address.split([';', '?']).next().unwrap_or_default()
            }
        }

        impl FromStr for $name {
            type Err = InvalidId;

            fn from_str(text: &str) -> Result<Self, InvalidId> {
                let uri = normal_uri(text).ok_or_else(|| InvalidId { text: text.to_owned(), expected: $expected })?;
                Ok(Self(Address(uri.into())))
            }
        }

        impl TryFrom<String> for $name {
            type Error = InvalidId;

            fn try_from(text: String) -> Result<Self, InvalidId> {
                text.parse()
            }
        }
    };
}

uri_id! {
    /// A user's MCData ID.
    UserId, "a user's ID, such as sip:engine4@mc.example"
}
uri_id! {
    /// An MCData group ID.
    GroupId, "a group's ID, such as sip:north@mc.example"
}
uri_id! {
    /// A functional alias: a role that a user can take on (clause 22).
    AliasId, "a functional alias, such as sip:duty-officer@mc.example"
}
uri_id! {
    /// An address whose kind depends on where it stands: a service, a public identity, a user or a group.
    SipUri, "a SIP address, such as sip:mcdata@mc.example"
}

impl SipUri {
    /// The one spelling of this address that has nothing needless in it, if this is another.
    pub fn respelt(&self) -> Option<Self> {
        Some(plain(&self.0)).filter(|it| it != self.as_str()).map(|it| Self(Address(it.into())))
    }
}

macro_rules! kind_of_uri {
    ($($name:ident),*) => {$(
        impl From<SipUri> for $name {
            fn from(uri: SipUri) -> Self {
                Self(uri.0)
            }
        }

        impl From<$name> for SipUri {
            fn from(id: $name) -> Self {
                Self(id.0)
            }
        }
    )*};
}

kind_of_uri!(UserId, GroupId, AliasId);

macro_rules! uuid_id {
    ($(#[$doc:meta])* $name:ident, $expected:literal) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, TS, JsonSchema, Display)]
        pub struct $name(#[ts(type = "string")] Uuid);

        impl $name {
            pub fn random() -> Self {
                Self(Uuid::new_v4())
            }

            pub fn from_octets(octets: [u8; 16]) -> Self {
                Self(Uuid::from_bytes(octets))
            }

            pub fn octets(&self) -> &[u8; 16] {
                self.0.as_bytes()
            }
        }

        impl FromStr for $name {
            type Err = InvalidId;

            fn from_str(text: &str) -> Result<Self, InvalidId> {
                text.trim().parse().map(Self).map_err(|_| InvalidId { text: text.to_owned(), expected: $expected })
            }
        }
    };
}

uuid_id! {
    /// Names one message or file offer (15.2.10).
    MessageId, "a message ID (a UUID)"
}
uuid_id! {
    /// Names a run of related messages (15.2.9).
    ConversationId, "a conversation ID (a UUID)"
}

uuid_id! {
    /// Names one alarm at a desk. It is never sent.
    AlarmId, "an alarm's ID (a UUID)"
}

uuid_id! {
    /// Names one incident. It is never sent.
    IncidentId, "an incident's ID (a UUID)"
}

/// Names one installation of a client. It is made once and kept across restarts (4.8).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ClientId(Arc<str>);

impl ClientId {
    pub fn random() -> Self {
        Uuid::new_v4().urn().to_string().as_str().into()
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// However a UUID is spelt.
    pub fn is(&self, other: &Self) -> bool {
        let [one, other_uuid] = [self, other].map(|it| it.0.to_lowercase().parse::<Uuid>().ok());
        self == other || (one.is_some() && one == other_uuid)
    }
}

impl From<&str> for ClientId {
    fn from(text: &str) -> Self {
        Self(text.trim().into())
    }
}
