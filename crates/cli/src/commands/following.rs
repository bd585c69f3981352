//! Follows one item from the outbox to its recipients' last words.

use std::collections::HashSet;

use mcdata_desk::{Code, Command, Desk, Event, Item, ItemState, LinkState, Problem, UserId};
use tokio::time::{Instant, timeout_at};

use super::signed_in::{PATIENCE, SignedIn, interrupted};
use crate::{exit::Failure, output::Output};

pub(super) struct Following<'a> {
    desk: &'a Desk,
    item: &'a Item,
    /// Ask for more time when warned of release.
    extend: bool,
    /// The expected recipients whose last word has not been printed.
    awaited: HashSet<UserId>,
    is_repeat: bool,
    is_released: bool,
}

impl<'a> Following<'a> {
    /// `again_to` names those whom a file is being sent to again.
    pub(super) async fn new(
        desk: &'a Desk,
        item: &'a Item,
        extend: bool,
        again_to: &[UserId],
    ) -> Result<Self, Problem> {
        let is_repeat = !again_to.is_empty();
        let awaited = if is_repeat {
            again_to.iter().cloned().collect()
        } else {
            let recipients = desk.recipients(item.key).await?;
            recipients.into_iter().filter(|it| it.expected).map(|it| it.user).collect()
        };
        Ok(Self { desk, item, extend, awaited, is_repeat, is_released: false })
    }

    /// Gives false if the file was released before the server had all of it.
    pub(super) async fn until_sent(
        &mut self,
        session: &mut SignedIn,
        output: &mut Output,
    ) -> Result<bool, Failure> {
        // Reports that overtake the server's answer are printed after `sent`.
        let mut reports = Vec::new();
        let is_sent = match self.until_answered(session, output, &mut reports).await {
            Ok(is_sent) => is_sent,
            // A command that has said "not sent" must not leave it to go out later.
            Err(failure)
                if self.desk.ask(Command::Withdraw { item: self.item.key }).await? || self.is_repeat =>
            {
                return Err(self.after_withdrawal(failure).await?);
            }
            Err(_) => true,
        };
        if is_sent {
            output.event(&Event::Sent { id: self.item.id })?;
        }
        for report in reports {
            self.note(report, output).await?;
        }
        Ok(is_sent)
    }

    /// A file that was under way on the media plane had been offered already.
    async fn after_withdrawal(&self, failure: Failure) -> Result<Failure, Problem> {
        let is_interrupted =
            matches!(&failure, Failure::Problem(_, problem) if problem.code == Code::Interrupted);
        if !is_interrupted || self.desk.item(self.item.key).await?.release.is_none() {
            return Ok(failure);
        }
        let sentence = format!("Interrupted, so the file {} was cancelled for everyone.", self.item.id);
        Ok(Failure::refused(Problem::new(Code::Interrupted, sentence)))
    }

    async fn until_answered(
        &mut self,
        session: &mut SignedIn,
        output: &mut Output,
        reports: &mut Vec<Event>,
    ) -> Result<bool, Failure> {
        let item = self.item;
        let mut give_up_at = None;
        loop {
            let event = match give_up_at {
                Some(time) => timeout_at(time, session.next()).await.ok(),
                None => Some(session.next().await),
            };
            let Some(event) = event else {
                return Err(session.desk.link().reason.map_or_else(interrupted, Failure::refused));
            };
            match event.ok_or_else(interrupted)? {
                Event::Sent { id } if id == item.id => return Ok(true),
                Event::Error { problem, id } if id == Some(item.id) => return Err(Failure::refused(problem)),
                report @ Event::Report { id, .. } if id == item.id => reports.push(report),
                Event::Item { item: now }
                    if now.key == item.key && now.state == ItemState::Released && self.is_released =>
                {
                    return Ok(false);
                }
                Event::Item { item: now } if now.key == item.key && now.state == ItemState::Held => {
                    let sentence = "This waited over five minutes, and was not sent. Send it again.";
                    return Err(Failure::refused(Problem::new(Code::Stale, sentence)));
                }
                progress @ Event::Progress(_) => output.event(&progress)?,
                other => {
                    if let Event::Link { state, .. } = other {
                        give_up_at = (state == LinkState::Down).then(|| Instant::now() + PATIENCE);
                    }
                    self.note(other, output).await?;
                }
            }
        }
    }

    /// With a group whose members are not known, there is no telling when all have reported.
    pub(super) async fn until_last_words(
        &mut self,
        session: &mut SignedIn,
        output: &mut Output,
    ) -> Result<(), Failure> {
        let can_tell = self.item.tally.expected > 0;
        // After a release, only the reports that it caused are still to be printed.
        while !(self.is_released && (!can_tell || self.item.wanted.is_none()))
            && (!can_tell || !self.awaited.is_empty())
        {
            match session.next().await {
                Some(Event::Missed) => {
                    let recipients = self.desk.recipients(self.item.key).await?;
                    for recipient in recipients.iter().filter(|it| it.status.is_last_word(self.item.wanted)) {
                        self.awaited.remove(&recipient.user);
                    }
                }
                Some(event) => self.note(event, output).await?,
                None => break,
            }
        }
        Ok(())
    }

    async fn note(&mut self, event: Event, output: &mut Output) -> Result<(), Failure> {
        if matches!(event, Event::Progress(_)) {
            return Ok(());
        }
        if event.id() != Some(self.item.id) {
            return Ok(output.in_passing(&event)?);
        }
        match &event {
            Event::Report { from, status, .. } if status.is_last_word(self.item.wanted) => {
                _ = self.awaited.remove(from)
            }
            Event::Released { .. } => self.is_released = true,
            Event::Sent { .. } => return Ok(()),
            _ => {}
        }
        output.event(&event)?;
        if self.extend
            && matches!(event, Event::ReleaseIntent { .. })
            && let Err(problem) = self.desk.tell(Command::Extend { item: self.item.key }).await
        {
            output.warning(&format!("More time could not be asked for. {problem}"));
        }
        Ok(())
    }
}
