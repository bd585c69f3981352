//! Follows items from the outbox to their recipients' last words, and sums each up.

use std::{collections::HashSet, time::Duration};

use mcdata_desk::{
    Code, Command, Desk, Event, Item, ItemState, LinkState, Outcome, Party, Problem, Recipient, ReleaseStage,
    Roster, Status, UserId,
};
use tokio::time::{Instant, timeout, timeout_at};

use super::signed_in::{PATIENCE, SignedIn, interruption};
use crate::{
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(super) struct Followed {
    item: Item,
    offer: Offer,
    stage: Stage,
    /// The expected recipients whose last word has not been printed.
    awaited: HashSet<UserId>,
    /// With a group whose members are not known, there is no telling when all have reported.
    can_tell: bool,
    is_released: bool,
}

enum Offer {
    /// With the version that it replaces.
    First(Option<Box<Item>>),
    Again,
    /// Only these count.
    ForNewcomers(HashSet<UserId>),
}

enum Stage {
    /// With what has overtaken the server's answer, and is printed after `sent`.
    InOutbox(Vec<Event>),
    Sent,
    /// Before the server had all of it.
    Released,
    Failed(Problem),
}

/// Gives the gravest exit status among the items.
pub(super) async fn follow(
    session: &mut SignedIn,
    output: &mut Output,
    items: Vec<Followed>,
    wait: Option<Duration>,
    extend: bool,
) -> Ended {
    if items.len() > 1 {
        items.iter().for_each(|it| output.tell_by_name(&it.item));
    }
    let mut following = Following { desk: session.desk.clone(), items, extend };
    for it in &mut following.items {
        it.begin(&following.desk).await?;
    }
    following.until_sent(session, output).await?;
    if let [Followed { stage: Stage::Failed(problem), item, .. }] = &following.items[..]
        && item.party != Party::Several
    {
        return Err(Failure::refused(problem.clone()));
    }
    let is_recalled = following.until_recalled(session, output).await?;
    if let Some(wait) = wait {
        timeout(wait, following.until_last_words(session, output)).await.unwrap_or(Ok(()))?;
    }
    session.show_pending(output)?;
    let mut exits = vec![if is_recalled { Exit::Done } else { Exit::Refused }];
    for it in &following.items {
        exits.push(it.sum_up(&following.desk, output, wait.is_some()).await?);
    }
    Ok([Exit::Refused, Exit::Incomplete].into_iter().find(|it| exits.contains(it)).unwrap_or(Exit::Done))
}

impl Followed {
    pub(super) fn new(item: Item, replaced: Option<Item>) -> Self {
        Self::of(item, Offer::First(replaced.map(Box::new)), Vec::new())
    }

    pub(super) fn again(item: Item, to: Vec<UserId>) -> Self {
        Self::of(item, Offer::Again, to)
    }

    pub(super) fn for_newcomers(item: Item, users: Vec<UserId>) -> Self {
        Self::of(item, Offer::ForNewcomers(users.iter().cloned().collect()), users)
    }

    fn of(item: Item, offer: Offer, awaited: Vec<UserId>) -> Self {
        let awaited = awaited.into_iter().collect();
        Self { item, offer, stage: Stage::InOutbox(Vec::new()), awaited, can_tell: false, is_released: false }
    }

    async fn begin(&mut self, desk: &Desk) -> Result<(), Problem> {
        if matches!(self.offer, Offer::First(_)) {
            let recipients = desk.recipients(self.item.key).await?;
            self.awaited = recipients.into_iter().filter(|it| it.expected).map(|it| it.user).collect();
        }
        Ok(())
    }

    fn replaced(&self) -> Option<&Item> {
        if let Offer::First(old) = &self.offer { old.as_deref() } else { None }
    }

    fn is_in_outbox(&self) -> bool {
        matches!(self.stage, Stage::InOutbox(_))
    }

    /// After a release, only the reports that it caused are still to be printed.
    fn awaits_words(&self) -> bool {
        let is_over = self.is_released && (!self.can_tell || self.item.wanted.is_none());
        !matches!(self.stage, Stage::Failed(_)) && !is_over && (!self.can_tell || !self.awaited.is_empty())
    }

    fn is_last_word(&self, status: Status) -> bool {
        if self.item.needs_reply { status == Status::Failed } else { status.is_last_word(self.item.wanted) }
    }

    /// A command that has said "not sent" must not leave it to go out later.
    async fn give_up(&self, desk: &Desk, problem: Problem) -> Result<Stage, Problem> {
        let is_withdrawn: bool = desk.ask(Command::Withdraw { item: self.item.key }).await?;
        if !is_withdrawn && matches!(self.offer, Offer::First(_)) {
            return Ok(Stage::Sent);
        } else if problem.code != Code::Interrupted || desk.item(self.item.key).await?.release.is_none() {
            return Ok(Stage::Failed(problem));
        }
        // A file that was under way on the media plane had been offered already.
        let sentence = format!("Interrupted, so the file {} was cancelled for everyone.", self.item.id);
        Ok(Stage::Failed(Problem::new(Code::Interrupted, sentence)))
    }

    /// Prints how it left the outbox. Gives what has overtaken that.
    async fn leave_outbox(
        &mut self,
        stage: Stage,
        desk: &Desk,
        output: &mut Output,
    ) -> Result<Vec<Event>, Failure> {
        let Stage::InOutbox(early) = std::mem::replace(&mut self.stage, stage) else { return Ok(Vec::new()) };
        let Item { id, key, .. } = self.item;
        let before = std::mem::replace(&mut self.item, desk.item(key).await?).audience;
        // The holder of a role is known only now.
        self.begin(desk).await?;
        let profile = desk.profile();
        let is_known = |party: &Party| {
            party.group().is_none_or(|it| profile.group(it).is_some_and(|it| !it.members.is_empty()))
        };
        self.can_tell = self.item.tally.expected > 0
            && self.item.audience.iter().all(|it| it.refusal.is_some() || is_known(&it.party));
        // What an earlier command was refused is not this one's to tell.
        self.item.audience.retain(|it| matches!(self.offer, Offer::First(_)) || !before.contains(it));
        if matches!(self.stage, Stage::Sent) {
            output.event(&Event::Sent { id })?;
            warn_of_other_holders(&self.item, desk, output).await;
            for (party, problem) in
                self.item.audience.iter().filter_map(|it| Some((&it.party, it.refusal.clone()?)))
            {
                let message = format!("It did not go to {}. {problem}", output.names.parties([party]));
                output.problem(Problem { message, ..problem }, Some(id));
            }
        }
        Ok(early)
    }

    async fn sum_up(&self, desk: &Desk, output: &mut Output, has_waited: bool) -> Ended {
        let item = &self.item;
        let is_sent = matches!(self.stage, Stage::Sent);
        let mut recipients = desk.recipients(item.key).await?;
        if let Offer::ForNewcomers(users) = &self.offer {
            recipients.retain(|it| users.contains(&it.user) || !it.expected);
        }
        if let Stage::Failed(problem) = &self.stage {
            output.problem(problem.clone(), Some(item.id));
            recipients
                .iter_mut()
                .filter(|_| item.sent_at.is_none())
                .for_each(|it| it.status = Status::Failed);
        } else if has_waited && !self.can_tell {
            output.warning("The desk does not know who is in a group or holds a role, so of those only the ones who reported are counted.");
        }
        let outcome = |it: Recipient| {
            let signed_in = desk.is_signed_in(&it.user);
            Outcome::new(it, signed_in)
        };
        let is_anyone_expected = recipients.iter().any(|it| it.expected);
        let counted = || recipients.iter().filter(|it| it.expected || !is_anyone_expected);
        let is_done = |it: &Recipient| if item.needs_reply { it.reply.is_some() } else { it.status.has_it() };
        let are_all_done = counted().next().is_some() && counted().all(is_done);
        let is_refused = matches!(self.stage, Stage::Failed(_))
            || item.audience.iter().any(|it| it.refusal.is_some())
            || (item.party == Party::Several && counted().any(|it| it.status == Status::Failed));
        output.sum_up(
            item,
            recipients.into_iter().map(outcome).collect(),
            has_waited || !is_sent || is_refused,
        )?;
        Ok(match has_waited {
            _ if is_refused => Exit::Refused,
            false if !is_sent => Exit::Refused,
            true if !are_all_done => Exit::Incomplete,
            _ => Exit::Done,
        })
    }
}

async fn warn_of_other_holders(item: &Item, desk: &Desk, output: &Output) {
    if item.parties().any(|it| matches!(it, Party::Role(_)))
        && let Ok(Roster { roles, .. }) = desk.ask(Command::Roster).await
    {
        for role in roles.iter().filter(|it| item.is_with(&Party::Role(it.id.clone()))) {
            if let Some(holders @ [_, _, ..]) = role.holders.as_deref() {
                output.warning(&format!(
                    "{} users hold the role {}. The network has chosen one of them.",
                    holders.len(),
                    role.name
                ));
            }
        }
    }
}

struct Following {
    desk: Desk,
    items: Vec<Followed>,
    /// Ask for more time when warned of release.
    extend: bool,
}

impl Following {
    async fn until_sent(&mut self, session: &mut SignedIn, output: &mut Output) -> Result<(), Failure> {
        let mut give_up_at = None;
        while self.items.iter().any(Followed::is_in_outbox) {
            let event = match give_up_at {
                Some(time) => timeout_at(time, session.next()).await.map_err(|_| self.desk.link().reason),
                None => Ok(session.next().await),
            };
            match event.and_then(|it| it.ok_or(None)) {
                Ok(event) => {
                    if let Event::Link { state, .. } = event {
                        give_up_at = (state == LinkState::Down).then(|| Instant::now() + PATIENCE);
                    }
                    self.note_answer(event, output).await?;
                }
                Err(reason) => {
                    let problem = reason.unwrap_or_else(interruption);
                    while let Some(it) = self.items.iter_mut().find(|it| it.is_in_outbox()) {
                        let stage = it.give_up(&self.desk, problem.clone()).await?;
                        for event in it.leave_outbox(stage, &self.desk, output).await? {
                            self.note(event, output).await?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    async fn note_answer(&mut self, event: Event, output: &mut Output) -> Result<(), Failure> {
        let id = match &event {
            Event::Progress(_) => return Ok(output.event(&event)?),
            Event::Error { id, .. } => *id,
            Event::Item { item } => Some(item.id),
            other => other.id(),
        };
        let Some(it) = self.items.iter_mut().find(|it| Some(it.item.id) == id && it.is_in_outbox()) else {
            return self.note(event, output).await;
        };
        let stage = match (event, &mut it.stage) {
            (Event::Sent { .. }, _) => Stage::Sent,
            (Event::Error { problem, .. }, _) => it.give_up(&self.desk, problem).await?,
            (Event::Item { item }, _) if item.state == ItemState::Released && it.is_released => {
                Stage::Released
            }
            (Event::Item { item }, _) if item.state == ItemState::Held => {
                let sentence = "This waited over five minutes, and was not sent. Send it again.";
                it.give_up(&self.desk, Problem::new(Code::Stale, sentence)).await?
            }
            (event @ (Event::Report { .. } | Event::Reply { .. }), Stage::InOutbox(early)) => {
                early.push(event);
                return Ok(());
            }
            (event, _) => return self.note(event, output).await,
        };
        for event in it.leave_outbox(stage, &self.desk, output).await? {
            self.note(event, output).await?;
        }
        Ok(())
    }

    /// Gives false if a file that has been replaced can still be fetched.
    async fn until_recalled(&mut self, session: &mut SignedIn, output: &mut Output) -> Result<bool, Failure> {
        let mut sent = self.items.iter().filter(|it| matches!(it.stage, Stage::Sent));
        let Some(&Item { key, id, .. }) = sent.find_map(Followed::replaced) else { return Ok(true) };
        if let Err(problem) = session.execute(Command::RecallReplaced, output).await? {
            let message = format!(
                "The new version has gone, and the old one is recalled when this desk is next connected. {problem}"
            );
            output.problem(Problem { message, ..problem }, Some(id));
        }
        while let Some(event) = session.next_pending() {
            self.note(event, output).await?;
        }
        let old = self.desk.item(key).await?;
        Ok(old.sent_at.is_none()
            || (old.release_stage() == Some(ReleaseStage::Released) && !old.partly_recalled))
    }

    async fn until_last_words(&mut self, session: &mut SignedIn, output: &mut Output) -> Result<(), Failure> {
        while self.items.iter().any(Followed::awaits_words) {
            match session.next().await {
                Some(Event::Missed) => {
                    for it in &mut self.items {
                        for recipient in self.desk.recipients(it.item.key).await? {
                            if it.is_last_word(recipient.status)
                                || (it.item.needs_reply && recipient.reply.is_some())
                            {
                                it.awaited.remove(&recipient.user);
                            }
                        }
                    }
                }
                Some(event) => self.note(event, output).await?,
                None => break,
            }
        }
        Ok(())
    }

    async fn note(&mut self, event: Event, output: &mut Output) -> Result<(), Failure> {
        if let Event::Released { id, .. } | Event::Error { id: Some(id), .. } = event
            && self.items.iter().filter_map(Followed::replaced).any(|old| old.id == id)
        {
            return Ok(output.event(&event)?);
        }
        let Some(it) = self.items.iter_mut().find(|it| event.id() == Some(it.item.id)) else {
            let is_shown = !matches!(event, Event::Progress(_));
            return Ok(is_shown.then(|| output.in_passing(&event)).transpose().map(drop)?);
        };
        match &event {
            Event::Report { from, status, .. } if it.is_last_word(*status) => _ = it.awaited.remove(from),
            Event::Reply { from, .. } => _ = it.awaited.remove(from),
            Event::Released { .. } => it.is_released = true,
            Event::Sent { .. } => return Ok(()),
            _ => {}
        }
        output.event(&event)?;
        if self.extend
            && matches!(event, Event::ReleaseIntent { .. })
            && let Err(problem) = self.desk.tell(Command::Extend { item: it.item.key }).await
        {
            output.warning(&format!("More time could not be asked for. {problem}"));
        }
        Ok(())
    }
}
