//! What the screens may call.

use std::{path::PathBuf, sync::Arc};

use futures_util::stream;
use mcdata_desk::{Code, Command, Console, Event, ItemKey, LocalFile, Problem, Reply, Sound};
use percent_encoding::percent_decode;
use tauri::{
    AppHandle, Manager, State, WebviewWindow, Wry, async_runtime,
    ipc::{Invoke, InvokeBody, Request},
};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};

use crate::{
    autostart,
    pages::Pages,
    windows::{self, Side},
};

/// Opening one of these would run it.
const PROGRAMS: &str = "app appimage appinstaller appx bat chm cmd com command cpl desktop exe hta jar js jse lnk msc \
    msi msix pif ps1 py reg scf scr sh terminal url vbe vbs wsf wsh";

type Shared<'a> = State<'a, Arc<Console>>;

pub(crate) fn handler() -> impl Fn(Invoke) -> bool {
    tauri::generate_handler![
        execute,
        subscribe,
        next_events,
        pick_file,
        pick_files,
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
fn subscribe(window: WebviewWindow, console: Shared<'_>, pages: State<'_, Pages>) {
    pages.subscribe(window.label(), console.subscribe());
}

#[tauri::command]
async fn next_events(window: WebviewWindow) -> Vec<Event> {
    window.state::<Pages>().next_events(window.label()).await
}

#[tauri::command]
async fn pick_file(window: WebviewWindow, title: String) -> Option<PathBuf> {
    choose(window, |dialog| dialog.set_title(title).blocking_pick_file()).await
}

#[tauri::command]
async fn pick_files(window: WebviewWindow, title: String) -> Vec<PathBuf> {
    let picking = off_runtime(move || {
        window.dialog().file().set_parent(&window).set_title(title).blocking_pick_files()
    });
    picking.await.ok().flatten().into_iter().flatten().filter_map(|it| it.into_path().ok()).collect()
}

#[tauri::command]
async fn choose_save_path(window: WebviewWindow, name: String) -> Option<PathBuf> {
    choose(window, |dialog| dialog.set_file_name(name).blocking_save_file()).await
}

#[tauri::command]
async fn choose_folder(window: WebviewWindow) -> Option<PathBuf> {
    choose(window, FileDialogBuilder::blocking_pick_folder).await
}

/// The files that were copied in a file manager, whose paths WebKitGTK hides from the page.
#[tauri::command]
async fn copied_files() -> Vec<PathBuf> {
    let read = off_runtime(|| arboard::Clipboard::new()?.get().file_list());
    read.await.ok().and_then(Result::ok).unwrap_or_default()
}

#[tauri::command]
async fn stage_file(console: Shared<'_>, request: Request<'_>) -> Result<LocalFile, Problem> {
    let InvokeBody::Raw(octets) = request.body() else {
        let sentence = "What was pasted cannot be read. Save it as a file, and attach that.";
        return Err(Problem::new(Code::FileUnreadable, sentence));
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
        let sentence = "This file is a program, so the console does not open it. Find it in its folder.";
        return Err(Problem::new(Code::FileIsProgram, sentence));
    }
    hand_over(file, |path| tauri_plugin_opener::open_path(path, None::<&str>)).await
}

#[tauri::command]
async fn open_sign_in(console: Shared<'_>) -> Result<(), Problem> {
    crate::sign_in::open(&console).await
}

#[tauri::command]
async fn test_sound(sound: Sound) -> Result<(), Problem> {
    off_runtime(move || crate::sound::play(sound, || true)).await?
}

/// Async, since Windows deadlocks on a window that is made from its own thread.
#[tauri::command]
async fn open_window(app: AppHandle, side: Side) -> Result<(), Problem> {
    off_runtime(move || windows::open_side(&app, side)).await?.map_err(|error| {
        Problem::new(Code::NoWindow, format!("A second window could not be opened: {error}."))
    })
}

#[tauri::command]
fn raise_main_window(app: AppHandle) {
    windows::raise_main(&app);
}

#[tauri::command]
async fn starts_at_login() -> bool {
    off_runtime(autostart::is_on).await.unwrap_or(false)
}

#[tauri::command]
async fn set_start_at_login(on: bool) -> Result<(), Problem> {
    off_runtime(move || autostart::set(on)).await?
}

/// For whatever waits: for the disk, another program, the user, or the windows' thread.
async fn off_runtime<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Problem> {
    let failed = |_| Problem::new(Code::Internal, "That did not work. Try again.");
    async_runtime::spawn_blocking(work).await.map_err(failed)
}

async fn choose(
    window: WebviewWindow,
    ask: impl FnOnce(FileDialogBuilder<Wry>) -> Option<FilePath> + Send + 'static,
) -> Option<PathBuf> {
    off_runtime(move || ask(window.dialog().file().set_parent(&window))).await.ok()??.into_path().ok()
}

async fn hand_over(
    file: LocalFile,
    to: fn(PathBuf) -> Result<(), tauri_plugin_opener::Error>,
) -> Result<(), Problem> {
    let sentence = format!("No program on this desktop took the file. It is at {}.", file.path.display());
    let problem = Problem::new(Code::CannotOpen, sentence);
    off_runtime(move || to(file.path)).await.ok().and_then(Result::ok).ok_or(problem)
}
