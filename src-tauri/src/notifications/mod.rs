//! Tells the dispatcher, through the desktop, of what happens while they look at another window.
//!
//! Alarms and the rest each have a thread, since the desktop may be slow to answer.

mod note;
mod system;
mod told;

use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use mcdata_desk::{AlarmId, Code, Console, Event, Problem};
use notify_rust::NotificationHandle;
use tauri::{AppHandle, Manager, async_runtime};

use self::{system::System, told::Told};
use crate::{windows::Front, words::Words};

pub(crate) use self::note::Note;

/// In a flood, later ones are dropped. The window shows everything.
const QUEUE: usize = 8;
const PAUSE: Duration = Duration::from_millis(300);
/// Notifications that are switched off, or on, are noticed within this.
const CHECK_EVERY: Duration = Duration::from_secs(30);

pub(crate) fn start(app: &AppHandle, console: Arc<Console>) {
    #[cfg(target_os = "macos")]
    system::name_the_sender();
    let notifier = || Notifier { app: app.clone(), console: console.clone(), shown: Vec::new() };
    let (queue, notes) = mpsc::sync_channel(QUEUE);
    let ordinary = notifier();
    thread::spawn(move || ordinary.show_notes(&notes));
    let (tell_of_change, changes) = mpsc::sync_channel(1);
    let critical = notifier();
    thread::spawn(move || critical.show_alarms(&changes));

    let mut events = console.subscribe();
    let app = app.clone();
    async_runtime::spawn(async move {
        while let Some(event) = events.next().await {
            if matches!(event, Event::EmergenciesChanged | Event::SessionChanged | Event::Missed) {
                _ = tell_of_change.try_send(());
            } else if let Ok(desk) = console.desk()
                && let Some(note) = Note::of(&event, &desk.profile(), || Words::of(&app))
            {
                _ = queue.try_send(note);
            }
        }
    });
}

struct Notifier {
    app: AppHandle,
    console: Arc<Console>,
    /// The latest first.
    shown: Vec<(Vec<AlarmId>, NotificationHandle)>,
}

impl Notifier {
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn show_notes(mut self, notes: &Receiver<Note>) {
        // Otherwise the first to be missed might be an emergency.
        self.warn_if(system::are_off());
        loop {
            match notes.recv_timeout(CHECK_EVERY) {
                Ok(note) if self.console.networks.settings().notifications && !self.is_in_front() => {
                    self.show(&note);
                    thread::sleep(PAUSE);
                }
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => self.warn_if(system::are_off()),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    /// An alarm is shown whatever the settings and the focus. Behind other windows, it stays until it is acknowledged.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn show_alarms(mut self, changes: &Receiver<()>) {
        let mut told = Told::default();
        while changes.recv_timeout(CHECK_EVERY) != Err(RecvTimeoutError::Disconnected) {
            let words = Words::of(&self.app);
            let ringing = self.console.desk().map(|desk| Note::of_ringing(&desk, words)).unwrap_or_default();
            for note in told.news(ringing, words) {
                if !self.show(&note) {
                    told.forget(&note.alarms);
                }
            }
            // Only a freedesktop notification can be taken down again.
            #[cfg(target_os = "linux")]
            for (_, handle) in
                self.shown.extract_if(.., |(alarms, _)| !alarms.iter().any(|id| told.rings(id)))
            {
                handle.close();
            }
            thread::sleep(PAUSE);
        }
    }

    /// Says whether the desktop took it.
    fn show(&mut self, note: &Note) -> bool {
        match System::THIS.notification(note, self.is_in_front(), Words::of(&self.app)).show() {
            Ok(handle) => {
                self.shown.insert(0, (note.alarms.clone(), handle));
                self.shown.truncate(System::THIS.handles_kept());
                self.warn_if(System::THIS == System::Windows && system::are_off());
                true
            }
            Err(error) => {
                tracing::debug!(%error, "a notification was not shown");
                self.warn_if(true);
                false
            }
        }
    }

    fn is_in_front(&self) -> bool {
        *self.app.state::<Front>().0.borrow()
    }

    fn warn_if(&self, are_off: bool) {
        if are_off {
            self.console.notices.add(Problem::new(Code::NoNotifications, System::THIS.advice_when_off()));
        } else {
            self.console.notices.withdraw(Code::NoNotifications);
        }
    }
}
