//! Who is there, where, and in what role.

use chrono::{DateTime, Utc};
use mcdata_store::{Absence, UnitState};
use mcdata_wire::{AliasId, GroupId, UserId};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Roster {
    /// Every member and contact but the user, and whoever else has given a status or a position.
    pub units: Vec<Unit>,
    pub groups: Vec<GroupPresence>,
    pub roles: Vec<RoleHolders>,
    pub ad_hoc: Vec<AdHocName>,
}

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Unit {
    #[serde(flatten)]
    pub state: UnitState,
    /// Null where the server does not say.
    pub signed_in: Option<bool>,
    pub absence: Option<Absence>,
    /// Those of the desk's groups that it is affiliated to.
    pub groups: Vec<GroupId>,
    pub aliases: Vec<AliasId>,
    pub is_desk: bool,
    pub is_free: bool,
    /// Of the latest attempt. The last good position stays.
    pub position_fault: Option<PositionFault>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PositionFault {
    /// The unit does not know where it is.
    NoFix,
    Impossible,
    NoAnswer,
}

/// Both numbers count the user too.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct GroupPresence {
    pub id: GroupId,
    /// Null while that is not known.
    pub affiliated: Option<usize>,
    pub members: usize,
    pub trouble: Option<WatchTrouble>,
}

/// Why the server's list is not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum WatchTrouble {
    Refused,
    Silent,
    Partial,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct RoleHolders {
    pub id: AliasId,
    pub name: String,
    /// Null while they are not known.
    pub holders: Option<Vec<UserId>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct AdHocName {
    pub id: GroupId,
    pub name: String,
}

/// Those whose positions have been asked for. A `position` event follows for each.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Locating {
    pub users: Vec<UserId>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS, JsonSchema)]
pub struct NearUnit {
    pub user: UserId,
    /// In a straight line.
    pub metres: u32,
    pub position_at: DateTime<Utc>,
    pub status_text: Option<String>,
}
