//! Reads the shared archive's URL.

use std::{path::PathBuf, str::FromStr, time::Duration};

use mcdata_problem::{Code, Problem};
use sha2::{Digest, Sha256};
use tokio_postgres::{Config, config::SslMode};
use url::Url;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

/// A PostgreSQL URL, whose `sslmode` and `sslrootcert` mean what they do to libpq.
#[derive(Clone)]
pub struct Address {
    pub(super) config: Config,
    pub(super) trust: Trust,
    /// Whether to read the trails of desks on labs, in place of the real ones.
    pub is_practice: bool,
}

/// Whose certificate is accepted.
#[derive(Clone)]
pub(super) enum Trust {
    Anyone,
    System,
    File { path: PathBuf, checks_name: bool },
}

impl Address {
    /// The same for each URL of one database, and fit for a folder's name.
    pub fn identity(&self) -> String {
        let config = &self.config;
        let place = format!("{:?} {:?} {:?}", config.get_hosts(), config.get_ports(), config.get_dbname());
        [super::prefix(self.is_practice), hex::encode(Sha256::digest(place)).split_at(16).0].concat()
    }
}

impl FromStr for Address {
    type Err = Problem;

    /// The sentence never repeats the URL, which may hold a password.
    fn from_str(text: &str) -> Result<Self, Problem> {
        let mistake = |what: &str| {
            let advice = "Give one such as postgres://user:password@host/database.";
            Problem::new(Code::BadArchive, format!("The archive's address {what}. {advice}"))
        };
        let url =
            Url::parse(text.trim()).ok().filter(|url| url.scheme().starts_with("postgres") && url.has_host());
        let mut url = url.ok_or_else(|| mistake("is not a PostgreSQL URL"))?;
        let option =
            |name: &str| url.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value.into_owned());
        let mode = option("sslmode").unwrap_or_default();
        let roots = option("sslrootcert");
        let is_of_tls = |it: &str| it.starts_with("sslmode=") || it.starts_with("sslrootcert=");
        let others: Vec<_> = url.query().unwrap_or_default().split('&').filter(|it| !is_of_tls(it)).collect();
        url.set_query(Some(others.join("&")).filter(|it| !it.is_empty()).as_deref());

        let (mode, trust) = match (mode.as_str(), roots.as_deref()) {
            ("disable", _) => (SslMode::Disable, Trust::Anyone),
            ("" | "allow" | "prefer", None) => (SslMode::Prefer, Trust::Anyone),
            ("require", None) => (SslMode::Require, Trust::Anyone),
            ("verify-ca" | "verify-full", None) | (_, Some("system")) => (SslMode::Require, Trust::System),
            (mode, Some(path)) => {
                let checks_name = !matches!(mode, "" | "allow" | "prefer" | "require" | "verify-ca");
                (SslMode::Require, Trust::File { path: path.into(), checks_name })
            }
            _ => return Err(mistake("has an unknown `sslmode`")),
        };
        let mut config: Config =
            url.as_str().parse().map_err(|_| mistake("has an option that is not known"))?;
        config.ssl_mode(mode).connect_timeout(CONNECT_TIMEOUT).application_name("mcdata-console");
        Ok(Self { config, trust, is_practice: false })
    }
}
