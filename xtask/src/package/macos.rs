//! The disk image. Tauri's bundler makes it, and signs and notarises it if its `APPLE_` variables are set.

use std::{env, fs};

use anyhow::Result;
use serde_json::json;

use super::{Work, copy};
use crate::shell;

pub(super) fn disk_image(work: &Work<'_>) -> Result<()> {
    let built = work.build_for_this_system()?;
    // The bundler looks for a further program under its target's name.
    copy(&built.join("mcdata"), &work.scratch.join(format!("mcdata-{}-apple-darwin", env::consts::ARCH)))?;
    let papers = work.papers.display().to_string();
    let more = json!({ "bundle": { "externalBin": [work.scratch.join("mcdata")], "resources": { papers: "licences" } } });

    let images = built.join("bundle/dmg");
    _ = fs::remove_dir_all(&images);
    let mut command =
        work.shell.command("npm exec --yes -- @tauri-apps/cli@2 bundle --bundles app,dmg --config")?;
    shell::run(command.arg(more.to_string()).current_dir(work.shell.root().join("src-tauri")))?;
    let is_image = |file: &fs::DirEntry| file.path().extension().is_some_and(|it| it == "dmg");
    fs::read_dir(images)?
        .flatten()
        .filter(is_image)
        .try_for_each(|it| copy(&it.path(), &work.output.join(it.file_name())))
}
