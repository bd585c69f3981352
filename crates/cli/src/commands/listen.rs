//! `listen`: prints what arrives, and answers it as the options say.

use mcdata_desk::{Decision, Desk, Event, ItemKey, Problem};

use super::signed_in::SignedIn;
use crate::{
    arguments::{Files, Listen, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(arguments: Listen, options: &Options, output: &mut Output) -> Ended {
    let decision = match arguments.files {
        Files::Accept => Some(Decision::Accept),
        Files::Reject => Some(Decision::Reject),
        Files::Defer => Some(Decision::Defer),
        Files::Ignore => None,
    };
    let listen = async |session: &mut SignedIn, output: &mut Output| {
        if let Some(decision) = decision.filter(|&decision| decision != Decision::Defer) {
            let offers = session.desk.open_offers().await?;
            for offer in offers.into_iter().filter(|it| it.off_network == arguments.off_network) {
                if let Err(problem) = session.desk.answer_offer(offer.key, decision).await {
                    output.problem(problem, Some(offer.id));
                }
            }
        }
        while let Some(event) = session.next().await {
            if matches!(event, Event::Error { id: None, .. } | Event::SessionChanged)
                && let Some(problem) = session.desk.awaits_user()
            {
                return Err(Failure::refused(problem));
            }
            if event == Event::SessionChanged {
                session.tell_notices(output);
            }
            output.event(&event)?;
            let (id, answered) = match (event, decision) {
                (Event::Message { id, item, .. }, _) if arguments.read => {
                    (id, session.desk.mark_read(vec![item]).await)
                }
                (Event::FileOffer { id, item, mandatory: false, .. }, Some(decision)) => {
                    (id, answer_if_open(&session.desk, item, decision).await)
                }
                _ => continue,
            };
            if let Err(problem) = answered {
                output.problem(problem, Some(id));
            }
        }
        Ok(Exit::Done)
    };
    SignedIn::run(options.profile_for(arguments.off_network).await?, options, output, listen).await
}

/// An offer that came during sign-in has been answered with the old ones.
async fn answer_if_open(desk: &Desk, offer: ItemKey, decision: Decision) -> Result<(), Problem> {
    match desk.answer_offer(offer, decision).await {
        Err(problem) if problem.code == "wrong-state" => Ok(()),
        answered => answered,
    }
}
