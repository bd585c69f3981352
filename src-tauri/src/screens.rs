//! Gives the web view its pages.

use std::borrow::Cow;

use tauri::{
    Assets, Runtime,
    utils::assets::{AssetKey, AssetsIter, CspHash},
};

/// The same files that `mcdata serve` gives a browser.
pub(crate) struct Screens;

impl<R: Runtime> Assets<R> for Screens {
    fn get(&self, key: &AssetKey) -> Option<Cow<'_, [u8]>> {
        mcdata_ui::file(key.as_ref()).map(|file| file.octets)
    }

    fn iter(&self) -> Box<AssetsIter<'_>> {
        Box::new(std::iter::empty())
    }

    /// The pages have no inline scripts to allow.
    fn csp_hashes(&self, _page: &AssetKey) -> Box<dyn Iterator<Item = CspHash<'_>> + '_> {
        Box::new(std::iter::empty())
    }
}

/// WebKitGTK's DMA-BUF renderer draws nothing with NVIDIA's driver. Only the environment turns it off, and
/// the safe way to change that is to start again.
#[cfg(target_os = "linux")]
pub(crate) fn avoid_blank_window() {
    use std::{env, os::unix::process::CommandExt, path::Path, process::Command};

    const SWITCH: &str = "WEBKIT_DISABLE_DMABUF_RENDERER";
    if env::var_os(SWITCH).is_none()
        && Path::new("/sys/module/nvidia").exists()
        && let Ok(program) = env::current_exe()
    {
        let error = Command::new(program).args(env::args_os().skip(1)).env(SWITCH, "1").exec();
        tracing::warn!(%error, "if the window stays blank, start it with {SWITCH}=1");
    }
}

/// With no graphics card, WebKitGTK would imitate one, which takes over 100 MiB and draws no faster.
#[cfg(target_os = "linux")]
pub(crate) fn avoid_imitated_gpu(window: &tauri::WebviewWindow) -> tauri::Result<()> {
    use webkit2gtk::{HardwareAccelerationPolicy, SettingsExt, WebViewExt};

    let mut devices = std::fs::read_dir("/dev/dri").into_iter().flatten().flatten();
    if devices.any(|device| device.file_name().as_encoded_bytes().starts_with(b"render")) {
        return Ok(());
    }
    window.with_webview(|view| {
        if let Some(settings) = WebViewExt::settings(&view.inner()) {
            settings.set_hardware_acceleration_policy(HardwareAccelerationPolicy::Never);
        }
    })
}
