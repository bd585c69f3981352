//! `deferred`: the files that the network still keeps for the user.

use mcdata_desk::{Command, Event, Item};

use super::signed_in::SignedIn;
use crate::{
    arguments::Options,
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints each as a `file-offer`.
pub(crate) async fn run(options: &Options, output: &mut Output) -> Ended {
    let list = async |session: &mut SignedIn, output: &mut Output| {
        let files: Vec<Item> =
            session.execute(Command::DeferredList, output).await?.map_err(Failure::refused)?.try_into()?;
        files.iter().try_for_each(|item| output.event(&Event::announcing(item)))?;
        output.note(if files.is_empty() {
            "The network keeps no file for you."
        } else {
            "`mcdata listen --files accept` fetches them."
        });
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, list).await
}
