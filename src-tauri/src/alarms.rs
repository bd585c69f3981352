//! Keeps the siren, the tray icon and the taskbar in step with the desk.

use std::{sync::Arc, thread};

use mcdata_desk::{Console, Event};
use tauri::{AppHandle, Manager, UserAttentionType, async_runtime};

use crate::{
    sound,
    tray::{Condition, Tray},
    windows::{Front, MAIN},
    words::Words,
};

pub(crate) fn start(app: &AppHandle, console: Arc<Console>) {
    let (siren, mut events) = (sound::start_siren(console.clone()), console.subscribe());
    let (to_tray, conditions) = std::sync::mpsc::channel();
    match Tray::new(app) {
        // On a thread of its own, since it waits for the window's thread, and the siren must not.
        Ok(tray) => {
            _ = thread::spawn(move || {
                conditions.iter().for_each(|(condition, words)| _ = tray.show(condition, words))
            });
            #[cfg(target_os = "linux")]
            crate::tray::watch_for_host(console.clone());
        }
        Err(problem) => console.notices.add(problem),
    }
    let app = app.clone();
    let mut front = app.state::<Front>().0.subscribe();
    async_runtime::spawn(async move {
        let (mut sounding, mut shown, mut is_calling) = (None, None, false);
        loop {
            let sound = console.desk().ok().and_then(|desk| desk.sound());
            if std::mem::replace(&mut sounding, sound) != sound {
                _ = siren.send(sound);
            }
            let must_call = sound.is_some() && !*front.borrow_and_update();
            if std::mem::replace(&mut is_calling, must_call) != must_call
                && let Some(window) = app.get_webview_window(MAIN)
            {
                _ = window.request_user_attention(must_call.then_some(UserAttentionType::Critical));
            }
            let look = (Condition::of(&console), Words(console.networks.settings().language));
            if shown.replace(look) != Some(look) {
                _ = to_tray.send(look);
            }
            let change = async {
                while !matches!(
                    events.next().await,
                    Some(Event::EmergenciesChanged | Event::SessionChanged | Event::Missed) | None
                ) {}
            };
            tokio::select! {
                () = change => {}
                _ = front.changed() => {}
            }
        }
    });
}
