//! Keeps a client's documents up to date (TS 24.484 6.3.13).

use std::{sync::Arc, time::Duration};

use mcdata_wire::{Body, media_type, xml::xcap_diff};
use tokio::time::{sleep, timeout};

use super::{Documents, FetchError, xcap::Reader};
use crate::{Client, Event};

/// For a server that takes no subscription. An unchanged document costs it only a 304.
const POLL_AFTER: Duration = Duration::from_secs(60);
const RETRY_AFTER: Duration = Duration::from_secs(15);
/// So that a burst of changes is fetched as one.
const REST: Duration = Duration::from_millis(200);
/// How long a sign-in waits for the documents, if there are copies to go on with, and if there are none.
const WAIT_WITH_COPIES: Duration = Duration::from_secs(3);
const WAIT_WITHOUT: Duration = Duration::from_secs(45);

impl Client {
    pub(crate) async fn follow_documents(self) {
        let mut wanted = self.shared.documents.watch();
        // The first round is the link's to ask for, once it has a token.
        _ = wanted.changed().await;
        loop {
            let turn = *wanted.borrow_and_update();
            let token = self.shared.tokens.get();
            if self.fetch_documents(&token).await && self.replace_token(token).await {
                self.fetch_documents(&self.shared.tokens.get()).await;
            }
            self.shared.documents.finish(turn);
            sleep(REST).await;
            let pause = if self.shared.round.lock().faults.is_empty() { POLL_AFTER } else { RETRY_AFTER };
            _ = timeout(pause, wanted.changed()).await;
        }
    }

    /// Says whether the token was refused.
    async fn fetch_documents(&self, token: &str) -> bool {
        let (shared, written) = (&self.shared, &self.shared.written);
        let (documents, round) =
            Documents::gather(written, Reader::new(&shared.cache, Some(written.web()), token)).await;
        let is_refused = round.faults.iter().any(|fault| fault.error == FetchError::Refused(401));
        *shared.round.lock() = round;
        if documents != *self.profile().documents {
            let mut profile = written.with_documents(Arc::new(documents));
            profile.content_url = profile.content_url.or(shared.discovered.borrow().clone());
            shared.profile.send_replace(Arc::new(profile));
            shared.sign_in.ask();
            self.tell(Event::Configured).await;
        } else {
            self.tell(Event::Changed).await;
        }
        is_refused
    }

    /// Fetches the documents now. A slow server is not waited for if there are copies.
    pub async fn update_documents(&self) {
        if self.shared.written.address.is_some() {
            let patience =
                if self.profile().documents.user.is_some() { WAIT_WITH_COPIES } else { WAIT_WITHOUT };
            _ = timeout(patience, self.shared.documents.ask_and_wait()).await;
        }
    }

    /// Takes a NOTIFY's word that documents have changed, unless it names only the versions in use.
    pub(crate) fn note_changed_documents(&self, body: &Body) {
        let diff = body.other.iter().find(|part| part.media_type() == media_type::XCAP_DIFF);
        let changes = diff.and_then(|part| xcap_diff::decode(&part.octets).ok());
        let is_held = |etag: &String| self.shared.round.lock().etags.contains(etag);
        if !changes.is_some_and(|all| all.iter().all(|change| change.etag.as_ref().is_some_and(is_held))) {
            self.shared.documents.ask();
        }
    }
}
