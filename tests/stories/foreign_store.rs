//! A message store that pages, repeats and fails.

use std::sync::{Arc, Mutex};

use axum::{
    Json, Router,
    body::Bytes,
    extract::{Path, State},
    http::{HeaderMap, StatusCode},
    routing::{get, post},
};
use chrono::Utc;
use mcdata_desk::{Event, Status, Wanted};
use mcdata_steering::Action;
use mcdata_wire::{
    Body,
    binary::{Elements, Message, Notification, ShortDataDisposition, Signalling},
};
use serde_json::{Value, json};
use tokio::net::TcpListener;

use crate::rig::{
    bodies::{signalling, text},
    operator::Operator,
    scene::{Scene, eventually, unit},
};

#[derive(Default)]
struct Script {
    objects: Vec<Value>,
    parts: Vec<Vec<u8>>,
    broken_part: Option<usize>,
    is_endless: bool,
    /// The cursor of each search.
    asked: Vec<Value>,
}

#[derive(Clone)]
struct Store {
    url: String,
    script: Arc<Mutex<Script>>,
}

/// It ignores the cursor, and each page of two starts with the last object of the one before.
async fn search(State(store): State<Store>, headers: HeaderMap, Json(question): Json<Value>) -> Json<Value> {
    assert!(headers["Authorization"].to_str().unwrap().starts_with("Bearer "));
    let (mut script, asked) = (store.script.lock().unwrap(), &question["selectionCriteria"]);
    script.asked.push(asked["searchCriteria"]["criterion"][0]["value"].clone());
    let from: usize = asked["fromCursor"].as_str().map_or(0, |it| it.parse().unwrap());
    let page = Vec::from_iter(script.objects.iter().skip(from).take(2));
    let next =
        if script.is_endless { Some(0) } else { Some(from + 1).filter(|it| it + 1 < script.objects.len()) };
    Json(json!({ "objectList": { "object": page, "cursor": next, "creationCursor": script.objects.len() } }))
}

async fn part(State(store): State<Store>, Path(number): Path<usize>) -> Result<Bytes, StatusCode> {
    let script = store.script.lock().unwrap();
    match script.parts.get(number) {
        _ if script.broken_part == Some(number) => Err(StatusCode::INTERNAL_SERVER_ERROR),
        part => part.cloned().map(Into::into).ok_or(StatusCode::NOT_FOUND),
    }
}

impl Store {
    async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let store =
            Self { url: format!("http://{}/box", listener.local_addr().unwrap()), script: Arc::default() };
        let routes = Router::new()
            .route("/box/objects/operations/search", post(search))
            .route("/box/parts/{number}", get(part));
        tokio::spawn(axum::serve(listener, routes.with_state(store.clone())).into_future());
        store
    }

    /// With no Message ID among its attributes, and its parts at `base`.
    fn deposit_at(&self, base: &str, body: Body, more: &[(&str, &str)]) {
        let mut script = self.script.lock().unwrap();
        let now = Utc::now().to_rfc3339();
        let attributes = more.iter().copied().chain([("From", "sip:e1@mc.example"), ("Date", &now)]);
        let attributes: Vec<_> =
            attributes.map(|(name, value)| json!({ "name": name, "value": [value] })).collect();
        let keep = |it: mcdata_wire::multipart::Part| {
            script.parts.push(it.octets);
            json!({ "contentType": it.content_type, "href": format!("{base}/parts/{}", script.parts.len() - 1) })
        };
        let parts: Vec<_> = Body { info: None, ..body }.into_parts().into_iter().map(keep).collect();
        let address = format!("{}/objects/{}", self.url, script.objects.len());
        script.objects.push(json!({ "resourceURL": address, "attributes": { "attribute": attributes }, "payloadPart": parts }));
    }

    fn deposit(&self, body: Body, more: &[(&str, &str)]) {
        self.deposit_at(&self.url, body, more);
    }

    async fn console(&self, scene: &Scene) -> Operator {
        let mut profile = scene.profile("desk");
        profile.message_store = self.url.parse().ok();
        scene.console_with(profile).await
    }

    /// A desk that has begun to search.
    async fn visit(&self, scene: &Scene) -> Operator {
        let searches = self.script.lock().unwrap().asked.len();
        let desk = self.console(scene).await;
        eventually("the store is searched", || self.script.lock().unwrap().asked.len() > searches).await;
        desk
    }
}

#[tokio::test]
async fn what_a_store_repeats_comes_once_and_what_it_fails_to_give_comes_later() {
    let (scene, store) = (Scene::with_units(&[("e1", "accept")]).await, Store::start().await);
    store.deposit(text("Old call"), &[("Resource-Priority", "mcpttp.15")]);
    let mut desk = store.visit(&scene).await;
    assert!(desk.next_arrival().await.recovered && desk.desk.emergencies().alarms.is_empty());
    desk.desk.close().await;

    let elsewhere = TcpListener::bind("127.0.0.1:0").await.unwrap();
    store.deposit(text("Held up"), &[]);
    store.deposit(text("Own"), &[("Direction", "Out")]);
    store.deposit_at(&format!("http://{}", elsewhere.local_addr().unwrap()), text("Elsewhere"), &[]);
    store.deposit(text("New call"), &[("Resource-Priority", "mcpttp.15")]);
    store.script.lock().unwrap().broken_part = Some(2);
    let mut desk = store.visit(&scene).await;
    assert!(desk.until_notice("store-failed").await.contains("500"));
    store.script.lock().unwrap().broken_part = None;
    desk.until_it(|desk| desk.notices().is_empty().then_some(())).await;

    let mut texts = Vec::new();
    for _ in 0..3 {
        texts.push(desk.next_arrival().await.text.unwrap());
    }
    assert!(texts[0].contains("cannot read") && texts[1..] == ["New call", "Held up"], "{texts:?}");
    let rings = desk.unclaimed.iter().filter(|it| matches!(it, Event::Alarm { .. })).count();
    assert_eq!((rings, desk.unclaimed.iter().any(|it| matches!(it, Event::Message { .. }))), (1, false));
    assert!(
        futures_util::FutureExt::now_or_never(elsewhere.accept()).is_none(),
        "the token went to another host"
    );
    let asked = store.script.lock().unwrap().asked.clone();
    assert!(
        asked[0] == "0" && asked[1..].iter().all(|it| it == "1"),
        "the cursor moved too early: {asked:?}"
    );
}

#[tokio::test]
async fn a_stored_report_counts_once_and_a_store_whose_pages_never_end_is_said_to_have_failed() {
    let (scene, store) = (Scene::with_units(&[("e1", "offline")]).await, Store::start().await);
    let mut desk = store.visit(&scene).await;
    let order = desk.write(unit("e1"), "Report", Wanted::Delivery).await;
    desk.outcome(order.clone()).await.unwrap();

    let about = Signalling { id: order.id, ..signalling(Elements::default()) };
    let report = Message::SdsNotification(Notification { kind: ShortDataDisposition::Delivered, about });
    store.deposit(Body { signalling: vec![report.encode().unwrap()], ..Body::default() }, &[]);
    store.script.lock().unwrap().is_endless = true;
    scene.steer("desk", Action::DropLink).await;

    assert!(desk.until_notice("store-failed").await.contains("same page"));
    assert_eq!(desk.reports(&order, "e1").await, [Status::Delivered]);
    assert!(desk.desk.recipients(order.key).await.unwrap()[0].aggregated);
}
