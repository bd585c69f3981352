//! A file by MBMS user service (TS 23.282 7.3.5): FLUTE, and after a back-off the missing ranges by HTTP.

use std::{ops::Range, time::Duration};

use mcdata_transport::{
    broadcast::{Tuner, flute},
    http::Download,
    sip::Connection,
    transfer::{RepairSource, SparseFile},
};
use mcdata_wire::{
    Body, DecodeError, MessageId,
    mbms::{FileRepair, ServiceAnnouncement},
    media_type,
    ranges::Piece,
};
use tokio::time::sleep;

use super::Received;
use crate::{Client, Meter, TransferError, discard_partial, file_http::Offer};

const MAX_TUNED: usize = 64;
/// A session is left again if its file is not asked for within this time.
const TIME_TO_ASK: Duration = Duration::from_secs(30);
/// Whatever an announcement says.
const LONGEST_SESSION: Duration = Duration::from_secs(24 * 3600);
const LONGEST_BACK_OFF: Duration = Duration::from_secs(300);
const FIRST_PAUSE: Duration = Duration::from_millis(200);
const MAX_RETRIES: u32 = 5;

/// What an offer says of the broadcast of its file.
pub(crate) struct Announced {
    service: ServiceAnnouncement,
    content_uri: String,
}

pub(super) struct Tuned(Tuner, Announced);

impl Announced {
    /// One that is broken counts as none.
    pub(crate) fn read(body: &Body) -> Option<Self> {
        let named = body.info.as_ref()?.user_service.clone()?;
        let file = body.other.iter().find(|part| part.media_type() == media_type::RELATED)?;
        let note =
            |error: &DecodeError| tracing::warn!(error = ?error.to_string(), "a file will come by unicast");
        let service = ServiceAnnouncement::decode(file)
            .inspect_err(note)
            .ok()
            .filter(|it| it.service_id == named.id)?;
        Some(Self { service, content_uri: named.content_uri })
    }
}

fn back_off(repair: &FileRepair) -> Duration {
    let seconds = f64::from(repair.offset_seconds) + f64::from(repair.period_seconds) * rand::random::<f64>();
    Duration::from_secs_f64(seconds).min(LONGEST_BACK_OFF)
}

impl Client {
    /// Joins the session before the offer is answered, since the server starts sending once all have answered.
    /// Anyone can send on a multicast group, so a file is taken from one only if its offer has a hash.
    pub(crate) fn tune_for(&self, connection: &Connection, offer: &Offer, announced: Announced) {
        let (reception, id, metadata) = (&self.shared.reception, offer.origin.id, &offer.file.metadata);
        let Some((pilot, _)) = reception.bearers.borrow().heard(announced.service.bearer) else { return };
        if metadata.hash.is_none() || metadata.size.is_none() || reception.tuned.lock().len() >= MAX_TUNED {
            return;
        }
        let Ok(tuner) = self.tune(connection, announced.service.channel, pilot) else { return };
        reception.tuned.lock().insert(id, Tuned(tuner.only_from(announced.service.source), announced));
        let shared = self.shared.clone();
        tokio::spawn(self.shared.stop.clone().run_until_cancelled_owned(async move {
            sleep(TIME_TO_ASK).await;
            shared.reception.tuned.lock().remove(&id);
        }));
    }

    /// Whether this offered file is being broadcast now, and so cannot wait its turn.
    pub fn is_tuned_for(&self, id: MessageId) -> bool {
        self.shared.reception.tuned.lock().contains_key(&id)
    }

    /// Gives `None`, and leaves nothing at the path, if the file has to be downloaded in the usual way.
    pub async fn receive_broadcast(
        &self,
        id: MessageId,
        download: &Download<'_>,
        meter: &Meter,
    ) -> Option<Received> {
        let tuned = self.shared.reception.tuned.lock().remove(&id)?;
        let _place = self.shared.places.try_acquire().ok()?;
        let received = self.gather(tuned, download, meter).await;
        if let Err(error) = &received {
            tracing::info!(%error, "a broadcast file will be downloaded instead");
            _ = discard_partial(download.path).await;
        }
        received.ok()
    }

    async fn gather(
        &self,
        Tuned(tuner, it): Tuned,
        download: &Download<'_>,
        meter: &Meter,
    ) -> Result<Received, TransferError> {
        let ServiceAnnouncement { session, schedule, repair, .. } = &it.service;
        let mut file = SparseFile::create(download.path, download.expected, meter).await?;
        // Only the schedule's length counts, since the two clocks may differ.
        let longest = (schedule.end - schedule.start).to_std().unwrap_or_default().min(LONGEST_SESSION);
        flute::receive(tuner, *session, &it.content_uri, longest, &mut file).await?;
        if !file.is_whole() && !download.is_emergency {
            sleep(back_off(repair)).await;
        }
        let (size, server) = (
            file.size(),
            &mut RepairServer { client: self, url: &repair.url, is_emergency: download.is_emergency },
        );
        Ok(Received { size, repaired: Some(file.mend(server).await?) })
    }
}

#[derive(Clone, Copy)]
struct RepairServer<'a> {
    client: &'a Client,
    url: &'a str,
    is_emergency: bool,
}

impl RepairSource for RepairServer<'_> {
    async fn fetch(&mut self, missing: &[Range<u64>]) -> Result<Vec<Piece>, TransferError> {
        let (Self { client, url, is_emergency }, mut retries) = (*self, 0);
        loop {
            match client
                .transfer(None, |content| async move { content.ranges(url, missing, is_emergency).await })
                .await
            {
                Err(TransferError::Interrupted(_)) if retries < MAX_RETRIES => {
                    sleep(FIRST_PAUSE * (1 << retries)).await
                }
                outcome => return outcome,
            }
            retries += 1;
        }
    }
}
