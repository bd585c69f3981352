//! The files that a simulated unit fetches and sends.

use std::{path::Path, sync::Arc, time::Duration};

use bytes::Bytes;
use chrono::{DateTime, Utc};
use futures_util::{StreamExt, stream};
use mcdata_client::{
    Expected, FileSeal, Hasher, Limits, MessageHeader, Meter, Target, TransferError, discard_partial,
    file_http::{Download, File, Offer, Source},
    file_media::Invitation,
    release::{ReleaseRequest, Signal, Step, Transmission},
};
use mcdata_steering::LabPath;
use mcdata_wire::{GroupId, Metadata, Priority, binary::FileDisposition};
use tokio::time::sleep;
use uuid::Uuid;

use super::{
    shift,
    unit::{Outcome, Unit},
};
use crate::network::Behaviour;

const PHOTO: &[u8] = include_bytes!("../../../../assets/lab/photo.jpg");
const PHOTO_NAME: &str = "simulated-scene.jpg";
/// A recording is sent as it is made: a piece at a time, for 40 seconds.
const PIECE: &[u8] = &[0x55; 15_000];
const PIECES: usize = 200;
const PIECE_TIME: Duration = Duration::from_millis(200);

fn describe(name: &str, media_type: &str, octets: &[u8], source: Source) -> File {
    let mut hasher = Hasher::default();
    hasher.update(octets);
    let metadata = Metadata {
        name: Some(name.to_owned()),
        size: Some(octets.len() as u64),
        media_type: Some(media_type.to_owned()),
        hash: Some(hasher.finish()),
        ..Metadata::default()
    };
    File { source, metadata, mandatory: false, report_completion: true }
}

impl Unit {
    pub(super) async fn receive_offer(&self, offer: Offer, invitation: Option<Invitation>) -> Outcome {
        let origin = &offer.origin;
        if !offer.file.mandatory {
            let Some(attention) = self.attention() else {
                if let Some(ringing) = invitation {
                    ringing.withdrawn().cancelled().await;
                }
                return Ok(());
            };
            if self.is_on_shift() && self.behaviour == Behaviour::Slow {
                sleep(shift::attention(Behaviour::Accept)).await;
                self.client.reports.file(origin, FileDisposition::Deferred).await?;
            }
            sleep(attention).await;
            if self.behaviour == Behaviour::Reject {
                if let Some(invitation) = invitation {
                    invitation.reject().await;
                }
                return Ok(self.client.reports.file(origin, FileDisposition::Rejected).await?);
            }
        }
        // A unit that is idle may skip this for a broadcast, where its sender will hear of the download anyway.
        if !(self.client.files.is_tuned_for(origin.id) && offer.file.report_completion) {
            self.client.reports.file(origin, FileDisposition::Accepted).await?;
        }
        if self.is_on_shift() && !self.client.hears_broadcast() {
            sleep(shift::radio_delay()).await;
        }
        let path = self.field.folder.join(Uuid::new_v4().to_string());
        let fetched = Box::pin(async {
            let via = self.fetch(&offer, invitation, &path).await?;
            self.client
                .file_protection
                .open(&path, (origin.group.as_ref(), origin.sender.as_ref()), offer.mikey.clone())
                .await?;
            Outcome::Ok(via)
        });
        let fetched = fetched.await;
        discard_partial(&path).await?;
        let via = fetched?;
        if offer.file.report_completion {
            self.client.reports.download(origin, via).await?;
        }
        Ok(())
    }

