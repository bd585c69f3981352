//! What can be found wrong with an order before it reaches the outbox.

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

impl TextOrder {
    /// Finds what can be found wrong without the network or the data folder.
    pub fn check(&self, profile: &Profile) -> Result<(), Problem> {
        check_party(&self.to, profile)?;
        check_priority(&self.to, self.priority)?;
        check_alias(self.alias.as_ref(), profile)?;
        if self.status.is_some() && self.to.group().is_none() {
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
        let right = if self.status.is_some() { Right::Status } else { Right::Text };
        check_rights(right, &self.to, self.priority, profile)?;
        let limits = (profile.limits_for(self.to.group()).text(), Limits::MAX_TEXT);
        check_size(self.text.len() as u64, limits, "text", "Shorten it, or send it as a file.")
    }
}

impl FileOrder {
    /// Finds what can be found wrong without the network or the data folder.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn check(&self, profile: &Profile) -> Result<LocalFile, Problem> {
        check_party(&self.to, profile)?;
        check_priority(&self.to, self.priority)?;
        check_alias(self.alias.as_ref(), profile)?;
        self.check_chosen(profile)?;
        if self.available_for == Some(0) {
            let sentence = "A file must be available for a second at least. Give a longer time.";
            return Err(Problem::new(Code::BadCommand, sentence));
        }
        check_rights(Right::File, &self.to, self.priority, profile)?;
        check_deadline(self.deadline, self.chases, !self.no_report)?;
        let file = LocalFile::inspect(&self.path)?;
        let limits = (profile.limits_for(self.to.group()).file(), Limits::MAX_FILE);
        check_size(file.size, limits, "file", "Send a smaller one.")?;
        let objection = self.route(file.size, self.priority, profile).objection;
        objection.map_or(Ok(()), |it| it.refuse(file.size, profile.inline_file_size(self.to.group())))?;
        Ok(file)
    }

    fn check_chosen(&self, profile: &Profile) -> Result<(), Problem> {
        let bad_choice = |sentence: String| Err(Problem::new(Code::BadRecipient, sentence));
        if !self.only.is_empty() && self.to.group().is_none() {
            return bad_choice(
                "Members can be chosen only from a group. Send to a group, or choose none.".to_owned(),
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
    pub(crate) fn route(&self, size: u64, priority: Priority, profile: &Profile) -> FileRoute {
        RouteQuestion {
            size: Some(size),
            priority,
            via: self.via,
            available_for: self.available_for,
            group: self.to.group().cloned(),
        }
        .answer(profile)
    }
}

pub(crate) fn target_of(party: &Party) -> Result<Target, Problem> {
    match party {
        Party::Group(group) => Ok(Target::Group(group.clone())),
        Party::User(user) => Ok(Target::User(user.clone())),
        Party::Unknown => Err(Problem::new(
            Code::BadRecipient,
            "Nothing can be sent to an unknown sender. Choose a group or a unit.",
        )),
    }
}

pub(crate) fn party_of(target: &Target) -> Party {
    match target {
        Target::User(user) => Party::User(user.clone()),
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
        _ => Ok(()),
    }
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
        Party::Unknown => &[],
    }
}
