//! Stories across the crates, told over real sockets on loopback.
#![cfg(test)]

mod files;
mod foreign_server;
mod link;
mod local_api;
mod operator;
mod scene;
mod scripted_server;
mod second_parser;
mod strict_lab;
mod texts;
