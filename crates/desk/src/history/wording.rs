//! What happened to an item, in the words that the report and the command line share.

use chrono::{DateTime, Utc};
use mcdata_store::{
    IncidentAct, Item, ItemState, Party, Release, ReleaseStage, Report, Status,
    history::{Happening, What},
};
use mcdata_wire::{SipUri, UserId};

use crate::role_name;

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
                    Party::Role(_) | Party::Several => Some(parties_in_words(item.parties(), name_of)),
                    Party::Unknown => None,
                };
                let act = match item.file {
                    Some(_) if item.version > 1 => format!("sent version {}", item.version),
                    Some(_) => "sent".to_owned(),
                    None if item.needs_reply => "asked for a reply".to_owned(),
                    None => "wrote".to_owned(),
                };
                let late = item
                    .stated_at
                    .filter(|_| item.recovered)
                    .and_then(|it| u64::try_from((item.at - it).num_milliseconds()).ok());
                let late = late
                    .map(|it| {
                        format!(" (recovered from the message store, {} after it was sent)", duration(it))
                    })
                    .unwrap_or_default();
                (
                    "Unknown",
                    act,
                    to.map(|it| format!("{} {it}{late}", if item.needs_reply { "from" } else { "to" })),
                )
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
            What::SignedOut { is_exact: true, .. } => (desk.as_str(), "signed out".to_owned(), None),
            What::SignedOut { .. } => {
                (desk.as_str(), "was signed out".to_owned(), Some("since then or earlier".to_owned()))
            }
            What::SignedIn { .. } => (desk.as_str(), "signed in".to_owned(), None),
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

pub fn parties_in_words<'a>(
    parties: impl IntoIterator<Item = &'a Party>,
    name_of: &dyn Fn(SipUri) -> String,
) -> String {
    let name = |party: &Party| match party {
        Party::Group(id) => Some(name_of(id.clone().into())),
        Party::User(id) => Some(name_of(id.clone().into())),
        Party::Role(id) => Some(format!("the role {}", role_name(id))),
        Party::Several | Party::Unknown => None,
    };
    parties.into_iter().filter_map(name).collect::<Vec<_>>().join(", ")
}

/// What was done, and to whom or in what words. The second may be the network's text.
pub fn step_in_words(act: &IncidentAct, name_of: &dyn Fn(SipUri) -> String) -> (&'static str, String) {
    match act {
        IncidentAct::Open { parties } if parties.is_empty() => ("opened the incident", String::new()),
        IncidentAct::Open { parties } => ("opened the incident with", parties_in_words(parties, name_of)),
        IncidentAct::Add { parties } => ("added", parties_in_words(parties, name_of)),
        IncidentAct::Remove { parties } => ("took out", parties_in_words(parties, name_of)),
        IncidentAct::Note { text } => ("noted:", text.clone()),
        IncidentAct::Rename { name, reference: None } => ("named it", name.clone()),
        IncidentAct::Rename { name, reference: Some(reference) } => {
            ("named it", format!("{name} ({reference})"))
        }
        IncidentAct::Close => ("closed the incident", String::new()),
        IncidentAct::Reopen => ("reopened the incident", String::new()),
    }
}

fn aside(reason: &str) -> String {
    format!("({reason})")
}

fn stop(state: ItemState) -> &'static str {
    match state {
        ItemState::Cancelled => "cancelled",
        ItemState::Held => "held back, since it had waited too long",
        ItemState::Sent => "refused in part",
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
