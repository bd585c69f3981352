//! Reads a date or a time as a person types it. What could mean two things is refused.

use std::ops::Range;

use chrono::{
    DateTime, Datelike, Days, LocalResult, Month, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta,
    TimeZone, Utc, Weekday,
};
use mcdata_problem::{Code, Problem};

const UNREADABLE: &str = "is not a date or time. Write it as 2026-12-21, 21 Dec 2026 14:30, 14:30, yesterday, last month or 3 days ago";

type Span = Range<DateTime<Utc>>;

/// The start of `from` and the end of `to`. A span with no year is the latest that has begun. An end that has no such
/// start to follow is in the latest month that has. A time of day ends what began at a time on a given day.
pub(crate) fn parse_span<Zone: TimeZone>(
    from: Option<&str>,
    to: Option<&str>,
    now: &DateTime<Zone>,
) -> Result<[Option<DateTime<Utc>>; 2], Problem> {
    let today = now.date_naive();
    let start_by = |latest| from.map(|text| parse(text, now, latest).map(|it| it.start)).transpose();
    let start = start_by(today)?;
    let has_no_year = start_by(today - Months::new(12)).ok() != Some(start);
    let too_late = match start.filter(|_| has_no_year) {
        Some(start) => start.with_timezone(&now.timezone()).date_naive() + Months::new(12),
        None => first_of_month(today) + Months::new(1),
    };
    let is_dated_time = |text: &str| {
        let is_time = parse(text, now, today).is_ok_and(|it| it.is_empty());
        is_time && !is_time_of_day(text) && ago(&text.trim().to_lowercase()).is_none()
    };
    if let (Some(start), Some(to)) =
        (start.filter(|_| from.is_some_and(is_dated_time)), to.filter(|it| is_time_of_day(it)))
    {
        return Ok([Some(start), Some(first_from(to, &start.with_timezone(&now.timezone()))?)]);
    }
    Ok([start, to.map(|text| parse(text, now, too_late - Days::new(1)).map(|it| it.end)).transpose()?])
}

/// Such as "14:30", with no day.
pub(crate) fn is_time_of_day(text: &str) -> bool {
    let text = text.to_lowercase().replace(' ', "");
    read_time(text.trim_end_matches("utc").trim_end_matches("gmt")).is_some()
}

/// When the clock first shows a time of day, from `start` on.
pub(crate) fn first_from<Zone: TimeZone>(
    text: &str,
    start: &DateTime<Zone>,
) -> Result<DateTime<Utc>, Problem> {
    let same_day = parse_moment(text, start)?;
    let next_day = start.clone().checked_add_days(Days::new(1)).filter(|_| same_day < *start);
    next_day.map_or(Ok(same_day), |it| parse_moment(text, &it))
}

/// A time, or the last moment of a day or a month.
pub(crate) fn parse_moment<Zone: TimeZone>(
    text: &str,
    now: &DateTime<Zone>,
) -> Result<DateTime<Utc>, Problem> {
    let span = parse(text, now, first_of_month(now.date_naive()) + Months::new(1) - Days::new(1))?;
    Ok(span.start.max(span.end - TimeDelta::milliseconds(1)))
}

/// A day or a month is the span from its start to the next one's. A time is a span with no length. What has no year starts
/// on `latest`, or in the year before it.
fn parse<Zone: TimeZone>(text: &str, now: &DateTime<Zone>, latest: NaiveDate) -> Result<Span, Problem> {
    read(&text.trim().to_lowercase(), now, latest)
        .map_err(|why| Problem::new(Code::BadTime, format!("“{}” {why}.", text.trim())))
}

