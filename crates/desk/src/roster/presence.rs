//! Who is signed in. A user is so if any group's list has them, and is signed out only if all their groups' lists are whole.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::{
    Group,
    presence::{Watched, Word},
};
use mcdata_store::{Absence, PresenceChange};
use mcdata_wire::{AliasId, GroupId, UserId};

use crate::{Event, WatchTrouble};

/// After a longer time with no word, a unit that is still signed out may well have worked a while meanwhile.
const LONGEST_GAP: TimeDelta = TimeDelta::minutes(10);

#[derive(Default)]
struct List {
    /// With the roles in which they are there.
    users: HashMap<UserId, Vec<AliasId>>,
    trouble: Option<WatchTrouble>,
}

/// What an input leaves to be told and stored.
#[derive(Default)]
pub(crate) struct News {
    pub(crate) events: Vec<Event>,
    pub(crate) changes: BTreeMap<PresenceChange, Vec<UserId>>,
}

pub(crate) struct Presence {
    me: UserId,
    /// `None` until the server's first word.
    lists: BTreeMap<Watched, Option<List>>,
    groups_of: HashMap<UserId, BTreeSet<GroupId>>,
    /// Who was last told of as being in each group. It outlasts the link.
    told: BTreeMap<GroupId, BTreeSet<UserId>>,
    /// They have been signed in since the link came up, and not been in doubt since.
    seen: BTreeSet<UserId>,
    /// With whether it can be taken to have lasted.
    absences: HashMap<UserId, (Absence, bool)>,
    deaf_since: Option<DateTime<Utc>>,
}

impl Presence {
    /// `absences` are those that stood when an earlier run ended.
    pub(crate) fn new(
        me: UserId,
        absences: HashMap<UserId, Absence>,
        ended_at: Option<DateTime<Utc>>,
    ) -> Self {
        Self {
            me,
            lists: BTreeMap::new(),
            groups_of: HashMap::new(),
            told: BTreeMap::new(),
            seen: BTreeSet::new(),
            absences: absences.into_iter().map(|(user, it)| (user, (it, true))).collect(),
            deaf_since: Some(ended_at.unwrap_or_default()),
        }
    }

    /// With nothing watched, the link is down.
    pub(crate) fn watch(&mut self, all: Vec<Watched>, groups: &[Group], now: DateTime<Utc>) -> News {
        let mut before = std::mem::take(&mut self.lists);
        self.lists = all.into_iter().map(|it| (it.clone(), before.remove(&it).flatten())).collect();
        if self.lists.is_empty() {
            self.deaf_since.get_or_insert(now);
        } else if self.deaf_since.take().is_some_and(|since| now - since > LONGEST_GAP) {
            self.absences.values_mut().for_each(|it| it.1 = false);
        }
        self.groups_of.clear();
        for group in groups {
            let told = self.told.get(&group.id).into_iter().flatten();
            group.members.iter().chain(told).for_each(|user| {
                _ = self.groups_of.entry(user.clone()).or_default().insert(group.id.clone())
            });
        }
        let users: Vec<_> = self.groups_of.keys().chain(&self.seen).cloned().collect();
        self.judge(users, now)
    }

    pub(crate) fn hear(&mut self, watched: &Watched, word: Word, now: DateTime<Utc>) -> News {
        let (users, trouble) = match word {
            Word::Whole(users) => (users, None),
            Word::Partial(users) => (users, Some(WatchTrouble::Partial)),
            Word::Refused => (Vec::new(), Some(WatchTrouble::Refused)),
            Word::Silent => (Vec::new(), Some(WatchTrouble::Silent)),
        };
        let Some(slot) = self.lists.get_mut(watched) else { return News::default() };
        let list =
            slot.insert(List { users: users.into_iter().map(|it| (it.id, it.aliases)).collect(), trouble });
        let Watched::Group(group) = watched else { return News::default() };

        let mut events = Vec::new();
        if trouble.is_none() || !list.users.is_empty() {
            let initial = !self.told.contains_key(group);
            let told = self.told.entry(group.clone()).or_default();
            let mut changed: Vec<_> = told
                .extract_if(.., |it| trouble.is_none() && !list.users.contains_key(it))
                .map(|it| (it, false))
                .collect();
            changed.extend(
                list.users
                    .keys()
                    .filter(|it| **it != self.me && told.insert((*it).clone()))
                    .map(|it| (it.clone(), true)),
            );
            changed.sort();
            for (user, signed_in) in changed {
                self.groups_of.entry(user.clone()).or_default().insert(group.clone());
                events.push(Event::Presence { group: group.clone(), user, signed_in, initial });
            }
        }
        let members: Vec<_> =
            self.groups_of.iter().filter(|it| it.1.contains(group)).map(|it| it.0.clone()).collect();
        News { events, ..self.judge(members, now) }
    }

