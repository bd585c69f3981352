//! The built-in suite: that it covers what we claim, passes, and can fail.

use std::{
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::Duration,
};

use futures_util::StreamExt;
use mcdata_desk::{CaseReport, CaseState, Suite};
use mcdata_scenarios::{BuiltInSuite, NETWORK, Runner, Target, explain_failure, parse_fault};
use mcdata_trace::{Protocol, Trace};

use crate::rig::operator::PATIENCE;

fn runner(target: Target) -> Runner {
    Runner::new(BuiltInSuite::read().unwrap().scenarios, target)
}

fn built_in() -> Target {
    Target::built_in(NETWORK.as_bytes(), false).unwrap()
}

/// Runs every case. None may fail, and those that are skipped are given.
pub(crate) async fn skipped_on(target: Target) -> Vec<CaseReport> {
    skipped_watching(target, |_, _| {}).await
}

async fn skipped_watching(target: Target, look: impl Fn(&CaseReport, &Trace)) -> Vec<CaseReport> {
    let mut runner = runner(target);
    runner.timeout = Some(PATIENCE);
    assert_eq!(runner.mistakes(), []);
    let all = (0..runner.cases().len()).collect();
    let unpassed = async |(_, case, trace): (_, CaseReport, _)| {
        explain_failure(&case, &trace).inspect(|failure| panic!("{failure}"));
        look(&case, &trace);
        (case.state != CaseState::Passed).then_some(case)
    };
    Arc::new(runner).run(all).filter_map(unpassed).collect().await
}

#[test]
fn every_procedure_and_extension_in_the_manual_has_a_case() {
    let (manual, cases) = (include_str!("../../docs/conformance.md"), BuiltInSuite::read().unwrap().cases());
    let rows = |heading: &str| -> Vec<Vec<&str>> {
        let section = manual.split("\n## ").find(|it| it.starts_with(heading)).unwrap();
        section
            .lines()
            .filter(|it| it.starts_with("| "))
            .skip(1)
            .map(|it| it.split('|').map(str::trim).collect())
            .collect()
    };
    let clauses = |text: &str| text.split([',', ';']).map(|it| it.trim().to_owned()).collect::<Vec<_>>();
    let named: Vec<_> = cases
        .iter()
        .filter(|it| it.extension.is_none())
        .flat_map(|it| clauses(it.clause.as_ref().unwrap()))
        .collect();

    let (standard, extensions) = (rows("Standard"), rows("Extensions"));

    assert!(standard.len() > 30 && extensions.len() > 10);
    for row in standard {
        assert!(clauses(row[2]).iter().all(|clause| named.contains(clause)), "{row:?}");
    }
    for row in extensions {
        assert!(cases.iter().any(|case| case.extension.as_deref() == Some(row[1])), "{row:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_suite_passes_against_the_lab() {
    let skipped = skipped_on(built_in()).await;

    assert_eq!(
        skipped.iter().map(|it| it.clause.as_deref()).collect::<Vec<_>>(),
        [Some("RFC 3608, 3581")],
        "it needs a core"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn the_suite_passes_on_a_protected_lab_with_no_content_or_token_in_clear() {
    let protected = AtomicUsize::new(0);
    let look = |case: &CaseReport, trace: &Trace| {
        for packet in trace.packets() {
            let (arrow, explained) = (packet.arrow(), packet.explain().to_string());
            let has_token = arrow.protocol == Protocol::Sip
                && explained.contains("-access-token")
                && !explained.contains("MCPTT-GKTP");
            let is_hidden = explained
                .lines()
                .filter(|it| it.contains("-access-token"))
                .all(|it| it.contains("Encrypted"));
            // The trace quotes each text that it can read. That of an INFO is how much of a file is left, and is for the server.
            let has_text = arrow.summary.contains('“') && arrow.title != "INFO";
            assert!(!has_text && (!has_token || is_hidden), "{}\n{explained}", case.name);
            protected.fetch_add(explained.contains("Ciphertext and tag").into(), Ordering::Relaxed);
        }
    };
    assert_eq!(skipped_watching(Target::built_in(NETWORK.as_bytes(), true).unwrap(), look).await.len(), 1);
    assert!(protected.into_inner() > 100, "too little was seen for this to mean anything");
}

#[tokio::test(flavor = "multi_thread")]
async fn with_each_kind_of_fault_switched_on_the_case_for_it_fails() {
    let trials = [
        ("refuse 403 200", "A text to one user", "403/200"),
        ("delay 8000", "A text arrives within five seconds", "nothing"),
        ("drop", "A text to one user", "nothing"),
        (
            "habit need-voice-tag",
            "A text to one user",
            "nothing\nfault     habit need-voice-tag\nthe lab   sip:field",
        ),
        ("repeat", "A text is passed on once", "Only once"),
        ("reorder", "Texts keep their order", "text=Second"),
        ("cut-download 70000", "A download takes one request", "bytes=70000-"),
        ("congest queue", "A server that is not congested passes a file on at once", "nothing"),
        ("warn-of-release", "A file that nobody ends is not released", "release-intent"),
        ("restart --later", "The sign-in lasts through an exchange", "state=down"),
        (
            "aggregate 5",
            "Each member's report comes by itself, unless the server aggregates",
            "SDS NOTIFICATION",
        ),
    ];
    let trial = async |(fault, name, seen): (&str, &str, &str)| {
        let mut runner = runner(built_in());
        (runner.fault, runner.timeout) = (Some(parse_fault(fault).unwrap()), Some(Duration::from_secs(12)));
        let place = runner.cases().iter().position(|case| case.name == name).expect(name);

        let (_, case, trace) = Box::pin(Arc::new(runner).run(vec![place])).next().await.unwrap();

        let told =
            explain_failure(&case, &trace).unwrap_or_else(|| panic!("{name} did not fail with {fault}"));
        let got = told.split("\ngot").nth(1).and_then(|rest| rest.split("\ntrace").next()).unwrap();
        assert!(got.contains(seen) && told.contains("REGISTER"), "{told}");
    };
    futures_util::stream::iter(trials).for_each_concurrent(4, trial).await;
}
