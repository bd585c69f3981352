//! The faults that are switched on.

use std::mem::discriminant;

use mcdata_steering::{Fault, StandingFault};
use mcdata_wire::UserId;
use parking_lot::Mutex;

#[derive(Default)]
pub(crate) struct Faults(Mutex<Vec<StandingFault>>);

impl Faults {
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
        let kind = discriminant(&like.fault);
        self.0.lock().retain(|it| discriminant(&it.fault) != kind || it.user != like.user);
    }

    pub(crate) fn clear(&self) {
        self.0.lock().clear();
    }

    /// What `pick` makes of the latest fault that this user meets, which has then struck once more.
    pub(crate) fn strike<T>(&self, user: &UserId, pick: impl Fn(&Fault) -> Option<T>) -> Option<T> {
        let mut all = self.0.lock();
        let mut met = all.iter_mut().rev().filter(|it| it.user.as_ref().is_none_or(|whose| whose == user));
        let (picked, times) = met.find_map(|it| Some((pick(&it.fault)?, &mut it.times)))?;
        *times = times.map(|times| times.saturating_sub(1));
        all.retain(|it| it.times != Some(0));
        Some(picked)
    }

    pub(crate) fn strikes(&self, user: &UserId, fault: &Fault) -> bool {
        self.strike(user, |it| (it == fault).then_some(())).is_some()
    }
}
