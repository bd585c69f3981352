//! The user's box in the message store (clause 21). What an object holds has no wire format: see `docs/conformance.md`.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use mcdata_gate::Opened;
use mcdata_transport::http::Answer;
use mcdata_wire::{
    GroupId, MessageId, Priority, UserId, header, media_type,
    multipart::Part,
    xml::{Info, RequestType},
};
use oauth2::http::{
    self, Method,
    header::{AUTHORIZATION, CONTENT_TYPE},
};
use serde_json::{Value, json};
use url::Url;
use uuid::Uuid;

use super::{file_http::Source, release::Cause};
use crate::{
    Arrival, NetError, Origin, PriorityAndAlias, SendError,
    inbound::{
        lanes::{Lanes, STUCK_AFTER},
        protected,
    },
    routes::Routes,
    short_data::Text,
};

const PAGE: usize = 100;
const OWN_PARTS: [&str; 5] =
    [media_type::SIGNALLING, media_type::PAYLOAD, media_type::FILE, media_type::INFO, media_type::MIKEY];
/// Of one object. An aggregate of notifications has the most.
const MAX_PARTS: usize = 1000;
const UNKNOWN_LAYOUT: &str =
    "[The message store has kept something that this console cannot read. Ask the sender by radio.]";
const ALERT: &str = "[An emergency alert that was raised while this desk was away.]";

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum StoreError {
    #[error("it cannot be reached: {0}")]
    Unreachable(NetError),
    #[error("it answered with HTTP status {0}")]
    Refused(u16),
    #[error("its answer cannot be read")]
    Malformed,
    #[error("it gives the same page again and again")]
    Endless,
    #[error("this desk could not store what it gave")]
    NotStored,
}

/// One page of the objects that were made since a cursor.
#[derive(Default)]
pub struct Page {
    pub objects: Vec<Object>,
    pub next_page: Option<String>,
    /// From where to search once all pages have been read.
    pub cursor: Option<String>,
}

/// What a search says of one text, file or notification.
pub struct Object {
    pub id: Option<MessageId>,
    pub sender: Option<UserId>,
    pub date: Option<DateTime<Utc>>,
    group: Option<GroupId>,
    request_type: Option<RequestType>,
    resource_priority: Option<String>,
    /// It stands in for a Message ID.
    address: String,
    /// The media type and the address of each.
    parts: Vec<(String, String)>,
}

/// Cursors are opaque, and one store writes them as numbers.
fn word(value: &Value, key: &str) -> Option<String> {
    let value = value.get(key).filter(|it| !it.is_null())?;
    Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned)).filter(|it| !it.is_empty())
}

/// A list of one may be written as that one.
fn list<'a>(value: &'a Value, pointer: &str) -> &'a [Value] {
    match value.pointer(pointer) {
        Some(Value::Array(all)) => all,
        None | Some(Value::Null) => &[],
        Some(only) => std::slice::from_ref(only),
    }
}

impl Object {
    /// Gives `None` for what the user has sent.
    fn read(object: &Value) -> Option<Self> {
        let object = object.get("object").unwrap_or(object);
        let attribute = |name: &str| {
            let is_it = |it: &&Value| word(it, "name").is_some_and(|it| it.eq_ignore_ascii_case(name));
            list(list(object, "/attributes/attribute").iter().find(is_it)?, "/value").first()?.as_str()
        };
        let part = |it: &Value| Some((word(it, "contentType").unwrap_or_default(), word(it, "href")?));
        let is_own = attribute("Direction").is_some_and(|it| it.eq_ignore_ascii_case("Out"));
        (!is_own).then(|| Self {
            id: attribute("Message-Id")
                .map(str::to_owned)
                .or(word(object, "correlationId"))
                .and_then(|it| it.parse().ok()),
            sender: attribute("From").and_then(|it| it.parse().ok()),
            date: attribute("Date").and_then(|it| it.parse().ok()),
            group: attribute("Group-Id").and_then(|it| it.parse().ok()),
            request_type: attribute("Request-Type").and_then(|it| it.parse().ok()),
            resource_priority: attribute("Resource-Priority").map(str::to_owned),
            address: word(object, "resourceURL").unwrap_or_else(|| object.to_string()),
            parts: list(object, "/payloadPart").iter().filter_map(part).take(MAX_PARTS).collect(),
        })
    }

