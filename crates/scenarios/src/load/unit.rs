//! One unit: the real client, with no database behind it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use bytes::Bytes;
use futures_util::stream;
use mcdata_client::{
    Arrival, Client, Event, Expected, Hasher, Inbox, Limits, MessageHeader, Meter, Refusal, SavedState,
    SendError, TransferError, discard_partial,
    file_http::{Download, File, Offer, Source},
    file_media::Invitation,
};
use mcdata_desk::{Code, ConversationId, MessageId, Problem, Profile};
use mcdata_wire::Metadata;
use parking_lot::Mutex;

use super::{
    Kind, Plan,
    plan::Request,
    tally::{SendFailure, Tally},
};
use crate::scratch;

/// What all the units share.
pub(super) struct Crowd {
    pub(super) tally: Mutex<Tally>,
    text: String,
    pub(super) content: Bytes,
    pub(super) path: PathBuf,
    metadata: Metadata,
}

impl Crowd {
    pub(super) fn new(plan: &Plan, folder: &Path) -> Self {
        let (content, mut hasher) = (Bytes::from(scratch::content(plan.file_size)), Hasher::default());
        hasher.update(&content);
        let (name, size) = ("simulated-load.bin", Some(content.len() as u64));
        Self {
            tally: Mutex::default(),
            text: "Simulated load. ".chars().cycle().take(plan.text_size).collect(),
            metadata: Metadata {
                name: Some(name.to_owned()),
                size,
                hash: Some(hasher.finish()),
                ..Metadata::default()
            },
            path: folder.join(name),
            content,
        }
    }
}

#[derive(Clone)]
pub(super) struct Unit {
    client: Arc<Client>,
    place: usize,
    crowd: Arc<Crowd>,
}

impl From<SendError> for SendFailure {
    fn from(error: SendError) -> Self {
        match error {
            SendError::Refused(Refusal { status: 408, .. }) => Self::Failed("no answer".to_owned()),
            SendError::Refused(Refusal { status, warning: Some(warning), .. }) => {
                Self::Refused(format!("{status}/{}", warning.code))
            }
            SendError::Refused(Refusal { status, .. }) => Self::Refused(status.to_string()),
            other => Self::Failed(other.to_string()),
        }
    }
}

impl From<TransferError> for SendFailure {
    fn from(error: TransferError) -> Self {
        match error {
            TransferError::Refused { status, .. } => Self::Refused(format!("HTTP {status}")),
            other => Self::Failed(other.to_string()),
        }
    }
}

impl Unit {
    pub(super) async fn sign_in(place: usize, profile: Profile, crowd: Arc<Crowd>) -> Result<Self, Problem> {
        let user = profile.user.clone();
        let (client, Inbox { mut events, mut arrivals }) = Client::start(profile, SavedState::default());
        loop {
            match events.recv().await {
                Some(Event::Down(why)) => {
                    return Err(Problem::new(Code::Unreachable, format!("{user} could not sign in: {why}.")));
                }
                Some(Event::Up) | None => break,
                Some(_) => {}
            }
        }
        let unit = Self { client, place, crowd };
        let listening = unit.clone();
        tokio::spawn(async move {
            loop {
                tokio::select! {
                    Some(event) = events.recv() => listening.hear(event).await,
                    Some((arrival, answer)) = arrivals.recv() => listening.receive(*arrival, answer.taken().await),
                    else => return,
                }
            }
        });
        Ok(unit)
    }

    pub(super) fn profile(&self) -> Arc<Profile> {
        self.client.profile()
    }

    pub(super) async fn sign_out(&self) {
        self.client.sign_out().await;
    }

    async fn hear(&self, event: Event) {
        match event {
            Event::Down(_) => self.crowd.tally.lock().lose_link(),
            Event::Emergency(_, Some(answer)) => _ = answer.taken().await,
            _ => {}
        }
    }

    fn receive(&self, arrival: Arrival, invitation: Option<Invitation>) {
        match arrival {
            Arrival::Text(text) if text.text == self.crowd.text => {
                self.crowd.tally.lock().arrive(text.origin.id, self.place)
            }
            Arrival::Offer(offer) if self.crowd.tally.lock().knows(offer.origin.id) => {
                _ = tokio::spawn(self.clone().fetch(offer, invitation))
            }
            _ => {}
        }
    }

    /// A file has arrived once it is whole, and its hash is right.
    async fn fetch(self, Offer { origin, file, mikey, .. }: Offer, invitation: Option<Invitation>) {
        let Metadata { size, hash, .. } = file.metadata;
        let (expected, meter) =
            (Expected { size, hash, limit: Limits::MAX_PROTECTED_FILE }, Meter::default());
        let path = self.crowd.path.with_file_name(MessageId::random().to_string());
        let is_whole = match (&file.source, invitation) {
            (Source::Url(url), _) => {
                let download = Download { url, path: &path, expected, is_emergency: false };
                self.client.files.download(&download, &meter).await.is_ok()
            }
            (_, Some(invitation)) => invitation.accept(&path, expected, &meter).await.is_ok(),
            _ => false,
        };
        let opening =
            Box::pin(self.client.file_protection.open(&path, (None, origin.sender.as_ref()), mikey));
        if is_whole && opening.await.is_ok() {
            self.crowd.tally.lock().arrive(origin.id, self.place);
        }
        _ = discard_partial(&path).await;
    }

    pub(super) async fn send(self, Request { kind, target, .. }: Request, id: MessageId) {
        let (Self { client, crowd, .. }, meter) = (&self, Meter::default());
        let header = MessageHeader { id, ..MessageHeader::new(ConversationId::random(), None) };
        let metadata = crowd.metadata.clone();
        let file = |source| File { source, metadata, mandatory: true, report_completion: false };
        let seal = || client.file_protection.seal(&target, (id, header.time), &crowd.path);
        let sending = async {
            match kind {
                Kind::Text | Kind::Group => {
                    _ = client.texts.send_text(&target, &header, &crowd.text, None).await?
                }
                Kind::File => {
                    let mut seal = seal().await?;
                    let url = Box::pin(client.files.upload(&mut seal, &crowd.path, &meter)).await?;
                    client.files.offer(&target, &header, &file(Source::Url(url)), &seal).await?;
                }
                Kind::Media => {
                    let mut seal = seal().await?;
                    client.file_protection.measure(&mut seal, &crowd.path).await?;
                    let outgoing = Box::pin(client.live_files.invite(
                        &target,
                        &header,
                        (&file(Source::Media), &seal),
                        || {},
                    ))
                    .await?;
                    Box::pin(outgoing.send(stream::iter([Ok(crowd.content.clone())]), &meter)).await?;
                }
            }
            Ok(())
        };
        let outcome = sending.await;
        crowd.tally.lock().answer(id, outcome);
    }
}
