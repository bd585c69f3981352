//! The pieces of HTML that the report is made of.

use chrono::{DateTime, Local, Utc};
use mcdata_wire::Priority;

use crate::plain_text;

/// The network's text, which can be neither markup nor a change of direction for what follows.
pub(super) fn words(text: &str) -> String {
    format!("<bdi>{}</bdi>", escaped(text))
}

pub(super) fn escaped(text: &str) -> String {
    plain_text(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// With its offset, which may change within the span.
pub(super) fn time(at: DateTime<Utc>) -> String {
    format!("<time>{}</time>", at.with_timezone(&Local).format("%Y-%m-%d %H:%M:%S %:z"))
}

pub(super) fn duration(milliseconds: u64) -> String {
    match milliseconds / 1000 {
        0..60 => format!("{:.1} s", milliseconds as f64 / 1000.0),
        seconds @ 60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

pub(super) fn spaced(word: &str) -> String {
    word.replace('-', " ")
}

pub(super) fn mark(priority: Priority) -> String {
    match priority {
        Priority::Normal => String::new(),
        _ => format!("<span class=\"{priority}\">{}</span> ", spaced(&priority.to_string()).to_uppercase()),
    }
}

pub(super) fn header(names: &[&str]) -> String {
    format!("<table><thead><tr><th>{}</th></tr></thead><tbody>", names.join("</th><th>"))
}

pub(super) fn row(class: &str, cells: &[String]) -> String {
    format!("<tr class=\"{class}\"><td>{}</td></tr>", cells.join("</td><td>"))
}
