//! Following the network's documents as they change, break or are out of reach.

use mcdata_desk::{Affiliation, Code, Desk, Right, Status, TextOrder, Via};

use super::SIGN_IN;
use crate::rig::clock::skip;
use crate::rig::scene::{Scene, group, group_id, unit};

const SOUTH: &str = "[[group]]\nid = 'south@mc.example'\nmembers = ['desk@mc.example', 'e1@mc.example']\n";

fn affiliations(desk: &Desk) -> Vec<Affiliation> {
    desk.view().groups.iter().map(|group| group.affiliation).collect()
}

#[tokio::test]
async fn a_change_in_a_document_is_followed_and_what_it_forbids_is_refused_with_the_reason() {
    let scene = Scene::with_rules(&[("e1", "accept")], &format!("{SIGN_IN}[limits]\nfile_size = 5000")).await;
    let mut desk = scene.console("desk").await;
    let file = |size| scene.order(group("north"), size, Via::Http);
    assert_eq!(desk.send_file(file(5001)).await.unwrap_err().code, Code::TooLarge);

    scene.edit("service.xml", ">5000<", ">2000<");
    desk.until_it(|desk| (desk.view().groups[0].limits.file_size == 2000).then_some(())).await;
    assert_eq!(desk.send_file(file(2001)).await.unwrap_err().code, Code::TooLarge);

    scene.edit("groups/north.xml", "distribution>true", "distribution>false");
    let reason = desk.until_it(|desk| desk.view().groups[0].denied.get(&Right::File).cloned()).await;
    assert_eq!(desk.send_file(file(10)).await.unwrap_err().message, reason);
    desk.say(group("north"), "Texts still go").await;

    scene.edit("users/desk.xml", "transmit-data>true", "transmit-data>false");
    desk.until_it(|desk| desk.view().contacts[0].denied.get(&Right::Text).cloned()).await;
    assert_eq!(desk.send(TextOrder::new(unit("e1"), "No")).await.unwrap_err().code, Code::SendingForbidden);
    assert!(!desk.has_been_down());
}

#[tokio::test]
async fn a_start_without_the_server_has_the_groups_and_sends_on_its_return() {
    let mut scene = Scene::with_rules(&[], &format!("{SIGN_IN}[limits]\ntext_size = 10")).await;
    let profile = scene.profile("desk");
    scene.console("desk").await.desk.close().await;
    scene.stop_lab().await;

    let mut desk = scene.open(profile).await;

    assert_eq!(desk.desk.view().groups[0].id, group_id("north"));
    assert_eq!(
        desk.send(TextOrder::new(group("north"), "Far too long")).await.unwrap_err().code.as_str(),
        "too-large"
    );
    desk.until_down().await;
    let text = desk.desk.send_text(TextOrder::new(group("north"), "Back")).await.unwrap();
    scene.start_lab().await;
    assert_eq!(desk.outcome(text).await.unwrap_err().code, Code::NobodyAffiliated, "the server's own answer");
}

#[tokio::test]
async fn a_document_that_turns_bad_is_named_and_its_last_good_copy_stays_in_use() {
    let scene = Scene::with_rules(&[("e1", "accept")], SIGN_IN).await;
    let mut desk = scene.console("desk").await;

    scene.edit("users/desk.xml", "</OnNetwork>", "</OnNet");

    let sentence = desk.until_notice("bad-document").await;
    assert!(
        ["user profile", "malformed", "last good copy"].iter().all(|it| sentence.contains(it)),
        "{sentence}"
    );
    desk.say(group("north"), "Still here").await;
    scene.edit("users/desk.xml", "</OnNet", "</OnNetwork>");
    skip(15).await;
    desk.until_it(|desk| desk.notices().iter().all(|it| it.code != Code::BadDocument).then_some(())).await;
}

#[tokio::test]
async fn a_group_whose_document_is_missing_is_heard_but_not_written_to() {
    let scene = Scene::with_rules(&[("e1", "accept")], &format!("{SOUTH}{SIGN_IN}")).await;
    std::fs::remove_file(scene.lab_file("documents/groups/north.xml")).unwrap();
    let mut desk = scene.console("desk").await;

    assert!(desk.until_notice("bad-document").await.contains("sip:north@mc.example cannot be read"));
    assert_eq!(
        desk.send(TextOrder::new(group("north"), "No")).await.unwrap_err().code,
        Code::GroupUnavailable
    );
    assert_eq!(affiliations(&desk.desk), [Affiliation::Affiliated; 2]);
    desk.say(group("south"), "Yes").await;
}

#[tokio::test]
async fn the_content_server_is_discovered_for_an_upload_and_for_a_download() {
    let scene = Scene::with_rules(&[("e1", "real")], &format!("{SIGN_IN}discovery = true")).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    assert_eq!((&desk.desk.profile().content_url, &e1.desk.profile().content_url), (&None, &None));

    let plan = desk.send_file(scene.order(group("north"), 1000, Via::Http)).await.unwrap();
    e1.accept_next().await;

    desk.until_report(&plan, "e1", Status::Downloaded).await;
}

#[tokio::test]
async fn groups_are_joined_and_left_within_the_limit_and_the_choice_outlasts_a_restart() {
    use Affiliation::{Affiliated, Left};
    let scene = Scene::with_rules(&[("e1", "real")], &format!("{SOUTH}{SIGN_IN}max_affiliations = 1")).await;
    let (desk, mut e1) = (scene.console("desk").await.desk, scene.console("e1").await);
    assert_eq!(affiliations(&desk), [Affiliated, Left]);
    for (name, code) in [("south", "too-many-groups"), ("west", "unknown-group")] {
        assert_eq!(desk.set_affiliation(&group_id(name), true).await.unwrap_err().code.as_str(), code);
    }

    desk.set_affiliation(&group_id("north"), false).await.unwrap();

    assert_eq!(affiliations(&desk), [Left, Left]);
    assert_eq!(
        e1.send(TextOrder::new(group("north"), "Anyone?")).await.unwrap_err().code.as_str(),
        "nobody-affiliated"
    );
    desk.set_affiliation(&group_id("south"), true).await.unwrap();
    desk.close().await;
    assert_eq!(affiliations(&scene.console("desk").await.desk), [Left, Affiliated]);
}
