//! Every desk's history, read through a local copy of the shared archive.

use std::path::Path;

use mcdata_problem::Problem;
use mcdata_store::{
    Store,
    shared::{Address, SharedArchive, Upload},
};

use super::History;
use crate::{folder, problems};

/// What a copying to the shared archive has come to.
#[derive(Debug)]
pub struct Archived {
    /// The last of the desk's entries, which is now there.
    pub entries: u64,
    pub is_encrypted: bool,
    pub warning: Option<Problem>,
}

impl History {
    /// Whether it is of a desk on a lab, and so is read only together with other such desks'.
    pub async fn is_practice(&self) -> Result<bool, Problem> {
        Ok(self.read(|db| db.is_simulation()).await? == Some(true))
    }

    /// The copy as it was last left. It is kept in the data folder, and may be deleted at any time.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn of_all_desks(data_dir: &Path, address: &Address) -> Result<Self, Problem> {
        let path = data_dir.join("archive").join(address.identity());
        folder::create_private(&path).map_err(|error| problems::disk(&path, &error))?;
        Ok(Self(Store::open_copy(&path)?))
    }

    /// Brings such a copy up to date.
    pub async fn catch_up(&self, address: &Address) -> Result<(), Problem> {
        SharedArchive::connect(address).await?.copy_into(&self.0, address.is_practice).await
    }

    /// Copies what the shared archive lacks of this desk's trail.
    pub async fn copy_to(&self, address: &Address) -> Result<Archived, Problem> {
        let shared = SharedArchive::connect(address).await?;
        let mut upload = Upload::new(&shared, &self.0)?;
        let entries = upload.catch_up(|_| {}).await?;
        Ok(Archived { entries, is_encrypted: shared.is_encrypted, warning: upload.warning })
    }
}
