//! A random shift at two desks, put through random spans, moments and filters. Every answer must be the oracle's.

mod oracle;
mod shift;

use std::{collections::BTreeSet, fs, io::Read, path::Path};

use futures_util::TryStreamExt;
use mcdata_desk::{
    Code, ExportFormat, Filter, History, Status, Via, View,
    history::{Direction, Kind},
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};
use serde_json::{Value, json};

use self::{
    oracle::{Oracle, Question, Row},
    shift::{DOCUMENTS, GROUPS, Shift, UNITS, sha256},
};
use crate::rig::{
    scene::{group_id, user},
    seeds::seeds,
};

const QUESTIONS: usize = 24;

fn draw(shift: &Shift, random: &mut StdRng) -> Question {
    let mut moments = [(); 3].map(|()| shift.moment(random));
    moments.sort();
    let [from, by, until] = moments;
    fn sometimes<T: Copy>(random: &mut StdRng, odds: f64, values: &[T]) -> Option<T> {
        values.choose(random).copied().filter(|_| random.random_bool(odds))
    }
    use Status::{Accepted, Downloaded, NoReport, Rejected};
    Question {
        from: sometimes(random, 0.6, &[from]).filter(|_| from < until),
        until: sometimes(random, 0.5, &[until]),
        as_of: sometimes(random, 0.4, &[by, until]),
        by: sometimes(random, 0.5, &[by]),
        document: sometimes(random, 0.2, &DOCUMENTS),
        group: sometimes(random, 0.3, &GROUPS.map(|it| it.0)),
        is_confined: false,
        sender: sometimes(random, 0.1, &["dana", "eli"]),
        recipient: sometimes(random, 0.15, &UNITS),
        status: sometimes(random, 0.2, &[Accepted, Downloaded, NoReport, Rejected]),
        lacking: random.random_bool(0.2),
        via: sometimes(random, 0.15, &[Via::Http, Via::Media, Via::Flute]),
    }
}

fn filter_of(it: &Question) -> Filter {
    let typed = |time: Option<chrono::DateTime<chrono::Utc>>| time.map(|it| it.to_rfc3339());
    Filter {
        from: typed(it.from),
        to: typed(it.until),
        as_of: typed(it.as_of),
        by: typed(it.by),
        document: it.document.map(sha256),
        group: it.group.map(group_id),
        sender: it.sender.map(user),
        recipient: it.recipient.map(user),
        status: it.status,
        lacking: it.lacking,
        via: it.via,
        within: Some(oracle::TARGET_SECONDS),
        ..Filter::default()
    }
}

/// Each row as its values, with spaces between, sorted. The three formats must agree.
async fn export(history: &History, filter: &Filter, view: View, columns: &str, folder: &Path) -> Vec<String> {
    let write = async |format| history.export(filter, view, format, Some(folder.join("out"))).await.unwrap();
    let read = async |format| fs::read_to_string(write(format).await.0.path).unwrap();
    let words = |value: &Value| value.as_str().map_or(value.to_string().replace("null", ""), str::to_owned);
    let rows: Vec<Value> = serde_json::from_str(&read(ExportFormat::Json).await).unwrap();
    let line = |row: &Value| columns.split(' ').map(|it| words(&row[it])).collect::<Vec<_>>().join(" ");
    let mut lines: Vec<_> = rows.iter().map(line).collect();

    let csv = read(ExportFormat::Csv).await;
    let table: Vec<Vec<_>> =
        csv.trim_start_matches('\u{feff}').lines().map(|it| it.split(',').collect()).collect();
    let places: Vec<_> =
        columns.split(' ').map(|name| table[0].iter().position(|it| *it == name).unwrap()).collect();
    let cells = table[1..].iter().map(|row| places.iter().map(|&at| row[at]).collect::<Vec<_>>().join(" "));
    assert_eq!(cells.collect::<Vec<_>>(), lines);
    assert_eq!(write(ExportFormat::Xlsx).await.1, lines.len() as u64);
    lines.sort();
    lines
}

