//! A group's HTTP file by MBMS user service (TS 23.282 7.3.5): the BM-SC sends it once in each area.

use std::{collections::BTreeSet, error::Error, sync::Arc, time::Duration};

use axum::http::{Method, Request};
use chrono::Utc;
use derive_new::new;
use futures_util::future::join_all;
use mcdata_transport::http::Web;
use mcdata_wire::{UserId, binary::Message, multipart::Part, xml::UserService};
use serde::{Serialize, de::DeserializeOwned};
use tokio::{
    sync::{OnceCell, mpsc},
    time::{sleep, timeout},
};

use super::bearers::Coverage;
use crate::{
    Tasks,
    broadcast::{
        Bearer, QCI,
        bmsc::{
            BY_CONTENT_PROVIDER, FILES, File, NewService, NewSession, Qos, SERVICES, Service, Session, Update,
        },
    },
    content::Content,
    directory::Directory,
    server::{Audience, Bearers, Distribution, Mail, StoredMessage, dispatch},
};

/// The broadcast starts once every listener has answered its offer, and at the latest after this.
const TIME_TO_JOIN: Duration = Duration::from_secs(3);

type Failure = Box<dyn Error + Send + Sync>;

/// A session at the BM-SC, and the users whom it is for.
struct Opened {
    path: String,
    service_id: String,
    session: Session,
    users: BTreeSet<UserId>,
}

/// Nobody is asked about a file that is on the air already.
fn mandatory(stored: &StoredMessage) -> StoredMessage {
    let mut stored = stored.clone();
    for octets in &mut stored.body.signalling {
        if let Ok(Message::FdSignalling(mut offer)) = Message::decode(octets) {
            offer.elements.mandatory_download = true;
            if let Ok(changed) = Message::FdSignalling(offer).encode() {
                *octets = changed;
            }
        }
    }
    stored
}

#[derive(new)]
pub(crate) struct UserServices {
    directory: Arc<Directory>,
    content: Arc<Content>,
    bearers: Arc<Bearers>,
    mail: Arc<Mail>,
    tasks: Tasks,
    /// This server's service at the BM-SC.
    #[new(default)]
    service: OnceCell<Service>,
}

impl UserServices {
    /// Offers a file to all its recipients. It is broadcast wherever enough of them listen.
    pub(crate) async fn offer(
        self: Arc<Self>,
        file: Arc<Distribution>,
        audience: Audience,
        stored: Arc<StoredMessage>,
    ) {
        let url = self.content.url(file.file);
        let opening =
            self.bearers.coverage(&audience).await.into_iter().map(|it| self.open_at_bmsc(it, &url));
        let note = |error: &Failure| tracing::warn!(%error, "the BM-SC failed, so a file goes by unicast");
        let opened: Vec<_> =
            join_all(opening).await.into_iter().filter_map(|it| it.inspect_err(note).ok()).collect();
        let stored = if opened.is_empty() { stored } else { Arc::new(mandatory(&stored)) };
        let others = audience
            .all()
            .filter(|user| !file.over.is_cancelled() && opened.iter().all(|it| !it.users.contains(user)));
        dispatch(others.flat_map(|user| self.mail.post(user, &stored)));
        join_all(opened.into_iter().map(async |opened| {
            file.over.run_until_cancelled(self.run_session(&opened, &stored, &url)).await;
            _ = self.ask_bmsc::<()>(Method::DELETE, &opened.path, &()).await;
        }))
        .await;
    }

    async fn open_at_bmsc(&self, (bearer, clients): Coverage, url: &str) -> Result<Opened, Failure> {
        let new = NewService { service_announcement_mode: BY_CONTENT_PROVIDER.to_owned() };
        let Service { id, service_id } =
            self.service.get_or_try_init(|| self.ask_bmsc(Method::POST, SERVICES, &new)).await?.clone();
        let path = format!("{SERVICES}/{id}/sessions");
        let session: Session = self.ask_bmsc(Method::POST, &path, &new_session(&bearer, url)).await?;
        let users = clients.iter().filter_map(|peer| Some(peer.binding()?.user)).collect();
        Ok(Opened { path: format!("{path}/{}", session.id), service_id, session, users })
    }

    /// Lasts as long as the session is scheduled.
    async fn run_session(&self, opened: &Opened, stored: &StoredMessage, url: &str) {
        let Opened { path, service_id, session, users } = opened;
        let mut stored = stored.clone();
        stored.body.info.get_or_insert_default().user_service =
            Some(UserService { id: service_id.clone(), content_uri: url.to_owned() });
        let announcement = session.service_announcement_file.clone();
        stored.body.other.push(Part::new(&session.service_announcement_type, announcement));
        let (stored, (unanswered, mut all_answered)) = (Arc::new(stored), mpsc::channel::<()>(1));
        for delivery in users.iter().flat_map(|user| self.mail.post(user, &stored)) {
            let unanswered = unanswered.clone();
            self.tasks.spawn(async move {
                let _unanswered = unanswered;
                delivery.send().await;
            });
        }
        drop(unanswered);
        self.directory.air.count_served(users.len(), self.content.at(url).map_or(0, |it| it.1));
        _ = timeout(TIME_TO_JOIN, all_answered.recv()).await;
        let now =
            Update { file_list: vec![File { file_url: url.to_owned(), earliest_fetch_time: Utc::now() }] };
        // Failing that, it starts at the time that it was given first.
        _ = self.ask_bmsc::<()>(Method::PATCH, path, &now).await;
        sleep((session.stop - Utc::now()).to_std().unwrap_or_default()).await;
    }

    async fn ask_bmsc<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        json: &impl Serialize,
    ) -> Result<T, Failure> {
        let endpoint = &self.directory.control;
        let request = Request::builder()
            .method(method)
            .uri(format!("{}{path}", endpoint.url.origin().ascii_serialization()))
            .header("Authorization", format!("Bearer {}", endpoint.token))
            .header("Content-Type", "application/json")
            .body(serde_json::to_vec(json)?)?;
        let answer = Web::default().ask(request).await?;
        match answer.body().as_slice() {
            sentence if !answer.status().is_success() => Err(String::from_utf8_lossy(sentence).into()),
            [] => Ok(serde_json::from_str("null")?),
            json => Ok(serde_json::from_slice(json)?),
        }
    }
}

fn new_session(bearer: &Bearer, url: &str) -> NewSession {
    NewSession {
        session_type: FILES.to_owned(),
        mc_extension: true,
        qos: Qos { qci: QCI },
        geographical_area: bearer.area.names(),
        file_list: vec![File { file_url: url.to_owned(), earliest_fetch_time: Utc::now() + TIME_TO_JOIN }],
    }
}
