//! `diagnostics`.

use std::path::PathBuf;

use mcdata_desk::{Diagnostics, Settings};
use serde_json::json;

use crate::{
    arguments::Options,
    exit::{Ended, Exit},
    output::Output,
};

pub(crate) fn run(path: Option<PathBuf>, options: &Options, output: &Output) -> Ended {
    let folder = options.data_dir()?;
    let (settings, mistake) = Settings::salvage(&options.home_dir()?);
    output.warn_of(mistake);
    if !folder.is_dir() {
        output.warning(&format!("There is no folder {}. Is --data-dir right?", folder.display()));
    }
    let file = Diagnostics { folder, profile: options.draft(), settings, session: None }.write(path)?;
    let event = json!({ "event": "diagnostics", "path": file.path });
    output.either(&event, &format!("The diagnostics are in {}.", file.path.display()))?;
    Ok(Exit::Done)
}
