//! Who is there, where and in what role, on the lab. Each story is told on a clear network and on a protected one.

use mcdata_desk::{
    AliasId, Code, Command, Event, FileOrder, Filter, IncidentAct, IncidentOrder, LocalFile, Party, Priority,
    Protection, Reviewer, Scope, Status, TextOrder, Via, Wanted, Writing,
};
use mcdata_steering::Action;

use crate::rig::{
    operator::Operator,
    scene::{Scene, group, group_id, unit, user},
};

fn chief() -> AliasId {
    "chief@mc.example".parse().unwrap()
}

/// The units stand in a row from west to east, about 730 m apart.
async fn scene(is_protected: bool) -> Scene {
    Scene::of_network(&format!(
        "user = [
            {{ id = 'desk@mc.example', role = 'dispatcher', aliases = ['chief@mc.example'] }},
            {{ id = 'field@mc.example', aliases = ['chief@mc.example'] }},
            {{ id = 'e1@mc.example', simulate = 'accept', position = [48.85, 2.30], nearby = true }},
            {{ id = 'e2@mc.example', simulate = 'accept', position = [48.85, 2.31] }},
            {{ id = 'e3@mc.example', simulate = 'accept', position = [48.85, 2.32], nearby = true }},
            {{ id = 'e4@mc.example', simulate = 'accept', position = [48.85, 2.33] }},
            {{ id = 'e5@mc.example', simulate = 'offline' }},
        ]
        alias = [{{ id = 'chief@mc.example', holders = 1 }}]
        access.protected = {is_protected}
        limits.store_seconds = 0
        [[group]]
        id = 'north@mc.example'
        protected = {is_protected}
        members = ['desk@mc.example', 'field@mc.example', 'e1@mc.example', 'e2@mc.example', 'e3@mc.example', 'e4@mc.example', 'e5@mc.example']"
    ))
    .await
}

async fn on_both(story: impl AsyncFn(Scene, bool)) {
    let tell = async |is_protected| Box::pin(story(scene(is_protected).await, is_protected)).await;
    tokio::join!(tell(false), tell(true));
}

#[tokio::test]
async fn a_unit_that_is_signed_out_is_said_to_be_and_is_chased_when_it_is_back() {
    on_both(async |scene, _| {
        let mut desk = scene.console("desk").await;
        assert!(!desk.until_unit("e5", |it| it.signed_in == Some(false)).await.absence.unwrap().is_exact);
        scene.steer("e2", Action::GoOffline).await;
        let absence = desk.until_unit("e2", |it| it.signed_in == Some(false)).await.absence.unwrap();
        let north = desk.desk.roster().await.unwrap().groups.remove(0);
        assert_eq!((absence.is_exact, north.affiliated, north.members), (true, Some(4), 7));

        let opened =
            IncidentOrder { name: "Fire".into(), parties: vec![group("north")], ..Default::default() };
        desk.desk.open_incident(opened).await.unwrap();
        let order = FileOrder {
            incident: Some("Fire".into()),
            deadline: Some(1),
            chases: 1,
            ..scene.order(Party::Unknown, 100, Via::Http)
        };
        let plan = desk.send_file(order).await.unwrap();
        let unchased = desk.write(unit("e2"), "Only once", Wanted::Delivery).await;
        desk.wait_for(|event| matches!(event, Event::Deadline { sends_again: false, .. }).then_some(()))
            .await;
        desk.desk.close().await;

        let path = scene.folder.path().join("report.html");
        let filter = Filter { incident: Some("Fire".into()), ..Filter::default() };
        let writing =
            Command::IncidentReport(Writing { filter, path: Some(path.clone()), scope: Scope::Desk });
        Reviewer::of_folder(scene.data_dir("desk")).ask::<LocalFile>(writing).await.unwrap();
        let report = std::fs::read_to_string(path).unwrap();
        assert_eq!(
            (report.matches("signed out since").count(), report.matches("> or earlier").count()),
            (3, 2),
            "{report}"
        );

        let mut desk = scene.console("desk").await;
        let kept = desk.until_unit("e2", |it| it.signed_in == Some(false)).await.absence.unwrap();
        assert_eq!((kept.since.timestamp_millis(), kept.is_exact), (absence.since.timestamp_millis(), true));
        scene.steer("e2", Action::ComeOnline).await;
        desk.until_report(&plan, "e2", Status::Downloaded).await;
        assert_eq!(desk.desk.item(unchased.key).await.unwrap().offers, 1);
    })
    .await;
}

