//! Who may not send or receive what, and where.

use mcdata_client::config_text::{self, ConfigError, demand};
use mcdata_wire::{Metadata, Position, UserId};
use serde::Deserialize;

use crate::{
    directory::Directory,
    network::{Role, User},
};

/// It denies when every condition that it states holds.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rule {
    /// What the lab's decisions call it, if not by its line.
    pub(crate) name: Option<String>,
    #[serde(deserialize_with = "config_text::any_case")]
    action: Act,
    #[serde(default)]
    types: Vec<String>,
    #[serde(default, deserialize_with = "config_text::any_case")]
    role: Option<Role>,
    inside: Option<Area>,
    outside: Option<Area>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Act {
    Send,
    Receive,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Area {
    #[serde(deserialize_with = "config_text::degrees")]
    pub(crate) centre: [f64; 2],
    pub(crate) kilometres: f64,
}

impl Area {
    pub(crate) fn is_sound(self) -> bool {
        Position::new(self.centre).is_some() && self.kilometres > 0.0
    }
    /// A user whose position is not known is inside no area.
    pub(crate) fn holds(self, position: Option<Position>) -> bool {
        Position::new(self.centre)
            .zip(position)
            .is_some_and(|(centre, it)| centre.kilometres_to(it) <= self.kilometres)
    }
}

impl Rule {
    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        demand(
            [self.inside, self.outside].into_iter().flatten().all(Area::is_sound),
            &format!(
                "an area of the [[deny]] rule {} needs `centre = [latitude, longitude]`, and `kilometres` above 0",
                self.name.as_deref().unwrap_or_default()
            ),
        )
    }

    fn denies(&self, user: &User, act: Act, content: &Metadata) -> bool {
        self.action == act
            && (self.types.is_empty() || self.types.iter().any(|pattern| content.is_of_type(pattern)))
            && self.role.is_none_or(|role| role == user.role)
            && self.inside.is_none_or(|area| area.holds(user.whereabouts()))
            && self.outside.is_none_or(|area| !area.holds(user.whereabouts()))
    }
}

impl Directory {
    pub(crate) fn allows(&self, user: &UserId, act: Act, content: &Metadata) -> bool {
        let rule = self
            .user(user)
            .and_then(|user| self.network.rules.iter().find(|rule| rule.denies(user, act, content)));
        let Some(Rule { name, .. }) = rule else { return true };
        let (verb, what) =
            (if act == Act::Send { "send" } else { "receive" }, content.name.as_deref().unwrap_or("a text"));
        self.decisions.note(format!(
            "{user} may not {verb} {what}, by the [[deny]] rule {}.",
            name.as_deref().unwrap_or_default()
        ));
        false
    }
}
