//! `send` and `send-file`.

use std::{collections::HashSet, pin::pin, time::Duration};

use mcdata_desk::{
    Desk, Event, FileOrder, Item, ItemState, LinkState, Outcome, Problem, TextOrder, UserId, Wanted,
};
use tokio::time::{Instant, timeout, timeout_at};

use super::signed_in::{SignedIn, interrupted};
use crate::{
    arguments::{Options, Report, Send, SendFile, Sending, Via},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// How long a lost link may take to come back before the command gives up.
const PATIENCE: Duration = Duration::from_secs(15);

pub(crate) async fn text(arguments: Send, options: &Options, output: &mut Output) -> Ended {
    let Send { sending: Sending { target, wait, reply_to, conversation }, text, report } = arguments;
    let wanted = report.or(wait.map(|_| Report::Delivery)).map(|report| match report {
        Report::Delivery => Wanted::Delivery,
        Report::Read => Wanted::Read,
        Report::Both => Wanted::Both,
    });
    let (order, profile) =
        (TextOrder { to: target.party(), text, conversation, reply_to, wanted }, options.profile()?);
    order.check(&profile)?;
    let enqueue = async |desk: Desk| desk.send_text(order).await;
    SignedIn::run(profile, options, output, async |session, output| {
        send(session, output, enqueue, wait).await
    })
    .await
}

pub(crate) async fn file(arguments: SendFile, options: &Options, output: &mut Output) -> Ended {
    let SendFile { sending, file: path, only, mandatory, no_report, available_for, via: Via::Http } =
        arguments;
    let Sending { target, wait, reply_to, conversation } = sending;
    let order = FileOrder {
        to: target.party(),
        path,
        conversation,
        reply_to,
        only,
        mandatory,
        no_report,
        available_for,
    };
    let profile = options.profile()?;
    order.check(&profile)?;
    let enqueue = async |desk: Desk| desk.send_file(order).await;
    SignedIn::run(profile, options, output, async |session, output| {
        send(session, output, enqueue, wait).await
    })
    .await
}

async fn send(
    session: &mut SignedIn,
    output: &mut Output,
    enqueue: impl AsyncFnOnce(Desk) -> Result<Item, Problem>,
    wait: Option<Duration>,
) -> Ended {
    let mut enqueuing = pin!(enqueue(session.desk.clone()));
    let item = loop {
        tokio::select! {
            // The item must be known before any event about it is read.
            biased;
            item = &mut enqueuing => break item?,
            event = session.next() => show_progress(&event.ok_or_else(interrupted)?, output)?,
        }
    };
    let early_reports = match until_sent(session, output, &item).await {
        Ok(reports) => reports,
        Err(failure) => {
            // A command that has said "not sent" must not leave it to go out later.
            _ = session.desk.cancel(item.key).await;
            if session.desk.item(item.key).await?.state != ItemState::Sent {
                return Err(failure);
            }
            Vec::new()
        }
    };
    output.event(&Event::Sent { id: item.id })?;
    let mut awaited = Awaited::new(&session.desk, &item).await?;
    for report in early_reports {
        awaited.note(&report, output)?;
    }
    if let Some(wait) = wait {
        timeout(wait, awaited.until_none(session, output)).await.unwrap_or(Ok(()))?;
    }

    let recipients = session.desk.recipients(item.key).await?;
    let counted = || recipients.iter().filter(|it| it.expected || item.tally.expected == 0);
    let everyone_has_it = counted().next().is_some() && counted().all(|it| it.status.has_it());
    let recipients = recipients.into_iter().map(|it| Outcome { user: it.user, status: it.status }).collect();
    output.event(&Event::Summary { id: item.id, recipients })?;
    Ok(if wait.is_none() || everyone_has_it { Exit::Done } else { Exit::Incomplete })
}

fn show_progress(event: &Event, output: &mut Output) -> Result<(), Failure> {
    if matches!(event, Event::Progress(_) | Event::Link { .. } | Event::Ready) {
        output.event(event)?;
    }
    Ok(())
}

/// Gives the reports that overtook the server's answer, so that they can be printed after `sent`.
async fn until_sent(session: &mut SignedIn, output: &mut Output, item: &Item) -> Result<Vec<Event>, Failure> {
    let (mut reports, mut give_up_at) = (Vec::new(), None);
    loop {
        let event = match give_up_at {
            Some(time) => timeout_at(time, session.next()).await.ok(),
            None => Some(session.next().await),
        };
        let Some(event) = event else {
            return Err(session.desk.link().reason.map_or_else(interrupted, Failure::refused));
        };
        match event.ok_or_else(interrupted)? {
            Event::Sent { id } if id == item.id => return Ok(reports),
            Event::Error { problem, id } if id == Some(item.id) => return Err(Failure::refused(problem)),
            report @ Event::Report { id, .. } if id == item.id => reports.push(report),
            Event::Item { item: now } if now.key == item.key && now.state == ItemState::Held => {
                return Err(Failure::refused(Problem::new(
                    "stale",
                    "This waited over five minutes, and was not sent. Send it again.",
                )));
            }
            other => {
                if let Event::Link { state, .. } = other {
                    give_up_at = (state == LinkState::Down).then(|| Instant::now() + PATIENCE);
                }
                show_progress(&other, output)?;
            }
        }
    }
}

/// The expected recipients whose last word has not been printed.
struct Awaited<'a> {
    item: &'a Item,
    users: HashSet<UserId>,
}

impl<'a> Awaited<'a> {
    async fn new(desk: &Desk, item: &'a Item) -> Result<Self, Problem> {
        let recipients = desk.recipients(item.key).await?;
        Ok(Self { item, users: recipients.into_iter().filter(|it| it.expected).map(|it| it.user).collect() })
    }

    fn note(&mut self, event: &Event, output: &mut Output) -> Result<(), Failure> {
        match event {
            Event::Report { id, from, status } if *id == self.item.id => {
                if status.is_last_word(self.item.wanted) {
                    self.users.remove(from);
                }
                Ok(output.event(event)?)
            }
            Event::Progress(_) => Ok(()),
            _ => show_progress(event, output),
        }
    }

    /// With a group whose members are not known, there is no telling when all have reported.
    async fn until_none(&mut self, session: &mut SignedIn, output: &mut Output) -> Result<(), Failure> {
        while self.item.tally.expected == 0 || !self.users.is_empty() {
            match session.next().await {
                Some(Event::Missed) => {
                    let recipients = session.desk.recipients(self.item.key).await?;
                    recipients
                        .iter()
                        .filter(|it| it.status.is_last_word(self.item.wanted))
                        .for_each(|it| _ = self.users.remove(&it.user));
                }
                Some(event) => self.note(&event, output)?,
                None => break,
            }
        }
        Ok(())
    }
}
