//! What the console keeps between starts, beside the desk's own data.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use mcdata_client::{Draft, Secrets, config_text};
use mcdata_problem::{Code, Problem};

use crate::{
    JoinForm, ProfileLoader, SavedProfile, Settings, files::name::SafeName, folder, machine, problems,
};

const PROFILE: &str = "profile.toml";
const PROFILES: &str = "profiles";
const SETTINGS: &str = "settings.toml";
const LAST_NETWORK: &str = "last-network";

/// The first line of a profile that the console has written, and so may take a token out of.
const HEADING: &str = "# Saved by MCData Console.\n";

const MAX_NAME: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Network {
    Lab {
        protected: bool,
    },
    /// The one in a saved profile. The first has no name.
    Own(Option<String>),
}

impl Settings {
    /// The settings in a data folder, or the defaults if it has none.
    pub fn read(data_dir: &Path) -> Result<Self, Problem> {
        match Self::salvage(data_dir) {
            (settings, None) => Ok(settings),
            (_, Some(problem)) => Err(problem),
        }
    }

    /// The same, but a line with a mistake is passed over, so that one slip does not turn a whole policy off. Only
    /// retention is then off, since the line may have been one that holds it back.
    pub fn salvage(data_dir: &Path) -> (Self, Option<Problem>) {
        DataRoot::new(data_dir).settings()
    }
}

/// The first release also read UTF-16 that has no byte-order mark. Such a file in the data folder is saved as UTF-8.
fn upgrade_encoding(path: &Path) {
    let octets = config_text::read_file(path).unwrap_or_default();
    let mark: &[u8] = match octets.as_slice() {
        [1..=255, 0, ..] => b"\xff\xfe",
        [0, 1..=255, ..] => b"\xfe\xff",
        _ => return,
    };
    _ = config_text::decode(&[mark, &octets].concat()).map(|text| folder::replace(path, &text));
}

/// The data folder, which holds the first profile's data, and a folder for each other profile and for the lab.
#[derive(Clone)]
pub struct DataRoot(PathBuf);

impl DataRoot {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub(super) fn path(&self) -> &Path {
        &self.0
    }

    /// The lab's data is kept apart from a real network's.
    pub(super) fn lab_folder(&self) -> PathBuf {
        self.0.join("lab")
    }

    pub fn folder(&self, name: Option<&str>) -> Result<PathBuf, Problem> {
        let Some(name) = name else { return Ok(self.0.clone()) };
        if name.chars().count() > MAX_NAME || SafeName::new(name).numbered(1) != name {
            let sentence = format!(
                "{name:?} cannot name a profile. Use up to {MAX_NAME} letters, digits, spaces and hyphens."
            );
            return Err(Problem::new(Code::BadProfile, sentence));
        }
        Ok(self.0.join(PROFILES).join(name))
    }

    pub fn profile_path(&self, name: Option<&str>) -> Result<PathBuf, Problem> {
        Ok(self.folder(name)?.join(PROFILE))
    }

    /// The first profile is the machine's, until the user has one of their own.
    pub fn profile(&self, name: Option<&str>) -> Result<Option<Draft>, Problem> {
        let path = self.profile_path(name)?;
        upgrade_encoding(&path);
        match (path.exists(), name) {
            (true, _) => problems::read_profile(&path).map(Some),
            (false, None) => machine::profile(),
            (false, Some(_)) => Ok(None),
        }
    }

    /// A file that says the same already is left as it is, with its comments.
    pub fn save_draft(&self, name: Option<&str>, draft: &Draft) -> Result<(), Problem> {
        if self.profile(name).is_ok_and(|saved| saved.as_ref() == Some(draft)) {
            return Ok(());
        }
        self.save_profile(name, &draft.to_toml().map_err(problems::bad_profile)?)
    }