    /// For what has no signalling to be read.
    fn stand_in(&self, words: &str, marks: PriorityAndAlias, info: &Info) -> Text {
        let made_up = || {
            MessageId::from_octets(Uuid::new_v5(&Uuid::NAMESPACE_URL, self.address.as_bytes()).into_bytes())
        };
        let origin = Origin {
            sender: info.calling_user.clone(),
            group: info.calling_group.clone(),
            stated_at: self.date.unwrap_or_else(Utc::now),
            ..Origin::unknown(self.id.unwrap_or_else(made_up))
        };
        Text::in_place_of(origin, marks, words)
    }
}

pub struct MessageStore {
    pub(crate) routes: Arc<Routes>,
    pub(crate) lanes: Arc<Lanes>,
}

impl MessageStore {
    /// Asks the server to keep all of the user's texts and files (21.3).
    pub async fn turn_on(&self) -> Result<(), SendError> {
        let client_id = Some(self.routes.context.id.clone());
        let info = Info {
            request_type: Some(RequestType::StoreControl),
            client_id,
            stores_all: Some(true),
            ..Info::default()
        };
        self.routes.sip.ask(None, info.into()).await
    }

    /// Clause 21.2.17. A store that does not know the cursor is searched from its start, for which there are two forms.
    pub async fn search(
        &self,
        store: &Url,
        cursor: Option<&str>,
        page: Option<&str>,
    ) -> Result<Page, StoreError> {
        let url = format!("{}/objects/operations/search", store.as_str().trim_end_matches('/'));
        let mut refusal = StoreError::Malformed;
        for since in cursor.into_iter().chain(["0", ""]) {
            let criteria =
                json!({ "operator": "And", "criterion": [{ "type": "CreatedObjects", "value": since }] });
            let mut selection = json!({ "maxEntries": PAGE, "searchCriteria": criteria });
            selection
                .as_object_mut()
                .into_iter()
                .for_each(|it| it.extend(page.map(|it| ("fromCursor".to_owned(), it.into()))));
            let answer =
                self.ask(Method::POST, &url, json!({ "selectionCriteria": selection }).to_string()).await?;
            match answer.status().as_u16() {
                204 => return Ok(Page::default()),
                200 => {
                    let answer: Value =
                        serde_json::from_slice(answer.body()).map_err(|_| StoreError::Malformed)?;
                    let found = answer.get("objectList").ok_or(StoreError::Malformed)?;
                    let objects = list(found, "/object").iter().filter_map(Object::read).collect();
                    return Ok(Page {
                        objects,
                        next_page: word(found, "cursor"),
                        cursor: word(found, "creationCursor"),
                    });
                }
                status @ (400 | 410) => refusal = StoreError::Refused(status),
                status => return Err(StoreError::Refused(status)),
            }
        }
        Err(refusal)
    }

