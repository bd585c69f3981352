//! Files by HTTP (10.2): the sender uploads and offers a URL; each recipient decides, downloads and reports.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use chrono::{DateTime, Utc};
use futures_util::{TryStreamExt, stream};
use mcdata_gate::{Cover, FileSeal, Outgoing, Sealed};
use mcdata_transport::http::ContentClient;
use mcdata_wire::{
    Body, MessageId, Metadata, Priority, Service, UserId,
    binary::{Elements, Message, Payload, Signalling, off_network::Datagram},
    xml::{Info, RequestType},
};
use tokio::io::AsyncWriteExt;
use url::Url;

use super::{
    file_protection::{hashed, read},
    request::asking_for,
};
use crate::{
    Expected, MessageHeader, Meter, Origin, PriorityAndAlias, SendError, Taken, Target, TransferError,
    context::Context, inbound::arrival::Unreadable, routes::Routes,
};

pub use mcdata_transport::http::Download;

/// How long the sender is still told that the user has put a file off.
const TDU2: Duration = Duration::from_secs(60);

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
    /// The I_MESSAGE that came with it, which [`super::file_protection::FileProtection::open`] needs.
    pub mikey: Option<Vec<u8>>,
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
        Self { origin, marks, reply_to: elements.in_reply_to, file, mikey: None }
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

    /// As it travels. The size and the hash are then those of the protected octets.
    pub(crate) async fn sealed(&self, context: &Context, seal: &FileSeal) -> Result<Self, SendError> {
        let mut file = self.clone();
        if seal.key_id().is_some() {
            (file.metadata.size, file.metadata.hash) = (Some(seal.size()), seal.hash);
        }
        if let Source::Inline(octets) = &mut file.source {
            let (_, chunks) = context
                .gate()
                .seal_stream(seal, stream::iter([Ok(std::mem::take(octets).into())]))?
                .into_chunks();
            *octets = chunks
                .map_ok(Vec::from)
                .try_concat()
                .await
                .map_err(|error| SendError::Invalid(error.to_string()))?;
        }
        Ok(file)
    }

    /// The body of a MESSAGE or an INVITE that offers it.
    pub(crate) fn offer(
        &self,
        context: &Context,
        (target, cover): (&Target, &Cover),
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
        context.seal(Outgoing::content(cover, body).with_signalling(signalling))
    }
}

pub(crate) async fn cover_offer(
    context: &Context,
    target: &Target,
    seal: &FileSeal,
) -> Result<Cover, SendError> {
    let (to, seal) = (target.parties(), seal.clone());
    context.slowly(move |gate| gate.cover_offer(&to, &seal)).await
}

/// Files that wait for their recipients to fetch them.
pub struct Files {
    pub(crate) routes: Arc<Routes>,
}

impl Files {
    /// Gives the URL to offer, and notes in the seal the hash of what is protected. A file for chosen members is uploaded for their group.
    pub async fn upload(
        &self,
        seal: &mut FileSeal,
        path: &Path,
        meter: &Meter,
    ) -> Result<String, TransferError> {
        let Routes { context, http, .. } = &*self.routes;
        let (terms, group) = (&*seal, seal.group());
        let upload = |server: ContentClient| async move {
            let kind = if group.is_some() { RequestType::GroupFd } else { RequestType::OneToOneFd };
            let info = Info {
                request_type: Some(kind),
                request_uri: group.cloned().map(Into::into),
                calling_user: Some(context.written.user.clone()),
                ..Info::default()
            };
            let gate = context.gate();
            let (file, hash) = hashed(terms, gate.seal_stream(terms, read(path, terms).await?)?);
            Ok((server.upload(gate.seal_for_another(info.into()), file, meter).await?, hash()))
        };
        let (url, hash) = http.transfer(group, upload).await?;
        seal.hash = hash;
        Ok(url.into())
    }

    /// Success means that the server took the offer, not that anyone has the file.
    pub async fn offer(
        &self,
        target: &Target,
        header: &MessageHeader,
        file: &File,
        seal: &FileSeal,
    ) -> Result<Taken, SendError> {
        let Routes { context, sip, direct_sender, .. } = &*self.routes;
        let cover = cover_offer(context, target, seal).await?;
        let file = file.sealed(context, seal).await?;
        if context.is_off_network() {
            let offer = Datagram::File(header.signalling(context, target.name_in(file.elements())));
            return direct_sender.send(target, context.gate().seal_datagram(&cover, offer)?, true).await;
        }
        let offer = file.offer(context, (target, &cover), header, false)?;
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
    pub async fn download(&self, download: &Download<'_>, meter: &Meter) -> Result<(), TransferError> {
        let Routes { context, http, .. } = &*self.routes;
        let start = |server: ContentClient| async move { server.download(download, meter).await };
        let is_there = |store: &Url| Url::parse(download.url).is_ok_and(|it| it.origin() == store.origin());
        match context.profile().message_store.clone().filter(is_there) {
            Some(store) => http.transfer_with(store, start).await.map(drop),
            None => http.transfer(None, start).await.map(drop),
        }
    }

    /// For a file that came inside its offer.
    pub async fn save_inline(
        &self,
        octets: &[u8],
        path: &Path,
        expected: Expected,
    ) -> Result<(), TransferError> {
        expected.check(octets)?;
        let mut file = tokio::fs::File::create(path).await?;
        file.write_all(octets).await?;
        file.flush().await?;
        Ok(file.sync_all().await?)
    }

    /// Whether this offered file is being broadcast now, and so cannot wait its turn.
    pub fn is_tuned_for(&self, id: MessageId) -> bool {
        self.routes.user_service.is_tuned_for(id)
    }

    /// Gives the octets that unicast had to make up. It gives `None`, and leaves nothing at the path, if the file has to be downloaded
    /// in the usual way.
    pub async fn receive_broadcast(
        &self,
        id: MessageId,
        download: &Download<'_>,
        meter: &Meter,
    ) -> Option<u64> {
        self.routes.user_service.receive(id, download, meter).await
    }

    /// Off-network, lets whoever knows an offer's Message ID pull its file.
    pub fn share(&self, id: MessageId, seal: FileSeal, path: PathBuf, until: DateTime<Utc>) {
        self.routes.direct_files.share(id, seal, path, until);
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
    ) -> Result<(), TransferError> {
        self.routes.direct_files.pull(offer, path, expected, meter).await
    }
}
