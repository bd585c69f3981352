//! The groups (8.2) and functional aliases (22.2) that a client asks for, and the server's word on them.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use mcdata_wire::{
    AliasId, GroupId, SipUri,
    xml::{EntryStatus, Presence, Topic},
};
use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use tokio::{sync::watch, time::timeout};
use ts_rs::TS;

use super::{
    refresh_signal::RefreshSignal,
    sign_in::{Lapses, Publication, RETRY_AFTER_REFUSAL},
};
use crate::{Event, context::Context, routes::sip::Sip};

const SETTLE_TIMEOUT: Duration = Duration::from_secs(10);

/// What the user has chosen. A group with no choice is joined, as far as the network's limit allows.
#[derive(Debug, Clone, Default)]
pub struct DesiredAffiliations {
    pub aliases: Vec<AliasId>,
    pub groups: BTreeMap<GroupId, bool>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Affiliation {
    /// The server has not said.
    Unknown,
    Affiliating,
    Affiliated,
    Deaffiliating,
    /// It was asked for, and the server does not list it.
    Refused,
    /// It was not asked for.
    Left,
}

/// The latest NOTIFY on a topic, as far as it concerns this client.
#[derive(Default)]
pub(crate) struct Standing {
    entries: BTreeMap<SipUri, EntryStatus>,
    publish_id: Option<String>,
    /// It is from an earlier connection.
    pub(crate) is_stale: bool,
}

pub(crate) type Standings = BTreeMap<Topic, Standing>;

impl Standing {
    fn has(&self, uri: &SipUri) -> bool {
        self.entries.get(uri) == Some(&EntryStatus::Active)
    }

    /// Some servers echo no publication ID, so having just what was wanted is enough too.
    pub(crate) fn settles(&self, publication: &Publication) -> bool {
        let is_as_wanted = self.entries.len() == publication.wanted.len()
            && publication.wanted.iter().all(|uri| self.has(uri));
        let is_steady = self.entries.values().all(|&status| status == EntryStatus::Active);
        !self.is_stale && (is_as_wanted || (self.publish_id == publication.id && is_steady))
    }
}

pub struct Affiliations {
    context: Arc<Context>,
    sip: Arc<Sip>,
    wishes: Mutex<DesiredAffiliations>,
    pub(crate) standings: watch::Sender<Standings>,
    /// The wanted groups on which the server has had its say.
    pub(crate) judged_groups: Mutex<Vec<SipUri>>,
    /// Refreshing the sign-in, with the wishes as they then are.
    pub(crate) refresh: RefreshSignal,
    pub(crate) lapses: watch::Sender<Lapses>,
}

impl Affiliations {
    pub(crate) fn new(context: Arc<Context>, sip: Arc<Sip>, wishes: DesiredAffiliations) -> Self {
        let (standings, judged_groups, refresh, lapses) = Default::default();
        Self { context, sip, wishes: Mutex::new(wishes), standings, judged_groups, refresh, lapses }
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
            _ = timeout(SETTLE_TIMEOUT, self.refresh.ask_and_wait()).await;
        } else {
            self.refresh.ask();
        }
    }

    /// Whether the server has said that an alias is active on this sign-in.
    pub fn has_alias(&self, alias: &AliasId) -> bool {
        let standings = self.standings.borrow();
        self.sip.is_up()
            && standings.get(&Topic::Aliases).is_some_and(|it| !it.is_stale && it.has(&alias.clone().into()))
    }

    pub fn limit(&self) -> Option<usize> {
        self.context.profile().documents.user.as_ref()?.max_affiliations
    }

    /// Those that the user chose come first, then those that the network joins by itself.
    pub fn wanted_groups(&self) -> Vec<GroupId> {
        let (profile, choices) = (self.context.profile(), self.wishes().groups);
        let is_implicit =
            |id| profile.documents.user.as_ref().is_some_and(|it| it.implicit_groups.contains(id));
        let mut wanted: Vec<_> =
            profile.groups.iter().map(|it| &it.id).filter(|id| choices.get(id) != Some(&false)).collect();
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
            None if !is_wanted => Affiliation::Left,
            None if self.judged_groups.lock().contains(&uri) => Affiliation::Refused,
            None => Affiliation::Unknown,
        }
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
        if all.values().any(|&it| it == Affiliation::Refused) {
            self.lapses.send_modify(|lapses| lapses.renew_in(RETRY_AFTER_REFUSAL));
        }
        self.context.tell(Event::Groups(all)).await;
    }

    pub(crate) async fn note_presence(&self, presence: Presence) {
        let own = presence.clients.into_iter().filter(|tuple| tuple.client == self.context.id);
        let entries =
            own.flat_map(|tuple| tuple.entries).map(|it| (it.uri, it.status.unwrap_or(EntryStatus::Active)));
        let standing =
            Standing { entries: entries.collect(), publish_id: presence.publish_id, is_stale: false };
        self.standings.send_modify(|all| _ = all.insert(presence.topic, standing));
        // During a sign-in, the first word comes before the groups are asked for.
        if self.sip.is_up() {
            self.tell_of_groups().await;
        }
        self.context.tell(Event::Changed).await;
    }
}
