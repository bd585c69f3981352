//! Compares the history as it is, attached as `live`, with the one that was built again from its trail, in `main`.

use chrono::Local;
use rusqlite::types::Value;

use super::Finding;
use crate::{ItemKey, Reader, Result, column::Time, item::items::excerpt};

/// For each table and direction.
const MAX_FINDINGS: u32 = 10;

/// What a kind of row is called, the item that it belongs to, its columns, and where it is. The first
/// column tells it from its item's others.
const ROWS: [(&str, &str, &str, &str); 12] = [
    (
        "record",
        "key",
        "entry account party conversation id outgoing sender at sent_at stated_at reply_to text status wanted alias chosen priority state off_network protection recalled_at needs_reply is_position version first_version recovered",
        "items",
    ),
    ("record", "item", "item name folded_name size media_type hash sha256 mandatory via", "files"),
    (
        "recipient",
        "item",
        "user expected status reported_at stated_at aggregated had_at via through added_at",
        "recipients",
    ),
    ("addressee", "item", "party conversation", "addressees"),
    ("incident", "item", "incident", "incident_items"),
    ("incident", "NULL", "entry opened_at folded_name is_open body", "incidents"),
    ("step", "NULL", "entry at incident body", "incident_log"),
    ("report of", "item", "user status arrived_at stated_at aggregated via", "reports"),
    ("release step", "item", "stage actor reason at", "releases"),
    (
        "line",
        "NULL",
        "entry at act actor alarm kind priority group_id user verdict note desk",
        "emergency_log",
    ),
    ("act", "item", "entry at act actor users detail desk", "acts"),
    ("absence", "NULL", "entry user at change desk", "presence"),
];

/// Totals are not in the trail, but must agree with the rows that are.
const TOTALS: [(&str, &str); 7] = [
    (
        "SELECT key, last_report_at FROM live.items WHERE last_report_at IS NOT NULL",
        "SELECT item, max(arrived_at) FROM live.reports GROUP BY 1",
    ),
    (
        "SELECT day, party, files FROM live.day_totals WHERE files != 0",
        "SELECT day, party, count(*) FROM live.counted_items GROUP BY 1, 2",
    ),
    // An item's day is by the time zone of its desk, which is not recorded.
    (
        "SELECT key FROM live.items",
        "SELECT key FROM live.items WHERE ifnull(sent_at, at) / 1000 - unixepoch(day) BETWEEN -14 * 3600 AND 36 * 3600",
    ),
    (
        "SELECT user, month, party, sent, lacks FROM live.unit_months",
        "SELECT user, substr(day, 1, 7), party, sum(sent), sum(lacks) FROM live.unit_totals GROUP BY 1, 2, 3",
    ),
    (
        "SELECT item, status, expected, others FROM live.tallies",
        "SELECT item, status, sum(expected), sum(NOT expected) FROM live.recipients GROUP BY 1, 2",
    ),
    (
        "SELECT day, party, expected, downloaded, rejected FROM live.day_totals WHERE expected != 0 OR downloaded != 0 OR rejected != 0",
        "SELECT day, party, count(*), sum(status = 'downloaded'), sum(status = 'rejected')
         FROM live.counted_items JOIN live.recipients ON item = key
         WHERE expected AND (status = 'downloaded' OR recalled_at IS NULL) GROUP BY 1, 2",
    ),
    (
        "SELECT user, day, party, sent, lacks, rejected FROM live.unit_totals WHERE sent != 0 OR lacks != 0 OR rejected != 0",
        "SELECT user, day, party, count(*), sum(status != 'downloaded'), sum(status = 'rejected')
         FROM live.counted_items JOIN live.recipients ON item = key
         WHERE expected AND (status = 'downloaded' OR recalled_at IS NULL) GROUP BY 1, 2, 3",
    ),
];

/// A row that one history has and the other lacks.
struct Odd {
    item: Option<ItemKey>,
    values: Vec<Value>,
}

