//! What a client knows of the bearers that were announced to it, and what it owes the server about them (19.3).
//!
//! Time passes in ticks, so that a computer that has slept does not take its bearers for lost.

use std::{collections::BTreeMap, time::Duration};

use mcdata_wire::{
    MessageId, SipUri,
    mbms::{
        Tmgi,
        control::{Control, Mapping, Pilot},
    },
    xml::{Announcement, Listening, Suspension, Usage},
};

pub(super) const TICK: Duration = Duration::from_millis(250);
/// A bearer or a mapping of which nothing is heard for so many ticks is gone.
const SILENT_TICKS: u32 = 8;
pub(super) const MAX_BEARERS: usize = 16;
const MAX_MAPPINGS: usize = 256;

#[derive(Default)]
pub(crate) struct Bearers {
    known: BTreeMap<Tmgi, Bearer>,
    /// Each with its ticks of silence.
    mappings: Vec<(Mapping, u32)>,
}

struct Bearer {
    /// Where reports go, which is not the usual server (6.3.1.1).
    announcer: SipUri,
    wants_suspension_reports: bool,
    pilot: Option<Pilot>,
    silence: u32,
    is_cancelled: bool,
    told_listening: Option<bool>,
    told_suspending: bool,
}

impl Bearer {
    fn due(&mut self, tmgi: Tmgi) -> Option<(SipUri, Usage)> {
        let is_listening = self.pilot.is_some();
        let is_suspending = self.wants_suspension_reports && self.pilot.is_some_and(|it| it.is_suspending);
        let is_known = is_listening || self.is_cancelled || self.silence >= SILENT_TICKS;
        let listening = (is_known && self.told_listening.replace(is_listening) != Some(is_listening))
            .then(|| Listening { is_listening, session: None, bearers: vec![tmgi] });
        let suspension = (std::mem::replace(&mut self.told_suspending, is_suspending) != is_suspending)
            .then(|| Suspension { is_suspending, bearers: vec![tmgi] });
        (listening.is_some() || suspension.is_some())
            .then(|| (self.announcer.clone(), Usage { listening, suspension, ..Usage::default() }))
    }
}

impl Bearers {
    /// An update starts the bearer afresh. `can_be_heard` is false if it is no use to wait for it.
    pub(super) fn announce(&mut self, it: &Announcement, announcer: &SipUri, can_be_heard: bool) {
        if it.areas.is_empty() {
            self.known.entry(it.bearer).and_modify(|known| (known.is_cancelled, known.pilot) = (true, None));
        } else if self.known.len() < MAX_BEARERS || self.known.contains_key(&it.bearer) {
            let bearer = Bearer {
                announcer: announcer.clone(),
                wants_suspension_reports: it.wants_suspension_reports,
                pilot: None,
                silence: if can_be_heard { 0 } else { SILENT_TICKS },
                is_cancelled: false,
                told_listening: None,
                told_suspending: false,
            };
            self.known.insert(it.bearer, bearer);
        }
    }

    /// Says whether that was news.
    pub(super) fn hear(&mut self, message: Control) -> bool {
        match message {
            Control::Pilot(pilot) => {
                self.known.get_mut(&pilot.bearer).filter(|it| !it.is_cancelled).is_some_and(|bearer| {
                    bearer.silence = 0;
                    bearer.pilot.replace(pilot) != Some(pilot)
                })
            }
            Control::Map(mapping) => {
                let is_new = !self.unmap(&mapping);
                if self.mappings.len() < MAX_MAPPINGS {
                    self.mappings.push((mapping, 0));
                }
                is_new
            }
            Control::Unmap(mapping) => self.unmap(&mapping),
        }
    }

    fn unmap(&mut self, mapping: &Mapping) -> bool {
        self.mappings.extract_if(.., |it| it.0 == *mapping).count() > 0
    }

    pub(super) fn tick(&mut self) {
        for bearer in self.known.values_mut() {
            bearer.silence = bearer.silence.saturating_add(1);
            bearer.pilot.take_if(|_| bearer.silence >= SILENT_TICKS);
        }
        self.mappings.iter_mut().for_each(|it| it.1 += 1);
        self.mappings.retain(|it| it.1 < SILENT_TICKS);
    }

    /// The reports that are owed, each given once.
    pub(super) fn due(&mut self) -> Vec<(SipUri, Usage)> {
        let due = self.known.iter_mut().filter_map(|(&tmgi, bearer)| bearer.due(tmgi)).collect();
        self.known.retain(|_, bearer| !bearer.is_cancelled);
        due
    }

    pub(super) fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    pub(super) fn hears_any(&self) -> bool {
        self.known.values().any(|bearer| bearer.pilot.is_some())
    }

    /// The latest pilot of a bearer that is heard, and who announced it.
    pub(super) fn heard(&self, tmgi: Tmgi) -> Option<(Pilot, SipUri)> {
        self.known.get(&tmgi).and_then(|bearer| Some((bearer.pilot?, bearer.announcer.clone())))
    }

    /// One on a bearer that is lost counts as none.
    pub(super) fn mapping_of(&self, id: MessageId) -> Option<&Mapping> {
        self.mappings.iter().map(|it| &it.0).find(|it| it.id == id && self.heard(it.bearer).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STEADY: Option<bool> = Some(false);

    /// Gives what is reported after each step: a pilot that may be suspending, or two seconds of silence.
    fn reports(steps: &[Option<bool>]) -> Vec<(Option<bool>, Option<bool>)> {
        let (mut bearers, bearer) = (Bearers::default(), Tmgi::new([1; 6]));
        let announcement = Announcement {
            areas: vec![101],
            wants_suspension_reports: true,
            ..Announcement::cancelling(bearer)
        };
        bearers.announce(&announcement, &"mbms@mc.example".parse().unwrap(), true);
        assert_eq!(bearers.due(), []);
        let step = |step: &Option<bool>| {
            match *step {
                Some(is_suspending) => {
                    _ = bearers.hear(Control::Pilot(Pilot {
                        bearer,
                        is_suspending,
                        loss: Default::default(),
                    }))
                }
                None => (0..SILENT_TICKS).for_each(|_| bearers.tick()),
            }
            let usage = bearers.due().pop().map(|it| it.1).unwrap_or_default();
            (usage.listening.map(|it| it.is_listening), usage.suspension.map(|it| it.is_suspending))
        };
        steps.iter().map(step).collect()
    }

    #[test]
    fn each_change_of_reception_is_reported_once() {
        assert_eq!(
            reports(&[None, None, STEADY, STEADY, Some(true), STEADY, None]),
            [
                (Some(false), None),
                (None, None),
                (Some(true), None),
                (None, None),
                (None, Some(true)),
                (None, Some(false)),
                (Some(false), None)
            ]
        );
    }
}
