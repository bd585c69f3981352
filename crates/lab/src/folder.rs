//! The lab's folder: its lock, what it remembers, and the profiles that it hands out.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

use crate::{
    Error,
    directory::{Directory, Identity},
};

const IDENTITY: &str = "identity.toml";
const PROFILES: &str = "profiles";

pub(crate) struct Folder {
    path: PathBuf,
    _lock: File,
}

fn unusable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::Folder { path: path.to_owned(), error }
}

/// These files hold tokens.
fn write_private(path: &Path, text: &str) -> Result<(), Error> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let file = options.write(true).create(true).truncate(true).open(path);
    file.and_then(|mut file| file.write_all(text.as_bytes())).map_err(unusable(path))
}

impl Folder {
    pub(crate) fn claim(path: &Path) -> Result<Self, Error> {
        fs::create_dir_all(path).map_err(unusable(path))?;
        let lock = File::options()
            .create(true)
            .truncate(false)
            .write(true)
            .open(path.join("lab.lock"))
            .map_err(unusable(path))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: path.to_owned(), _lock: lock }),
            Err(TryLockError::WouldBlock) => Err(Error::InUse(path.to_owned())),
            Err(TryLockError::Error(error)) => Err(unusable(path)(error)),
        }
    }

    /// A folder inside this one, made if need be.
    pub(crate) fn part(&self, name: &str) -> Result<PathBuf, Error> {
        let path = self.path.join(name);
        fs::create_dir_all(&path).map_err(unusable(&path))?;
        Ok(path)
    }

    pub(crate) fn profiles(&self) -> PathBuf {
        self.path.join(PROFILES)
    }

    /// With none that can be read, the lab simply gets new ports and tokens.
    pub(crate) fn identity(&self) -> Identity {
        fs::read(self.path.join(IDENTITY))
            .ok()
            .and_then(|octets| toml::from_slice(&octets).ok())
            .unwrap_or_default()
    }

    pub(crate) fn publish(&self, directory: &Directory) -> Result<(), Error> {
        let identity =
            toml::to_string(&directory.identity).map_err(io::Error::other).map_err(unusable(&self.path))?;
        write_private(&self.path.join(IDENTITY), &identity)?;
        let profiles = self.part(PROFILES)?;
        for user in &directory.network.users {
            let text = format!("# For a lab, which is a simulation.\n{}", directory.profile(user).to_toml()?);
            write_private(&profiles.join(format!("{}.toml", user.id.user_part())), &text)?;
        }
        Ok(())
    }
}
