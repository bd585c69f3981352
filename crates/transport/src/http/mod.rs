//! HTTP: small exchanges by [`Web`], files by [`ContentClient`], and a browser's return by [`Redirect`].

mod content;
mod download;
mod partial;
mod recorder;
mod redirect;
mod repair;
mod upload;
mod web;

pub use content::{ContentClient, EMERGENCY_HEADER};
pub use download::Download;
pub use partial::discard_partial;
pub use redirect::Redirect;
pub use web::{Answer, Question, Web};
