//! `send-again` and `fill-in`.

use mcdata_desk::{Command, Desk, Event, Item, MessageId, Problem, Reviewer, Scope, UserId};
use serde_json::json;

use super::{
    following::{Followed, follow},
    send::wait_for_file,
    signed_in::SignedIn,
};
use crate::{
    arguments::{Options, SendAgain},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(super) async fn find(desk: &Desk, id: MessageId) -> Result<Item, Problem> {
    Reviewer::of_folder(desk.folder().to_owned()).ask(Command::ItemWithId { id, scope: Scope::Desk }).await
}

pub(crate) async fn send_again(arguments: SendAgain, options: &Options, output: &mut Output) -> Ended {
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        let key = find(&desk, arguments.id).await?.key;
        // Reports that were kept while nobody was signed in come before the list does.
        if !arguments.off_network {
            _ = session.execute(Command::DeferredList, output).await?;
        }
        session.show_pending(output)?;
        let users: Vec<UserId> =
            desk.ask(Command::SendAgain { item: key, include_rejected: arguments.include_rejected }).await?;
        let names: Vec<_> = users.iter().map(|it| output.names.of(it.as_str())).collect();
        output.note(&format!("Sending it again to {}.", names.join(", ")));
        let item = desk.item(key).await?;
        let wait = wait_for_file(arguments.wait, arguments.off_network && item.file.is_some(), output);
        follow(session, output, vec![Followed::again(item, users)], wait, false).await
    };
    SignedIn::run_once(options.profile_for(arguments.off_network).await?, options, output, work).await
}

pub(crate) async fn fill_in(id: Option<MessageId>, options: &Options, output: &mut Output) -> Ended {
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        let key = match id {
            Some(id) => Some(find(&desk, id).await?.key),
            None => None,
        };
        let count: usize = desk.ask(Command::FillIn { item: key }).await.map_err(Failure::refused)?;
        while let Some(event) = session.next_pending() {
            match event {
                Event::Report { .. } => output.event(&event)?,
                _ => output.in_passing(&event)?,
            }
        }
        let event = json!({ "event": "filled-in", "reports": count });
        output.either(&event, &format!("Reports that this desk had missed: {count}."))?;
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}
