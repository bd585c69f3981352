//! Joining and leaving groups (TS 24.282 8.2.2).

use std::sync::Arc;

use mcdata_client::{Affiliation, Client};
use mcdata_problem::{Code, Problem};
use mcdata_wire::GroupId;

use crate::{Event, desk::ledger::Ledger};

/// Holds for later sign-ins too. While the link is up, it resolves once the server has given its word.
pub(crate) async fn set_affiliation(
    ledger: &Arc<Ledger>,
    client: &Client,
    group: &GroupId,
    is_wanted: bool,
) -> Result<(), Problem> {
    let (profile, wanted) = (client.profile(), client.affiliations.wanted_groups());
    let unknown =
        || Problem::new(Code::UnknownGroup, format!("{group} is not one of your groups. Check the ID."));
    let name = profile.group(group).ok_or_else(unknown)?.name();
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
