//! Where an export or a report goes, and how it gets there.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use chrono::Local;
use mcdata_problem::{Code, Problem};

use super::name::SafeName;
use crate::{LocalFile, problems};

/// A name that is free in the user's downloads, with today's date in it.
pub(crate) fn in_downloads(stem: &str, ending: &str) -> Result<PathBuf, Problem> {
    let folder = dirs::download_dir().filter(|it| it.is_dir()).or_else(dirs::home_dir);
    let name = SafeName::new(&format!("{stem} {}{ending}", Local::now().format("%Y-%m-%d")));
    let free = |folder: PathBuf| {
        (1..u32::MAX).map(|number| folder.join(name.numbered(number))).find(|path| !path.exists())
    };
    folder
        .and_then(free)
        .ok_or_else(|| Problem::new(Code::Storage, "This account has no folder for downloads. Give a path."))
}

/// A file that is there whole or not at all, and replaces another only once it is whole.
pub(crate) fn write_whole<T>(
    path: &Path,
    write: impl FnOnce(File, &Path) -> Result<T, Problem>,
) -> Result<(LocalFile, T), Problem> {
    let path = std::path::absolute(path).map_err(|error| problems::disk(path, &error))?;
    let part = path.with_added_extension("part");
    let folder = path.parent().unwrap_or(&path);
    let disk = |error| problems::disk(folder, &error);
    if path.is_dir() {
        let sentence = format!("{} is a folder. Give a file's name.", path.display());
        return Err(Problem::new(Code::NotAFile, sentence));
    }
    // Windows does not replace a file that a spreadsheet has open.
    let in_use = |error| {
        let advice = "Close it in any program that has it open, or give another name.";
        let cause = problems::cause(&error);
        Problem::new(Code::Storage, format!("{} cannot be replaced: {cause}. {advice}", path.display()))
    };
    let written = write(File::create(&part).map_err(disk)?, folder)
        .and_then(|value| fs::rename(&part, &path).map(|()| value).map_err(in_use));
    let value = written.inspect_err(|_| _ = fs::remove_file(&part))?;
    Ok((LocalFile::inspect(&path)?, value))
}
