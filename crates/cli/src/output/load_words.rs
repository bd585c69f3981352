//! A load run's report as a person reads it.

use std::fmt::Write;

use mcdata_scenarios::load::{Counts, Percentiles, Report, chart};

/// A start that is later than this is no longer the timer's own coarseness.
const LATE_MS: f64 = 100.0;

pub(crate) fn report(report: &Report) -> String {
    let Report { units, seconds, sign_in_seconds, accepted_per_second, delivered_per_second, total, .. } =
        report;
    let mut text = format!(
        "{units} units signed in within {sign_in_seconds:.1} s. Over {seconds:.1} s, {accepted_per_second:.1} requests a second \
         were accepted, and {delivered_per_second:.1} delivered.\n\n\
         {:<8}{:>10}{:>10}{:>10}{:>10}{:>11}{:>10}\n",
        "", "sent", "accepted", "refused", "failed", "delivered", "lost",
    );
    let kinds = report.kinds.iter().map(|(kind, counts)| (kind.as_ref(), counts));
    let rows: Vec<_> = kinds.chain((report.kinds.len() > 1).then_some(("all", total))).collect();
    for (name, Counts { sent, accepted, refusals, failures, delivered, lost, .. }) in &rows {
        let [refused, failed] = [refusals, failures].map(|causes| causes.values().sum::<u64>());
        _ = writeln!(
            text,
            "{name:<8}{sent:>10}{accepted:>10}{refused:>10}{failed:>10}{delivered:>11}{lost:>10}"
        );
    }
    if total.answer_ms.or(total.delivery_ms).is_some() {
        _ = writeln!(
            text,
            "\n{:<28}{:>10}{:>10}{:>11}{:>10}",
            "ms from when it was due", "50%", "90%", "99%", "worst"
        );
    }
    for (name, counts) in &rows {
        for (step, times) in [("answered", counts.answer_ms), ("delivered", counts.delivery_ms)] {
            if let Some(Percentiles { p50, p90, p99, max }) = times {
                _ = writeln!(text, "{name:<8}{step:<20}{p50:>10.1}{p90:>10.1}{p99:>11.1}{max:>10.1}");
            }
        }
    }
    _ = write!(text, "\n{}", chart::in_characters(report));
    total.refusals.iter().for_each(|(answer, count)| _ = write!(text, "\nRefused with {answer}: {count}"));
    total.failures.iter().for_each(|(cause, count)| _ = write!(text, "\nFailed, {cause}: {count}"));
    for (what, count) in [("Arrived more than once", report.repeats), ("Links lost", report.links_lost)] {
        if count > 0 {
            _ = write!(text, "\n{what}: {count}");
        }
    }
    if report.worst_start_ms > LATE_MS {
        _ = write!(
            text,
            "\nThis machine fell up to {:.0} ms behind the schedule, which is part of the times above.",
            report.worst_start_ms
        );
    }
    text
}
