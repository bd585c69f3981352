//! The built screens, which the window and the local API both serve.
#![allow(clippy::disallowed_methods, reason = "only a debug build reads the screens from the disk")]

use std::borrow::Cow;

/// Nothing loads from anywhere but the program itself, apart from the map tiles that the user chose.
pub const CONTENT_SECURITY_POLICY: &str = "default-src 'self'; img-src 'self' data: blob: https: http:; \
    object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

#[derive(rust_embed::Embed)]
#[folder = "$MCDATA_SCREENS"]
struct Screens;

pub struct File {
    pub octets: Cow<'static, [u8]>,
    pub media_type: String,
}

/// The file at a URL's path.
pub fn file(path: &str) -> Option<File> {
    let name = Some(path.trim_start_matches('/')).filter(|name| !name.is_empty());
    let file = Screens::get(name.unwrap_or("index.html"))?;
    Some(File { media_type: file.metadata.mimetype().to_owned(), octets: file.data })
}

/// Fails, with what to do, for a program that was built without Node.
pub fn check_built() -> Result<(), &'static str> {
    file("/")
        .map(drop)
        .ok_or("This program was built without its screens. Install Node.js and npm, then build it again.")
}
