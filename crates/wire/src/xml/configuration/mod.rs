//! The documents from which a client learns its network (TS 24.484, TS 24.481).

mod group;
mod initial;
mod service;
mod user_profile;

use std::str::FromStr;

pub use group::{GroupDocument, GroupRule, Member};
pub use initial::{InitialConfiguration, LabHints};
pub use service::ServiceConfiguration;
pub use user_profile::{Listed, Permission, UserProfile};

use super::element::{Element, boolean, unreadable};
use crate::DecodeError;

const COMMON_POLICY: &str = "urn:ietf:params:xml:ns:common-policy";

pub trait Document: Sized {
    const MEDIA_TYPE: &'static str;

    /// A limit or a switch that cannot be read costs the document: taken as absent, it would allow more.
    fn decode(octets: &[u8]) -> Result<Self, DecodeError>;

    fn encode(&self) -> String;
}

fn checked<T>(
    parent: &Element,
    name: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>, DecodeError> {
    let text = parent.first(name).map(Element::text).filter(|text| !text.is_empty());
    text.map(|text| read(text).ok_or_else(|| unreadable(format!("<{name}> has a value that cannot be read"))))
        .transpose()
}

fn number<T: FromStr>(parent: &Element, name: &str) -> Result<Option<T>, DecodeError> {
    checked(parent, name, |text| text.parse().ok())
}

fn switch(parent: &Element, name: &str) -> Result<Option<bool>, DecodeError> {
    checked(parent, name, boolean)
}

fn required<'a>(parent: &'a Element, name: &str) -> Result<&'a Element, DecodeError> {
    parent.first(name).ok_or_else(|| unreadable(format!("it has no <{name}>")))
}

/// Two switches of protection, each `None` if it is left out.
pub type Switches = [Option<bool>; 2];

fn stated(names: [impl AsRef<str>; 2], values: Switches) -> impl Iterator<Item = Element> {
    names.into_iter().zip(values).filter_map(|(name, value)| Some(Element::leaf(name.as_ref(), value?)))
}

fn protection(parent: &Element, [first, second]: [&str; 2]) -> Result<Switches, DecodeError> {
    Ok([switch(parent, first)?, switch(parent, second)?])
}
