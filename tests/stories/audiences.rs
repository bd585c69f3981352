//! One item to several groups and units: its one list, and its replies.

use mcdata_desk::{
    Code, Command, Decision, Event, FileOrder, Filter, IncidentAct, IncidentOrder, KeptDraft, Party,
    TextOrder,
};
use mcdata_steering::{Action, Fault, FaultOrder, KeyOrder, StandingFault, order_faults, order_keys};
use mcdata_store::{Item, ItemState, Page, Protection, Status, Via, Wanted};

use crate::rig::{
    operator::Operator,
    scene::{Scene, group, group_id, unit, user},
};

/// `e1` is real, `e4` ignores all, and `e5` is only in `shut`, which takes nothing. `e2` is in every group.
pub(crate) async fn city(is_protected: bool) -> Scene {
    let group = |name, members: &[&str]| {
        let members: String = members.iter().map(|it| format!("'{it}@mc.example', ")).collect();
        format!("{{ id = '{name}@mc.example', members = [{members}], protected = {is_protected} }},\n")
    };
    Scene::of_network(&format!(
        "user = [
            {{ id = 'desk@mc.example', role = 'dispatcher' }},
            {{ id = 'e1@mc.example' }},
            {{ id = 'e2@mc.example', simulate = 'accept', reply = 'Copy' }},
            {{ id = 'e3@mc.example', simulate = 'accept' }},
            {{ id = 'e4@mc.example', simulate = 'ignore' }},
            {{ id = 'e5@mc.example', simulate = 'accept' }},
        ]
        group = [{}{}{{ id = 'shut@mc.example', members = ['desk@mc.example', 'e2@mc.example', 'e5@mc.example'], protected = {is_protected}, allow_texts = false, allow_files = false }}]
        [access]
        protected = {is_protected}",
        group("north", &["desk", "e1", "e2"]),
        group("south", &["desk", "e2", "e3", "e4"]),
    ))
    .await
}

fn text_to(parties: &[Party], text: &str) -> TextOrder {
    TextOrder {
        also: parties.to_vec(),
        text: text.into(),
        wanted: Some(Wanted::Delivery),
        ..TextOrder::default()
    }
}

pub(crate) fn file_to(scene: &Scene, parties: &[Party], size: usize, via: Via) -> FileOrder {
    FileOrder { also: parties.to_vec(), ..scene.order(Party::Unknown, size, via) }
}

/// By name.
pub(crate) async fn statuses(desk: &Operator, item: &Item) -> Vec<(String, Status)> {
    let recipients = desk.desk.recipients(item.key).await.unwrap().into_iter();
    let mut all: Vec<_> = recipients.map(|it| (it.user.user_part().to_owned(), it.status)).collect();
    all.sort();
    all
}

fn named(expected: &[(&str, Status)]) -> Vec<(String, Status)> {
    expected.iter().map(|&(name, status)| (name.to_owned(), status)).collect()
}

pub(crate) async fn until_recalled(desk: &mut Operator, old: &Item) {
    let is_it = |it: &Item| it.key == old.key && it.recalled_at.is_some() && !it.partly_recalled;
    desk.wait_for(|it| matches!(it, Event::Item { item } if is_it(item)).then_some(())).await;
}

