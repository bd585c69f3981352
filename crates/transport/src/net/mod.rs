//! Names, sockets and TLS, and what can go wrong with each.

pub mod dns;
mod error;
pub(crate) mod fingerprint;
mod port;
mod stream;
mod tls;
pub mod udp;
mod verifier;

pub use error::{NetError, TlsFault};
pub use port::Port;
pub use stream::Stream;
pub(crate) use stream::{Reader, Writer, resolve};
pub use tls::{ServerTls, Trust};
