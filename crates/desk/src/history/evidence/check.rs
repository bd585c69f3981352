//! Checks a package of evidence, with nothing but the package.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::{Path, PathBuf},
};

use mcdata_problem::{Code, Problem};
use mcdata_store::trail::Finding;
use zip::ZipArchive;

use super::{
    key::{fingerprint, has_signed},
    package::{LIST, PUBLIC_KEY, SIGNATURE},
};
use crate::{
    EvidenceCheck, LocalFile,
    files::{fingerprint::Fingerprint, lane::CHOSEN_PATHS, source::unreadable},
    plain_line,
};

/// Of the list, which is read into memory. It is enough for half a million files.
const MAX_LIST: u64 = 64 << 20;
/// What a program that packs it anew may put after a file's data: its checksum and sizes.
const MAX_GAP: u64 = 24;
/// Of the record that ends a ZIP file, if no comment follows it.
const END_SIZE: i64 = 22;

/// `key` is the fingerprint of the key that must have signed it.
pub async fn verify_evidence(path: PathBuf, key: Option<String>) -> Result<EvidenceCheck, Problem> {
    let key =
        key.map(|it| it.split_whitespace().collect::<String>().to_lowercase()).filter(|it| !it.is_empty());
    if key.as_ref().is_some_and(|it| !hex::decode(it).is_ok_and(|it| it.len() == 32)) {
        return Err(Problem::new(
            Code::BadEvidence,
            "That is not a key's fingerprint. Give all 64 of its digits and letters.",
        ));
    }
    CHOSEN_PATHS.run(move || check(&path, key)).await
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn check(path: &Path, wanted_key: Option<String>) -> Result<EvidenceCheck, Problem> {
    let mut file = File::open(LocalFile::inspect(path)?.path).map_err(|error| unreadable(path, &error))?;
    let mut mark = [0; 2];
    let has_mark = file.read_exact(&mut mark).is_ok() && mark == *b"PK";
    let mut end = [0; 4];
    let has_end = file.seek(SeekFrom::End(-END_SIZE)).and_then(|_| file.read_exact(&mut end)).is_ok()
        && end == *b"PK\x05\x06";
    let mut check = EvidenceCheck::default();
    let findings = match ZipArchive::new(file) {
        Ok(mut zip) => examine(&mut zip, has_end, wanted_key, &mut check),
        Err(_) if has_mark => vec!["The ZIP file is damaged or cut short.".to_owned()],
        Err(_) => {
            let sentence =
                format!("{} is not a ZIP file. Give the package as the desk wrote it.", path.display());
            return Err(Problem::new(Code::BadEvidence, sentence));
        }
    };
    check.findings = findings.into_iter().map(|what| Finding { entry: None, what }).collect();
    Ok(check)
}

fn examine(
    zip: &mut ZipArchive<File>,
    has_end: bool,
    wanted_key: Option<String>,
    check: &mut EvidenceCheck,
) -> Vec<String> {
    let parts = [LIST, SIGNATURE, PUBLIC_KEY].map(|name| {
        let mut content = Vec::new();
        let read = zip
            .by_name(name)
            .map_err(io::Error::from)
            .and_then(|it| it.take(MAX_LIST).read_to_end(&mut content));
        read.map(|_| content).map_err(|_| format!("{name} has been removed, or is damaged."))
    });
    if parts.iter().all(Result::is_err) {
        return vec![format!("It is no package of evidence, or has lost its {LIST}, signature and key.")];
    }
    let [Ok(list), Ok(signature), Ok(key)] = &parts else {
        return parts.into_iter().filter_map(Result::err).collect();
    };
    if !has_signed(key, list, signature) {
        return vec![format!(
            "The signature does not hold: {LIST}, {SIGNATURE} or {PUBLIC_KEY} has been changed."
        )];
    }
    check.key = Some(fingerprint(key));
    let mut findings = Vec::new();
    if wanted_key.is_some() && wanted_key != check.key {
        findings.push("It is signed with another key than the one given.".to_owned());
    }
    let list = String::from_utf8_lossy(list);
    let listed: BTreeMap<_, _> =
        list.lines().filter_map(|line| line.split_once("  ")).map(|(hash, name)| (name, hash)).collect();
    for (&name, &hash) in &listed {
        match zip.by_name(name).map(|it| Fingerprint::copying(it, io::sink())) {
            Ok(Ok(it)) if it.sha256_hex() == hash => check.files += 1,
            Err(zip::result::ZipError::FileNotFound) => {
                findings.push(format!("{} has been removed.", plain_line(name)))
            }
            _ => findings.push(format!("{} has been changed.", plain_line(name))),
        }
    }
    let is_known = |name: &str| {
        let is_their_folder = name.ends_with('/') && listed.keys().any(|it| it.starts_with(name));
        listed.contains_key(name) || [LIST, SIGNATURE].contains(&name) || is_their_folder
    };
    let added = zip.file_names_raw().map(String::from_utf8_lossy).filter(|name| !is_known(name));
    findings.extend(added.map(|name| format!("{} has been added.", plain_line(&name))));
    if findings.is_empty() && !(has_end && is_plain(zip)) {
        findings.push(
            "The ZIP file has more in it than its files, so another program may unpack it differently."
                .to_owned(),
        );
    }
    findings
}

/// Whether each file is there once, under one name, with nothing around or between them.
fn is_plain(zip: &mut ZipArchive<File>) -> bool {
    let places = (0..zip.len()).map(|index| {
        let file = zip.by_index_raw(index).ok().filter(|it| !it.is_symlink())?;
        Some((file.header_start(), file.data_start()? + file.compressed_size()))
    });
    let Some(mut places) = places.collect::<Option<Vec<_>>>() else { return false };
    places.sort_unstable();
    let starts = places.iter().map(|it| it.0).chain([zip.central_directory_start()]);
    let ends = [0].into_iter().chain(places.iter().map(|it| it.1));
    starts.zip(ends).all(|(start, end)| start.checked_sub(end).is_some_and(|gap| gap <= MAX_GAP))
        && places.first().is_some_and(|it| it.0 == 0)
        && !zip.has_duplicate_names()
        && zip.validate_header_consistency().is_ok()
}