pub(crate) async fn refuse_all(scene: &Scene) {
    let fault = Fault::Refuse { status: 403, warning: None, method: None };
    let order = FaultOrder::Set(StandingFault { fault, user: Some(user("desk")), times: None });
    order_faults(&scene.profile("desk"), &order).await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn each_user_is_listed_once_and_a_refused_group_fails_only_those_whom_nothing_else_reaches() {
    use Status::{Delivered, Downloaded, Failed};
    for is_protected in [false, true] {
        let scene = city(is_protected).await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
        let all = [group("shut"), group("north"), group("south"), unit("e1"), group("north")];
        let mut items = vec![desk.send(text_to(&all, "Evacuate")).await.unwrap()];
        for via in [Via::Http, Via::Media, Via::Signalling] {
            let order = FileOrder { mandatory: true, ..file_to(&scene, &all, 1000, via) };
            items.push(desk.send_file(order).await.unwrap());
        }

        for item in items {
            let has = if item.file.is_some() { Downloaded } else { Delivered };
            for name in ["e1", "e2", "e3", "e4"] {
                desk.until_report(&item, name, has).await;
            }
            assert_eq!(
                statuses(&desk, &item).await,
                named(&[("e1", has), ("e2", has), ("e3", has), ("e4", has), ("e5", Failed)])
            );
            let (item, arrived) = (desk.desk.item(item.key).await.unwrap(), e1.next_arrival().await);
            assert_eq!(
                Vec::from_iter(item.audience.iter().map(|it| it.refusal.is_some())),
                [true, false, false, false]
            );
            assert_eq!(
                (item.problem.unwrap().code, item.protection == Protection::Protected),
                (Code::PartlySent, is_protected)
            );
            assert_eq!(
                (arrived.party, arrived.conversation),
                (group("north"), item.audience[1].conversation)
            );
            assert_ne!(item.audience[1].conversation, item.audience[2].conversation);
        }
        desk.say(unit("e1"), "And nothing came twice").await;
        assert_eq!(e1.next_arrival().await.text.unwrap(), "And nothing came twice");
        assert_eq!(desk.history().await.len(), 3 * 5);
    }
}

#[tokio::test]
async fn a_unit_that_is_named_beside_its_refused_group_is_sent_its_own_and_a_refusal_of_all_can_be_retried() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    let sent = desk.send(text_to(&[group("shut"), unit("e5")], "Evacuate")).await.unwrap();
    desk.until_report(&sent, "e5", Status::Delivered).await;
    assert_eq!(statuses(&desk, &sent).await, named(&[("e2", Status::Failed), ("e5", Status::Delivered)]));

    refuse_all(&scene).await;
    let refused = desk.desk.send_text(text_to(&[group("north"), group("south")], "Again")).await.unwrap();
    desk.until_state(refused.key, ItemState::NotSent).await;
    order_faults(&scene.profile("desk"), &FaultOrder::Clear).await.unwrap();
    desk.desk.retry(refused.key).await.unwrap();
    desk.until_report(&refused, "e3", Status::Delivered).await;
    assert_eq!(desk.until_state(refused.key, ItemState::Sent).await.problem, None);
}

#[tokio::test]
async fn a_group_with_no_key_stops_no_other_and_its_members_are_chased_only_under_protection() {
    let scene = city(true).await;
    let mut desk = scene.console("desk").await;
    order_keys(&scene.profile("desk"), &KeyOrder::Revoke { group: "south".into() }).await.unwrap();
    desk.until_notice("no-key").await;

    let sent = desk.send(text_to(&[group("north"), group("south")], "Evacuate")).await.unwrap();
    desk.until_report(&sent, "e3", Status::Failed).await;
    assert_eq!(
        desk.desk.item(sent.key).await.unwrap().audience[1].refusal.as_ref().unwrap().code,
        Code::NoKey
    );

    desk.until_report(&sent, "e2", Status::Delivered).await;
    desk.desk.send_again(sent.key, false).await.unwrap();
    desk.until_report(&sent, "e3", Status::Delivered).await;
    assert_eq!(desk.desk.item(sent.key).await.unwrap().protection, Protection::Protected);
}

