//! Starts the console when this account logs in to the computer.

use std::{env, error::Error};

use auto_launch::{AutoLaunch, AutoLaunchBuilder, MacOSLaunchMode, WindowsEnableMode};
use mcdata_desk::{Code, Problem};

pub(crate) fn is_on() -> bool {
    entry().is_ok_and(|entry| entry.is_enabled().unwrap_or(false))
}

pub(crate) fn set(on: bool) -> Result<(), Problem> {
    entry().and_then(|entry| Ok(if on { entry.enable() } else { entry.disable() }?)).map_err(|error| {
        let sentence = format!("Starting at login could not be changed: {error}. Ask your administrator.");
        Problem::new(Code::LoginEntry, sentence)
    })
}

fn entry() -> Result<AutoLaunch, Box<dyn Error>> {
    let program = env::current_exe()?.display().to_string();
    // Only macOS takes a path. The others take a command line, which a space would split.
    let program = if cfg!(target_os = "macos") { program } else { format!("\"{program}\"") };
    Ok(AutoLaunchBuilder::new()
        .set_app_name("mcdata-console")
        .set_app_path(&program)
        .set_macos_launch_mode(MacOSLaunchMode::LaunchAgent)
        .set_windows_enable_mode(WindowsEnableMode::CurrentUser)
        .build()?)
}
