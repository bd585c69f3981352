//! Stories told against programs that we did not write. They are for Linux, where a missing program fails them.

mod libreoffice;
mod postgresql;
mod shared_archive;
mod tshark;