#[tokio::test]
async fn a_return_chases_what_is_overdue_unless_a_restore_a_cancel_or_a_closed_incident_has_ended_that() {
    let mut scene = scene(false).await;
    let overdue = async |desk: &mut Operator, incident: Option<&str>| {
        let to = if incident.is_some() { Party::Unknown } else { group("north") };
        let order = TextOrder {
            wanted: Some(Wanted::Delivery),
            deadline: Some(1),
            incident: incident.map(Into::into),
            ..TextOrder::new(to, "Go")
        };
        let item = desk.send(order).await.unwrap();
        desk.wait_for(|event| matches!(event, Event::Deadline { id, .. } if *id == item.id).then_some(()))
            .await;
        item
    };
    let mut desk = scene.console("desk").await;
    let restored = overdue(&mut desk, None).await;
    let backup = desk.desk.history().back_up(Some(scene.data_dir("backup"))).await.unwrap().path;
    desk.desk.close().await;
    drop(desk);
    mcdata_desk::restore(&backup, &scene.data_dir("desk")).await.unwrap();

    let mut desk = scene.console("desk").await;
    let fire = IncidentOrder { name: "Fire".into(), parties: vec![group("north")], ..Default::default() };
    desk.desk.open_incident(fire).await.unwrap();
    let closed = overdue(&mut desk, Some("Fire")).await;
    desk.desk.change_incident("Fire", IncidentAct::Close).await.unwrap();
    let (cancelled, chased) = (overdue(&mut desk, None).await, overdue(&mut desk, None).await);
    scene.stop_lab().await;
    desk.until_down().await;
    desk.desk.send_again(cancelled.key, false).await.unwrap();
    desk.desk.cancel(cancelled.key).await.unwrap();
    scene.start_lab().await;
    desk.until_unit("e5", |it| it.signed_in == Some(false)).await;

    scene.steer("e5", Action::ComeOnline).await;
    desk.until_report(&chased, "e5", Status::Delivered).await;

    for item in [restored, closed, cancelled] {
        assert_eq!(desk.desk.item(item.key).await.unwrap().offers, 1, "{:?}", item.key);
    }
}

#[tokio::test]
async fn a_member_whom_the_profile_omits_is_warned_of_and_listed_and_a_lost_link_leaves_all_unknown() {
    let mut scene = scene(false).await;
    let mut profile = scene.profile("desk");
    profile.groups[0].members.retain(|it| *it != user("e3"));
    let mut desk = scene.console_with(profile).await;

    assert!(desk.until_notice("members-differ").await.contains("e3"));
    let text = desk.write(group("north"), "All", Wanted::Delivery).await;
    assert!(
        desk.desk.recipients(text.key).await.unwrap().iter().any(|it| it.user == user("e3") && it.expected)
    );

    scene.stop_lab().await;
    desk.until_roster(|it| {
        it.groups[0].affiliated.is_none() && it.units.iter().all(|it| it.signed_in.is_none())
    })
    .await;
    assert!(
        !desk.until_unit("e5", |_| true).await.is_free,
        "a lost link has freed a unit that was signed out"
    );
    scene.start_lab().await;
    desk.until_unit("e3", |it| it.signed_in == Some(true)).await;
}

#[tokio::test]
async fn an_alarm_names_the_nearest_units_that_are_free() {
    on_both(async |scene, _| {
        let mut desk = scene.console("desk").await;
        desk.desk.until_units_known().await;
        scene.steer("e2", Action::SendStatus { group: group_id("north"), status: 3 }).await;
        scene.steer("e4", Action::SendStatus { group: group_id("north"), status: 1 }).await;
        desk.until_unit("e2", |it| !it.is_free).await;
        scene.steer("e1", Action::RaiseAlert { group: group_id("north") }).await;
        let alarm = desk.next_alarm().await;

        desk.desk.nearest(alarm.id).await.unwrap();
        for name in ["e2", "e3", "e4"] {
            assert_eq!(desk.next_position(name).await, None);
        }
        let nearest = desk.desk.nearest(alarm.id).await.unwrap();
        assert_eq!(
            Vec::from_iter(nearest.iter().map(|it| (it.user.user_part(), it.metres / 100))),
            [("e3", 14), ("e4", 21)]
        );

        scene.steer("e4", Action::MoveTo { latitude: 48.851, longitude: 2.30 }).await;
        desk.desk.locate(vec![unit("e4")]).await.unwrap();
        desk.next_position("e4").await;
        assert_eq!(desk.desk.nearest(alarm.id).await.unwrap()[0].user, user("e4"));
        desk.desk.close().await;
        assert_eq!(desk.stored(|db| db.units()).await.iter().filter(|it| it.position.is_some()).count(), 4);

        let mut profile = scene.profile("desk");
        profile.is_off_network = true;
        let mut desk = scene.console_with(profile).await;
        desk.wait_for(|it| {
            matches!(it, Event::Nearby { user: near, .. } if *near == user("e3")).then_some(())
        })
        .await;
        assert_eq!(desk.desk.nearest(alarm.id).await.unwrap()[0].user, user("e3"), "e4 is out of reach");
    })
    .await;
}

