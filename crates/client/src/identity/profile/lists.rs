//! The entries of a profile's lists.

use mcdata_wire::{GroupId, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::identity::config_text::ConfigError;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub id: GroupId,
    pub name: Option<String>,
    #[serde(default)]
    pub members: Vec<UserId>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub protected: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contact {
    pub id: UserId,
    pub name: String,
    #[serde(default, skip_serializing_if = "Role::is_unit")]
    pub role: Role,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    #[default]
    Unit,
    Dispatcher,
}

impl Role {
    fn is_unit(&self) -> bool {
        *self == Self::Unit
    }
}

/// One of the network's enhanced statuses (14.2.1).
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct StatusValue {
    pub id: u16,
    pub text: String,
}

impl Group {
    pub(crate) const MAX_MEMBERS: usize = 10_000;

    pub fn name(&self) -> &str {
        self.name.as_deref().filter(|name| !name.is_empty()).unwrap_or(self.id.user_part())
    }

    /// Checks a file's groups for what no single line shows.
    pub fn check_all(groups: &[Self]) -> Result<(), ConfigError> {
        for (index, Self { id, members, .. }) in groups.iter().enumerate() {
            if groups.iter().take(index).any(|earlier| earlier.id == *id) {
                return Err(ConfigError::new(format!("the group {id} is listed twice")));
            }
            if members.len() > Self::MAX_MEMBERS {
                return Err(ConfigError::new(format!("the group {id} is over the limit of 10,000 members")));
            }
        }
        Ok(())
    }
}
