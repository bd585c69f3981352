//! What the network's documents let the user do (11.1). With no documents all may be tried, and the server decides.

use mcdata_gate::Parties;
pub use mcdata_gate::Policy;

pub use super::profile::Demand;
use mcdata_problem::Code;
use mcdata_wire::{GroupId, UserId, xml::configuration::Permission};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{Limits, Profile};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, TS, JsonSchema, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
pub enum Right {
    Text,
    File,
    Status,
    Alert,
    Emergency,
    ImminentPeril,
    CancelOwnAlert,
    CancelAlert,
    CancelImminentPeril,
    /// To end a sender's transmission.
    Release,
}

#[derive(Debug, Clone, Copy)]
pub enum Towards<'a> {
    Group(&'a GroupId),
    User(&'a UserId),
    /// A user whom no document lists.
    Stranger,
}

/// A stable code, and a sentence for a person.
pub type Denial = (Code, &'static str);

const ACCOUNT_OFF: Denial =
    (Code::AccountDisabled, "Your user profile is switched off. Ask your administrator.");
const MAY_NOT_SEND: Denial = (
    Code::SendingForbidden,
    "The network does not let you send texts or files. Ask your administrator for that right.",
);
const NOT_A_CONTACT: Denial = (
    Code::ContactForbidden,
    "You may not contact this user directly. Use a group that you share, or ask your administrator.",
);
const GROUP_OFF: Denial =
    (Code::GroupDisabled, "This group is switched off. Use another, or ask your administrator.");
const NOT_IN_GROUP: Denial =
    (Code::GroupSendingForbidden, "You may not send to this group. Ask your administrator for that right.");
const NO_TEXTS: Denial =
    (Code::TextsForbidden, "This group does not take texts. Use another group, or ask your administrator.");
const NO_FILES: Denial = (
    Code::FilesForbidden,
    "This group does not take files. Send to units one by one, or ask your administrator.",
);
const NO_STATUSES: Denial =
    (Code::StatusesForbidden, "This group does not take statuses. Send a text instead.");
const NO_ALERT: Denial = (Code::AlertForbidden, "You may not raise an alert here. Call for help by radio.");
const NO_EMERGENCY: Denial = (
    Code::EmergencyForbidden,
    "You may not send this as an emergency. Use the radio, and send it at normal priority.",
);
const NO_PERIL: Denial = (
    Code::ImminentPerilForbidden,
    "You may not send this as imminent peril. Use the radio, and send it at normal priority.",
);
const NO_CANCELLING: Denial =
    (Code::Forbidden, "You may not cancel this. Ask a dispatcher who has that right.");
const NO_RELEASING: Denial =
    (Code::Forbidden, "You may not end this sender's transmissions. Ask a dispatcher who has that right.");
pub const NEEDS_NETWORK: Denial =
    (Code::OffNetwork, "This needs the network, and the desk is off-network. Go back on the network first.");
const NO_PRIORITY_OFF_NETWORK: Denial =
    (Code::OffNetwork, "Nothing has priority off-network. Raise an alert, and send this as it is.");
/// One datagram holds the text and all that goes with it.
const MAX_TEXT_OFF_NETWORK: u64 = 60_000;

impl Right {
    fn has_content(self) -> bool {
        matches!(self, Self::Text | Self::File | Self::Status)
    }
}

fn first_that_holds<const N: usize>(reasons: [(bool, Denial); N]) -> Option<Denial> {
    reasons.into_iter().find_map(|(holds, denial)| holds.then_some(denial))
}

impl Profile {
    pub fn denial(&self, right: Right, towards: Towards<'_>) -> Option<Denial> {
        if self.is_off_network
            && !right.has_content()
            && !matches!(right, Right::Alert | Right::CancelOwnAlert)
        {
            let is_urgent = matches!(right, Right::Emergency | Right::ImminentPeril);
            return Some(if is_urgent { NO_PRIORITY_OFF_NETWORK } else { NEEDS_NETWORK });
        }
        if self.trial.ignores_rights {
            return None;
        }
        let by_group =
            if let Towards::Group(group) = towards { self.group_denial(right, group) } else { None };
        self.user_denial(right, towards).or(by_group)
    }

    fn user_denial(&self, right: Right, towards: Towards<'_>) -> Option<Denial> {
        let (documents, user) = (&self.documents, self.documents.user.as_ref()?);
        let lacks = |permission| !user.permissions.contains(&permission);
        let (is_group, other) = match towards {
            Towards::Group(_) => (true, None),
            Towards::User(user) => (false, Some(user)),
            Towards::Stranger => (false, None),
        };
        let is_unlisted =
            !documents.contacts.is_empty() && other.is_none_or(|it| !documents.contacts.contains(it));
        let may_release =
            is_group || other.is_some_and(|it| *it == self.user || documents.releasable.contains(it));
        let specific = match right {
            Right::Text | Right::File | Right::Status => (lacks(Permission::Transmit), MAY_NOT_SEND),
            Right::Alert => (lacks(Permission::Alert), NO_ALERT),
            Right::Emergency if is_group => (lacks(Permission::GroupEmergency), NO_EMERGENCY),
            Right::Emergency => (lacks(Permission::PrivateEmergency), NO_EMERGENCY),
            Right::ImminentPeril => (lacks(Permission::ImminentPeril), NO_PERIL),
            Right::CancelOwnAlert => (lacks(Permission::CancelOwnAlert), NO_CANCELLING),
            Right::CancelAlert => (lacks(Permission::CancelAnyAlert), NO_CANCELLING),
            Right::CancelImminentPeril => (lacks(Permission::CancelImminentPeril), NO_CANCELLING),
            Right::Release => (!may_release, NO_RELEASING),
        };
        first_that_holds([
            (!user.is_enabled, ACCOUNT_OFF),
            specific,
            (right.has_content() && !is_group && is_unlisted, NOT_A_CONTACT),
        ])
    }

    fn group_denial(&self, right: Right, id: &GroupId) -> Option<Denial> {
        let protection = self
            .demands(&Parties { group: Some(id.clone()), user: None })
            .err()
            .filter(|_| right.has_content());
        let Some(group) = self.documents.groups.get(id) else { return protection };
        let reasons = [
            (!group.is_usable && (right.has_content() || right == Right::Alert), GROUP_OFF),
            (right == Right::Alert && group.refuses(&self.user, |rule| rule.may_alert), NO_ALERT),
            (right.has_content() && group.refuses(&self.user, |rule| rule.may_transmit), NOT_IN_GROUP),
            (matches!(right, Right::Text | Right::Status) && !group.allows_texts, NO_TEXTS),
            (right == Right::File && !group.allows_files, NO_FILES),
            (right == Right::Status && !group.allows_statuses, NO_STATUSES),
        ];
        protection.or(first_that_holds(reasons))
    }

    /// The lowest of the network's limits, and of the group's or those between two users.
    pub fn limits_for(&self, group: Option<&GroupId>) -> Limits {
        if self.is_off_network {
            return Limits { text_size: Some(MAX_TEXT_OFF_NETWORK), ..Limits::default() };
        }
        if self.trial.ignores_limits {
            return self.less_protection(Limits { file_size: None, text_size: None, ..self.limits }, group);
        }
        let document = group.and_then(|id| self.documents.groups.get(id));
        let per_request = match group {
            Some(_) => {
                document.and_then(|it| it.members.iter().find(|member| member.id == self.user)?.request_size)
            }
            None => self.documents.user.as_ref().and_then(|user| user.one_to_one_size),
        };
        let lowest = |network, of_group: Option<Option<u64>>| {
            [network, of_group.flatten(), per_request].into_iter().flatten().min()
        };
        let limits = Limits {
            file_size: lowest(self.limits.file_size, document.map(|it| it.file_size)),
            text_size: lowest(self.limits.text_size, document.map(|it| it.text_size)),
            auto_receive_size: document.and_then(|it| it.auto_receive_size).or(self.limits.auto_receive_size),
            ..self.limits
        };
        self.less_protection(limits, group)
    }
}