async fn check_lists(history: &History, oracle: &Oracle<'_>, question: &Question, folder: &Path) {
    let filter = filter_of(question);
    let rows = oracle.rows(question);
    let lines =
        |rows: &mut dyn Iterator<Item = &Row<'_>>| Vec::from_iter(BTreeSet::from_iter(rows.map(Row::line)));
    let exported =
        export(history, &filter, View::Deliveries, "id recipient status reported_at", folder).await;
    assert_eq!(exported, lines(&mut rows.iter()), "{question:?}");

    let printed: Vec<_> = history.history(&filter).unwrap().try_collect().await.unwrap();
    let printed: BTreeSet<_> = printed
        .iter()
        .map(|it| Row::line_of(it.id, it.recipient.as_ref(), it.status.as_str(), it.reported_at))
        .collect();
    assert_eq!(
        Vec::from_iter(printed),
        lines(&mut rows.iter().filter(|it| it.item.is_sent_file())),
        "{question:?}"
    );

    if question.document.is_none() {
        let (mut listed, mut before) = (BTreeSet::new(), None);
        while let page @ [.., last] = history.find(&filter, before, Some(7)).await.unwrap().as_slice() {
            before = Some(last.item.key);
            listed.extend(
                page.iter().map(|it| {
                    (it.item.id, it.item.tally.counts.get(&Status::Downloaded).copied().unwrap_or(0))
                }),
            );
        }
        let expected = rows.iter().map(|it| (it.item.id, oracle.downloads(it.item, question.as_of)));
        assert_eq!(listed, expected.collect(), "{question:?}");
    }
}

async fn check_totals(history: &History, oracle: &Oracle<'_>, question: &Question, folder: &Path) {
    let filter = filter_of(question);
    let (days, units) = oracle.totals(question);
    assert_eq!(
        export(history, &filter, View::Days, "day files expected downloaded rejected", folder).await,
        days,
        "{question:?}"
    );
    assert_eq!(export(history, &filter, View::Units, "user sent lacks", folder).await, units, "{question:?}");
    let overview = history.overview(&filter, true).await.unwrap();
    let shown: BTreeSet<_> =
        overview.units.iter().map(|it| format!("{} {} {}", it.user, it.sent, it.lacks)).collect();
    assert_eq!(Vec::from_iter(shown), units);
    for it in overview.units.iter().take(1) {
        let record = history.unit_record(it.user.clone(), &filter).await.unwrap();
        assert_eq!((record.sent, record.lacks), (it.sent, it.lacks));
    }
    let compliance =
        export(history, &filter, View::Compliance, "unit group sent in_time late never", folder).await;
    assert_eq!(compliance, oracle.compliance(question), "{question:?}");

    let filter = Filter { document: None, ..filter };
    let alerts = oracle.alerts(question);
    assert_eq!(
        export(history, &filter, View::Emergencies, "raised_at acknowledged_at cancelled_at", folder).await,
        alerts,
        "{question:?}"
    );
    assert_eq!(history.episodes(&filter, None, None).await.unwrap().len(), alerts.len());
}

async fn check_inquiry(history: &History, oracle: &Oracle<'_>, question: &Question, folder: &Path) {
    let Question { from, until, as_of, by, group, .. } = *question;
    for document in DOCUMENTS.map(Some) {
        let question = Question { from, until, as_of, by, group, document, ..Question::default() };
        let end = until.map(|it| it - chrono::TimeDelta::milliseconds(1));
        let expected = oracle.timeliness(&Question { as_of: as_of.into_iter().chain(end).min(), ..question });
        let filter = filter_of(&question);
        match history.inquiry(&filter).await.map(|it| it.inquiry) {
            Ok(it) => {
                assert_eq!(Some([it.in_time, it.late, it.never]), expected, "{question:?}");
                let rows = export(history, &filter, View::Inquiry, "outcome", folder).await;
                let count = |outcome| rows.iter().filter(|it| *it == outcome).count();
                assert_eq!(Some(["in-time", "late", "never"].map(count)), expected, "{question:?}");
            }
            Err(problem) => assert_eq!((problem.code, expected), (Code::UnknownItem, None)),
        }
    }
}