    /// Begins and ends absences.
    fn judge(&mut self, users: Vec<UserId>, now: DateTime<Utc>) -> News {
        let mut news = News::default();
        for user in users.into_iter().filter(|it| *it != self.me) {
            let signed_in = self.signed_in(&user);
            let was_seen = if signed_in == Some(true) {
                !self.seen.insert(user.clone())
            } else {
                self.seen.remove(&user)
            };
            let change = match (signed_in, self.absences.get(&user)) {
                (Some(true), Some(_)) => PresenceChange::SignedIn,
                (Some(false), None) if was_seen => PresenceChange::SignedOut,
                (Some(false), None | Some((_, false))) => PresenceChange::FoundSignedOut,
                _ => continue,
            };
            match change.absence(now) {
                Some(absence) => self.absences.insert(user.clone(), (absence, true)),
                None => self.absences.remove(&user),
            };
            news.changes.entry(change).or_default().push(user);
        }
        news
    }

    fn list(&self, watched: &Watched) -> Option<&List> {
        self.lists.get(watched)?.as_ref()
    }

    fn lists_of<'a>(
        &'a self,
        user: &UserId,
    ) -> impl Iterator<Item = (&'a GroupId, Option<&'a List>)> + use<'a> {
        self.groups_of
            .get(user)
            .into_iter()
            .flatten()
            .map(|group| (group, self.list(&Watched::Group(group.clone()))))
    }

    pub(crate) fn signed_in(&self, user: &UserId) -> Option<bool> {
        if self.lists_of(user).any(|(_, list)| list.is_some_and(|it| it.users.contains_key(user))) {
            return Some(true);
        }
        let is_whole = |(_, list): (_, Option<&List>)| list.is_some_and(|it| it.trouble.is_none());
        (self.groups_of.contains_key(user) && self.lists_of(user).all(is_whole)).then_some(false)
    }

    pub(crate) fn absence(&self, user: &UserId) -> Option<Absence> {
        self.absences.get(user).filter(|_| self.signed_in(user) == Some(false)).map(|it| it.0)
    }

    /// It holds while the link is down too.
    pub(crate) fn was_last_signed_out(&self, user: &UserId) -> bool {
        self.absences.contains_key(user)
    }

    pub(crate) fn affiliations(&self, user: &UserId) -> Vec<GroupId> {
        self.lists_of(user)
            .filter(|(_, list)| list.is_some_and(|it| it.users.contains_key(user)))
            .map(|it| it.0.clone())
            .collect()
    }

    /// How many are affiliated, or else why that is not known.
    pub(crate) fn count(&self, group: &GroupId) -> (Option<usize>, Option<WatchTrouble>) {
        let list = self.list(&Watched::Group(group.clone()));
        (list.filter(|it| it.trouble.is_none()).map(|it| it.users.len()), list.and_then(|it| it.trouble))
    }

    /// Each role that is watched, or that a group's list names, with those who are known to hold it and whether they are all.
    pub(crate) fn roles(&self) -> BTreeMap<AliasId, (BTreeSet<UserId>, bool)> {
        let mut roles = BTreeMap::<AliasId, (BTreeSet<_>, _)>::new();
        // Groups come first, so a role's own list has the last word.
        for (watched, list) in &self.lists {
            let users = list.iter().flat_map(|it| &it.users);
            match watched {
                Watched::Role(alias) if list.as_ref().is_some_and(|it| it.trouble.is_none()) => {
                    roles.insert(alias.clone(), (users.map(|it| it.0.clone()).collect(), true));
                }
                Watched::Role(alias) => {
                    roles.entry(alias.clone()).or_default().0.extend(users.map(|it| it.0.clone()))
                }
                Watched::Group(_) => {
                    for (user, aliases) in users {
                        aliases.iter().for_each(|alias| {
                            _ = roles.entry(alias.clone()).or_default().0.insert(user.clone())
                        });
                    }
                }
            }
        }
        roles
    }

    /// Whether the server has had its say on all that is watched.
    pub(crate) fn is_settled(&self) -> bool {
        self.lists.values().all(Option::is_some)
    }
}
