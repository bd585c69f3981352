//! The BM-SC, which sends files by FLUTE. It is driven over HTTP in the manner of xMB (TS 26.348 5.3, 5.4).
//!
//! The properties are the standard's, but their spellings in JSON are this project's own.

use std::{collections::HashMap, sync::Arc, time::Duration};

use axum::{
    Json, Router,
    extract::{Path, State},
    http::StatusCode,
    routing::{patch, post},
};
use chrono::{DateTime, TimeDelta, Utc};
use mcdata_transport::broadcast::{Emitter, flute};
use mcdata_wire::{
    mbms::{FileRepair, ServiceAnnouncement, alc::Blocks},
    xml::TableEntry,
};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use tokio::{sync::watch, time::timeout};
use uuid::Uuid;

use super::{Bearer, Phase, plan::is_cell};
use crate::{Tasks, content::Content, directory::Directory};

pub(crate) const SERVICES: &str = "/xmb/v1.0/services";
pub(crate) const BY_CONTENT_PROVIDER: &str = "content-provider";
pub(crate) const FILES: &str = "files";
/// A session is scheduled as if it shared its bearer with so many, and for a while besides.
const SHARERS: u64 = 32;
const SPARE_TIME: TimeDelta = TimeDelta::seconds(60);
const MAX_FILES: usize = 1024;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct NewService {
    pub(crate) service_announcement_mode: String,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Service {
    pub(crate) id: Uuid,
    /// The user service ID.
    pub(crate) service_id: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct NewSession {
    pub(crate) session_type: String,
    pub(crate) mc_extension: bool,
    pub(crate) qos: Qos,
    pub(crate) geographical_area: Vec<String>,
    pub(crate) file_list: Vec<File>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Qos {
    pub(crate) qci: u8,
}

/// A file with a new URL is added. One that has not been fetched yet takes its new time.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Update {
    pub(crate) file_list: Vec<File>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct File {
    pub(crate) file_url: String,
    pub(crate) earliest_fetch_time: DateTime<Utc>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Session {
    pub(crate) id: u16,
    pub(crate) tmgi: String,
    pub(crate) stop: DateTime<Utc>,
    pub(crate) service_announcement_type: String,
    pub(crate) service_announcement_file: String,
}

/// The service, and the TSI.
type SessionKey = (Uuid, u16);

struct Bmsc {
    directory: Arc<Directory>,
    content: Arc<Content>,
    tasks: Tasks,
    services: Mutex<HashMap<Uuid, Service>>,
    /// A session ends when its list of files is dropped.
    sessions: Mutex<HashMap<SessionKey, watch::Sender<Vec<File>>>>,
}

type Refusal = (StatusCode, &'static str);
const UNKNOWN: Refusal = (StatusCode::NOT_FOUND, "There is no such service or session.");

fn demand(holds: bool, otherwise: &'static str) -> Result<(), Refusal> {
    holds.then_some(()).ok_or((StatusCode::UNPROCESSABLE_ENTITY, otherwise))
}

pub(crate) fn routes(directory: Arc<Directory>, content: Arc<Content>, tasks: Tasks) -> Router {
    let bmsc = Bmsc { directory, content, tasks, services: Mutex::default(), sessions: Mutex::default() };
    let sessions = format!("{SERVICES}/{{service}}/sessions");
    Router::new()
        .route(SERVICES, post(create_service))
        .route(&sessions, post(create_session))
        .route(&format!("{sessions}/{{session}}"), patch(update_session).delete(end_session))
        .with_state(Arc::new(bmsc))
}

async fn create_service(
    State(bmsc): State<Arc<Bmsc>>,
    Json(new): Json<NewService>,
) -> Result<(StatusCode, Json<Service>), Refusal> {
    let is_by_provider = new.service_announcement_mode == BY_CONTENT_PROVIDER;
    demand(is_by_provider, "Only the content provider can announce a service.")?;
    let id = Uuid::new_v4();
    let service = Service { id, service_id: id.urn().to_string() };
    bmsc.services.lock().insert(id, service.clone());
    Ok((StatusCode::CREATED, Json(service)))
}

async fn create_session(
    State(bmsc): State<Arc<Bmsc>>,
    Path(service): Path<Uuid>,
    Json(new): Json<NewSession>,
) -> Result<(StatusCode, Json<Session>), Refusal> {
    let Service { service_id, .. } = bmsc.services.lock().get(&service).cloned().ok_or(UNKNOWN)?;
    demand(new.session_type == FILES && new.mc_extension, "A session must be for files, with MC-Extension.")?;
    let (bearer, emitter) = bmsc.bearer_for(&new.geographical_area)?;
    let (size, plan) = (bmsc.check(&new.file_list)?, &bmsc.directory.network.broadcast);
    let first = new.file_list.first().ok_or((StatusCode::UNPROCESSABLE_ENTITY, "A session needs a file."))?;
    let start = Utc::now();
    let stop = start + SPARE_TIME + Duration::from_secs(size * SHARERS) / plan.rate;
    let repair =
        FileRepair { url: first.file_url.clone(), offset_seconds: 0, period_seconds: plan.back_off_seconds };

    let (list, files) = watch::channel(new.file_list);
    let mut sessions = bmsc.sessions.lock();
    let is_free = |id: &u16| sessions.keys().all(|key| key.1 != *id);
    let id = (rand::random_range(1..=u16::MAX / 2)..=u16::MAX)
        .find(is_free)
        .ok_or((StatusCode::SERVICE_UNAVAILABLE, "There are too many sessions."))?;
    sessions.insert((service, id), list);
    drop(sessions);

    let (source, channel, tmgi) = (emitter.source(), emitter.channel(), bearer.tmgi);
    let schedule = start..stop;
    let file =
        ServiceAnnouncement { service_id, bearer: tmgi, source, channel, session: id, schedule, repair }
            .encode();
    let running = bmsc.clone();
    bmsc.tasks.spawn(async move {
        let length = (stop - start).to_std().unwrap_or_default();
        _ = timeout(length, running.run(id, stop, (bearer, emitter), files)).await;
        running.sessions.lock().remove(&(service, id));
    });
    let service_announcement_type = file.content_type;
    let service_announcement_file = String::from_utf8_lossy(&file.octets).into_owned();
    let session =
        Session { id, tmgi: tmgi.to_string(), stop, service_announcement_type, service_announcement_file };
    Ok((StatusCode::CREATED, Json(session)))
}

async fn update_session(
    State(bmsc): State<Arc<Bmsc>>,
    Path(key): Path<SessionKey>,
    Json(update): Json<Update>,
) -> Result<StatusCode, Refusal> {
    bmsc.check(&update.file_list)?;
    let sessions = bmsc.sessions.lock();
    let list = sessions.get(&key).ok_or(UNKNOWN)?;
    demand(list.borrow().len() + update.file_list.len() <= MAX_FILES, "A session takes up to 1,024 files.")?;
    list.send_modify(|files| {
        for file in update.file_list {
            match files.iter_mut().find(|known| known.file_url == file.file_url) {
                Some(known) => *known = file,
                None => files.push(file),
            }
        }
    });
    Ok(StatusCode::NO_CONTENT)
}

async fn end_session(
    State(bmsc): State<Arc<Bmsc>>,
    Path(key): Path<SessionKey>,
) -> Result<StatusCode, Refusal> {
    bmsc.sessions.lock().remove(&key).map(|_| StatusCode::NO_CONTENT).ok_or(UNKNOWN)
}

impl Bmsc {
    fn bearer_for(&self, areas: &[String]) -> Result<(Arc<Bearer>, Arc<Emitter>), Refusal> {
        let is_area =
            |name: &String| name.strip_prefix("SAI-").is_some_and(|digits| digits.parse::<u16>().is_ok());
        let are_sound = !areas.is_empty() && areas.iter().all(|it| is_area(it) || is_cell(it));
        demand(are_sound, "An area is SAI- and decimal digits, or ECGI- and hex digits.")?;
        let covers = |it: &&Arc<Bearer>| {
            areas.iter().all(|name| *name == it.area.name() || it.area.cells.contains(name))
        };
        let on_air =
            self.directory.air.bearers.iter().filter(covers).find(|it| it.state().phase == Phase::OnAir);
        on_air
            .and_then(|it| Some((it.clone(), it.channels()?.media)))
            .ok_or((StatusCode::CONFLICT, "No bearer is on the air in that area."))
    }

    /// Gives their size together. Only the lab's own content server is fetched from.
    fn check(&self, files: &[File]) -> Result<u64, Refusal> {
        let sizes: Option<u64> =
            files.iter().map(|file| Some(self.content.at(&file.file_url)?.1).filter(|&size| size > 0)).sum();
        sizes
            .filter(|_| files.len() <= MAX_FILES)
            .ok_or((StatusCode::UNPROCESSABLE_ENTITY, "A file is empty, or is not on the content server."))
    }

    /// Sends the files in the order of their list, each once its time has come.
    async fn run(
        &self,
        session: u16,
        stop: DateTime<Utc>,
        (bearer, emitter): (Arc<Bearer>, Arc<Emitter>),
        mut list: watch::Receiver<Vec<File>>,
    ) -> Option<()> {
        for (place, object) in (0..).zip(1..=u16::MAX) {
            list.wait_for(|files| files.len() > place).await.ok()?;
            let _in_use = bearer.occupy();
            let location = loop {
                let file = list.borrow_and_update().get(place)?.clone();
                match (file.earliest_fetch_time - Utc::now()).to_std() {
                    Ok(wait) => timeout(wait, list.changed()).await.unwrap_or(Ok(())).ok()?,
                    Err(_) => break file.file_url,
                }
            };
            let Some((id, size)) = self.content.at(&location) else { continue };
            let Some(blocks) = Blocks::of_size(size) else { continue };
            let content = self.content.read_at_once(id, 0..blocks.size());
            tokio::select! {
                sent = flute::send(&emitter, session, (TableEntry { object, location, blocks }, stop), content) => {
                    sent.unwrap_or_else(|error| tracing::info!(%error, "a broadcast broke off"));
                }
                () = async { while list.changed().await.is_ok() {} } => break,
            }
        }
        None
    }
}
