//! Watches who is affiliated to each group (8.2.7), and who holds each functional alias (22.2.1.3).

mod moving;
mod watch;

use std::{sync::Arc, time::Duration};

use futures_util::{FutureExt, StreamExt, stream::FuturesUnordered};
use mcdata_gate::{Gate, Raw};
use mcdata_wire::{
    AliasId, Body, GroupId, SipUri, media_type,
    multipart::Part,
    xml::{self, Info, ListedUser, Listing, RequestType, Topic},
};
use tokio::time::{Instant, sleep, timeout_at};

pub use self::moving::Moves;
pub(crate) use self::watch::Dialogs;
use self::watch::{PATIENCE, Watch};
use crate::{Event, SendError, connection::sign_in::RETRY_AFTER_REFUSAL, routes::sip::Sip};

/// A refresh brings the whole list anew, and finds a subscription that the server has forgotten.
const REFRESH_AFTER: Duration = Duration::from_secs(300);
const FIRST_PAUSE: Duration = Duration::from_secs(1);

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Watched {
    Group(GroupId),
    Role(AliasId),
}

/// What the server has said of a group or a role. Each takes the place of the one before.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Word {
    Whole(Vec<ListedUser>),
    /// Some or all of the list cannot be read, so these are there, and others may be.
    Partial(Vec<ListedUser>),
    Refused,
    Silent,
}

impl Watched {
    fn parts(&self) -> (SipUri, Topic) {
        match self {
            Self::Group(id) => (id.clone().into(), Topic::Affiliation),
            Self::Role(id) => (id.clone().into(), Topic::Aliases),
        }
    }
}

pub(crate) struct Watcher {
    pub(crate) sip: Arc<Sip>,
    pub(crate) dialogs: Arc<Dialogs>,
}

impl Watcher {
    pub(crate) async fn run(self) {
        let mut link = self.sip.connection.subscribe();
        loop {
            self.sip.until_up().await;
            tokio::select! {
                () = self.follow_all() => {}
                _ = link.wait_for(Option::is_none).map(drop) => {}
            }
            self.sip.context.tell(Event::Watching(Vec::new())).await;
        }
    }

    /// Takes up whatever the profile comes to name.
    async fn follow_all(&self) {
        let context = &self.sip.context;
        let (mut changes, mut following) = (context.current.subscribe(), FuturesUnordered::new());
        let mut begun = Vec::new();
        loop {
            let profile = changes.borrow_and_update().clone();
            let groups = profile.groups.iter().map(|it| Watched::Group(it.id.clone()));
            let all: Vec<_> = groups
                .chain(profile.aliases.iter().chain(&profile.roles).cloned().map(Watched::Role))
                .collect();
            context.tell(Event::Watching(all.clone())).await;
            for watched in all {
                if !begun.contains(&watched) {
                    begun.push(watched.clone());
                    following.push(self.follow(watched).boxed());
                }
            }
            tokio::select! {
                Some(()) = following.next() => {}
                _ = changes.changed() => {}
            }
        }
    }

    async fn follow(&self, watched: Watched) {
        let mut pause = FIRST_PAUSE;
        loop {
            let began = Instant::now();
            let (word, named_pause) = match self.watch(&watched).await {
                SendError::Refused(refusal) if refusal.may_pass() || refusal.status == 481 => {
                    (Word::Silent, refusal.retry_after)
                }
                SendError::Refused(_) => (Word::Refused, Some(RETRY_AFTER_REFUSAL)),
                _ => (Word::Silent, None),
            };
            self.sip.context.tell(Event::Watched(watched.clone(), word)).await;
            pause = if began.elapsed() > RETRY_AFTER_REFUSAL { FIRST_PAUSE } else { pause };
            sleep(named_pause.unwrap_or(pause).clamp(FIRST_PAUSE, REFRESH_AFTER)).await;
            pause = RETRY_AFTER_REFUSAL.min(pause * 2);
        }
    }

    /// For as long as one subscription lasts.
    async fn watch(&self, watched: &Watched) -> SendError {
        let (uri, topic) = watched.parts();
        let request_type = (topic == Topic::Aliases).then_some(RequestType::AliasHolders);
        let other = vec![Part::new(media_type::SIMPLE_FILTER, xml::entity_filter(&uri))];
        let info = Info { request_type, request_uri: Some(uri.clone()), ..Info::default() };
        let mut watch = Watch::new(&self.sip, &self.dialogs, Body { other, ..info.into() });
        let tell = async |word| self.sip.context.tell(Event::Watched(watched.clone(), word)).await;
        loop {
            let mut renew_at = match watch.renew().await {
                Ok(lifetime) => Instant::now() + (lifetime / 2).clamp(FIRST_PAUSE, REFRESH_AFTER),
                Err(error) => return error,
            };
            let mut due_by = Some(renew_at.min(Instant::now() + PATIENCE));
            loop {
                let incoming = match timeout_at(due_by.unwrap_or(renew_at), watch.next()).await {
                    Ok(incoming) => incoming,
                    Err(_) if due_by.take().is_some() => {
                        tell(Word::Silent).await;
                        continue;
                    }
                    Err(_) => break,
                };
                let open = move |gate: &Gate, raw: Raw<'_>| gate.open_listing(raw, topic);
                let Some(notification) = watch.read(incoming, open).await else { continue };
                let word = match notification.content {
                    _ if notification.is_last => {
                        return SendError::Link("the server has ended it".to_owned());
                    }
                    None | Some(Ok(None)) => Word::Silent,
                    Some(Ok(Some(listing))) if listing.of == uri => self.word_in(watched, listing).await,
                    Some(_) => Word::Partial(Vec::new()),
                };
                if !matches!(word, Word::Whole(_)) {
                    renew_at = renew_at.min(Instant::now() + RETRY_AFTER_REFUSAL);
                }
                due_by = None;
                tell(word).await;
            }
        }
    }

    /// A member whom the profile omits joins it first.
    async fn word_in(&self, watched: &Watched, Listing { mut users, is_whole, .. }: Listing) -> Word {
        let context = &self.sip.context;
        for user in &mut users {
            let mut id = Some(user.id.clone());
            context.respell(&mut id);
            id.into_iter().for_each(|id| user.id = id);
        }
        if let Watched::Group(group) = watched {
            let strangers = context.profile().strangers_to(group, users.iter().map(|it| &it.id));
            if !strangers.is_empty() {
                context.current.send_modify(|it| Arc::make_mut(it).learn_members(group, strangers));
                context.tell(Event::Configured).await;
            }
        }
        if is_whole { Word::Whole(users) } else { Word::Partial(users) }
    }
}
