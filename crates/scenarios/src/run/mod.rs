//! Plays cases, each with desks of its own.

mod acting;
mod case_run;
mod expecting;
mod fixture;
mod names;
mod rounds;

use std::{sync::Arc, time::Duration};

use futures_util::{Stream, StreamExt, stream};
use mcdata_client::config_text::ConfigError;
use mcdata_desk::{CaseFailure, CaseReport, CaseState, Problem};
use mcdata_steering::StandingFault;
use mcdata_trace::Trace;
use tokio::time::Instant;
use tokio_util::task::TaskTracker;

use self::{case_run::CaseRun, fixture::Fixture};
use crate::{Scenario, scenario::Case};

pub use self::fixture::{Server, Target};

/// On labs of their own. On one server, cases go one by one.
const AT_ONCE: usize = 4;
const USUAL_TIMEOUT: Duration = Duration::from_secs(10);

pub struct Runner {
    scenarios: Vec<Arc<Scenario>>,
    target: Target,
    /// Switched on in every case.
    pub fault: Option<StandingFault>,
    /// For each step of a case that states none.
    pub timeout: Option<Duration>,
    playing: TaskTracker,
}

/// Why a case ends early.
enum Stop {
    Failed { expected: String, got: Vec<String>, decisions: Vec<String> },
    Skipped(String),
}

impl Stop {
    fn lacking(expected: String) -> Self {
        Self::Failed { expected, got: Vec::new(), decisions: Vec::new() }
    }

    fn instead(expected: impl ToString, got: String) -> Self {
        Self::Failed { expected: expected.to_string(), got: vec![got], decisions: Vec::new() }
    }
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::instead("that it succeeds", in_words(&problem))
    }
}

fn in_words(Problem { code, message, sip_status, warning, .. }: &Problem) -> String {
    let numbers: Vec<_> = [sip_status, warning].into_iter().flatten().map(u16::to_string).collect();
    format!("{} {code}: {message}", numbers.join("/")).trim().to_owned()
}

impl Runner {
    pub fn new(scenarios: Vec<Arc<Scenario>>, target: Target) -> Self {
        Self { scenarios, target, fault: None, timeout: None, playing: TaskTracker::new() }
    }

    /// Waits until the cases that have begun have ended.
    pub async fn idle(&self) {
        self.playing.close();
        self.playing.wait().await;
    }

    fn all(&self) -> impl Iterator<Item = (&Scenario, &Case)> {
        self.scenarios.iter().flat_map(|scenario| scenario.cases.iter().map(|case| (&**scenario, case)))
    }

    /// A case is named by its place here.
    pub fn cases(&self) -> Vec<CaseReport> {
        self.all().map(|(scenario, case)| self.report(scenario, case)).collect()
    }

    fn report(&self, scenario: &Scenario, case: &Case) -> CaseReport {
        CaseReport { fault: self.fault.as_ref().map(ToString::to_string), ..case.report(&scenario.file) }
    }

    /// The mistakes in `lab` and `profile` lines, each with its file.
    pub fn mistakes(&self) -> Vec<(String, ConfigError)> {
        let of_case = |(scenario, case): (&Scenario, _)| {
            Some((scenario.file.clone(), self.target.check(scenario, case).err()?))
        };
        self.all().filter_map(of_case).collect()
    }

    /// Gives these cases in order, as they end. One that has begun is played out even if the stream is dropped, so that
    /// it leaves no alert or fault behind.
    pub fn run(self: Arc<Self>, places: Vec<usize>) -> impl Stream<Item = (usize, CaseReport, Trace)> + Send {
        let at_once = if let Target::BuiltIn { .. } = self.target { AT_ONCE } else { 1 };
        let playing = stream::iter(places).map(move |place| {
            let runner = self.clone();
            self.playing.spawn(async move { Box::pin(runner.case_run(place)).await })
        });
        playing
            .buffered(at_once)
            .filter_map(async |ended| ended.unwrap_or_else(|it| std::panic::resume_unwind(it.into_panic())))
    }

    async fn case_run(&self, place: usize) -> Option<(usize, CaseReport, Trace)> {
        let (scenario, case) = self.all().nth(place)?;
        let (mut report, trace, start) = (self.report(scenario, case), Trace::recording(), Instant::now());
        let played = match Fixture::set(&self.target, scenario, case).await {
            Ok(fixture) => {
                let timeout = case.timeout.or(self.timeout).unwrap_or(USUAL_TIMEOUT);
                CaseRun::new(&fixture, scenario, case, trace.clone(), timeout)
                    .through(self.fault.clone())
                    .await
            }
            Err(stop) => Err((None, stop)),
        };
        report.seconds = start.elapsed().as_millis() as f64 / 1000.0;
        match played {
            Ok(()) => report.state = CaseState::Passed,
            Err((_, Stop::Skipped(reason))) => {
                (report.state, report.reason) = (CaseState::Skipped, Some(reason))
            }
            Err((place, Stop::Failed { expected, got, decisions })) => {
                let step = place.and_then(|place| case.steps.get(place));
                let (line, step) =
                    step.map_or((case.line, "signing in".to_owned()), |it| (it.line, it.text.clone()));
                (report.state, report.failure) =
                    (CaseState::Failed, Some(CaseFailure { line, step, expected, got, decisions }));
            }
        }
        Some((place, report, trace))
    }
}
