//! `group`: joins or leaves a group, and lists the groups.

use mcdata_desk::{Affiliation, Code, Command, GroupView};
use serde_json::json;

use super::signed_in::SignedIn;
use crate::{
    arguments::{Group, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(command: Group, options: &Options, output: &mut Output) -> Ended {
    let change = match command {
        Group::Join { group } => Some(Command::SetAffiliation { group, wanted: true }),
        Group::Leave { group } => Some(Command::SetAffiliation { group, wanted: false }),
        Group::List => None,
    };
    let work = async |session: &mut SignedIn, output: &mut Output| {
        if let Some(change) = change {
            let changed = session.execute(change, output).await?;
            changed.map_err(|problem| Failure::refused_unless(&[Code::UnknownGroup], problem))?;
        }
        for group in session.desk.view().groups {
            let GroupView { id, name, affiliation, wanted, denied, members, .. } = &group;
            let event = json!({
                "event": "group", "group": id, "name": name, "members": members, "wanted": wanted, "affiliation": affiliation, "denied": denied,
            });
            output.either(&event, &in_words(&group))?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}

fn in_words(group: &GroupView) -> String {
    let state = match group.affiliation {
        Affiliation::Unknown => "no word",
        Affiliation::Affiliating => "joining",
        Affiliation::Affiliated => "affiliated",
        Affiliation::Deaffiliating => "leaving",
        Affiliation::Refused => "refused",
        Affiliation::Left => "left",
    };
    let mut reasons: Vec<_> = group.denied.values().map(|reason| format!("\n{:12}{reason}", "")).collect();
    reasons.dedup();
    format!("{state:<11} {} ({}), {} members{}", group.name, group.id, group.members.len(), reasons.concat())
}
