//! The key servers of a protected lab.

mod gms;
pub(crate) mod kms;

pub(crate) use self::{gms::Gms, kms::Kms};
