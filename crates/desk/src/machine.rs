//! What the computer gives the console: the profile that an administrator sets for every account, and descriptors.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{env, path::PathBuf};

use mcdata_client::Draft;
use mcdata_problem::Problem;

use crate::problems::read_profile;

/// Several times what the console's limits on transfers, sessions and clients come to.
const DESCRIPTORS: u64 = 8192;

/// A program starts with as few as 256, which the desk's transfers alone could use up.
pub fn raise_descriptor_limit() {
    if let Err(error) = rlimit::increase_nofile_limit(DESCRIPTORS) {
        tracing::warn!(%error, "the limit on open files cannot be raised");
    }
}

/// Each is a place that only an administrator can write. Any account may make a folder in Windows' ProgramData.
fn profile_path() -> Option<PathBuf> {
    if let Some(path) = env::var_os("MCDATA_MACHINE_PROFILE") {
        return Some(path.into());
    }
    let folder = if cfg!(windows) {
        PathBuf::from(env::var_os("ProgramFiles")?).join("MCData Console")
    } else if cfg!(target_os = "macos") {
        "/Library/Application Support/mcdata-console".into()
    } else {
        "/etc/mcdata-console".into()
    };
    Some(folder.join("profile.toml"))
}

/// One that is there but cannot be read is a problem, rather than absent.
pub(crate) fn profile() -> Result<Option<Draft>, Problem> {
    let Some(path) = profile_path().filter(|path| !matches!(path.try_exists(), Ok(false))) else {
        return Ok(None);
    };
    let mut draft = read_profile(&path).map_err(|problem| Problem {
        message: format!("{} It is this computer's, so ask your administrator to mend it.", problem.message),
        ..problem
    })?;
    // A user who alters it gets a copy, in another folder.
    for file in
        [&mut draft.ca_file, &mut draft.client_certificate, &mut draft.client_key].into_iter().flatten()
    {
        *file = draft.folder.join(&file);
    }
    Ok(Some(draft))
}
