//! The results, for a person and for a CI server.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
    time::Duration,
};

use mcdata_desk::{CaseFailure, CaseReport, CaseState, Code, Problem};
use mcdata_trace::Trace;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

const MAX_ARROWS: usize = 200;

/// Expected, got, and the trace.
pub fn explain_failure(case: &CaseReport, trace: &Trace) -> Option<String> {
    let CaseFailure { line, step, expected, got, decisions } = case.failure.as_ref()?;
    let got = if got.is_empty() { "nothing".to_owned() } else { got.join("\n          ") };
    let mut text = format!("{}:{line}: {step}\nexpected  {expected}\ngot       {got}", case.file);
    case.fault.iter().for_each(|fault| _ = write!(text, "\nfault     {fault}"));
    if !decisions.is_empty() {
        _ = write!(text, "\nthe lab   {}", decisions.join("\n          "));
    }
    text += "\ntrace";
    let packets = trace.packets();
    let earlier = packets.len().saturating_sub(MAX_ARROWS);
    if earlier > 0 {
        _ = write!(text, ", after {earlier} earlier messages");
    }
    packets.iter().skip(earlier).for_each(|packet| _ = write!(text, "\n{}", packet.arrow()));
    Some(text)
}

/// The standard's cases are one test suite, and the extensions' another.
pub fn junit(results: &[(CaseReport, Trace)]) -> Result<String, Problem> {
    let mut report = Report::new("mcdata test");
    for (name, is_extension) in [("standard", false), ("extensions", true)] {
        let cases = results.iter().filter(|it| it.0.extension.is_some() == is_extension);
        let faults: BTreeSet<_> = cases.clone().filter_map(|it| it.0.fault.as_ref()).collect();
        let with_faults: String = faults.iter().map(|fault| format!(", with the fault {fault}")).collect();
        let mut suite = TestSuite::new(format!("{name}{with_faults}"));
        let mut seen = BTreeMap::new();
        suite.add_test_cases(cases.clone().map(|(case, trace)| {
            // A CI server takes two cases of one name for one.
            match *seen.entry((&case.file, &case.name)).and_modify(|count| *count += 1).or_insert(1) {
                1 => test_case(case, trace),
                count => {
                    test_case(&CaseReport { name: format!("{} ({count})", case.name), ..case.clone() }, trace)
                }
            }
        }));
        suite.set_time(Duration::from_secs_f64(cases.map(|it| it.0.seconds).sum::<f64>().abs()));
        report.add_test_suites(Some(suite).filter(|suite| suite.tests > 0));
    }
    report
        .to_string()
        .map_err(|error| Problem::new(Code::Internal, format!("The report cannot be written: {error}.")))
}

fn test_case(case: &CaseReport, trace: &Trace) -> TestCase {
    let mut status = match case.state {
        CaseState::Passed => TestCaseStatus::success(),
        CaseState::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        CaseState::Skipped => TestCaseStatus::skipped(),
        // A CI server shows a skipped case as harmless.
        CaseState::NotRun | CaseState::Waiting => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let message = case.failure.as_ref().map(|it| format!("expected {}", it.expected)).or(case.reason.clone());
    if let Some(message) = message {
        status.set_message(message);
    }
    if let Some(description) = explain_failure(case, trace) {
        status.set_description(description);
    }
    let mut test = TestCase::new(case.name.as_str(), status);
    test.set_classname(case.file.as_str()).set_time(Duration::from_secs_f64(case.seconds));
    let properties = [("clause", &case.clause), ("extension", &case.extension), ("fault", &case.fault)];
    test.add_properties(properties.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?))));
    test
}
