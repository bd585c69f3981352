//! The local API, as a script meets it and as a web page must not.

use std::{path::Path, sync::Arc, time::Duration};

use futures_util::StreamExt;
use mcdata_api::Api;
use mcdata_desk::Console;
use mcdata_lab::Lab;
use serde_json::{Value, json};
use tokio::{io::AsyncReadExt, net::TcpStream, time::timeout};
use tokio_tungstenite::{connect_async, tungstenite::client::IntoClientRequest};

use crate::rig::{operator::PATIENCE, scene::Scene};

pub(crate) fn http_client() -> reqwest::Client {
    #[allow(deprecated, reason = "the provider that the product uses")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap()
}

struct Served {
    console: Arc<Console>,
    origin: String,
    token: String,
}

impl Served {
    async fn start(data_dir: &Path) -> Self {
        let (api, console) = (
            Api::bind(0).await.unwrap(),
            Arc::new(Console::new(data_dir, Default::default(), Lab::built_in)),
        );
        console.networks.resume().await;
        let served = Self { console: console.clone(), origin: api.origin(), token: api.token().to_owned() };
        tokio::spawn(api.serve(console));
        served
    }

    fn post(&self, path: &str) -> reqwest::RequestBuilder {
        http_client().post(format!("{}{path}", self.origin))
    }

    /// The reply's value, or the problem.
    async fn execute(&self, command: Value) -> Result<Value, Value> {
        let response = self
            .post("/api/command")
            .bearer_auth(&self.token)
            .body(command.to_string())
            .send()
            .await
            .unwrap();
        let (is_ok, mut body) = (response.status().is_success(), json_of(response).await);
        if is_ok { Ok(body["value"].take()) } else { Err(body) }
    }

    fn events_url(&self) -> String {
        format!("{}/api/events?token={}", self.origin.replace("http", "ws"), self.token)
    }
}

async fn json_of(response: reqwest::Response) -> Value {
    serde_json::from_slice(&response.bytes().await.unwrap()).unwrap()
}

#[tokio::test]
async fn a_script_imports_a_profile_sends_a_file_and_hears_the_reports() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let served = Served::start(&scene.data_dir("desk")).await;
    let (mut events, _) = connect_async(served.events_url()).await.unwrap();
    assert_eq!(served.execute(json!({ "command": "history" })).await.unwrap_err()["code"], "not-connected");

    let octets = std::fs::read(scene.lab().profiles_folder().join("desk.toml")).unwrap();
    let session = served.execute(json!({ "command": "import-profile", "octets": octets })).await.unwrap();
    assert!(!session.to_string().contains(&scene.profile("desk").token.unwrap()));
    let staged = served
        .post("/api/files?name=../CON.html")
        .bearer_auth(&served.token)
        .body("<script>")
        .send()
        .await
        .unwrap();
    let (to, path) =
        (json!({ "kind": "group", "id": "north@mc.example" }), json_of(staged).await["path"].take());
    let item = served.execute(json!({ "command": "send-file", "to": to, "path": path })).await.unwrap();

    let downloaded =
        json!({ "event": "report", "id": item["id"], "from": "sip:e1@mc.example", "status": "downloaded" });
    while serde_json::from_slice::<Value>(
        &timeout(PATIENCE, events.next()).await.unwrap().unwrap().unwrap().into_data(),
    )
    .unwrap()
        != downloaded
    {}
    let history = served.execute(json!({ "command": "history" })).await.unwrap();
    assert_eq!(
        history[0]["tally"],
        json!({ "expected": 1, "counts": { "downloaded": 1 }, "reached": 1, "replied": 0, "others": 0 })
    );
    let copy = http_client()
        .get(format!("{}/api/files/{}?token={}", served.origin, item["key"], served.token))
        .send()
        .await
        .unwrap();
    assert_eq!(copy.headers()["Content-Disposition"], "attachment; filename*=UTF-8''%5FCON%2Ehtml");
    assert_eq!(copy.text().await.unwrap(), "<script>");
}

