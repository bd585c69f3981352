//! Events as a person reads them.

use std::{collections::HashMap, fmt::Write};

use chrono::{DateTime, Local, Utc};
use indicatif::DecimalBytes;
use mcdata_desk::{
    AliasId, Code, Event, GroupId, Item, LinkState, Named, Outcome, Party, Position, Priority, Problem,
    Profile, Progress, Protection, Status, UserId, plain_line,
};

/// The names that a profile gives to IDs.
#[derive(Default)]
pub(crate) struct Names(HashMap<String, String>);

impl From<&Profile> for Names {
    fn from(profile: &Profile) -> Self {
        let users = profile.contacts.iter().map(|contact| (contact.id.to_string(), contact.name.clone()));
        let groups = profile.groups.iter().map(|group| (group.id.to_string(), group.name().to_owned()));
        let own = (profile.user.to_string(), profile.name_of(&profile.user).to_owned());
        Self(users.chain(groups).chain([own]).collect())
    }
}

impl From<Vec<Named>> for Names {
    fn from(names: Vec<Named>) -> Self {
        Self(names.into_iter().map(|named| (named.id.to_string(), named.name)).collect())
    }
}

pub(super) fn local_time(time: DateTime<Utc>) -> String {
    time.with_timezone(&Local).format("%Y-%m-%d %H:%M:%S").to_string()
}

pub(super) fn status(status: Status) -> String {
    status.as_str().replace('-', " ")
}

pub(super) fn shouted(priority: Priority) -> String {
    priority.to_string().replace('-', " ").to_uppercase()
}

/// Empty if there is nothing to say.
pub(super) fn protection_in_words(protection: Protection) -> &'static str {
    match protection {
        Protection::Clear | Protection::Unknown => "",
        Protection::Protected => "protected",
        Protection::Exposed => "NOT PROTECTED",
        Protection::Locked | Protection::Unreadable => "could not be read",
    }
}

fn protection(protected: bool, exposed: bool) -> &'static str {
    match (protected, exposed) {
        (_, true) => ", NOT PROTECTED",
        (true, _) => ", protected",
        _ => "",
    }
}

fn marks(priority: Priority, alias: Option<&AliasId>, off_network: bool, recovered: bool) -> String {
    let role = alias.map(|alias| format!(", as {}", alias.user_part()));
    role.into_iter()
        .chain((priority > Priority::Normal).then(|| format!(", {}", shouted(priority))))
        .chain(off_network.then(|| ", off-network".to_owned()))
        .chain(recovered.then(|| ", recovered".to_owned()))
        .collect()
}

pub(super) fn problem(problem: &Problem) -> String {
    let numbers =
        [problem.sip_status.map(|it| format!("SIP {it}")), problem.warning.map(|it| format!("warning {it}"))];
    let note = match problem.code {
        Code::SignInNeeded | Code::SignInRevoked => {
            "`mcdata sign-in`; with no keyring, add --sign-in to each command"
        }
        Code::PasswordNeeded | Code::WrongPassword => {
            "`mcdata doctor` asks for it on a terminal; a script sets MCDATA_SIP_PASSWORD"
        }
        _ => &numbers.into_iter().flatten().collect::<Vec<_>>().join(", "),
    };
    if note.is_empty() { problem.message.clone() } else { format!("{} ({note})", problem.message) }
}

pub(super) fn pace(progress: &Progress) -> String {
    match (progress.rate, progress.seconds_left) {
        (0, _) => String::new(),
        (rate, Some(seconds)) => {
            format!("{}/s, {}:{:02} left", DecimalBytes(rate), seconds / 60, seconds % 60)
        }
        (rate, None) => format!("{}/s", DecimalBytes(rate)),
    }
}

impl Names {
    pub(crate) fn of<'a>(&'a self, id: &'a str) -> &'a str {
        self.0.get(id).map_or(id, String::as_str)
    }

    pub(super) fn party<'a>(&'a self, party: &'a Party) -> &'a str {
        if let Party::Role(alias) = party {
            return alias.user_part();
        }
        self.of(party.group().map(GroupId::as_str).or(party.user().map(UserId::as_str)).unwrap_or_default())
    }

    fn route(&self, from: Option<&UserId>, group: Option<&GroupId>, to: Option<&UserId>) -> String {
        let from = from.map_or("Unknown sender", |user| self.of(user.as_str()));
        match group.map(GroupId::as_str).or(to.map(UserId::as_str)) {
            Some(to) => format!("{from} to {}", self.of(to)),
            None => from.to_owned(),
        }
    }

