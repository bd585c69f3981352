//! `listen`: prints what arrives, and answers it as the options say.

use futures_util::{TryFutureExt, future::join_all};
use mcdata_desk::{AlarmKind, Code, Command, Decision, Desk, Event, ItemKey, MessageId, Problem};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::signed_in::SignedIn;
use crate::{
    arguments::{Files, Listen, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

const BATCH: usize = 256;

/// An item to answer: an offer with its decision, or else a text to mark as read.
type Due = (ItemKey, MessageId, Option<Decision>);

pub(crate) async fn run(arguments: Listen, options: &Options, output: &mut Output) -> Ended {
    let decision = match arguments.files {
        Files::Accept => Some(Decision::Accept),
        Files::Reject => Some(Decision::Reject),
        Files::Defer => Some(Decision::Defer),
        Files::Ignore => None,
    };
    let listen = async |session: &mut SignedIn, output: &mut Output| {
        session.desk.keep_watch();
        // Printing must never wait for an answer. Only what was stored gets here, and a batch is answered in less
        // time than it took to store, so neither queue grows.
        let (due, queue) = unbounded_channel();
        let (failed, mut failures) = unbounded_channel();
        tokio::spawn(answer(session.desk.clone(), queue, failed));
        if decision.is_some_and(|decision| decision != Decision::Defer) {
            let offers = session.desk.open_offers().await?;
            for offer in offers.into_iter().filter(|it| it.off_network == arguments.off_network) {
                _ = due.send((offer.key, offer.id, decision));
            }
        }
        loop {
            let event = tokio::select! {
                event = session.next() => event,
                Some(failure) = failures.recv() => Some(failure),
            };
            let Some(event) = event else { break };
            print(&event, session, output)?;
            match event {
                Event::Message { id, item, .. } if arguments.read => _ = due.send((item, id, None)),
                Event::FileOffer { id, item, mandatory: false, .. } if decision.is_some() => {
                    _ = due.send((item, id, decision))
                }
                _ => {}
            }
        }
        // What was printed is answered before signing out.
        drop(due);
        while let Some(failure) = failures.recv().await {
            output.event(&failure)?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run(options.profile_for(arguments.off_network).await?, options, output, listen).await
}

fn print(event: &Event, session: &mut SignedIn, output: &mut Output) -> Result<(), Failure> {
    if matches!(event, Event::Error { id: None, .. } | Event::SessionChanged)
        && let Some(problem) = session.desk.awaits_user()
    {
        return Err(Failure::refused(problem));
    }
    match event {
        Event::SessionChanged => session.tell_notices(output),
        // Of an emergency text, file or session that cannot be stored, this is the only sign.
        Event::Alarm { alarm } if alarm.kind == AlarmKind::Item => {
            output.either(event, &output.names.alarm(alarm))?
        }
        _ => output.event(event)?,
    }
    Ok(())
}

async fn answer(desk: Desk, mut queue: UnboundedReceiver<Due>, failed: UnboundedSender<Event>) {
    let fail = |problem, id| _ = failed.send(Event::Error { problem, id: Some(id) });
    let mut batch = Vec::new();
    while queue.recv_many(&mut batch, BATCH).await > 0 {
        // An offer that came during sign-in is among the old ones too.
        batch.sort_by_key(|(item, ..)| *item);
        batch.dedup();
        let texts = || batch.iter().filter(|(.., decision)| decision.is_none());
        if texts().next().is_some()
            && let Err(problem) =
                desk.tell(Command::MarkRead { items: texts().map(|(item, ..)| *item).collect() }).await
        {
            texts().for_each(|(_, id, _)| fail(problem.clone(), *id));
        }
        let offers = batch.drain(..).filter_map(|(item, id, decision)| Some((item, id, decision?)));
        let answers = offers.map(|(item, id, decision)| {
            answer_if_open(&desk, item, decision).unwrap_or_else(move |problem| fail(problem, id))
        });
        join_all(answers).await;
    }
}

async fn answer_if_open(desk: &Desk, offer: ItemKey, decision: Decision) -> Result<(), Problem> {
    match desk.tell(Command::AnswerOffer { item: offer, decision }).await {
        Err(problem) if problem.code == Code::WrongState => Ok(()),
        answered => answered,
    }
}
