pub(crate) mod lab;
pub(crate) mod listen;
pub(crate) mod send;
pub(crate) mod serve;
mod signed_in;
pub(crate) mod stored;
