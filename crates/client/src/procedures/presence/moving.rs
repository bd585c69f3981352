//! Changes another user's groups: by order (8.2.2), or by asking (8.2.4).

use std::sync::Arc;

use mcdata_gate::{Gate, Raw};
use mcdata_problem::Code;
use mcdata_transport::sip::{Leg, Method};
use mcdata_wire::{
    Body, GroupId, Service, SipUri, UserId,
    xml::{AffiliationCommand, ClientPresence, Entry, EntryStatus, Info, Presence, Topic},
};
use tokio::time::{Instant, timeout_at};
use uuid::Uuid;

use super::watch::{Dialogs, PATIENCE, Watch};
use crate::{
    SendError,
    connection::sign_in::FOREVER,
    rights::Denial,
    routes::sip::{Sip, service_request},
};

const AWAY: Denial =
    (Code::Unavailable, "That user is not signed in, and so cannot be moved. Try again when they are.");
const UNSEEN: Denial = (
    Code::NoAnswer,
    "The server has not said which groups that user is in, so nothing was changed. Try again.",
);
const UNCONFIRMED: Denial = (
    Code::AffiliationRefused,
    "The server took the request, but does not show the change. Check that the user is a member of that group, and is not in too many.",
);

pub struct Moves {
    pub(crate) sip: Arc<Sip>,
    pub(crate) dialogs: Arc<Dialogs>,
}

fn about(user: &UserId) -> Body {
    Info { request_uri: Some(user.clone().into()), ..Info::default() }.into()
}

impl Moves {
    /// Success means only that one of the user's devices has the request.
    pub async fn ask(&self, user: &UserId, group: &GroupId, is_wanted: bool) -> Result<(), SendError> {
        let affiliation_command = Some(AffiliationCommand(vec![(group.clone(), is_wanted)]));
        match self.sip.ask(None, Body { affiliation_command, ..about(user) }).await {
            Err(SendError::Refused(refusal)) if refusal.status == 404 && refusal.warning.is_none() => {
                Err(SendError::Denied(AWAY))
            }
            answer => answer,
        }
    }

    /// Resolves once the server shows the change, on each of the user's devices.
    pub async fn order(&self, user: &UserId, group: &GroupId, is_wanted: bool) -> Result<(), SendError> {
        let mut watch = Watch::new(&self.sip, &self.dialogs, about(user));
        watch.renew().await?;
        let outcome = self.change(&mut watch, user, group.clone().into(), is_wanted).await;
        watch.end().await;
        outcome
    }

    /// A publication is a client's whole set, so the present one is needed first.
    async fn change(
        &self,
        watch: &mut Watch,
        user: &UserId,
        group: SipUri,
        is_wanted: bool,
    ) -> Result<(), SendError> {
        let is_in = |it: &Entry| it.status != Some(EntryStatus::Leaving);
        let is_done =
            |it: &ClientPresence| it.entries.iter().any(|it| it.uri == group && is_in(it)) == is_wanted;
        let clients = next(watch, user, Instant::now() + PATIENCE).await.ok_or(SendError::Denied(UNSEEN))?;
        if clients.is_empty() {
            return Err(SendError::Denied(AWAY));
        } else if clients.iter().all(is_done) {
            return Ok(());
        }
        for ClientPresence { client, entries } in clients.into_iter().filter(|it| !is_done(it)) {
            let others = entries.into_iter().filter(|it| it.uri != group && is_in(it)).map(|it| it.uri);
            let entries =
                others.chain(is_wanted.then(|| group.clone())).map(|uri| Entry { uri, status: None });
            self.publish(user, ClientPresence { client, entries: entries.collect() }).await?;
        }
        let give_up_at = Instant::now() + PATIENCE;
        while let Some(clients) = next(watch, user, give_up_at).await {
            let is_steady = |it: &ClientPresence| {
                it.entries.iter().all(|it| it.uri != group || it.status != Some(EntryStatus::Joining))
            };
            if !clients.is_empty() && clients.iter().all(|it| is_done(it) && is_steady(it)) {
                return Ok(());
            }
        }
        Err(SendError::Denied(UNCONFIRMED))
    }

    async fn publish(&self, user: &UserId, client: ClientPresence) -> Result<(), SendError> {
        let profile = self.sip.context.profile();
        let expires = if client.entries.is_empty() { 0 } else { FOREVER };
        let presence = Presence {
            topic: Topic::Affiliation,
            user: Some(user.clone()),
            clients: vec![client],
            publish_id: Some(Uuid::new_v4().simple().to_string()),
            takes_over: false,
        };
        let request =
            Leg::new(&profile.identity(), &profile.server).request(Method::Publish, &profile.server);
        let request = service_request(&profile, request, Service::General)
            .with_header("Event", "presence")
            .with_header("Expires", expires);
        self.sip
            .send(request.with_body(self.sip.context.seal(Body { presence: Some(presence), ..about(user) })?))
            .await
            .map(drop)
    }
}

/// The user's clients, as the next NOTIFY that can be read lists them.
async fn next(watch: &mut Watch, user: &UserId, give_up_at: Instant) -> Option<Vec<ClientPresence>> {
    loop {
        let incoming = timeout_at(give_up_at, watch.next()).await.ok()?;
        let open = |gate: &Gate, raw: Raw<'_>| gate.open(raw, None).map(|it| it.body.presence);
        let presence = watch.read(incoming, open).await.and_then(|it| it.content?.ok()?);
        if let Some(presence) = presence.filter(|it| it.user.as_ref() == Some(user)) {
            return Some(presence.clients);
        }
    }
}
