//! The server's own history of reports, for a dispatcher whose desk has missed some.

use std::collections::{HashMap, VecDeque};

use mcdata_client::stored_reports::{OFFSET_HEADER, PAGE};
use mcdata_transport::sip::Request;
use mcdata_wire::{
    Body, ConversationId, MessageId, UserId,
    binary::{Message, Notification, Signalling},
};

use crate::server::refusal::Refused;

/// Beyond these, the oldest text's or file's are forgotten.
const MAX_REPORTS: usize = 500_000;

type Ids = (ConversationId, MessageId);

#[derive(Default)]
pub(crate) struct StoredReports {
    by_ids: HashMap<Ids, Vec<Vec<u8>>>,
    oldest_first: VecDeque<Ids>,
    count: usize,
}

impl StoredReports {
    /// The report is made to name whom the server had it from, since nothing else will.
    pub(crate) fn keep(&mut self, from: &UserId, octets: &[u8]) {
        let Ok(mut message) = Message::decode(octets) else { return };
        let (Message::SdsNotification(Notification { about, .. })
        | Message::FdNotification(Notification { about, .. })) = &mut message
        else {
            return;
        };
        about.elements.sender = Some(from.clone());
        let ids = (about.conversation, about.id);
        if !self.by_ids.contains_key(&ids) {
            self.oldest_first.push_back(ids);
        }
        self.by_ids.entry(ids).or_default().push(message.encode().unwrap_or_default());
        self.count += 1;
        while self.count > MAX_REPORTS
            && let Some(oldest) = self.oldest_first.pop_front()
        {
            self.count -= self.by_ids.remove(&oldest).map_or(0, |reports| reports.len());
        }
    }

    pub(crate) fn page(&self, request: &Request, about: &Signalling) -> Result<Option<Body>, Refused> {
        let offset =
            request.headers.get(OFFSET_HEADER).map_or(Ok(0), str::parse).map_err(|_| Refused::plain(400))?;
        let all = self.by_ids.get(&(about.conversation, about.id)).into_iter().flatten();
        let signalling: Vec<_> = all.skip(offset).take(PAGE).cloned().collect();
        Ok((!signalling.is_empty()).then(|| Body { signalling, ..Body::default() }))
    }
}
