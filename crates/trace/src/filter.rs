//! Picks messages out of a trace.

use std::{collections::HashSet, sync::Arc};

use mcdata_wire::{GroupId, MessageId};
use schemars::JsonSchema;
use serde::Deserialize;
use ts_rs::TS;

use crate::{Packet, Protocol, explain::Tie};

/// From a Message ID to its offer, from there to a session or a URL, and from there to each answer.
const HOPS: usize = 3;

#[derive(Debug, Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct TraceFilter {
    /// With none, all are shown.
    #[ts(as = "Option<Vec<Protocol>>", optional)]
    pub protocols: Vec<Protocol>,
    /// Words that must all be in a message, in any letter case. One that starts with a hyphen must not.
    pub search: Option<String>,
    pub about: Option<Subject>,
}

/// Something that a dispatcher sees, and whose way over the wire is wanted.
#[derive(Debug, Clone, Deserialize, TS, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Subject {
    /// A text or a file, with its transfer, its reports and every answer.
    Item { id: MessageId },
    /// The alerts on a group, and the changes of its state.
    Alerts { group: GroupId },
}

impl TraceFilter {
    pub fn apply(&self, mut packets: Vec<Arc<Packet>>) -> Vec<Arc<Packet>> {
        if let Some(subject) = &self.about {
            packets = subject.among(packets);
        }
        let words = self.search.as_deref().unwrap_or_default().to_lowercase();
        packets.retain(|it| self.protocols.is_empty() || self.protocols.contains(&it.link.protocol));
        packets.retain(|it| words.trim().is_empty() || has_words(it, &words));
        packets
    }
}

fn has_words(packet: &Packet, words: &str) -> bool {
    let gist = packet.gist();
    let ids: String = gist.ties.ids().map(|id| format!(" {id}")).collect();
    let text = format!("{} {}{ids} {}", gist.title, gist.summary, String::from_utf8_lossy(&packet.octets))
        .to_lowercase();
    words.split_whitespace().all(|word| match word.strip_prefix('-').filter(|it| !it.is_empty()) {
        Some(unwanted) => !text.contains(unwanted),
        None => text.contains(word),
    })
}

impl Subject {
    fn among(&self, mut packets: Vec<Arc<Packet>>) -> Vec<Arc<Packet>> {
        let mut wanted = HashSet::from([match self {
            Self::Item { id } => Tie::Id(*id),
            Self::Alerts { group } => Tie::Alerts(group.clone()),
        }]);
        // An HTTP response names no request: the two share only their connection.
        let exchange =
            |it: &Packet| (it.link.protocol == Protocol::Http).then_some(Tie::Exchange(it.link.near.address));
        let belongs = |it: &Packet, wanted: &HashSet<Tie>| {
            it.gist().ties.part_of.iter().chain(&exchange(it)).any(|tie| wanted.contains(tie))
        };
        for _ in 0..HOPS {
            let found = packets.iter().filter(|it| belongs(it, &wanted));
            let leads = found.flat_map(|it| it.gist().ties.leads_to.iter().cloned().chain(exchange(it)));
            wanted.extend(leads.collect::<Vec<_>>());
        }
        packets.retain(|it| belongs(it, &wanted));
        packets
    }
}
