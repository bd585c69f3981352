//! Releases, holdups, deadlines and sessions as a person reads them.

use indicatif::DecimalBytes;
use mcdata_desk::{Event, HoldupKind, Priority, UserId, plain_line};

use super::words::{Names, local_time, shouted};

impl Names {
    fn cause(&self, by: Option<&UserId>, reason: Option<&str>) -> String {
        let who = by.map_or("the network", |user| self.of(user.as_str()));
        reason.map_or(who.to_owned(), |reason| format!("{who} ({})", plain_line(reason)))
    }

    pub(super) fn describe_control(&self, event: &Event) -> Option<String> {
        Some(match event {
            Event::ReleaseIntent { id, reason, by } => {
                format!("File {id} is about to be ended by {}", self.cause(by.as_ref(), reason.as_deref()))
            }
            Event::Released { id, reason, by } => {
                format!("File {id} was ended by {}", self.cause(by.as_ref(), reason.as_deref()))
            }
            Event::ExtensionRequest { remaining, .. } => {
                let left = remaining.map(|octets| format!(", with {} left to send", DecimalBytes(octets)));
                format!("The sender asks for more time{}.", left.unwrap_or_default())
            }
            Event::Deadline { missing, sends_again, .. } => {
                let names: Vec<_> = missing.iter().map(|user| self.of(user.as_str())).collect();
                let again = if *sends_again { " It is sent again." } else { "" };
                format!("The deadline has passed. Missing: {}.{again}", names.join(", "))
            }
            Event::Extension { granted, .. } => {
                format!("More time was {}.", if *granted { "granted" } else { "refused" })
            }
            Event::Holdup { kind, retry_at, .. } => {
                let what = match kind {
                    HoldupKind::Busy => "The network is congested, and refuses it for now.",
                    HoldupKind::Queued => "The network is congested, and has queued it.",
                    HoldupKind::Withheld => "The network withholds the permission to send for now.",
                    HoldupKind::Stored => "No recipient has answered. The network keeps it for them.",
                };
                retry_at.map_or(what.to_owned(), |at| {
                    format!("{what} It may be tried again from {}.", local_time(at))
                })
            }
            Event::Session { party, open: true, priority, .. } => {
                let priority =
                    if *priority > Priority::Normal { shouted(*priority) } else { priority.to_string() };
                format!("The session with {} is open, and its priority is {priority}.", self.party(party))
            }
            Event::Session { party, by, reason, .. } => {
                let cause = self.cause(by.as_ref(), reason.as_deref());
                format!("The session with {} was ended by {cause}", self.party(party))
            }
            _ => return None,
        })
    }
}
