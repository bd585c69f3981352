//! `alias`: takes a role on or gives it up, and lists the roles.

use mcdata_desk::Command;
use serde_json::json;

use super::signed_in::SignedIn;
use crate::{
    arguments::{Alias, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(command: Alias, options: &Options, output: &mut Output) -> Ended {
    let change = match command {
        Alias::Activate { alias } => Some(Command::SetAlias { alias, active: true }),
        Alias::Deactivate { alias } => Some(Command::SetAlias { alias, active: false }),
        Alias::List => None,
    };
    let work = async |session: &mut SignedIn, output: &mut Output| {
        if let Some(change) = change {
            session.execute(change, output).await?.map_err(Failure::refused)?;
        }
        for alias in session.desk.view().aliases {
            let words = format!("{:<9} {}", if alias.active { "active" } else { "inactive" }, alias.id);
            output.either(&json!({ "event": "alias", "alias": alias.id, "active": alias.active }), &words)?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}