fn read<Zone: TimeZone>(text: &str, now: &DateTime<Zone>, latest: NaiveDate) -> Result<Span, String> {
    let with_offset =
        ["%Y-%m-%dt%H:%M:%S%.f%#z", "%Y-%m-%d %H:%M:%S%.f%#z", "%Y-%m-%dt%H:%M%#z", "%Y-%m-%d %H:%M%#z"];
    let exact = with_offset
        .iter()
        .find_map(|form| DateTime::parse_from_str(text, form).ok())
        .map(|time| time.to_utc());
    if let Some(moment) = exact.or_else(|| now.to_utc().checked_sub_signed(ago(text)?)) {
        return Ok(moment..moment);
    }
    match text.strip_suffix("utc").or(text.strip_suffix("gmt")) {
        Some(rest) => read_in_zone(rest, &now.to_utc(), latest),
        None => read_in_zone(text, now, latest),
    }
}

/// "now", "3 days ago" or "24h".
fn ago(text: &str) -> Option<TimeDelta> {
    if text == "now" {
        return Some(TimeDelta::zero());
    }
    let text = text.trim_end_matches("ago");
    let (count, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let seconds = match unit.trim().trim_end_matches('s') {
        "m" | "min" | "minute" => 60,
        "h" | "hr" | "hour" => 3600,
        "d" | "day" => 86_400,
        "w" | "week" => 7 * 86_400,
        _ => return None,
    };
    TimeDelta::try_seconds(count.parse::<i64>().ok()?.checked_mul(seconds)?)
}

fn read_in_zone<Zone: TimeZone>(text: &str, now: &DateTime<Zone>, latest: NaiveDate) -> Result<Span, String> {
    let text = text.replace(',', " ").replace(" at ", " ").replace(" am", "am").replace(" pm", "pm");
    // The T of ISO 8601 stands between two digits.
    let text = match text.split_at_checked(10) {
        Some((date, time)) if time.starts_with('t') && date.ends_with(|c: char| c.is_ascii_digit()) => {
            format!("{date} {}", time.split_at(1).1)
        }
        _ => text,
    };
    let (times, words): (Vec<_>, Vec<_>) = text
        .split_whitespace()
        .partition(|word| word.contains(':') || word.ends_with("am") || word.ends_with("pm"));
    let today = now.date_naive();
    let zone = now.timezone();
    if let Some(first) = read_month(&words.join(" "), today, latest).filter(|_| times.is_empty()) {
        return Ok(start_of(first, &zone)?..start_of(first + Months::new(1), &zone)?);
    }
    let date = match words.as_slice() {
        [] if !times.is_empty() => today,
        ["today"] => today,
        ["yesterday"] => today - Days::new(1),
        _ => read_date(&words.join(" "), latest)?,
    };
    match times.as_slice() {
        [] => Ok(start_of(date, &zone)?..start_of(date + Days::new(1), &zone)?),
        [time] => {
            moment(date.and_time(read_time(time).ok_or(UNREADABLE)?), &zone).map(|moment| moment..moment)
        }
        _ => Err(UNREADABLE.to_owned()),
    }
}

fn read_time(word: &str) -> Option<NaiveTime> {
    let word =
        if word.contains(':') { word.to_owned() } else { word.replace("am", ":00am").replace("pm", ":00pm") };
    ["%H:%M", "%H:%M:%S%.f", "%I:%M%P", "%I:%M:%S%P"]
        .iter()
        .find_map(|form| NaiveTime::parse_from_str(&word, form).ok())
}

fn first_of_month(day: NaiveDate) -> NaiveDate {
    day - Days::new(day.day0().into())
}

/// Gives its first day.
fn read_month(text: &str, today: NaiveDate, latest: NaiveDate) -> Option<NaiveDate> {
    let is_year = |word: &str| word.len() == 4 && word.parse::<u16>().is_ok();
    let is_name = |word: &str| word.starts_with(char::is_alphabetic);
    let first_day = match text.split([' ', '-', '/', '.']).filter(|it| !it.is_empty()).collect::<Vec<_>>()[..]
    {
        ["this", "month"] => return Some(first_of_month(today)),
        ["last", "month"] => return Some(first_of_month(today) - Months::new(1)),
        [month] if is_name(month) => format!("1 {month}"),
        [year, month] | [month, year] if is_year(year) => format!("{year} {month} 1"),
        _ => return None,
    };
    read_date(&first_day, latest).ok()
}

fn read_date(text: &str, latest: NaiveDate) -> Result<NaiveDate, String> {
    let words = text
        .split([' ', '-', '/', '.'])
        .filter(|word| !word.is_empty() && *word != "of" && word.parse::<Weekday>().is_err());
    let (months, numbers): (Vec<_>, Vec<_>) = words.partition(|word| word.starts_with(char::is_alphabetic));
    let number = |word: &&str| {
        ["st", "nd", "rd", "th", ""].iter().find_map(|ending| word.strip_suffix(ending)?.parse::<u32>().ok())
    };
    let numbers = numbers.iter().map(number).collect::<Option<Vec<_>>>().ok_or(UNREADABLE)?;
    let month = |word: &&str| {
        if *word == "sept" { "sep" } else { word }.parse::<Month>().ok().map(|it| it.number_from_month())
    };
    let months = months.iter().map(month).collect::<Option<Vec<_>>>().ok_or(UNREADABLE)?;
    let (year, month, day) = match (months.as_slice(), numbers.as_slice()) {
        (&[month], &[day]) => {
            (latest.year() as u32 - u32::from((month, day) > (latest.month(), latest.day())), month, day)
        }
        (&[month], &[day, year @ 1000..=9998] | &[year @ 1000..=9998, day])
        | ([], &[year @ 1000..=9998, month, day]) => (year, month, day),
        // Nobody who writes dots puts the month first.
        ([], &[day, month, year @ 1000..=9998]) if text.contains('.') || day > 12 || day == month => {
            (year, month, day)
        }
        ([], &[month, day @ 13..=31, year @ 1000..=9998]) => (year, month, day),
        ([], &[one, other, year @ 1000..=9998]) => {
            return Err(format!(
                "is ambiguous: it may be {year}-{other:02}-{one:02} or {year}-{one:02}-{other:02}. Write it in one of those ways"
            ));
        }
        ([_], [_, _]) | ([], [_, _] | [_, _, _]) => {
            return Err("is ambiguous without a year of four digits. Write it as 2026-12-21".to_owned());
        }
        _ => return Err(UNREADABLE.to_owned()),
    };
    let year = i32::try_from(year).ok().filter(|&year| year < 9999);
    year.and_then(|year| NaiveDate::from_ymd_opt(year, month, day))
        .ok_or("is not a day in the calendar. Check the day and the month".to_owned())
}

fn moment<Zone: TimeZone>(local: NaiveDateTime, zone: &Zone) -> Result<DateTime<Utc>, String> {
    match zone.from_local_datetime(&local) {
        LocalResult::Single(time) => Ok(time.to_utc()),
        LocalResult::Ambiguous(one, other) => {
            let [first, second] = [one.to_utc().min(other.to_utc()), one.to_utc().max(other.to_utc())]
                .map(|it| it.format("%Y-%m-%d %H:%M UTC"));
            Err(format!("is ambiguous, because the clocks were put back then. Write {first} or {second}"))
        }
        LocalResult::None => {
            Err("never was, because the clocks were put forward then. Give a time before or after".to_owned())
        }
    }
}

/// Where the clocks change at midnight, a day may start at one o'clock.
fn start_of<Zone: TimeZone>(date: NaiveDate, zone: &Zone) -> Result<DateTime<Utc>, String> {
    let at = |hour| zone.from_local_datetime(&date.and_hms_opt(hour, 0, 0)?).earliest();
    (0..24).find_map(at).map(|time| time.to_utc()).ok_or("is not a day in this time zone".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(text: &str) -> Result<[String; 2], String> {
        let now = DateTime::parse_from_rfc3339("2026-12-21T15:00:00+01:00").unwrap();
        let span = parse(text, &now, now.date_naive()).map_err(|problem| problem.message)?;
        Ok([span.start, span.end].map(|time| time.format("%y-%m-%d %H:%M").to_string()))
    }

    #[test]
    fn a_day_is_read_however_it_is_typed() {
        let forms = "2026-12-20;2026/12/20;20.12.2026;20/12/2026;12/20/2026;20 Dec 2026;December 20, 2026;20th of december;Sun 20-Dec-2026; Yesterday ";
        for text in forms.split(';') {
            assert_eq!(span(text).unwrap(), ["26-12-19 23:00", "26-12-20 23:00"], "{text}");
        }
        assert_eq!(span("25 Dec").unwrap()[0], "25-12-24 23:00");
        assert_eq!([span("1 Sept 2026"), span("1 september 2026")], [span("01.09.2026"), span("2026-9-1")]);
    }

    #[test]
    fn a_month_is_read_however_it_is_typed() {
        for text in
            ["last month", "November 2026", "nov", "2026-11", "11/2026", "Nov. 2026", "November, 2026"]
        {
            assert_eq!(span(text), Ok(["26-10-31 23:00", "26-11-30 23:00"].map(str::to_owned)), "{text}");
        }
        assert_eq!(span("this month"), span("December"));
    }

    #[test]
    fn a_span_with_no_year_is_the_latest_that_has_begun() {
        for (today, from, to, expected) in [
            ("2026-12-21", None, "31 Dec", [None, Some("2027-01-01")]),
            ("2027-01-02", None, "31 Dec", [None, Some("2027-01-01")]),
            ("2026-12-21", Some("1 Dec"), "31 Dec", [Some("2026-12-01"), Some("2027-01-01")]),
            ("2026-12-21", Some("20 Dec"), "5 Jan", [Some("2026-12-20"), Some("2027-01-06")]),
            ("2026-12-21", Some("24 Dec"), "26 Dec", [Some("2025-12-24"), Some("2025-12-27")]),
            ("2026-06-10", Some("Jan"), "Dec", [Some("2026-01-01"), Some("2027-01-01")]),
            ("2026-12-21", Some("2024-12-01"), "31 Dec", [Some("2024-12-01"), Some("2027-01-01")]),
        ] {
            let now: DateTime<Utc> = format!("{today}T12:00:00Z").parse().unwrap();
            let days =
                parse_span(from, Some(to), &now).unwrap().map(|it| it.map(|it| it.date_naive().to_string()));
            assert_eq!(days.each_ref().map(Option::as_deref), expected, "{from:?} to {to} on {today}");
        }
    }

    #[test]
    fn a_time_of_day_ends_what_began_at_a_time_on_a_given_day() {
        let now: DateTime<Utc> = "2026-12-21T15:00:00Z".parse().unwrap();
        for (from, to, end) in [
            ("19 Dec 14:00", "14:30", "19 14:30"),
            ("19 Dec 22:00", "6 am", "20 06:00"),
            ("19 Dec", "14:30", "21 14:30"),
            ("2 days ago", "14:30", "21 14:30"),
            ("14:45", "14:30", "21 14:30"),
        ] {
            let [_, until] = parse_span(Some(from), Some(to), &now).unwrap();
            assert_eq!(until.unwrap().format("%d %H:%M").to_string(), end, "{from} to {to}");
        }
    }

    #[test]
    fn a_time_is_read_however_it_is_typed() {
        let forms = "14:00;2pm;2:00 PM;today at 14:00;2026-12-21T14:00;21 Dec 14:00:00;2026-12-21T13:00:00Z;2026-12-21 16:00+03:00;13:00 UTC;1 hour ago;60m";
        for text in forms.split(';') {
            assert_eq!(span(text).unwrap(), ["26-12-21 13:00"; 2], "{text}");
        }
    }

    #[test]
    fn what_is_ambiguous_or_impossible_is_refused_with_the_reason() {
        for (text, reason) in [
            ("01/02/2026", "2026-02-01 or 2026-01-02"),
            ("20/12/26", "four digits"),
            ("30 Feb 2026", "calendar"),
            ("25:00", "not a date"),
            ("2026-13", "ambiguous"),
            ("2026", "not a date"),
            ("soon", "not a date"),
            ("99999999999999 weeks ago", "not a date"),
            ("éééééééééééé", "not a date"),
        ] {
            assert!(span(text).unwrap_err().contains(reason), "{text}: {:?}", span(text));
        }
    }
}
