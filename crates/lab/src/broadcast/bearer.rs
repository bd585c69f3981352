//! One area's bearer, and the multicast groups that stand in for it.

use std::{
    collections::BTreeSet,
    net::Ipv4Addr,
    sync::{Arc, atomic::AtomicU64},
};

use mcdata_transport::broadcast::Emitter;
use mcdata_wire::{
    Body, GroupId,
    mbms::{
        Tmgi,
        control::{Control, Pilot, SimulatedLoss},
        subchannels,
    },
    xml::{Announcement, Usage},
};
use parking_lot::{Mutex, MutexGuard};
use tokio::time::Instant;

use super::plan::Area;

/// The network 001 01, which is set aside for tests.
const PLMN: [u8; 3] = [0x00, 0xF1, 0x10];
/// That of mission critical data (TS 23.203 6.1.7).
pub(crate) const QCI: u8 = 70;

pub(crate) struct Bearer {
    pub(crate) area: Area,
    pub(crate) tmgi: Tmgi,
    /// The bearer that has the general purpose subchannel, if that is another.
    pub(crate) control_tmgi: Option<Tmgi>,
    rate: u32,
    sent: Arc<AtomicU64>,
    state: Mutex<State>,
}

pub(crate) struct State {
    pub(crate) phase: Phase,
    pub(crate) trouble: Option<BearerFault>,
    /// Set while it is announced.
    pub(crate) channels: Option<Channels>,
    pub(crate) used_at: Instant,
    pub(crate) transmissions: usize,
    pub(crate) groups: BTreeSet<GroupId>,
    pub(crate) problem: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// It is announced again when it is needed.
    Idle,
    /// Until a tester has it announced again.
    Cancelled,
    /// Announced, but not started.
    Waiting,
    OnAir,
}

/// What the radio does to a bearer. The server learns of it only from its listeners.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BearerFault {
    Lost,
    Suspending,
}

#[derive(Clone)]
pub(crate) struct Channels {
    pub(crate) control: Arc<Emitter>,
    pub(crate) media: Arc<Emitter>,
}

/// Keeps a bearer from counting as unused.
pub(crate) struct InUse(Arc<Bearer>);

impl Drop for InUse {
    fn drop(&mut self) {
        let mut state = self.0.state();
        (state.transmissions, state.used_at) = (state.transmissions - 1, Instant::now());
    }
}

impl Bearer {
    pub(super) fn new(number: u8, area: Area, rate: u32, sent: Arc<AtomicU64>) -> Self {
        let [a, b, c] = PLMN;
        let tmgi = Tmgi::new([0, 0, number, a, b, c]);
        let control_tmgi = area.separate_control.then(|| Tmgi::new([0, 1, number, a, b, c]));
        let state = State {
            phase: Phase::Idle,
            trouble: None,
            channels: None,
            used_at: Instant::now(),
            transmissions: 0,
            groups: BTreeSet::new(),
            problem: None,
        };
        Self { area, tmgi, control_tmgi, rate, sent, state: Mutex::new(state) }
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock()
    }

    pub(crate) fn channels(&self) -> Option<Channels> {
        self.state().channels.clone()
    }

    pub(crate) fn tmgis(&self) -> impl Iterator<Item = Tmgi> + use<> {
        self.control_tmgi.into_iter().chain([self.tmgi])
    }

    /// Takes new addresses, and says whether it could. A file that is under way stays on the old ones.
    pub(crate) fn open(&self, phase: Phase) -> bool {
        let open = |rate, sent| Emitter::open(Ipv4Addr::LOCALHOST, rate, sent).map(Arc::new);
        let opened = open(u32::MAX, Arc::default())
            .and_then(|control| Ok(Channels { control, media: open(self.rate, self.sent.clone())? }));
        let in_words = |error| format!("Multicast is not available: {error}. Files go by unicast.");
        let mut state = self.state();
        state.problem = opened.as_ref().err().map(in_words);
        if let Ok(channels) = opened {
            (state.channels, state.phase, state.used_at, state.trouble) =
                (Some(channels), phase, Instant::now(), None);
        }
        state.problem.is_none()
    }

    /// Says whether it was announced.
    pub(crate) fn close(&self, phase: Phase) -> bool {
        let mut state = self.state();
        (state.phase, state.trouble) = (phase, None);
        state.channels.take().inspect(|it| it.media.mute(true)).is_some()
    }

    pub(crate) fn set_trouble(&self, trouble: Option<BearerFault>) {
        let (mut state, is_lost) = (self.state(), trouble == Some(BearerFault::Lost));
        state.trouble = trouble.filter(|_| state.channels.is_some());
        if let Some(Channels { control, media }) = &state.channels {
            media.mute(is_lost);
            control.mute(is_lost && self.control_tmgi.is_none());
        }
    }

    pub(crate) fn occupy(self: &Arc<Self>) -> InUse {
        self.state().transmissions += 1;
        InUse(self.clone())
    }

    pub(crate) fn is_unused(&self) -> bool {
        let state = self.state();
        state.channels.is_some()
            && state.transmissions == 0
            && self.area.idle_time().is_some_and(|it| state.used_at.elapsed() > it)
    }

    /// Its announcement as things stand, which is a cancellation once it is closed (19.2.2).
    pub(crate) fn announcement(&self) -> Body {
        let control = self.channels().map(|it| it.control);
        let announce = |bearer| match control {
            None => Announcement::cancelling(bearer),
            Some(_) => Announcement {
                bearer,
                qci: Some(QCI),
                areas: vec![self.area.id.0],
                general_purpose_line: (bearer == self.control_tmgi.unwrap_or(self.tmgi))
                    .then_some(subchannels::GENERAL_PURPOSE_LINE),
                wants_suspension_reports: bearer == self.tmgi,
            },
        };
        let usage = Some(Usage { announcements: self.tmgis().map(announce).collect(), ..Usage::default() });
        let sdp = control.map(|it| subchannels::encode(it.source(), it.channel()).into());
        Body { usage, sdp, ..Body::default() }
    }

    /// A failure to send is no different from a loss on the air.
    pub(crate) async fn send_pilots(&self, loss: SimulatedLoss) {
        let (channels, trouble) = {
            let state = self.state();
            (state.channels.clone().filter(|_| state.phase == Phase::OnAir), state.trouble)
        };
        let heard = self.tmgis().filter(|&it| it != self.tmgi || trouble != Some(BearerFault::Lost));
        let is_suspending = trouble == Some(BearerFault::Suspending);
        let pilot = |bearer| Control::Pilot(Pilot { bearer, is_suspending, loss }).encode();
        if let Some(channels) = channels {
            _ = channels.control.emit(&heard.flat_map(pilot).collect::<Vec<_>>()).await;
        }
    }
}
