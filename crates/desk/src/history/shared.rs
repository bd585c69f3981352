//! Every desk's history, read through a local copy of the shared archive.

use std::path::Path;

use chrono::{TimeDelta, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Store,
    shared::{Address, SharedArchive, Upload},
};

use super::History;
use crate::{folder, problems};

/// A desk that is signed in needs less.
const TIME_TO_COPY: TimeDelta = TimeDelta::seconds(3);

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

    /// A warning, if such a copy lacks what a desk has had for some time.
    pub async fn lag_behind(&self, own: Option<&Self>) -> Result<Option<Problem>, Problem> {
        let Some(own) = own.filter(|it| it.0.folder() != self.0.folder()) else { return Ok(None) };
        let Some(head) = own.read(|db| db.head_before(Utc::now() - TIME_TO_COPY)).await? else {
            return Ok(None);
        };
        let sentence = "The shared archive lacks this desk's latest history, so the answer may be out of date. It is copied there while the desk is signed in, or by “mcdata archive”.";
        Ok((!self.read(move |db| db.has_copied(head)).await?)
            .then(|| Problem::new(Code::ArchiveBehind, sentence)))
    }

    /// Copies what the shared archive lacks of this desk's trail.
    pub async fn copy_to(&self, address: &Address) -> Result<Archived, Problem> {
        let shared = SharedArchive::connect(address).await?;
        let mut upload = Upload::new(&shared, &self.0)?;
        let entries = upload.catch_up(|_| {}).await?;
        Ok(Archived { entries, is_encrypted: shared.is_encrypted, warning: upload.warning })
    }
}
