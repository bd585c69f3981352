//! Runs the built-in suite for the Lab screen.

use std::{io::Write, path::PathBuf, sync::Arc};

use futures_util::{StreamExt, stream::BoxStream};
use mcdata_problem::{Code, Problem};
use mcdata_steering::{Fault, StandingFault};
use mcdata_trace::Trace;
use parking_lot::Mutex;
use tokio_util::sync::CancellationToken;

use crate::{
    Event, Events,
    files::{
        destination::{in_downloads, write_whole},
        lane::CHOSEN_PATHS,
    },
    problems,
    protocol::{CaseReport, CaseState, LocalFile, SuiteRun},
};

/// The suite needs labs and desks of its own, so the program that has both hands it in.
pub trait Suite: Send + Sync {
    fn cases(&self) -> Vec<CaseReport>;

    /// Gives each of these cases as it ends, with its place. Dropping the stream starts no more.
    fn run(
        &self,
        places: Vec<usize>,
        fault: Option<StandingFault>,
    ) -> BoxStream<'static, (usize, CaseReport, Trace)>;

    fn junit(&self, results: &[(CaseReport, Trace)]) -> Result<String, Problem>;
}

pub(super) type ReadSuite = Box<dyn Fn() -> Result<Arc<dyn Suite>, Problem> + Send + Sync>;

struct Testing {
    suite: Arc<dyn Suite>,
    results: Vec<(CaseReport, Trace)>,
    stop: Option<CancellationToken>,
}

pub(super) struct SuiteRunner {
    read_suite: ReadSuite,
    testing: Mutex<Option<Testing>>,
    events: Events,
}

impl SuiteRunner {
    pub(super) fn new(read_suite: ReadSuite, events: Events) -> Arc<Self> {
        Arc::new(Self { read_suite, testing: Mutex::default(), events })
    }

    fn testing<T>(&self, act: impl FnOnce(&mut Testing) -> Result<T, Problem>) -> Result<T, Problem> {
        match &mut *self.testing.lock() {
            Some(testing) => act(testing),
            unread => {
                let suite = (self.read_suite)()?;
                let results = suite.cases().into_iter().map(|case| (case, Trace::default())).collect();
                act(unread.insert(Testing { suite, results, stop: None }))
            }
        }
    }

    pub(super) fn results(&self) -> Result<SuiteRun, Problem> {
        self.testing(|it| {
            let cases = it.results.iter().map(|it| it.0.clone()).collect();
            Ok(SuiteRun { cases, running: it.stop.is_some() })
        })
    }

    pub(super) fn trace_of_case(&self, place: usize) -> Result<Trace, Problem> {
        self.testing(|it| it.results.get(place).map(|it| it.1.clone()).ok_or_else(|| no_case(place)))
    }

    pub(super) fn run(self: &Arc<Self>, mut places: Vec<usize>, fault: Option<Fault>) -> Result<(), Problem> {
        let fault = fault.map(|fault| StandingFault { fault, user: None, times: None });
        let stop = CancellationToken::new();
        if let Some(fault) = &fault {
            fault.check().map_err(|sentence| Problem::new(Code::BadFault, sentence))?;
        }
        let ending = self.testing(|testing| {
            if testing.stop.is_some() {
                let sentence = "The suite is running. Stop it, or wait for its end.";
                return Err(Problem::new(Code::WrongState, sentence));
            }
            if let Some(&place) = places.iter().find(|&&place| place >= testing.results.len()) {
                return Err(no_case(place));
            }
            places = (0..testing.results.len())
                .filter(|place| places.is_empty() || places.contains(place))
                .collect();
            for (place, (result, fresh)) in testing.results.iter_mut().zip(testing.suite.cases()).enumerate()
            {
                if places.contains(&place) {
                    *result = (
                        CaseReport {
                            state: CaseState::Waiting,
                            fault: fault.as_ref().map(ToString::to_string),
                            ..fresh
                        },
                        Trace::default(),
                    );
                }
            }
            testing.stop = Some(stop.clone());
            Ok(testing.suite.run(places, fault))
        })?;
        let runner = self.clone();
        tokio::spawn(async move {
            let note = async |(place, report, trace): (usize, _, _)| {
                runner.change_results(|testing| {
                    if let Some(result) = testing.results.get_mut(place) {
                        *result = (report, trace);
                    }
                });
            };
            ending.take_until(stop.cancelled()).for_each(note).await;
            runner.change_results(|testing| {
                let unreached = testing.results.iter_mut().filter(|it| it.0.state == CaseState::Waiting);
                unreached.for_each(|it| it.0 = it.0.clone().stopped());
                testing.stop = None;
            });
        });
        Ok(())
    }

    fn change_results(&self, change: impl FnOnce(&mut Testing)) {
        if let Some(testing) = &mut *self.testing.lock() {
            change(testing);
        }
        self.events.emit(Event::SuiteChanged);
    }

    pub(super) fn stop(&self) {
        self.testing.lock().iter().flat_map(|it| &it.stop).for_each(CancellationToken::cancel);
    }

    pub(super) async fn export(&self, path: Option<PathBuf>) -> Result<LocalFile, Problem> {
        let (suite, mut results) = self.testing(|it| Ok((it.suite.clone(), it.results.clone())))?;
        results.retain(|it| it.0.state != CaseState::NotRun || it.0.reason.is_some());
        let xml = suite.junit(&results)?;
        let writing = CHOSEN_PATHS.run(may_block!(move || {
            let path = path.map_or_else(|| in_downloads("MCData suite", ".xml"), Ok)?;
            write_whole(&path, |mut file, folder| {
                file.write_all(xml.as_bytes()).map_err(|it| problems::disk(folder, &it))
            })
        }));
        Ok(writing.await?.0)
    }
}

fn no_case(place: usize) -> Problem {
    Problem::new(Code::NoSuchCase, format!("The suite has no case {place}. Ask for `suite` to see them."))
}
