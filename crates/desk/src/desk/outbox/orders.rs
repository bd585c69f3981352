//! What can be found wrong with an order before it reaches the outbox.

use std::collections::HashSet;

use mcdata_client::{
    Limits, Profile, Target,
    rights::{Right, Towards},
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Party, Wanted};
use mcdata_wire::{AliasId, Priority, UserId};

use crate::{
    FileRoute, RouteQuestion,
    desk::outbox::chase::check_deadline,
    problems::check_size,
    protocol::{FileOrder, LocalFile, TextOrder},
};

const MAX_AUDIENCE: usize = 1000;

impl TextOrder {
    /// Finds what can be found wrong without the network or the data folder.
    pub fn check(&self, profile: &Profile) -> Result<(), Problem> {
        let parties = self.parties();
        check_audience(&parties, self.incident.is_some(), self.priority, profile)?;
        check_alias(self.alias.as_ref(), profile)?;
        if self.status.is_some() && (self.incident.is_some() || !matches!(parties[..], [Party::Group(_)])) {
            let sentence = "A status can be sent only to a group. Choose one.";
            return Err(Problem::new(Code::BadRecipient, sentence));
        }
        if self.status.is_none() && self.text.trim().is_empty() {
            return Err(Problem::new(Code::EmptyText, "There is nothing to send. Write a message first."));
        }
        if self.wanted == Some(Wanted::Download) {
            let sentence = "A text cannot be downloaded. Ask for delivery, read or both.";
            return Err(Problem::new(Code::BadCommand, sentence));
        }
        check_deadline(self.deadline, self.chases, self.wanted.is_some() || self.needs_reply)?;
        let named = parties.iter().filter(|_| self.incident.is_none());
        any_of(named.map(|party| self.check_for(party, profile)))
    }

    pub(crate) fn parties(&self) -> Vec<Party> {
        each_once([&self.to].into_iter().chain(&self.also).cloned())
    }

    /// What the network's documents rule out for one party.
    pub(crate) fn check_for(&self, party: &Party, profile: &Profile) -> Result<(), Problem> {
        let right = if self.status.is_some() { Right::Status } else { Right::Text };
        check_rights(right, party, self.priority, profile)?;
        let limits = (profile.limits_for(party.group()).text(), Limits::MAX_TEXT);
        check_size(self.text.len() as u64, limits, "text", "Shorten it, or send it as a file.")
    }
}

impl FileOrder {
    /// Finds what can be found wrong without the network or the data folder.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn check(&self, profile: &Profile) -> Result<LocalFile, Problem> {
        let parties = self.parties();
        let has_more = self.incident.is_some() || self.replaces.is_some();
        check_audience(&parties, has_more, self.priority, profile)?;
        check_alias(self.alias.as_ref(), profile)?;
        self.check_chosen(profile)?;
        if self.available_for == Some(0) {
            let sentence = "A file must be available for a second at least. Give a longer time.";
            return Err(Problem::new(Code::BadCommand, sentence));
        }
        check_deadline(self.deadline, self.chases, !self.no_report)?;
        let file = LocalFile::inspect(&self.path)?;
        let named = parties.iter().filter(|_| !has_more);
        any_of(named.map(|party| self.check_for(party, file.size, profile))).map(|()| file)
    }

    pub(crate) fn parties(&self) -> Vec<Party> {
        each_once([&self.to].into_iter().chain(&self.also).cloned())
    }

    /// What the network's documents rule out for one party.
    pub(crate) fn check_for(&self, party: &Party, size: u64, profile: &Profile) -> Result<(), Problem> {
        check_rights(Right::File, party, self.priority, profile)?;
        check_size(
            size,
            (profile.limits_for(party.group()).file(), Limits::MAX_FILE),
            "file",
            "Send a smaller one.",
        )?;
        let objection = self.route(party, size, self.priority, profile).objection;
        objection.map_or(Ok(()), |it| it.refuse(size, profile.inline_file_size(party.group())))
    }

    fn check_chosen(&self, profile: &Profile) -> Result<(), Problem> {
        let bad_choice = |sentence: String| Err(Problem::new(Code::BadRecipient, sentence));
        let is_to_one_group =
            self.to.group().is_some() && self.parties().len() == 1 && self.incident.is_none();
        if !self.only.is_empty() && !is_to_one_group {
            return bad_choice(
                "Members can be chosen only from a group. Send to one group, or choose none.".to_owned(),
            );
        }
        let members = known_members(&self.to, profile);
        for user in &self.only {
            check_party(&Party::User(user.clone()), profile)?;
            if !members.is_empty() && !members.contains(user) {
                return bad_choice(format!(
                    "{user} is not a member of this group. Check the ID, or send to that user directly."
                ));
            }
        }
        Ok(())
    }

    /// How it would travel, at the priority that it goes out with.
    pub(crate) fn route(&self, party: &Party, size: u64, priority: Priority, profile: &Profile) -> FileRoute {
        RouteQuestion {
            size: Some(size),
            priority,
            via: self.via,
            available_for: self.available_for,
            group: party.group().cloned(),
        }
        .answer(profile)
    }
}

/// In their order, and without the party that stands for none.
pub(crate) fn each_once(parties: impl IntoIterator<Item = Party>) -> Vec<Party> {
    let mut seen = HashSet::from([Party::Unknown]);
    parties.into_iter().filter(|it| seen.insert(it.clone())).collect()
}

