//! What really stands on the network, and how the server words it.

use std::collections::{BTreeMap, BTreeSet};

use mcdata_client::emergency::{Call, Notice};
use mcdata_wire::{GroupId, MessageId, Priority, UserId, xml::Indicators};

#[derive(Debug, Clone)]
pub(super) enum Word {
    Alert(GroupId, UserId),
    AlertEnded(GroupId, UserId),
    /// A true alert, and an end that is not true. Neither can be verified.
    AlteredAlert(GroupId, UserId),
    ForgedEnd(GroupId, UserId),
    State(GroupId, Priority, UserId),
    StateEnded(GroupId, Priority),
    /// A text or a file or, with no ID, a session.
    Item {
        id: Option<MessageId>,
        group: Option<GroupId>,
        user: UserId,
        marked: Priority,
        stated: Priority,
    },
}

impl Word {
    pub(super) fn group(&self) -> Option<&GroupId> {
        match self {
            Self::Alert(group, _)
            | Self::AlertEnded(group, _)
            | Self::AlteredAlert(group, _)
            | Self::ForgedEnd(group, _)
            | Self::State(group, ..)
            | Self::StateEnded(group, _) => Some(group),
            Self::Item { group, .. } => group.as_ref(),
        }
    }

    pub(super) fn to_notice(&self) -> Notice {
        let ad_hoc =
            self.group().filter(|group| group.user_part().starts_with("ad-hoc")).map(|_| Default::default());
        let alert = |stands| Indicators { alert: Some(stands), ad_hoc, ..Indicators::default() };
        let (from, indicators, call) = match self.clone() {
            Self::Alert(_, user) | Self::AlteredAlert(_, user) => (Some(user), alert(true), None),
            Self::AlertEnded(_, user) | Self::ForgedEnd(_, user) => {
                (None, Indicators { originated_by: Some(user), ..alert(false) }, None)
            }
            Self::State(_, state, user) => (Some(user), Indicators::of_state(state, true), None),
            Self::StateEnded(_, state) => (None, Indicators::of_state(state, false), None),
            Self::Item { id, user, marked, stated, .. } => (
                Some(user),
                Indicators::of_state(stated, true),
                Some(Call { priority: marked, stated, item: id }),
            ),
        };
        let is_unverified = matches!(self, Self::AlteredAlert(..) | Self::ForgedEnd(..));
        Notice { group: self.group().cloned(), from, indicators, call, is_unverified, ..Notice::default() }
    }
}

#[derive(Default)]
pub(super) struct Network {
    pub(super) alerts: BTreeSet<(GroupId, UserId)>,
    pub(super) states: BTreeMap<GroupId, (Priority, UserId)>,
    /// The items that the desk could not be given.
    pub(super) kept: Vec<Word>,
}

impl Network {
    pub(super) fn state_of(&self, group: &GroupId) -> Priority {
        self.states.get(group).map_or(Priority::Normal, |it| it.0)
    }

    pub(super) fn declare(&mut self, group: &GroupId, state: Priority, by: &UserId) {
        if state > self.state_of(group) {
            self.states.insert(group.clone(), (state, by.clone()));
        }
    }

    pub(super) fn all_that_stands(&self) -> Vec<Word> {
        let alerts = self.alerts.iter().cloned().map(|(group, user)| Word::Alert(group, user));
        alerts
            .chain(self.states.clone().into_iter().map(|(group, (state, by))| Word::State(group, state, by)))
            .collect()
    }
}
