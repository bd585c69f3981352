//! Stories across the crates, told over real sockets on loopback.
#![allow(clippy::disallowed_methods, reason = "a test may block")]
#![cfg(test)]

mod bearers;
mod bodies;
mod broadcast;
mod calls;
mod chasing;
mod control;
mod controls;
mod emergencies;
mod files;
mod foreign_alerts;
mod foreign_dialogs;
mod foreign_media;
mod foreign_server;
mod gate;
mod guards;
mod incident;
mod joining;
mod link;
mod local_api;
mod lossy_link;
mod media;
mod off_network;
mod operator;
mod outbox;
#[cfg(target_os = "linux")]
mod outside;
#[cfg(target_os = "linux")]
mod ports;
mod release;
mod review;
mod roles_and_programs;
mod scene;
mod scripted_media;
mod scripted_server;
mod second_parser;
mod seeds;
mod sessions;
mod simulation;
mod strict_invites;
mod strict_lab;
mod suite;
mod texts;
mod tracing;
mod trust;
mod upload_start;
