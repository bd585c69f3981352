//! The configuration and group management servers (TS 24.484, TS 24.481).
//!
//! The documents are files, written at each start and served as they then stand, so that a tester can change,
//! break or remove one.

mod compose;

use std::{path::PathBuf, sync::Arc};

use axum::{
    Router,
    extract::State,
    http::{HeaderMap, StatusCode, Uri, header},
    response::{IntoResponse, Response},
    routing::get,
};
use mcdata_steering::Habit;
use mcdata_wire::{
    GroupId, Service, UserId,
    xml::configuration::{Document, GroupDocument, InitialConfiguration, ServiceConfiguration, UserProfile},
};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use sha2::{Digest, Sha256};
use tokio::sync::OnceCell;

use crate::{
    Error,
    directory::Directory,
    folder::{Folder, write_private},
};

pub(crate) struct Documents {
    directory: Arc<Directory>,
    folder: PathBuf,
    /// Set once the initial configuration names the outside provider.
    provider_named: OnceCell<()>,
}

enum Name {
    Initial,
    Service,
    User(UserId),
    Group(GroupId),
}

/// A document as it stands.
pub(crate) struct Stored {
    pub(crate) etag: String,
    media_type: &'static str,
    octets: Vec<u8>,
}

impl Name {
    /// IDs are taken both percent-encoded and raw.
    fn at(path: &str) -> Option<Self> {
        let segments: Vec<_> = path.split('/').map(|it| percent_decode_str(it).decode_utf8_lossy()).collect();
        match segments.iter().map(AsRef::as_ref).collect::<Vec<&str>>()[..] {
            ["org.3gpp.mcptt.ue-init-config", "users", _, _] => Some(Self::Initial),
            ["org.3gpp.mcdata.service-config", "global", "mcdata-service-config.xml"] => Some(Self::Service),
            ["org.3gpp.mcdata.user-profile", "users", id, "mcdata-user-profile-1.xml"] => {
                id.parse().ok().map(Self::User)
            }
            ["org.openmobilealliance.groups", "global", "byGroupID", id] => id.parse().ok().map(Self::Group),
            _ => None,
        }
    }

    fn file_and_type(&self) -> (String, &'static str) {
        const IN_NAME: &percent_encoding::AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');
        let safe = |name| utf8_percent_encode(name, IN_NAME);
        match self {
            Self::Initial => ("initial.xml".to_owned(), InitialConfiguration::MEDIA_TYPE),
            Self::Service => ("service.xml".to_owned(), ServiceConfiguration::MEDIA_TYPE),
            Self::User(id) => (format!("users/{}.xml", safe(id.user_part())), UserProfile::MEDIA_TYPE),
            Self::Group(id) => (format!("groups/{}.xml", safe(id.user_part())), GroupDocument::MEDIA_TYPE),
        }
    }
}

impl Documents {
    pub(crate) fn publish(folder: &Folder, directory: Arc<Directory>) -> Result<Arc<Self>, Error> {
        ["documents/users", "documents/groups"].iter().try_for_each(|part| folder.part(part).map(drop))?;
        let documents = Self { directory, folder: folder.path("documents"), provider_named: OnceCell::new() };
        let (directory, network) = (&documents.directory, &documents.directory.network);
        documents.write(&Name::Initial, &directory.initial_configuration())?;
        documents.write(&Name::Service, &directory.service_configuration())?;
        for user in network.users.iter().filter(|user| network.signs_in(user)) {
            documents.write(&Name::User(user.id.clone()), &directory.user_profile(user))?;
        }
        for group in &network.groups {
            documents.write(&Name::Group(group.id.clone()), &directory.group_document(group))?;
        }
        Ok(Arc::new(documents))
    }

    pub(crate) fn routes(self: Arc<Self>) -> Router {
        Router::new().route("/xcap/{*path}", get(serve)).with_state(self)
    }

    /// An element to a line, for whoever edits it.
    fn write(&self, name: &Name, document: &impl Document) -> Result<(), Error> {
        write_private(&self.folder.join(name.file_and_type().0), &document.encode().replace("><", ">\n<"))
    }

    /// A user may read their own profile, and the documents of their own groups.
    pub(crate) async fn read(&self, path: &str, reader: Option<&UserId>) -> Result<Stored, StatusCode> {
        let name = Name::at(path).ok_or(StatusCode::NOT_FOUND)?;
        match (&name, reader) {
            (Name::Initial, _) => self.name_outside_provider().await?,
            (_, None) => return Err(StatusCode::UNAUTHORIZED),
            (Name::User(owner), Some(reader)) if owner != reader => return Err(StatusCode::FORBIDDEN),
            (Name::Group(group), Some(reader)) if !self.directory.is_member(reader, group) => {
                return Err(StatusCode::FORBIDDEN);
            }
            _ => {}
        }
        let (file, media_type) = name.file_and_type();
        let mut octets = tokio::fs::read(self.folder.join(file)).await.map_err(|_| StatusCode::NOT_FOUND)?;
        if matches!(name, Name::Group(_))
            && reader.is_some_and(|it| self.directory.faults.shows(it, Habit::GeneralIcsi))
        {
            let general =
                |text: String, service: Service| text.replace(service.icsi(), Service::General.icsi());
            octets = [Service::ShortData, Service::FileDistribution]
                .into_iter()
                .fold(String::from_utf8_lossy(&octets).into(), general)
                .into();
        }
        Ok(Stored { etag: hex::encode(Sha256::digest(&octets)), media_type, octets })
    }

    /// Not at the start, since the provider may itself be started later.
    async fn name_outside_provider(&self) -> Result<(), StatusCode> {
        if self.directory.network.access.issuer.is_none() {
            return Ok(());
        }
        let name = async || {
            let provider = self.directory.outside_provider().await.ok_or(StatusCode::BAD_GATEWAY)?;
            let initial = InitialConfiguration {
                authorisation_endpoint: Some(provider.authorization_endpoint),
                token_endpoint: Some(provider.token_endpoint),
                ..self.directory.initial_configuration()
            };
            self.write(&Name::Initial, &initial).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
        };
        self.provider_named.get_or_try_init(name).await.map(drop)
    }
}

async fn serve(
    State(documents): State<Arc<Documents>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, StatusCode> {
    let directory = &documents.directory;
    let path = uri.path().strip_prefix("/xcap/").unwrap_or_default();
    let Stored { etag, media_type, octets } = documents.read(path, directory.bearer_of(&headers)).await?;
    let (etag, date) =
        (format!("\"{etag}\""), directory.network.access.now().format("%a, %d %b %Y %T GMT").to_string());
    let is_held = headers.get(header::IF_NONE_MATCH).is_some_and(|held| *held == etag);
    let about = [(header::ETAG, etag), (header::DATE, date), (header::CONTENT_TYPE, media_type.to_owned())];
    if is_held {
        return Ok((StatusCode::NOT_MODIFIED, about).into_response());
    }
    Ok((about, octets).into_response())
}
