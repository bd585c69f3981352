//! Chooses how WebKitGTK draws.
//!
//! Only the environment can choose, and the safe way to change that is to start again. The web view's own setting
//! comes too late: once it is switched off there, the mouse wheel no longer reaches the page.
#![expect(clippy::disallowed_methods, reason = "it runs on the main thread")]

use std::{env, fs, os::unix::process::CommandExt, path::Path, process::Command};

/// The variable that this machine needs set, if any.
fn switch() -> Option<&'static str> {
    let mut devices = fs::read_dir("/dev/dri").into_iter().flatten().flatten();
    if Path::new("/sys/module/nvidia").exists() {
        // That renderer draws nothing with NVIDIA's driver.
        Some("WEBKIT_DISABLE_DMABUF_RENDERER")
    } else if !devices.any(|device| device.file_name().as_encoded_bytes().starts_with(b"render")) {
        // With no graphics card it would imitate one, which takes over 100 MiB and draws no faster.
        Some("WEBKIT_DISABLE_COMPOSITING_MODE")
    } else {
        None
    }
}

/// Starts the program again if it must, so it comes before anything else is done.
pub(crate) fn choose() {
    if let Some(switch) = switch().filter(|name| env::var_os(name).is_none())
        && let Ok(program) = env::current_exe()
    {
        let error = Command::new(program).args(env::args_os().skip(1)).env(switch, "1").exec();
        tracing::warn!(%error, "if the window stays blank, start it with {switch}=1");
    }
}
