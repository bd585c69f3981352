//! Runs the emergency board. What it decides is shown and sent at once, and stored afterwards.

use std::{ops::Range, sync::Arc, time::Duration};

use mcdata_client::{self as client, SendError};
use tokio::{
    sync::{Semaphore, mpsc},
    time::sleep,
};

use crate::{
    Event,
    board::{AlertAnswer, AlertOrder, Effects, Moment, Turn},
    desk::Desk,
    files::blocking,
    problems,
};

/// Answers that may wait for their commit. A further alert still rings, and is refused at once.
const IN_FLIGHT: usize = 4096;
const TICK: Duration = Duration::from_millis(500);
const SIGN_OF_LIFE: Duration = Duration::from_secs(1);

impl Desk {
    /// Events go out, and changes join the journal, under the board's lock, so that both keep its order. Gives the
    /// changes' numbers too.
    pub(in crate::desk) fn turn<T>(&self, input: impl FnOnce(&mut Turn<'_>) -> T) -> (T, Range<u64>) {
        let mut board = self.0.board.lock();
        let (value, effects) = board.turn(Moment::now(), input);
        (value, self.carry_out(effects))
    }

    fn carry_out(&self, Effects { events, changes, alerts }: Effects) -> Range<u64> {
        events.into_iter().for_each(|event| self.emit(event));
        if !changes.is_empty() {
            self.emit(Event::EmergenciesChanged);
        }
        alerts.into_iter().for_each(|order| self.spawn(self.clone().send_alert(order)));
        self.0.recorder.note(changes)
    }

    /// Has the log show the time for which no desk was open on this folder. It is for a program that stays open.
    pub fn keep_watch(&self) {
        self.turn(|turn| turn.keep_watch());
    }

    pub(in crate::desk) async fn keep_time(self) {
        loop {
            sleep(TICK).await;
            self.turn(|turn| turn.tick());
        }
    }

    pub(in crate::desk) async fn show_life(self) {
        loop {
            let desk = self.clone();
            _ = blocking(move || {
                desk.0.folder.show_life();
                Ok(())
            })
            .await;
            sleep(SIGN_OF_LIFE).await;
        }
    }

    /// The client's urgent lane. Nothing here waits.
    pub(in crate::desk) async fn watch(self, mut events: mpsc::Receiver<client::Event>) {
        let places = Arc::new(Semaphore::new(IN_FLIGHT));
        while let Some(event) = events.recv().await {
            match event {
                client::Event::Up => self.note_link(Ok(())),
                client::Event::Down(failure) => self.note_link(Err(failure)),
                client::Event::Configured => self.note_configuration(),
                client::Event::Changed => self.emit(Event::SessionChanged),
                client::Event::Groups(all) => _ = self.turn(|turn| turn.groups_changed(all)),
                client::Event::Session(change) => self.note_session(*change),
                client::Event::Nearby { user, is_present } => self.note_nearby(user, is_present),
                client::Event::Call(notice, _arrival) => _ = self.turn(|turn| turn.hear(&notice)),
                client::Event::Emergency(notice, answer) => {
                    let ((), changes) = self.turn(|turn| turn.hear(&notice));
                    let Some(answer) = answer else { continue };
                    let (recorder, place) = (self.0.recorder.clone(), places.clone().try_acquire_owned());
                    self.spawn(async move {
                        if place.is_ok() && recorder.save(changes).await.is_ok() {
                            answer.taken().await;
                        } else {
                            answer.cannot_take().await;
                        }
                    });
                }
            }
        }
    }

    async fn send_alert(self, order: AlertOrder) {
        let client = &self.0.client;
        let answer = match client.alerts.raise(&order.group, order.position, order.alias.clone()).await {
            Ok(()) => AlertAnswer::Taken,
            Err(SendError::Link(_)) => AlertAnswer::Lost,
            Err(ref error @ SendError::Refused(ref refusal)) if refusal.may_pass() => {
                AlertAnswer::NotNow(problems::alerting_again(error, client), refusal.retry_after)
            }
            Err(error) => AlertAnswer::Refused(problems::alerting(&error, client)),
        };
        self.turn(|turn| turn.alert_answered(&order, answer));
    }
}
