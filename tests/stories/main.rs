//! Stories across the crates, told over real sockets on loopback.
#![allow(clippy::disallowed_methods, reason = "a test may block")]
#![cfg(test)]

mod audiences;
mod bearers;
mod broadcast;
mod calls;
mod chasing;
mod control;
mod data_folder;
mod emergencies;
mod files;
mod foreign_alerts;
mod foreign_dialogs;
mod foreign_media;
mod foreign_server;
mod foreign_store;
mod foreign_units;
mod gate;
mod guards;
mod incident;
mod inquiries;
mod joining;
mod link;
mod local_api;
mod media;
mod off_network;
mod outbox;
#[cfg(target_os = "linux")]
mod outside;
mod protection;
#[cfg(target_os = "linux")]
mod release;
mod restoring;
mod retention;
mod review;
mod rig;
mod roles_and_programs;
mod second_parser;
mod sessions;
mod simulation;
mod strict_invites;
mod strict_lab;
mod suite;
mod texts;
mod tracing;
mod trust;
mod units;
mod versions;
mod whole_incident;
