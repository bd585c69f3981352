//! The names that exports and reports give to IDs.

use std::collections::HashMap;

use mcdata_store::{Reader, Result};
use mcdata_wire::SipUri;

/// What the history knows users and groups by.
pub(super) struct Names(HashMap<SipUri, String>);

impl Names {
    pub(super) fn read(db: &Reader<'_>) -> Result<Self> {
        Ok(Self(db.names()?.into_iter().map(|named| (named.id, named.name)).collect()))
    }

    pub(super) fn has(&self, id: &(impl Into<SipUri> + Clone)) -> bool {
        self.0.contains_key(&id.clone().into())
    }

    pub(super) fn of(&self, id: &(impl Into<SipUri> + Clone)) -> String {
        let id = id.clone().into();
        self.0.get(&id).map_or(id.user_part(), String::as_str).to_owned()
    }
}