#[tokio::test]
async fn bad_orders_are_refused_whole() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    let text = desk.say(group("north"), "Earlier").await;
    let file = desk.send_file(scene.order(group("north"), 10, Via::Http)).await.unwrap();
    desk.desk
        .open_incident(IncidentOrder { name: "Empty".into(), ..IncidentOrder::default() })
        .await
        .unwrap();
    let two = [group("north"), unit("e3")];
    let within = |name: &str| TextOrder { incident: Some(name.into()), ..text_to(&[], "Go") };
    let new = || file_to(&scene, &[], 20, Via::Http);
    let open =
        |name: &str| Command::OpenIncident(IncidentOrder { name: name.into(), ..IncidentOrder::default() });
    let change = |act| Command::ChangeIncident { incident: "empty".into(), act };
    let save = |parties: &[Party]| Command::SaveAudience { name: "Crews".into(), parties: parties.to_vec() };
    desk.desk.tell(save(&two)).await.unwrap();

    for (command, code) in [
        (Command::SendText(text_to(&[], "Go")), Code::BadRecipient),
        (Command::SendText(text_to(&[group("north"), unit("desk")], "Go")), Code::BadRecipient),
        (Command::SendText(text_to(&[Party::Several], "Go")), Code::BadRecipient),
        (Command::SendText(TextOrder { reply_to: Some(text.id), ..text_to(&two, "Go") }), Code::BadRecipient),
        (Command::SendText(TextOrder { status: Some(1), ..text_to(&two, "") }), Code::BadRecipient),
        (
            Command::SendText(TextOrder { wanted: None, deadline: Some(5), ..text_to(&two, "Go") }),
            Code::BadCommand,
        ),
        (Command::SendText(within("Empty")), Code::BadRecipient),
        (Command::SendText(within("Emtpy")), Code::UnknownIncident),
        (
            Command::SendFile(FileOrder { only: vec![user("e1")], ..file_to(&scene, &two, 20, Via::Http) }),
            Code::BadRecipient,
        ),
        (Command::SendFile(FileOrder { replaces: Some(text.key), ..new() }), Code::CannotReplace),
        (
            Command::SendFile(FileOrder { replaces: Some(file.key), to: unit("e3"), ..new() }),
            Code::CannotReplace,
        ),
        (
            Command::SendFile(FileOrder { replaces: Some(file.key), path: "gone.pdf".into(), ..new() }),
            Code::FileNotFound,
        ),
        (open(" EMPTY "), Code::NameInUse),
        (open(" - "), Code::BadName),
        (change(IncidentAct::Add { parties: Vec::new() }), Code::BadRecipient),
        (change(IncidentAct::Remove { parties: two.to_vec() }), Code::BadRecipient),
        (change(IncidentAct::Note { text: " ".into() }), Code::EmptyText),
        (save(&[unit("e1")]), Code::NameInUse),
        (Command::RemoveAudience { name: "Crew".into() }, Code::UnknownAudience),
    ] {
        assert_eq!(desk.desk.tell(command).await.unwrap_err().code, code);
    }

    assert_eq!(desk.stored(|db| db.items(None, &group("north"), None, Page::new(None, None))).await.len(), 2);
    assert_eq!(desk.desk.item(file.key).await.unwrap().replaced_by, None);
    desk.desk.change_incident("Empty", IncidentAct::Close).await.unwrap();
    assert_eq!(desk.desk.send_text(within("Empty")).await.unwrap_err().code, Code::IncidentClosed);
    desk.desk.tell(open("Empty")).await.unwrap();
}

#[tokio::test]
async fn a_deadline_chases_those_who_have_not_replied_and_a_reply_to_the_chase_counts() {
    let scene = city(false).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let order = TextOrder { needs_reply: true, ..text_to(&[group("north"), group("south")], "Evacuate") };
    let order = desk.send(order).await.unwrap();
    let reply = |from, text: &str| Event::Reply { id: order.id, from: user(from), text: text.into() };
    desk.until(reply("e2", "Copy")).await;
    desk.until_report(&order, "e3", Status::Delivered).await;
    scene.steer("e3", Action::Reply { text: "All out".into() }).await;
    desk.until(reply("e3", "All out")).await;

    desk.desk.set_deadline(order.key, Some(1), 1).await.unwrap();
    let missing = desk
        .wait_for(|it| {
            if let Event::Deadline { missing, sends_again: true, .. } = it {
                Some(missing.clone())
            } else {
                None
            }
        })
        .await;
    assert_eq!(missing.len(), 2);
    let (first, chase) = (e1.next_arrival().await, e1.next_arrival().await);
    assert!(
        chase.party == unit("desk") && chase.conversation != first.conversation && chase.text == first.text
    );
    for text in ["Leaving", "Out now"] {
        e1.send(TextOrder { reply_to: Some(chase.id), ..TextOrder::new(unit("desk"), text) }).await.unwrap();
        desk.until(reply("e1", text)).await;
    }

    let list = desk.desk.recipients(order.key).await.unwrap();
    let list: Vec<_> = list.iter().map(|it| (it.user.user_part(), it.reply.as_deref())).collect();
    assert_eq!((list[0], list[3]), (("e4", None), ("e1", Some("Out now"))));
    desk.wait_for(|it| matches!(it, Event::Deadline { sends_again: false, .. }).then_some(())).await;
    assert_eq!(desk.desk.overdue().await.unwrap()[0].tally.replied, 3);
}

#[tokio::test]
async fn texts_to_one_group_keep_their_order_among_those_to_several() {
    let mut scene = city(false).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    scene.stop_lab().await;
    desk.until_down().await;
    let texts = ["1", "2", "3", "4", "5", "6"];
    for (text, count) in texts.into_iter().zip([1, 2].into_iter().cycle()) {
        desk.desk.send_text(text_to(&[unit("e1"), group("south")][..count], text)).await.unwrap();
    }

    scene.start_lab().await;

    for text in texts {
        assert_eq!(e1.next_arrival().await.text.unwrap(), text);
    }
}

