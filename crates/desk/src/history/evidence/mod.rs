//! Evidence: one ZIP file with a report and all that it rests on, which anyone can check offline.

mod check;
mod key;
mod package;

use std::{
    collections::BTreeSet,
    fs::File,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
};

use chrono::SecondsFormat;
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Reader, Store,
    trail::{Extract, Sources},
};
use serde_json::json;

pub use self::check::verify_evidence;
use self::{key::SigningKey, package::Package};
use super::{History, export::Export, incident::Terms, names::Names};
use crate::{
    Evidence, ExportFormat, Filter, View,
    files::{
        destination::{in_downloads, write_whole},
        fingerprint::Fingerprint,
        lane::CHOSEN_PATHS,
    },
    plain_line, problems,
};

const README: &str = include_str!("README.txt");
/// Of a file's name in the package, which Windows must be able to unpack.
const MAX_NAME: usize = 80;

impl History {
    /// The filter is a report's. The files come from the `own` history of this desk, which may be this one, and the key
    /// from `data_dir`. With no path, it goes to the user's downloads.
    pub async fn evidence(
        &self,
        filter: &Filter,
        path: Option<PathBuf>,
        own: Option<History>,
        data_dir: PathBuf,
    ) -> Result<Evidence, Problem> {
        let (store, terms) = (self.0.clone(), self.terms(filter).await?);
        if path.as_ref().is_some_and(|it| !it.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"))) {
            return Err(Problem::new(Code::Usage, "Evidence is a ZIP file, so end its name in .zip."));
        }
        let lag = self.lag_behind(own.as_ref()).await?;
        let own = own.map(|it| it.0);
        CHOSEN_PATHS
            .run(may_block!(move || {
                let path =
                    path.map_or_else(|| in_downloads(&format!("evidence {}", terms.subject()), ".zip"), Ok)?;
                let key = SigningKey::of_folder(&data_dir)?;
                let mut evidence = Evidence {
                    path,
                    key: key.fingerprint(),
                    warnings: Vec::from_iter(lag),
                    direct_messages: 0,
                };
                let (file, ()) = write_whole(&evidence.path.clone(), |file, folder| {
                    write(&store, own.as_ref(), &terms, &key, Package::new(file, folder), &mut evidence)
                })?;
                Ok(Evidence { path: file.path, ..evidence })
            }))
            .await
    }
}

/// What there is to say of it is added to `evidence`.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn write(
    store: &Store,
    own: Option<&Store>,
    terms: &Terms,
    key: &SigningKey,
    mut package: Package<'_>,
    Evidence { warnings, direct_messages, .. }: &mut Evidence,
) -> Result<(), Problem> {
    // A copy of the shared archive was checked as it was made.
    let is_own = own.is_some_and(|it| it.folder() == store.folder());
    let sentence = "This desk's history does not agree with its audit trail, so it may have been altered. Verify it to see where.";
    let is_unsound = is_own && !store.verify(None)?.findings.is_empty();
    warnings.extend(is_unsound.then(|| Problem::new(Code::Unverified, sentence)));

    // One snapshot, so that the parts agree.
    let sources = store.read_blocking(|db| Ok(add_history(db, terms, warnings, &mut package)))??;
    *direct_messages = sources.direct.len();
    let sentence =
        "This history has no send of the document in the span. It may have gone from another desk.";
    let is_unsent = terms.query.document.is_some() && sources.files.is_empty();
    warnings.extend(is_unsent.then(|| Problem::new(Code::UnknownItem, sentence)));
    let mut lacking = BTreeSet::new();
    for key in sources.files {
        let item = store.read_blocking(|db| db.item(key))?;
        let Some(file) = &item.file else { continue };
        let copies =
            own.map(|it| it.read_blocking(|db| db.kept_copies(item.id, file.hash.as_deref()))).transpose()?;
        let is_it = |it: &Fingerprint| {
            it.is_as_offered(file.size, file.hash.as_deref())
                && file.sha256.as_ref().is_none_or(|hash| *hash == it.sha256_hex())
        };
        let whole = |path: PathBuf| Some((Fingerprint::of(&path).ok().filter(is_it)?, path));
        match copies.into_iter().flatten().find_map(whole) {
            Some((fingerprint, path)) => {
                package.add_copy(&name_in_package(&file.name, &fingerprint), &path, &fingerprint)?
            }
            None => _ = lacking.insert(plain_line(&file.name)),
        }
    }
    warnings.extend((!lacking.is_empty()).then(|| {
        let names = Vec::from_iter(lacking).join(", ");
        Problem::new(
            Code::FilesLacking,
            format!(
                "The evidence lacks files that this computer never had, or no longer has unchanged: {names}."
            ),
        )
    }));
    let stated: String = warnings.iter().map(|it| format!("WARNING: {}\n\n", it.message)).collect();
    package.add(
        "README.txt",
        README.replace("{key}", &key.fingerprint()).replace("{warnings}", &stated).as_bytes(),
    )?;
    package.sign(key)
}

/// Adds the report, its rows and its entries of the trail.
fn add_history(
    db: &Reader<'_>,
    terms: &Terms,
    caveats: &[Problem],
    package: &mut Package<'_>,
) -> Result<Sources, Problem> {
    let query = &terms.query;
    let sources =
        package.add_written("report.html", |file, folder| terms.write_report(db, caveats, &file, folder))?;
    package.add_written("rows.csv", |file, folder| {
        let mut export = Export::start(file, ExportFormat::Csv, View::Deliveries, folder, Names::read(db)?)?;
        let mut cursor = db.oldest_first(query)?;
        export.deliveries(|| db.deliveries(query, &mut cursor))?;
        export.finish()
    })?;
    package.add_written("trail.jsonl", |file, folder| write_entries(db, terms, &sources, file, folder))?;
    Ok(sources)
}

fn write_entries(
    db: &Reader<'_>,
    terms: &Terms,
    sources: &Sources,
    file: File,
    folder: &Path,
) -> Result<(), Problem> {
    let mut out = BufWriter::new(file);
    let written = db.extract(sources, &terms.span, |Extract { desk, previous, record }| {
        let at = record.at.to_rfc3339_opts(SecondsFormat::Millis, true);
        writeln!(
            out,
            "{}",
            json!({ "desk": desk, "previous": previous, "head": record.head, "at": at, "body": record.body })
        )
    })?;
    written.and_then(|()| out.flush()).map_err(|error| problems::disk(folder, &error))
}

/// In ASCII, which every program that unpacks it leaves as it is.
fn name_in_package(name: &str, fingerprint: &Fingerprint) -> String {
    let plain: Vec<_> =
        name.chars().map(|c| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' }).collect();
    let ending: String = plain.iter().skip(plain.len().saturating_sub(MAX_NAME)).collect();
    format!("files/{:.16}-{}", fingerprint.sha256_hex(), ending.trim_end_matches('.'))
}
