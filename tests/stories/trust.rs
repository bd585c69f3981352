//! The audit trail against tampering, and through retention, backup and restore.

use std::{fs, path::Path, time::Duration};

use chrono::Utc;
use mcdata_desk::{Code, FileOrder, Filter, History, Status, history::Backup, restore, trail::Head};
use rusqlite::Connection;
use tempfile::TempDir;

use crate::{
    incident::Incident,
    rig::scene::{Scene, group},
};

fn tamper(folder: &Path, sql: &str) {
    Connection::open(folder.join("mcdata.db")).unwrap().execute_batch(sql).unwrap();
}

async fn head_of(archive: &History) -> Head {
    let found = archive.verify(None).await.unwrap();
    assert_eq!(found.findings, []);
    found.head.unwrap()
}

#[tokio::test]
async fn verify_names_the_first_altered_or_missing_entry_and_each_row_that_disagrees() {
    let cases = [
        ("UPDATE trail SET body = replace(body, 'u', 'v') WHERE entry IN (7, 9)", "Entry 7 has been altered"),
        ("UPDATE trail SET at = at + 1 WHERE entry = 3", "Entry 3 has been altered"),
        ("DELETE FROM trail WHERE entry IN (5, 8)", "Entry 5 is missing"),
        ("DELETE FROM trail WHERE entry = 1", "Entry 1 is missing"),
        (
            "INSERT INTO desk SELECT 'checkpoint', '1:' || hex(hash) FROM trail WHERE entry = 1; DELETE FROM trail WHERE entry = 1",
            "no checkpoint in the trail",
        ),
        (
            "UPDATE recipients SET status = 'downloaded' WHERE status = 'rejected'",
            "the recipient sip:u20@mc.example differs from the trail in its status",
        ),
        (
            "DELETE FROM reports WHERE status = 'rejected'",
            "the report of sip:u20@mc.example is in the trail, but missing",
        ),
        ("UPDATE items SET text = 'Stay' WHERE priority = 'emergency'", r#"The text "+Évacuez"#),
        ("UPDATE items SET priority = 'normal'", "in its priority."),
        ("UPDATE files SET hash = 'sha-256:00'", r#"The file "=Plan du château"#),
        (
            "UPDATE emergency_log SET at = at - 4000 WHERE act = 'acknowledged'",
            r#"emergency log's "acknowledged""#,
        ),
        ("UPDATE files SET sha256 = 'ab'", "in its sha256."),
        ("UPDATE items SET last_report_at = at", "The totals"),
        (
            "INSERT INTO acts VALUES ('', 1, 0, 'desk-opened', NULL, 'sip:u1@mc.example', '', NULL)",
            "the act is not in the trail",
        ),
        ("UPDATE day_totals SET downloaded = expected", "The totals"),
        ("UPDATE day_totals SET files = files + 7", "The totals"),
        ("UPDATE items SET day = '2026-04-01' WHERE text IS NOT NULL", "The totals"),
        (
            "PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, '(at)', '(stated_at)') WHERE name = 'items_by_writing'",
            "file is damaged",
        ),
    ];
    for (sql, expected) in cases {
        let folder = TempDir::new().unwrap();
        let Incident { archive, .. } = Incident::stored_in(folder.path()).await;
        tamper(folder.path(), sql);
        let findings = archive.verify(None).await.unwrap().findings;
        assert!(findings.first().is_some_and(|it| it.what.contains(expected)), "{sql}: {findings:?}");
    }
}

#[tokio::test]
async fn only_a_known_head_shows_a_tail_that_was_cut_off_or_written_anew() {
    let folder = TempDir::new().unwrap();
    let Incident { store, archive, .. } = Incident::stored_in(folder.path()).await;
    let earlier = head_of(&archive).await;
    store.write(|db| db.note_act("exported", None, None)).await.unwrap();
    let noted = head_of(&archive).await;
    let against = async |head| archive.verify(Some(head)).await.unwrap().findings;
    assert_eq!([against(earlier).await, against(noted).await], [[], []]);

    tamper(
        folder.path(),
        &format!("DELETE FROM trail WHERE entry = {0}; DELETE FROM acts WHERE entry = {0}", noted.entry),
    );
    assert_eq!(head_of(&archive).await, earlier);
    assert!(against(noted).await[0].what.starts_with(&format!("Entry {} is missing", noted.entry)));

    store.write(|db| db.note_act("something-else", None, None)).await.unwrap();
    assert!(against(noted).await[0].what.contains("another desk's"));
}

#[tokio::test]
async fn retention_removes_old_history_with_its_files_and_the_chain_still_verifies() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut desk = scene.console("desk").await;
    let mut send = async |name| {
        let item = desk.send_file(FileOrder::new(group("north"), scene.file(name, 10))).await.unwrap();
        desk.until_report(&item, "e1", Status::Downloaded).await;
        tokio::time::sleep(Duration::from_millis(5)).await;
        (item.file.unwrap().path.unwrap(), Utc::now())
    };
    let ((old, between), (new, _)) = (send("old.bin").await, send("new.bin").await);
    let archive = desk.desk.history();
    let head = head_of(&archive).await;

    desk.desk.remove_before(between).await.unwrap();

    assert_eq!(desk.history().await.iter().map(|row| row.file.as_str()).collect::<Vec<_>>(), ["new.bin"]);
    assert_eq!([old.exists(), new.exists()], [false, true]);
    let search = Filter { search: Some("old".to_owned()), ..Filter::default() };
    assert_eq!(archive.find(&search, None, None).await.unwrap(), []);
    assert_eq!(archive.overview(&Filter::default(), false).await.unwrap().groups[0].totals.files, 1);
    let found = archive.verify(Some(head)).await.unwrap();
    assert!(found.findings.is_empty() && found.removed > 0, "{found:?}");
}

#[tokio::test]
async fn a_backup_taken_while_the_desk_runs_restores_whole_and_sets_the_later_history_aside() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let (mut desk, folder, backup) =
        (scene.console("desk").await, scene.data_dir("desk"), scene.data_dir("backup"));
    let file = desk.send_file(FileOrder::new(group("north"), scene.file("plan.bin", 100))).await.unwrap();
    desk.until_report(&file, "e1", Status::Downloaded).await;
    let Backup { path: backup, head, .. } = desk.desk.history().back_up(Some(backup)).await.unwrap();
    let (before, later) = (desk.history().await, desk.say(group("north"), "Later").await);
    assert_eq!(restore(&backup, &folder).await.unwrap_err().code, Code::FolderInUse);
    desk.desk.close().await;
    drop(desk);

    let elsewhere = scene.data_dir("elsewhere");
    Incident::stored_in(&elsewhere).await.store.close().await;
    let aside = restore(&backup, &elsewhere).await.unwrap().set_aside.unwrap();

    let restored = History::open(&elsewhere).unwrap().unwrap();
    assert_eq!(restored.verify(Some(head)).await.unwrap().findings, []);
    assert_eq!(restored.item_with_id(later.id).await.unwrap(), None);
    let item = restored.item_with_id(before[0].id).await.unwrap().unwrap();
    let path = item.file.unwrap().path.unwrap();
    assert!(path.starts_with(&elsewhere) && fs::read(path).unwrap().len() == 100);
    let kept = History::open(&aside).unwrap().unwrap();
    assert_eq!(kept.find(&Filter::default(), None, None).await.unwrap().len(), 4);
}

#[tokio::test]
async fn a_backup_that_was_altered_or_is_none_is_refused_and_the_desk_keeps_its_history() {
    let folder = TempDir::new().unwrap();
    let desk = folder.path().join("desk");
    let Incident { store, archive, .. } = Incident::stored_in(&desk).await;
    let Backup { path: backup, head, .. } =
        archive.back_up(Some(folder.path().join("backup"))).await.unwrap();
    store.close().await;
    tamper(&backup, "UPDATE files SET name = 'other.pdf'");

    for source in [backup.as_path(), folder.path()] {
        assert_eq!(restore(source, &desk).await.unwrap_err().code, Code::BadBackup);
    }
    assert_eq!(head_of(&archive).await, head);
}
