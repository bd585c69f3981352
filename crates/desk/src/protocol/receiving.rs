//! The receiving policy, and what it makes of an offer.

use mcdata_problem::{Code, Problem};
use mcdata_wire::{Metadata, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::problems::size_in_words;

/// Which offered files the desk rejects, and which it fetches, without asking. Sizes are in octets.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ReceivingPolicy {
    pub max_size: Option<u64>,
    /// Each is a media type, all of a kind such as `video/*`, or a name's ending such as `.exe`.
    pub blocked_types: Vec<String>,
    pub blocked_senders: Vec<UserId>,
    pub auto_accept_size: Option<u64>,
}

impl ReceivingPolicy {
    /// Why a file is not to be fetched, if it is not.
    pub(crate) fn objection(&self, sender: Option<&UserId>, file: &Metadata) -> Option<Problem> {
        // The sender chooses the type that an offer states, so the one that the name implies counts too.
        let guess = file.name.as_ref().and_then(|name| mime_guess::from_path(name).first());
        let media_type = guess.map(|it| it.to_string()).or(file.media_type.clone());
        let by_name = Metadata { media_type, ..file.clone() };
        let is_blocked = |pattern: &&String| file.is_of_type(pattern) || by_name.is_of_type(pattern);
        let what = if let Some(sender) = sender.filter(|sender| self.blocked_senders.contains(sender)) {
            format!("files from {sender}")
        } else if let Some(pattern) = self.blocked_types.iter().find(is_blocked) {
            format!("files of the type {pattern}")
        } else {
            format!("files over {}", size_in_words(self.max_size.filter(|&most| file.size > Some(most))?))
        };
        let sentence = format!("Your receiving policy blocks {what}. It can be changed in the settings.");
        Some(Problem::new(Code::Policy, sentence))
    }

    pub(crate) fn accepts_unasked(&self, file: &Metadata) -> bool {
        file.size.zip(self.auto_accept_size).is_some_and(|(size, most)| size <= most)
    }
}
