//! The ten ways to end a transmission: five releasers, each on the media plane and by HTTP.

use mcdata_desk::{
    Code, Decision, Event, Item, ItemState,
    ReleaseStage::{self, *},
    Status, Via,
};
use mcdata_steering::Action;

use crate::{
    media::ENDLESS,
    rig::{
        operator::Operator,
        scene::{Scene, eventually, group, user},
    },
};

/// `e1` sends a file that is still on its way to the dispatcher and to `e2`.
struct Story {
    scene: Scene,
    sender: Operator,
    desk: Operator,
    other: Operator,
    sent: Item,
    at_desk: Item,
    at_other: Item,
}

impl Story {
    /// With time to answer a warning, whatever the machine's load.
    async fn new(via: Via, limits: &str) -> Self {
        Box::pin(Self::with(via, &format!("warning_seconds = 50\n{limits}"))).await
    }

    async fn with(via: Via, limits: &str) -> Self {
        let rules = format!("[limits]\nupload_rate = 50000\ndownload_rate = 50000\n{limits}");
        let scene = Scene::with_rules(&[("e1", "real"), ("e2", "real")], &rules).await;
        let mut profile = scene.profile("e1");
        // Everything here is standard.
        profile.extensions = false;
        let (mut sender, mut desk, mut other) =
            (scene.console_with(profile).await, scene.console("desk").await, scene.console("e2").await);
        let sent = sender.desk.send_file(scene.order(group("north"), ENDLESS, via)).await.unwrap();
        let (at_desk, at_other) = (desk.accept_next().await, other.accept_next().await);
        desk.until_under_way(&at_desk).await;
        other.until_under_way(&at_other).await;
        match via {
            Via::Media => sender.until_under_way(&sent).await,
            _ => _ = sender.outcome(sent.clone()).await.unwrap(),
        }
        Self { scene, sender, desk, other, sent, at_desk, at_other }
    }

    async fn until_warned(&mut self, by: Option<&str>, reason: &str) {
        self.sender
            .until(Event::ReleaseIntent { id: self.sent.id, reason: Some(reason.into()), by: by.map(user) })
            .await;
    }

    async fn until_extension(&mut self, granted: bool) {
        self.sender.until(Event::Extension { id: self.sent.id, granted }).await;
    }

    /// Everyone sees who ended it and why, nobody has a part of it, and the sender's history says so.
    async fn ends(mut self, by: Option<&str>, reason: &str, steps: &[ReleaseStage]) {
        let (id, by, reason) = (self.sent.id, by.map(user), Some(reason.to_owned()));
        for operator in [&mut self.sender, &mut self.desk, &mut self.other] {
            operator.until(Event::Released { id, reason: reason.clone(), by: by.clone() }).await;
        }
        for (operator, offer) in [(&mut self.desk, &self.at_desk), (&mut self.other, &self.at_other)] {
            let item = operator.until_state(offer.key, ItemState::Released).await;
            assert_eq!(item.file.unwrap().path, None);
            assert_eq!(
                operator.desk.answer_offer(offer.key, Decision::Accept).await.unwrap_err().code.as_str(),
                "wrong-state"
            );
            operator.until_no_partial_file().await;
        }
        let rows: Vec<_> = self
            .sender
            .history()
            .await
            .into_iter()
            .map(|row| (row.status, row.released_by, row.release_reason))
            .collect();
        assert_eq!(rows, vec![(Status::Expired, by, reason); 2]);
        let key = self.sent.key;
        assert_eq!(
            self.sender
                .stored(move |db| db.releases(key))
                .await
                .iter()
                .map(|it| it.stage)
                .collect::<Vec<_>>(),
            steps
        );
        assert_eq!(self.sender.desk.extend(key).await.unwrap_err().code, Code::AlreadyReleased);
        eventually("the server's copy is gone", || self.scene.uploads().is_empty()).await;
    }

    /// More of the file comes than had before.
    async fn goes_on(&mut self) {
        let (key, start) = (self.at_other.key, self.scene.lab().octets_served());
        eventually("more is served", || self.scene.lab().octets_served() > start + 20_000).await;
        assert_eq!(self.other.desk.item(key).await.unwrap().state, ItemState::Downloading);
    }
}