    /// The name and the profile that joining a network comes to. It never replaces another network's.
    pub fn place_for(
        &self,
        form: &JoinForm,
        name: Option<String>,
    ) -> Result<(Option<String>, Draft), Problem> {
        let typed = form.to_draft()?;
        let name = name.or_else(|| self.name_for(&typed));
        let saved = self.profile(name.as_deref())?;
        if saved.as_ref().is_some_and(|saved| saved.address != typed.address) {
            let sentence = "Another network's profile has that name. Choose another.";
            return Err(Problem::new(Code::BadProfile, sentence));
        }
        let address = saved.as_ref().unwrap_or(&typed).address.clone();
        let mut draft = JoinForm::lay_over(typed, saved);
        draft.address = address;
        draft.folder = self.folder(name.as_deref())?;
        Ok((name, draft))
    }

    /// One that could not be opened there must not replace the one that can.
    pub(super) fn save_profile(&self, name: Option<&str>, text: &str) -> Result<(), Problem> {
        let path = self.folder(name)?;
        if Draft::read(text.as_bytes()).is_ok_and(|draft| draft.simulation) {
            folder::check_fit_for_practice(&path)?;
        }
        folder::replace(&path.join(PROFILE), &[HEADING, text.trim_start_matches(HEADING)].concat())
    }

    /// The first release wrote no heading, but always wrote a profile in the same form.
    fn has_written(&self, name: Option<&str>, draft: &Draft) -> bool {
        let text = self.folder(name).ok().and_then(|folder| fs::read_to_string(folder.join(PROFILE)).ok());
        text.is_some_and(|text| {
            text.starts_with(HEADING.trim_end()) || draft.to_toml().is_ok_and(|it| it == text)
        })
    }

    /// Takes the token and the SIP password out of a profile, if the console wrote it. Gives it as it then is.
    pub fn forget_secrets(&self, name: Option<&str>) -> Result<Option<Draft>, Problem> {
        let Some(mut draft) = self.profile(name)? else { return Ok(None) };
        if draft.has_secrets() && self.has_written(name, &draft) {
            draft.forget_secrets();
            self.save_draft(name, &draft)?;
        }
        Ok(Some(draft))
    }

    /// `current` is the folder of the one in use. One that cannot be read is listed with no network.
    pub fn profiles(&self, current: Option<&Path>) -> Vec<SavedProfile> {
        let entries = fs::read_dir(self.0.join(PROFILES)).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let mut names: Vec<_> = names.map(Some).chain([None]).collect();
        names.sort();
        let describe = |name: Option<String>| {
            let folder = self.folder(name.as_deref()).ok()?;
            let draft = self.profile(name.as_deref()).transpose()?;
            let problem = draft.as_ref().map_err(Problem::clone).and_then(problems::check_token).err();
            let keeps_secrets = draft
                .as_ref()
                .is_ok_and(|draft| draft.has_secrets() && !self.has_written(name.as_deref(), draft));
            let loader = ProfileLoader::new(draft.unwrap_or_default(), &folder, &Secrets::default());
            Some(SavedProfile {
                name,
                network: loader.draft.network().to_owned(),
                user: loader.user(),
                current: current == Some(&folder),
                problem,
                keeps_secrets,
            })
        };
        names.into_iter().filter_map(describe).collect()
    }

    /// Where a network that is joined without a name goes: where it is already, or else where it replaces no other.
    fn name_for(&self, draft: &Draft) -> Option<String> {
        let saved = self.profiles(None);
        let host = SafeName::new(draft.network().get(..MAX_NAME - 4).unwrap_or(draft.network()));
        let address_of = |name: &Option<String>| self.profile(name.as_deref()).ok().flatten()?.address;
        let mut same: Vec<_> =
            saved.iter().map(|it| it.name.clone()).filter(|it| address_of(it) == draft.address).collect();
        // An earlier version made a profile for each spelling, and each has its data.
        let typed = draft.address.as_ref().map(ToString::to_string);
        same.sort_by_key(|it| address_of(it).map(|it| it.to_string()) != typed);
        let is_free = |name: &Option<String>| saved.iter().all(|it| it.name != *name);
        let mut candidates = [None].into_iter().chain((1..).map(|number| Some(host.numbered(number))));
        same.into_iter().next().or_else(|| candidates.find(is_free)).flatten()
    }

