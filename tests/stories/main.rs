//! Stories across the crates, told over real sockets on loopback.
#![cfg(test)]

mod emergencies;
mod files;
mod foreign_alerts;
mod foreign_server;
mod link;
mod local_api;
mod operator;
mod roles_and_programs;
mod scene;
mod scripted_server;
mod second_parser;
mod strict_lab;
mod texts;
