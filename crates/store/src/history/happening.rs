//! What was done about an item, and what became of it.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::Query;
use crate::{
    Item, ItemState, Reader, Release, ReleaseStage, Report, Result,
    trail::acts::{DEADLINE_MISSED, DeskAct, SENT_AGAIN},
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Happening {
    pub at: DateTime<Utc>,
    /// Absent for what a desk or the network did by itself.
    pub by: Option<UserId>,
    pub item: Arc<Item>,
    pub what: What,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum What {
    /// The server took it, or it arrived.
    Went,
    /// It was refused, held or cancelled before it went.
    Stopped {
        state: ItemState,
        reason: Option<String>,
    },
    /// If the report states no time, it is the desk's conclusion and not the unit's word.
    Answered {
        user: UserId,
        report: Report,
    },
    /// It was offered again. One that did not go was refused or cancelled, or still waited.
    Chased {
        users: Vec<UserId>,
        went: bool,
    },
    DeadlineMissed {
        users: Vec<UserId>,
    },
    Released {
        step: Release,
    },
}

impl Happening {
    pub fn going(item: &Arc<Item>) -> Self {
        Self { at: item.happened_at(), by: item.sender.clone(), item: item.clone(), what: What::Went }
    }

    pub(super) fn answer(item: &Arc<Item>, user: &UserId, report: Report) -> Self {
        let what = What::Answered { user: user.clone(), report };
        Self { at: report.arrived_at, by: report.stated_at.map(|_| user.clone()), item: item.clone(), what }
    }

    /// As it concerns one of the item's recipients, if it does.
    pub(super) fn for_unit(&self, user: &UserId) -> Option<Self> {
        let mut own = self.clone();
        if let What::Chased { users, .. } | What::DeadlineMissed { users } = &mut own.what {
            *users = vec![users.iter().find(|it| *it == user)?.clone()];
        }
        Some(own)
    }
}

impl Reader<'_> {
    /// All but its going and its recipients' answers, as far as the query knows, in no order.
    pub(super) fn fate(&self, item: &Arc<Item>, query: &Query) -> Result<Vec<Happening>> {
        let mut fate = Vec::new();
        let mut add = |at, by: Option<&UserId>, what| {
            fate.push(Happening { at, by: by.cloned(), item: item.clone(), what });
        };
        let acts = if item.outgoing { self.acts_on(item.key)? } else { Vec::new() };
        for DeskAct { at, act, users, detail, .. } in acts.iter().cloned() {
            match act.parse() {
                Ok(state @ ItemState::Cancelled) => {
                    add(at, Some(&item.account), What::Stopped { state, reason: None })
                }
                Ok(state @ (ItemState::NotSent | ItemState::Held))
                    if item.sent_at.is_none_or(|it| at <= it) =>
                {
                    add(at, None, What::Stopped { state, reason: detail })
                }
                _ if act == DEADLINE_MISSED => add(at, None, What::DeadlineMissed { users }),
                _ => {}
            }
        }
        if item.file.is_some() {
            let mut chases: Vec<_> = acts.into_iter().filter(|it| it.act == SENT_AGAIN).collect();
            for (at, users) in self.later_offers(item.key)?.into_iter().filter(|it| query.knows_of(it.0)) {
                let chase = chases.iter_mut().rfind(|it| it.at <= at);
                let by = chase.as_ref().map_or(Some(item.account.clone()), |it| it.by.clone());
                chase.into_iter().for_each(|it| it.users.retain(|user| users.binary_search(user).is_err()));
                add(at, by.as_ref(), What::Chased { users, went: true });
            }
            for DeskAct { at, by, users, .. } in chases.into_iter().filter(|it| !it.users.is_empty()) {
                add(at, by.as_ref(), What::Chased { users, went: false });
            }
            // Each desk that received it was told.
            let mut steps = self.releases(item.key)?;
            steps.sort_by_key(|it| it.at);
            steps.dedup_by(|a, b| (a.stage, b.stage) == (ReleaseStage::Released, ReleaseStage::Released));
            for step in steps {
                let by = if step.stage == ReleaseStage::ExtensionAsked { &item.sender } else { &step.by };
                add(step.at, by.clone().as_ref(), What::Released { step });
            }
        }
        fate.retain(|it| query.knows_of(it.at));
        Ok(fate)
    }
}
