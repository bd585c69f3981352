//! MSRP (RFC 4975): its addresses, and its frames to and from octets.

mod assembly;
mod decoder;
mod head;
mod uri;

pub use assembly::Assembly;
pub use decoder::{Decoder, Step};
pub use head::{ByteRange, Flag, Head, Kind, new_id};
pub use uri::Uri;
