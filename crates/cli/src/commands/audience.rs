//! `audience`, and the saved audiences that other commands name.

use mcdata_desk::{Audience, Code, Command, Party, Problem, Reviewer};
use serde_json::json;

use super::{signed_in::SignedIn, stored};
use crate::{
    arguments::{self, Options, Targets},
    exit::{Ended, Exit},
    output::Output,
};

pub(super) async fn parties(targets: &Targets, options: &Options) -> Result<Vec<Party>, Problem> {
    let mut parties = targets.named();
    for name in &targets.audience {
        let saved: Vec<Audience> = Reviewer::of_folder(options.data_dir()?).ask(Command::Audiences).await?;
        let unknown = || {
            Problem::new(
                Code::UnknownAudience,
                format!("No audience is saved as {name:?}. See `mcdata audience list`."),
            )
        };
        parties.extend(saved.into_iter().find(|it| it.is_called(name)).ok_or_else(unknown)?.parties);
    }
    Ok(parties)
}

pub(crate) async fn run(command: arguments::Audience, options: &Options, output: &mut Output) -> Ended {
    let (command, event, words) = match command {
        arguments::Audience::List => return list(options, output).await,
        arguments::Audience::Save { name, targets } => {
            let event = json!({ "event": "audience-saved", "name": name });
            (
                Command::SaveAudience { name, parties: parties(&targets, options).await? },
                event,
                "The audience is saved.",
            )
        }
        arguments::Audience::Remove { name } => {
            let event = json!({ "event": "audience-removed", "name": name });
            (Command::RemoveAudience { name }, event, "The audience is removed.")
        }
    };
    SignedIn::keep_record(command, options, output).await?;
    output.either(&event, words)?;
    Ok(Exit::Done)
}

async fn list(options: &Options, output: &mut Output) -> Ended {
    let all: Vec<Audience> = stored::ask(Command::Audiences, options, output).await?;
    for Audience { name, parties } in &all {
        let words = format!("{}: {}", name.as_deref().unwrap_or("(recent)"), output.names.parties(parties));
        output.either(&json!({ "event": "audience", "name": name, "parties": parties }), &words)?;
    }
    if all.is_empty() {
        output.note("No audience is saved. `mcdata audience save` saves one.");
    }
    Ok(Exit::Done)
}