impl Reader<'_> {
    pub(super) fn disagreements(&self) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for (kind, item, columns, table) in ROWS {
            let list = columns.replace(' ', ", ");
            let only_in = |first: &str, second: &str| {
                let rows = |db| {
                    format!(
                        "SELECT {list}, {item} AS owner, count(*) FROM {db}.{table} GROUP BY owner, {list}"
                    )
                };
                self.rows(
                    &format!("{} EXCEPT {} LIMIT {MAX_FINDINGS}", rows(first), rows(second)),
                    [],
                    |row| {
                        let values = (0..columns.split(' ').count()).map(|at| row.get(at));
                        Ok(Odd { item: row.get("owner")?, values: values.collect::<rusqlite::Result<_>>()? })
                    },
                )
            };
            let mut lacking = only_in("main", "live")?;
            for odd in only_in("live", "main")? {
                let is_its_original =
                    |it: &mut Odd| (it.item, it.values.first()) == (odd.item, odd.values.first());
                let words = lacking.extract_if(.., is_its_original).next().map_or(
                    "is not in the trail".to_owned(),
                    |original| {
                        let pairs = columns.split(' ').zip(odd.values.iter().zip(&original.values));
                        let names: Vec<_> =
                            pairs.filter(|(_, (is, was))| is != was).map(|(name, _)| name).collect();
                        let names = if names.is_empty() { "number".to_owned() } else { names.join(", ") };
                        format!("differs from the trail in its {}", names.replace('_', " "))
                    },
                );
                findings.push(self.finding(&words, kind, &odd)?);
            }
            for odd in lacking {
                findings.push(self.finding("is in the trail, but missing from the history", kind, &odd)?);
            }
        }
        let differs = |(kept, counted): (&str, &str)| {
            let sql = format!(
                "SELECT 1 WHERE EXISTS ({kept} EXCEPT {counted}) OR EXISTS ({counted} EXCEPT {kept})"
            );
            self.row(&sql, [], |_| Ok(()))
        };
        if TOTALS.into_iter().map(differs).collect::<Result<Vec<_>>>()?.contains(&Some(())) {
            findings.push(Finding {
                entry: None,
                what: "The totals that the screens show do not agree with the history's rows.".to_owned(),
            });
        }
        Ok(findings)
    }

    /// Names a row as a person knows it, by the trail's word where it has one. What is quoted is escaped.
    fn finding(&self, words: &str, kind: &str, odd: &Odd) -> Result<Finding> {
        let time = |Time(at)| at.with_timezone(&Local).format("%Y-%m-%d %H:%M:%S");
        let sql = "SELECT entry, at, text, name FROM main.items LEFT JOIN main.files ON item = key WHERE key = ?1 UNION ALL
                   SELECT NULL, at, text, name FROM live.items LEFT JOIN live.files ON item = key WHERE key = ?1";
        let item: Option<(_, _, Option<String>, Option<String>)> =
            self.row(sql, [odd.item], |row| row.try_into())?;
        let (entry, subject) = match (item, odd.values.as_slice()) {
            (Some((entry, at, _, Some(name))), _) => {
                (entry, format!("The file {:?} of {}", excerpt(&name), time(at)))
            }
            (Some((entry, at, text, None)), _) => {
                (entry, format!("The text {:?} of {}", excerpt(&text.unwrap_or_default()), time(at)))
            }
            (None, [Value::Integer(entry), Value::Integer(at), Value::Text(act), ..])
                if odd.item.is_none() =>
            {
                let at = chrono::DateTime::from_timestamp_millis(*at).unwrap_or_default();
                (
                    Some(entry.unsigned_abs()),
                    format!(
                        "{} {act:?} of {}",
                        match kind {
                            "act" => "The desk's",
                            "line" => "The emergency log's",
                            _ => "The incident",
                        },
                        time(Time(at))
                    ),
                )
            }
            (None, _) => (None, "An item that is not there".to_owned()),
        };
        let whose = match odd.values.first() {
            Some(Value::Text(user_or_stage)) => format!(" {}", user_or_stage.escape_debug()),
            _ => String::new(),
        };
        Ok(Finding { entry, what: format!("{subject}: the {kind}{whose} {words}.") })
    }
}
