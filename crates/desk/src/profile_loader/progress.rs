//! Keeps a checkup's list of steps.

use mcdata_problem::Problem;
use strum::IntoEnumIterator;

use crate::{Checkup, ProfileHabit, Step, StepReport, StepState};

/// The step at which a checkup ends, and why.
pub(super) type Stop = (Step, Problem);

pub(super) struct Progress<'a> {
    checkup: Checkup,
    tell: &'a (dyn Fn(&Checkup) + Sync),
}

impl Checkup {
    pub(crate) fn starting(network: &str) -> Self {
        let waiting = |step| StepReport { step, state: StepState::Waiting, detail: None, problem: None };
        let steps = Step::iter().filter(|&it| it != Step::Keys).map(waiting).collect();
        Self { network: network.to_owned(), running: true, sign_in_url: None, steps, habit: None }
    }
}

impl<'a> Progress<'a> {
    pub(super) fn new(network: &str, tell: &'a (dyn Fn(&Checkup) + Sync)) -> Self {
        Self { checkup: Checkup::starting(network), tell }
    }

    pub(super) fn begin(&mut self, step: Step) {
        for report in self.checkup.steps.iter_mut().filter(|report| report.state == StepState::Running) {
            report.state = StepState::Waiting;
        }
        self.set(step, StepState::Running, None, None);
    }

    pub(super) fn pass(&mut self, step: Step, detail: String) {
        self.set(step, StepState::Passed, Some(detail), None);
    }

    /// With a problem, it is a warning.
    pub(super) fn pass_despite(&mut self, step: Step, detail: String, problem: Option<Problem>) {
        let state = if problem.is_some() { StepState::Warning } else { StepState::Passed };
        self.set(step, state, Some(detail), problem);
    }

    pub(super) fn skip(&mut self, step: Step, why: &str) {
        self.set(step, StepState::Skipped, Some(why.to_owned()), None);
    }

    pub(super) fn offer(&mut self, habit: ProfileHabit) {
        self.checkup.habit = Some(habit);
    }

    pub(super) fn await_browser(&mut self, url: Option<String>) {
        self.checkup.sign_in_url = url;
        (self.tell)(&self.checkup);
    }

    pub(super) fn end(mut self, stop: Option<Stop>) -> Checkup {
        if let Some((step, problem)) = stop {
            self.put(StepReport { step, state: StepState::Failed, detail: None, problem: Some(problem) });
        }
        let unfinished = self
            .checkup
            .steps
            .iter_mut()
            .filter(|it| matches!(it.state, StepState::Waiting | StepState::Running));
        unfinished.for_each(|it| it.state = StepState::Skipped);
        (self.checkup.running, self.checkup.sign_in_url) = (false, None);
        (self.tell)(&self.checkup);
        self.checkup
    }

    fn set(&mut self, step: Step, state: StepState, detail: Option<String>, problem: Option<Problem>) {
        self.put(StepReport { step, state, detail, problem });
        (self.tell)(&self.checkup);
    }

    fn put(&mut self, report: StepReport) {
        let steps = &mut self.checkup.steps;
        steps.retain(|it| it.step != report.step);
        steps.insert(steps.partition_point(|it| it.step < report.step), report);
    }
}
