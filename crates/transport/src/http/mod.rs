//! HTTP: small exchanges by [`Web`], files by [`ContentClient`], and a browser's return by [`Redirect`]. [`serve`] is the other end.

mod content;
mod download;
mod partial;
mod recorder;
mod redirect;
mod repair;
mod server;
mod upload;
mod version;
mod web;

pub use content::{ContentClient, EMERGENCY_HEADER, is_for_now};
pub use download::Download;
pub use partial::{discard_partial, opening_path};
pub use redirect::Redirect;
pub use server::{serve, serve_at_most};
pub use web::{Answer, Question, Web};
