//! Keeps a secret in as many of the keyring's entries as it takes. A token may be longer than one holds on Windows.

use keyring::{Entry, Result};

const SERVICE: &str = "mcdata-console";

/// Entries of a limited size. The last piece of a secret is the first that does not fill its entry.
pub(super) trait Vault {
    const ENTRY_SIZE: usize;

    fn get(&self, entry: &str) -> Result<Vec<u8>>;
    fn set(&self, entry: &str, octets: &[u8]) -> Result<()>;
    fn delete(&self, entry: &str) -> Result<()>;

    fn load(&self, name: &str) -> Result<Vec<u8>> {
        let mut secret = Vec::new();
        for index in 0.. {
            let piece = self.get(&entry_name(name, index))?;
            secret.extend(&piece);
            if piece.len() < Self::ENTRY_SIZE {
                break;
            }
        }
        Ok(secret)
    }

    fn store(&self, name: &str, secret: &[u8]) -> Result<()> {
        let full = secret.chunks_exact(Self::ENTRY_SIZE);
        let (count, last) = (full.len() + 1, full.remainder());
        for (index, piece) in full.chain([last]).enumerate() {
            self.set(&entry_name(name, index), piece)?;
        }
        self.delete_from(name, count);
        Ok(())
    }

    fn remove(&self, name: &str) -> Result<()> {
        self.delete_from(name, 1);
        self.delete(name)
    }

    /// Ends at the first piece that is not there.
    fn delete_from(&self, name: &str, mut index: usize) {
        while self.delete(&entry_name(name, index)).is_ok() {
            index += 1;
        }
    }
}

fn entry_name(name: &str, index: usize) -> String {
    if index == 0 { name.to_owned() } else { format!("Part {} of {name}", index + 1) }
}

/// The system's.
pub(super) struct Keyring;

impl Vault for Keyring {
    const ENTRY_SIZE: usize = if cfg!(windows) { 2560 } else { usize::MAX };

    fn get(&self, entry: &str) -> Result<Vec<u8>> {
        Entry::new(SERVICE, entry)?.get_secret()
    }

    fn set(&self, entry: &str, octets: &[u8]) -> Result<()> {
        Entry::new(SERVICE, entry)?.set_secret(octets)
    }

    fn delete(&self, entry: &str) -> Result<()> {
        Entry::new(SERVICE, entry)?.delete_credential()
    }
}

#[cfg(test)]
mod tests {
    use std::{cell::RefCell, collections::HashMap};

    use keyring::Error::NoEntry;

    use super::*;

    #[derive(Default)]
    struct Small(RefCell<HashMap<String, Vec<u8>>>);

    impl Vault for Small {
        const ENTRY_SIZE: usize = 4;

        fn get(&self, entry: &str) -> Result<Vec<u8>> {
            self.0.borrow().get(entry).cloned().ok_or(NoEntry)
        }

        fn set(&self, entry: &str, octets: &[u8]) -> Result<()> {
            assert!(octets.len() <= Self::ENTRY_SIZE);
            self.0.borrow_mut().insert(entry.to_owned(), octets.to_vec());
            Ok(())
        }

        fn delete(&self, entry: &str) -> Result<()> {
            self.0.borrow_mut().remove(entry).map(drop).ok_or(NoEntry)
        }
    }

    #[test]
    fn a_secret_of_any_length_comes_back_whole_and_leaves_no_piece_behind() {
        let vault = Small::default();
        for (secret, entries) in [("0123456789", 3), ("abcd", 2), ("", 1), ("xyz", 1), ("01234567", 3)] {
            vault.store("token", secret.as_bytes()).unwrap();
            assert_eq!(vault.load("token").unwrap(), secret.as_bytes());
            assert_eq!(vault.0.borrow().len(), entries, "{secret}");
        }
        vault.remove("token").unwrap();
        assert!(vault.0.borrow().is_empty() && vault.load("token").is_err());
    }
}
