//! Files by HTTP (10.2): the sender uploads and offers a URL; each recipient decides, downloads and reports.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use chrono::{DateTime, Utc};
use mcdata_gate::{OpenedFile, Outgoing, Sealed};
use mcdata_transport::http::ContentClient;
use mcdata_wire::{
    Body, GroupId, MessageId, Metadata, Priority, Service, UserId,
    binary::{Elements, Message, Payload, Signalling, off_network::Datagram},
    xml::{Info, RequestType},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    task::spawn_blocking,
};
use tokio_util::io::ReaderStream;

use super::request::asking_for;
use crate::{
    Expected, MessageHeader, Meter, Origin, PriorityAndAlias, SendError, Taken, Target, TransferError,
    context::Context, discard_partial, inbound::arrival::Unreadable, routes::Routes,
};

pub use mcdata_transport::http::Download;

/// How long the sender is still told that the user has put a file off.
const TDU2: Duration = Duration::from_secs(60);
const BUFFER: usize = 256 << 10;

/// Where an offered file's octets are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Source {
    Url(String),
    /// In the offer itself. This is an extension, for a profile that has `extensions`.
    Inline(Vec<u8>),
    /// They follow by MSRP: see [`crate::file_media`].
    Media,
    /// The recipient pulls them from the sender: see [`Files::pull`].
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
        let source = source.ok_or(Unreadable::Missing("single file URL"))?;
        Ok(Self::of(origin, marks, &signalling.elements, source))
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

    /// The body of a MESSAGE or an INVITE that offers it.
    pub(crate) fn offer(
        &self,
        context: &Context,
        target: &Target,
        header: &MessageHeader,
        by_invite: bool,
    ) -> Result<Sealed, SendError> {
        let mut body = target.documents(context, &header.marks, RequestType::FILE);
        if let Source::Inline(octets) = &self.source {
            body.file = Some(octets.clone());
        }
        if by_invite {
            body.info.get_or_insert_default().indicators = asking_for(header.marks.priority);
        }
        let signalling = Message::FdSignalling(header.signalling(context, self.elements()));
        context.seal(Outgoing::content(target.content_group(), body).with_signalling(signalling))
    }
}

/// A file that is whole, checked, synced and opened.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Received {
    pub file: OpenedFile,
    /// If it was broadcast: the octets that unicast had to make up.
    pub repaired: Option<u64>,
}

impl Received {
    /// Takes a file that has arrived through the gate. After an error nothing is left at `path`.
    pub(crate) async fn open(
        context: &Context,
        path: &Path,
        repaired: Option<u64>,
    ) -> Result<Self, TransferError> {
        let gate = context.gate();
        let whole = path.to_owned();
        #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
        let opening = spawn_blocking(move || gate.open_file(std::fs::File::open(whole)?));
        match opening.await.map_err(io::Error::from)?? {
            Some(file) => Ok(Self { file, repaired }),
            None => Err(discard_partial(path).await.map_or_else(Into::into, |()| TransferError::Encrypted)),
        }
    }
}

/// Files that wait for their recipients to fetch them.
pub struct Files {
    pub(crate) routes: Arc<Routes>,
}

impl Files {
    /// Gives the URL to offer. A file for chosen members is uploaded for their group.
    pub async fn upload(
        &self,
        group: Option<&GroupId>,
        path: &Path,
        meter: &Meter,
    ) -> Result<String, TransferError> {
        let Routes { context, http, .. } = &*self.routes;
        let upload = |server: ContentClient| async move {
            let kind = if group.is_some() { RequestType::GroupFd } else { RequestType::OneToOneFd };
            let info = Info {
                request_type: Some(kind),
                request_uri: group.cloned().map(Into::into),
                calling_user: Some(context.written.user.clone()),
                ..Info::default()
            };
            let file = tokio::fs::File::open(path).await?;
            let size = file.metadata().await?.len();
            let gate = context.gate();
            let file = gate.seal_stream(group, size, ReaderStream::with_capacity(file.take(size), BUFFER))?;
            server.upload(gate.seal(Body::from(info).into())?, file, meter).await
        };
        Ok(http.transfer(group, upload).await?.into())
    }

    /// Success means that the server took the offer, not that anyone has the file.
    pub async fn offer(
        &self,
        target: &Target,
        header: &MessageHeader,
        file: &File,
    ) -> Result<Taken, SendError> {
        let Routes { context, sip, direct_sender, .. } = &*self.routes;
        if context.is_off_network() {
            let offer = Datagram::File(header.signalling(context, target.name_in(file.elements())));
            let sealed = context.gate().seal_datagram(target.content_group(), &offer)?;
            return direct_sender.send(target, sealed, true).await;
        }
        let offer = file.offer(context, target, header, false)?;
        sip.message(Service::FileDistribution, header.marks.priority, offer).await
    }

    /// The list comes afterwards, as [`crate::Arrival::Deferred`].
    pub async fn ask_for_deferred_list(&self) -> Result<(), SendError> {
        let Routes { context, sip, .. } = &*self.routes;
        let sealed =
            context.seal(Outgoing::from(Body::default()).with_signalling(Message::DeferredRequest))?;
        sip.message(Service::FileDistribution, Priority::Normal, sealed).await.map(drop)
    }

    /// See [`ContentClient::download`].
    pub async fn download(&self, download: &Download<'_>, meter: &Meter) -> Result<Received, TransferError> {
        let Routes { context, http, .. } = &*self.routes;
        http.transfer(None, |server| async move { server.download(download, meter).await }).await?;
        Received::open(context, download.path, None).await
    }

    /// For a file that came inside its offer.
    pub async fn save_inline(
        &self,
        octets: &[u8],
        path: &Path,
        expected: Expected,
    ) -> Result<Received, TransferError> {
        expected.check(octets)?;
        let mut file = tokio::fs::File::create(path).await?;
        file.write_all(octets).await?;
        file.flush().await?;
        file.sync_all().await?;
        Received::open(&self.routes.context, path, None).await
    }

    /// Whether this offered file is being broadcast now, and so cannot wait its turn.
    pub fn is_tuned_for(&self, id: MessageId) -> bool {
        self.routes.user_service.is_tuned_for(id)
    }

    /// Gives `None`, and leaves nothing at the path, if the file has to be downloaded in the usual way.
    pub async fn receive_broadcast(
        &self,
        id: MessageId,
        download: &Download<'_>,
        meter: &Meter,
    ) -> Option<Result<Received, TransferError>> {
        let repaired = self.routes.user_service.receive(id, download, meter).await?;
        Some(Received::open(&self.routes.context, download.path, Some(repaired)).await)
    }

    /// Off-network, lets whoever knows an offer's Message ID pull its file.
    pub fn share(&self, id: MessageId, group: Option<&GroupId>, path: PathBuf, until: DateTime<Utc>) {
        self.routes.direct_files.share(id, group.cloned(), path, until);
    }

    pub fn unshare(&self, id: MessageId) {
        self.routes.direct_files.unshare(id);
    }

    /// Off-network, fetches the file of an offer from its sender.
    pub async fn pull(
        &self,
        offer: (&UserId, MessageId),
        path: &Path,
        expected: Expected,
        meter: &Meter,
    ) -> Result<Received, TransferError> {
        self.routes.direct_files.pull(offer, path, expected, meter).await?;
        Received::open(&self.routes.context, path, None).await
    }
}
