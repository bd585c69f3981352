//! `mcdata-console`: the window, and what only a desktop has. It holds no MCData logic.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod alarms;
mod commands;
mod notifications;
mod screens;
mod sign_in;
mod sound;
mod tray;

use std::{env, error::Error, path::PathBuf, process::ExitCode, sync::Arc};

use clap::Parser;
use mcdata_desk::{Console, Problem, Secrets, default_data_dir, read_profile};
use mcdata_lab::Lab;
use mcdata_testing::BuiltInSuite;
use tauri::{AppHandle, Manager, RunEvent, Window, WindowEvent, async_runtime};
use tauri_plugin_dialog::{DialogExt, MessageDialogButtons, MessageDialogKind};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::{filter::Targets, prelude::*};

const WINDOW: &str = "main";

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
    /// Only read the data folder's history, without signing in. A desk may be running on it
    #[arg(long, conflicts_with_all = ["lab", "profile"])]
    review: bool,
    /// Where messages, files and history are kept
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // Only our own crates: the SIP library logs whole messages, tokens included.
    let targets = Targets::new().with_target("mcdata", LevelFilter::WARN);
    tracing_subscriber::registry()
        .with(tracing_subscriber::fmt::layer().with_writer(std::io::stderr))
        .with(targets)
        .init();
    #[cfg(target_os = "linux")]
    screens::avoid_blank_window();
    match run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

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
        builder = builder.plugin(tauri_plugin_single_instance::init(|app, _, _| raise_window(app)));
    }
    let console = Arc::new(
        Console::new(
            &arguments.data_dir.clone().map_or_else(default_data_dir, Ok)?,
            Secrets::of_system(),
            Lab::built_in,
        )
        .with_suite(BuiltInSuite::read),
    );
    let app = builder
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_window_state::Builder::default().build())
        .manage(console.clone())
        .manage(commands::Forwarding::default())
        .invoke_handler(commands::handler())
        .on_window_event(confirm_closing)
        .setup(|app| {
            #[cfg(target_os = "linux")]
            app.get_webview_window(WINDOW).iter().try_for_each(screens::avoid_imitated_gpu)?;
            alarms::start(app.handle(), app.state::<Arc<Console>>().inner().clone());
            Ok(())
        })
        .build(tauri::generate_context!(assets = screens::Screens))?;

    notifications::start(app.handle(), console.clone());
    sign_in::start(console.clone());
    if let Err(problem) = async_runtime::block_on(open(&console, &arguments)) {
        console.add_notice(problem);
    }
    app.run(move |_, event| {
        if let RunEvent::Exit = event {
            async_runtime::block_on(console.close());
        }
    });
    Ok(())
}

async fn open(console: &Console, arguments: &Arguments) -> Result<(), Problem> {
    match &arguments.profile {
        Some(path) => console.open_fixed(read_profile(path)?).await,
        None if arguments.review => {
            console.open_for_review(&arguments.data_dir.clone().map_or_else(default_data_dir, Ok)?)
        }
        None if arguments.lab => console.open_lab().await,
        None => {
            console.resume().await;
            Ok(())
        }
    }
}

/// A closed console hears no alert, so closing one that is signed in takes a second click.
fn confirm_closing(window: &Window, event: &WindowEvent) {
    if let WindowEvent::CloseRequested { api, .. } = event
        && window.state::<Arc<Console>>().desk().is_ok()
    {
        api.prevent_close();
        let app = window.app_handle().clone();
        window
            .dialog()
            .message("While the console is closed, no emergency alert or message reaches this desk.")
            .title("Close MCData Console?")
            .kind(MessageDialogKind::Warning)
            .buttons(MessageDialogButtons::OkCancelCustom("Close the console".into(), "Keep it open".into()))
            .parent(window)
            .show(move |is_confirmed| {
                if is_confirmed {
                    app.exit(0)
                }
            });
    }
}

fn raise_window(app: &AppHandle) {
    if let Some(window) = app.get_webview_window(WINDOW) {
        // A window manager may refuse any of these, and nothing more can be done then.
        _ = (window.show(), window.unminimize(), window.set_focus());
    }
}
