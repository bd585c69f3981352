//! What arrives, from its commit until the user has read it or its file is saved.

pub(crate) mod answers;
pub(crate) mod applications;
pub(crate) mod arrivals;
pub(crate) mod deferred;
pub(crate) mod download;
pub(crate) mod invitations;
pub(crate) mod locked;
pub(crate) mod offers;
pub(crate) mod recovery;
