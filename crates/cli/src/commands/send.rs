//! `send`, `send-status` and `send-file`.

use std::{collections::HashSet, time::Duration};

use mcdata_desk::{
    AliasId, Desk, Event, FileOrder, Item, ItemState, LinkState, Outcome, Party, Priority, Problem, Profile,
    TextOrder, UserId, Wanted,
};
use tokio::time::{Instant, timeout, timeout_at};

use super::signed_in::{PATIENCE, SignedIn, interrupted};
use crate::{
    arguments::{Options, Report, Send, SendFile, SendStatus, Sending, Via},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn text(arguments: Send, options: &Options, output: &mut Output) -> Ended {
    let Send { sending: Sending { target, wait, reply_to, conversation, urgency, alias }, text, report } =
        arguments;
    let wanted = report.or(wait.map(|_| Report::Delivery)).map(|report| match report {
        Report::Delivery => Wanted::Delivery,
        Report::Read => Wanted::Read,
        Report::Both => Wanted::Both,
    });
    let order = TextOrder {
        to: target.party(),
        text,
        conversation,
        reply_to,
        wanted,
        priority: urgency.priority(),
        alias,
        status: None,
    };
    send_text(order, options.profile()?, wait, options, output).await
}

pub(crate) async fn status(arguments: SendStatus, options: &Options, output: &mut Output) -> Ended {
    let (profile, given) = (options.profile()?, arguments.status.trim());
    let named = profile
        .statuses
        .iter()
        .find(|status| status.text.eq_ignore_ascii_case(given))
        .map(|status| status.id);
    let status = named.or(given.parse().ok()).ok_or_else(|| {
        let known: String = profile.statuses.iter().map(|status| format!("{:?}, ", status.text)).collect();
        Problem::new(
            "unknown-status",
            format!("{given:?} is not a status. Give {known}or a number up to 65535."),
        )
    })?;
    let order = TextOrder { status: Some(status), ..TextOrder::new(Party::Group(arguments.group), "") };
    send_text(order, profile, None, options, output).await
}

async fn send_text(
    order: TextOrder,
    profile: Profile,
    wait: Option<Duration>,
    options: &Options,
    output: &mut Output,
) -> Ended {
    order.check(&profile)?;
    let alias = order.alias.clone();
    let enqueue = async |desk: Desk| desk.send_text(order).await;
    SignedIn::run_once(profile, options, output, async |session, output| {
        send(session, output, alias, enqueue, wait).await
    })
    .await
}

pub(crate) async fn file(arguments: SendFile, options: &Options, output: &mut Output) -> Ended {
    let SendFile { sending, file: path, only, mandatory, no_report, available_for, via: Via::Http } =
        arguments;
    let Sending { target, wait, reply_to, conversation, urgency, alias } = sending;
    let order = FileOrder {
        to: target.party(),
        path,
        conversation,
        reply_to,
        only,
        mandatory,
        no_report,
        available_for,
        priority: urgency.priority(),
        alias: alias.clone(),
    };
    let profile = options.profile()?;
    order.check(&profile)?;
    let enqueue = async |desk: Desk| desk.send_file(order).await;
    SignedIn::run_once(profile, options, output, async |session, output| {
        send(session, output, alias, enqueue, wait).await
    })
    .await
}

async fn send(
    session: &mut SignedIn,
    output: &mut Output,
    alias: Option<AliasId>,
    enqueue: impl AsyncFnOnce(Desk) -> Result<Item, Problem>,
    wait: Option<Duration>,
) -> Ended {
    let desk = session.desk.clone();
    if let Some(alias) = alias {
        session.until(output, desk.use_alias(&alias, true)).await?;
    }
    let item = session.until(output, enqueue(desk.clone())).await??;
    if item.priority == Priority::Emergency {
        output.warning("You are in emergency: all that you send is one, until `mcdata alert end`.");
    }
    if item.priority > Priority::Normal && item.party.group().is_some() && !desk.profile().extensions {
        output.warning(
            "Without `extensions` in the profile, this has priority but does not change the group's state.",
        );
    }
    let early_reports = match until_sent(session, output, &item).await {
        Ok(reports) => reports,
        Err(failure) => {
            // A command that has said "not sent" must not leave it to go out later.
            if desk.withdraw(item.key).await? {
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

    session.show_pending(output)?;
    if wait.is_some() && item.tally.expected == 0 {
        output.warning(
            "The profile does not list this group's members, so only those who reported are counted.",
        );
    }
    let recipients = session.desk.recipients(item.key).await?;
    let counted = || recipients.iter().filter(|it| it.expected || item.tally.expected == 0);
    let everyone_has_it = counted().next().is_some() && counted().all(|it| it.status.has_it());
    let recipients = recipients.into_iter().map(|it| Outcome { user: it.user, status: it.status }).collect();
    output.sum_up(item.id, recipients, wait.is_some(), item.wanted.is_some())?;
    Ok(if wait.is_none() || everyone_has_it { Exit::Done } else { Exit::Incomplete })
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
                output.in_passing(&other)?;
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
            _ => Ok(output.in_passing(event)?),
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