    /// Gives `None` for an object that has gone meanwhile, or is not meant for the user.
    pub async fn fetch(&self, store: &Url, object: &Object) -> Result<Option<Arrival>, StoreError> {
        let Routes { context, keys, .. } = &*self.routes;
        let (own, others): (Vec<_>, Vec<_>) = object
            .parts
            .iter()
            .partition(|(kind, _)| OWN_PARTS.contains(&header::essence(kind).to_ascii_lowercase().as_str()));
        let mut parts = Vec::new();
        for (kind, address) in own {
            // The token goes to the store alone, whatever an object says.
            let Some(url) = store.join(address).ok().filter(|it| it.origin() == store.origin()) else {
                continue;
            };
            let answer = self.ask(Method::GET, url.as_str(), String::new()).await?;
            match answer.status().as_u16() {
                200 => parts.push(Part::new(kind, answer.into_body())),
                404 | 410 => return Ok(None),
                status => return Err(StoreError::Refused(status)),
            }
        }
        let about = Info {
            calling_user: object.sender.clone(),
            calling_group: object.group.clone(),
            request_type: object.request_type,
            ..Info::default()
        };
        let open = || {
            context.learning(|gate| Ok(gate.open_stored(parts.clone(), about.clone()))).unwrap_or_default()
        };
        let mut opened = open();
        if let Some((from, mikey)) = opened.new_key.as_ref().zip(opened.body.mikey.as_ref()) {
            keys.take_shared_key(from, mikey).await;
            opened = open();
        }
        Ok(self.arrival_in(object, opened, others.first().map(|it| &it.1)))
    }

    /// `file` is the address of the store's own copy, if the object is a file's.
    fn arrival_in(&self, object: &Object, opened: Opened, file: Option<&String>) -> Option<Arrival> {
        let (context, info) = (&self.routes.context, opened.body.info().clone());
        let profile = context.profile();
        let is_alert = info.indicators.alert == Some(true);
        let by_header =
            object.resource_priority.as_ref().map(|it| profile.priority_of(it)).unwrap_or_default();
        let priority = if is_alert { Priority::Emergency } else { by_header.max(info.indicators.priority()) };
        let marks = PriorityAndAlias {
            priority,
            alias: info.alias.clone(),
            is_recovered: true,
            ..PriorityAndAlias::default()
        };
        if let Some(text) = protected::stand_in(marks.clone(), &opened, &profile) {
            return Some(Arrival::Text(text));
        } else if opened.signalling.is_empty() && info.indicators.is_notification() {
            return is_alert.then(|| Arrival::Text(object.stand_in(ALERT, marks, &info)));
        }
        match Arrival::read(marks.clone(), Cause::default(), opened, context) {
            Ok(Some(Arrival::Offer(mut offer))) => {
                offer.file.source = file.cloned().map_or(offer.file.source, Source::Url);
                Some(Arrival::Offer(offer))
            }
            Ok(Some(Arrival::Reports(mut reports))) => {
                reports.iter_mut().for_each(|it| it.aggregated = true);
                Some(Arrival::Reports(reports))
            }
            // A program could not tell a payload from one that it has had.
            Ok(arrival) => arrival.filter(|it| matches!(it, Arrival::Text(_))),
            Err(_) => Some(Arrival::Text(object.stand_in(UNKNOWN_LAYOUT, marks, &info))),
        }
    }

    /// Has it arrive as anything else does. Resolves once the owner has stored it.
    pub async fn hand_over(&self, arrival: Arrival) -> Result<(), StoreError> {
        let is_taken = self.lanes.hand_over(arrival, 0, None, STUCK_AFTER).await.await == Ok(true);
        is_taken.then_some(()).ok_or(StoreError::NotStored)
    }

    async fn ask(&self, method: Method, url: &str, body: String) -> Result<Answer, StoreError> {
        let (keeper, web) = (&self.routes.http.tokens, self.routes.context.profile().web());
        let ask = async |token: &str| {
            let question = http::Request::builder()
                .method(&method)
                .uri(url)
                .header(AUTHORIZATION, format!("Bearer {token}"));
            let question = if body.is_empty() {
                question
            } else {
                question.header(CONTENT_TYPE, "application/json").header("Accept", "application/json")
            };
            web.ask(question.body(body.clone().into_bytes()).map_err(|_| StoreError::Malformed)?)
                .await
                .map_err(StoreError::Unreachable)
        };
        let token = keeper.tokens.get();
        match ask(&token).await? {
            answer if answer.status() == 401 && keeper.replace(token).await => {
                ask(&keeper.tokens.get()).await
            }
            answer => Ok(answer),
        }
    }
}
