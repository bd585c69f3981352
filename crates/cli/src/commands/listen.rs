use mcdata_desk::{Decision, Event};

use super::signed_in::SignedIn;
use crate::{
    arguments::{Files, Listen, Options},
    exit::{Ended, Exit},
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
        while let Some(event) = session.next().await {
            output.event(&event)?;
            let (id, answered) = match (event, decision) {
                (Event::Message { id, item, .. }, _) if arguments.read => {
                    (id, session.desk.mark_read(vec![item]).await)
                }
                (Event::FileOffer { id, item, mandatory: false, .. }, Some(decision)) => {
                    (id, session.desk.answer_offer(item, decision).await)
                }
                _ => continue,
            };
            if let Err(problem) = answered {
                output.problem(problem, Some(id));
            }
        }
        Ok(Exit::Done)
    };
    SignedIn::run(options.profile()?, options, output, listen).await
}
