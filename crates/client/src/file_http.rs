//! Files by HTTP (10.2): the sender uploads and offers a URL; each recipient decides, downloads and reports.

use std::{path::Path, time::Duration};

pub use mcdata_transport::http::Download;
use mcdata_wire::{
    Body, GroupId, MessageId, Metadata, Service,
    binary::{Elements, FileDisposition, Message, Notification, Payload, Signalling},
    xml::{Info, RequestType},
};

use crate::{Client, Heading, Marks, Meter, Origin, SendError, Target, TransferError, arrival::Unreadable};

/// How long the sender is still told that the user has put a file off.
const TDU2: Duration = Duration::from_secs(60);

/// An uploaded file, and the terms on which it is offered.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct File {
    pub url: String,
    pub metadata: Metadata,
    pub mandatory: bool,
    pub report_completion: bool,
}

/// An offer that has arrived.
#[derive(Debug, Clone)]
pub struct Offer {
    pub origin: Origin,
    pub marks: Marks,
    pub reply_to: Option<MessageId>,
    pub file: File,
}

impl Offer {
    pub(crate) fn read(origin: Origin, marks: Marks, signalling: &Signalling) -> Result<Self, Unreadable> {
        let elements = &signalling.elements;
        let url = match elements.payloads.as_slice() {
            [only] => only.as_file_url(),
            _ => None,
        };
        let file = File {
            url: url.ok_or(Unreadable::Missing("single file URL"))?.trim().to_owned(),
            metadata: elements.metadata.as_deref().map(Metadata::parse).unwrap_or_default(),
            mandatory: elements.mandatory_download,
            report_completion: elements.report_completion,
        };
        Ok(Self { origin, marks, reply_to: elements.in_reply_to, file })
    }
}

/// Whether putting a file off, this long after its offer, is owed a report (10.2.1.2).
pub fn deferring_is_reported(since_offer: Duration) -> bool {
    since_offer < TDU2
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
        Ok(self.content().upload(&info, path, meter).await?.into())
    }

    /// Success means that the server took the offer, not that anyone has the file.
    pub async fn offer(&self, target: &Target, heading: &Heading, file: &File) -> Result<(), SendError> {
        let elements = Elements {
            report_completion: file.report_completion,
            mandatory_download: file.mandatory,
            payloads: vec![Payload::file_url(&file.url)],
            metadata: Some(file.metadata.to_string()).filter(|text| !text.is_empty()),
            ..Elements::default()
        };
        let body = Body {
            signalling: vec![Message::FdSignalling(self.signalling(heading, elements)).encode()?],
            ..self.addressed(target, &heading.marks, [RequestType::OneToOneFd, RequestType::GroupFd])
        };
        self.send_message(Service::FileDistribution, heading.marks.priority, body).await
    }

    /// See [`mcdata_transport::http::ContentClient::download`].
    pub async fn download(&self, download: &Download<'_>, meter: &Meter) -> Result<u64, TransferError> {
        self.content().download(download, meter).await
    }

    pub async fn report_file(&self, about: &Origin, kind: FileDisposition) -> Result<(), SendError> {
        self.notify(Service::FileDistribution, about, |about| {
            Message::FdNotification(Notification { kind, about })
        })
        .await
    }
}
