//! Small previews of pictures. They are drawn anew here, so that the web view never parses a received file.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{io::Cursor, path::Path};

use base64::{Engine, engine::general_purpose::STANDARD};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits};

const EDGE: u32 = 480;
/// A 50-megapixel photo fits.
const MAX_DECODED_OCTETS: u64 = 160 << 20;
const MAX_FILE_OCTETS: u64 = 50 << 20;

/// A data URL, or `None` for a file that is not a PNG or JPEG of a sensible size.
pub(crate) fn data_url(path: &Path) -> Option<String> {
    path.metadata().ok().filter(|metadata| metadata.len() <= MAX_FILE_OCTETS)?;
    let mut reader = ImageReader::open(path).ok()?.with_guessed_format().ok()?;
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_DECODED_OCTETS);
    reader.limits(limits);
    let mut decoder =
        reader.into_decoder().ok().filter(|decoder| decoder.total_bytes() <= MAX_DECODED_OCTETS)?;
    let orientation = decoder.orientation().ok()?;
    let mut picture = DynamicImage::from_decoder(decoder).ok()?;
    if picture.width().max(picture.height()) > EDGE {
        picture = picture.thumbnail(EDGE, EDGE);
    }
    picture.apply_orientation(orientation);

    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).ok()?;
    Some(format!("data:image/png;base64,{}", STANDARD.encode(png.into_inner())))
}