#[tokio::test]
async fn what_is_sent_to_a_role_reaches_its_holder_once_and_a_role_can_be_taken_over() {
    on_both(async |scene, is_protected| {
        let (mut desk, mut field) = (scene.console("desk").await, scene.console("field").await);
        let to_chief = |words: &str| TextOrder {
            wanted: Some(Wanted::Delivery),
            ..TextOrder::new(Party::Role(chief()), words)
        };
        assert_eq!(desk.send(to_chief("Anyone?")).await.unwrap_err().code, Code::RoleVacant);

        field.desk.set_alias(&chief(), true).await.unwrap();
        desk.until_roster(|it| it.roles[0].holders == Some(vec![user("field")])).await;
        let both =
            desk.send(TextOrder { also: vec![unit("field")], ..to_chief("Named twice") }).await.unwrap();
        desk.until_report(&both, "field", Status::Delivered).await;
        assert_eq!(field.next_arrival().await.protection == Protection::Protected, is_protected);
        for (size, via) in [(100, Via::Signalling), (200_000, Via::Http), (300_000, Via::Media)] {
            let order = FileOrder { mandatory: true, ..scene.order(Party::Role(chief()), size, via) };
            let plan = desk.send_file(order.clone()).await.unwrap();
            assert_eq!(field.next_arrival().await.id, plan.id, "the text came once");
            field.next_copy_of(&order.path).await;
            desk.until_report(&plan, "field", Status::Downloaded).await;
            desk.assert_statuses(&plan, &[("field", Status::Downloaded)]).await;
            desk.desk.release(plan.key, false, None).await.unwrap();
        }

        let refusal = desk.desk.set_alias(&chief(), true).await.unwrap_err();
        assert!(refusal.code == Code::RoleHeld && refusal.message.contains("field"), "{refusal}");
        desk.desk.take_over(&chief()).await.unwrap();
        assert_eq!(field.next_complaint().await.code, Code::RoleLost);
        field.desk.close().await;
        let field = scene.console("field").await;
        assert_eq!(
            Vec::from_iter(
                [&desk, &field].map(|it| it.desk.view().aliases.remove(0)).map(|it| (it.wanted, it.active))
            ),
            [(true, true), (false, false)]
        );
    })
    .await;
}

#[tokio::test]
async fn a_unit_is_moved_or_asked_to_move_and_one_that_is_away_or_no_member_is_refused() {
    on_both(async |scene, _| {
        let (mut desk, north) = (scene.console("desk").await, group_id("north"));
        desk.desk.move_user(&north, &user("e1"), false, false).await.unwrap();
        desk.until_unit("e1", |it| it.signed_in == Some(false)).await;
        desk.desk.move_user(&north, &user("e1"), true, true).await.unwrap();
        desk.until_unit("e1", |it| it.groups == [north.clone()]).await;

        for ask in [false, true] {
            assert_eq!(
                desk.desk.move_user(&north, &user("e5"), true, ask).await.unwrap_err().code,
                Code::Unavailable
            );
        }
        let refusal = desk.desk.move_user(&group_id("south"), &user("e2"), true, false).await.unwrap_err();
        assert_eq!(refusal.code, Code::AffiliationRefused);
        assert_eq!(desk.desk.is_signed_in(&user("e2")), Some(true));

        let mut field = scene.console("field").await;
        desk.desk.move_user(&north, &user("field"), false, false).await.unwrap();
        field
            .wait_for(|it| {
                matches!(it, Event::Error { problem, .. } if problem.code == Code::Moved).then_some(())
            })
            .await;
        field.desk.close().await;
        assert!(!scene.console("field").await.desk.view().groups[0].wanted, "a restart has undone the move");
    })
    .await;
}

