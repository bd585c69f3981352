//! A checkup's steps as a person reads them.

use mcdata_desk::{Step, StepReport, StepState};

use super::words;

pub(crate) fn step(report: &StepReport) -> String {
    let state = match report.state {
        StepState::Passed => "ok",
        StepState::Warning => "warning",
        StepState::Failed => "FAILED",
        StepState::Skipped | StepState::Waiting | StepState::Running => "-",
    };
    let name = match report.step {
        Step::Name => "Name",
        Step::Connection => "Connection",
        Step::Certificate => "Certificate",
        Step::SignIn => "Sign-in",
        Step::Configuration => "Configuration",
        Step::Keys => "Keys",
        Step::Registration => "Registration",
        Step::Authorisation => "Authorisation",
        Step::Affiliation => "Affiliation",
        Step::Upload => "Upload",
        Step::Delivery => "Delivery",
    };
    let lines: Vec<_> =
        report.detail.clone().into_iter().chain(report.problem.as_ref().map(words::problem)).collect();
    let said = if lines.is_empty() { "Not tried.".to_owned() } else { lines.join(&format!("\n{:24}", "")) };
    format!("{state:<8} {name:<14} {said}")
}
