//! The lab's folder: its lock, what it remembers, and the profiles that it hands out.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

use mcdata_client::private::{create_private, private_file};

use crate::{
    Error,
    directory::{Directory, Identity},
    kamailio,
};

const IDENTITY: &str = "identity.toml";
const PROFILES: &str = "profiles";
const HEADING: &str = "# For a lab, which is a simulation.\n";

pub(crate) struct Folder {
    path: PathBuf,
    _lock: File,
}

fn unusable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::Folder { path: path.to_owned(), error }
}

/// These files hold tokens.
pub(crate) fn write_private(path: &Path, text: &str) -> Result<(), Error> {
    let file = private_file().truncate(true).open(path);
    file.and_then(|mut file| file.write_all(text.as_bytes())).map_err(unusable(path))
}

impl Folder {
    pub(crate) fn claim(path: &Path) -> Result<Self, Error> {
        create_private(path).map_err(unusable(path))?;
        let lock = File::options().create(true).truncate(false).write(true).open(path.join("lab.lock"));
        let lock = lock.map_err(unusable(path))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: std::path::absolute(path).map_err(unusable(path))?, _lock: lock }),
            Err(TryLockError::WouldBlock) => Err(Error::InUse(path.to_owned())),
            Err(TryLockError::Error(error)) => Err(unusable(path)(error)),
        }
    }

    /// A folder inside this one, made if need be.
    pub(crate) fn part(&self, name: &str) -> Result<PathBuf, Error> {
        let path = self.path.join(name);
        create_private(&path).map_err(unusable(&path))?;
        Ok(path)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub(crate) fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path(name)).ok()
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> Result<PathBuf, Error> {
        write_private(&self.path(name), text).map(|()| self.path(name))
    }

    pub(crate) fn profiles(&self) -> PathBuf {
        self.path.join(PROFILES)
    }

    /// With none that can be read, the lab simply gets new ports and tokens.
    pub(crate) fn identity(&self) -> Identity {
        self.read(IDENTITY).and_then(|text| toml::from_str(&text).ok()).unwrap_or_default()
    }

    pub(crate) fn publish(&self, directory: &Directory) -> Result<(), Error> {
        let identity =
            toml::to_string(&directory.identity).map_err(io::Error::other).map_err(unusable(&self.path))?;
        self.write(IDENTITY, &identity)?;
        if let Some(draft) = directory.one_address() {
            self.write("address.toml", &format!("{HEADING}{}", draft.to_toml()?))?;
        }
        if let Some(configuration) = kamailio::configuration(directory) {
            self.write("kamailio.cfg", &configuration)?;
        }
        let profiles = self.part(PROFILES)?;
        for user in &directory.network.users {
            let text = format!("{HEADING}{}", directory.profile(user).to_toml()?);
            write_private(&profiles.join(format!("{}.toml", user.id.user_part())), &text)?;
        }
        Ok(())
    }
}
