//! What makes the units seem like crews on a shift: their pace, their talk and their photos.

use std::{
    ops::Range,
    sync::{Arc, atomic::Ordering},
    time::Duration,
};

use chrono::Utc;
use mcdata_client::{Origin, Target};
use mcdata_wire::{ConversationId, GroupId, binary::Payload};
use rand::seq::IndexedRandom;
use tokio::time::sleep;

use super::{
    Field,
    unit::{Outcome, Unit},
};
use crate::network::Behaviour;

/// One remark in this many is a photo.
const PHOTO_EVERY: usize = 6;
/// The first few remarks come quickly, so that a new desk has something to show.
const OPENING_REMARKS: usize = 4;
/// About this many members answer a dispatcher's text to their group.
const REPLIES_TO_A_GROUP: f64 = 2.0;

const REMARKS: [&str; 12] = [
    "On scene, light smoke from the roof.",
    "En route, about six minutes out.",
    "Access by the east gate is blocked. Trying the service road.",
    "Hydrant found, water supply is good.",
    "Patient handed over. Available again.",
    "Track is clear between signals 14 and 18.",
    "Building searched, nobody inside.",
    "Refuelling, back in ten minutes.",
    "Traffic is heavy on the ring road. Expect delays.",
    "Crew change done, four on board.",
    "Cordon is set at 100 metres.",
    "Back at station and available.",
];
const REPLIES: [&str; 4] = ["Received.", "Understood.", "Copy that.", "Received, will do."];

fn random_time(seconds: Range<f64>) -> Duration {
    Duration::from_secs_f64(rand::random_range(seconds))
}

fn one_of(texts: &[&'static str]) -> &'static str {
    texts.choose(&mut rand::rng()).copied().unwrap_or_default()
}

pub(super) fn attention(behaviour: Behaviour) -> Duration {
    random_time(if behaviour == Behaviour::Slow { 10.0..25.0 } else { 0.5..6.0 })
}

/// The time that a download would spend on the air.
pub(super) fn radio_delay() -> Duration {
    random_time(0.3..2.5)
}

pub(super) async fn maybe_reply(unit: &Unit, origin: &Origin) -> Outcome {
    let members = |group| unit.field.directory.members(group).count() as f64;
    if rand::random::<f64>() < origin.group.as_ref().map_or(1.0, |group| REPLIES_TO_A_GROUP / members(group))
    {
        sleep(random_time(1.0..3.0)).await;
        unit.reply(origin, one_of(&REPLIES)).await?;
    }
    Ok(())
}

/// Each group in turn hears from one of its crews, in a conversation that runs all shift.
pub(super) async fn chatter(field: Arc<Field>) {
    let groups = field.directory.network.groups.iter();
    let threads: Vec<_> = groups.map(|group| (group.id.clone(), ConversationId::random())).collect();
    let turns = threads.iter().flat_map(|thread| [thread, thread]).cycle();
    for (turn, ((group, conversation), remark)) in turns.zip(REMARKS.iter().cycle()).enumerate() {
        sleep(random_time(if turn < OPENING_REMARKS { 1.0..3.0 } else { 12.0..30.0 })).await;
        let members = field.directory.members(group).filter_map(|member| field.unit(member));
        let speakers: Vec<_> = members.filter(|unit| unit.behaviour != Behaviour::Ignore).collect();
        let Some(unit) = speakers.choose(&mut rand::rng()) else { continue };
        let photo_or_remark = (turn % PHOTO_EVERY != 1).then_some(*remark);
        unit.note(speak(unit, group, *conversation, photo_or_remark).await);
    }
}

/// A remark, or with none a photo, and now and then a new status after it.
async fn speak(unit: &Unit, group: &GroupId, conversation: ConversationId, remark: Option<&str>) -> Outcome {
    let target = Target::Group(group.clone());
    match remark {
        Some(remark) => unit.send(&target, &unit.header(conversation), Payload::text(remark)).await?,
        None => unit.send_photo(group, &unit.header(conversation)).await?,
    }
    let status =
        unit.client.profile().statuses.choose(&mut rand::rng()).map(|status| Payload::status(status.id));
    if let Some(status) = status.filter(|_| rand::random()) {
        unit.send(&target, &unit.header(conversation), status).await?;
    }
    Ok(())
}

/// Keeps the crews driving.
pub(super) async fn patrol(field: Arc<Field>) {
    loop {
        for user in &field.directory.network.users {
            let unit = field.unit(&user.id).filter(|it| !it.stays_put.load(Ordering::Relaxed));
            unit.zip(user.on_patrol(Utc::now()))
                .into_iter()
                .for_each(|(unit, at)| unit.client.locations.move_to(at));
        }
        sleep(Duration::from_secs(2)).await;
    }
}
