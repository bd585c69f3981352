//! What a supervisor finds, works out and exports after the scripted incident.

use std::fs;

use futures_util::TryStreamExt;
use mcdata_desk::{
    Act, Code, ExportFormat, Filter, LogEntry, Priority, Release, ReleaseStage, Status, Verdict, Via, View,
    history::{Direction, Kind, Point, Totals, UnitRecord},
};
use mcdata_store::Report;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{
    incident::{DAY, Incident, NAME_OF_U1, ORDER, PLAN, PLAN_HASH, at, first_two_hours, text},
    rig::scene::{group_id, unit, user},
};

async fn incident() -> (TempDir, Incident) {
    let folder = TempDir::new().unwrap();
    let incident = Incident::stored_in(folder.path()).await;
    (folder, incident)
}

fn filter(fields: Value) -> Filter {
    serde_json::from_value(fields).unwrap()
}

#[tokio::test]
async fn each_filter_finds_what_it_should_and_a_search_takes_operators_as_text() {
    let (_folder, Incident { archive, plan, order, map, answer, .. }) = incident().await;
    let cases = [
        (json!({}), vec![answer, map, order, plan]),
        (json!({ "from": at(60), "to": at(DAY) }), vec![order]),
        (json!({ "group": group_id("north") }), vec![order, plan]),
        (json!({ "sender": user("u2") }), vec![answer]),
        (json!({ "recipient": user("u20") }), vec![map, plan]),
        (json!({ "status": Status::Rejected }), vec![plan]),
        (json!({ "recipient": user("u20"), "status": Status::NoReport }), vec![map]),
        (json!({ "recipient": user("u2"), "lacking": true }), vec![order]),
        (json!({ "lacking": true, "kind": Kind::File }), vec![map, plan]),
        (json!({ "priority": Priority::Emergency }), vec![order]),
        (json!({ "via": Via::Media }), vec![map]),
        (json!({ "direction": Direction::Received }), vec![answer]),
        (json!({ "file_name": "HATEAU" }), vec![plan]),
        (json!({ "file_name": "%" }), vec![]),
        (json!({ "search": "EVAC strasse" }), vec![order]),
        (json!({ "search": "chateau", "status": Status::Rejected, "via": Via::Http }), vec![plan]),
        (json!({ "search": "south" }), vec![map]),
        (json!({ "search": "\"foam\" OR" }), vec![answer]),
        (json!({ "search": "map OR plan" }), vec![]),
        (json!({ "search": "NEAR( -water*" }), vec![answer]),
        (json!({ "search": "京駅" }), vec![answer]),
        (json!({ "search": "\"" }), vec![]),
    ];
    for (fields, expected) in cases {
        let found = archive.find(&filter(fields.clone()), None, None).await.unwrap();
        assert_eq!(found.iter().map(|it| it.item.key).collect::<Vec<_>>(), expected, "{fields}");
    }
    let next_page = archive.find(&Filter::default(), Some(map), Some(1)).await.unwrap();
    assert_eq!(next_page.iter().map(|it| it.item.key).collect::<Vec<_>>(), [order]);
    let backwards = filter(json!({ "from": "2026-03-11", "to": "2026-03-09" }));
    assert_eq!(archive.find(&backwards, None, None).await.unwrap_err().code, Code::BadTime);
}

