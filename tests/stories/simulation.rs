//! A shift drawn by chance, over a link that loses, delays, repeats and reorders, with restarts at both ends.
//!
//! The seed fixes what is done and the link's dice. The timers are real, so two runs need not interleave alike.

use std::{
    collections::{BTreeSet, HashMap},
    time::Duration,
};

use mcdata_desk::{
    AlarmKind, Emergencies, FileOrder, Item, ItemKey, ItemState, Priority, Profile, Status, UserId, Via,
    Wanted,
};
use mcdata_steering::Action;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use tokio::time::{Instant, sleep};

use crate::rig::{
    lossy_link::LossyLink,
    operator::{Operator, PATIENCE},
    scene::{Scene, group, group_id, user},
    seeds::seeds,
};

const STEPS: usize = 40;
const UNITS: [&str; 3] = ["e1", "e2", "e3"];

struct Shift {
    scene: Scene,
    profile: Profile,
    desk: Operator,
    sent: Vec<Item>,
    furthest: HashMap<(ItemKey, UserId), Status>,
}

/// In the order of the manual, and apart from the product's own.
fn stage(status: Status) -> usize {
    use Status::*;
    let stages: [&[Status]; 6] = [
        &[NoReport],
        &[Undelivered, Deferred],
        &[Accepted],
        &[Rejected, Expired, Failed],
        &[Delivered],
        &[Read, Downloaded],
    ];
    stages.iter().position(|stage| stage.contains(&status)).unwrap()
}

/// What stands, by who or what is in trouble.
fn standing(board: &Emergencies, even_unconfirmed: bool) -> BTreeSet<String> {
    let alarms =
        board.alarms.iter().filter(|it| it.stands() && (even_unconfirmed || it.unconfirmed_since.is_none()));
    let name = |alarm: &mcdata_desk::Alarm| match alarm.kind {
        AlarmKind::Alert => Some(format!("alert of {}", alarm.user.as_ref()?)),
        AlarmKind::Group => Some(format!("group in {}", alarm.priority)),
        AlarmKind::Item => None,
    };
    alarms.filter_map(name).collect()
}

impl Shift {
    async fn step(&mut self, chance: &mut StdRng, number: usize) {
        let (unit, north) = (UNITS[chance.random_range(0..UNITS.len())], group_id("north"));
        let (desk, roll) = (self.desk.desk.clone(), chance.random_range(0..22));
        println!("  step {number}: {roll} {unit}");
        // A unit may refuse, as when it has no alert to cancel, and so may the server.
        let steer =
            async |action| _ = mcdata_steering::steer(&self.profile, Some((user(unit), action))).await;
        let text = |priority: Priority| Action::SendText {
            group: Some(north.clone()),
            text: format!("step {number}"),
            priority: priority.into(),
        };
        match roll {
            0..3 => steer(Action::RaiseAlert { group: north.clone() }).await,
            3..6 => steer(Action::CancelAlert { group: north.clone() }).await,
            6 => steer(text(Priority::Emergency)).await,
            7 => steer(text(Priority::ImminentPeril)).await,
            8..10 => steer(text(Priority::Normal)).await,
            10 => _ = tokio::spawn(async move { desk.cancel_alert(&north, &user(unit)).await }),
            11 | 12 => {
                let state = desk.emergencies().state_of(&north).max(Priority::ImminentPeril);
                tokio::spawn(async move { desk.end_group_state(&north, state).await });
            }
            13..16 => self.sent.push(self.desk.write(group("north"), "Radio check", Wanted::Both).await),
            16 | 17 => {
                let order = FileOrder {
                    via: Some(Via::Http),
                    ..FileOrder::new(group("north"), self.scene.file("plan.bin", 50_000))
                };
                self.sent.push(desk.send_file(order).await.unwrap());
            }
            20 | 21 => {
                use mcdata_steering::{Fault, FaultOrder, Habit::*, StandingFault};
                let name = [NotifyByUser, Gzip, NoEtag, Busy, Redirect][chance.random_range(0..5)];
                let fault = StandingFault { fault: Fault::Habit { name }, user: None, times: Some(3) };
                mcdata_steering::order_faults(&self.profile, &FaultOrder::Set(fault)).await.unwrap();
            }
            18 => {
                desk.close().await;
                self.desk = self.scene.open(self.profile.clone()).await;
            }
            _ => {
                self.scene.stop_lab().await;
                self.scene.start_lab().await;
            }
        }
    }

    async fn check_statuses(&mut self) {
        for item in &self.sent {
            for recipient in self.desk.desk.recipients(item.key).await.unwrap() {
                let before = self.furthest.insert((item.key, recipient.user.clone()), recipient.status);
                assert!(
                    before.is_none_or(|it| stage(it) <= stage(recipient.status)),
                    "{before:?} went back: {recipient:?}"
                );
            }
        }
    }

    /// The witness has a clean link and no past, so it has the server's word.
    async fn until_settled(&mut self) {
        let (witness, deadline) = (self.scene.console("witness").await, Instant::now() + PATIENCE * 2);
        let mut calm = 0;
        while calm < 20 {
            sleep(Duration::from_millis(100)).await;
            self.check_statuses().await;
            let (board, truth) = (self.desk.desk.emergencies(), standing(&witness.desk.emergencies(), true));
            let agrees =
                standing(&board, false).is_subset(&truth) && truth.is_subset(&standing(&board, true));
            let outbox: Vec<_> = self
                .desk
                .desk
                .outbox()
                .await
                .unwrap()
                .into_iter()
                .filter(|it| it.state != ItemState::Held)
                .collect();
            calm = if agrees && outbox.is_empty() { calm + 1 } else { 0 };
            assert!(
                Instant::now() < deadline,
                "the server has {truth:?}, and the desk {:?}, with {} unsent: {:?}",
                standing(&board, false),
                outbox.len(),
                self.desk.desk.link()
            );
        }
    }
}

#[tokio::test]
async fn statuses_only_move_forward_and_the_desk_ends_up_with_the_servers_emergencies_or_doubts_its_own() {
    for seed in seeds(2) {
        let units = [("e1", "accept"), ("e2", "reject"), ("e3", "accept"), ("witness", "real")];
        let scene = Scene::with_rules(&units, "[access]\ntransport = 'udp'").await;
        let mut profile = scene.profile("desk");
        let link = LossyLink::to(profile.proxy.address().parse().unwrap(), seed).await;
        profile.proxy = format!("udp://{}", link.address).parse().unwrap();
        profile.habits.udp_only = true;
        let desk = scene.console_with(profile.clone()).await;
        let mut shift = Shift { scene, profile, desk, sent: Vec::new(), furthest: HashMap::new() };

        let mut chance = StdRng::seed_from_u64(seed);
        for number in 0..STEPS {
            Box::pin(shift.step(&mut chance, number)).await;
            sleep(Duration::from_millis(chance.random_range(0..400))).await;
            shift.check_statuses().await;
        }
        link.mend();

        shift.until_settled().await;
        let texts = shift.desk.stored(|db| db.texts_after(None)).await;
        let received: Vec<_> = texts.iter().filter(|it| !it.outgoing).map(|it| &it.text).collect();
        assert_eq!(received.iter().collect::<BTreeSet<_>>().len(), received.len(), "{received:?}");
        shift.desk.desk.close().await;
    }
}
