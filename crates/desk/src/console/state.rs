//! What is chosen and open just now.

use mcdata_client::Draft;
use tokio_util::sync::DropGuard;

use crate::{Checkup, Desk, ProfileLoader, SavedProfile, Settings};

#[derive(Default)]
pub(super) struct State {
    pub(super) desk: Option<Desk>,
    pub(super) settings: Settings,
    /// The chosen profile, unless it is the lab that is chosen.
    pub(super) loader: Option<ProfileLoader>,
    /// The profile that the form edits: the chosen one, or else the first.
    pub(super) saved_profile: Option<Draft>,
    pub(super) saved_name: Option<String>,
    pub(super) profiles: Vec<SavedProfile>,
    /// The guard stops it.
    pub(super) checkup: Option<(Checkup, DropGuard)>,
    pub(super) fixed: bool,
}
