//! Text sessions. The client routes texts through them, so the outbox knows nothing of them.

use std::time::Duration;

use futures_util::future::join_all;
use mcdata_client::{
    Communication, PriorityAndAlias,
    rights::Right,
    session::{Change, Session},
};
use mcdata_problem::{Code, Problem};
use mcdata_store::Party;
use mcdata_wire::{AliasId, Priority};
use tokio::time::timeout;

use super::{
    Desk,
    outbox::orders::{check_party, check_priority, check_rights, party_of, target_of},
};
use crate::{Event, TextSession, problems};

const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);

impl Desk {
    pub fn sessions(&self) -> Vec<TextSession> {
        let view = |Session { with, opened_by, priority, since }| TextSession {
            party: party_of(&with),
            opened_by,
            priority,
            since,
        };
        self.0.client.communications.sessions().into_iter().map(view).collect()
    }

    /// Resolves once the session is open. One that is open already is raised to this priority.
    pub async fn start_session(
        &self,
        party: &Party,
        priority: Priority,
        alias: Option<AliasId>,
    ) -> Result<(), Problem> {
        check_party(party, &self.profile())?;
        check_rights(Right::Text, party, priority, &self.profile())?;
        check_priority(party, priority)?;
        let (target, priority) = (target_of(party)?, self.apply_emergency(party, priority, alias.as_ref()));
        let name = Communication::Session(target.clone());
        if let Some(now) = self.0.client.communications.priority_of(&name) {
            return self.set_session_priority(party, priority.max(now)).await;
        }
        let marks = PriorityAndAlias { priority, alias, requested_priority: None };
        let opened = self
            .asking_at(&name, party, priority, self.0.client.sessions.start(&target, &marks), |it| *it)
            .await;
        let inactive_alias =
            marks.alias.as_ref().filter(|alias| !self.0.client.affiliations.has_alias(alias));
        opened.map(drop).map_err(|error| problems::sending_as(inactive_alias, &error, &self.0.client))
    }

    pub async fn end_session(&self, party: &Party) -> Result<(), Problem> {
        self.0.client.sessions.end(&target_of(party)?).await;
        Ok(())
    }

    /// Raises a session's priority or, with normal, cancels it.
    pub async fn set_session_priority(&self, party: &Party, priority: Priority) -> Result<(), Problem> {
        let reached = self.set_priority(&Communication::Session(target_of(party)?), party, priority).await?;
        reached
            .map(drop)
            .ok_or_else(|| Problem::new(Code::NoSession, "No session is open here. Start one first."))
    }

    pub(super) async fn end_sessions(&self) {
        let sessions = self.0.client.communications.sessions();
        _ = timeout(CLOSE_TIMEOUT, join_all(sessions.iter().map(|it| self.0.client.sessions.end(&it.with))))
            .await;
    }

    pub(super) fn note_session(&self, Change { session, ended }: Change) {
        let (party, open) = (party_of(&session.with), ended.is_none());
        let (by, reason) = ended.map_or((session.opened_by, None), |cause| (cause.by, cause.reason));
        if !open {
            self.turn(|turn| turn.communication_ended(&Communication::Session(session.with)));
        }
        self.emit(Event::Session { party, open, priority: session.priority, by, reason });
        self.emit(Event::SessionChanged);
    }
}
