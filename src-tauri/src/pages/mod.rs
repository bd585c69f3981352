//! Gives each window's page its events, and watches that it keeps asking for them.
//!
//! The page asks, is answered, and asks again. That needs none of its timers, which stop while it is hidden, and
//! nothing is sent to a page that has stopped reading.

mod alarm_dialog;
mod watch;

use std::{
    collections::HashMap,
    iter,
    sync::{Arc, mpsc},
    thread,
    time::{Duration, Instant},
};

use mcdata_desk::{Event, Subscription};
use parking_lot::Mutex;
use tauri::{AppHandle, Manager, WebviewWindow, async_runtime};
use tokio::time;

use self::watch::{BEAT, TICK, Watch};
use crate::{windows, words::Words};

const MAX_EVENTS_AT_ONCE: usize = 256;
const POSITIONS_WAIT: Duration = Duration::from_millis(250);

#[derive(Default)]
struct Page {
    watch: Watch,
    events: Option<Arc<tokio::sync::Mutex<Subscription>>>,
    /// The window's title says that the page has failed.
    is_marked: bool,
}

/// By the label of its window.
#[derive(Default)]
pub(crate) struct Pages(Mutex<HashMap<String, Page>>);

impl Pages {
    fn with<T>(&self, label: &str, act: impl FnOnce(&mut Page) -> T) -> T {
        act(self.0.lock().entry(label.to_owned()).or_default())
    }

    pub(crate) fn subscribe(&self, label: &str, events: Subscription) {
        if self.with(label, |page| page.events.replace(Arc::new(events.into()))).is_some() {
            tracing::warn!(label, "a page has loaded again");
        }
    }

    /// Gives none if there were none for a `BEAT`.
    pub(crate) async fn next_events(&self, label: &str) -> Vec<Event> {
        let events = self.0.lock().get_mut(label).and_then(|page| {
            page.watch.heard();
            page.events.clone()
        });
        let mut batch = Vec::new();
        if let Some(events) = events {
            _ = time::timeout(BEAT, async { gather(&mut *events.lock().await, &mut batch).await }).await;
        }
        batch
    }

    pub(crate) fn forget(&self, label: &str) {
        self.0.lock().remove(label);
    }

    fn has_failed(&self, label: &str) -> bool {
        self.0.lock().get(label).is_some_and(|page| page.watch.has_failed())
    }
}

/// Ends once there is something to tell. Positions wait a moment for more, since hundreds may come in a second.
async fn gather(events: &mut Subscription, batch: &mut Vec<Event>) -> Option<()> {
    let is_position = |event: &Event| matches!(event, Event::Position { .. });
    let is_wanted = |event: &Event| {
        event.is_for_screens() || is_position(event) || matches!(event, Event::Error { .. } | Event::Missed)
    };
    while batch.is_empty() {
        batch.extend(Some(events.next().await?).filter(is_wanted));
    }
    let due = time::Instant::now() + POSITIONS_WAIT;
    while batch.len() < MAX_EVENTS_AT_ONCE && batch.last().is_some_and(is_position) {
        batch.extend(Some(time::timeout_at(due, events.next()).await.ok()??).filter(is_wanted));
    }
    let waiting = iter::from_fn(|| events.try_next()).take(MAX_EVENTS_AT_ONCE - batch.len());
    batch.extend(waiting.filter(is_wanted));
    Some(())
}

pub(crate) fn start(app: &AppHandle) {
    // It holds one, so that a dialog which stays open is not followed by a queue of others.
    let (call_dialog, calls) = mpsc::sync_channel(1);
    let other = app.clone();
    thread::spawn(move || calls.iter().for_each(|()| alarm_dialog::show(&other)));

    let app = app.clone();
    async_runtime::spawn(async move {
        loop {
            time::sleep(TICK).await;
            // On the windows' thread: while that is held up, so are the pages' requests, and no tick may count.
            let (tell, ticked) = tokio::sync::oneshot::channel();
            let other = app.clone();
            _ = app.run_on_main_thread(move || {
                other.webview_windows().values().for_each(tick);
                _ = tell.send(());
            });
            _ = ticked.await;
            if app.state::<Pages>().has_failed(windows::MAIN) {
                _ = call_dialog.try_send(());
            }
        }
    });
}

fn tick(window: &WebviewWindow) {
    let label = window.label();
    let pages = window.state::<Pages>();
    if pages.with(label, |page| page.watch.tick(Instant::now())) {
        tracing::warn!(label, "a page stopped answering, and is loaded again");
        reload(window);
    }
    let has_failed = pages.has_failed(label);
    if pages.with(label, |page| std::mem::replace(&mut page.is_marked, has_failed)) != has_failed {
        let title = windows::title(window.app_handle(), label);
        let marked = Words::of(window.app_handle()).with("window-failed", "title", &title);
        _ = window.set_title(if has_failed { &marked } else { &title });
    }
}

/// WebKitGTK would ask the process that hangs to do the reloading, so that is ended first.
#[cfg(target_os = "linux")]
fn reload(window: &WebviewWindow) {
    use webkit2gtk::WebViewExt;

    // A page whose first load never began has no address to reload.
    let address = format!("tauri://localhost/{}", windows::page(window.label()));
    _ = window.with_webview(move |view| {
        view.inner().terminate_web_process();
        view.inner().load_uri(&address);
    });
}

#[cfg(not(target_os = "linux"))]
fn reload(window: &WebviewWindow) {
    _ = window.reload();
}

/// Saves waiting for the silence. On macOS, Tauri reloads a page whose process has ended.
#[cfg(target_os = "linux")]
pub(crate) fn watch_process(window: &WebviewWindow) -> tauri::Result<()> {
    use webkit2gtk::{WebProcessTerminationReason, WebViewExt};

    let app = window.app_handle().clone();
    let label = window.label().to_owned();
    window.with_webview(move |view| {
        view.inner().connect_web_process_terminated(move |_, reason| {
            if reason != WebProcessTerminationReason::TerminatedByApi {
                app.state::<Pages>().with(&label, |page| page.watch.died());
            }
        });
    })
}