#[tokio::test]
async fn nothing_is_done_without_the_token_or_for_another_origin_or_host() {
    let folder = tempfile::tempdir().unwrap();
    let served = Served::start(folder.path()).await;
    let command = |path: &str| served.post(path).body(r#"{"command":"session"}"#);
    let with_token = || command("/api/command").bearer_auth(&served.token);

    for (request, status) in [
        (with_token(), 200),
        (with_token().header("Origin", &served.origin), 200),
        (command("/api/command"), 401),
        (command("/api/command").bearer_auth("wrong"), 401),
        (command(&format!("/api/command?token={}", served.token)), 401),
        (command("/api/files?name=a"), 401),
        (http_client().get(format!("{}/api/files/1", served.origin)), 401),
        (with_token().header("Origin", "http://page.example"), 403),
        (with_token().header("Origin", "http://127.0.0.1:1"), 403),
        (with_token().header("Origin", "null"), 403),
        (with_token().header("Host", served.origin.replace("http://127.0.0.1", "page.example")), 403),
        (with_token().body(r#"{"command":"sesion"}"#), 400),
    ] {
        assert_eq!(request.send().await.unwrap().status(), status);
    }
    assert!(connect_async(served.events_url().replace(&served.token, "wrong")).await.is_err());
    let mut from_a_page = served.events_url().into_client_request().unwrap();
    from_a_page.headers_mut().insert("Origin", "http://page.example".parse().unwrap());
    assert!(connect_async(from_a_page).await.is_err());
}

#[tokio::test]
async fn the_lab_the_settings_and_a_draft_are_as_they_were_after_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let (served, party) =
        (Served::start(folder.path()).await, json!({ "kind": "group", "id": "sip:north@lab.example" }));
    let settings =
        json!({ "theme": "dark", "notifications": false, "text_reports": null, "quick_texts": ["Go"] });
    served.execute(json!({ "command": "start-lab" })).await.unwrap();
    served.execute(json!({ "command": "save-settings", "settings": settings })).await.unwrap();
    served.execute(json!({ "command": "save-draft", "party": party, "text": "Half a thou" })).await.unwrap();
    served.console.close().await;

    let served = Served::start(folder.path()).await;

    let session = served.execute(json!({ "command": "session" })).await.unwrap();
    assert_eq!(session["desk"]["simulation"], true, "{}", session["notices"]);
    settings
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&session["settings"][key], value));
    assert_eq!(served.execute(json!({ "command": "draft", "party": party })).await.unwrap(), "Half a thou");
    assert!(!folder.path().join("mcdata.db").exists(), "the lab's data is kept apart");
}

#[tokio::test]
async fn clients_past_each_limit_are_refused_and_a_new_one_is_still_served() {
    let scene = Scene::with_units(&[]).await;
    let served = Served::start(&scene.data_dir("desk")).await;
    let octets = std::fs::read(scene.lab().profiles_folder().join("desk.toml")).unwrap();
    served.execute(json!({ "command": "import-profile", "octets": octets })).await.unwrap();
    let assert_names =
        |problem: Value, limit| assert!(problem["message"].as_str().unwrap().contains(limit), "{problem}");

    let mut sockets = Vec::new();
    for _ in 0..32 {
        sockets.push(connect_async(served.events_url()).await.unwrap());
    }
    assert!(connect_async(served.events_url()).await.unwrap_err().to_string().contains("503"));

    let search = json!({ "command": "find", "filter": { "search": "fire ".repeat(52) } });
    assert_names(served.execute(search).await.unwrap_err(), "256 characters");

    let staged = scene.data_dir("desk").join("staging/earlier");
    std::fs::create_dir(&staged).unwrap();
    (0..2048).for_each(|number| std::fs::write(staged.join(number.to_string()), "").unwrap());
    let one_more = served.post("/api/files?name=a").bearer_auth(&served.token).send().await.unwrap();
    assert_names(json_of(one_more).await, "8 GiB");

    let mut silent = Vec::new();
    for _ in 0..520 {
        silent.push(TcpStream::connect(served.origin.strip_prefix("http://").unwrap()).await.unwrap());
    }
    served.execute(json!({ "command": "emergencies" })).await.unwrap();
    // Well before a silent client's own timeout.
    let closed = timeout(Duration::from_secs(20), silent[0].read(&mut [0])).await;
    assert_eq!(closed.unwrap().unwrap_or_default(), 0);
}

#[test]
fn the_screens_types_and_the_manuals_replies_are_the_ones_that_rust_generates() {
    assert!(
        include_str!("../../ui/src/bridge/protocol.ts") == mcdata_desk::typescript()
            && include_str!("../../docs/replies.md") == mcdata_desk::replies_page(),
        "run `cargo xtask types`"
    );
}