    /// The file is fetched and checked like any other. Gives the word for how it travelled.
    async fn fetch(
        &self,
        offer: &Offer,
        invitation: Option<Invitation>,
        path: &Path,
    ) -> Outcome<&'static str> {
        let (Metadata { size, hash, .. }, client, id) = (&offer.file.metadata, &self.client, offer.origin.id);
        let (expected, meter) =
            (Expected { size: *size, hash: *hash, limit: Limits::MAX_PROTECTED_FILE }, Meter::default());
        // A broadcast does not wait for a place.
        let is_broadcast = client.hears_broadcast() && offer.origin.group.is_some();
        let _place = if is_broadcast { None } else { self.field.downloads.acquire().await.ok() };
        Ok(match (&offer.file.source, invitation, &offer.origin.sender) {
            (Source::Inline(octets), ..) => {
                client.files.save_inline(octets, path, expected).await.map(|()| "signalling")?
            }
            (Source::Url(url), ..) => {
                let is_emergency = offer.marks.priority == Priority::Emergency;
                let download = Download { url, path, expected, is_emergency };
                match client.files.receive_broadcast(id, &download, &meter).await {
                    Some(_) => "flute",
                    None => client.files.download(&download, &meter).await.map(|()| "http")?,
                }
            }
            (Source::Media, Some(invitation), _) => {
                invitation.accept(path, expected, &meter).await?.map_or("media", |_| "mb2")
            }
            (Source::Direct, _, Some(sender)) => {
                client.files.pull((sender, id), path, expected, &meter).await.map(|()| "direct")?
            }
            _ => return Err("there is nowhere to get it from".into()),
        })
    }

    /// Seals a file, and uploads it if it goes by HTTP.
    async fn prepare(
        &self,
        target: &Target,
        header: &MessageHeader,
        octets: &[u8],
        by_http: bool,
    ) -> Result<(FileSeal, Option<String>), TransferError> {
        let (path, protection) =
            (self.field.folder.join(Uuid::new_v4().to_string()), &self.client.file_protection);
        tokio::fs::write(&path, octets).await?;
        let preparing = async {
            let mut seal = protection.seal(target, (header.id, header.time), &path).await?;
            let url = match by_http {
                true => Some(self.client.files.upload(&mut seal, &path, &Meter::default()).await?),
                false => protection.measure(&mut seal, &path).await.map(|()| None)?,
            };
            Ok((seal, url))
        };
        let prepared = preparing.await;
        tokio::fs::remove_file(&path).await?;
        prepared
    }

    pub(super) async fn send_photo(&self, group: &GroupId, header: &MessageHeader) -> Outcome {
        let target = Target::Group(group.clone());
        let (seal, url) = self.prepare(&target, header, PHOTO, true).await?;
        let file = describe(PHOTO_NAME, "image/jpeg", PHOTO, Source::Url(url.unwrap_or_default()));
        Ok(self.client.files.offer(&target, header, &file, &seal).await.map(drop)?)
    }

    pub(super) async fn send_photo_directly(&self, target: &Target, header: &MessageHeader) -> Outcome {
        let path = self.field.folder.join(format!("{}.jpg", self.client.profile().user.user_part()));
        if !path.exists() {
            tokio::fs::write(&path, PHOTO).await?;
        }
        let (seal, _) = self.prepare(target, header, PHOTO, false).await?;
        self.client.files.share(header.id, seal.clone(), path, DateTime::<Utc>::MAX_UTC);
        let file = describe(PHOTO_NAME, "image/jpeg", PHOTO, Source::Direct);
        Ok(self.client.files.offer(target, header, &file, &seal).await.map(drop)?)
    }

    /// Resolves once it is on its way.
    pub(super) async fn send_recording(
        self: &Arc<Self>,
        group: &GroupId,
        header: &MessageHeader,
        via: LabPath,
    ) -> Outcome {
        let (octets, target) = (PIECE.repeat(PIECES), Target::Group(group.clone()));
        let (seal, url) = self.prepare(&target, header, &octets, via == LabPath::Http).await?;
        let source = url.clone().map_or(Source::Media, Source::Url);
        let file = describe("simulated-recording.dat", "application/octet-stream", &octets, source);
        let MessageHeader { conversation, id, .. } = *header;
        *self.recording.lock() =
            Some(Transmission { conversation, id, url, target: target.clone(), controller: None });
        if via == LabPath::Http {
            return Ok(self.client.files.offer(&target, header, &file, &seal).await.map(drop)?);
        }
        let (outgoing, unit) =
            (self.client.live_files.invite(&target, header, (&file, &seal), || {}).await?, self.clone());
        self.field.tasks.spawn(async move {
            let pieces = stream::repeat(()).take(PIECES).then(async |()| {
                sleep(PIECE_TIME).await;
                Ok(Bytes::from_static(PIECE))
            });
            unit.note(outgoing.send(pieces, &Meter::default()).await.map_err(Into::into));
        });
        Ok(())
    }

    pub(super) async fn hear_of_release(&self, signal: Signal) -> Outcome {
        let recording =
            self.recording.lock().clone().filter(|it| it.id == signal.id && signal.step == Step::Intent);
        let Some((recording, attention)) = recording.zip(self.attention()) else { return Ok(()) };
        sleep(attention).await;
        Ok(self.client.releases.say(ReleaseRequest::AskForExtension, &recording, None).await?)
    }
}
