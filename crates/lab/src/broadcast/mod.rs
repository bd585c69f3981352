//! The lab's radio network: a bearer for each area, and the BM-SC that sends files on them.
//!
//! The MCData server decides what is announced and what is broadcast: see `server::bearers`.

mod bearer;
pub(crate) mod bmsc;
mod plan;

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use mcdata_steering::BroadcastMethod;
use mcdata_wire::mbms::control::SimulatedLoss;
use parking_lot::Mutex;

pub(crate) use self::{
    bearer::{Bearer, BearerFault, Phase, QCI},
    plan::Plan,
};

pub(crate) struct Air {
    pub(crate) bearers: Vec<Arc<Bearer>>,
    pub(crate) method: Mutex<BroadcastMethod>,
    pub(crate) loss: Mutex<SimulatedLoss>,
    /// What unicast would have taken for those who were served by broadcast.
    pub(crate) unicast_octets: AtomicU64,
    pub(crate) broadcast_octets: Arc<AtomicU64>,
    pub(crate) repair_octets: AtomicU64,
}

impl Air {
    pub(crate) fn new(plan: &Plan) -> Self {
        let sent = Arc::<AtomicU64>::default();
        let bearer = |(number, area): (u8, &plan::Area)| {
            Arc::new(Bearer::new(number, area.clone(), plan.rate, sent.clone()))
        };
        Self {
            bearers: (1..).zip(&plan.areas).map(bearer).collect(),
            method: Mutex::new(plan.method),
            loss: Mutex::new(SimulatedLoss { share: plan.loss, seed: plan.seed }),
            unicast_octets: AtomicU64::new(0),
            broadcast_octets: sent,
            repair_octets: AtomicU64::new(0),
        }
    }

    pub(crate) fn uses(&self, method: BroadcastMethod) -> bool {
        [method, BroadcastMethod::Both].contains(&self.method.lock())
    }

    pub(crate) fn count_served(&self, recipients: usize, size: u64) {
        self.unicast_octets.fetch_add(size * recipients as u64, Ordering::Relaxed);
    }
}
