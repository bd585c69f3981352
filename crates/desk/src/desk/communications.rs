//! Text sessions, and the priority of what runs on the media plane. The client routes texts through a session, so the
//! outbox knows nothing of them.

use std::{sync::Arc, time::Duration};

use futures_util::future::join_all;
use mcdata_client::{Client, Communication, PriorityAndAlias, rights::Right};
use mcdata_problem::{Code, Problem};
use mcdata_store::{ItemKey, Party};
use mcdata_wire::{AliasId, Priority};
use tokio::time::timeout;

use super::{
    emergency::{commands::AlarmCommands, runner::BoardRunner},
    ledger::Ledger,
    outbox::orders::{check_not_role, check_party, check_priority, check_rights, target_of},
};
use crate::problems;

const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);

pub(crate) struct Communications {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) alarms: Arc<AlarmCommands>,
}

impl Communications {
    /// Resolves once the session is open. One that is open already is raised to this priority.
    pub(crate) async fn start_session(
        &self,
        party: &Party,
        priority: Priority,
        alias: Option<AliasId>,
    ) -> Result<(), Problem> {
        check_party(party, &self.client.profile())?;
        check_rights(Right::Text, party, priority, &self.client.profile())?;
        check_priority(party, priority)?;
        let target = check_not_role(party).and(target_of(party))?;
        let priority = self.board.apply_emergency(party, priority, alias.as_ref());
        let name = Communication::Session(target.clone());
        if let Some(now) = self.client.communications.priority_of(&name) {
            return self.set_session_priority(party, priority.max(now)).await;
        }
        let marks = PriorityAndAlias { priority, alias, ..PriorityAndAlias::default() };
        let starting = self.client.sessions.start(&target, &marks);
        let opened = self.board.asking_at(&name, party, priority, starting, |it| *it).await;
        let inactive_alias = marks.alias.as_ref().filter(|alias| !self.client.affiliations.has_alias(alias));
        opened.map(drop).map_err(|error| problems::sending_as(inactive_alias, &error, &self.client))
    }

    pub(crate) async fn end_session(&self, party: &Party) -> Result<(), Problem> {
        self.client.sessions.end(&target_of(party)?).await;
        Ok(())
    }

    /// Raises a session's priority or, with normal, cancels it.
    pub(crate) async fn set_session_priority(
        &self,
        party: &Party,
        priority: Priority,
    ) -> Result<(), Problem> {
        let reached = self.set_priority(&Communication::Session(target_of(party)?), party, priority).await?;
        reached
            .map(drop)
            .ok_or_else(|| Problem::new(Code::NoSession, "No session is open here. Start one first."))
    }

    pub(crate) async fn end_sessions(&self) {
        let sessions = self.client.communications.sessions();
        _ = timeout(CLOSE_TIMEOUT, join_all(sessions.iter().map(|it| self.client.sessions.end(&it.with))))
            .await;
    }

    /// Raises the priority of the user's file while it is on the media plane or, with normal, cancels it.
    pub(crate) async fn set_transfer_priority(
        &self,
        key: ItemKey,
        priority: Priority,
    ) -> Result<(), Problem> {
        let item = self.ledger.own_item(key).await?;
        let mut reached = None;
        for request in self.ledger.store.read(move |db| db.untaken_requests(key)).await? {
            let party = request.recipient.map_or(item.party.clone(), Party::User);
            reached =
                self.set_priority(&Communication::File(request.id), &party, priority).await?.or(reached);
        }
        let reached = reached.ok_or_else(|| {
            Problem::new(Code::WrongState, "Only a file that is travelling on the media plane can change its priority. Send it again with one.")
        })?;
        self.ledger.store.write(move |db| db.set_priority(key, reached)).await?;
        self.ledger.changes.note(key);
        Ok(())
    }

    /// Gives the priority that the communication has afterwards, or `None` if it is not running.
    async fn set_priority(
        &self,
        name: &Communication,
        party: &Party,
        priority: Priority,
    ) -> Result<Option<Priority>, Problem> {
        check_priority(party, priority)?;
        let client = &self.client;
        let Some(now) = client.communications.priority_of(name) else { return Ok(None) };
        match (priority, party.group()) {
            _ if priority == now => {}
            (Priority::Normal, Some(group)) => self.alarms.end_group_state(group, now).await?,
            (Priority::Normal, None) => {
                let cancelled = client.communications.set_priority(name, priority).await;
                cancelled.map_err(|error| problems::cancelling(&error, client))?;
                self.board.turn(|turn| turn.private_emergency_cancelled(name));
            }
            _ if priority < now => {
                let sentence = "An emergency cannot be lowered to imminent peril. Cancel it first.";
                return Err(Problem::new(Code::BadPriority, sentence));
            }
            _ => {
                self.board.apply_emergency(party, priority, None);
                let raising = client.communications.set_priority(name, priority);
                let raised = self.board.asking_at(name, party, priority, raising, |it| *it).await;
                raised.map_err(|error| problems::sending(&error, client))?;
            }
        }
        Ok(client.communications.priority_of(name).or(Some(priority)))
    }
}
