//! The roles that the user has taken on (TS 24.282 22.2.1).

use std::sync::Arc;

use mcdata_client::{Client, DesiredAffiliations};
use mcdata_problem::{Code, Problem};
use mcdata_wire::AliasId;

use crate::{
    Event,
    desk::{ledger::Ledger, units::runner::Units},
    protocol::AliasView,
};

/// `sip:duty-officer@…` is "Duty officer".
pub fn role_name(alias: &AliasId) -> String {
    let mut letters = alias.user_part().chars().map(|c| if "-_.".contains(c) { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(crate) fn vacant(alias: &AliasId) -> Problem {
    Problem::new(
        Code::RoleVacant,
        format!("No other user holds the role {} now. Write to a unit or a group instead.", role_name(alias)),
    )
}

/// Activates or deactivates an alias, now and at each later sign-in.
pub(crate) async fn set_alias(
    units: &Units,
    alias: &AliasId,
    is_wanted: bool,
    take_over: bool,
) -> Result<(), Problem> {
    let Units { ledger, client, .. } = units;
    use_alias(ledger, client, alias, is_wanted).await;
    let is_held = is_wanted && client.is_up() && client.affiliations.can_take_over(alias);
    if is_held && take_over {
        // The request is for all that it names, so it names no other alias that somebody holds.
        let wanted = client.affiliations.wishes().aliases;
        let only: Vec<_> = wanted
            .iter()
            .filter(|it| *it == alias || !client.affiliations.can_take_over(it))
            .cloned()
            .collect();
        client.affiliations.wish(|it| (it.aliases, it.takes_over) = (only, true)).await;
        client.affiliations.wish(|it| (it.aliases, it.takes_over) = (wanted, false)).await;
        ledger.emit(Event::SessionChanged);
    }
    let is_refused = is_wanted && client.is_up() && !client.affiliations.has_alias(alias);
    if is_refused {
        use_alias(ledger, client, alias, false).await;
    }
    let (account, wanted) = (ledger.user().clone(), client.affiliations.wishes().aliases);
    ledger.store.write(move |db| db.set_aliases(&account, &wanted)).await?;
    let (profile, holders) =
        (client.profile(), units.presence.lock().roles().remove(alias).unwrap_or_default().0);
    let names = Vec::from_iter(holders.iter().map(|it| profile.name_of(it))).join(", ");
    if is_held && !take_over {
        let who = if names.is_empty() { "another user" } else { &names };
        return Err(Problem::new(
            Code::RoleHeld,
            format!("The role {} is held by {who}. You can take it over.", role_name(alias)),
        ));
    } else if is_held && !is_refused {
        ledger.note_act("role-taken-over", Some(alias.to_string())).await?;
    }
    let advice = match names.as_str() {
        "" => "Check the ID, or ask your administrator for that role.".to_owned(),
        _ => format!(
            "It is held by {names}, and you cannot take it over. Ask them to give it up, or your administrator for that right."
        ),
    };
    let sentence = format!("The server did not let you act as {alias}. {advice}");
    if is_refused { Err(Problem::new(Code::AliasRefused, sentence)) } else { Ok(()) }
}

/// As [`set_alias`], until the desk closes, and whatever the server says.
pub(crate) async fn use_alias(ledger: &Arc<Ledger>, client: &Client, alias: &AliasId, is_wanted: bool) {
    let change = |wishes: &mut DesiredAffiliations| {
        wishes.aliases.retain(|other| other != alias);
        wishes.aliases.extend(is_wanted.then(|| alias.clone()));
    };
    client.affiliations.wish(change).await;
    ledger.emit(Event::SessionChanged);
}

pub(crate) fn view(client: &Client) -> Vec<AliasView> {
    let (offered, wanted) = (client.profile().aliases.clone(), client.affiliations.wishes().aliases);
    let view = |id: &AliasId| AliasView {
        id: id.clone(),
        name: role_name(id),
        wanted: wanted.contains(id),
        active: client.affiliations.has_alias(id),
    };
    offered.iter().chain(wanted.iter().filter(|id| !offered.contains(id))).map(view).collect()
}
