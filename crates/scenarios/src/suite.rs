//! The suite that ships in the programs: a case or more for each procedure of `docs/conformance.md`.

use std::{path::PathBuf, sync::Arc};

use futures_util::{StreamExt, stream::BoxStream};
use mcdata_client::config_text::ConfigError;
use mcdata_desk::{CaseReport, Code, Problem, Suite};
use mcdata_steering::StandingFault;
use mcdata_trace::Trace;

use crate::{Runner, Scenario, Target, junit};

macro_rules! files {
    ($($name:literal),*) => {
        [$((concat!($name, ".scenario"), include_str!(concat!("../../../assets/suite/", $name, ".scenario")))),*]
    };
}

/// Each file's name and text.
pub const SCENARIOS: [(&str, &str); 12] = files!(
    "joining",
    "texts",
    "units",
    "files",
    "media",
    "control",
    "release",
    "emergencies",
    "broadcast",
    "protection",
    "faults",
    "habits"
);
/// The users, groups and limits that the suite expects of a server.
pub const NETWORK: &str = include_str!("../../../assets/suite/network.toml");

pub struct BuiltInSuite {
    pub scenarios: Vec<Arc<Scenario>>,
    network: toml::Table,
}

impl BuiltInSuite {
    pub fn read() -> Result<Self, Problem> {
        let broken = |file: &str, mistakes: &[ConfigError]| {
            Problem::new(Code::Internal, format!("The built-in {file} is broken: {mistakes:?}."))
        };
        let read = |(file, text): (&str, &str)| {
            Scenario::read(file, PathBuf::new(), text.as_bytes(), &[])
                .map(Arc::new)
                .map_err(|mistakes| broken(file, &mistakes))
        };
        let network =
            mcdata_client::config_text::parse(NETWORK.as_bytes()).map_err(|it| broken("network", &[it]))?;
        Ok(Self { scenarios: SCENARIOS.into_iter().map(read).collect::<Result<_, _>>()?, network })
    }

    fn runner(&self, fault: Option<StandingFault>) -> Runner {
        let mut runner = Runner::new(
            self.scenarios.clone(),
            Target::BuiltIn { network: self.network.clone(), is_protected: false },
        );
        runner.fault = fault;
        runner
    }
}

impl Suite for BuiltInSuite {
    fn cases(&self) -> Vec<CaseReport> {
        self.runner(None).cases()
    }

    fn run(
        &self,
        places: Vec<usize>,
        fault: Option<StandingFault>,
    ) -> BoxStream<'static, (usize, CaseReport, Trace)> {
        Arc::new(self.runner(fault)).run(places).boxed()
    }

    fn junit(&self, results: &[(CaseReport, Trace)]) -> Result<String, Problem> {
        junit(results)
    }
}
