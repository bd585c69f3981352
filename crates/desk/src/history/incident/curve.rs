//! How many had a file as time went on, as a picture.

use chrono::{DateTime, TimeDelta, Utc};
use maud::{Markup, html};
use mcdata_store::history::Inquiry;

use super::page::Page;
use crate::history::duration;

const LEFT: f64 = 36.0;
const TOP: f64 = 18.0;
const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 100.0;
const SHORTEST: TimeDelta = TimeDelta::milliseconds(1);

/// From the first send to a little after the last that happened, or to `end`. A line stands at the moment in question.
pub(super) fn draw(page: &Page<'_>, inquiry: &Inquiry, end: DateTime<Utc>) -> Markup {
    let Inquiry { start, spread, by, .. } = inquiry;
    let last = inquiry.period().end;
    let end = end.min(last + (last - *start) / 10);
    let length = (end - *start).max(SHORTEST).num_milliseconds() as f64;
    let x = |after_ms: f64| LEFT + WIDTH * (after_ms / length).clamp(0.0, 1.0);
    let y = |have: usize| TOP + HEIGHT * (1.0 - have as f64 / spread.expected as f64);
    let (bottom, right) = (TOP + HEIGHT, LEFT + WIDTH);
    let steps: String =
        spread.curve.iter().map(|it| format!("H{:.1}V{:.1}", x(it.after_ms as f64), y(it.have))).collect();
    let line = format!("M{LEFT} {bottom}{steps}H{right}");
    html! {
        figure {
            svg viewBox=(format!("0 0 {} {}", right + LEFT, bottom + 4.0)) role="img" aria-label="How many units had it, over time" {
                path.area d=(format!("{line}V{bottom}Z")) {}
                @for count in [0, spread.expected] {
                    path.rule d=(format!("M{LEFT} {}H{right}", y(count))) {}
                    text x=(LEFT - 6.0) y=(y(count) + 4.0) text-anchor="end" { (count) }
                }
                path.line d=(line) {}
                text.have x=(right + 6.0) y=(y(spread.have) + 4.0) { (spread.have) }
                @if let Some(by) = by.filter(|it| it >= start) {
                    @let place = x((by - *start).num_milliseconds() as f64);
                    path.moment d=(format!("M{place:.1} {}V{bottom}", TOP - 4.0)) {}
                    text x=(place.clamp(LEFT + 30.0, right - 30.0)) y=(TOP - 8.0) text-anchor="middle" { (inquiry.in_time) " in time" }
                }
            }
            figcaption { span { "Sent " (page.short_time(*start)) } span { "Units that had it, as time went on" } span { (duration(length as u64)) " later" } }
        }
    }
}
