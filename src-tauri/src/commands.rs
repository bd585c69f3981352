//! What the screens may call.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use futures_util::stream;
use mcdata_desk::{Command, Console, Event, ItemKey, LocalFile, Problem, Reply, Sound};
use parking_lot::Mutex;
use percent_encoding::percent_decode;
use tauri::{
    AppHandle, State, WebviewWindow,
    async_runtime::{self, JoinHandle},
    ipc::{Channel, Invoke, InvokeBody, Request},
};
use tauri_plugin_dialog::DialogExt;
use tokio::sync::oneshot;

use crate::{
    login,
    windows::{self, Side},
};

/// Opening one of these would run it.
const PROGRAMS: &str = "app appimage appinstaller appx bat chm cmd com command cpl desktop exe hta jar js jse lnk msc \
    msi msix pif ps1 py reg scf scr sh terminal url vbe vbs wsf wsh";

type Shared<'a> = State<'a, Arc<Console>>;

/// By window, the task that passes events to its page. A page that is loaded again replaces it.
#[derive(Default)]
pub(crate) struct Forwarding(Mutex<HashMap<String, JoinHandle<()>>>);

pub(crate) fn handler() -> impl Fn(Invoke) -> bool {
    tauri::generate_handler![
        execute,
        subscribe,
        pick_file,
        choose_save_path,
        choose_folder,
        copied_files,
        stage_file,
        reveal_file,
        open_file,
        open_sign_in,
        test_sound,
        open_window,
        raise_main_window,
        starts_at_login,
        set_start_at_login
    ]
}

#[tauri::command]
async fn execute(console: Shared<'_>, command: Command) -> Result<Reply, Problem> {
    console.execute(command).await
}

#[tauri::command]
fn subscribe(
    window: WebviewWindow,
    console: Shared<'_>,
    forwarding: State<'_, Forwarding>,
    channel: Channel<Event>,
) {
    let mut events = console.subscribe();
    let task = async_runtime::spawn(async move {
        while let Some(event) = events.next().await {
            let is_wanted = event.is_for_screens() || matches!(event, Event::Error { .. } | Event::Missed);
            if is_wanted && channel.send(event).is_err() {
                return;
            }
        }
    });
    if let Some(earlier) = forwarding.0.lock().insert(window.label().to_owned(), task) {
        earlier.abort();
    }
}

#[tauri::command]
async fn pick_file(window: WebviewWindow, title: String) -> Option<PathBuf> {
    let (tell, picked) = oneshot::channel();
    window.dialog().file().set_parent(&window).set_title(title).pick_file(|file| _ = tell.send(file));
    picked.await.ok()??.into_path().ok()
}

#[tauri::command]
async fn choose_save_path(window: WebviewWindow, name: String) -> Option<PathBuf> {
    let (tell, picked) = oneshot::channel();
    window.dialog().file().set_parent(&window).set_file_name(name).save_file(|file| _ = tell.send(file));
    picked.await.ok()??.into_path().ok()
}

#[tauri::command]
async fn choose_folder(window: WebviewWindow) -> Option<PathBuf> {
    let (tell, picked) = oneshot::channel();
    window.dialog().file().set_parent(&window).pick_folder(|folder| _ = tell.send(folder));
    picked.await.ok()??.into_path().ok()
}

/// The files that were copied in a file manager, whose paths WebKitGTK hides from the page.
#[tauri::command]
async fn copied_files() -> Vec<PathBuf> {
    let read = async_runtime::spawn_blocking(|| arboard::Clipboard::new()?.get().file_list());
    read.await.ok().and_then(Result::ok).unwrap_or_default()
}

#[tauri::command]
async fn stage_file(console: Shared<'_>, request: Request<'_>) -> Result<LocalFile, Problem> {
    let InvokeBody::Raw(octets) = request.body() else {
        return Err(Problem::new(
            "file-unreadable",
            "What was pasted cannot be read. Save it as a file, and attach that.",
        ));
    };
    let name =
        request.headers().get("x-file-name").map(|name| percent_decode(name.as_bytes()).decode_utf8_lossy());
    console.stage(&name.unwrap_or_default(), stream::iter([Ok(octets.clone().into())])).await
}

#[tauri::command]
async fn reveal_file(console: Shared<'_>, item: ItemKey) -> Result<(), Problem> {
    let file = console.file_of(item).await?;
    hand_over(file, tauri_plugin_opener::reveal_item_in_dir).await
}

#[tauri::command]
async fn open_file(console: Shared<'_>, item: ItemKey) -> Result<(), Problem> {
    let file = console.file_of(item).await?;
    let extension = file.path.extension().unwrap_or_default();
    if PROGRAMS.split_whitespace().any(|program| extension.eq_ignore_ascii_case(program)) {
        return Err(Problem::new(
            "file-is-program",
            "This file is a program, so the console does not open it. Find it in its folder.",
        ));
    }
    hand_over(file, |path| tauri_plugin_opener::open_path(path, None::<&str>)).await
}

#[tauri::command]
async fn open_sign_in(console: Shared<'_>) -> Result<(), Problem> {
    crate::sign_in::open(&console).await
}

#[tauri::command]
async fn test_sound(sound: Sound) -> Result<(), Problem> {
    let played = async_runtime::spawn_blocking(move || crate::sound::play(sound, || true)).await;
    played.map_err(|_| Problem::new("internal", "The sound could not be played. Try again."))?
}

/// Async, since Windows deadlocks on a window that is made from its own thread.
#[tauri::command]
async fn open_window(app: AppHandle, side: Side) -> Result<(), Problem> {
    windows::open_side(&app, side)
        .map_err(|error| Problem::new("no-window", format!("A second window could not be opened: {error}.")))
}

#[tauri::command]
fn raise_main_window(app: AppHandle) {
    windows::raise_main(&app);
}

#[tauri::command]
async fn starts_at_login() -> bool {
    login::is_on()
}

#[tauri::command]
async fn set_start_at_login(on: bool) -> Result<(), Problem> {
    login::set(on)
}

async fn hand_over(
    file: LocalFile,
    to: fn(PathBuf) -> Result<(), tauri_plugin_opener::Error>,
) -> Result<(), Problem> {
    let problem = Problem::new(
        "cannot-open",
        format!("No program on this desktop took the file. It is at {}.", file.path.display()),
    );
    async_runtime::spawn_blocking(move || to(file.path)).await.ok().and_then(Result::ok).ok_or(problem)
}
