//! When a window's page is loaded again, and when that counts as having failed. It is given the time.

use std::time::{Duration, Instant};

/// A page that asks for events is answered within this even if there are none, so a sound one asks this often.
pub(super) const BEAT: Duration = Duration::from_secs(1);
pub(super) const TICK: Duration = Duration::from_millis(500);
/// After such a gap between ticks the computer has slept or stalled, and the page with it.
const GAP: Duration = Duration::from_secs(2);
const HUNG_AFTER: Duration = Duration::from_secs(4);
/// A reload has failed if the page is not back within this, though it is left to finish.
const BACK_WITHIN: Duration = Duration::from_secs(5);
/// What a page is given to load, and to recover by itself once reloading has stopped helping.
const PATIENCE: Duration = Duration::from_secs(30);
/// Reloads in a row, with less than `PATIENCE` of health between them, that are made without waiting.
const PROMPT_RELOADS: u32 = 3;

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
enum Phase {
    #[default]
    Loading,
    Running,
    Dead,
}

/// Time is counted in ticks, so a machine that is too busy to tick on time gives the page longer too.
#[derive(Debug, Default)]
pub(super) struct Watch {
    phase: Phase,
    ticked_at: Option<Instant>,
    silent_for: Duration,
    running_for: Duration,
    reloads: u32,
    has_failed: bool,
}

impl Watch {
    pub(super) fn heard(&mut self) {
        self.phase = Phase::Running;
        self.silent_for = Duration::ZERO;
        self.has_failed = false;
    }

    /// The system says that the page's process has ended.
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    pub(super) fn died(&mut self) {
        self.phase = Phase::Dead;
    }

    pub(super) fn reloaded(&mut self) {
        self.phase = Phase::Loading;
        self.silent_for = Duration::ZERO;
        self.running_for = Duration::ZERO;
        self.reloads = self.reloads.saturating_add(1);
    }

    /// The page shows nothing, and reloading has not mended that.
    pub(super) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Says whether the page is to be loaded again now.
    pub(super) fn tick(&mut self, now: Instant) -> bool {
        if self.ticked_at.replace(now).is_some_and(|last| now.duration_since(last) > GAP) {
            self.silent_for = Duration::ZERO;
        } else {
            self.silent_for += TICK;
        }
        let is_lost = match self.phase {
            Phase::Loading => self.silent_for >= if self.reloads == 0 { PATIENCE } else { BACK_WITHIN },
            Phase::Running => self.silent_for >= HUNG_AFTER,
            Phase::Dead => true,
        };
        if !is_lost {
            if self.phase == Phase::Running {
                self.running_for += TICK;
                if self.running_for >= PATIENCE {
                    self.reloads = 0;
                }
            }
            return false;
        }
        let is_prompt = self.phase != Phase::Loading && self.reloads < PROMPT_RELOADS;
        self.has_failed |= !is_prompt;
        // A machine on which a load takes longer than `PATIENCE` must still get to the end of one.
        let patience =
            if self.phase == Phase::Loading { PATIENCE * (self.reloads.min(3) + 1) } else { PATIENCE };
        let is_due = is_prompt || self.silent_for >= patience;
        if is_due {
            self.reloaded();
        }
        is_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Rig {
        watch: Watch,
        now: Instant,
    }

    impl Rig {
        fn loading() -> Self {
            Self { watch: Watch::default(), now: Instant::now() }
        }

        fn running() -> Self {
            let mut rig = Self::loading();
            rig.answer_for(2);
            rig
        }

        fn tick_after(&mut self, gap: Duration) -> bool {
            self.now += gap;
            self.watch.tick(self.now)
        }

        fn answer_for(&mut self, seconds: u32) {
            for _ in 0..seconds {
                assert_eq!(self.reloads_in_silence(1), [0.0; 0]);
                self.watch.heard();
            }
        }

        /// The seconds at which it was reloaded.
        fn reloads_in_silence(&mut self, seconds: u32) -> Vec<f32> {
            (1..=seconds * 2).filter(|_| self.tick_after(TICK)).map(|n| (TICK * n).as_secs_f32()).collect()
        }
    }

    #[test]
    fn a_page_that_hangs_is_reloaded_within_five_seconds_and_one_that_dies_at_once() {
        let mut rig = Rig::running();
        assert_eq!(rig.reloads_in_silence(5), [4.0]);
        rig.answer_for(1);
        rig.watch.died();
        assert_eq!(rig.reloads_in_silence(2), [0.5]);
        assert!(!rig.watch.has_failed());
    }

    #[test]
    fn a_slow_first_load_is_left_to_finish() {
        let mut rig = Rig::loading();
        assert!(rig.reloads_in_silence(29).is_empty() && !rig.watch.has_failed());
        rig.watch.heard();
        rig.answer_for(60);
    }

    #[test]
    fn a_page_that_never_loads_has_failed_and_is_given_longer_each_time() {
        let mut rig = Rig::loading();
        assert_eq!(rig.reloads_in_silence(420), [30.0, 90.0, 180.0, 300.0, 420.0]);
        assert!(rig.watch.has_failed());
    }

    #[test]
    fn a_reload_that_does_not_bring_the_page_back_has_failed_until_it_answers() {
        let mut rig = Rig::running();
        rig.reloads_in_silence(8);
        assert!(!rig.watch.has_failed());
        assert!(rig.reloads_in_silence(1).is_empty() && rig.watch.has_failed());
        rig.watch.heard();
        assert!(!rig.watch.has_failed());
    }

    #[test]
    fn a_sleep_of_the_computer_is_not_held_against_the_page() {
        let mut rig = Rig::running();
        rig.reloads_in_silence(3);
        assert!(!rig.tick_after(Duration::from_secs(3600)));
        assert_eq!(rig.reloads_in_silence(5), [4.0]);
    }

    #[test]
    fn a_busy_machine_gives_the_page_as_much_longer_as_its_ticks_are_late() {
        let mut rig = Rig::running();
        assert_eq!((1..20).find(|_| rig.tick_after(TICK * 3)), Some(8));
    }

    #[test]
    fn a_page_that_keeps_dying_has_failed_and_is_reloaded_only_now_and_then() {
        let mut rig = Rig::running();
        for _ in 0..PROMPT_RELOADS {
            rig.watch.died();
            assert!(rig.tick_after(TICK));
            rig.answer_for(5);
        }
        rig.watch.died();
        assert!(!rig.tick_after(TICK) && rig.watch.has_failed());
        assert_eq!(rig.reloads_in_silence(30), [29.5]);

        rig.answer_for(31);
        assert_eq!(rig.reloads_in_silence(5), [4.0], "after a healthy spell it is prompt again");
    }
}
