//! Who is connected, and how they sign in.

pub(crate) mod bindings;
pub(crate) mod core;
pub(crate) mod digest;
pub(crate) mod documents;
pub(crate) mod keys;
pub(crate) mod locations;
pub(crate) mod peer;
pub(crate) mod sign_in;
pub(crate) mod watchers;
