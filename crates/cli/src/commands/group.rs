//! `group`: joins or leaves a group, moves another user, and lists the groups.

use mcdata_desk::{AdHocName, Affiliation, Code, Command, GroupId, GroupView, Roster, UserId};
use serde_json::json;

use super::signed_in::SignedIn;
use crate::{
    arguments::{Group, Membership, Options},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn run(command: Group, options: &Options, output: &mut Output) -> Ended {
    let change = match command {
        Group::Join(Membership { group, user: Some(user), ask }) => {
            return move_user((group, user, true), ask, options, output).await;
        }
        Group::Leave(Membership { group, user: Some(user), ask }) => {
            return move_user((group, user, false), ask, options, output).await;
        }
        Group::Join(Membership { group, .. }) => Some(Command::SetAffiliation { group, wanted: true }),
        Group::Leave(Membership { group, .. }) => Some(Command::SetAffiliation { group, wanted: false }),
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
        for AdHocName { id, name } in session.desk.ask::<Roster>(Command::Roster).await?.ad_hoc {
            let words = format!("{:<11} {name} ({id})", "ad hoc");
            output.either(&json!({ "event": "ad-hoc-group", "group": id, "name": name }), &words)?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile().await?, options, output, work).await
}

async fn move_user(
    (group, user, wanted): (GroupId, UserId, bool),
    ask: bool,
    options: &Options,
    output: &mut Output,
) -> Ended {
    let work = async |session: &mut SignedIn, output: &mut Output| {
        let command = Command::MoveUser { group: group.clone(), user: user.clone(), wanted, ask };
        session.execute(command, output).await?.map_err(Failure::refused)?;
        let state = match (ask, wanted) {
            (true, true) => "has been asked to join",
            (true, false) => "has been asked to leave",
            (false, true) => "is in",
            (false, false) => "is out of",
        };
        let words =
            format!("{} {state} {}.", output.names.of(user.as_str()), output.names.of(group.as_str()));
        output.either(&json!({ "event": if ask { "asked" } else { "moved" }, "group": group, "user": user, "wanted": wanted }), &words)?;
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
