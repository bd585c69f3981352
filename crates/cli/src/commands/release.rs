//! `release`: recalls or ends a file, and sees that through.

use std::time::Duration;

use mcdata_desk::{Code, Command, Desk, Event, Item, MessageId, Problem};
use tokio::time::timeout;

use super::signed_in::{SignedIn, interrupted};
use crate::{
    arguments::{Extension, Options, Release},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Well over TDC3, which is the server's to set.
const WARNING_WAIT: Duration = Duration::from_secs(120);

pub(crate) async fn run(arguments: Release, options: &Options, output: &mut Output) -> Ended {
    let Release { id, warn, reason, extension, off_network } = arguments;
    let release = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        let item = session.until(output, find(&desk, id)).await??;
        if warn && item.outgoing {
            output.warning("This file is your own, so there is nobody to warn. It is recalled at once.");
        }
        // The events wait, and are printed afterwards in their order.
        desk.tell(Command::Release { item: item.key, warn, reason }).await.map_err(Failure::refused)?;
        if warn && !item.outgoing {
            output.note("The sender has been warned.");
        }
        let sentence =
            "The server has not confirmed the release, so take the file as still available. Try again.";
        let waiting = see_through(session, output, &item, extension == Extension::Grant);
        let unconfirmed = Failure::refused(Problem::new(Code::Unconfirmed, sentence));
        timeout(WARNING_WAIT, waiting).await.unwrap_or(Err(unconfirmed))
    };
    SignedIn::run_once(options.profile_for(off_network).await?, options, output, release).await
}

/// A file that was sent while this desk was signed out is known once the deferred list has come.
async fn find(desk: &Desk, id: MessageId) -> Result<Item, Problem> {
    if let Some(item) = desk.file_with_id(id).await? {
        return Ok(item);
    }
    _ = desk.tell(Command::DeferredList).await;
    desk.history().item_with_id(id).await?.ok_or_else(|| {
        let sentence =
            format!("This desk has neither sent nor been offered a file {id}. Check the ID, and --data-dir.");
        Problem::new(Code::UnknownItem, sentence)
    })
}

async fn see_through(session: &mut SignedIn, output: &mut Output, item: &Item, granted: bool) -> Ended {
    loop {
        match session.next().await.ok_or_else(interrupted)? {
            event @ Event::Released { id, .. } if id == item.id => {
                return Ok(output.event(&event).map(|()| Exit::Done)?);
            }
            event @ Event::ExtensionRequest { id, .. } if id == item.id => {
                output.event(&event)?;
                let decision = Command::DecideExtension { item: item.key, grant: granted };
                session.desk.tell(decision).await.map_err(Failure::refused)?;
                output.event(&Event::Extension { id, granted })?;
                if granted {
                    return Ok(Exit::Done);
                }
            }
            Event::Error { problem, id } if id == Some(item.id) => return Err(Failure::refused(problem)),
            other => output.in_passing(&other)?,
        }
    }
}
