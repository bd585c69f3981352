//! `mcdata-console`: the window, and what only a desktop has. It holds no MCData logic.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod alarms;
mod autostart;
mod commands;
mod menu;
mod notifications;
mod pages;
#[cfg(target_os = "linux")]
mod renderer;
mod screens;
mod sign_in;
mod sound;
mod tray;
mod windows;
mod words;

use std::{
    env,
    error::Error,
    path::{Path, PathBuf},
    process::ExitCode,
    sync::Arc,
};

use clap::Parser;
use mcdata_desk::{Console, Problem, Secrets, default_data_dir, read_profile, start_logging};
use mcdata_lab::Lab;
use mcdata_scenarios::BuiltInSuite;
use tauri::{Manager, RunEvent, async_runtime};
#[cfg(unix)]
use tokio::signal::unix::{SignalKind, signal};

/// A console for dispatchers on a mission critical data (MCData) network.
#[derive(Parser)]
#[command(name = "mcdata-console", version)]
struct Arguments {
    /// Sign in with this profile, rather than the one chosen in the window
    #[arg(long, value_name = "FILE", conflicts_with = "lab")]
    profile: Option<PathBuf>,
    /// Open on the built-in lab, which is a simulation
    #[arg(long)]
    lab: bool,
    /// Have that lab protect its XML and every group
    #[arg(long, requires = "lab")]
    protected: bool,
    /// Only read the data folder's history, without signing in. A desk may be running on it
    #[arg(long, conflicts_with_all = ["lab", "profile"])]
    review: bool,
    /// Where messages, files and history are kept
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    start_logging(false);
    #[cfg(target_os = "linux")]
    renderer::choose();
    match run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[expect(clippy::disallowed_methods, reason = "it runs on the main thread")]
fn run(arguments: Arguments) -> Result<(), Box<dyn Error>> {
    mcdata_ui::check_built()?;
    if cfg!(target_os = "linux")
        && ["DISPLAY", "WAYLAND_DISPLAY"].iter().all(|name| env::var_os(name).is_none())
    {
        return Err(
            "There is no display to open a window on. `mcdata serve` shows the same screens in a browser."
                .into(),
        );
    }
    let mut builder = tauri::Builder::default();
    // A tester may run a console for each of several folders. A folder's own lock keeps two out of one.
    if arguments.data_dir.is_none() && !arguments.review {
        builder = builder.plugin(tauri_plugin_single_instance::init(|app, _, _| windows::raise_main(app)));
    }
    let data_dir = arguments.data_dir.clone().map_or_else(default_data_dir, Ok)?;
    let console =
        Arc::new(Console::new(&data_dir, Secrets::of_system(), Lab::built_in).with_suite(BuiltInSuite::read));
    if cfg!(target_os = "macos") {
        let language = console.networks.settings().language;
        builder = builder.menu(move |app| menu::build(app, language)).on_menu_event(menu::choose);
    }
    let mut context = tauri::generate_context!(assets = screens::Screens);
    context.config_mut().app.windows.iter_mut().for_each(|window| window.create = false);
    let app = builder
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_window_state::Builder::default().build())
        .manage(console.clone())
        .manage(pages::Pages::default())
        .manage(windows::Front::default())
        .invoke_handler(commands::handler())
        .on_window_event(windows::follow)
        .setup(|app| {
            app.manage(windows::Scratch::if_needed(app.handle())?);
            windows::open(app.handle(), windows::MAIN)?;
            pages::start(app.handle());
            alarms::start(app.handle(), app.state::<Arc<Console>>().inner().clone());
            Ok(())
        })
        .build(context)?;

    notifications::start(app.handle(), console.clone());
    sign_in::start(console.clone());
    if let Err(problem) = async_runtime::block_on(open(&console, &arguments, &data_dir)) {
        console.notices.add(problem);
    }
    #[cfg(unix)]
    for kind in [SignalKind::terminate(), SignalKind::interrupt()] {
        async_runtime::spawn(exit_on(kind, app.handle().clone()));
    }
    app.run(move |_, event| {
        if let RunEvent::Exit = event {
            async_runtime::block_on(console.close());
        }
    });
    Ok(())
}

/// A shutdown asks for the end by a signal, and the desk must close as cleanly then.
#[cfg(unix)]
async fn exit_on(kind: SignalKind, app: tauri::AppHandle) {
    if let Ok(mut signals) = signal(kind) {
        signals.recv().await;
        app.exit(0);
    }
}

#[expect(clippy::disallowed_methods, reason = "it runs on the main thread")]
async fn open(console: &Console, arguments: &Arguments, data_dir: &Path) -> Result<(), Problem> {
    match &arguments.profile {
        Some(path) => console.networks.open_fixed(read_profile(path)?).await,
        None if arguments.review => console.networks.open_for_review(data_dir),
        None if arguments.lab => console.networks.open_lab(arguments.protected).await,
        None => {
            console.networks.resume().await;
            Ok(())
        }
    }
}
