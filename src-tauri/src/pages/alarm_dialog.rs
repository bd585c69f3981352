//! Shows the alarms in a dialog of the system's, while the main window's page cannot.

use std::{sync::Arc, time::Duration};

use mcdata_desk::{Command, Console, Desk};
use tauri::{AppHandle, Manager, async_runtime};
use tauri_plugin_dialog::{DialogExt, MessageDialogButtons, MessageDialogKind, MessageDialogResult};

use super::Pages;
use crate::{notifications::Note, windows::MAIN, words::Words};

const MAX_ALARMS: usize = 6;
/// The dialog holds the keyboard and the mouse. This is time to close the console, or for the page to load.
const RESPITE: Duration = Duration::from_secs(10);

/// Returns once the dialog is answered, or at once if nothing is ringing.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub(super) fn show(app: &AppHandle) {
    let pages = app.state::<Pages>();
    let Some(window) = app.get_webview_window(MAIN).filter(|_| pages.has_failed(MAIN)) else { return };
    let Ok(desk) = app.state::<Arc<Console>>().desk() else { return };
    let words = Words::of(app);
    let mut shown = Note::of_ringing(&desk, words);
    let more = shown.split_off(shown.len().min(MAX_ALARMS)).len();
    let is_link_lost = desk.emergencies().link_alarm;

    let mut lines: Vec<_> = shown.iter().map(|note| format!("{}\n{}", note.title, note.body)).collect();
    lines.extend((more > 0).then(|| words.with("note-more-alarms", "count", more)));
    lines.extend(is_link_lost.then(|| words.get("note-link-lost")));
    if lines.is_empty() {
        return;
    }
    lines.push(words.get("alarm-why"));

    // Every system gives Enter to the first button and Escape to the last, so neither may be the one that silences.
    let [reload, acknowledge, leave] =
        ["alarm-reload", "alarm-acknowledge", "alarm-leave"].map(|key| words.get(key));
    // It has no parent, since it would be hidden with a window that is minimised.
    let answer = app
        .dialog()
        .message(lines.join("\n\n"))
        .title(words.get("alarm-title"))
        .kind(MessageDialogKind::Error)
        .buttons(MessageDialogButtons::YesNoCancelCustom(reload.clone(), acknowledge.clone(), leave))
        .blocking_show_with_result();
    match answer {
        MessageDialogResult::Custom(label) if label == acknowledge => {
            if is_link_lost {
                _ = async_runtime::block_on(desk.tell(Command::AcknowledgeLink));
            }
            return silence(&desk, &shown, words);
        }
        MessageDialogResult::Custom(label) if label == reload && pages.has_failed(MAIN) => {
            pages.with(MAIN, |page| page.watch.reloaded());
            super::reload(&window);
        }
        _ => {}
    }
    std::thread::sleep(RESPITE);
}

/// An alarm that has become graver behind the dialog has not been seen.
fn silence(desk: &Desk, shown: &[Note], words: Words) {
    let ringing = Note::of_ringing(desk, words);
    let seen = ringing.iter().filter(|note| shown.iter().any(|it| it.is_same_call(note)));
    let acknowledgements = seen.flat_map(|note| note.alarms.clone()).map(|id| {
        let desk = desk.clone();
        async_runtime::spawn(async move { desk.tell(Command::Acknowledge { alarm: id }).await })
    });
    // Each takes effect at once, but ends only when it is stored, which a stuck disk never does.
    let stored = futures_util::future::join_all(acknowledgements);
    _ = async_runtime::block_on(async { tokio::time::timeout(super::TICK, stored).await });
}
