//! The group document.

use super::{
    COMMON_POLICY, Document, Element, Switches, number, protection, required, stated, switch, unreadable,
};
use crate::{DecodeError, GroupId, Service, UserId};

const SWITCHES: [&str; 2] = ["mcdata-protect-media", "mcdata-protect-transmission-control"];

const DISPATCHER: &str = "dispatcher";

/// One group's members, services and limits (TS 24.481 7.2). Sizes are in octets.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GroupDocument {
    pub id: GroupId,
    pub name: Option<String>,
    pub members: Vec<Member>,
    /// False if it is switched off, merged into another or only a template.
    pub is_usable: bool,
    /// What the document does not rule out is left to the server.
    pub allows_texts: bool,
    pub allows_files: bool,
    pub allows_statuses: bool,
    pub text_size: Option<u64>,
    pub file_size: Option<u64>,
    pub auto_receive_size: Option<u64>,
    /// Whether content must be encrypted from end to end, and whether its signalling must be. The default is that they must.
    pub protection: Switches,
    /// The enhanced statuses, with their words.
    pub statuses: Vec<(u16, String)>,
    pub rules: Vec<GroupRule>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Member {
    pub id: UserId,
    pub name: Option<String>,
    /// The octets of one request.
    pub request_size: Option<u64>,
    /// By its participant type, whose words each network chooses.
    pub is_dispatcher: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GroupRule {
    /// With none, it is for every member.
    pub users: Vec<UserId>,
    pub may_transmit: Option<bool>,
    pub may_alert: Option<bool>,
}

impl Member {
    fn read(entry: &Element) -> Result<Option<Self>, DecodeError> {
        let id = entry.first("mcdata-mcdata-id").unwrap_or(entry).attribute("uri");
        let request_size = number(entry, "mcdata-max-data-in-single-request")?;
        Ok(id.and_then(|id| id.parse().ok()).map(|id| Self {
            id,
            name: entry.value("display-name"),
            request_size,
            is_dispatcher: entry
                .value("participant-type")
                .is_some_and(|it: String| it.to_lowercase().contains(DISPATCHER)),
        }))
    }

    fn element(&self) -> Element {
        Element::new("entry")
            .with_attribute("uri", self.id.as_str())
            .with_value("display-name", self.name.as_ref())
            .with_child(Element::new("g:mcdata-mcdata-id").with_attribute("uri", self.id.as_str()))
            .with_value("g:mcdata-max-data-in-single-request", self.request_size)
            .with_value("g:participant-type", self.is_dispatcher.then_some(DISPATCHER))
    }
}

impl GroupRule {
    fn read(rule: &Element) -> Result<Self, DecodeError> {
        Ok(Self {
            users: rule.all("one").into_iter().filter_map(|one| one.attribute("id")?.parse().ok()).collect(),
            may_transmit: switch(rule, "mcdata-allow-transmit-data-in-this-group")?,
            may_alert: switch(rule, "mcdata-allow-emergency-alert")?,
        })
    }

    fn element(&self, index: usize) -> Element {
        let users = self.users.iter().map(|user| Element::new("cp:one").with_attribute("id", user.as_str()));
        let condition = if self.users.is_empty() {
            Element::new("is-list-member")
        } else {
            Element::new("cp:identity").with_children(users)
        };
        let actions = Element::new("cp:actions")
            .with_value("g:mcdata-allow-transmit-data-in-this-group", self.may_transmit)
            .with_value("g:mcdata-allow-emergency-alert", self.may_alert);
        Element::new("cp:rule")
            .with_attribute("id", format!("rule-{index}"))
            .with_children([Element::new("cp:conditions").with_child(condition), actions])
    }
}

impl GroupDocument {
    /// Whether the rules refuse a user something. One that grants it outweighs any that does not (RFC 4745 10.2).
    pub fn refuses(&self, user: &UserId, right: impl Fn(&GroupRule) -> Option<bool>) -> bool {
        let applicable = self.rules.iter().filter(|rule| rule.users.is_empty() || rule.users.contains(user));
        applicable.filter_map(right).max() == Some(false)
    }
}

impl Document for GroupDocument {
    const MEDIA_TYPE: &'static str = "application/vnd.oma.poc.groups+xml";

    fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "group")?;
        let group = required(&root, "list-service")?;
        let id = group.attribute("uri").and_then(|uri| uri.parse().ok());
        let enablers: Vec<_> =
            group.all("service").into_iter().filter_map(|it| it.attribute("enabler")).collect();
        let allows = |service, name| {
            let covers = |icsi: &&str| {
                Service::from_icsi(icsi).is_some_and(|it| it == service || it == Service::General)
            };
            let is_supported = enablers.is_empty() || enablers.iter().any(covers);
            Ok::<_, DecodeError>(is_supported && switch(group, name)? != Some(false))
        };
        let status = |it: &Element| {
            let words =
                ["shortText", "description"].into_iter().find_map(|text| it.first(text)?.value("langText"));
            Some((it.value("id")?, words?))
        };
        let entries = group.first("list").map(|list| list.all("entry")).unwrap_or_default();
        let members = entries.into_iter().filter_map(|it| Member::read(it).transpose());
        Ok(Self {
            id: id.ok_or_else(|| unreadable("it names no group"))?,
            name: group.child("display-name").map(|name| name.text().to_owned()),
            members: members.collect::<Result<_, _>>()?,
            is_usable: group.first("on-network-disabled").or(group.first("on-network-regrouped")).is_none()
                && switch(group, "preconfigured-group-use-only")? != Some(true),
            allows_texts: allows(Service::ShortData, "mcdata-allow-short-data-service")?,
            allows_files: allows(Service::FileDistribution, "mcdata-allow-file-distribution")?,
            allows_statuses: switch(group, "mcdata-allow-enhanced-status")? != Some(false),
            text_size: number(group, "mcdata-on-network-max-data-size-for-SDS")?,
            file_size: number(group, "mcdata-on-network-max-data-size-for-FD")?,
            auto_receive_size: number(group, "mcdata-on-network-max-data-size-auto-recv")?,
            protection: protection(group, SWITCHES)?,
            statuses: group.all("status").into_iter().filter_map(status).collect(),
            rules: group.all("rule").into_iter().map(GroupRule::read).collect::<Result<_, _>>()?,
        })
    }

    fn encode(&self) -> String {
        let services = [Service::ShortData, Service::FileDistribution]
            .map(|service| Element::new("x:service").with_attribute("enabler", service.icsi()));
        let statuses = self.statuses.iter().map(|(id, words)| {
            let text = |name| {
                Element::new(name)
                    .with_children([Element::leaf("g:langType", "en"), Element::leaf("g:langText", words)])
            };
            let status = Element::new("g:status").with_child(Element::leaf("g:id", id));
            status.with_children(["g:shortText", "g:description"].map(text))
        });
        let rules = self.rules.iter().enumerate().map(|(index, rule)| rule.element(index));
        let group = Element::new("list-service")
            .with_attribute("uri", self.id.as_str())
            .with_value("display-name", self.name.as_ref())
            .with_children([
                Element::new("list").with_children(self.members.iter().map(Member::element)),
                Element::new("cp:ruleset").with_children(rules),
                Element::new("x:supported-services").with_children(services),
                Element::leaf("g:mcdata-allow-short-data-service", self.allows_texts),
                Element::leaf("g:mcdata-allow-file-distribution", self.allows_files),
                Element::leaf("g:mcdata-allow-enhanced-status", self.allows_statuses),
                Element::new("g:mcdata-enhanced-status-operational-values").with_children(statuses),
            ])
            .with_children((!self.is_usable).then(|| Element::new("g:on-network-disabled")))
            .with_value("g:mcdata-on-network-max-data-size-for-SDS", self.text_size)
            .with_value("g:mcdata-on-network-max-data-size-for-FD", self.file_size)
            .with_value("g:mcdata-on-network-max-data-size-auto-recv", self.auto_receive_size)
            .with_children(stated(SWITCHES.map(|name| format!("g:{name}")), self.protection));
        Element::within("urn:oma:xml:poc:list-service", "group")
            .with_attribute("xmlns:cp", COMMON_POLICY)
            .with_attribute("xmlns:x", "urn:oma:xml:xdm:extensions")
            .with_attribute("xmlns:g", "urn:3gpp:ns:mcpttGroupInfo:1.0")
            .with_child(group)
            .document()
    }
}
