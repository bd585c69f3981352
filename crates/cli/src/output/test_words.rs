//! Cases and their totals as a person reads them.

use derive_more::Display;
use mcdata_desk::{CaseReport, CaseState};
use mcdata_scenarios::explain_failure;
use mcdata_trace::Trace;
use serde::Serialize;

const INDENT: &str = "\n         ";

#[derive(Serialize, Display)]
#[display("{passed} passed, {failed} failed, {skipped} skipped")]
pub(crate) struct Totals {
    pub(crate) passed: usize,
    pub(crate) failed: usize,
    pub(crate) skipped: usize,
}

pub(crate) fn case(case: &CaseReport, trace: &Trace) -> String {
    let state = match case.state {
        CaseState::Passed => "ok",
        CaseState::Failed => "FAILED",
        CaseState::Skipped => "skipped",
        CaseState::NotRun | CaseState::Waiting => "-",
    };
    let clause = case.clause.as_ref().map(|clause| format!("  [{clause}]")).unwrap_or_default();
    let more = explain_failure(case, trace)
        .or(case.reason.clone())
        .map(|it| format!("\n{it}").replace('\n', INDENT));
    format!("{state:<8} {}{clause}{}", case.name, more.unwrap_or_default())
}

pub(crate) fn summary(standard: &Totals, extensions: &Totals, not_run: usize) -> String {
    let mut words = match extensions {
        Totals { passed: 0, failed: 0, skipped: 0 } => format!("\n{standard}."),
        _ => format!("\nStandard: {standard}. Extensions: {extensions}."),
    };
    if not_run > 0 {
        words += &format!(" Interrupted, with {not_run} not run.");
    }
    words
}
