//! `group`: joins or leaves a group, and lists the groups.

use mcdata_desk::{Affiliation, Code, GroupView};
use serde_json::json;

use super::signed_in::SignedIn;
use crate::{
    arguments::{Group, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(command: Group, options: &Options, output: &mut Output) -> Ended {
    let change = match command {
        Group::Join { group } => Some((group, true)),
        Group::Leave { group } => Some((group, false)),
        Group::List => None,
    };
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let desk = session.desk.clone();
        if let Some((group, is_wanted)) = change {
            let changed = session.until(output, desk.set_affiliation(&group, is_wanted)).await?;
            changed.map_err(|problem| Failure::refused_unless(&[Code::UnknownGroup], problem))?;
        }
        for group in desk.view().groups {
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