#[tokio::test]
async fn a_groups_history_has_its_own_members_of_what_went_to_several() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    let sent =
        desk.send_file(file_to(&scene, &[group("north"), group("south")], 100, Via::Http)).await.unwrap();
    for name in ["e2", "e3"] {
        desk.until_report(&sent, name, Status::Downloaded).await;
    }
    let history = desk.desk.history();

    for (name, expected, downloaded) in
        [(None, 4, 2), (Some("north"), 2, 1), (Some("south"), 3, 2), (Some("shut"), 0, 0)]
    {
        for from in [None, Some("yesterday"), Some("2 hours ago")] {
            let filter =
                Filter { group: name.map(group_id), from: from.map(Into::into), ..Filter::default() };
            let totals = history
                .overview(&filter, false)
                .await
                .unwrap()
                .days
                .pop()
                .map(|it| it.totals)
                .unwrap_or_default();
            assert_eq!((totals.expected, totals.downloaded), (expected, downloaded), "{name:?} {from:?}");
            let rows: Vec<_> =
                futures_util::TryStreamExt::try_collect(history.history(&filter).unwrap()).await.unwrap();
            assert!(
                rows.len() as u64 == expected
                    && rows.iter().all(|it| name.is_none() || it.group == filter.group)
            );
        }
    }
    let outsider =
        Filter { group: Some(group_id("north")), recipient: Some(user("e3")), ..Filter::default() };
    assert_eq!(history.find(&outsider, None, None).await.unwrap(), []);
    assert_eq!(
        history
            .find(&Filter { search: Some("south".into()), ..Filter::default() }, None, None)
            .await
            .unwrap()
            .len(),
        1
    );
}

#[tokio::test]
async fn a_received_file_is_forwarded_under_its_own_name_once_it_is_here() {
    let scene = city(false).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let mut offers = Vec::new();
    for _ in 0..2 {
        e1.send_file(scene.order(unit("desk"), 100, Via::Http)).await.unwrap();
        offers.push(desk.next_arrival().await);
    }
    let forward = FileOrder {
        forward: Some(offers[1].key),
        also: vec![group("south"), unit("e5")],
        ..FileOrder::default()
    };
    assert_eq!(desk.desk.send_file(forward.clone()).await.unwrap_err().code, Code::CannotForward);
    for offer in &offers {
        desk.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
        desk.next_download().await.unwrap();
    }

    let sent = desk.send_file(forward).await.unwrap();

    desk.until_report(&sent, "e5", Status::Downloaded).await;
    let identity = |item: &Item| item.file.clone().map(|it| (it.name, it.hash));
    assert_eq!(identity(&sent), identity(&offers[1]));
}

#[tokio::test]
async fn a_draft_and_its_staged_file_outlast_a_restart_and_a_position_is_not_unread() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    let staged = ["kept", "dropped"].map(|it| desk.folder.join("staging").join(it).join("image.png"));
    for path in &staged {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, "pasted").unwrap();
    }
    let choices = serde_json::json!({ "mandatory": true }).as_object().unwrap().clone();
    let draft =
        KeptDraft { party: group("north"), files: vec![staged[0].clone()], choices, ..KeptDraft::default() };
    desk.desk.tell(Command::KeepDraft { draft: draft.clone() }).await.unwrap();
    scene.steer("e3", Action::SendPosition { group: group_id("south") }).await;
    let position = desk.next_arrival().await;
    desk.desk.close().await;

    let desk = scene.console("desk").await;

    assert_eq!(desk.stored(|db| db.drafts(Some(&user("desk")))).await, [draft]);
    assert_eq!(staged.map(|it| it.exists()), [true, false]);
    assert!(position.is_position && desk.stored(|db| db.inbox(None, Page::new(None, None))).await.is_empty());
}

#[tokio::test]
async fn a_unit_that_is_named_gets_it_though_it_has_left_the_group_that_is_named_too() {
    let scene = city(false).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    e1.desk.set_affiliation(&group_id("north"), false).await.unwrap();

    desk.send(text_to(&[group("north"), unit("e1")], "Evacuate")).await.unwrap();

    assert_eq!(e1.next_arrival().await.party, unit("desk"));
}
