//! The licences of the crates, and of the npm packages that go into the screens.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;
use serde::Deserialize;
use spdx::{Expression, ParseMode};

use super::Crate;
use crate::shell::Shell;

/// None asks more of a program that uses the library unchanged than to pass its notice on, and name its source.
const ALLOWED: &str = "0BSD Apache-2.0 BSD-2-Clause BSD-3-Clause BSL-1.0 CDLA-Permissive-2.0 ISC MIT MIT-0 MPL-2.0 \
                       OFL-1.1 Unicode-3.0 Zlib";
/// Crates that have their licence's text, but do not name it.
const UNNAMED: [(&str, &str); 2] = [("rsip", "MIT"), ("rsip-derives", "MIT")];

pub(super) struct Library {
    /// With its version.
    name: String,
    licence: String,
    folder: PathBuf,
}

#[derive(Deserialize)]
struct NpmLock {
    packages: BTreeMap<String, NpmPackage>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct NpmPackage {
    version: String,
    license: String,
    dev: bool,
}

pub(super) fn libraries(shell: &Shell, crates: &[Crate]) -> Result<Vec<Library>> {
    let crates = crates.iter().filter(|it| it.source.is_some()).map(|it| {
        let known = UNNAMED.iter().find(|(name, _)| *name == it.name).map(|(_, licence)| *licence);
        Library {
            name: format!("{} {}", it.name, it.version),
            licence: it.license.as_deref().or(known).unwrap_or("none").to_owned(),
            folder: it.manifest_path.with_file_name(""),
        }
    });
    let ui = shell.root().join("ui");
    let lock: NpmLock = serde_json::from_slice(&fs::read(ui.join("package-lock.json"))?)?;
    let packages =
        lock.packages.into_iter().filter(|(path, it)| !path.is_empty() && !it.dev).map(|(path, it)| {
            Library {
                name: format!("{} {} (npm)", path.trim_start_matches("node_modules/"), it.version),
                licence: it.license,
                folder: ui.join(path),
            }
        });
    Ok(crates.chain(packages).collect())
}

fn is_allowed(licence: &str) -> bool {
    Expression::parse_mode(licence, ParseMode::LAX).is_ok_and(|expression| {
        expression
            .evaluate(|term| term.license.id().is_some_and(|id| ALLOWED.split(' ').any(|it| it == id.name)))
    })
}

pub(super) fn faults(libraries: &[Library]) -> impl Iterator<Item = String> {
    let refused = libraries.iter().filter(|it| !is_allowed(&it.licence));
    refused.map(|it| format!("{} has a licence that is not allowed: {}", it.name, it.licence))
}

fn texts_in(folder: &Path) -> impl Iterator<Item = String> {
    let is_notice = |file: &fs::DirEntry| {
        let name = file.file_name().to_string_lossy().to_lowercase();
        ["licen", "copying", "notice"].iter().any(|start| name.starts_with(start))
    };
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    files.filter(is_notice).flat_map(|it| fs::read_to_string(it.path()))
}

/// Every library, and then each text once, under the names of those that have it.
pub(super) fn notices(libraries: &[Library]) -> String {
    let mut notices = "MCData Console is built, on one system or another, with these libraries, each unchanged. The source \
                       of each\nis published under this name and version, as a Rust crate or an npm package.\n\n".to_owned();
    let mut texts = BTreeMap::<String, Vec<&str>>::new();
    for library in libraries {
        notices += &format!("{}: {}\n", library.name, library.licence);
        texts_in(&library.folder)
            .for_each(|text| texts.entry(text.trim().to_owned()).or_default().push(&library.name));
    }
    notices.extend(
        texts.iter().map(|(text, names)| format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), names.join(", "))),
    );
    notices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_needs_one_allowed_licence_and_a_conjunction_needs_all() {
        assert!(["Apache-2.0 OR GPL-2.0-only", "MIT/Apache-2.0", "MIT AND ISC"].into_iter().all(is_allowed));
        assert!(!["MIT AND GPL-3.0-only", "AGPL-3.0-only", "none", ""].into_iter().any(is_allowed));
    }
}
