//! Texts, their reports and the outbox.

use chrono::{TimeDelta, Utc};
use mcdata_desk::{Code, ItemState, Party, Status::*, TextOrder, Wanted};
use mcdata_store::Store;

use crate::rig::{
    operator::Operator,
    scene::{Scene, group, unit, user},
};

fn asking(wanted: Wanted, to: Party, text: &str) -> TextOrder {
    TextOrder { wanted: Some(wanted), ..TextOrder::new(to, text) }
}

#[tokio::test]
async fn two_consoles_talk_and_each_learns_of_delivery_and_then_of_reading() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

    let question = desk.send(asking(Wanted::Both, unit("e1"), "Status? 🚒 حالة 状況")).await.unwrap();
    let heard = e1.next_arrival().await;
    assert_eq!(
        (heard.id, &heard.party, heard.text.as_deref()),
        (question.id, &unit("desk"), Some("Status? 🚒 حالة 状況"))
    );
    desk.until_report(&question, "e1", Delivered).await;
    e1.desk.mark_read(vec![heard.key, heard.key]).await.unwrap();
    desk.until_report(&question, "e1", Read).await;

    let answer = e1
        .send(TextOrder { reply_to: Some(heard.id), ..asking(Wanted::Delivery, unit("desk"), "On scene") })
        .await
        .unwrap();
    let reply = desk.next_arrival().await;
    assert_eq!(
        (reply.conversation, reply.reply_to.unwrap().key),
        (question.conversation, Some(question.key))
    );
    e1.until_report(&answer, "desk", Delivered).await;
    assert_eq!(desk.reports(&question, "e1").await, [Delivered, Read]);
}

#[tokio::test]
async fn a_group_text_counts_every_member_but_its_sender() {
    let scene = Scene::with_units(&[("e1", "accept"), ("e2", "ignore"), ("e3", "offline")]).await;
    let mut desk = scene.console("desk").await;

    let text = desk.send(asking(Wanted::Both, group("north"), "Stage at the north gate")).await.unwrap();
    desk.until_report(&text, "e1", Read).await;
    desk.until_report(&text, "e2", Delivered).await;

    desk.assert_statuses(&text, &[("e3", NoReport), ("e2", Delivered), ("e1", Read)]).await;
}

#[tokio::test]
async fn one_conversation_id_among_other_users_is_another_conversation() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

    let first = desk.say(group("north"), "Warehouse fire").await;
    desk.send(TextOrder {
        conversation: Some(first.conversation),
        ..TextOrder::new(unit("e1"), "Between us")
    })
    .await
    .unwrap();
    desk.say(group("north"), "Road closed").await;
    for _ in 0..3 {
        e1.next_arrival().await;
    }

    let titles = async |party| {
        let mut titles: Vec<_> = e1
            .stored(move |db| db.conversations(None, &party))
            .await
            .into_iter()
            .map(|it| it.title)
            .collect();
        titles.sort();
        titles
    };
    assert_eq!(titles(group("north")).await, ["Road closed", "Warehouse fire"]);
    assert_eq!(titles(unit("desk")).await, ["Between us"]);
}

#[tokio::test]
async fn a_refused_text_says_why_and_is_kept_to_be_sent_again() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let mut desk = scene.console("desk").await;

    let text = desk.desk.send_text(TextOrder::new(group("north"), "Anyone?")).await.unwrap();
    let refusal = desk.outcome(text.clone()).await.unwrap_err();
    assert_eq!((refusal.sip_status, refusal.warning), (Some(403), Some(198)));
    assert!(refusal.message.starts_with("Nobody else is affiliated to this group"));
    assert_eq!(desk.until_state(text.key, ItemState::NotSent).await.problem, Some(refusal));

    let mut e1 = scene.console("e1").await;
    desk.desk.retry(text.key).await.unwrap();
    assert_eq!(e1.next_arrival().await.text.as_deref(), Some("Anyone?"));
    assert_eq!(desk.desk.retry(text.key).await.unwrap_err().code, Code::WrongState);
}

#[tokio::test]
async fn what_cannot_be_sent_is_refused_before_the_outbox() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

    for (order, code) in [
        (TextOrder::new(unit("e1"), " \n"), "empty-text"),
        (TextOrder::new(unit("e1"), "x".repeat(65_535)), "over-limit"),
        (TextOrder::new(unit("desk"), "Me"), "bad-recipient"),
        (TextOrder::new(Party::Unknown, "Who?"), "bad-recipient"),
        (
            TextOrder {
                reply_to: Some(mcdata_desk::MessageId::random()),
                ..TextOrder::new(unit("e1"), "Re")
            },
            "unknown-item",
        ),
    ] {
        assert_eq!(desk.desk.send_text(order).await.unwrap_err().code.as_str(), code);
    }
    desk.say(unit("e1"), &"x".repeat(65_534)).await;
    assert_eq!(e1.next_arrival().await.text.map(|text| text.len()), Some(65_534));
}

#[tokio::test]
async fn the_outbox_outlasts_a_restart_keeps_its_order_and_holds_what_has_gone_stale() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let mut e1 = scene.console("e1").await;
    let mut cut_off = scene.profile("desk");
    cut_off.token = Some("expired".into());
    let offline = Operator::open(&scene.data_dir("desk"), cut_off).await;
    let mut keys = Vec::new();
    for text in ["one", "stale", "two", "withdrawn", "three"] {
        keys.push(offline.desk.send_text(TextOrder::new(unit("e1"), text)).await.unwrap().key);
    }
    let (stale, withdrawn) = (keys[1], keys[3]);
    offline.desk.cancel(withdrawn).await.unwrap();
    offline.desk.close().await;
    let store = Store::open(&scene.data_dir("desk")).unwrap();
    store.write(move |db| db.queue_again(stale, Utc::now() - TimeDelta::minutes(6))).await.unwrap();

    let mut desk = scene.console("desk").await;
    for text in ["one", "two", "three"] {
        assert_eq!(e1.next_arrival().await.text.as_deref(), Some(text));
    }
    desk.until_state(stale, ItemState::Held).await;
    desk.desk.retry(stale).await.unwrap();
    assert_eq!(e1.next_arrival().await.text.as_deref(), Some("stale"));
    assert_eq!(desk.desk.item(withdrawn).await.unwrap().state, ItemState::Cancelled);
}

#[tokio::test]
async fn the_next_user_of_a_desk_does_not_send_the_last_ones_outbox() {
    let scene = Scene::with_units(&[("e1", "real"), ("relief", "real")]).await;
    let mut e1 = scene.console("e1").await;
    let mut cut_off = scene.profile("desk");
    cut_off.token = Some("expired".into());
    let offline = Operator::open(&scene.data_dir("shared"), cut_off).await;
    let left = offline.desk.send_text(TextOrder::new(unit("e1"), "Left behind")).await.unwrap();
    offline.desk.close().await;

    let mut relief = Operator::open(&scene.data_dir("shared"), scene.profile("relief")).await;
    relief.say(unit("e1"), "Taking over").await;

    let heard = e1.next_arrival().await;
    assert_eq!((heard.sender, heard.text.as_deref()), (Some(user("relief")), Some("Taking over")));
    assert_eq!(relief.desk.cancel(left.key).await.unwrap_err().code, Code::OtherAccount);
}