/// Tells each story once for each way.
macro_rules! both_ways {
    ($($story:ident),* $(,)?) => {
        mod media {
            $(#[tokio::test] async fn $story() { super::$story(super::Via::Media).await })*
        }
        mod http {
            $(#[tokio::test] async fn $story() { super::$story(super::Via::Http).await })*
        }
    };
}

both_ways!(
    the_sender_ends_it,
    the_server_ends_it_at_a_limit_of_data,
    the_server_ends_it_for_lack_of_capacity,
    the_server_warns_and_grants_more_time,
    the_server_warns_and_refuses_more_time,
    the_server_warns_and_nobody_asks_in_time,
    a_dispatcher_ends_it,
    a_dispatcher_warns_and_grants_more_time,
    a_dispatcher_warns_and_refuses_more_time,
    a_dispatcher_warns_and_nobody_asks_in_time,
    a_unit_may_not_end_anothers,
);

const CAPACITY: &str = "lack of capacity";

async fn the_sender_ends_it(via: Via) {
    let story = Story::new(via, "").await;
    let (sender, key) = (&story.sender.desk, story.sent.key);
    if via == Via::Media { sender.cancel(key).await } else { sender.release(key, false, None).await }
        .unwrap();
    assert_eq!(
        sender.item(key).await.unwrap().state,
        if via == Via::Media { ItemState::Released } else { ItemState::Sent }
    );
    story
        .ends(
            Some("e1"),
            if via == Via::Media { "cancelled by the sender" } else { "recalled by the sender" },
            &[Released],
        )
        .await;
}

async fn the_server_ends_it_at_a_limit_of_data(via: Via) {
    let story = Story::new(via, "transfer_size = 400000").await;
    eventually("the limit is reached", || story.scene.uploads().is_empty()).await;
    assert!(story.scene.lab().octets_served() <= 400_000);
    story.ends(None, "data limit reached", &[Released]).await;
}

async fn the_server_ends_it_for_lack_of_capacity(via: Via) {
    let story = Story::new(via, "").await;
    story.scene.steer("e1", Action::Release { warn: false }).await;
    story.ends(None, CAPACITY, &[Released]).await;
}

async fn the_server_warns_and_grants_more_time(via: Via) {
    let mut story =
        Story::new(via, "transfer_seconds = 1\nwarn_of_release = true\nextension = 'grant'").await;
    // Each extension is as long as the limit.
    for _ in 0..2 {
        story.until_warned(None, "time limit reached").await;
        story.sender.desk.extend(story.sent.key).await.unwrap();
        story.until_extension(true).await;
    }
    story.goes_on().await;
}

async fn the_server_warns_and_refuses_more_time(via: Via) {
    let mut story =
        Story::new(via, "transfer_seconds = 1\nwarn_of_release = true\nextension = 'refuse'").await;
    story.until_warned(None, "time limit reached").await;
    story.sender.desk.extend(story.sent.key).await.unwrap();
    story.until_extension(false).await;
    story.ends(None, "time limit reached", &[Warned, ExtensionAsked, ExtensionRefused, Released]).await;
}

async fn the_server_warns_and_nobody_asks_in_time(via: Via) {
    let mut story = Box::pin(Story::with(via, "warning_seconds = 1")).await;
    story.scene.steer("e1", Action::Release { warn: true }).await;
    story.until_warned(None, CAPACITY).await;
    story.ends(None, CAPACITY, &[Warned, Released]).await;
}

async fn a_dispatcher_ends_it(via: Via) {
    let story = Story::new(via, "").await;
    story.desk.desk.release(story.at_desk.key, false, Some("wrong \"plan\", été".into())).await.unwrap();
    story.ends(Some("desk"), "wrong \"plan\", été", &[Released]).await;
}

async fn warned_by_the_dispatcher_and_asking(via: Via) -> Story {
    let mut story = Story::new(via, "").await;
    let key = story.at_desk.key;
    story.desk.desk.release(key, true, Some("channel needed".into())).await.unwrap();
    story.until_warned(Some("desk"), "channel needed").await;
    if via == Via::Media {
        // The sender's console says how much is left by itself.
        let left =
            story
                .desk
                .wait_for(|event| {
                    if let Event::Item { item } = event { item.release.as_ref()?.remaining } else { None }
                })
                .await;
        assert!((1..ENDLESS as u64).contains(&left));
    }
    assert_eq!(story.desk.desk.decide_extension(key, true).await.unwrap_err().code, Code::WrongState);
    story.sender.desk.extend(story.sent.key).await.unwrap();
    story.desk.wait_for(|event| matches!(event, Event::ExtensionRequest { .. }).then_some(())).await;
    story
}

async fn a_dispatcher_warns_and_grants_more_time(via: Via) {
    let mut story = warned_by_the_dispatcher_and_asking(via).await;
    story.desk.desk.decide_extension(story.at_desk.key, true).await.unwrap();
    story.until_extension(true).await;
    story.goes_on().await;
}

async fn a_dispatcher_warns_and_refuses_more_time(via: Via) {
    let mut story = warned_by_the_dispatcher_and_asking(via).await;
    story.desk.desk.decide_extension(story.at_desk.key, false).await.unwrap();
    story.until_extension(false).await;
    story.ends(Some("desk"), "channel needed", &[Warned, ExtensionAsked, ExtensionRefused, Released]).await;
}

async fn a_dispatcher_warns_and_nobody_asks_in_time(via: Via) {
    let story = Box::pin(Story::with(via, "warning_seconds = 1")).await;
    story.desk.desk.release(story.at_desk.key, true, None).await.unwrap();
    story.ends(Some("desk"), "ended by a dispatcher", &[Warned, Released]).await;
}

async fn a_unit_may_not_end_anothers(via: Via) {
    let mut story = Story::new(via, "").await;
    for warn in [false, true] {
        let refusal = story.other.desk.release(story.at_other.key, warn, None).await.unwrap_err();
        assert_eq!(
            (refusal.sip_status, story.other.desk.item(story.at_other.key).await.unwrap().release),
            (Some(403), None)
        );
    }
    story.goes_on().await;
}

#[tokio::test]
async fn a_recall_afterwards_spares_a_saved_file_and_withdraws_it_from_all_the_others() {
    for via in [Via::Http, Via::Media, Via::Signalling] {
        let scene = Scene::with_units(&[("e1", "real"), ("e2", "real"), ("e3", "real")]).await;
        let (mut desk, mut quick, mut slow) =
            (scene.console("desk").await, scene.console("e1").await, scene.console("e2").await);
        let plan = desk.desk.send_file(scene.order(group("north"), 1000, via)).await.unwrap();
        let (saved, offered) = (quick.accept_next().await, slow.next_arrival().await);
        desk.outcome(plan.clone()).await.unwrap();
        desk.until_report(&plan, "e1", Status::Downloaded).await;

        desk.desk.release(plan.key, false, Some("out of date".into())).await.unwrap();

        quick
            .until(Event::Released {
                id: plan.id,
                reason: Some("out of date".into()),
                by: Some(user("desk")),
            })
            .await;
        assert_eq!(quick.desk.item(saved.key).await.unwrap().state, ItemState::Saved);
        slow.until_state(offered.key, ItemState::Released).await;
        desk.assert_statuses(
            &plan,
            &[("e2", Status::Expired), ("e3", Status::Expired), ("e1", Status::Downloaded)],
        )
        .await;
        let returned = scene.console("e3").await;
        assert_eq!(
            (returned.desk.deferred_list().await.unwrap(), returned.desk.open_offers().await.unwrap()),
            (vec![], vec![])
        );
        assert_eq!(desk.desk.release(plan.key, false, None).await.unwrap_err().code, Code::AlreadyReleased);
    }
}

#[tokio::test]
async fn what_cannot_be_recalled_says_so() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut profile = scene.profile("desk");
    profile.extensions = false;
    let mut desk = scene.console_with(profile).await;
    let (text, file) = (
        desk.say(group("north"), "Hello").await,
        desk.send_file(scene.order(group("north"), 9, Via::Media)).await.unwrap(),
    );

    assert_eq!(desk.desk.release(text.key, false, None).await.unwrap_err().code, Code::WrongState);
    assert_eq!(desk.desk.release(file.key, false, None).await.unwrap_err().code, Code::CannotRelease);
    assert_eq!(desk.desk.extend(file.key).await.unwrap_err().code, Code::WrongState);
}
