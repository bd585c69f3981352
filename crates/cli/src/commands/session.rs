//! `session`: sends standard input line by line in a live session.

use std::{collections::HashSet, time::Duration};

use mcdata_desk::{
    Code, Command, ConversationId, Event, Item, MessageId, Party, Priority, Problem, TextOrder,
};
use tokio::{
    io::{AsyncBufReadExt, BufReader, stdin},
    time::timeout,
};

use super::signed_in::{PATIENCE, SignedIn};
use crate::{
    arguments::{Options, Session},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// How long reports are waited for once the input has ended.
const LINGER: Duration = Duration::from_secs(1);

struct Talk<'a> {
    session: &'a mut SignedIn,
    output: &'a mut Output,
    party: Party,
    /// The lines that the server has neither taken nor refused.
    unanswered: HashSet<MessageId>,
    exit: Exit,
    is_open: bool,
}

pub(crate) async fn run(arguments: Session, options: &Options, output: &mut Output) -> Ended {
    let Session { target, urgency, alias, report: wanted } = arguments;
    let party = target.party();
    let priority = urgency.into();
    let conversation = Some(ConversationId::random());
    let order = TextOrder { conversation, wanted, alias, priority, ..TextOrder::new(party.clone(), "…") };
    let profile = options.profile().await?;
    order.check(&profile)?;
    let talk = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        session.act_as(order.alias.clone(), output).await?;
        let start = Command::StartSession { party: party.clone(), priority, alias: order.alias.clone() };
        desk.tell(start).await.map_err(Failure::refused)?;
        let mut talk =
            Talk { session, output, party, unanswered: HashSet::new(), exit: Exit::Done, is_open: true };
        match talk.send_input(TextOrder { priority: Priority::Normal, ..order }).await {
            Err(Failure::Problem(exit, problem)) => {
                talk.exit = exit;
                talk.output.problem(problem, None);
            }
            other => other?,
        }
        _ = timeout(PATIENCE, talk.print_while(|talk| !talk.unanswered.is_empty())).await;
        _ = timeout(LINGER, talk.print_while(|talk| talk.is_open && wanted.is_some())).await;
        desk.tell(Command::EndSession { party: talk.party.clone() }).await?;
        _ = timeout(LINGER, talk.print_while(|talk| talk.is_open)).await;
        Ok(if talk.unanswered.is_empty() { talk.exit } else { Exit::Refused })
    };
    SignedIn::run_once(profile, options, output, talk).await
}

impl Talk<'_> {
    /// Until the input or the session ends, or the user interrupts.
    async fn send_input(&mut self, order: TextOrder) -> Result<(), Failure> {
        let mut lines = BufReader::new(stdin()).split(b'\n');
        while self.is_open {
            tokio::select! {
            event = self.session.next() => match event {
                Some(event) => self.print(&event)?,
                None => return Ok(()),
                },
                line = lines.next_segment() => match line? {
                    Some(line) => self.act_on(String::from_utf8_lossy(&line).trim(), &order).await,
                    None => return Ok(()),
                },
            }
        }
        let sentence = "The session ended before the input did, so the rest was not sent.";
        Err(Failure::refused(Problem::new(Code::SessionEnded, sentence)))
    }

    async fn act_on(&mut self, line: &str, order: &TextOrder) {
        let desk = self.session.desk.clone();
        let done = match line.strip_prefix('/').and_then(|word| word.parse().ok()) {
            Some(priority) => {
                // What was typed before goes at the priority that it had then.
                _ = timeout(PATIENCE, self.print_while(|talk| !talk.unanswered.is_empty())).await;
                desk.tell(Command::SetSessionPriority { party: self.party.clone(), priority }).await
            }
            None if line.is_empty() => Ok(()),
            None => {
                let sent = desk.ask(Command::SendText(TextOrder { text: line.to_owned(), ..order.clone() }));
                sent.await.map(|item: Item| _ = self.unanswered.insert(item.id))
            }
        };
        if let Err(problem) = done {
            self.exit = Exit::Refused;
            self.output.problem(problem, None);
        }
    }

    async fn print_while(&mut self, goes_on: impl Fn(&Self) -> bool) -> Result<(), Failure> {
        while goes_on(self)
            && let Some(event) = self.session.next().await
        {
            self.print(&event)?;
        }
        Ok(())
    }

    fn print(&mut self, event: &Event) -> Result<(), Failure> {
        match event {
            Event::Sent { id } => _ = self.unanswered.remove(id),
            Event::Error { id: Some(id), .. } if self.unanswered.remove(id) => self.exit = Exit::Refused,
            Event::Session { party, open, .. } if *party == self.party => self.is_open = *open,
            _ => {}
        }
        Ok(self.output.event(event)?)
    }
}
