//! The groups that the lab has made on request (clause 24). Their members count as affiliated.

use std::collections::VecDeque;

use mcdata_wire::{GroupId, UserId};
use parking_lot::Mutex;
use uuid::Uuid;

/// Beyond these, the oldest are forgotten.
const MAX_GROUPS: usize = 200;
pub(crate) const MAX_MEMBERS: usize = 100;

#[derive(Clone)]
pub(crate) struct AdHocGroup {
    pub(crate) id: GroupId,
    pub(crate) members: Vec<UserId>,
    /// The standing group whose key protects it.
    pub(crate) preconfigured: Option<GroupId>,
}

#[derive(Default)]
pub(crate) struct AdHocGroups(Mutex<VecDeque<AdHocGroup>>);

impl AdHocGroups {
    pub(crate) fn make(
        &self,
        domain: &str,
        members: Vec<UserId>,
        preconfigured: Option<GroupId>,
    ) -> Option<GroupId> {
        let id: GroupId = format!("sip:ad-hoc-{}@{domain}", Uuid::new_v4().simple()).parse().ok()?;
        let mut all = self.0.lock();
        all.push_front(AdHocGroup { id: id.clone(), members, preconfigured });
        all.truncate(MAX_GROUPS);
        Some(id)
    }

    pub(crate) fn get(&self, id: &GroupId) -> Option<AdHocGroup> {
        self.0.lock().iter().find(|it| it.id == *id).cloned()
    }

    pub(crate) fn has_member(&self, id: &GroupId, user: &UserId) -> bool {
        self.0.lock().iter().any(|it| it.id == *id && it.members.contains(user))
    }
}
