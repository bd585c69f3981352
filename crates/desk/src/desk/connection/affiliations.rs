//! Joining and leaving groups (TS 24.282 8.2.2).

use std::sync::Arc;

use mcdata_client::{Affiliation, Client, Imposed};
use mcdata_problem::{Code, Problem};
use mcdata_wire::{GroupId, UserId};

use super::aliases::role_name;
use crate::{Event, desk::ledger::Ledger, problems};

/// Holds for later sign-ins too. While the link is up, it resolves once the server has given its word.
pub(crate) async fn set_affiliation(
    ledger: &Arc<Ledger>,
    client: &Client,
    group: &GroupId,
    is_wanted: bool,
) -> Result<(), Problem> {
    let (profile, wanted) = (client.profile(), client.affiliations.wanted_groups());

    let name = profile.group(group).ok_or_else(|| problems::not_your_group(group))?.name();
    let is_one_more = is_wanted && !wanted.contains(group);
    if let Some(most) = client.affiliations.limit().filter(|&most| is_one_more && wanted.len() >= most) {
        let sentence = format!("The network lets you be in {most} of your groups at once. Leave one first.");
        return Err(Problem::new(Code::TooManyGroups, sentence));
    }
    // The place that this frees is the user's to fill, and does not go to whichever group is next in line.
    let waiting = profile.groups.iter().map(|it| &it.id).filter(|id| !wanted.contains(id) && *id != group);
    let choices: Vec<_> = waiting.map(|id| (id.clone(), false)).chain([(group.clone(), is_wanted)]).collect();
    let (account, stored, detail) = (ledger.user().clone(), choices.clone(), Some(group.to_string()));
    let storing = ledger.store.write(move |db| {
        stored.iter().try_for_each(|(group, is_wanted)| db.choose_group(&account, group, *is_wanted))?;
        db.note_act(if is_wanted { "group-joined" } else { "group-left" }, Some(account), detail)
    });
    storing.await?;
    client.affiliations.wish(|wishes| wishes.groups.extend(choices)).await;
    ledger.emit(Event::SessionChanged);

    let sentence = match client.affiliations.of(group, is_wanted) {
        _ if !client.is_up() => return Ok(()),
        Affiliation::Refused => format!(
            "The server did not affiliate you to {name}. Ask your administrator whether you are a member."
        ),
        Affiliation::Affiliated if !is_wanted => {
            format!("The server keeps you in {name}, as it may after an emergency there.")
        }
        _ => return Ok(()),
    };
    Err(Problem::new(Code::AffiliationRefused, sentence))
}

/// Changes another user's groups or, with `only_asks`, asks them to.
pub(crate) async fn move_user(
    ledger: &Arc<Ledger>,
    client: &Client,
    group: &GroupId,
    user: &UserId,
    is_wanted: bool,
    only_asks: bool,
) -> Result<(), Problem> {
    if user == ledger.user() {
        return set_affiliation(ledger, client, group, is_wanted).await;
    }
    let (act, outcome) = match only_asks {
        true => ("user-asked-to-move", client.moves.ask(user, group, is_wanted).await),
        false => ("user-moved", client.moves.order(user, group, is_wanted).await),
    };
    outcome.map_err(|error| match problems::sending(&error, client) {
        refusal @ Problem { code: Code::Forbidden, .. } => {
            let message = format!(
                "The network does not let you change the groups of {}. Ask your administrator for that right.",
                client.profile().name_of(user)
            );
            Problem { message, ..refusal }
        }
        other => other,
    })?;
    ledger.note_act(act, Some(format!("{user} {} {group}", if is_wanted { "into" } else { "out of" }))).await
}

/// Tells the user what somebody else has done to their groups or roles, and puts that in the trail.
pub(crate) async fn note_imposed(ledger: Arc<Ledger>, client: Arc<Client>, imposed: Imposed) {
    let profile = client.profile();
    let name = |id: &GroupId| profile.group(id).map_or(id.as_str(), |it| it.name()).to_owned();
    let problem = match &imposed {
        Imposed::Moved { group, is_in: true } => {
            Problem::new(Code::Moved, format!("You have been moved into {}.", name(group)))
        }
        Imposed::Moved { group, is_in: false } => Problem::new(
            Code::Moved,
            format!(
                "You have been moved out of {}, so nothing will arrive from there, not even an alert. Join it again if you need it.",
                name(group)
            ),
        ),
        Imposed::Asked { group, is_in, by } => {
            let (who, verb) = (
                by.as_ref().map_or("The network", |it| profile.name_of(it)),
                if *is_in { "join" } else { "leave" },
            );
            Problem::new(
                Code::AskedToMove,
                format!("{who} asks you to {verb} {}. Nothing changes unless you do.", name(group)),
            )
        }
        Imposed::RoleLost(alias) => Problem::new(
            Code::RoleLost,
            format!(
                "You no longer hold the role {}. Another user has taken it over, or the network has ended it.",
                role_name(alias)
            ),
        ),
    };
    ledger.complain(problem.clone(), None);
    ledger.emit(Event::SessionChanged);
    let (account, aliases) = (ledger.user().clone(), client.affiliations.wishes().aliases);
    let noting = ledger.store.write(move |db| {
        if let Imposed::Moved { group, is_in } = &imposed {
            db.choose_group(&account, group, *is_in)?;
        } else if let Imposed::RoleLost(lost) = imposed {
            db.set_aliases(
                &account,
                &Vec::from_iter(
                    db.aliases(&account)?.into_iter().filter(|it| *it != lost || aliases.contains(it)),
                ),
            )?;
        }
        db.note_act(problem.code.as_str(), None, Some(problem.message))
    });
    _ = noting.await;
}
