//! What was done about an item, and what became of it.

use std::sync::Arc;

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_wire::UserId;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::Query;
use crate::{
    Absence, Item, ItemState, Party, Reader, Release, ReleaseStage, Report, Result,
    presence::Sighting,
    trail::acts::{DEADLINE_MISSED, DeskAct, SENT_AGAIN},
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Happening {
    pub at: DateTime<Utc>,
    /// Absent for what a desk or the network did by itself.
    pub by: Option<UserId>,
    /// When it was written or ordered, if it then waited a minute or more before it went.
    pub waited_since: Option<DateTime<Utc>>,
    pub item: Arc<Item>,
    pub what: What,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum What {
    /// The server took it, or it arrived.
    Went,
    /// It was refused, held or cancelled before it went. If it is `sent`, that is so for a part of its audience.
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
        /// Why it was refused.
        reason: Option<String>,
    },
    DeadlineMissed {
        users: Vec<UserId>,
    },
    Released {
        step: Release,
    },
    /// Unless it `is_exact`, the desk found the unit so, and it may have signed out earlier.
    SignedOut {
        user: UserId,
        is_exact: bool,
    },
    SignedIn {
        user: UserId,
    },
}

impl Happening {
    fn new(at: DateTime<Utc>, by: Option<&UserId>, item: &Arc<Item>, what: What) -> Self {
        Self { at, by: by.cloned(), waited_since: None, item: item.clone(), what }
    }

    fn after_waiting(self, since: Option<DateTime<Utc>>) -> Self {
        Self { waited_since: since.filter(|&it| self.at - it >= TimeDelta::minutes(1)), ..self }
    }

    pub fn going(item: &Arc<Item>) -> Self {
        Self::new(item.happened_at(), item.sender.as_ref(), item, What::Went).after_waiting(Some(item.at))
    }

    pub(super) fn answer(item: &Arc<Item>, user: &UserId, report: Report) -> Self {
        let by = report.stated_at.map(|_| user);
        Self::new(report.arrived_at, by, item, What::Answered { user: user.clone(), report })
    }

    pub(super) fn sighting(item: &Arc<Item>, user: &UserId, Sighting { at, change, .. }: Sighting) -> Self {
        let what = match change.absence(at) {
            Some(Absence { is_exact, .. }) => What::SignedOut { user: user.clone(), is_exact },
            None => What::SignedIn { user: user.clone() },
        };
        Self::new(at, Some(user), item, what)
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
        let acts = if item.outgoing { self.acts_on(item.key)? } else { Vec::new() };
        let mut fate: Vec<_> = acts.iter().filter_map(|act| setback(item, act.clone())).collect();
        fate.extend(self.chases(item, acts, query)?);
        if item.file.is_some() {
            // Each desk that received it was told of its end.
            let mut steps = self.releases(item.key)?;
            steps.sort_by_key(|it| it.at);
            steps.dedup_by(|a, b| (a.stage, b.stage) == (ReleaseStage::Released, ReleaseStage::Released));
            fate.extend(steps.into_iter().map(|step| {
                let by = if step.stage == ReleaseStage::ExtensionAsked { &item.sender } else { &step.by };
                Happening::new(step.at, by.clone().as_ref(), item, What::Released { step })
            }));
        }
        fate.retain(|it| query.knows_of(it.at));
        Ok(fate)
    }

    /// Each later offer comes of the latest order before it. What is left of an order did not go.
    fn chases(&self, item: &Arc<Item>, acts: Vec<DeskAct>, query: &Query) -> Result<Vec<Happening>> {
        let mut orders: Vec<DeskAct> = Vec::new();
        for act in acts.into_iter().filter(|it| query.knows_of(it.at)) {
            match orders.last_mut() {
                _ if act.act == SENT_AGAIN => orders.push(act),
                Some(order) if act.act == ItemState::Sent.as_str() => order.detail = act.detail,
                _ => {}
            }
        }
        let mut chases = Vec::new();
        for (at, users) in self.later_offers(item.key)?.into_iter().filter(|it| query.knows_of(it.0)) {
            let mut order = orders.iter_mut().rfind(|it| it.at <= at);
            order.iter_mut().for_each(|it| it.users.retain(|user| users.binary_search(user).is_err()));
            let by = order.as_ref().map_or(Some(&item.account), |it| it.by.as_ref());
            let chase = Happening::new(at, by, item, What::Chased { users, went: true, reason: None });
            chases.push(chase.after_waiting(order.map(|it| it.at)));
        }
        for DeskAct { at, by, users, detail: reason, .. } in
            orders.into_iter().filter(|it| !it.users.is_empty())
        {
            chases.push(Happening::new(at, by.as_ref(), item, What::Chased { users, went: false, reason }));
        }
        Ok(chases)
    }
}

fn setback(item: &Arc<Item>, DeskAct { at, act, users, detail, .. }: DeskAct) -> Option<Happening> {
    let (by, what) = match act.parse() {
        Ok(state @ ItemState::Cancelled) => (Some(&item.account), What::Stopped { state, reason: None }),
        Ok(state @ (ItemState::NotSent | ItemState::Held)) if item.sent_at.is_none_or(|it| at <= it) => {
            (None, What::Stopped { state, reason: detail })
        }
        Ok(state @ ItemState::Sent) if item.party == Party::Several => {
            (None, What::Stopped { state, reason: detail })
        }
        _ if act == DEADLINE_MISSED => (None, What::DeadlineMissed { users }),
        _ => return None,
    };
    Some(Happening::new(at, by, item, what))
}
