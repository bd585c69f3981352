//! A file by MBMS user service (TS 23.282 7.3.5): FLUTE, and after a back-off the missing ranges by HTTP.

use std::{collections::HashMap, ops::Range, sync::Arc, time::Duration};

use mcdata_transport::{
    broadcast::{Tuner, flute},
    http::{ContentClient, Download},
    sip::Connection,
    transfer::{RepairSource, SparseFile},
};
use mcdata_wire::{
    Body, DecodeError, MessageId, Metadata,
    mbms::{FileRepair, ServiceAnnouncement},
    media_type,
    ranges::Piece,
};
use parking_lot::Mutex;
use tokio::{sync::Semaphore, time::sleep};

use super::Reception;
use crate::{Meter, TransferError, discard_partial, routes::http::ContentServer};

const MAX_TUNED: usize = 64;
const MAX_RECEIVING: usize = 256;
/// A session is left again if its file is not asked for within this time.
const TIME_TO_ASK: Duration = Duration::from_secs(30);
/// Whatever an announcement says.
const LONGEST_SESSION: Duration = Duration::from_secs(24 * 3600);
const LONGEST_BACK_OFF: Duration = Duration::from_secs(300);
const FIRST_PAUSE: Duration = Duration::from_millis(200);
/// That a busy server may name.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const MAX_RETRIES: u32 = 5;

/// What an offer says of the broadcast of its file.
pub(crate) struct Announced {
    service: ServiceAnnouncement,
    content_uri: String,
}

struct Tuned(Tuner, Announced);

impl Announced {
    /// One that is broken counts as none.
    pub(crate) fn read(body: &Body) -> Option<Self> {
        let named = body.info.as_ref()?.user_service.clone()?;
        let file = body.other.iter().find(|part| part.media_type() == media_type::RELATED)?;
        let note =
            |error: &DecodeError| tracing::warn!(error = ?error.to_string(), "a file will come by unicast");
        let service = ServiceAnnouncement::decode(file).inspect_err(note).ok()?;
        (service.service_id == named.id).then_some(Self { service, content_uri: named.content_uri })
    }
}

fn back_off(repair: &FileRepair) -> Duration {
    let seconds = f64::from(repair.offset_seconds) + f64::from(repair.period_seconds) * rand::random::<f64>();
    Duration::from_secs_f64(seconds).min(LONGEST_BACK_OFF)
}

pub(crate) struct UserService {
    reception: Arc<Reception>,
    http: Arc<ContentServer>,
    /// The files whose sessions are joined, and that the owner has yet to ask for.
    tuned: Mutex<HashMap<MessageId, Tuned>>,
    places: Semaphore,
}

impl UserService {
    pub(crate) fn new(reception: Arc<Reception>, http: Arc<ContentServer>) -> Self {
        Self { reception, http, tuned: Mutex::default(), places: Semaphore::new(MAX_RECEIVING) }
    }

    /// Joins the session before the offer is answered, since the server starts sending once all have answered.
    /// Anyone can send on a multicast group, so a file is taken from one only if its offer has a hash.
    pub(crate) fn tune_for(
        self: &Arc<Self>,
        connection: &Connection,
        id: MessageId,
        metadata: &Metadata,
        announced: Announced,
    ) {
        let Some((pilot, _)) = self.reception.bearers.borrow().heard(announced.service.bearer) else {
            return;
        };
        if metadata.hash.is_none() || metadata.size.is_none() || self.tuned.lock().len() >= MAX_TUNED {
            return;
        }
        let Ok(tuner) = self.reception.tune(connection, announced.service.channel, pilot) else { return };
        self.tuned.lock().insert(id, Tuned(tuner.only_from(announced.service.source), announced));
        let service = self.clone();
        self.reception.context.spawn(async move {
            sleep(TIME_TO_ASK).await;
            service.tuned.lock().remove(&id);
        });
    }

    pub(crate) fn is_tuned_for(&self, id: MessageId) -> bool {
        self.tuned.lock().contains_key(&id)
    }

    /// Gives the octets that were repaired. It gives `None`, and leaves nothing at the path, if the file has to be downloaded in the usual way.
    pub(crate) async fn receive(&self, id: MessageId, download: &Download<'_>, meter: &Meter) -> Option<u64> {
        let tuned = self.tuned.lock().remove(&id)?;
        let _place = self.places.try_acquire().ok()?;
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
    ) -> Result<u64, TransferError> {
        let ServiceAnnouncement { session, schedule, repair, .. } = &it.service;
        let mut file = SparseFile::create(download.path, download.expected, meter).await?;
        // Only the schedule's length counts, since the two clocks may differ.
        let longest = (schedule.end - schedule.start).to_std().unwrap_or_default().min(LONGEST_SESSION);
        flute::receive(tuner, *session, &it.content_uri, longest, &mut file).await?;
        if !file.is_whole() && !download.is_emergency {
            sleep(back_off(repair)).await;
        }
        let mut server =
            RepairServer { http: &self.http, url: &repair.url, is_emergency: download.is_emergency };
        file.mend(&mut server).await
    }
}

#[derive(Clone, Copy)]
struct RepairServer<'a> {
    http: &'a ContentServer,
    url: &'a str,
    is_emergency: bool,
}

impl RepairSource for RepairServer<'_> {
    async fn fetch(&mut self, missing: &[Range<u64>]) -> Result<Vec<Piece>, TransferError> {
        let (Self { http, url, is_emergency }, mut retries) = (*self, 0);
        let ask = |content: ContentClient| async move { content.ranges(url, missing, is_emergency).await };
        loop {
            match http.transfer(None, ask).await {
                Err(TransferError::Interrupted(_)) if retries < MAX_RETRIES => {
                    sleep(FIRST_PAUSE * (1 << retries)).await
                }
                Err(TransferError::Busy(pause)) if retries < MAX_RETRIES && pause < LONGEST_PAUSE => {
                    sleep(pause.max(FIRST_PAUSE)).await
                }
                outcome => return outcome,
            }
            retries += 1;
        }
    }
}
