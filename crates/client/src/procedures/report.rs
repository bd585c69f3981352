//! Disposition notifications (12.2), of texts and files alike: reading those that arrive, and sending one's own.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use mcdata_gate::Outgoing;
use mcdata_wire::{
    Body, ConversationId, DecodeError, MessageId, Priority, Service, UserId,
    binary::{Elements, FileDisposition, Message, Notification, ShortDataDisposition, off_network::Datagram},
    xml::Info,
};

use super::communication::Communications;
use crate::{
    Arrival, MessageHeader, Origin, SendError, inbound::arrival::Unreadable, routes::Routes, stored_reports,
};

/// What a report's application metadata container starts with, if it says how the file travelled.
const WAY: &str = "via=";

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
pub(crate) fn read_aggregate(
    info: &Info,
    parts: Vec<Result<Message, DecodeError>>,
) -> Result<Arrival, Unreadable> {
    let read = |part: Result<_, _>| read_report(info, part?, true);
    let note = |error: &Unreadable| tracing::warn!(%error, "skipped one report of an aggregate");
    let reports: Vec<_> = parts.into_iter().filter_map(|part| read(part).inspect_err(note).ok()).collect();
    (!reports.is_empty()).then_some(Arrival::Reports(reports)).ok_or(Unreadable::Missing("signalling part"))
}

pub(crate) fn read_report(info: &Info, message: Message, one_of_many: bool) -> Result<Report, Unreadable> {
    let (disposition, about) = match message {
        Message::SdsNotification(it) => (Disposition::Text(it.kind), it.about),
        Message::FdNotification(it) => (Disposition::File(it.kind), it.about),
        _ => return Err(Unreadable::Unsupported),
    };
    // The server's word for who reported outranks the unit's own, but in an aggregate there is only the unit's.
    let via = about.elements.application_metadata.as_deref();
    let via = via.and_then(|it| Some(str::from_utf8(it).ok()?.strip_prefix(WAY)?.to_owned()));
    let (by_server, by_unit) = (info.calling_user.clone(), about.elements.sender);
    let aggregated = one_of_many || (by_server.is_none() && info.calling_group.is_some());
    let from = if aggregated { by_unit.or(by_server) } else { by_server.or(by_unit) };
    let from = from.ok_or(Unreadable::Missing("reporter"))?;
    Ok(Report { id: about.id, from, disposition, stated_at: about.time.into(), aggregated, via })
}

pub struct Reports {
    pub(crate) routes: Arc<Routes>,
    pub(crate) communications: Arc<Communications>,
}

impl Reports {
    pub async fn text(&self, about: &Origin, kind: ShortDataDisposition) -> Result<(), SendError> {
        self.send(about, Disposition::Text(kind), None).await
    }

    pub async fn file(&self, about: &Origin, kind: FileDisposition) -> Result<(), SendError> {
        self.send(about, Disposition::File(kind), None).await
    }

    /// Reports the download as completed and, where extensions are allowed, how the file travelled.
    pub async fn download(&self, about: &Origin, via: &str) -> Result<(), SendError> {
        let profile = self.routes.context.profile();
        let way = (profile.extensions || profile.is_off_network).then(|| format!("{WAY}{via}").into_bytes());
        self.send(about, Disposition::File(FileDisposition::Completed), way).await
    }

    /// Those that the server has stored, each marked as aggregated, since when it reached the server is not known.
    pub async fn stored(
        &self,
        conversation: ConversationId,
        id: MessageId,
    ) -> Result<Vec<Report>, SendError> {
        let about = MessageHeader { id, ..MessageHeader::new(conversation, None) };
        stored_reports::fetch(&self.routes.sip, about).await
    }

    /// To the sender of `about` (12.2.1.1).
    async fn send(
        &self,
        about: &Origin,
        what: Disposition,
        application_metadata: Option<Vec<u8>>,
    ) -> Result<(), SendError> {
        let Routes { context, sip, direct_sender, .. } = &*self.routes;
        let nobody = || SendError::Invalid("there is no sender to report to".into());
        let sender = about.sender.clone().ok_or_else(nobody)?;
        let header = MessageHeader { id: about.id, ..MessageHeader::new(about.conversation, None) };
        let own = header.signalling(context, Elements { application_metadata, ..Elements::default() });
        if context.is_off_network() {
            let datagram = match what {
                Disposition::Text(kind) => Datagram::TextReport(Notification { kind, about: own }),
                Disposition::File(kind) => Datagram::FileReport(Notification { kind, about: own }),
            };
            let sealed = context.gate().seal_step(datagram)?;
            let is_about_file = matches!(what, Disposition::File(_));
            return direct_sender.report(&sender, about.stated_at, sealed, is_about_file).await;
        }
        let (service, message) = match what {
            Disposition::Text(kind) => {
                (Service::ShortData, Message::SdsNotification(Notification { kind, about: own }))
            }
            Disposition::File(kind) => {
                (Service::FileDistribution, Message::FdNotification(Notification { kind, about: own }))
            }
        };
        let seal = |body: Body| context.seal(Outgoing::from(body).with_signalling(message.clone()));
        if let Some(session) = self.communications.session_that_brought(about.id)
            && session.message(seal(Body::default())?).await.is_ok()
        {
            return Ok(());
        }
        let Origin { group: calling_group, controller: controller_psi, .. } = about.clone();
        let info = Info { calling_group, controller_psi, ..Info::default() };
        let body = Body { resource_list: Some(vec![sender]), ..info.into() };
        sip.message(service, Priority::Normal, seal(body)?).await.map(drop)
    }
}
