//! The pieces of HTML that the report is made of.

use chrono::{DateTime, Local, Utc};
use maud::{Markup, PreEscaped, html};
use mcdata_wire::Priority;

use crate::plain_text;

/// Rows are written one at a time, after a [`table_start`].
pub(super) fn table_end() -> Markup {
    PreEscaped("</tbody></table>".to_owned())
}

/// The network's text, which must not change the direction of what follows.
pub(super) fn words(text: &str) -> Markup {
    html! { bdi { (plain_text(text)) } }
}

/// With its offset, which may change within the span.
pub(super) fn time(at: DateTime<Utc>) -> Markup {
    html! { time { (at.with_timezone(&Local).format("%Y-%m-%d %H:%M:%S %:z")) } }
}

/// Where the day and the offset have been given.
pub(super) fn time_of_day(at: DateTime<Utc>) -> Markup {
    html! { time { (at.with_timezone(&Local).format("%H:%M:%S")) } }
}

pub(super) fn spaced(word: &str) -> String {
    word.replace('-', " ")
}

pub(super) fn mark(priority: Priority) -> Markup {
    html! { @if priority > Priority::Normal { span class=(priority) { (spaced(&priority.to_string()).to_uppercase()) } " " } }
}

pub(super) fn table_start(names: &[&str]) -> Markup {
    html! { (PreEscaped("<table>")) thead { tr { @for name in names { th { (name) } } } } (PreEscaped("<tbody>")) }
}

pub(super) fn row(class: &str, cells: &[Markup]) -> Markup {
    html! { tr class=(class) { @for cell in cells { td { (cell) } } } }
}

/// For a table that is made all at once.
pub(super) fn table(names: &[&str], rows: impl IntoIterator<Item = Markup>) -> Markup {
    html! { (table_start(names)) @for row in rows { (row) } (table_end()) }
}