#[tokio::test]
async fn the_figures_are_those_worked_out_from_the_script() {
    let (_folder, Incident { archive, plan, order, .. }) = incident().await;
    let everything = Filter::default();

    let (spread, recipients) = archive.spread(plan, None).await.unwrap();
    assert_eq!((spread.expected, spread.have), (20, 19));
    assert_eq!([spread.half_ms, spread.most_ms, spread.all_ms], [Some(100_000), Some(3_600_000), None]);
    assert_eq!((spread.curve.len(), spread.curve[0]), (19, Point { after_ms: 10_000, have: 1 }));
    assert_eq!((&recipients[0].user, recipients[0].status), (&user("u20"), Status::Rejected));

    let (spread, recipients) = archive.spread(order, None).await.unwrap();
    assert_eq!((spread.have, spread.half_ms, spread.all_ms), (1, Some(1000), None));
    assert_eq!((recipients[1].status, recipients[1].reported_at), (Status::Read, Some(at(64))));

    let record = async |name| archive.unit_record(user(name), &everything).await.unwrap();
    assert_eq!(record("u1").await, UnitRecord { sent: 2, has: 2, lacks: 0, usual_delay_ms: Some(20_000) });
    assert_eq!(record("u20").await, UnitRecord { sent: 2, has: 0, lacks: 2, usual_delay_ms: None });

    let overview = archive.overview(&everything, false).await.unwrap();
    let totals = [
        Totals { files: 1, expected: 20, downloaded: 19, rejected: 1 },
        Totals { files: 1, expected: 2, downloaded: 1, rejected: 0 },
    ];
    assert_eq!(overview.days.iter().map(|it| it.totals).collect::<Vec<_>>(), totals);
    let groups: Vec<_> = overview.groups.iter().map(|it| (it.group.clone().unwrap(), it.totals)).collect();
    assert_eq!(groups, [(group_id("north"), totals[0]), (group_id("south"), totals[1])]);
    assert_eq!(json!(overview.units), json!([{ "user": user("u20"), "sent": 2, "lacks": 2 }]));
    assert_eq!(archive.overview(&first_two_hours(), false).await.unwrap().days, overview.days[..1]);

    for one_day in
        [json!({ "to": at(7200) }), json!({ "from": at(DAY) }), json!({ "group": group_id("south") })]
    {
        let units = archive.overview(&filter(one_day), false).await.unwrap().units;
        assert_eq!(json!(units), json!([{ "user": user("u20"), "sent": 1, "lacks": 1 }]));
    }

    let episode = archive.episodes(&everything, None, None).await.unwrap().pop().unwrap();
    let steps = [episode.acknowledged, episode.cancelled, episode.closed]
        .map(|it| it.map(|it| (it.by.unwrap(), it.after_ms)).unwrap());
    assert_eq!(steps, [(user("desk"), 5000), (user("u2"), 90_000), (user("desk"), 300_000)]);
    assert_eq!((episode.raised_at, episode.verdict), (at(30), Some(Verdict::FalseAlarm)));
}

#[tokio::test]
async fn json_and_csv_have_those_figures_and_no_cell_is_a_formula() {
    let (folder, Incident { archive, .. }) = incident().await;
    let export = async |filter: &Filter, view, format| {
        let (file, _) = archive.export(filter, view, format, Some(folder.path().join("out"))).await.unwrap();
        fs::read_to_string(file.path).unwrap()
    };
    let rows = async |filter: &Filter, view, columns: &str| {
        let rows: Vec<Value> = serde_json::from_str(&export(filter, view, ExportFormat::Json).await).unwrap();
        json!(
            rows.iter()
                .map(|row| columns.split(' ').map(|it| row[it].clone()).collect::<Vec<_>>())
                .collect::<Vec<_>>()
        )
    };
    let (everything, of_u1) = (Filter::default(), filter(json!({ "recipient": user("u1") })));

    assert_eq!(
        rows(&of_u1, View::Deliveries, "file text status delay_seconds via recipient_name").await,
        json!([
            [PLAN, null, "downloaded", 10.0, "http", NAME_OF_U1],
            [null, ORDER, "read", 1.0, null, NAME_OF_U1],
            ["map.png", null, "downloaded", 30.0, "media", NAME_OF_U1]
        ])
    );
    let lacking = filter(json!({ "lacking": true, "kind": "file" }));
    assert_eq!(
        rows(&lacking, View::Deliveries, "recipient status").await,
        json!([[user("u20"), "rejected"], [user("u20"), "no-report"]])
    );
    assert_eq!(
        rows(&everything, View::Days, "files expected downloaded rejected").await,
        json!([[1, 20, 19, 1], [1, 2, 1, 0]])
    );
    assert_eq!(
        rows(
            &everything,
            View::Emergencies,
            "seconds_to_acknowledge seconds_to_cancel seconds_to_close verdict"
        )
        .await,
        json!([[5.0, 90.0, 300.0, "false-alarm"]])
    );
    let units = rows(&everything, View::Units, "user sent lacks usual_delay_seconds").await;
    assert_eq!(
        [&units[0], &units[1]],
        [&json!([user("u20"), 2, 2, null]), &json!([user("u10"), 1, 0, 100.0])]
    );
    assert_eq!(rows(&filter(json!({ "search": "nothing" })), View::Deliveries, "id").await, json!([]));

    let csv = export(&of_u1, View::Deliveries, ExportFormat::Csv).await;
    assert!(csv.starts_with("\u{feff}sent_at,id,"));
    let plan = ",\"'=Plan du château, \"\"nord\"\".pdf\",4096,sip:u1@mc.example,downloaded,2026-03-10T10:00:10.000Z,2026-03-10T10:00:10.000Z,10,";
    for cells in [plan, ",'@Échelle 1,", &format!(",\"'{ORDER}\",,true,clear,,,\r\n")] {
        assert!(csv.contains(cells), "{cells} in {csv}");
    }
}

