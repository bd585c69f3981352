//! Carries events from the desk to whoever listens.

use std::{
    collections::VecDeque,
    sync::{Arc, Weak},
};

use mcdata_problem::Problem;
use mcdata_wire::{MessageId, Priority};
use parking_lot::Mutex;
use tokio::sync::watch;

use crate::Event;

/// The octets that may wait in each lane, most urgent first. The last has room for two reports from each member
/// of the largest group.
const ROOM: [usize; 3] = [32 << 20, 4 << 20, 12 << 20];
/// A listener that is no further behind than this gets its events in order.
const IN_ORDER: usize = 64;

/// Hands each event to every listener. A slow listener never holds up the desk.
#[derive(Clone, Default)]
pub struct Events(Arc<Listeners>);

#[derive(Default)]
struct Listeners {
    backlogs: Mutex<Vec<Weak<Mutex<Backlog>>>>,
    emitted: watch::Sender<()>,
}

impl Events {
    pub fn subscribe(&self) -> Subscription {
        let backlog = Arc::default();
        self.0.backlogs.lock().push(Arc::downgrade(&backlog));
        Subscription { backlog, emitted: self.0.emitted.subscribe() }
    }

    pub(crate) fn complain(&self, problem: Problem, id: Option<MessageId>) {
        tracing::info!(code = %problem.code, problem.sip_status, problem.warning, "a problem was shown");
        self.emit(Event::Error { problem, id });
    }

    pub(crate) fn emit(&self, event: Event) {
        let event = Arc::new(event);
        self.0.backlogs.lock().retain(|it| it.upgrade().map(|it| it.lock().push(event.clone())).is_some());
        self.0.emitted.send_replace(());
    }
}

/// The events from the moment of subscribing on. For a listener that has fallen behind, emergencies and the link
/// overtake the rest, and are never dropped to make room for it.
pub struct Subscription {
    backlog: Arc<Mutex<Backlog>>,
    emitted: watch::Receiver<()>,
}

impl Subscription {
    /// The next event, if one is waiting.
    pub fn try_next(&mut self) -> Option<Event> {
        self.backlog.lock().pop().map(Arc::unwrap_or_clone)
    }

    /// Gives `None` once nothing is left that could emit one.
    pub async fn next(&mut self) -> Option<Event> {
        tokio::task::consume_budget().await;
        loop {
            if let Some(event) = self.try_next() {
                return Some(event);
            }
            self.emitted.changed().await.ok()?;
        }
    }
}

#[derive(Default)]
struct Backlog {
    lanes: [Lane; ROOM.len()],
    pushed: u64,
    has_missed: bool,
}

#[derive(Default)]
struct Lane {
    events: VecDeque<(u64, Arc<Event>)>,
    octets: usize,
}

impl Lane {
    fn pop(&mut self) -> Option<Arc<Event>> {
        self.events.pop_front().map(|(_, event)| event).inspect(|event| self.octets -= size(event))
    }
}

impl Backlog {
    fn push(&mut self, event: Arc<Event>) {
        let Some((lane, room)) = self.lanes.iter_mut().zip(ROOM).nth(rank(&event)) else { return };
        self.pushed += 1;
        lane.octets += size(&event);
        lane.events.push_back((self.pushed, event));
        while lane.octets > room && lane.pop().is_some() {
            self.has_missed = true;
        }
    }

    fn pop(&mut self) -> Option<Arc<Event>> {
        // After the emergencies, or a listener that keeps missing would hear of nothing else.
        let [urgent, ..] = &self.lanes;
        if urgent.events.is_empty() && std::mem::take(&mut self.has_missed) {
            return Some(Arc::new(Event::Missed));
        }
        let is_behind = self.lanes.iter().any(|lane| lane.events.len() > IN_ORDER);
        let waiting = self.lanes.iter_mut().filter(|lane| !lane.events.is_empty());
        waiting.min_by_key(|lane| lane.events.front().filter(|_| !is_behind).map(|it| it.0))?.pop()
    }
}

fn rank(event: &Event) -> usize {
    match event {
        Event::Alert { .. } | Event::GroupState { .. } | Event::Alarm { .. } | Event::EmergenciesChanged => 0,
        Event::Ready | Event::Link { .. } | Event::SessionChanged => 0,
        Event::Message { priority, .. }
        | Event::FileOffer { priority, .. }
        | Event::Unreadable { priority, .. }
            if *priority > Priority::Normal =>
        {
            1
        }
        _ => 2,
    }
}

/// About as many octets as it holds.
fn size(event: &Event) -> usize {
    const USUAL: usize = 512;
    USUAL
        + match event {
            Event::Message { text: words, .. } | Event::FileOffer { name: words, .. } => words.len(),
            Event::Payload { metadata, .. } => metadata.as_ref().map_or(0, String::len),
            Event::Item { item } => USUAL + item.text.as_ref().map_or(0, String::len),
            _ => 0,
        }
}

#[cfg(test)]
mod tests {
    use mcdata_wire::{ConversationId, MessageId};

    use super::*;

    fn text(number: i64, priority: Priority) -> Event {
        Event::Message {
            id: MessageId::from_octets([0; 16]),
            conversation: ConversationId::from_octets([0; 16]),
            from: None,
            group: None,
            text: "x".repeat(60_000),
            priority,
            alias: None,
            status: None,
            to: None,
            audience: Vec::new(),
            reply_to: None,
            time: chrono::DateTime::UNIX_EPOCH,
            item: serde_json::from_value(number.into()).unwrap(),
            off_network: false,
            recovered: false,
            protected: false,
            exposed: false,
        }
    }

    #[test]
    fn a_listener_that_keeps_up_gets_everything_in_order() {
        let events = Events::default();
        let mut listener = events.subscribe();
        let all =
            [text(1, Priority::Normal), text(2, Priority::Emergency), Event::Ready, Event::UnitsChanged];

        all.iter().for_each(|event| events.emit(event.clone()));

        assert!(std::iter::from_fn(|| listener.try_next()).eq(all));
    }

    #[test]
    fn one_that_has_stopped_loses_only_older_texts_and_gets_emergencies_first() {
        let events = Events::default();
        let mut listener = events.subscribe();
        let state =
            Event::GroupState { group: "north@x.example".parse().unwrap(), state: Priority::Emergency };

        events.emit(state.clone());
        (0..1000).for_each(|number| events.emit(text(number, Priority::Normal)));
        events.emit(text(1000, Priority::Emergency));

        let heard: Vec<_> = std::iter::from_fn(|| listener.try_next()).collect();
        assert!(heard[..3] == [state, Event::Missed, text(1000, Priority::Emergency)]);
        assert!(heard.len() < 300 && heard.last() == Some(&text(999, Priority::Normal)));
    }
}
