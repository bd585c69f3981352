//! What a tester sees: the trace, decoded messages, and the cases of the suite.

use mcdata_trace::{Arrow, Decoded, Findings};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Serialize, TS, JsonSchema)]
pub struct TracePage {
    /// The latest that the filter lets through, oldest first.
    pub arrows: Vec<Arrow>,
    /// The number of the oldest message that is still kept.
    pub oldest: Option<u64>,
    /// How many are kept, whatever the filter.
    pub kept: usize,
    /// How many have had to make room.
    pub dropped: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum TraceFormat {
    Pcapng,
    Text,
}

#[derive(Debug, Serialize, TS, JsonSchema)]
pub struct Decoding {
    pub messages: Vec<Decoded>,
    pub findings: Findings,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CaseState {
    NotRun,
    Waiting,
    Passed,
    Failed,
    Skipped,
}

/// One case of a scenario file, and what came of it.
#[derive(Debug, Clone, PartialEq, Serialize, TS, JsonSchema)]
pub struct CaseReport {
    pub name: String,
    pub file: String,
    pub line: usize,
    pub clause: Option<String>,
    /// The extension that it tries, which a standard server need not have.
    pub extension: Option<String>,
    /// Its lines, as they are written.
    pub steps: Vec<String>,
    pub state: CaseState,
    pub seconds: f64,
    /// The lab's fault that was on throughout.
    pub fault: Option<String>,
    /// Why it was skipped, or not run.
    pub reason: Option<String>,
    pub failure: Option<CaseFailure>,
}

impl CaseReport {
    /// It was to be run, and its turn did not come.
    pub fn stopped(self) -> Self {
        Self {
            state: CaseState::NotRun,
            reason: Some("The run was stopped before this case ended.".to_owned()),
            ..self
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct CaseFailure {
    pub line: usize,
    pub step: String,
    pub expected: String,
    pub got: Vec<String>,
    /// What a lab has refused, held back or left out during the case, and why.
    pub decisions: Vec<String>,
}

#[derive(Debug, Clone, Default, Serialize, TS, JsonSchema)]
pub struct SuiteRun {
    /// A case is named by its place here.
    pub cases: Vec<CaseReport>,
    pub running: bool,
}