#[tokio::test]
async fn the_incident_report_has_those_figures_and_the_head_and_needs_no_other_file() {
    let (folder, Incident { archive, .. }) = incident().await;
    let path = Some(folder.path().join("report.html"));

    let html = fs::read_to_string(
        archive.incident_report(&first_two_hours(), path.clone(), None).await.unwrap().path,
    )
    .unwrap();

    let head = archive.verify(None).await.unwrap().head.unwrap().to_string();
    for part in [
        "Alerts and emergencies</dt><dd>1<",
        "Messages</dt><dd>1<",
        "Files</dt><dd>1<",
        "Downloads missing</dt><dd>1<",
        "<b>19 of 20 had it</b> · half after 1 min 40 s · 95% after 1 h 0 min · all not reached",
        "after 5.0 s",
        "after 1 min 30 s",
        "after 5 min 0 s",
        "✕ rejected",
        "&lt;b&gt;Straße",
        PLAN_HASH,
        &head,
    ] {
        assert!(html.contains(part), "{part}");
    }
    assert_eq!(html.matches("✓ downloaded").count(), 19);
    for absent in ["map.png", "A simulation", "<script", "src=", "href=", "url("] {
        assert!(!html.contains(absent), "{absent}");
    }
    assert_eq!(
        archive.incident_report(&Filter::default(), path, None).await.unwrap_err().code,
        Code::BadCommand
    );
}

#[tokio::test]
async fn the_incident_report_tells_of_a_lost_link_a_second_offer_and_a_recall_in_their_order() {
    let (folder, Incident { store, archive, plan, .. }) = incident().await;
    let script = store.write(move |db| {
        db.set_simulation(true)?;
        db.log(&LogEntry::new(Act::LinkLost, None, at(400)))?;
        db.add_report(plan, &user("u20"), Report::by_desk(Status::NoReport, at(500)))?;
        db.add_report(plan, &user("u21"), Report::by_desk(Status::Expired, at(600)))?;
        let by = Some(user("desk"));
        db.add_release(
            plan,
            &Release { stage: ReleaseStage::Released, by, reason: None, remaining: None, at: at(600) },
        )?;
        db.log(&LogEntry::new(Act::LinkRestored, None, at(700)))
    });
    script.await.unwrap();

    let report = archive
        .incident_report(&first_two_hours(), Some(folder.path().join("report.html")), None)
        .await
        .unwrap();

    let html = fs::read_to_string(report.path).unwrap();
    let (summary, rest) = html.split_once("<h2>Timeline").unwrap();
    let (timeline, files) = rest.split_once("<h2>Files").unwrap();
    let places = ["link lost", "sent again</b> <bdi>to u20", "recalled", "link restored"]
        .map(|it| timeline.find(it).expect(it));
    assert!(places.is_sorted());
    assert!(summary.contains("A simulation") && summary.contains("Downloads missing</dt><dd>0<"));
    assert!(files.contains("✕ no report</td><td></td>"));
    assert!(files.contains("not counted</span></td><td>concluded by the desk"));
    let rows: Vec<_> = archive.history(&first_two_hours()).unwrap().try_collect().await.unwrap();
    assert_eq!(rows.iter().find(|row| row.status == Status::NoReport).unwrap().reported_at, None);
}

#[tokio::test]
async fn an_export_that_cannot_be_written_says_so_and_leaves_nothing() {
    let (folder, Incident { archive, .. }) = incident().await;
    for path in [folder.path().join("missing/out.csv"), folder.path().to_owned()] {
        let export =
            archive.export(&Filter::default(), View::Deliveries, ExportFormat::Csv, Some(path.clone())).await;
        assert!(export.unwrap_err().message.contains(folder.path().to_str().unwrap()));
        assert!(!path.with_added_extension("part").exists());
    }
}

#[tokio::test]
async fn a_reader_that_stands_still_holds_up_neither_the_desk_nor_the_reuse_of_its_log() {
    let (folder, Incident { store, archive, .. }) = incident().await;
    let everything = Filter::default();
    let mut rows = Box::pin(archive.history(&everything).unwrap());
    rows.try_next().await.unwrap().unwrap();

    // These come to about 40 MB of log.
    for _ in 0..200 {
        let long = text(unit("u2"), "u2", 3 * DAY, &"x".repeat(60_000));
        store.write(move |db| db.add_incoming(&long, at(3 * DAY), None)).await.unwrap();
    }

    assert!(fs::metadata(folder.path().join("mcdata.db-wal")).unwrap().len() < 11 << 20);
    assert_eq!(rows.try_collect::<Vec<_>>().await.unwrap().len(), 21);
}