    pub(super) fn settings(&self) -> (Settings, Option<Problem>) {
        let path = self.0.join(SETTINGS);
        upgrade_encoding(&path);
        let (mut settings, mistakes): (Settings, _) = match fs::read(&path) {
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                Default::default()
            }
            Err(error) => (Settings::default(), vec![config_text::ConfigError::new(problems::cause(&error))]),
            Ok(octets) => config_text::salvage(&octets),
        };
        let retention = match settings.retention_days.take_if(|_| !mistakes.is_empty()) {
            Some(_) => ", and retention is off",
            None => "",
        };
        let what: Vec<_> = mistakes.iter().map(ToString::to_string).collect();
        let sentence = format!(
            "{} has a mistake: {}. The defaults stand in for what cannot be read{retention}. Mend the file, or save the settings anew in the window.",
            path.display(),
            what.join("; ")
        );
        (settings, (!mistakes.is_empty()).then(|| Problem::new(Code::BadSettings, sentence)))
    }

    /// A file with a mistake is kept beside the new one, and the warning says so.
    pub(super) fn save_settings(&self, settings: &Settings) -> Result<Option<Problem>, Problem> {
        let text = toml::to_string_pretty(settings)
            .map_err(|error| Problem::new(Code::BadSettings, error.to_string()))?;
        let path = self.0.join(SETTINGS);
        let kept = self.settings().1.map(|_| path.with_added_extension("old"));
        if let Some(kept) = &kept {
            fs::copy(&path, kept).map_err(|error| problems::disk(&self.0, &error))?;
        }
        folder::replace(&path, &text)?;
        Ok(kept.map(|kept| {
            let sentence = format!(
                "The settings had a mistake, and are now saved without it. Check retention and the shared archive against {}, which is the file as it was.",
                kept.display()
            );
            Problem::new(Code::BadSettings, sentence)
        }))
    }

    /// Before any choice, it is the user's own, so that a profile put here by an administrator is used.
    pub(super) fn last_network(&self) -> Option<Network> {
        match fs::read_to_string(self.0.join(LAST_NETWORK)).unwrap_or_default().trim() {
            "none" => None,
            name @ ("lab" | "protected-lab") => Some(Network::Lab { protected: name != "lab" }),
            word => Some(Network::Own(word.strip_prefix("own ").map(str::to_owned))),
        }
    }

    pub(super) fn save_last_network(&self, network: Option<&Network>) -> Result<(), Problem> {
        let words = match network {
            None => "none\n".to_owned(),
            Some(Network::Lab { protected }) => {
                if *protected { "protected-lab\n" } else { "lab\n" }.to_owned()
            }
            Some(Network::Own(None)) => "own\n".to_owned(),
            Some(Network::Own(Some(name))) => format!("own {name}\n"),
        };
        folder::replace(&self.0.join(LAST_NETWORK), &words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slash_at_the_end_of_an_address_makes_no_second_profile_and_two_that_exist_stay_apart() {
        let folder = tempfile::tempdir().unwrap();
        let root = DataRoot::new(folder.path());
        let form = |address: &str| JoinForm {
            address: format!("https://mc.example/{address}"),
            ..JoinForm::default()
        };
        let place = |address| {
            root.place_for(&form(address), None)
                .map(|(name, it)| (name, it.address.unwrap().to_string()))
                .unwrap()
        };
        root.save_draft(None, &form("xcap").to_draft().unwrap()).unwrap();
        assert_eq!(place("xcap/"), (None, "https://mc.example/xcap".to_owned()));

        root.save_draft(Some("second"), &form("xcap/").to_draft().unwrap()).unwrap();
        assert_eq!(["xcap", "xcap/"].map(|it| place(it).0), [None, Some("second".to_owned())]);
    }

    #[test]
    fn settings_that_a_release_read_as_unmarked_utf_16_are_converted() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(SETTINGS);
        for to_octets in [u16::to_le_bytes, u16::to_be_bytes] {
            fs::write(&path, "retention_days = 7".encode_utf16().flat_map(to_octets).collect::<Vec<_>>())
                .unwrap();
            assert_eq!(Settings::read(folder.path()).unwrap().retention_days, Some(7));
            assert_eq!(fs::read_to_string(&path).unwrap(), "retention_days = 7");
        }
    }
}
