//! The files that a tester's command is given, or told to write.

use std::{
    collections::BTreeMap,
    fs, io,
    path::{Path, PathBuf},
};

use mcdata_desk::{Code, Problem};

use crate::arguments::Options;

pub(super) fn unusable(path: &Path, verb: &str) -> impl Fn(io::Error) -> Problem {
    move |error| Problem::new(Code::Storage, format!("{} cannot be {verb}: {error}.", path.display()))
}

pub(super) fn write(path: &Path, text: &str) -> Result<(), Problem> {
    fs::write(path, text).map_err(unusable(path, "written"))
}

/// The profiles in a folder, each by its name in lower case.
pub(super) fn profiles_in(folder: &Path) -> Result<BTreeMap<String, PathBuf>, Problem> {
    let paths = fs::read_dir(folder).map_err(unusable(folder, "read"))?.flatten().map(|entry| entry.path());
    let profiles =
        paths.filter(|path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")));
    let named: BTreeMap<_, _> =
        profiles.filter_map(|path| Some((path.file_stem()?.to_str()?.to_lowercase(), path))).collect();
    if named.is_empty() {
        let sentence = format!("{} has no profile. Each is a file NAME.toml.", folder.display());
        return Err(Problem::new(Code::NoProfile, sentence));
    }
    Ok(named)
}

/// Someone who names a profile means its server, and must not be given the built-in lab's results in its place.
pub(super) fn refuse_single_profile(options: &Options) -> Result<(), Problem> {
    let sentence = "This command needs a profile for each user. Give their folder with --profiles, in place of --profile or --use.";
    if options.profile.is_some() || options.name.is_some() {
        Err(Problem::new(Code::Usage, sentence))
    } else {
        Ok(())
    }
}
