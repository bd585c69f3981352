//! Tells the dispatcher, through the desktop, of what happens while they look at another window.

use std::{
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use mcdata_desk::{
    Alarm, AlarmId, AlarmKind, AlarmState, Console, Event, GroupId, LinkState, Priority, Problem, Profile,
    UserId, plain_line,
};
use notify_rust::{Notification, Timeout};
use tauri::{AppHandle, Manager, async_runtime};

use crate::words::Words;

/// In a flood, later ones are dropped. The window shows everything.
const QUEUE: usize = 8;
const ALARM_QUEUE: usize = 64;
const PAUSE: Duration = Duration::from_millis(300);
const MAX_BODY_CHARACTERS: usize = 240;
/// GNOME takes a notification down when its handle is dropped, so the latest few are kept.
const HANDLES_KEPT: usize = 64;
const CHECK_EVERY: Duration = Duration::from_millis(500);
/// With the window in front, an alarm's notification may cover its Acknowledge button.
const OVER_THE_STRIP: Timeout = Timeout::Milliseconds(2000);
const NO_SERVICE: &str = "no-notifications";

#[derive(Debug, PartialEq, Eq)]
struct Note {
    title: String,
    body: String,
    /// An alarm is shown whatever the settings and the focus. Behind other windows, it stays until it is acknowledged.
    alarm: Option<AlarmId>,
}

pub(crate) fn start(app: &AppHandle, console: Arc<Console>) {
    let lane = |size| {
        let ((queue, notes), app, console) = (mpsc::sync_channel(size), app.clone(), console.clone());
        thread::spawn(move || show_all(&notes, &app, &console));
        queue
    };
    let (ordinary, critical, mut events) = (lane(QUEUE), lane(ALARM_QUEUE), console.subscribe());
    let app = app.clone();
    async_runtime::spawn(async move {
        while let Some(event) = events.next().await {
            let Some(note) =
                console.desk().ok().and_then(|desk| Note::of(&event, &desk.profile(), || Words::of(&app)))
            else {
                continue;
            };
            _ = if note.alarm.is_some() { &critical } else { &ordinary }.try_send(note);
        }
    });
}

fn warn_of_no_service(console: &Console) {
    let sentence =
        "This desktop shows no notifications. Keep the window in view, or start a notification service.";
    console.add_notice(Problem::new(NO_SERVICE, sentence));
}

/// Runs on a thread of its own, since the desktop may be slow to answer.
fn show_all(notes: &mpsc::Receiver<Note>, app: &AppHandle, console: &Console) {
    let is_watched = || {
        app.get_webview_window(crate::windows::MAIN)
            .is_some_and(|window| window.is_focused().unwrap_or(false))
    };
    // Otherwise the first to be missed might be an emergency. The other systems always have a service.
    #[cfg(target_os = "linux")]
    if notify_rust::get_server_information().is_err() {
        warn_of_no_service(console);
    }
    let mut shown = Vec::new();
    loop {
        match notes.recv_timeout(CHECK_EVERY) {
            Ok(note) if note.alarm.is_some() || (console.settings().notifications && !is_watched()) => {
                match note.to_notification(is_watched()).show() {
                    Ok(handle) => {
                        shown.insert(0, (note.alarm, handle));
                        shown.truncate(HANDLES_KEPT);
                        console.withdraw_notice(NO_SERVICE);
                    }
                    Err(error) => {
                        tracing::debug!(%error, "a notification was not shown");
                        warn_of_no_service(console);
                    }
                }
                thread::sleep(PAUSE);
            }
            Err(RecvTimeoutError::Disconnected) => return,
            _ => {}
        }
        // Only a freedesktop notification can be taken down again.
        #[cfg(target_os = "linux")]
        for (_, handle) in
            shown.extract_if(.., |(alarm, _)| alarm.is_some_and(|id| !is_unacknowledged(id, console)))
        {
            handle.close();
        }
    }
}

#[cfg(target_os = "linux")]
fn is_unacknowledged(id: AlarmId, console: &Console) -> bool {
    console.desk().is_ok_and(|desk| {
        desk.emergencies().alarms.iter().any(|it| it.id == id && it.acknowledged_at.is_none())
    })
}

impl Note {
    fn to_notification(&self, is_watched: bool) -> Notification {
        let mut notification = Notification::new();
        notification.appname("MCData Console").summary(&self.title).body(&self.body);
        // Windows drops the notifications of an ID that no installer has registered. With none, they come as PowerShell's.
        #[cfg(windows)]
        if std::env::current_exe().is_ok_and(|program| program.with_file_name("uninstall.exe").exists()) {
            notification.app_id("org.mcdata.console");
        }
        if self.alarm.is_some() {
            notification.timeout(if is_watched { OVER_THE_STRIP } else { Timeout::Never });
            #[cfg(not(target_os = "macos"))]
            notification.urgency(notify_rust::Urgency::Critical);
        }
        notification
    }

    /// `words` is asked only for an event that has a note.
    fn of(event: &Event, profile: &Profile, words: impl Fn() -> Words) -> Option<Self> {
        let (title, body) = match event {
            Event::Alarm { alarm } => of_alarm(alarm, profile, words()),
            Event::Message { from, group, text, status: None, .. } => {
                (route(from.as_ref(), group.as_ref(), profile, words()), text.clone())
            }
            Event::FileOffer { from, group, name, .. } => (
                route(from.as_ref(), group.as_ref(), profile, words()),
                words().with("note-file", "name", name),
            ),
            Event::FileFailed { reason, .. } => (words().get("note-file-failed"), reason.clone()),
            Event::ReleaseIntent { reason, .. } => {
                (words().get("note-release"), reason.clone().unwrap_or_default())
            }
            Event::Deadline { missing, .. } => {
                let names: Vec<_> = missing.iter().map(|user| profile.name_of(user)).collect();
                (words().with("note-deadline", "count", missing.len()), names.join(", "))
            }
            Event::ExtensionRequest { .. } => {
                (words().get("note-extension"), words().get("note-extension-advice"))
            }
            Event::Error { problem, id: Some(_) } if problem.code != "release-failed" => {
                (words().get("note-not-sent"), problem.message.clone())
            }
            Event::Link { state: LinkState::Down, reason } => {
                (words().get("note-link-lost"), reason.clone().unwrap_or_default())
            }
            _ => return None,
        };
        Some(Self {
            alarm: if let Event::Alarm { alarm } = event { Some(alarm.id) } else { None },
            title: plain_line(&title),
            body: as_text(&plain_line(&body).chars().take(MAX_BODY_CHARACTERS).collect::<String>()),
        })
    }
}

fn of_alarm(alarm: &Alarm, profile: &Profile, words: Words) -> (String, String) {
    if let (AlarmState::Refused, Some(problem)) = (alarm.state, &alarm.problem) {
        return (words.get("note-alert-refused"), problem.message.clone());
    }
    let priority =
        if alarm.priority == Priority::Emergency { "note-emergency" } else { "note-imminent-peril" };
    let body = match (alarm.kind, alarm.position) {
        (AlarmKind::Alert, Some(position)) => words.with("note-alert-from", "position", position.to_string()),
        (AlarmKind::Alert, None) => words.get("note-alert"),
        (AlarmKind::Group, _) => words.get("note-group"),
        (AlarmKind::Item, _) => words.get("note-item"),
    };
    (words.with(priority, "from", route(alarm.user.as_ref(), alarm.group.as_ref(), profile, words)), body)
}

fn route(from: Option<&UserId>, group: Option<&GroupId>, profile: &Profile, words: Words) -> String {
    let from = from.map_or_else(|| words.get("note-unknown-sender"), |user| profile.name_of(user).to_owned());
    match group {
        Some(id) => format!("{from} · {}", profile.group(id).map_or(id.user_part(), |group| group.name())),
        None => from,
    }
}

/// A freedesktop notification's body is markup.
fn as_text(body: &str) -> String {
    if cfg!(any(windows, target_os = "macos")) {
        return body.to_owned();
    }
    body.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use mcdata_desk::{Language, MessageId};

    use super::*;

    #[test]
    fn the_networks_text_is_neither_markup_nor_control() {
        let keys = "user = 'a@x.example'\nserver = 'm@x.example'\nproxy = 'localhost'\ncontent_url = 'http://localhost'\ntoken = 't'";
        let event =
            Event::FileFailed { id: MessageId::random(), reason: "<a href='x'>A & B</a>\x1b".to_owned() };
        let note =
            Note::of(&event, &Profile::parse(keys.as_bytes()).unwrap(), || Words(Language::En)).unwrap();
        assert_eq!(note.body, r"&lt;a href='x'&gt;A &amp; B&lt;/a&gt;\u{1b}");
    }
}
