//! The message store (clause 21): a box of copies for each real user, served as the OMA's NMS has it. It lasts until the lab stops.

use std::{
    collections::{HashMap, VecDeque},
    sync::Arc,
};

use axum::{
    Json, Router,
    extract::{Path, State},
    http::{HeaderMap, StatusCode, header::CONTENT_TYPE},
    response::IntoResponse,
    routing::{get, post},
};
use chrono::{DateTime, Utc};
use derive_new::new;
use mcdata_wire::{
    Priority, UserId,
    multipart::Part,
    xml::{Indicators, Info},
};
use parking_lot::Mutex;
use serde_json::{Value, json};

use super::{mail::StoredMessage, transmissions::Key};
use crate::directory::Directory;

/// Beyond these, the oldest are lost.
const MAX_OBJECTS: usize = 20_000;
const MAX_PAGE: u64 = 100;

#[derive(Default)]
struct MessageBox {
    /// The user's word on whether to keep copies.
    is_on: Option<bool>,
    /// Each goes by the microsecond of its deposit, so that a cursor outlasts the lab.
    objects: VecDeque<(i64, Arc<StoredMessage>)>,
}

#[derive(new)]
pub(crate) struct Boxes {
    directory: Arc<Directory>,
    #[new(default)]
    all: Mutex<HashMap<UserId, MessageBox>>,
}

/// Its priority is its own, and not one that its group's state lent it.
fn parts(stored: &StoredMessage) -> Vec<Part> {
    let info = Info { indicators: Indicators::default(), user_service: None, ..stored.body.info().clone() };
    mcdata_wire::Body { info: Some(info), other: Vec::new(), ..stored.body.clone() }.into_parts()
}

impl Boxes {
    pub(crate) fn routes(self: Arc<Self>) -> Router {
        Router::new()
            .route("/nms/v1/mcdata/{owner}/objects/operations/search", post(search))
            .route("/nms/v1/mcdata/{owner}/objects/{object}/payloadParts/{part}", get(part))
            .with_state(self)
    }

    pub(crate) fn switch(&self, user: &UserId, is_on: bool) {
        self.all.lock().entry(user.clone()).or_default().is_on = Some(is_on);
    }

    /// Says whether the user has asked for the copy, and so will look for it.
    pub(crate) fn deposit(&self, user: &UserId, stored: &Arc<StoredMessage>) -> bool {
        if !stored.is_for_store || !self.directory.has_box(user) {
            return false;
        }
        let mut all = self.all.lock();
        let MessageBox { is_on, objects } = all.entry(user.clone()).or_default();
        if is_on.unwrap_or(self.directory.is_small()) {
            let number = Utc::now().timestamp_micros().max(objects.back().map_or(0, |it| it.0 + 1));
            objects.push_back((number, stored.clone()));
            objects.drain(..objects.len().saturating_sub(MAX_OBJECTS));
        }
        *is_on == Some(true)
    }

    /// For a file that can no longer be fetched.
    pub(crate) fn withdraw(&self, key: &Key) {
        self.all.lock().values_mut().for_each(|it| it.objects.retain(|(_, it)| it.key.as_ref() != Some(key)));
    }

    fn open<T>(
        &self,
        headers: &HeaderMap,
        owner: &UserId,
        read: impl FnOnce(&MessageBox) -> T,
    ) -> Result<T, StatusCode> {
        match self.directory.bearer_of(headers) {
            None => Err(StatusCode::UNAUTHORIZED),
            Some(user) if user != owner || !self.directory.has_box(user) => Err(StatusCode::FORBIDDEN),
            Some(user) => Ok(read(self.all.lock().entry(user.clone()).or_default())),
        }
    }

    fn describe(&self, owner: &UserId, (number, stored): &(i64, Arc<StoredMessage>)) -> Value {
        let (url, info) = (format!("{}/objects/{number}", self.directory.box_of(owner)), stored.body.info());
        let id = stored.key.as_ref().map(|it| it.id.to_string());
        let priority = Some(stored.own_priority).filter(|&it| it > Priority::Normal);
        let attributes = [
            ("Date", DateTime::from_timestamp_micros(*number).map(|it| it.to_rfc3339())),
            ("Direction", Some("In".to_owned())),
            ("Request-Type", info.request_type.map(|it| it.to_string())),
            ("From", info.calling_user.as_ref().map(ToString::to_string)),
            ("Group-Id", info.calling_group.as_ref().map(ToString::to_string)),
            ("Message-Id", id.clone()),
            ("Resource-Priority", priority.map(|it| it.usual_resource_priority().to_owned())),
        ];
        let attributes = attributes
            .into_iter()
            .filter_map(|(name, value)| Some(json!({ "name": name, "value": [value?] })));
        let parts = (1..).zip(parts(stored)).map(|(place, it)| json!({ "contentType": it.content_type, "href": format!("{url}/payloadParts/{place}") }));
        json!({
            "resourceURL": url, "lastModSeq": number, "correlationId": id,
            "attributes": { "attribute": Vec::from_iter(attributes) }, "payloadPart": Vec::from_iter(parts),
        })
    }
}

/// Only by `CreatedObjects`, or with no criterion (21.2.17).
async fn search(
    State(boxes): State<Arc<Boxes>>,
    Path(owner): Path<UserId>,
    headers: HeaderMap,
    Json(question): Json<Value>,
) -> Result<Json<Value>, StatusCode> {
    let asked = |pointer: &str| question.pointer(&format!("/selectionCriteria/{pointer}"));
    let cursor = asked("fromCursor")
        .or(asked("searchCriteria/criterion/0/value"))
        .and_then(Value::as_str)
        .filter(|it| !it.is_empty());
    let after: i64 = cursor.unwrap_or("0").parse().map_err(|_| StatusCode::BAD_REQUEST)?;
    let most = asked("maxEntries").and_then(Value::as_u64).unwrap_or(MAX_PAGE).clamp(1, MAX_PAGE) as usize;
    let (page, has_more) = boxes.open(&headers, &owner, |it| {
        let newer = it.objects.range(it.objects.partition_point(|it| it.0 <= after)..);
        (Vec::from_iter(newer.clone().take(most).cloned()), newer.len() > most)
    })?;
    let last = page.last().map_or(after, |it| it.0).to_string();
    let objects: Vec<_> = page.iter().map(|it| boxes.describe(&owner, it)).collect();
    let key = if has_more { "cursor" } else { "creationCursor" };
    Ok(Json(json!({ "objectList": { "object": objects, key: last } })))
}

async fn part(
    State(boxes): State<Arc<Boxes>>,
    Path((owner, number, place)): Path<(UserId, i64, usize)>,
    headers: HeaderMap,
) -> Result<impl IntoResponse, StatusCode> {
    let stored = boxes.open(&headers, &owner, |it| {
        it.objects.get(it.objects.binary_search_by_key(&number, |it| it.0).ok()?).cloned()
    })?;
    let part = stored
        .and_then(|it| parts(&it.1).into_iter().nth(place.checked_sub(1)?))
        .ok_or(StatusCode::NOT_FOUND)?;
    Ok(([(CONTENT_TYPE, part.content_type)], part.octets))
}
