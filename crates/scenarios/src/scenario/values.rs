//! Reads the values of options, for scenarios and for the command line.

use std::time::Duration;

use serde::de::DeserializeOwned;

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|&seconds| seconds <= 1e9);
    seconds.and_then(|it| Duration::try_from_secs_f64(it).ok()).ok_or("give a number of seconds, such as 30")
}

/// One of the words that a type has in JSON.
pub fn word<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_value(text.trim().to_lowercase().into())
        .map_err(|error| error.to_string().replace("variant", "value"))
}

pub(super) fn octets(text: &str) -> Result<String, &'static str> {
    let bare = ["{time}", "{new}", "{id}", "{conversation}", " "]
        .iter()
        .fold(text.to_owned(), |text, it| text.replace(it, ""));
    hex::decode(bare)
        .map(|_| text.to_owned())
        .map_err(|_| "give whole octets in hex, with {time}, {new}, {id} or {conversation}")
}
