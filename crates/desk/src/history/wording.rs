//! What happened to an item, in the words that the report and the command line share.

use chrono::{DateTime, Utc};
use mcdata_store::{
    Item, ItemState, Party, Release, ReleaseStage, Report, Status,
    history::{Happening, What},
};
use mcdata_wire::{SipUri, UserId};

/// Of a longer list, only the number is told.
const MOST_NAMED: usize = 6;

/// One line of a timeline. All but `act` may be the network's text.
pub struct Told {
    pub who: String,
    pub act: String,
    /// Whom it was done to, or why.
    pub detail: Option<String>,
    /// The file's name, or the text.
    pub subject: String,
    /// When that went, if this came after. It tells one send of a file from another.
    pub sent_at: Option<DateTime<Utc>>,
}

pub fn duration(milliseconds: u64) -> String {
    match milliseconds / 1000 {
        0..60 => format!("{:.1} s", milliseconds as f64 / 1000.0),
        seconds @ 60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

impl Told {
    pub fn of(Happening { at, by, item, what, .. }: &Happening, name_of: &dyn Fn(SipUri) -> String) -> Self {
        let name = |user: &UserId| name_of(user.clone().into());
        let list = |users: &[UserId]| match users.len() {
            ..=MOST_NAMED => users.iter().map(name).collect::<Vec<_>>().join(", "),
            count => format!("{count} recipients"),
        };
        let desk = format!("{}'s desk", name(&item.account));
        let (nobody, act, detail) = match what {
            What::Went => {
                let to = match &item.party {
                    Party::User(user) => Some(name(if item.outgoing { user } else { &item.account })),
                    Party::Group(group) => Some(name_of(group.clone().into())),
                    Party::Unknown => None,
                };
                let act = if item.file.is_some() { "sent" } else { "wrote" };
                ("Unknown", act.to_owned(), to.map(|it| format!("to {it}")))
            }
            What::Stopped { state, reason } => {
                (desk.as_str(), stop(*state).to_owned(), reason.as_deref().map(aside))
            }
            What::Answered { user, report } => {
                (desk.as_str(), answer(report), by.is_none().then(|| format!("for {}", name(user))))
            }
            What::Chased { users, went: true, .. } => {
                (desk.as_str(), "sent again".to_owned(), Some(format!("to {}", list(users))))
            }
            What::Chased { users, reason, .. } => {
                let why = aside(reason.as_deref().unwrap_or("it had not got through"));
                (desk.as_str(), "tried to send again".to_owned(), Some(format!("to {} {why}", list(users))))
            }
            What::DeadlineMissed { users } => {
                (desk.as_str(), "deadline missed".to_owned(), Some(format!("by {}", list(users))))
            }
            What::Released { step } => {
                let act = release(item, step);
                // The desk's own words for no reason say nothing more.
                let reason = step.reason.as_deref().filter(|it| !it.starts_with(&format!("{act} by ")));
                ("The network", act.to_owned(), reason.map(aside))
            }
        };
        let subject =
            item.file.as_ref().map(|it| &it.name).or(item.text.as_ref()).cloned().unwrap_or_default();
        let sent_at = item.sent_at.filter(|it| it < at);
        Self { who: by.as_ref().map_or(nobody.to_owned(), name), act, detail, subject, sent_at }
    }
}

fn aside(reason: &str) -> String {
    format!("({reason})")
}

fn stop(state: ItemState) -> &'static str {
    match state {
        ItemState::Cancelled => "cancelled",
        ItemState::Held => "held back, since it had waited too long",
        _ => "refused, and not sent",
    }
}

fn answer(report: &Report) -> String {
    match (report.status, report.stated_at) {
        (Status::Failed, None) => "refused by the server".to_owned(),
        (Status::Expired, None) => "no longer on offer".to_owned(),
        (Status::NoReport, _) => "may not report".to_owned(),
        (Status::Delivered, _) => "received".to_owned(),
        (Status::Undelivered, _) => "could not take".to_owned(),
        (status, _) if report.aggregated => format!("{}, at this time or earlier", status.as_str()),
        (status, _) => status.as_str().to_owned(),
    }
}

fn release(item: &Item, step: &Release) -> &'static str {
    match step.stage {
        ReleaseStage::Warned => "warned of its end",
        ReleaseStage::ExtensionAsked => "asked for more time",
        ReleaseStage::Extended => "granted more time",
        ReleaseStage::ExtensionRefused => "refused more time",
        ReleaseStage::Released if step.by.is_some() && step.by == item.sender => "recalled",
        ReleaseStage::Released => "ended",
    }
}
