//! The way that a file would take, which the composer names beforehand.

use mcdata_client::{Limits, Profile};
use mcdata_problem::{Code, Problem};
use mcdata_store::Via;
use mcdata_wire::{GroupId, Priority};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::problems::check_size;

/// The terms of `send-file` on which a file's way depends.
#[derive(Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct RouteQuestion {
    pub size: Option<u64>,
    #[serde(default)]
    #[ts(as = "Option<Priority>", optional)]
    pub priority: Priority,
    pub via: Option<Via>,
    pub available_for: Option<u32>,
    /// Protection takes some of the room in signalling.
    #[ts(optional)]
    pub group: Option<GroupId>,
}

#[derive(Debug, Serialize, TS, JsonSchema)]
pub struct FileRoute {
    /// The way that the desk takes when it is left to choose.
    pub automatic: Via,
    pub via: Via,
    pub objection: Option<RouteObjection>,
}

/// Why a file cannot go the way that was chosen.
#[derive(Debug, Clone, Copy, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum RouteObjection {
    Broadcast,
    OtherMode,
    NotKept,
    NoInlineFiles,
    TooLargeForSignalling,
    AdHoc,
}

impl RouteQuestion {
    pub(crate) fn answer(&self, profile: &Profile) -> FileRoute {
        let most = profile.inline_file_size(self.group.as_ref());
        let is_ad_hoc = self.group.as_ref().is_some_and(|it| profile.ad_hoc_group(it).is_some());
        let automatic = match self.size.zip(most) {
            _ if profile.is_off_network => Via::Direct,
            _ if is_ad_hoc => Via::Media,
            Some((size, most)) if size <= most => Via::Signalling,
            // Without the extension, only an INVITE can set a group's state.
            _ if self.priority > Priority::Normal && !profile.extensions && self.available_for.is_none() => {
                Via::Media
            }
            _ => Via::Http,
        };
        let via = self.via.unwrap_or(automatic);
        let objection = match via {
            Via::Flute | Via::Mb2 => Some(RouteObjection::Broadcast),
            _ if (via == Via::Direct) != profile.is_off_network => Some(RouteObjection::OtherMode),
            Via::Http | Via::Signalling if is_ad_hoc => Some(RouteObjection::AdHoc),
            Via::Media if self.available_for.is_some() => Some(RouteObjection::NotKept),
            Via::Signalling if most.is_none() => Some(RouteObjection::NoInlineFiles),
            Via::Signalling if self.size > most => Some(RouteObjection::TooLargeForSignalling),
            _ => None,
        };
        FileRoute { automatic, via, objection }
    }
}

impl RouteObjection {
    pub(crate) fn refuse(self, size: u64, most_inline: Option<u64>) -> Result<(), Problem> {
        let sentence = match self {
            Self::AdHoc => "An ad hoc group takes files only over the media plane. Send it that way.",
            Self::Broadcast => {
                "Only the server can choose to broadcast a file. Send it by HTTP or over the media plane."
            }
            Self::OtherMode => {
                "Off-network every file goes directly, and on the network none does. Send it without choosing a way."
            }
            Self::NotKept => {
                "A file on the media plane cannot state how long it is available. Leave that out, or send it by HTTP."
            }
            Self::NoInlineFiles => {
                "A file can go inside signalling only if the profile has `extensions = true`. Choose another way."
            }
            Self::TooLargeForSignalling => {
                let limits = (most_inline.unwrap_or_default(), Limits::MAX_INLINE_FILE);
                return check_size(size, limits, "file", "Choose another way than signalling.");
            }
        };
        Err(Problem::new(Code::BadCommand, sentence))
    }
}
