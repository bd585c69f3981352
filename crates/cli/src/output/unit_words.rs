//! Units, as a person reads of them.

use chrono::{DateTime, Utc};
use mcdata_desk::{Absence, Event, GroupId, NearUnit, Position, PositionFault, Unit, plain_line, role_name};

use super::words::{Names, local_time};

fn place(position: Position, at: DateTime<Utc>) -> String {
    format!("{position}, as of {}", local_time(at))
}

pub(super) fn since(Absence { since, is_exact }: Absence) -> String {
    format!("since {}{}", local_time(since), if is_exact { "" } else { " or earlier" })
}

impl Names {
    /// `left` are those of its groups that it is not in.
    pub(crate) fn standing<'a>(
        &self,
        Unit { state, signed_in, absence, aliases, .. }: &Unit,
        left: impl Iterator<Item = &'a GroupId>,
    ) -> String {
        let presence = match signed_in {
            Some(true) => "signed in",
            Some(false) => "signed out",
            None => "unknown",
        };

        let facts = (absence.map(since).into_iter())
            .chain(left.map(|it| format!("not in {}", self.of(it.as_str()))))
            .chain(aliases.iter().map(|it| format!("as {}", role_name(it))))
            .chain(state.status_text.as_deref().map(plain_line))
            .chain(state.position.zip(state.position_at).map(|(position, at)| place(position, at)));
        format!("{presence:<11} {:<20} {}", self.of(state.user.as_str()), Vec::from_iter(facts).join("; "))
            .trim_end()
            .to_owned()
    }

    pub(crate) fn near(&self, NearUnit { user, metres, position_at, status_text }: &NearUnit) -> String {
        let status = status_text.as_deref().map_or("no status".to_owned(), plain_line);
        format!("{metres:>6} m  {:<20} {status}; as of {}", self.of(user.as_str()), local_time(*position_at))
    }

    pub(super) fn describe_unit(&self, event: &Event) -> Option<String> {
        match event {
            Event::Presence { group, user, signed_in, initial: false } => Some(format!(
                "{} {} {}.",
                self.of(user.as_str()),
                if *signed_in { "has joined" } else { "has left" },
                self.of(group.as_str())
            )),
            Event::Position { user, latitude, longitude, measured_at, fault } => {
                let words = match fault {
                    Some(PositionFault::NoFix) => "does not know where it is".to_owned(),
                    Some(PositionFault::Impossible) => {
                        "gives a position that is no place on earth".to_owned()
                    }
                    Some(PositionFault::NoAnswer) => "has not said where it is".to_owned(),
                    None => format!(
                        "is at {}",
                        place(Position { latitude: (*latitude)?, longitude: (*longitude)? }, (*measured_at)?)
                    ),
                };
                Some(format!("{} {words}.", self.of(user.as_str())))
            }
            _ => None,
        }
    }
}
