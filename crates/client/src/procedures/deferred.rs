//! The deferred list (11.3): the files that the server still has for this user.

use mcdata_gate::Gate;
use mcdata_wire::{
    MessageId,
    binary::{Deferred, Elements, Message},
    xml::Info,
};
use uuid::Uuid;

use super::file_http::{Offer, Source};
use crate::{Origin, PriorityAndAlias, inbound::arrival::origin};

/// One entry that cannot be read does not cost the others.
pub(crate) fn read(list: Elements, info: &Info, gate: &Gate) -> Vec<Offer> {
    let whole = |Deferred { group, signalling }| {
        let Ok(Message::FdSignalling(it)) = gate.open_nested(&signalling) else { return None };
        let info =
            Info { calling_group: group, controller_psi: info.controller_psi.clone(), ..Info::default() };
        let offer = Offer::read(origin(info, &it), PriorityAndAlias::default(), &it, None);
        offer.ok().filter(|_| !it.elements.application.is_named())
    };
    let urls = list.payloads.iter().filter_map(|payload| payload.as_file_url());
    list.deferred.into_iter().filter_map(whole).chain(urls.map(|url| bare(url.trim()))).collect()
}

/// Up to Release 16 an entry is only a URL. Its IDs are made from that, so that it is the same offer each time.
fn bare(url: &str) -> Offer {
    let id = MessageId::from_octets(Uuid::new_v5(&Uuid::NAMESPACE_URL, url.as_bytes()).into_bytes());
    let origin = Origin::unknown(id);
    Offer::of(origin, PriorityAndAlias::default(), &Elements::default(), Source::Url(url.to_owned()))
}
