//! Keeps a client's documents up to date (TS 24.484 6.3.13).

use std::{sync::Arc, time::Duration};

use mcdata_wire::{Body, media_type, xml::xcap_diff};
use parking_lot::Mutex;
use tokio::time::{sleep, timeout};

use super::{Cache, Documents, FetchError, Round, xcap::Reader};
use crate::{
    Event, connection::refresh_signal::RefreshSignal, context::Context, routes::http::ContentServer,
};

/// For a server that takes no subscription. An unchanged document costs it only a 304.
const POLL_AFTER: Duration = Duration::from_secs(60);
const RETRY_AFTER: Duration = Duration::from_secs(15);
/// So that a burst of changes is fetched as one.
const REST: Duration = Duration::from_millis(200);
/// How long a sign-in waits for the documents, if there are copies to go on with, and if there are none.
const WAIT_WITH_COPIES: Duration = Duration::from_secs(3);
const WAIT_WITHOUT: Duration = Duration::from_secs(45);

pub struct DocumentFollower {
    context: Arc<Context>,
    http: Arc<ContentServer>,
    cache: Cache,
    refresh: RefreshSignal,
    pub(crate) round: Mutex<Round>,
}

impl DocumentFollower {
    pub(crate) fn new(http: Arc<ContentServer>, cache: Cache) -> Self {
        let context = http.context.clone();
        Self { context, http, cache, refresh: Default::default(), round: Mutex::default() }
    }

    pub(crate) async fn run(self: Arc<Self>) {
        let keeper = &self.http.tokens;
        let mut wanted = self.refresh.watch();
        // The first round is the link's to ask for, once it has a token.
        _ = wanted.changed().await;
        loop {
            let turn = *wanted.borrow_and_update();
            let token = keeper.tokens.get();
            if self.fetch(&token).await && keeper.replace(token).await {
                self.fetch(&keeper.tokens.get()).await;
            }
            self.refresh.finish(turn);
            sleep(REST).await;
            let pause = if self.round.lock().faults.is_empty() { POLL_AFTER } else { RETRY_AFTER };
            _ = timeout(pause, wanted.changed()).await;
        }
    }

    /// Says whether the token was refused.
    async fn fetch(&self, token: &str) -> bool {
        let written = &self.context.written;
        let (documents, round) =
            Documents::gather(written, Reader::new(&self.cache, Some(written.web()), token)).await;
        let is_refused = round.faults.iter().any(|fault| fault.error == FetchError::Refused(401));
        *self.round.lock() = round;
        if documents != *self.context.profile().documents {
            let mut profile = written.with_documents(Arc::new(documents));
            profile.content_url = profile.content_url.or(self.http.discovered.borrow().clone());
            self.context.current.send_modify(|current| {
                profile.inherit(&current.learnt);
                *current = Arc::new(profile);
            });
            self.context.sign_in.ask();
            self.context.tell(Event::Configured).await;
        } else {
            self.context.tell(Event::Changed).await;
        }
        is_refused
    }

    /// Fetches the documents now. A slow server is not waited for if there are copies.
    pub async fn update(&self) {
        if self.context.written.address.is_some() {
            let patience =
                if self.context.profile().documents.user.is_some() { WAIT_WITH_COPIES } else { WAIT_WITHOUT };
            _ = timeout(patience, self.refresh.ask_and_wait()).await;
        }
    }

    /// Takes a NOTIFY's word that documents have changed, unless it names only the versions in use.
    pub(crate) fn note_changes(&self, body: &Body) {
        let diff = body.other.iter().find(|part| part.media_type() == media_type::XCAP_DIFF);
        let changes = diff.and_then(|part| xcap_diff::decode(&part.octets).ok());
        let is_held = |etag: &String| self.round.lock().etags.contains(etag);
        if !changes.is_some_and(|all| all.iter().all(|change| change.etag.as_ref().is_some_and(is_held))) {
            self.refresh.ask();
        }
    }
}
