//! Every desk's history, read through a local copy of the shared archive.

use std::path::Path;

use mcdata_problem::Problem;
use mcdata_store::{
    Store,
    shared::{Address, SharedArchive},
};

use super::History;
use crate::{folder, problems};

impl History {
    /// The copy as it was last left. It is kept in the data folder, and may be deleted at any time.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn of_all_desks(data_dir: &Path, address: &Address) -> Result<Self, Problem> {
        let path = data_dir.join("archive").join(address.identity());
        folder::create_private(&path).map_err(|error| problems::disk(&path, &error))?;
        Ok(Self(Store::open_copy(&path)?))
    }

    /// Brings such a copy up to date.
    pub async fn catch_up(&self, address: &Address) -> Result<(), Problem> {
        SharedArchive::connect(address).await?.copy_into(&self.0).await
    }

    /// Copies what the shared archive lacks of this desk's trail. Gives the last entry, and whether it went encrypted.
    pub async fn copy_to(&self, address: &Address) -> Result<(u64, bool), Problem> {
        let shared = SharedArchive::connect(address).await?;
        Ok((shared.copy_from(&self.0, |_| {}).await?, shared.is_encrypted))
    }
}
