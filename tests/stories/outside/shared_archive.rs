//! Desks copy their history to PostgreSQL, and a supervisor reads them all.

use std::time::Duration;

use mcdata_desk::{Address, ArchiveStatus, Code, Filter, History, Status, Via};

use super::postgresql::Postgresql;
use crate::{
    incident::Incident,
    rig::{
        operator::{Operator, PATIENCE},
        scene::{Scene, group},
    },
};

async fn until_status(operator: &Operator, holds: impl Fn(&ArchiveStatus) -> bool) -> ArchiveStatus {
    let polling = async {
        loop {
            match operator.desk.archive_copier().status().await.unwrap().unwrap() {
                status if holds(&status) => return status,
                _ => tokio::time::sleep(Duration::from_millis(20)).await,
            }
        }
    };
    tokio::time::timeout(PATIENCE, polling).await.unwrap()
}

fn has_all(status: &ArchiveStatus) -> bool {
    status.waiting == 0 && status.copied_at.is_some() && status.problem.is_none()
}

#[tokio::test(flavor = "multi_thread")]
async fn desks_go_on_through_an_outage_and_the_archive_ends_with_everything_once() {
    let (server, scene) =
        (Postgresql::new(true), Scene::with_units(&[("e1", "real"), ("e2", "accept")]).await);
    server.start();
    for name in ["desk", "e1"] {
        scene.set(name, &format!("archive_url = '{}'", server.url()));
    }
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let before = desk.say(group("north"), "Before").await;
    assert_eq!(until_status(&desk, has_all).await.encrypted, Some(true));

    server.stop();
    let file = desk.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    e1.next_arrival().await;
    e1.accept_next().await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
    desk.until_report(&file, "e2", Status::Downloaded).await;
    let during = e1.say(group("north"), "During").await;
    desk.next_arrival().await;
    assert!(until_status(&desk, |status| status.problem.is_some()).await.waiting > 0);
    desk.desk.remove_before(chrono::Utc::now()).await.unwrap();
    assert_eq!(desk.history().await.len(), 2, "retention spares what the archive lacks");
    server.start();

    let mut entries = 0;
    for operator in [&desk, &e1] {
        until_status(operator, has_all).await;
        operator.desk.close().await;
        let (last, _) = operator.desk.history().copy_to(&server.url().parse().unwrap()).await.unwrap();
        entries += last;
    }
    assert_eq!(server.ask("SELECT count(*) FROM mcdata_trail").await, Some(entries.to_string()));
    let address: Address = server.url().parse().unwrap();
    let all = History::of_all_desks(&scene.data_dir("supervisor"), &address).unwrap();
    for _ in 0..2 {
        all.catch_up(&address).await.unwrap();
        let found = all.find(&Filter::default(), None, None).await.unwrap();
        assert_eq!(found.iter().map(|it| it.item.id).collect::<Vec<_>>(), [during.id, file.id, before.id]);
        assert_eq!(all.spread(found[1].item.key).await.unwrap().0.have, 2);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_archive_gives_the_same_figures_keeps_the_head_and_shows_tampering() {
    let (server, folder) = (Postgresql::new(false), tempfile::tempdir().unwrap());
    server.start();
    let Incident { archive, .. } = Incident::stored_in(folder.path()).await;
    let (address, everything) = (server.url().parse().unwrap(), Filter::default());

    assert!(!archive.copy_to(&address).await.unwrap().1, "TLS was not offered");

    let all = History::of_all_desks(folder.path(), &address).unwrap();
    all.catch_up(&address).await.unwrap();
    assert_eq!(all.overview(&everything).await.unwrap(), archive.overview(&everything).await.unwrap());
    assert_eq!(
        all.episodes(&everything, None, None).await.unwrap()[0].closed.as_ref().unwrap().after_ms,
        300_000
    );
    let head = server.ask("SELECT head FROM mcdata_heads").await.unwrap().parse().ok();
    assert_eq!(head, archive.verify(None).await.unwrap().head);

    server.ask("UPDATE mcdata_trail SET body = replace(body, 'rejected', 'downloaded')").await;
    let fresh = History::of_all_desks(&folder.path().join("other"), &address).unwrap();
    assert_eq!(fresh.catch_up(&address).await.unwrap_err().code, Code::ArchiveAltered);
    server.ask("UPDATE mcdata_trail SET hash = 'x'").await;
    assert_eq!(archive.copy_to(&address).await.unwrap_err().code, Code::ArchiveDiffers);
    let strict = format!("{}?sslmode=require", server.url()).parse().unwrap();
    assert_eq!(archive.copy_to(&strict).await.unwrap_err().code, Code::ArchiveUnreachable);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_certificate_is_checked_when_the_address_asks_for_that() {
    let (server, folder) = (Postgresql::new(true), tempfile::tempdir().unwrap());
    server.start();
    let Incident { archive, .. } = Incident::stored_in(folder.path()).await;
    let copy =
        async |options: &str| archive.copy_to(&format!("{}?{options}", server.url()).parse().unwrap()).await;

    assert!(copy("sslmode=verify-full").await.is_err());
    assert!(
        copy(&format!("sslmode=verify-full&sslrootcert={}", server.certificate().display())).await.unwrap().1
    );
    assert!(!copy("sslmode=disable").await.unwrap().1);
}
