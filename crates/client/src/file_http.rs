//! Files by HTTP (10.2): the sender uploads and offers a URL; each recipient decides, downloads and reports.

use std::{path::Path, time::Duration};

pub use mcdata_transport::http::Download;
use mcdata_wire::{
    Body, GroupId, MessageId, Metadata, Service,
    binary::{Elements, FileDisposition, Message, Notification, Payload, Signalling},
    xml::{Info, RequestType},
};

use crate::{
    Client, MessageHeader, Meter, Origin, PriorityAndAlias, SendError, Taken, Target, TransferError,
    arrival::Unreadable,
};

/// How long the sender is still told that the user has put a file off.
const TDU2: Duration = Duration::from_secs(60);
/// What a report's application metadata container starts with, if it says how the file travelled.
const WAY: &str = "via=";

/// Where an offered file's octets are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Source {
    Url(String),
    /// In the offer itself. This is an extension, for a profile that has `extensions`.
    Inline(Vec<u8>),
    /// They follow by MSRP: see [`crate::file_media`].
    Media,
    /// The recipient pulls them from the sender: see [`crate::off_network`].
    Direct,
}

/// A file, and the terms on which it is offered.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct File {
    pub source: Source,
    pub metadata: Metadata,
    pub mandatory: bool,
    pub report_completion: bool,
}

/// An offer that has arrived.
#[derive(Debug, Clone)]
pub struct Offer {
    pub origin: Origin,
    pub marks: PriorityAndAlias,
    pub reply_to: Option<MessageId>,
    pub file: File,
}

impl Offer {
    pub(crate) fn read(
        origin: Origin,
        marks: PriorityAndAlias,
        signalling: &Signalling,
        inline: Option<Vec<u8>>,
    ) -> Result<Self, Unreadable> {
        let source = match signalling.elements.payloads.as_slice() {
            [only] => only.as_file_url().map(|url| Source::Url(url.trim().to_owned())),
            [] => inline.map(Source::Inline),
            _ => None,
        };
        Ok(Self::of(
            origin,
            marks,
            &signalling.elements,
            source.ok_or(Unreadable::Missing("single file URL"))?,
        ))
    }

    pub(crate) fn of(origin: Origin, marks: PriorityAndAlias, elements: &Elements, source: Source) -> Self {
        let file = File {
            source,
            metadata: elements.metadata.as_deref().map(Metadata::parse).unwrap_or_default(),
            mandatory: elements.mandatory_download,
            report_completion: elements.report_completion,
        };
        Self { origin, marks, reply_to: elements.in_reply_to, file }
    }
}

/// Whether putting a file off, this long after its offer, is owed a report (10.2.1.2).
pub fn deferring_is_reported(since_offer: Duration) -> bool {
    since_offer < TDU2
}

pub(crate) fn read_way(metadata: &[u8]) -> Option<String> {
    str::from_utf8(metadata).ok()?.strip_prefix(WAY).map(str::to_owned)
}

impl File {
    /// On the media plane the SDP describes the file, and the signalling does not (6.2.2.3).
    fn elements(&self) -> Elements {
        let url = if let Source::Url(url) = &self.source { Some(Payload::file_url(url)) } else { None };
        Elements {
            report_completion: self.report_completion,
            mandatory_download: self.mandatory,
            payloads: url.into_iter().collect(),
            metadata: Some(self.metadata.to_string())
                .filter(|text| !text.is_empty() && self.source != Source::Media),
            ..Elements::default()
        }
    }
}

impl Client {
    /// Gives the URL to offer. A file for chosen members is uploaded for their group.
    pub async fn upload(
        &self,
        group: Option<&GroupId>,
        path: &Path,
        meter: &Meter,
    ) -> Result<String, TransferError> {
        let info = Info {
            request_type: Some(if group.is_some() { RequestType::GroupFd } else { RequestType::OneToOneFd }),
            request_uri: group.cloned().map(Into::into),
            calling_user: Some(self.profile().user.clone()),
            ..Info::default()
        };
        if let Some((_, why)) = group.and_then(|group| self.profile().protection_of(group)) {
            return Err(TransferError::BadAnswer(why));
        }
        let info = &info;
        Ok(self
            .transfer(group, |content| async move { content.upload(info, path, meter).await })
            .await?
            .into())
    }

    /// Success means that the server took the offer, not that anyone has the file.
    pub async fn offer(
        &self,
        target: &Target,
        heading: &MessageHeader,
        file: &File,
    ) -> Result<Taken, SendError> {
        if self.is_off_network() {
            self.check_clear(target)?;
            return self.offer_directly(target, self.signalling(heading, file.elements())).await;
        }
        let body = self.file_request(target, heading, file)?;
        self.send_message(Service::FileDistribution, heading.marks.priority, body).await
    }

    pub(crate) fn file_request(
        &self,
        target: &Target,
        heading: &MessageHeader,
        file: &File,
    ) -> Result<Body, SendError> {
        self.check_clear(target)?;
        Ok(Body {
            signalling: vec![Message::FdSignalling(self.signalling(heading, file.elements())).encode()?],
            file: if let Source::Inline(octets) = &file.source { Some(octets.clone()) } else { None },
            ..self.addressed(target, &heading.marks, [RequestType::OneToOneFd, RequestType::GroupFd])
        })
    }

    /// See [`mcdata_transport::http::ContentClient::download`].
    pub async fn download(&self, download: &Download<'_>, meter: &Meter) -> Result<u64, TransferError> {
        self.transfer(None, |content| async move { content.download(download, meter).await }).await
    }

    /// Reports the download as completed and, where extensions are allowed, how the file travelled.
    pub async fn report_download(&self, about: &Origin, via: &str) -> Result<(), SendError> {
        let way =
            (self.profile().extensions || self.is_off_network()).then(|| format!("{WAY}{via}").into_bytes());
        self.notify(Service::FileDistribution, about, |mut about| {
            about.elements.application_metadata = way;
            Message::FdNotification(Notification { kind: FileDisposition::Completed, about })
        })
        .await
    }

    pub async fn report_file(&self, about: &Origin, kind: FileDisposition) -> Result<(), SendError> {
        self.notify(Service::FileDistribution, about, |about| {
            Message::FdNotification(Notification { kind, about })
        })
        .await
    }
}
