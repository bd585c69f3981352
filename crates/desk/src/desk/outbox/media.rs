//! Sends a file over the media plane, and changes the priority of what runs there.

use chrono::Utc;
use mcdata_client::{
    Communication, Granted, MessageHeader, SendError, Taken, Target,
    file_media::{DECLINED, DEFERRED},
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Holdup, HoldupKind, Item, ItemKey, Party, Report, Status};
use mcdata_wire::{MessageId, Priority};
use tokio::sync::Notify;
use tokio_util::io::ReaderStream;

use crate::{
    Event,
    desk::{
        Desk,
        commit::Effect,
        outbox::{
            orders::{check_priority, party_of},
            requests::Prepared,
        },
    },
    problems,
};

const BUFFER: usize = 256 << 10;

/// Tells the board that a communication has ended, however the task that runs it ends.
struct Watched<'a>(&'a Desk, Communication);

impl Drop for Watched<'_> {
    fn drop(&mut self) {
        self.0.turn(|turn| turn.communication_ended(&self.1));
    }
}

impl Desk {
    /// The outer error is this machine's, and the inner one the network's.
    pub(in crate::desk) async fn send_by_media(
        &self,
        item: &Item,
        target: &Target,
        heading: &MessageHeader,
        prepared: &Prepared,
    ) -> Result<Result<Taken, SendError>, Problem> {
        let path = item.file.as_ref().and_then(|file| file.path.clone()).unwrap_or_default();
        let content =
            tokio::fs::File::open(path).await.map_err(|error| problems::uploading(&error.into()))?;
        let (id, queued) = (heading.id, Notify::new());
        let watched = Watched(self, Communication::File(id));
        let party = party_of(target);
        let inviting =
            self.0.client.live_files.invite(target, heading, &prepared.file, || queued.notify_one());
        let mut inviting =
            std::pin::pin!(
                self.asking_at(&watched.1, &party, heading.marks.priority, inviting, |it| it.granted)
            );
        let invited = loop {
            tokio::select! {
                invited = &mut inviting => break invited,
                () = queued.notified() => self.hold_up(item, Some(Holdup { kind: HoldupKind::Queued, retry_at: None })).await?,
            }
        };
        self.hold_up(item, None).await?;
        let outgoing = match invited {
            Ok(outgoing) => outgoing,
            Err(error) => return self.note_declined(item, id, target, error).await,
        };
        self.0.store.write(move |db| db.mark_begun(id, Utc::now())).await?;
        self.0.changes.note(item.key);
        let taken = outgoing.taken;
        Ok(outgoing.send(ReaderStream::with_capacity(content, BUFFER), &prepared.meter).await.map(|()| taken))
    }

    /// A recipient's "no" or "not now" is a report, as it is by HTTP, and no refusal by the server.
    async fn note_declined(
        &self,
        item: &Item,
        request: MessageId,
        target: &Target,
        error: SendError,
    ) -> Result<Result<Taken, SendError>, Problem> {
        let status = match &error {
            SendError::Refused(refusal) if refusal.warning_code() == Some(DECLINED) => Status::Rejected,
            SendError::Refused(refusal) if refusal.warning_code() == Some(DEFERRED) => Status::Deferred,
            _ => return Ok(Err(error)),
        };
        if let Target::User(user) = target {
            let (key, id, from) = (item.key, item.id, user.clone());
            self.commit(move |db| {
                db.mark_taken(request, Utc::now())?;
                let moved = db.add_report(key, &from, Report::by_desk(status, Utc::now()))?;
                Ok(vec![Effect::Changed(key, moved.then_some(Event::Report { id, from, status }))])
            })
            .await?;
        }
        Ok(Ok(Taken::PassedOn))
    }

    /// Runs an INVITE or re-INVITE, with the board following it.
    pub(in crate::desk) async fn asking_at<T>(
        &self,
        name: &Communication,
        party: &Party,
        priority: Priority,
        request: impl Future<Output = Result<T, SendError>>,
        granted: impl Fn(&T) -> Granted,
    ) -> Result<T, SendError> {
        self.turn(|turn| turn.priority_requested(name, party, priority));
        let answer = request.await;
        self.turn(|turn| turn.priority_answered(name, priority, answer.as_ref().ok().map(granted)));
        answer
    }

    /// Raises the priority of the user's file while it is on the media plane or, with normal, cancels it.
    pub async fn set_transfer_priority(&self, key: ItemKey, priority: Priority) -> Result<(), Problem> {
        let item = self.item_of_account(key).await?;
        let mut reached = None;
        for request in self.0.store.read(move |db| db.untaken_requests(key)).await? {
            let party = request.recipient.map_or(item.party.clone(), Party::User);
            reached =
                self.set_priority(&Communication::File(request.id), &party, priority).await?.or(reached);
        }
        let reached = reached.ok_or_else(|| {
            Problem::new(Code::WrongState, "Only a file that is travelling on the media plane can change its priority. Send it again with one.")
        })?;
        self.0.store.write(move |db| db.set_priority(key, reached)).await?;
        self.0.changes.note(key);
        Ok(())
    }

    /// Gives the priority that the communication has afterwards, or `None` if it is not running.
    pub(in crate::desk) async fn set_priority(
        &self,
        name: &Communication,
        party: &Party,
        priority: Priority,
    ) -> Result<Option<Priority>, Problem> {
        check_priority(party, priority)?;
        let client = &self.0.client;
        let Some(now) = client.communications.priority_of(name) else { return Ok(None) };
        match (priority, party.group()) {
            _ if priority == now => {}
            (Priority::Normal, Some(group)) => self.end_group_state(group, now).await?,
            (Priority::Normal, None) => {
                client
                    .communications
                    .set_priority(name, priority)
                    .await
                    .map_err(|error| problems::cancelling(&error, client))?;
                self.turn(|turn| turn.private_emergency_cancelled(name));
            }
            _ if priority < now => {
                return Err(Problem::new(
                    Code::BadPriority,
                    "An emergency cannot be lowered to imminent peril. Cancel it first.",
                ));
            }
            _ => {
                self.apply_emergency(party, priority, None);
                let raising = self.asking_at(
                    name,
                    party,
                    priority,
                    client.communications.set_priority(name, priority),
                    |it| *it,
                );
                raising.await.map_err(|error| problems::sending(&error, client))?;
            }
        }
        Ok(client.communications.priority_of(name).or(Some(priority)))
    }
}