async fn check_report(history: &History, oracle: &Oracle<'_>, question: &Question, folder: &Path) {
    let Question { from: from @ Some(_), until: Some(end), by, group, .. } = *question else { return };
    let as_of = Some(end - chrono::TimeDelta::milliseconds(1));
    let question =
        Question { from, until: Some(end), as_of, by, group: group.or(Some("north")), ..Question::default() };
    let filter = Filter { as_of: None, ..filter_of(&question) };
    let evidence =
        history.evidence(&filter, Some(folder.join("e.zip")), None, folder.to_owned()).await.unwrap();
    let mut zip = zip::ZipArchive::new(fs::File::open(evidence.path).unwrap()).unwrap();
    let [html, trail] = ["report.html", "trail.jsonl"].map(|name| {
        let mut text = String::new();
        zip.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    });

    for document in DOCUMENTS {
        let section = html.split_once(&format!("<section><h3><bdi>{document}.pdf</bdi></h3>")).map(|it| it.1);
        let verdict = section.and_then(|it| it.split_once("</p>")).map(|it| it.0);
        let of_document = Question { document: Some(document), is_confined: true, ..question };
        let was_sent = oracle.timeliness(&Question { as_of: by.min(as_of), ..of_document }).is_some();
        match oracle.timeliness(&Question { by: by.filter(|_| was_sent), ..of_document }) {
            None => assert_eq!(verdict, None),
            Some([0, 0, 0]) => assert!(!verdict.unwrap().contains(" of ")),
            Some([in_time, late, never]) => {
                let expected = format!(">{in_time} of {} had it", in_time + late + never);
                assert!(verdict.unwrap().contains(&expected), "{expected} in {verdict:?} {question:?}");
            }
        }
    }
    assert!(html.contains(&format!("Alerts and emergencies</dt><dd>{}<", oracle.alerts(&question).len())));
    let timeline = html.split("<h2>").find(|it| it.starts_with("Timeline")).unwrap();
    let acts = [
        "sent",
        "wrote",
        "sent again",
        "recalled",
        "deadline missed",
        "refused, and not sent",
        "raised",
        "heard of again",
    ];
    let told = acts.map(|act| timeline.matches(&format!("<b>{act}</b>")).count());
    assert_eq!(told, oracle.timeline(&question), "{acts:?} {question:?}");

    let bodies = trail
        .lines()
        .map(|it| it.parse::<Value>().unwrap()["body"].as_str().unwrap().parse::<Value>().unwrap());
    let disclosed: Vec<_> = bodies.filter(|it| it["entry"] == "item").collect();
    for it in &disclosed {
        assert!(it["party"]["kind"] == "user" || it["party"]["id"] == json!(filter.group), "{it}");
        assert!(it["at"].as_str().unwrap().parse::<chrono::DateTime<chrono::Utc>>().unwrap() < end, "{it}");
    }
    for row in oracle.rows(&question) {
        assert!(disclosed.iter().any(|it| it["id"] == json!(row.item.id)), "{question:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn every_list_export_and_report_of_a_random_shift_is_the_oracles() {
    for seed in seeds(4) {
        let (folder, mut random) = (tempfile::tempdir().unwrap(), StdRng::seed_from_u64(seed));
        let folder = folder.path();
        let shift = Shift::work(folder, &mut random).await;
        let scopes = [("first", Oracle::of_desk(&shift, 0)), ("all", Oracle::of_all(&shift))];
        for (name, oracle) in scopes.iter().cycle().take(QUESTIONS) {
            let history = History::open(&folder.join(name)).unwrap().unwrap();
            let question = draw(&shift, &mut random);
            check_lists(&history, oracle, &question, folder).await;
            check_totals(&history, oracle, &question, folder).await;
            let Question { from, until, group, .. } = question;
            check_totals(&history, oracle, &Question { from, until, group, ..Question::default() }, folder)
                .await;
            check_inquiry(&history, oracle, &question, folder).await;
            check_report(&history, oracle, &question, folder).await;
        }
        let sent = Filter { kind: Some(Kind::File), direction: Some(Direction::Sent), ..Filter::default() };
        let first = History::open(&folder.join("first")).unwrap().unwrap();
        assert!(first.find(&sent, None, None).await.unwrap().len() > 3);
        assert_eq!(first.verify(None).await.unwrap().findings, []);
    }
}
