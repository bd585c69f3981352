//! A run second by second: in characters for a terminal, and as SVG for a report.

use std::fmt::Write;

use super::{Report, Second};

const BLOCKS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const COLUMNS: usize = 60;
const LEFT: f64 = 70.0;
const WIDTH: f64 = 700.0;
const HEIGHT: f64 = 170.0;

/// Its name, its value, and how its line is drawn.
type Series = (&'static str, fn(&Second) -> f64, &'static str);

const RATES: [Series; 3] = [
    ("sent", |it| it.sent as f64, r##"stroke="#6b7280" stroke-dasharray="6 4""##),
    ("accepted", |it| it.accepted as f64, r##"stroke="#2563eb""##),
    ("delivered", |it| it.delivered as f64, r##"stroke="#059669" stroke-dasharray="2 3""##),
];
const DELAY: [Series; 1] = [("slowest", |it| it.slowest_ms, r##"stroke="#b45309""##)];

fn peak(seconds: &[Second], value: fn(&Second) -> f64) -> f64 {
    seconds.iter().map(value).fold(0.0, f64::max)
}

/// A column is the highest of the seconds that it stands for.
pub fn in_characters(Report { by_second, .. }: &Report) -> String {
    let step = by_second.len().div_ceil(COLUMNS).max(1);
    let width = (COLUMNS / by_second.len().max(1)).clamp(1, 4);
    let row = |&(name, value, _): &Series, unit: &str| {
        let top = peak(by_second, value);
        let block = |some: &[Second]| {
            BLOCKS.get((peak(some, value) / top * 8.0).ceil() as usize).copied().unwrap_or(' ')
        };
        let blocks: String =
            by_second.chunks(step).map(|some| block(some).to_string().repeat(width)).collect();
        format!("{name:<10} │{blocks}│ up to {top:.0} {unit}\n")
    };
    let rows = RATES.iter().map(|it| row(it, "a second")).chain(DELAY.iter().map(|it| row(it, "ms")));
    rows.chain([format!("{:<10} 0 to {} s", "", by_second.len())]).collect()
}

pub fn svg(report: &Report) -> String {
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 560" font-family="sans-serif" font-size="12" fill="#1f2937">
<rect width="800" height="560" fill="#fff"/>
<text x="{LEFT}" y="28" font-size="16" font-weight="bold">{} units at {} requests a second: {} accepted, {} refused, {} lost</text>
"##,
        report.units,
        report.rate,
        report.total.accepted,
        report.total.refusals.values().sum::<u64>(),
        report.total.lost,
    );
    panel(&mut svg, 80.0, "Messages a second", &RATES, &report.by_second);
    panel(&mut svg, 330.0, "Delivery, in milliseconds from when it was due", &DELAY, &report.by_second);
    svg + "</svg>\n"
}

/// The least round step of which four reach `value`.
fn round_step(value: f64) -> f64 {
    let mut steps = (0..12).flat_map(|power| [1.0, 2.0, 5.0].map(|it| it * 10_f64.powi(power)));
    steps.find(|step| step * 4.0 >= value).unwrap_or(value)
}

fn panel(svg: &mut String, top: f64, title: &str, series: &[Series], seconds: &[Second]) {
    let step = round_step(series.iter().map(|it| peak(seconds, it.1)).fold(0.0, f64::max));
    let x = |second: f64| LEFT + second / seconds.len().max(1) as f64 * WIDTH;
    let y = |value: f64| top + HEIGHT - value / (step * 4.0) * HEIGHT;
    _ = writeln!(svg, r#"<text x="{LEFT}" y="{}" font-weight="bold">{title}</text>"#, top - 16.0);
    for value in (0..=4).map(|line| f64::from(line) * step) {
        let y = y(value);
        _ = writeln!(svg, r##"<path d="M{LEFT} {y:.1}h{WIDTH}" stroke="#e5e7eb"/>"##);
        _ = writeln!(svg, r#"<text x="{}" y="{:.1}" text-anchor="end">{value}</text>"#, LEFT - 8.0, y + 4.0);
    }
    for second in (0..=seconds.len()).step_by(round_step(seconds.len() as f64 / 2.0) as usize) {
        let (x, y) = (x(second as f64), y(0.0) + 20.0);
        _ = writeln!(svg, r#"<text x="{x:.1}" y="{y}" text-anchor="middle">{second} s</text>"#);
    }
    for (place, (name, value, pen)) in series.iter().rev().enumerate() {
        let corners = (0..).zip(seconds).flat_map(|(at, it)| {
            [at, at + 1].map(|at| format!("{:.1},{:.1} ", x(f64::from(at)), y(value(it))))
        });
        let points: String = corners.collect();
        _ = writeln!(svg, r#"<polyline points="{}" fill="none" stroke-width="2" {pen}/>"#, points.trim());
        let left = LEFT + WIDTH - 100.0 * (place + 1) as f64;
        _ = write!(svg, r#"<path d="M{left} {}h24" stroke-width="2" {pen}/>"#, top - 20.0);
        _ = writeln!(svg, r#"<text x="{}" y="{}">{name}</text>"#, left + 30.0, top - 16.0);
    }
}
