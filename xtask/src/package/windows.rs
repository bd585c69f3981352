//! The NSIS installer, built on Windows or cross-built on Linux.

use std::{
    env,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};

use super::{VERSION, Work, copy, copy_folder};
use crate::{
    needs,
    shell::{self, Shell},
};

const TARGET: &str = "x86_64-pc-windows-gnu";
/// Where rustup cannot add the target, Debian's Rust builds the standard library for it from this source.
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

fn has_rustup_target(shell: &Shell) -> bool {
    shell.read("rustup target list --installed").is_ok_and(|list| list.contains(TARGET))
}

pub(super) fn provide(shell: &Shell) -> Result<()> {
    super::provide(shell, &[("makensis", "nsis")])?;
    if cfg!(windows) {
        return Ok(());
    }
    super::provide(shell, &[("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64")])?;
    if has_rustup_target(shell) || Path::new(DEBIAN_SOURCE).exists() {
        return Ok(());
    }
    shell.run(&format!("rustup target add {TARGET}")).or_else(|_| {
        // These packages would replace a Rust that the system has.
        ensure!(needs::has_apt() && !shell.has("/usr/bin/rustc"), "it needs Rust's target {TARGET}");
        needs::install(shell, "rustc-web cargo-web rust-web-src")
    })
}

/// Gives the folder of the programs.
fn cross_build(work: &Work<'_>) -> Result<PathBuf> {
    let is_ordinary = has_rustup_target(work.shell);
    let mut command = work.build(if is_ordinary { "cargo" } else { "/usr/bin/cargo" })?;
    if !is_ordinary {
        let path = format!("/usr/bin:{}", env::var("PATH")?);
        command.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1").env("PATH", path);
    }
    let folder = work.shell.target().join("windows");
    shell::run(command.args(["--target", TARGET, "--target-dir"]).arg(&folder))?;
    Ok(folder.join(TARGET).join("release"))
}

pub(super) fn installer(work: &Work<'_>) -> Result<()> {
    let built = if cfg!(windows) { work.build_for_this_system()? } else { cross_build(work)? };
    let (files, sign) =
        (work.scratch.join("windows"), env::var("MCDATA_SIGN").ok().filter(|it| !it.is_empty()));
    copy_folder(&work.papers, &files)?;
    for name in ["mcdata.exe", "mcdata-console.exe"] {
        copy(&built.join(name), &files.join(name))?;
        sign.iter().try_for_each(|line| shell::run(work.shell.command(line)?.arg(files.join(name))))?;
    }
    // Only Microsoft's compiler can link it in.
    if !cfg!(all(windows, target_env = "msvc")) {
        copy(&built.join("WebView2Loader.dll"), &files.join("WebView2Loader.dll"))?;
    }

    let mut command = work.shell.command(&format!("makensis -V2 -WX -DVERSION={VERSION}"))?;
    for (name, path) in [
        ("FILES", files),
        ("ICON", work.shell.root().join("src-tauri").join("icons").join("icon.ico")),
        ("OUTPUT", work.output.join(format!("mcdata-console-{VERSION}-setup.exe"))),
    ] {
        command.arg(format!("-D{name}={}", path.display()));
    }
    command.args(sign.map(|line| format!("-DSIGN={line}")));
    shell::run(command.arg(work.template("windows").join("installer.nsi")))
}
