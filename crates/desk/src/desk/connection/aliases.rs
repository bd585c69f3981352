//! The roles that the user has taken on (TS 24.282 22.2.1).

use std::sync::Arc;

use mcdata_client::{Client, DesiredAffiliations};
use mcdata_problem::{Code, Problem};
use mcdata_wire::AliasId;

use crate::{Event, desk::ledger::Ledger, protocol::AliasView};

/// `sip:duty-officer@…` is "Duty officer".
fn name(alias: &AliasId) -> String {
    let mut letters = alias.user_part().chars().map(|c| if "-_.".contains(c) { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Activates or deactivates an alias, now and at each later sign-in.
pub(crate) async fn set_alias(
    ledger: &Arc<Ledger>,
    client: &Client,
    alias: &AliasId,
    is_wanted: bool,
) -> Result<(), Problem> {
    use_alias(ledger, client, alias, is_wanted).await;
    let is_refused = is_wanted && client.is_up() && !client.affiliations.has_alias(alias);
    if is_refused {
        use_alias(ledger, client, alias, false).await;
    }
    let (account, wanted) = (ledger.user().clone(), client.affiliations.wishes().aliases);
    ledger.store.write(move |db| db.set_aliases(&account, &wanted)).await?;
    let sentence = format!(
        "The server did not let you act as {alias}. Check the ID, or ask your administrator for that role."
    );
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
        name: name(id),
        wanted: wanted.contains(id),
        active: client.affiliations.has_alias(id),
    };
    offered.iter().chain(wanted.iter().filter(|id| !offered.contains(id))).map(view).collect()
}
