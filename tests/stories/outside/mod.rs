//! Stories told against programs that we did not write. They are for Linux, where a missing program fails them.

mod cryptography;
mod inquiry;
mod kamailio;
mod libreoffice;
mod msrp_relay;
mod nginx;
mod postgresql;
mod program;
mod shared_archive;
mod sipp;
mod tinyproxy;
mod tshark;
mod wolfssl;
