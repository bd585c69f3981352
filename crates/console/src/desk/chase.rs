//! Sending a file again to those who lack it, at the dispatcher's word or when its deadline passes.

use chrono::{DateTime, Utc};
use mcdata_store::{Item, ItemKey, ItemState, OutboxRequest, Problem, Reader, ReleaseStage, Status};
use mcdata_wire::{MessageId, UserId};

use super::{Desk, too_late};
use crate::Event;

const MAX_CHASES: u32 = 5;

pub(super) fn check_deadline(seconds: Option<u32>, chases: u32, is_reported: bool) -> Result<(), Problem> {
    let mistake = match seconds {
        Some(0) => "A deadline must be a second away at least. Give a longer time.",
        Some(_) if !is_reported => {
            "Without download reports there is no telling who is missing. Ask for them, or set no deadline."
        }
        None if chases > 0 => "A file is sent again by itself only when a deadline passes. Set one.",
        _ if chases > MAX_CHASES => "A file is sent again by itself five times at most. Give a lower number.",
        _ => return Ok(()),
    };
    Err(Problem::new("bad-command", mistake))
}

/// The expected recipients who lack a file, worst first.
fn lacking(db: &Reader<'_>, key: ItemKey, include_rejected: bool) -> mcdata_store::Result<Vec<UserId>> {
    let lacking = db.recipients(key)?.into_iter().filter(|it| it.expected && !it.status.has_it());
    Ok(lacking.filter(|it| include_rejected || it.status != Status::Rejected).map(|it| it.user).collect())
}

fn check_chasable(item: &Item) -> Result<(), Problem> {
    let sentence = match &item.file {
        _ if item.release_stage() == Some(ReleaseStage::Released) => {
            "This file's transmission was ended. Send it anew if it is still needed."
        }
        Some(_) if item.outgoing && item.wanted.is_some() => return Ok(()),
        Some(_) if item.outgoing => {
            "Nobody was asked to report this download, so there is no telling who lacks it. Send it anew."
        }
        _ => "Only a file that this desk sent can be chased.",
    };
    Err(Problem::new("cannot-chase", sentence))
}

impl Desk {
    /// A new offer inside the same distribution. Resolves once it is in the outbox, and gives whom it is for.
    pub async fn send_again(&self, key: ItemKey, include_rejected: bool) -> Result<Vec<UserId>, Problem> {
        let item = self.item_of_account(key).await?;
        check_chasable(&item)?;
        self.check_mode(&item)?;
        let copy = item.file.as_ref().and_then(|file| file.path.clone()).unwrap_or_default();
        if tokio::fs::metadata(copy).await.is_err() {
            return Err(Problem::new(
                "file-not-found",
                "The desk's copy of this file has been deleted. Send the original anew.",
            ));
        }
        let (as_one, by) = (self.profile().extensions && item.party.group().is_some(), self.user().clone());
        let queue = self.0.store.write(move |db| {
            // Looked at in the transaction, so that two clicks do not make two offers.
            let (item, users) = (db.item(key)?, lacking(db, key, include_rejected)?);
            if item.state != ItemState::Sent {
                return Ok(Err(too_late(item.state)));
            } else if users.is_empty() {
                return Ok(Err(Problem::new("nobody-lacks", "Everyone has this file or has rejected it. Include those who rejected it, if they must have it.")));
            }
            let request = |recipient, members| OutboxRequest { id: MessageId::random(), recipient, members, offer: item.offers + 1 };
            let requests: Vec<_> = match as_one {
                true => vec![request(None, users.clone())],
                false => users.iter().map(|user| request(Some(user.clone()), Vec::new())).collect(),
            };
            // Its time of availability starts anew with a new upload.
            if db.file_source(key)?.available_for.is_some() {
                db.set_upload(key, None, None)?;
            }
            db.note_act("sent-again", Some(by), Some(item.id.to_string()))?;
            db.offer_again(key, &requests, Utc::now())?;
            Ok(Ok((db.item(key)?, users)))
        });
        let (item, users) = queue.await??;
        self.0.changes.note(key);
        self.start_delivery(item);
        Ok(users)
    }

    /// A later offer that is refused or cancelled does not undo the first.
    pub(super) async fn give_up_offer(&self, key: ItemKey, problem: Option<Problem>) -> Result<(), Problem> {
        self.0.store.write(move |db| db.give_up_offer(key, problem.as_ref())).await?;
        self.0.changes.note(key);
        Ok(())
    }

    /// From now. With no seconds, the deadline is removed.
    pub(crate) async fn set_deadline(
        &self,
        key: ItemKey,
        seconds: Option<u32>,
        chases: u32,
    ) -> Result<(), Problem> {
        let item = self.item_of_account(key).await?;
        check_deadline(seconds, chases, true)?;
        if seconds.is_some() {
            check_chasable(&item)?;
        }
        let start = item.sent_at.map(|_| Utc::now());
        self.0
            .store
            .write(move |db| match seconds {
                Some(seconds) => db.set_deadline(key, seconds, chases, start),
                None => db.remove_deadline(key),
            })
            .await?;
        self.0.changes.note(key);
        Ok(())
    }

    /// The files that someone still lacks after their deadline, latest first.
    pub async fn overdue(&self) -> Result<Vec<Item>, Problem> {
        let account = self.user().clone();
        Ok(self.0.store.read(move |db| db.overdue(&account)).await?)
    }

    pub(super) async fn pass_deadlines(&self, now: DateTime<Utc>) -> Result<(), Problem> {
        let account = self.user().clone();
        for key in self.0.store.read(move |db| db.deadlines_due(&account, now)).await? {
            let passing = self.0.store.write(move |db| {
                let item = db.item(key)?;
                let missing =
                    if check_chasable(&item).is_ok() { lacking(db, key, true)? } else { Vec::new() };
                let is_worth_it = !missing.is_empty() && !lacking(db, key, false)?.is_empty();
                let chase = item.deadline.filter(|it| is_worth_it && it.chases_left > 0);
                match chase {
                    Some(it) => db.set_deadline(key, it.seconds, it.chases_left - 1, Some(now))?,
                    None => db.end_deadline(key, !missing.is_empty())?,
                }
                Ok((item, missing, chase.is_some()))
            });
            let (item, missing, sends_again) = passing.await?;
            self.0.changes.note(key);
            if !missing.is_empty() {
                self.emit(Event::Deadline { id: item.id, missing, sends_again });
            }
            // One that is still in the outbox from the last time is not queued twice.
            if sends_again
                && item.state == ItemState::Sent
                && let Err(problem) = self.send_again(key, false).await
            {
                self.complain(problem, Some(item.id));
            }
        }
        Ok(())
    }
}