    /// Empty for an event that says nothing to a person.
    pub(super) fn describe(&self, event: &Event) -> String {
        let now = local_time(Utc::now());
        match event {
            Event::Ready => "ready".to_owned(),
            Event::Link { state: LinkState::Down, reason } => {
                format!("{now}  Link lost. {}", reason.as_deref().unwrap_or_default())
            }
            Event::Link { state: LinkState::Up, .. } => format!("{now}  Connected."),
            Event::Alert {
                group,
                user,
                active,
                latitude,
                longitude,
                ad_hoc,
                unverified,
                off_network,
                ..
            } => {
                let position =
                    latitude.zip(*longitude).map(|(latitude, longitude)| Position { latitude, longitude });
                let position = position.filter(|_| *active);
                let who = self.whose(user.as_ref(), group.as_ref(), ad_hoc.as_ref(), position);
                let kind = if *unverified { "UNVERIFIED EMERGENCY ALERT:" } else { "EMERGENCY ALERT:" };
                format!("{now}  {} {who}", if *active { kind } else { "Alert cancelled:" })
                    + if *off_network { " (off-network)" } else { "" }
            }
            Event::GroupState { group, state: Priority::Normal } => {
                format!("{now}  {} is back to normal.", self.of(group.as_str()))
            }
            Event::GroupState { group, state } => {
                format!("{now}  {}: {}", shouted(*state), self.of(group.as_str()))
            }
            Event::Payload { from, group, application, size, handled, protected, exposed, .. } => {
                let fate = if *handled {
                    "given to its program"
                } else {
                    "discarded, since the settings name no program for it"
                };
                let route =
                    self.route(from.as_ref(), group.as_ref(), None) + protection(*protected, *exposed);
                format!("{now}  {route}: {size} bytes for application {}, {fate}", plain_line(application))
            }
            Event::Sent { id } => format!("{now}  Sent as {id}"),
            Event::Report { from, status: new, .. } => self.report(from, &status(*new)),
            Event::Reply { from, text, .. } => {
                format!("{now}  {} replied: {}", self.of(from.as_str()), plain_line(text))
            }
            Event::Message {
                id,
                from,
                group,
                to,
                audience,
                text,
                time,
                priority,
                alias,
                off_network,
                recovered,
                protected,
                exposed,
                ..
            } => {
                let mut route = self.route(from.as_ref(), group.as_ref(), to.as_ref());
                if !audience.is_empty() {
                    route += &format!(" to {}", self.parties(audience));
                }
                let marks = marks(*priority, alias.as_ref(), *off_network, *recovered)
                    + protection(*protected, *exposed);
                // Indented, so that no line of a text can pass for an event.
                format!("{}  {route}{marks} ({id})\n    {}", local_time(*time), text.replace('\n', "\n    "))
            }
            Event::FileOffer {
                id,
                from,
                group,
                name,
                size,
                mandatory,
                time,
                priority,
                alias,
                off_network,
                recovered,
                ..
            } => {
                let marks = marks(*priority, alias.as_ref(), *off_network, *recovered);
                let route = self.route(from.as_ref(), group.as_ref(), None);
                let size = size.map_or("size unknown".to_owned(), |size| DecimalBytes(size).to_string());
                let kind = if *mandatory { "Mandatory" } else { "Offered" };
                format!(
                    "{}  {route}{marks} ({id})\n    {kind} file: {}, {size}",
                    local_time(*time),
                    plain_line(name)
                )
            }
            Event::Unreadable { id, from, group, reason, priority, .. } => {
                let route = self.route(from.as_ref(), group.as_ref(), None);
                format!(
                    "{now}  {route}{} ({id})\n    {}",
                    marks(*priority, None, false, false),
                    plain_line(reason)
                )
            }
            Event::Nearby { user, present, .. } => format!(
                "{now}  {} {}",
                self.of(user.as_str()),
                if *present { "is nearby." } else { "has gone." }
            ),
            Event::FileSaved { path, repaired, protected, exposed, .. } => {
                let way = repaired.map(|it| format!(", by broadcast with {} of repair", DecimalBytes(it)));
                format!(
                    "{now}  Saved {}{}{}",
                    path.display(),
                    protection(*protected, *exposed),
                    way.unwrap_or_default()
                )
            }
            Event::FileFailed { id, reason } => format!("{now}  File {id} was not saved. {reason}"),
            Event::Missed => format!("{now}  Some events came too fast to print. They are stored."),
            _ => self
                .describe_control(event)
                .or(self.describe_unit(event))
                .map(|words| format!("{now}  {words}"))
                .unwrap_or_default(),
        }
    }

    pub(super) fn report(&self, from: &UserId, status: &str) -> String {
        format!("{}  {}: {status}", local_time(Utc::now()), self.of(from.as_str()))
    }

    /// Names whoever lacks it, once there is any news at all.
    pub(super) fn summary(&self, item: &Item, recipients: &[Outcome]) -> String {
        if recipients.iter().all(|it| it.status == Status::NoReport) {
            return match recipients {
                [] => "No reports.".to_owned(),
                [only] => format!("No report from {}{}.", self.of(only.user.as_str()), away(only)),
                all => format!("No reports from the {} recipients.", all.len()),
            };
        }
        let (have, lack): (Vec<_>, Vec<_>) = recipients.iter().partition(|it| it.status.has_it());
        let mut text = format!("{} of {} have it.", have.len(), recipients.len());
        for it @ Outcome { user, status: last, older_version, .. } in lack {
            _ = write!(
                text,
                "\n  {:<12} {}{}{}",
                item.status_in_words(*last),
                self.of(user.as_str()),
                only_older(*older_version),
                away(it)
            );
        }
        text
    }

    pub(super) fn replies(&self, recipients: &[Outcome]) -> String {
        let replied = recipients.iter().filter(|it| it.reply.is_some()).count();
        let mut text = format!("{replied} of {} have replied.", recipients.len());
        for it @ Outcome { user, status: last, reply, .. } in recipients {
            let state = if reply.is_some() { "replied".to_owned() } else { status(*last) };
            _ = write!(
                text,
                "\n  {state:<12} {}{}{}",
                self.of(user.as_str()),
                quoted(reply.as_deref()),
                away(it)
            );
        }
        text
    }
}

fn away(it: &Outcome) -> &'static str {
    if it.signed_in == Some(false) && it.reply.is_none() { " (signed out)" } else { "" }
}

pub(super) fn only_older(version: Option<u32>) -> String {
    version.map(|it| format!(", who has only version {it}")).unwrap_or_default()
}

pub(super) fn quoted(reply: Option<&str>) -> String {
    reply.map(|it| format!(": “{}”", plain_line(it))).unwrap_or_default()
}
