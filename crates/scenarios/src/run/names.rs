//! Turns a scenario's short names into IDs, and back.

use std::collections::BTreeMap;

use mcdata_desk::{Code, ConversationId, MessageId, Party, Problem};
use mcdata_wire::SipUri;

use crate::scenario::Target;

#[derive(Default)]
pub(super) struct Names {
    addresses: BTreeMap<String, SipUri>,
    /// For a name that nothing else explains.
    host: String,
    items: Vec<(String, Sent)>,
    /// Of the files that were sent again: the first ID, and each under which one was offered anew.
    again: Vec<(MessageId, Vec<MessageId>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Sent {
    pub(super) id: MessageId,
    pub(super) conversation: ConversationId,
}

impl Names {
    /// The first meaning of a name stands.
    pub(super) fn learn(&mut self, name: &str, id: impl Into<SipUri>) {
        let id = self.addresses.entry(name.to_lowercase()).or_insert(id.into());
        if self.host.is_empty() {
            id.host().clone_into(&mut self.host);
        }
    }

    pub(super) fn known(&self) -> impl Iterator<Item = SipUri> {
        self.addresses.values().cloned()
    }

    pub(super) fn note_sent(&mut self, label: Option<&String>, id: MessageId, conversation: ConversationId) {
        self.items.extend(label.map(|label| (label.clone(), Sent { id, conversation })));
    }

    pub(super) fn id<Id: From<SipUri>>(&self, name: &str) -> Result<Id, Problem> {
        let known = self.addresses.get(&name.to_lowercase()).cloned();
        let made = || name.parse().or(format!("{}@{}", name.to_lowercase(), self.host).parse()).ok();
        let id = known.or_else(made).ok_or_else(|| Problem::new(Code::Usage, format!("{name} is no ID.")))?;
        Ok(id.into())
    }

    pub(super) fn optional<Id: From<SipUri>>(&self, name: Option<&String>) -> Result<Option<Id>, Problem> {
        name.map(|name| self.id(name)).transpose()
    }

    pub(super) fn party(&self, Target { to, group, to_alias }: &Target) -> Result<Party, Problem> {
        let (user, group) = (self.optional(to.as_ref())?, self.optional(group.as_ref())?);
        let role = self.optional(to_alias.as_ref())?.map(Party::Role);
        Ok(group.map(Party::Group).or(user.map(Party::User)).or(role).unwrap_or(Party::Unknown))
    }

    pub(super) fn sent(&self, label: &str) -> Option<Sent> {
        self.items.iter().rfind(|it| it.0 == label).map(|it| it.1)
    }

    pub(super) fn note_sent_again(&mut self, id: MessageId) {
        self.again.push((id, Vec::new()));
    }

    /// Whoever has rejected a file gets its next offer as a new one, in the same conversation.
    pub(super) fn note_offer(&mut self, id: MessageId, conversation: ConversationId) {
        let is_new = !self.is_of_case(&id.to_string());
        let is_of_it =
            |first| self.items.iter().any(|(_, it)| it.id == first && it.conversation == conversation);
        if let Some((_, later)) = self.again.iter_mut().rfind(|it| is_new && is_of_it(it.0)) {
            later.push(id);
        }
    }

    /// The latest first. Empty unless the file was sent again, and otherwise ending with `id`.
    pub(super) fn offers_of(&self, id: MessageId) -> Vec<MessageId> {
        let again = self.again.iter().rev().filter(|it| it.0 == id);
        again.clone().flat_map(|it| it.1.iter().rev().copied()).chain(again.take(1).map(|it| it.0)).collect()
    }

    pub(super) fn is_of_case(&self, id: &str) -> bool {
        self.items
            .iter()
            .map(|it| &it.1.id)
            .chain(self.again.iter().flat_map(|it| &it.1))
            .any(|it| it.to_string() == id)
    }

    /// Whether a value in an event is what a scenario calls by this word.
    pub(super) fn means(&self, word: &str, value: &str) -> bool {
        word == value
            || self.sent(word).is_some_and(|it| {
                value.parse().is_ok_and(|id| id == it.id || self.offers_of(it.id).contains(&id))
            })
            || self.id::<SipUri>(word).is_ok_and(|id| value.contains(':') && value.parse() == Ok(id))
    }

    /// What a scenario would call it.
    pub(super) fn shorten<'a>(&'a self, value: &'a str) -> &'a str {
        let item = self.items.iter().find(|it| it.1.id.to_string() == value).map(|it| &it.0);
        item.or(self.addresses.iter().find(|it| it.1.as_str() == value).map(|it| it.0))
            .map_or(value, String::as_str)
    }

    /// Fills in `{id}` and `{conversation}`, of the labelled item or else the latest.
    pub(super) fn fill(&self, text: &str, label: Option<&String>) -> String {
        let Some(sent) = label.map_or(self.items.last().map(|it| it.1), |label| self.sent(label)) else {
            return text.to_owned();
        };
        text.replace("{id}", &sent.id.to_string()).replace("{conversation}", &sent.conversation.to_string())
    }
}
