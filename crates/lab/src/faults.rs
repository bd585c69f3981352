//! The faults that are switched on.

use std::{mem::discriminant, sync::Arc};

use mcdata_steering::{Fault, Habit, StandingFault};
use mcdata_wire::UserId;
use parking_lot::Mutex;

use crate::decisions::Decisions;

pub(crate) struct Faults(Mutex<Vec<StandingFault>>, Arc<Decisions>);

impl Faults {
    pub(crate) fn new(decisions: Arc<Decisions>) -> Self {
        Self(Mutex::default(), decisions)
    }

    pub(crate) fn all(&self) -> Vec<StandingFault> {
        self.0.lock().clone()
    }

    pub(crate) fn are_off(&self) -> bool {
        self.0.lock().is_empty()
    }

    pub(crate) fn set(&self, fault: StandingFault) {
        self.remove(&fault);
        self.0.lock().push(fault);
    }

    pub(crate) fn remove(&self, like: &StandingFault) {
        let is_same_kind = |it: &Fault| match it {
            Fault::Habit { .. } => *it == like.fault,
            _ => discriminant(it) == discriminant(&like.fault),
        };
        self.0.lock().retain(|it| !is_same_kind(&it.fault) || it.user != like.user);
    }

    pub(crate) fn clear(&self) {
        self.0.lock().clear();
    }

    /// What `pick` makes of the latest fault that this user meets, which has then struck once more.
    pub(crate) fn strike<T>(&self, user: &UserId, pick: impl Fn(&Fault) -> Option<T>) -> Option<T> {
        let mut all = self.0.lock();
        let mut met = all.iter_mut().rev().filter(|it| it.user.as_ref().is_none_or(|whose| whose == user));
        let (picked, met) = met.find_map(|it| Some((pick(&it.fault)?, it)))?;
        self.1.note(format!(
            "{user} met the fault `{}`.",
            StandingFault { user: None, times: None, ..met.clone() }
        ));
        met.times = met.times.map(|times| times.saturating_sub(1));
        all.retain(|it| it.times != Some(0));
        Some(picked)
    }

    pub(crate) fn shows(&self, user: &UserId, name: Habit) -> bool {
        self.strikes(user, &Fault::Habit { name })
    }

    pub(crate) fn strikes(&self, user: &UserId, fault: &Fault) -> bool {
        self.strike(user, |it| (it == fault).then_some(())).is_some()
    }
}
