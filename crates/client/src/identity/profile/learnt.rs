//! What the network has shown of its groups, beyond what the profile and the documents say.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use mcdata_wire::{
    GroupId, UserId,
    xml::{Info, RequestType},
};
use serde::{Deserialize, Serialize};

use super::{Group, Profile};

const MAX_AD_HOC_GROUPS: usize = 200;
const MAX_AD_HOC_MEMBERS: usize = 100;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Learnt {
    /// Those who have been affiliated to a group that does not list them.
    pub unlisted: BTreeMap<GroupId, BTreeSet<UserId>>,
    /// Oldest first.
    pub ad_hoc: Vec<AdHocGroup>,
}

/// A group that the network has made (clause 24). It has no document, and nobody is told its members.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct AdHocGroup {
    pub id: GroupId,
    /// Those who have been heard in it, in that order.
    pub members: Vec<UserId>,
    /// The standing group whose key protects it.
    pub preconfigured: Option<GroupId>,
    pub is_of_alert: bool,
}

impl Profile {
    pub fn ad_hoc_group(&self, id: &GroupId) -> Option<&AdHocGroup> {
        self.learnt.ad_hoc.iter().find(|it| it.id == *id)
    }

    /// The ad hoc group that a request came from, if it shows anything new of that.
    pub(crate) fn news_of_ad_hoc(&self, info: &Info) -> Option<AdHocGroup> {
        let is_of_alert = info.indicators.ad_hoc.is_some();
        let is_ad_hoc = is_of_alert || info.request_type.is_some_and(RequestType::is_ad_hoc);
        let id = info.calling_group.as_ref().filter(|id| is_ad_hoc && self.group(id).is_none())?;
        let known = self.ad_hoc_group(id);
        let new = || AdHocGroup { id: id.clone(), members: Vec::new(), preconfigured: None, is_of_alert };
        let mut group = known.cloned().unwrap_or_else(new);
        let is_new = |it: &UserId| {
            *it != self.user && !group.members.contains(it) && group.members.len() < MAX_AD_HOC_MEMBERS
        };
        group.members.extend(info.calling_user.clone().filter(is_new));
        group.preconfigured = group.preconfigured.or(info.preconfigured_group.clone());
        Some(group).filter(|it| Some(it) != known)
    }

    pub(crate) fn learn_ad_hoc(&mut self, group: AdHocGroup) {
        let all = &mut self.learnt.ad_hoc;
        all.retain(|it| it.id != group.id);
        all.drain(..all.len().saturating_sub(MAX_AD_HOC_GROUPS - 1));
        all.push(group);
    }

    /// Those of these users whom a group lacks, as far as it has room.
    pub(crate) fn strangers_to<'a>(
        &self,
        id: &GroupId,
        users: impl Iterator<Item = &'a UserId>,
    ) -> Vec<UserId> {
        let Some(group) = self.group(id) else { return Vec::new() };
        let mut known: HashSet<_> = group.members.iter().chain([&self.user]).collect();
        users
            .filter(|it| known.insert(it))
            .take(Group::MAX_MEMBERS.saturating_sub(group.members.len()))
            .cloned()
            .collect()
    }

    /// From now on they count as members.
    pub(crate) fn learn_members(&mut self, id: &GroupId, users: Vec<UserId>) {
        if let Some(group) = self.groups.iter_mut().find(|it| it.id == *id && !users.is_empty()) {
            group.members.extend_from_slice(&users);
            self.learnt.unlisted.entry(id.clone()).or_default().extend(users);
        }
    }

    /// For a profile that takes another's place.
    pub(crate) fn inherit(&mut self, learnt: &Learnt) {
        self.learnt.ad_hoc.clone_from(&learnt.ad_hoc);
        for (id, users) in &learnt.unlisted {
            self.learn_members(id, self.strangers_to(id, users.iter()));
        }
    }
}
