#![cfg(test)]

mod download;
mod flute;