#[tokio::test]
async fn an_ad_hoc_group_can_be_answered_with_texts_and_files_after_a_restart() {
    on_both(async |scene, is_protected| {
        let mut desk = scene.console("desk").await;
        scene.steer("e1", Action::SendAdHoc { text: "At the gate".into() }).await;
        let call = desk.next_arrival().await;
        assert_eq!(
            (call.text.as_deref(), call.protection == Protection::Protected),
            (Some("At the gate"), is_protected)
        );
        desk.until_roster(|it| it.ad_hoc.iter().any(|it| it.name == "Ad hoc: e1")).await;
        desk.desk.close().await;

        let mut desk = scene.console("desk").await;
        for words in ["Coming".to_owned(), "Long ".repeat(13_000)] {
            let answer = desk.write(call.party.clone(), &words, Wanted::Delivery).await;
            desk.until_report(&answer, "e1", Status::Delivered).await;
            assert_eq!(
                desk.desk.item(answer.key).await.unwrap().protection == Protection::Protected,
                is_protected
            );
        }
        let plan =
            desk.send_file(FileOrder::new(call.party.clone(), scene.file("plan.bin", 5000))).await.unwrap();
        desk.until_report(&plan, "e1", Status::Downloaded).await;
        assert!(desk.desk.send_file(scene.order(call.party, 100, Via::Http)).await.is_err());

        scene.steer("e2", Action::RaiseAdHocAlert { information: None }).await;
        let to_alert = Party::Group(desk.next_alarm().await.group.unwrap());
        let answer = desk.write(to_alert, "Help is coming", Wanted::Delivery).await;
        desk.until_report(&answer, "e2", Status::Delivered).await;
    })
    .await;
}

#[tokio::test]
async fn what_was_missed_is_recovered_once_and_an_emergency_in_it_rings_at_no_new_desk() {
    on_both(async |scene, _| {
        scene.console("desk").await.desk.close().await;
        let mut field = scene.console("field").await;
        let order = FileOrder { mandatory: true, ..scene.order(group("north"), 200_000, Via::Http) };
        field.send_file(order.clone()).await.unwrap();
        let recalled = field.send_file(scene.order(unit("desk"), 100_000, Via::Http)).await.unwrap();
        field.desk.release(recalled.key, false, None).await.unwrap();
        let call = TextOrder {
            priority: Priority::Emergency,
            wanted: Some(Wanted::Delivery),
            ..TextOrder::new(group("north"), "Trapped")
        };
        let call = field.send(call).await.unwrap();
        field.desk.end_group_state(&group_id("north"), Priority::Emergency).await.unwrap();
        let back_at = chrono::Utc::now();

        let mut desk = scene.console("desk").await;
        let alarm = desk.next_alarm().await;
        assert!(alarm.recovered && (call.at..back_at).contains(&alarm.raised_at), "{alarm:?}");
        let items = [desk.next_arrival().await, desk.next_arrival().await];
        assert_eq!(items.map(|it| (it.recovered, it.text)), [(true, None), (true, Some("Trapped".into()))]);
        desk.next_copy_of(&order.path).await;
        field.until_report(&call, "desk", Status::Delivered).await;
        assert_eq!(
            (desk.desk.emergencies().alarms.len(), desk.desk.emergencies().state_of(&group_id("north"))),
            (1, Priority::Normal)
        );
        desk.desk.close().await;

        std::fs::remove_dir_all(scene.data_dir("desk")).unwrap();
        let mut desk = scene.console("desk").await;
        assert!(desk.next_arrival().await.recovered && desk.next_arrival().await.recovered);
        assert_eq!(desk.desk.emergencies().alarms, []);
    })
    .await;
}

#[tokio::test]
async fn an_off_network_alert_rings_at_a_desk_that_is_on_the_network_and_once_though_the_link_is_lost() {
    let scene = scene(false).await;
    let mut desk = scene.console("desk").await;
    desk.desk.keep_watch();
    scene.steer("e1", Action::RaiseDirectAlert { group: group_id("north") }).await;
    let alarm = desk.next_alarm().await;
    assert_eq!((alarm.off_network, alarm.user), (true, Some(user("e1"))));
    assert_eq!(desk.desk.cancel_alarm(alarm.id).await.unwrap_err().code, Code::CannotCancel);

    scene.steer("desk", Action::DropLink).await;
    desk.until_down().await;
    assert_eq!(desk.desk.emergencies().alarms[0].unconfirmed_since, None);
    scene.steer("e1", Action::CancelDirectAlert { group: group_id("north") }).await;
    desk.until_alert("e1", false).await;
}
