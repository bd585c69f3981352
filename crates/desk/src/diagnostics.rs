//! A ZIP file for whoever helps with a fault. It holds no secret, and nothing that anyone sent.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    env::consts,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use chrono::Utc;
use mcdata_client::Draft;
use mcdata_problem::Problem;
use mcdata_store::FILE_NAME;
use serde::Serialize;
use serde_json::{Value, json};
use url::Url;
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::{
    LocalFile, Session, Settings,
    files::destination::{in_downloads, write_whole},
    folder, logging, problems,
};

/// The keys whose texts are kept. Any other is left out, so that a key which is added later leaks nothing.
const PLAIN_KEYS: [&str; 9] = [
    "user",
    "public_identity",
    "server",
    "proxy",
    "backup_proxies",
    "theme",
    "language",
    "text_reports",
    "code",
];
/// These keep their scheme, host and port.
const ADDRESS_KEYS: [&str; 7] = [
    "address",
    "content_url",
    "download_origins",
    "http_proxy",
    "issuer",
    "authorisation_endpoint",
    "token_endpoint",
];
const LEFT_OUT: &str = "(left out)";

/// What goes into the bundle. It is gathered without opening the database, which may be the very fault.
pub struct Diagnostics {
    /// The desk's data folder.
    pub folder: PathBuf,
    pub profile: Result<Draft, Problem>,
    pub settings: Settings,
    /// Of a console that is running.
    pub session: Option<Session>,
}

impl Diagnostics {
    /// With no path, it goes to the user's downloads.
    pub fn write(&self, path: Option<PathBuf>) -> Result<LocalFile, Problem> {
        let path = path.map_or_else(|| in_downloads("MCData diagnostics", ".zip"), Ok)?;
        let pack = |file, folder: &Path| self.pack(file).map_err(|error| problems::disk(folder, &error));
        write_whole(&path, pack).map(|(file, ())| file)
    }

    fn pack(&self, file: File) -> io::Result<()> {
        let mut zip = ZipWriter::new(file);
        let options = SimpleFileOptions::default();
        zip.start_file("summary.json", options)?;
        writeln!(zip, "{:#}", self.summary())?;
        for path in logging::files_in(&self.folder) {
            if let (Ok(lines), Some(name)) = (fs::read(&path), path.file_name()) {
                zip.start_file(name.to_string_lossy(), options)?;
                zip.write_all(&lines)?;
            }
        }
        mcdata_store::sync(&zip.finish()?)
    }

    fn summary(&self) -> Value {
        let size = |name: &str| fs::metadata(self.folder.join(name)).ok().map(|file| file.len());
        let count = |name| fs::read_dir(self.folder.join(name)).ok().map(Iterator::count);
        let link = self.session.as_ref().and_then(|it| it.desk.as_ref()).map(|desk| &desk.link);
        json!({
            "made_at": Utc::now(),
            "version": env!("CARGO_PKG_VERSION"),
            "system": format!("{} {}", consts::OS, consts::ARCH),
            "folder": {
                "free_octets": fs4::available_space(&self.folder).ok(),
                "database_octets": size(FILE_NAME),
                "write_ahead_log_octets": size(&format!("{FILE_NAME}-wal")),
                "files_received": count(folder::RECEIVED),
                "files_sent": count(folder::SENT),
                "files_partial": count(folder::PARTIAL),
            },
            "link": link.map(|it| json!({ "state": it.state, "since": it.since, "reason": discreet(&it.reason) })),
            "notices": self.session.as_ref().map(|it| discreet(&it.notices)),
            "profile": self.profile.as_ref().map_or_else(discreet, discreet),
            "settings": discreet(&self.settings),
        })
    }
}

fn discreet(value: &impl Serialize) -> Value {
    censor("", serde_json::to_value(value).unwrap_or_default())
}

fn censor(key: &str, value: Value) -> Value {
    match value {
        Value::Object(fields) => {
            fields.into_iter().map(|(key, value)| (key.clone(), censor(&key, value))).collect()
        }
        Value::Array(items) if PLAIN_KEYS.contains(&key) || ADDRESS_KEYS.contains(&key) || key.is_empty() => {
            items.into_iter().map(|item| censor(key, item)).collect()
        }
        Value::Array(items) => format!("({} left out)", items.len()).into(),
        Value::String(text) if ADDRESS_KEYS.contains(&key) => {
            Url::parse(&text).map_or(LEFT_OUT.into(), |url| url.origin().ascii_serialization().into())
        }
        Value::String(_) if !PLAIN_KEYS.contains(&key) => LEFT_OUT.into(),
        other => other,
    }
}
