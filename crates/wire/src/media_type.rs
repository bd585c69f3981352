//! The media types of annexes D and E, and those borrowed from other standards.

pub const INFO: &str = "application/vnd.3gpp.mcdata-info+xml";
pub const SIGNALLING: &str = "application/vnd.3gpp.mcdata-signalling";
pub const PAYLOAD: &str = "application/vnd.3gpp.mcdata-payload";
pub const FILE: &str = "application/vnd.3gpp.mcdata-file";
pub const SDP: &str = "application/sdp";
pub const RESOURCE_LISTS: &str = "application/resource-lists+xml";
pub const LOCATION: &str = "application/vnd.3gpp.mcdata-location-info+xml";
pub const AFFILIATION_COMMAND: &str = "application/vnd.3gpp.mcdata-affiliation-command+xml";
pub const MBMS_USAGE: &str = "application/vnd.3gpp.mcdata-mbms-usage-info+xml";
/// A service announcement file.
pub const RELATED: &str = "multipart/related";
pub const PIDF: &str = "application/pidf+xml";
pub const POC_SETTINGS: &str = "application/poc-settings+xml";
pub const SIMPLE_FILTER: &str = "application/simple-filter+xml";
pub const XCAP_DIFF: &str = "application/xcap-diff+xml";
pub const SIGNATURES: &str = "application/vnd.3gpp.mcptt-signed+xml";
pub(crate) const MCPTT_INFO: &str = "application/vnd.3gpp.mcptt-info+xml";
pub const MIKEY: &str = "application/mikey";
pub const OCTET_STREAM: &str = "application/octet-stream";
