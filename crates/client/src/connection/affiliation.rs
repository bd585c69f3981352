//! The groups (8.2) and functional aliases (22.2) that a client asks for, and the server's word on them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::Duration,
};

use mcdata_wire::{
    AliasId, GroupId, SipUri, UserId,
    xml::{EntryStatus, Presence, Topic},
};
use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use tokio::{sync::watch, time::timeout};
use ts_rs::TS;
use uuid::Uuid;

use super::sign_in::{Lapses, Publication, RETRY_AFTER_REFUSAL};
use crate::{Event, context::Context, routes::sip::Sip};

const SETTLE_TIMEOUT: Duration = Duration::from_secs(10);

/// What the user has chosen. A group with no choice is joined, as far as the network's limit allows.
#[derive(Debug, Clone, Default)]
pub struct DesiredAffiliations {
    pub aliases: Vec<AliasId>,
    pub groups: BTreeMap<GroupId, bool>,
    /// Groups beyond the profile's, into which the user has been moved.
    pub more_groups: BTreeSet<GroupId>,
    /// The aliases are to be taken from whoever holds them. It is for one request.
    pub takes_over: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Imposed {
    /// The client has adopted it, or its next publication would undo it (8.2.2).
    Moved { group: GroupId, is_in: bool },
    /// Nothing changes unless the user agrees (8.2.5).
    Asked { group: GroupId, is_in: bool, by: Option<UserId> },
    /// It is no longer asked for.
    RoleLost(AliasId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Affiliation {
    /// The server has not said.
    Unknown,
    Affiliating,
    Affiliated,
    Deaffiliating,
    /// It was asked for, and the server has said no, or has dropped it.
    Refused,
    /// It was not asked for.
    Left,
}

/// The latest NOTIFY on a topic, as far as it concerns this client.
#[derive(Default)]
pub(crate) struct Standing {
    entries: BTreeMap<SipUri, EntryStatus>,
    publish_id: Option<String>,
    /// What is wanted, and an earlier one has listed or refused.
    judged: BTreeSet<SipUri>,
    /// It is from an earlier connection.
    pub(crate) is_stale: bool,
}

pub(crate) type Standings = BTreeMap<Topic, Standing>;

impl Standing {
    fn has(&self, uri: &SipUri) -> bool {
        self.entries.get(uri) == Some(&EntryStatus::Active)
    }

    /// That it is not listed may only mean that the server has yet to answer, or writes in a way that is not understood.
    fn refuses(&self, uri: &SipUri, asked: &Publication) -> bool {
        let lists_others = self.publish_id.is_none() && asked.wanted.iter().any(|it| self.has(it));
        asked.wanted.contains(uri)
            && (self.publish_id == asked.id || lists_others || self.judged.contains(uri))
    }

    /// Some servers echo no publication ID, so having just what was wanted is enough too.
    pub(crate) fn settles(&self, publication: &Publication) -> bool {
        let is_as_wanted = self.entries.len() == publication.wanted.len()
            && publication.wanted.iter().all(|uri| self.has(uri));
        let is_steady =
            self.entries.values().all(|status| matches!(status, EntryStatus::Active | EntryStatus::Held));
        !self.is_stale && (is_as_wanted || (self.publish_id == publication.id && is_steady))
    }
}

pub struct Affiliations {
    pub(crate) context: Arc<Context>,
    sip: Arc<Sip>,
    wishes: Mutex<DesiredAffiliations>,
    pub(crate) standings: watch::Sender<Standings>,
    /// The latest request for groups whose answer has been waited for.
    pub(crate) asked: Mutex<Option<Publication>>,
    pub(crate) lapses: watch::Sender<Lapses>,
}

impl Affiliations {
    pub(crate) fn new(context: Arc<Context>, sip: Arc<Sip>, wishes: DesiredAffiliations) -> Self {
        let (standings, asked, lapses) = Default::default();
        Self { context, sip, wishes: Mutex::new(wishes), standings, asked, lapses }
    }

    pub fn wishes(&self) -> DesiredAffiliations {
        self.wishes.lock().clone()
    }

    /// Changes what is asked for and, while the link is up, waits for the server's word on it.
    pub async fn wish(&self, change: impl FnOnce(&mut DesiredAffiliations)) {
        change(&mut self.wishes.lock());
        // First, since the server repeats a group's alerts before it says that the client has joined.
        self.tell_of_groups().await;
        if self.sip.is_up() {
            _ = timeout(SETTLE_TIMEOUT, self.context.sign_in.ask_and_wait()).await;
        } else {
            self.context.sign_in.ask();
        }
    }

    /// Whether the server has said that an alias is active on this sign-in.
    pub fn has_alias(&self, alias: &AliasId) -> bool {
        let standings = self.standings.borrow();
        self.sip.is_up()
            && standings.get(&Topic::Aliases).is_some_and(|it| !it.is_stale && it.has(&alias.clone().into()))
    }

    /// Whether the server has said that another user holds an alias, and that this one may take it over.
    pub fn can_take_over(&self, alias: &AliasId) -> bool {
        let standings = self.standings.borrow();
        standings.get(&Topic::Aliases).and_then(|it| it.entries.get(&alias.clone().into()))
            == Some(&EntryStatus::Held)
    }

    /// A client knows its own by their start, in any run.
    pub(crate) fn new_publish_id(&self) -> String {
        format!("{}{}", self.publish_mark(), Uuid::new_v4().simple())
    }

    fn publish_mark(&self) -> String {
        format!("{:08x}", Uuid::new_v5(&Uuid::nil(), self.context.id.as_str().as_bytes()).as_fields().0)
    }

    pub fn limit(&self) -> Option<usize> {
        self.context.profile().documents.user.as_ref()?.max_affiliations
    }

    /// Those that the user chose come first, then those that the network joins by itself.
    pub fn wanted_groups(&self) -> Vec<GroupId> {
        let profile = self.context.profile();
        let DesiredAffiliations { groups: choices, more_groups, .. } = self.wishes();
        let is_implicit =
            |id| profile.documents.user.as_ref().is_some_and(|it| it.implicit_groups.contains(id));
        let mut wanted: Vec<_> = profile
            .groups
            .iter()
            .map(|it| &it.id)
            .chain(&more_groups)
            .filter(|id| choices.get(id) != Some(&false))
            .collect();
        wanted.sort_by_key(|&id| (!choices.contains_key(id), !is_implicit(id)));
        wanted.into_iter().take(self.limit().unwrap_or(usize::MAX)).cloned().collect()
    }

    /// While the link is down, it is the last that was known.
    pub fn of(&self, group: &GroupId, is_wanted: bool) -> Affiliation {
        let (standings, uri) = (self.standings.borrow(), group.clone().into());
        let Some(standing) = standings.get(&Topic::Affiliation) else { return Affiliation::Unknown };
        match standing.entries.get(&uri) {
            Some(EntryStatus::Joining) => Affiliation::Affiliating,
            Some(EntryStatus::Active) => Affiliation::Affiliated,
            Some(EntryStatus::Leaving) => Affiliation::Deaffiliating,
            Some(EntryStatus::Held) => Affiliation::Refused,
            None if !is_wanted => Affiliation::Left,
            None if self.asked.lock().as_ref().is_some_and(|it| standing.refuses(&uri, it)) => {
                Affiliation::Refused
            }
            None => Affiliation::Unknown,
        }
    }

    /// The server has spoken since a group was asked for, and has neither listed nor refused it.
    pub fn is_in_doubt(&self, group: &GroupId) -> bool {
        let is_asked = self.asked.lock().as_ref().is_some_and(|it| it.wanted.contains(&group.clone().into()));
        let has_spoken = self.standings.borrow().contains_key(&Topic::Affiliation);
        is_asked
            && has_spoken
            && matches!(self.of(group, true), Affiliation::Unknown | Affiliation::Affiliating)
    }

    /// With no word from the server, a group that is not asked for counts as left. One that the server refuses or
    /// drops is asked for again later.
    pub(crate) async fn tell_of_groups(&self) {
        let (profile, wanted) = (self.context.profile(), self.wanted_groups());
        let of = |group| match self.of(group, wanted.contains(group)) {
            Affiliation::Unknown if !wanted.contains(group) => Affiliation::Left,
            known => known,
        };
        let all: BTreeMap<_, _> = profile.groups.iter().map(|it| (it.id.clone(), of(&it.id))).collect();
        if all.iter().any(|(group, &it)| it == Affiliation::Refused || self.is_in_doubt(group)) {
            self.lapses.send_modify(|lapses| lapses.renew_in(RETRY_AFTER_REFUSAL));
        }
        self.context.tell(Event::Groups(all)).await;
    }

    /// Makes the wishes follow what another's publication has changed, and gives up an alias that the server has taken away.
    fn adopt(&self, topic: Topic, now: &BTreeMap<SipUri, EntryStatus>, is_anothers: bool) -> Vec<Imposed> {
        let (profile, wanted, standings) =
            (self.context.profile(), self.wanted_groups(), self.standings.borrow());
        let Some(before) = standings.get(&topic).filter(|it| !it.is_stale && self.sip.is_up()) else {
            return Vec::new();
        };
        let is_in = |entries: &BTreeMap<_, _>, uri| {
            matches!(entries.get(uri), Some(EntryStatus::Active | EntryStatus::Joining))
        };
        let mut wishes = self.wishes.lock();
        let mut changes = Vec::new();
        for uri in BTreeSet::from_iter(before.entries.keys().chain(now.keys())) {
            let (group, is_in) = match (is_in(&before.entries, uri), is_in(now, uri)) {
                (was_in, is_in) if was_in == is_in => continue,
                (_, is_in) => (GroupId::from(uri.clone()), is_in),
            };
            if topic == Topic::Aliases && !is_in && before.has(uri) {
                changes.extend(
                    wishes.aliases.extract_if(.., |it| *it == uri.clone().into()).map(Imposed::RoleLost),
                );
            } else if topic == Topic::Affiliation && is_anothers && is_in != wanted.contains(&group) {
                wishes.more_groups.extend(profile.group(&group).is_none().then(|| group.clone()));
                wishes.groups.insert(group.clone(), is_in);
                changes.push(Imposed::Moved { group, is_in });
            }
        }
        changes
    }

    pub(crate) async fn note_presence(&self, presence: Presence) {
        // Not every server names a tuple by the client's ID. Where none is so named, all that are the user's count.
        let (profile, asked) = (self.context.profile(), self.asked.lock().clone());
        let is_named = presence.clients.iter().any(|tuple| tuple.client.is(&self.context.id));
        if !is_named && presence.user.is_some_and(|it| it != profile.user && profile.identity() != it.into())
        {
            return;
        }
        let own = presence.clients.into_iter().filter(|tuple| !is_named || tuple.client.is(&self.context.id));
        let entries = own
            .flat_map(|tuple| tuple.entries)
            .map(|it| (it.uri, it.status.unwrap_or(EntryStatus::Active)))
            .collect();
        let is_anothers =
            presence.publish_id.as_ref().is_some_and(|it| !it.starts_with(&self.publish_mark()));
        for change in self.adopt(presence.topic, &entries, is_anothers) {
            self.context.tell(Event::Imposed(change)).await;
        }
        self.standings.send_modify(|all| {
            let before = all.remove(&presence.topic).unwrap_or_default();
            let is_judged = |uri: &SipUri, asked| {
                if before.has(uri) { !before.is_stale } else { before.refuses(uri, asked) }
            };
            let judged = asked
                .iter()
                .flat_map(|it| it.wanted.iter().filter(|uri| is_judged(uri, it)))
                .cloned()
                .collect();
            let publish_id = presence.publish_id;
            all.insert(presence.topic, Standing { entries, publish_id, judged, is_stale: false });
        });
        // During a sign-in, the first word comes before the groups are asked for.
        if self.sip.is_up() {
            self.tell_of_groups().await;
        }
        self.context.tell(Event::Changed).await;
    }
}
