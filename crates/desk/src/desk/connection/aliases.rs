//! The roles that the user has taken on (TS 24.282 22.2.1).

use mcdata_client::DesiredAffiliations;
use mcdata_problem::{Code, Problem};
use mcdata_wire::AliasId;

use crate::{AliasView, Event, desk::Desk};

/// `sip:duty-officer@…` is "Duty officer".
fn name(alias: &AliasId) -> String {
    let mut letters = alias.user_part().chars().map(|c| if "-_.".contains(c) { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Desk {
    /// Activates or deactivates an alias, now and at each later sign-in.
    pub async fn set_alias(&self, alias: &AliasId, is_wanted: bool) -> Result<(), Problem> {
        self.use_alias(alias, is_wanted).await;
        let is_refused = is_wanted && self.0.client.is_up() && !self.0.client.affiliations.has_alias(alias);
        if is_refused {
            self.use_alias(alias, false).await;
        }
        let (account, wanted) = (self.user().clone(), self.0.client.affiliations.wishes().aliases);
        self.0.store.write(move |db| db.set_aliases(&account, &wanted)).await?;
        let sentence = format!(
            "The server did not let you act as {alias}. Check the ID, or ask your administrator for that role."
        );
        if is_refused { Err(Problem::new(Code::AliasRefused, sentence)) } else { Ok(()) }
    }

    /// As [`Self::set_alias`], until the desk closes, and whatever the server says.
    pub async fn use_alias(&self, alias: &AliasId, is_wanted: bool) {
        let change = |wishes: &mut DesiredAffiliations| {
            wishes.aliases.retain(|other| other != alias);
            wishes.aliases.extend(is_wanted.then(|| alias.clone()));
        };
        self.0.client.affiliations.wish(change).await;
        self.emit(Event::SessionChanged);
    }

    pub(in crate::desk) fn aliases(&self) -> Vec<AliasView> {
        let (offered, wanted) = (self.profile().aliases.clone(), self.0.client.affiliations.wishes().aliases);
        let view = |id: &AliasId| AliasView {
            id: id.clone(),
            name: name(id),
            wanted: wanted.contains(id),
            active: self.0.client.affiliations.has_alias(id),
        };
        offered.iter().chain(wanted.iter().filter(|id| !offered.contains(id))).map(view).collect()
    }
}
