//! What the console keeps between starts, beside the desk's own data.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use mcdata_client::{Profile, config_text};
use mcdata_store::Problem;

use crate::{Settings, folder, problems};

const PROFILE: &str = "profile.toml";
const SETTINGS: &str = "settings.toml";
const LAST_NETWORK: &str = "last-network";

pub(super) const BAD_SETTINGS: &str = "bad-settings";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Network {
    Lab,
    /// The one in the user's profile.
    Own,
}

impl Settings {
    /// The settings in a data folder, or the defaults if it has none.
    pub fn read(data_dir: &Path) -> Result<Self, Problem> {
        match Self::salvage(data_dir) {
            (settings, None) => Ok(settings),
            (_, Some(problem)) => Err(problem),
        }
    }

    /// The same, but a line with a mistake is passed over, so that one slip does not turn a whole policy off.
    pub fn salvage(data_dir: &Path) -> (Self, Option<Problem>) {
        Home::new(data_dir).settings()
    }
}

pub(super) struct Home(PathBuf);

impl Home {
    pub(super) fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    /// The lab's data is kept apart from a real network's.
    pub(super) fn folder(&self, network: Network) -> PathBuf {
        match network {
            Network::Lab => self.0.join("lab"),
            Network::Own => self.0.clone(),
        }
    }

    pub(super) fn profile(&self) -> Result<Option<Profile>, Problem> {
        let path = self.0.join(PROFILE);
        path.exists().then(|| problems::read_profile(&path)).transpose()
    }

    pub(super) fn save_profile(&self, text: &str) -> Result<(), Problem> {
        folder::replace(&self.0.join(PROFILE), text)
    }

    pub(super) fn settings(&self) -> (Settings, Option<Problem>) {
        let path = self.0.join(SETTINGS);
        let (settings, mistakes) = match fs::read(&path) {
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                Default::default()
            }
            Err(error) => (Settings::default(), vec![config_text::Mistake::new(problems::cause(&error))]),
            Ok(octets) => config_text::salvage(&octets),
        };
        let what: Vec<_> = mistakes.iter().map(ToString::to_string).collect();
        let sentence = format!(
            "{} has a mistake: {}. The defaults stand in for what cannot be read. Mend the file, or save the settings anew in the window.",
            path.display(),
            what.join("; ")
        );
        (settings, (!mistakes.is_empty()).then(|| Problem::new(BAD_SETTINGS, sentence)))
    }

    pub(super) fn save_settings(&self, settings: &Settings) -> Result<(), Problem> {
        let text = toml::to_string_pretty(settings)
            .map_err(|error| Problem::new(BAD_SETTINGS, error.to_string()))?;
        folder::replace(&self.0.join(SETTINGS), &text)
    }

    /// Before any choice, it is the user's own, so that a profile put here by an administrator is used.
    pub(super) fn last_network(&self) -> Option<Network> {
        match fs::read_to_string(self.0.join(LAST_NETWORK)).unwrap_or_default().trim() {
            "none" => None,
            "lab" => Some(Network::Lab),
            _ => Some(Network::Own),
        }
    }

    pub(super) fn save_last_network(&self, network: Option<Network>) -> Result<(), Problem> {
        let word = match network {
            None => "none\n",
            Some(Network::Lab) => "lab\n",
            Some(Network::Own) => "own\n",
        };
        folder::replace(&self.0.join(LAST_NETWORK), word)
    }
}
