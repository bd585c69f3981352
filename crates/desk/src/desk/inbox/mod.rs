//! What arrives, from its commit until the user has read it or its file is saved.

mod answers;
pub(super) mod applications;
pub(super) mod arrivals;
pub(super) mod deferred;
pub(super) mod download;
pub(super) mod invitations;
pub(super) mod offers;
