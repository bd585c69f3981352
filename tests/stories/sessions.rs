//! Text sessions, their priority and their timers.

use mcdata_desk::{
    Code, Event, Item, Party,
    Priority::{self, *},
    Status, TextOrder, UserId, Wanted,
};
use mcdata_steering::{Action, Congestion};

use crate::rig::{
    clock::skip,
    operator::Operator,
    scene::{Scene, eventually, group, group_id, tasks, unit, user},
};

impl Operator {
    /// Gives who opened or ended it.
    async fn until_session(&mut self, with: &Party, state: Option<Priority>) -> Option<UserId> {
        self.wait_for(|event| match event {
            Event::Session { party, open, priority, by, .. }
                if party == with && open.then_some(*priority) == state =>
            {
                Some(by.clone())
            }
            _ => None,
        })
        .await
    }

    async fn say_with_report(&mut self, to: Party, text: &str) -> Item {
        self.send(TextOrder { wanted: Some(Wanted::Delivery), ..TextOrder::new(to, text) }).await.unwrap()
    }
}

#[tokio::test]
async fn two_users_talk_in_a_session_that_outlives_its_timer_until_one_ends_it() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nsession_seconds = 6").await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    let idle = tasks();

    desk.desk.start_session(&unit("e1"), Normal, None).await.unwrap();
    assert_eq!(field.until_session(&unit("desk"), Some(Normal)).await, Some(user("desk")));
    // From here on the server refuses every MESSAGE with a text, so what arrives has come in the session.
    for name in ["desk", "e1"] {
        scene.steer(name, Action::Congest { answer: Some(Congestion::Reject) }).await;
    }
    skip(7).await;

    let order = desk.say_with_report(unit("e1"), "Report.").await;
    assert_eq!(field.next_arrival().await.text.unwrap(), "Report.");
    desk.until_report(&order, "e1", Status::Delivered).await;
    field.say(unit("desk"), "On scene.").await;
    assert_eq!(desk.next_arrival().await.sender, Some(user("e1")));

    field.desk.end_session(&unit("desk")).await.unwrap();
    assert_eq!(desk.until_session(&unit("e1"), None).await, Some(user("e1")));
    assert_eq!((desk.desk.sessions(), field.desk.sessions()), (vec![], vec![]));
    eventually("the session's tasks have ended", || tasks() <= idle).await;
}

#[tokio::test]
async fn a_groups_session_takes_in_a_latecomer_and_ends_with_its_opener() {
    let scene = Scene::with_units(&[("e1", "accept"), ("e2", "real")]).await;
    let mut desk = scene.console("desk").await;
    desk.desk.start_session(&group("north"), Normal, None).await.unwrap();

    let mut late = scene.console("e2").await;
    late.until_session(&group("north"), Some(Normal)).await;
    let remark = late.say_with_report(group("north"), "Joining.").await;

    let heard = desk.next_arrival().await;
    assert_eq!((heard.party, heard.sender), (group("north"), Some(user("e2"))));
    late.until_report(&remark, "e1", Status::Delivered).await;
    assert!(late.desk.recipients(remark.key).await.unwrap().iter().all(|it| !it.aggregated));
    scene.steer("desk", Action::DropLink).await;
    assert_eq!(late.until_session(&group("north"), None).await, Some(user("desk")));
    desk.until_session(&group("north"), None).await;
}

#[tokio::test]
async fn a_session_with_nobody_is_refused() {
    let scene = Scene::with_units(&[("e1", "offline")]).await;
    let desk = scene.console("desk").await;
    assert_eq!(desk.desk.start_session(&unit("e1"), Normal, None).await.unwrap_err().code, Code::Unavailable);
    assert_eq!(desk.desk.start_session(&group("north"), Normal, None).await.unwrap_err().warning, Some(198));
    assert_eq!(
        desk.desk.set_session_priority(&unit("e1"), Emergency).await.unwrap_err().code,
        Code::NoSession
    );
}

#[tokio::test]
async fn a_groups_session_is_raised_and_cancelled_by_re_invite() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut field, north) =
        (scene.console("desk").await, scene.console("e1").await, group("north"));
    desk.desk.start_session(&north, Normal, None).await.unwrap();
    field.until_session(&north, Some(Normal)).await;

    desk.desk.set_session_priority(&north, Emergency).await.unwrap();
    field.until_session(&north, Some(Emergency)).await;
    desk.say(north.clone(), "Evacuate.").await;
    assert_eq!(field.next_arrival().await.priority, Emergency);
    assert_eq!(field.desk.set_session_priority(&north, Normal).await.unwrap_err().sip_status, Some(403));
    assert_eq!(field.desk.emergencies().state_of(&group_id("north")), Emergency);

    desk.desk.set_session_priority(&north, Normal).await.unwrap();
    field.until_session(&north, Some(Normal)).await;
    field.until_board(|board| board.state_of(&group_id("north")) == Normal).await;
    let board = desk.desk.emergencies();
    assert_eq!(
        (board.state_of(&group_id("north")), board.own_emergency, board.requests),
        (Normal, false, vec![])
    );
}

#[tokio::test]
async fn a_one_to_one_emergency_sounds_at_the_other_end_until_it_is_cancelled() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, field) = (scene.console("desk").await, scene.console("e1").await);

    field.desk.start_session(&unit("desk"), Emergency, None).await.unwrap();
    assert_eq!(desk.next_alarm().await.user, Some(user("e1")));
    desk.until_session(&unit("e1"), Some(Emergency)).await;

    field.desk.set_session_priority(&unit("desk"), Normal).await.unwrap();
    desk.until_session(&unit("e1"), Some(Normal)).await;
    assert!(!field.desk.emergencies().own_emergency);
}

#[tokio::test]
async fn imminent_peril_on_a_group_in_emergency_gets_warning_149_and_becomes_an_emergency() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut desk = scene.console("desk").await;
    scene
        .steer(
            "e1",
            Action::SendText {
                group: Some(group_id("north")),
                text: "Mayday".into(),
                priority: Emergency.into(),
            },
        )
        .await;
    desk.next_arrival().await;

    desk.desk.start_session(&group("north"), ImminentPeril, None).await.unwrap();

    eventually("the INFO has come", || desk.desk.sessions().iter().any(|it| it.priority == Emergency)).await;
    let board = desk.desk.emergencies();
    assert_eq!((board.state_of(&group_id("north")), board.requests), (Emergency, vec![]));
}

#[tokio::test]
async fn a_priority_that_is_not_allowed_is_refused_and_the_user_stays_in_emergency() {
    let rules = "[[user]]\nid = 'e2@mc.example'\nmay_prioritise = false";
    let scene = Scene::with_rules(&[("e1", "accept")], rules).await;
    let field = scene.console("e2").await;

    assert_eq!(field.desk.start_session(&unit("e1"), Emergency, None).await.unwrap_err().warning, Some(233));

    let board = field.desk.emergencies();
    assert_eq!((board.own_emergency, board.requests), (true, vec![]));
}
