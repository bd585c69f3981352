//! The main window, and a second one for another monitor.

use std::{error::Error, sync::Arc};

use mcdata_desk::{Console, check_writable};
use serde::Deserialize;
use tauri::{
    AppHandle, Manager, WebviewUrl, WebviewWindowBuilder, Window, WindowEvent,
    utils::config::BackgroundThrottlingPolicy,
};
use tauri_plugin_dialog::{DialogExt, MessageDialogButtons, MessageDialogKind, MessageDialogResult};
use tempfile::TempDir;
use tokio::sync::watch;

use crate::{pages::Pages, words::Words};

pub(crate) const MAIN: &str = "main";

/// What a second window shows. Each has its own window, whose place is remembered.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Side {
    History,
    Map,
}

impl Side {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::History => "history",
            Self::Map => "map",
        }
    }
}

/// Whether the main window has the focus. Windows answers "no" when asked, for as long as WebView2 has it.
#[derive(Default)]
pub(crate) struct Front(pub(crate) watch::Sender<bool>);

/// A folder for the web view, if it cannot write in its own. It would otherwise not start, and so could not say why.
pub(crate) struct Scratch(Option<TempDir>);

impl Scratch {
    #[expect(clippy::disallowed_methods, reason = "it runs on the main thread")]
    pub(crate) fn if_needed(app: &AppHandle) -> Result<Self, Box<dyn Error>> {
        let is_writable = check_writable(&app.path().app_local_data_dir()?).is_ok();
        Ok(Self((!is_writable).then(TempDir::new).transpose()?))
    }
}

/// Raises the window if it is open already.
pub(crate) fn open_side(app: &AppHandle, side: Side) -> tauri::Result<()> {
    if raise(app, side.label()) { Ok(()) } else { open(app, side.label()) }
}

pub(crate) fn title(app: &AppHandle, label: &str) -> String {
    if label == MAIN {
        app.package_info().name.clone()
    } else {
        Words::of(app).get(&format!("window-{label}"))
    }
}

pub(crate) fn page(label: &str) -> String {
    if label == MAIN { "index.html".to_owned() } else { format!("index.html?window={label}") }
}

pub(crate) fn open(app: &AppHandle, label: &str) -> tauri::Result<()> {
    let mut config = app.config().app.windows.first().cloned().unwrap_or_default();
    label.clone_into(&mut config.label);
    config.title = title(app, label);
    config.url = WebviewUrl::App(page(label).into());
    let mut builder = WebviewWindowBuilder::from_config(app, &config)?
        // WebView2 would reload on F5 and Ctrl+R, and print on Ctrl+P.
        .browser_accelerator_keys(false)
        // macOS would suspend a hidden page, which then seems to hang.
        .background_throttling(BackgroundThrottlingPolicy::Disabled);
    if let Some(folder) = &app.state::<Scratch>().0 {
        builder = builder.data_directory(folder.path().to_owned());
    }
    let window = builder.build();
    #[cfg(target_os = "linux")]
    let window = window.and_then(|window| crate::pages::watch_process(&window));
    window.map(drop)
}

pub(crate) fn raise_main(app: &AppHandle) {
    raise(app, MAIN);
}

/// Says whether there is such a window. A window manager may refuse to raise it, and nothing more can be done then.
fn raise(app: &AppHandle, label: &str) -> bool {
    app.get_webview_window(label).inspect(|it| _ = (it.show(), it.unminimize(), it.set_focus())).is_some()
}

pub(crate) fn follow(window: &Window, event: &WindowEvent) {
    match (event, window.label()) {
        // Closing the main window ends the program, second windows and all.
        (WindowEvent::CloseRequested { api, .. }, MAIN) => {
            api.prevent_close();
            quit(window.app_handle());
        }
        (WindowEvent::Focused(has_focus), MAIN) => _ = window.state::<Front>().0.send_replace(*has_focus),
        (WindowEvent::Destroyed, label) => window.state::<Pages>().forget(label),
        _ => {}
    }
}

/// A closed console hears no alert, so closing one that is signed in takes a second click.
pub(crate) fn quit(app: &AppHandle) {
    let desk = app.state::<Arc<Console>>().desk();
    let (Some(window), Ok(desk)) = (app.get_webview_window(MAIN), desk) else { return app.exit(0) };
    let words = Words::of(app);
    // Every system gives Enter to the first button and Escape to the last, so neither may be the one that closes.
    let [minimise, close, keep] = ["close-minimise", "close-confirm", "close-keep"].map(|key| words.get(key));
    window
        .dialog()
        .message(words.with("close-warning", "count", desk.emergencies().alarms.len()))
        .title(words.get("close-title"))
        .kind(MessageDialogKind::Warning)
        .buttons(MessageDialogButtons::YesNoCancelCustom(minimise.clone(), close.clone(), keep))
        .parent(&window)
        .show_with_result(move |answer| match answer {
            MessageDialogResult::Custom(label) if label == close => window.app_handle().exit(0),
            MessageDialogResult::Custom(label) if label == minimise => _ = window.minimize(),
            _ => {}
        });
}
