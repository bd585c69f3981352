//! Disposition notifications (12.2), of texts and files alike: reading those that arrive, and sending one's own.

use chrono::{DateTime, Utc};
use mcdata_wire::{
    Body, MessageId, Priority, Service, UserId,
    binary::{Elements, FileDisposition, Message, ShortDataDisposition, Signalling},
    xml::Info,
};

use crate::{Arrival, Client, MessageHeader, Origin, SendError, arrival::Unreadable, file_http};

/// What a recipient says of something that this user sent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Report {
    pub id: MessageId,
    pub from: UserId,
    pub disposition: Disposition,
    pub stated_at: DateTime<Utc>,
    /// The server held it back to send with others (12.2.3).
    pub aggregated: bool,
    /// The word for how a downloaded file travelled, if the unit said. This is an extension.
    pub via: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Disposition {
    Text(ShortDataDisposition),
    File(FileDisposition),
}

/// One broken report does not cost the others.
pub(crate) fn read_aggregate(info: &Info, parts: &[Vec<u8>]) -> Result<Arrival, Unreadable> {
    let read = |octets: &Vec<u8>| read_report(info, Message::decode(octets)?, true);
    let note = |error: &Unreadable| tracing::warn!(%error, "skipped one report of an aggregate");
    let reports: Vec<_> = parts.iter().filter_map(|part| read(part).inspect_err(note).ok()).collect();
    if reports.is_empty() {
        Err(Unreadable::Missing("signalling part"))
    } else {
        Ok(Arrival::Reports(reports))
    }
}

pub(crate) fn read_report(info: &Info, message: Message, one_of_many: bool) -> Result<Report, Unreadable> {
    let (disposition, about) = match message {
        Message::SdsNotification(it) => (Disposition::Text(it.kind), it.about),
        Message::FdNotification(it) => (Disposition::File(it.kind), it.about),
        _ => return Err(Unreadable::Unsupported),
    };
    // The server's word for who reported outranks the unit's own, but in an aggregate there is only the unit's.
    let via = about.elements.application_metadata.as_deref().and_then(file_http::read_way);
    let (by_server, by_unit) = (info.calling_user.clone(), about.elements.sender);
    let aggregated = one_of_many || (by_server.is_none() && info.calling_group.is_some());
    let from = if aggregated { by_unit.or(by_server) } else { by_server.or(by_unit) };
    let from = from.ok_or(Unreadable::Missing("reporter"))?;
    Ok(Report { id: about.id, from, disposition, stated_at: about.time.into(), aggregated, via })
}

impl Client {
    /// Sends a disposition notification to the sender of `about` (12.2.1.1).
    pub(crate) async fn notify(
        &self,
        service: Service,
        about: &Origin,
        notification: impl FnOnce(Signalling) -> Message,
    ) -> Result<(), SendError> {
        let sender = about
            .sender
            .clone()
            .ok_or_else(|| SendError::Invalid("there is no sender to report to".into()))?;
        let heading = MessageHeader { id: about.id, ..MessageHeader::new(about.conversation, None) };
        let message = notification(self.signalling(&heading, Elements::default()));
        if self.is_off_network() {
            return self.notify_directly(&sender, about, message).await;
        }
        let signalling = vec![message.encode()?];
        if let Some(session) = self.session_that_brought(about.id)
            && session
                .message(Body { signalling: signalling.clone(), ..Body::default() }.encode())
                .await
                .is_ok()
        {
            return Ok(());
        }
        let info = Info {
            calling_group: about.group.clone(),
            controller_psi: about.controller.clone(),
            ..Info::default()
        };
        let body =
            Body { info: Some(info), resource_list: Some(vec![sender]), signalling, ..Body::default() };
        self.send_message(service, Priority::Normal, body).await.map(drop)
    }
}
