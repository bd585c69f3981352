//! `alias`: takes a role on or gives it up, and lists the roles.

use mcdata_desk::{Code, Command, Problem, RoleHolders, Roster};
use serde_json::json;

use super::signed_in::SignedIn;
use crate::{
    arguments::{Alias, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(command: Alias, options: &Options, output: &mut Output) -> Ended {
    let change = match command {
        Alias::Activate { alias, take_over } => Some(Command::SetAlias { alias, active: true, take_over }),
        Alias::Deactivate { alias } => Some(Command::SetAlias { alias, active: false, take_over: false }),
        Alias::List => None,
    };
    let work = async |session: &mut SignedIn, output: &mut Output| {
        session.learn_of_units(output).await?;
        let lists_all = change.is_none();
        if let Some(change) = change {
            session.execute(change, output).await?.map_err(|problem| match problem.code {
                Code::RoleHeld => {
                    Failure::refused(Problem { message: format!("{problem} Add --take-over."), ..problem })
                }
                _ => Failure::refused(problem),
            })?;
        }
        for alias in session.desk.view().aliases {
            let words = format!("{:<9} {}", if alias.active { "active" } else { "inactive" }, alias.id);
            output.either(&json!({ "event": "alias", "alias": alias.id, "active": alias.active }), &words)?;
        }
        for RoleHolders { id, holders, .. } in
            session.desk.ask::<Roster>(Command::Roster).await?.roles.iter().filter(|_| lists_all)
        {
            let who = match holders.as_deref() {
                None => "the server does not say who holds it".to_owned(),
                Some([]) => "held by nobody".to_owned(),
                Some(all) => format!(
                    "held by {}",
                    Vec::from_iter(all.iter().map(|it| output.names.of(it.as_str()))).join(", ")
                ),
            };
            output.either(
                &json!({ "event": "role", "alias": id, "holders": holders }),
                &format!("role      {id}: {who}"),
            )?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}