/// One party that is ruled out stops no other. Gives the first one's problem if all are.
pub(crate) fn any_of(verdicts: impl Iterator<Item = Result<(), Problem>>) -> Result<(), Problem> {
    verdicts.reduce(|first, next| if next.is_ok() { next } else { first }).unwrap_or(Ok(()))
}

/// For the user's own mistakes, which stop the whole of an order. With `has_more`, the desk will add to the parties.
pub(crate) fn check_audience(
    parties: &[Party],
    has_more: bool,
    priority: Priority,
    profile: &Profile,
) -> Result<(), Problem> {
    if parties.is_empty() && !has_more {
        return Err(Problem::new(
            Code::BadRecipient,
            "There is nobody to send it to. Choose a group or a unit.",
        ));
    } else if parties.len() > MAX_AUDIENCE {
        return Err(Problem::new(
            Code::OverLimit,
            "An audience is over the limit of 1,000 groups and units. Use groups.",
        ));
    }
    parties.iter().try_for_each(|party| check_party(party, profile).and(check_priority(party, priority)))
}

pub(crate) fn target_of(party: &Party) -> Result<Target, Problem> {
    match party {
        Party::Group(group) => Ok(Target::Group(group.clone())),
        Party::User(user) => Ok(Target::User(user.clone())),
        Party::Role(alias) => Ok(Target::Role(alias.clone())),
        Party::Several | Party::Unknown => {
            Err(Problem::new(Code::BadRecipient, "Nothing can be sent there. Choose a group or a unit."))
        }
    }
}

pub(crate) fn party_of(target: &Target) -> Party {
    match target {
        Target::User(user) | Target::Holder(_, user) => Party::User(user.clone()),
        Target::Role(alias) => Party::Role(alias.clone()),
        Target::Group(group) | Target::Members(group, _) | Target::Member(group, _) => {
            Party::Group(group.clone())
        }
    }
}

pub(crate) fn check_party(party: &Party, profile: &Profile) -> Result<(), Problem> {
    match target_of(party)? {
        Target::User(user) if user == profile.user => {
            Err(Problem::new(Code::BadRecipient, "That is your own ID. Choose someone else."))
        }
        Target::Role(_) if profile.is_off_network => Err(Problem::new(
            Code::OffNetwork,
            "Only the network knows who holds a role. Write to a unit instead.",
        )),
        _ => Ok(()),
    }
}

/// For what must have its recipients from the start.
pub(crate) fn check_not_role(party: &Party) -> Result<(), Problem> {
    let sentence = "A role can only be sent texts and files. Choose a group or a unit.";
    if matches!(party, Party::Role(_)) { Err(Problem::new(Code::BadRecipient, sentence)) } else { Ok(()) }
}

/// What the network's documents forbid is not sent.
pub(crate) fn check_rights(
    right: Right,
    party: &Party,
    priority: Priority,
    profile: &Profile,
) -> Result<(), Problem> {
    let towards =
        party.group().map(Towards::Group).or(party.user().map(Towards::User)).unwrap_or(Towards::Stranger);
    let for_priority = match priority {
        Priority::Normal => None,
        Priority::ImminentPeril => Some(Right::ImminentPeril),
        Priority::Emergency => Some(Right::Emergency),
    };
    let denial = [right].into_iter().chain(for_priority).find_map(|right| profile.denial(right, towards));
    // Whether a role may be written to depends on its holder, whom only the server knows.
    let denial = denial.filter(|it| it.0 != Code::ContactForbidden || !matches!(party, Party::Role(_)));
    denial.map_or(Ok(()), |(code, sentence)| Err(Problem::new(code, sentence)))
}

/// With no server to refuse it, what is sent to a mistyped group would pass for sent. An order cannot check
/// this itself, since only a desk's profile has the groups that the network's documents gave.
pub(crate) fn check_group_is_known(to: &Party, profile: &Profile) -> Result<(), Problem> {
    match to.group() {
        Some(group) if profile.is_off_network && profile.group(group).is_none() => {
            Err(Problem::new(Code::BadRecipient, format!("{group} is not one of your groups. Check the ID.")))
        }
        _ => Ok(()),
    }
}

fn check_alias(alias: Option<&AliasId>, profile: &Profile) -> Result<(), Problem> {
    if alias.is_some() && profile.is_off_network {
        let sentence = "Only the network can vouch for a role. Send it under your own name.";
        return Err(Problem::new(Code::OffNetwork, sentence));
    }
    Ok(())
}

/// The standard has no imminent peril between two users (6.2.8.1.9).
pub(crate) fn check_priority(party: &Party, priority: Priority) -> Result<(), Problem> {
    if priority == Priority::ImminentPeril && party.group().is_none() {
        let sentence = "Imminent peril is for groups only. Send it to a group, or as an emergency.";
        return Err(Problem::new(Code::BadPriority, sentence));
    }
    Ok(())
}

pub(crate) fn known_members<'a>(party: &'a Party, profile: &'a Profile) -> &'a [UserId] {
    match party {
        Party::Group(group) => profile.group(group).map_or(&[], |group| &group.members),
        Party::User(user) => std::slice::from_ref(user),
        Party::Role(_) | Party::Several | Party::Unknown => &[],
    }
}
