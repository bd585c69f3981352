//! `alias`: takes a role on or gives it up, and lists the roles.

use serde_json::json;

use super::signed_in::SignedIn;
use crate::{
    arguments::{Alias, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(command: Alias, options: &Options, output: &mut Output) -> Ended {
    let change = match command {
        Alias::Activate { alias } => Some((alias, true)),
        Alias::Deactivate { alias } => Some((alias, false)),
        Alias::List => None,
    };
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        if let Some((alias, is_wanted)) = change {
            session.until(output, desk.set_alias(&alias, is_wanted)).await?.map_err(Failure::refused)?;
        }
        for alias in desk.view().aliases {
            let words = format!("{:<9} {}", if alias.active { "active" } else { "inactive" }, alias.id);
            output.either(&json!({ "event": "alias", "alias": alias.id, "active": alias.active }), &words)?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}
