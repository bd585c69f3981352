//! Sends a file over the media plane.

use std::sync::Arc;

use chrono::Utc;
use mcdata_client::{
    Communication, MessageHeader, SendError, Taken, Target,
    file_media::{DECLINED, DEFERRED},
};
use mcdata_problem::Problem;
use mcdata_store::{Holdup, HoldupKind, Item, Report, Status};
use mcdata_wire::MessageId;
use tokio::sync::Notify;
use tokio_util::io::ReaderStream;

use super::requests::{Attempt, hold_up};
use crate::{
    Event,
    desk::{
        emergency::runner::BoardRunner,
        ledger::{Effect, Ledger},
        outbox::{orders::party_of, requests::Prepared},
    },
    problems,
};

const BUFFER: usize = 256 << 10;

/// Tells the board that a communication has ended, however the task that runs it ends.
struct Watched<'a>(&'a Arc<BoardRunner>, Communication);

impl Drop for Watched<'_> {
    fn drop(&mut self) {
        self.0.turn(|turn| turn.communication_ended(&self.1));
    }
}

/// The outer error is this machine's, and the inner one the network's.
pub(crate) async fn send_by_media(
    &Attempt { ledger, client, board, item, .. }: &Attempt<'_>,
    target: &Target,
    header: &MessageHeader,
    prepared: &Prepared,
) -> Result<Result<Taken, SendError>, Problem> {
    let path = item.file.as_ref().and_then(|file| file.path.clone()).unwrap_or_default();
    let content = tokio::fs::File::open(path).await.map_err(|error| problems::uploading(&error.into()))?;
    let id = header.id;
    let queued = Notify::new();
    let watched = Watched(board, Communication::File(id));
    let party = party_of(target);
    let inviting =
        client.live_files.invite(target, header, (&prepared.file, &prepared.seal), || queued.notify_one());
    let mut inviting =
        std::pin::pin!(board.asking_at(&watched.1, &party, header.marks.priority, inviting, |it| it.granted));
    let invited = loop {
        tokio::select! {
            invited = &mut inviting => break invited,
            () = queued.notified() => hold_up(ledger, item, Some(Holdup { kind: HoldupKind::Queued, retry_at: None })).await?,
        }
    };
    hold_up(ledger, item, None).await?;
    let outgoing = match invited {
        Ok(outgoing) => outgoing,
        Err(error) => return note_declined(ledger, item, id, target, error).await,
    };
    ledger.store.write(move |db| db.mark_begun(id, Utc::now())).await?;
    ledger.changes.note(item.key);
    let taken = outgoing.taken;
    Ok(outgoing.send(ReaderStream::with_capacity(content, BUFFER), &prepared.meter).await.map(|()| taken))
}

/// A recipient's "no" or "not now" is a report, as it is by HTTP, and no refusal by the server.
async fn note_declined(
    ledger: &Arc<Ledger>,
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
    if let Some(user) = target.user() {
        let (key, id, from) = (item.key, item.id, user.clone());
        ledger
            .commit(move |db| {
                db.mark_taken(request, Utc::now())?;
                let moved = db.add_report(key, &from, Report::by_desk(status, Utc::now()))?;
                Ok(vec![Effect::Changed(key, moved.then_some(Event::Report { id, from, status }))])
            })
            .await?;
    }
    Ok(Ok(Taken::PassedOn))
}
