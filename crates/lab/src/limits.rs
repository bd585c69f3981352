//! The network file's `[limits]`, `[congestion]` and `[reports]`, and what stands in for each key that is left out.

use std::time::Duration;

use mcdata_client::config_text;
use mcdata_steering::Congestion;
use serde::Deserialize;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Limits {
    pub(crate) file_size: Option<u64>,
    pub(crate) text_size: Option<u64>,
    /// A longer text must take the media plane.
    pub(crate) signalling_size: Option<u64>,
    /// A file no larger than this is made mandatory (11.2).
    pub(crate) auto_receive_size: Option<u64>,
    /// Octets a second, for each download that is not an emergency.
    pub(crate) download_rate: Option<u32>,
    /// Octets a second, for each file that comes in by MSRP and is not an emergency.
    pub(crate) upload_rate: Option<u32>,
    file_seconds: Option<u32>,
    registration_seconds: Option<u32>,
    session_seconds: Option<u32>,
    store_seconds: Option<u32>,
    announce_seconds: Option<u32>,
    transfer_seconds: Option<u32>,
    /// The octets that one transmission may bring to all its recipients together.
    pub(crate) transfer_size: Option<u64>,
    #[serde(default)]
    pub(crate) warn_of_release: bool,
    warning_seconds: Option<u32>,
    #[serde(default, deserialize_with = "config_text::any_case")]
    pub(crate) extension: Extension,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Extension {
    #[default]
    Grant,
    Refuse,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Capacity {
    /// The files that may run at once.
    pub(crate) transmissions: Option<usize>,
    #[serde(default, deserialize_with = "config_text::any_case")]
    pub(crate) answer: Congestion,
    retry_seconds: Option<u32>,
}

impl Capacity {
    pub(crate) fn retry_seconds(&self) -> u32 {
        self.retry_seconds.unwrap_or(5)
    }
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Reports {
    /// Each client is configured to report its position so often.
    pub(crate) position_seconds: Option<u32>,
    aggregate_seconds: Option<u32>,
    redeliver_seconds: Option<u32>,
}

fn seconds(seconds: u32) -> Duration {
    Duration::from_secs(seconds.into())
}

impl Limits {
    pub(crate) fn of_size(&self) -> mcdata_client::Limits {
        let Self { file_size, text_size, signalling_size, auto_receive_size, .. } = *self;
        mcdata_client::Limits { file_size, text_size, signalling_size, auto_receive_size }
    }

    pub(crate) fn session_seconds(&self) -> u32 {
        self.session_seconds.unwrap_or(1800).max(1)
    }

    /// How long something is kept for a user who is away.
    pub(crate) fn storage(&self) -> Duration {
        seconds(self.store_seconds.unwrap_or(3600))
    }

    pub(crate) fn announcement_interval(&self) -> Option<Duration> {
        Some(self.announce_seconds.unwrap_or(60)).filter(|&it| it > 0).map(seconds)
    }

    pub(crate) fn transfer_time(&self) -> Option<Duration> {
        self.transfer_seconds.map(|it| seconds(it.max(1)))
    }

    /// TDC3.
    pub(crate) fn warning_time(&self) -> Duration {
        seconds(self.warning_seconds.unwrap_or(15))
    }

    /// The longest that a file is kept: TDC2.
    pub(crate) fn file_lifetime(&self) -> Duration {
        seconds(self.file_seconds.unwrap_or(24 * 3600))
    }

    pub(crate) fn registration(&self) -> Duration {
        seconds(self.registration_seconds.unwrap_or(600).max(1))
    }
}

impl Reports {
    /// TDC1, if reports on group messages are aggregated.
    pub(crate) fn aggregation(&self) -> Option<Duration> {
        self.aggregate_seconds.filter(|&it| it > 0).map(seconds)
    }

    /// TDP1.
    pub(crate) fn redelivery(&self) -> Duration {
        seconds(self.redeliver_seconds.unwrap_or(60))
    }
}
