//! The lab refuses what a real server would, with the same status and warning.

use std::sync::Arc;

use mcdata_client::{
    Arrival, Client, Inbox, MessageHeader, Meter, Origin, Profile, SendError, Target,
    file_http::{File, Source},
};
use mcdata_desk::{ConversationId, Status, TextOrder, Wanted};
use mcdata_gate::hop;
use mcdata_transport::sip::{Connection, Leg, Method, Request, Requests};
use mcdata_wire::{
    Body, ClientId, Metadata, Service,
    binary::{Elements, Message, Payload, ShortDataDisposition, Signalling},
    media_type,
    multipart::Part,
    xml::{self, Indicators, Info, RequestType},
};
use reqwest::StatusCode;

use crate::rig::{
    bodies::{seal, text_with},
    scene::{Scene, group_id, unit, user},
};

type Refusal = (u16, Option<u16>);

async fn client(profile: Profile) -> (Arc<Client>, Inbox) {
    let (client, events) = Client::start(profile, Default::default());
    client.until_up().await;
    (client, events)
}

async fn next_text(inbox: &mut Inbox) -> Origin {
    let (arrival, answer) = inbox.arrivals.recv().await.unwrap();
    answer.taken().await;
    let Arrival::Text(text) = *arrival else { panic!("{arrival:?}") };
    text.origin
}

fn heading() -> MessageHeader {
    MessageHeader::new(ConversationId::random(), None)
}

fn refusal(result: Result<impl std::fmt::Debug, SendError>) -> Refusal {
    let Err(SendError::Refused(refusal)) = result else { panic!("{result:?}") };
    (refusal.status, refusal.warning_code())
}

const RULES: &str = "
    [[user]]
    id = 'muted@mc.example'
    may_send = false
    [[group]]
    id = 'closed@mc.example'
    members = ['muted@mc.example']
    [[group]]
    id = 'off@mc.example'
    disabled = true
    [[group]]
    id = 'bare@mc.example'
    members = ['desk@mc.example']
    allow_texts = false
    allow_files = false
    [[group]]
    id = 'left@mc.example'
    members = ['desk@mc.example', 'e1@mc.example']
    [limits]
    text_size = 5
    file_size = 5
";

#[tokio::test]
async fn texts_and_offers_are_checked_against_the_networks_rules() {
    let scene = Scene::with_rules(&[("e1", "accept")], RULES).await;
    let mut profile = scene.profile("desk");
    profile.groups.retain(|group| group.id != group_id("left"));
    let ((desk, _events), (muted, _more)) = (client(profile).await, client(scene.profile("muted")).await);
    let (e1, to) = (|| Target::User(user("e1")), |name| Target::Group(group_id(name)));

    for (sender, target, text, expected) in [
        (&desk, to("nowhere"), "Hi", (404, Some(113))),
        (&desk, to("off"), "Hi", (403, Some(115))),
        (&desk, to("closed"), "Hi", (403, Some(116))),
        (&desk, to("left"), "Hi", (403, Some(120))),
        (&desk, to("bare"), "Hi", (403, Some(206))),
        (&desk, to("north"), "Hello!", (403, Some(217))),
        (&desk, e1(), "Hello!", (403, Some(218))),
        (&desk, Target::User(user("nobody")), "Hi", (404, None)),
        (&muted, e1(), "Hi", (403, Some(200))),
        (&muted, to("closed"), "Hi", (403, Some(201))),
    ] {
        assert_eq!(
            refusal(sender.texts.send_text(&target, &heading(), text, None).await),
            expected,
            "{target:?}"
        );
    }
    desk.texts.send_text(&to("north"), &heading(), "Hello", None).await.unwrap();

    let url = desk
        .files
        .upload(&mut seal(&desk, &e1(), 5).await, &scene.file("a", 5), &Meter::default())
        .await
        .unwrap();
    let file = |url: &str, size| File {
        source: Source::Url(url.into()),
        metadata: Metadata { size, ..Metadata::default() },
        mandatory: false,
        report_completion: false,
    };
    for (sender, target, file, expected) in [
        (&desk, to("bare"), file(&url, None), 213),
        (&desk, to("north"), file(&url, Some(6)), 208),
        (&desk, e1(), file(&url, Some(6)), 202),
        (&desk, e1(), file("http://elsewhere.example/files/1", None), 212),
        (&muted, e1(), file(&url, None), 212),
    ] {
        assert_eq!(
            refusal(sender.files.offer(&target, &heading(), &file, &seal(sender, &target, 5).await).await),
            (403, Some(expected))
        );
    }
}

/// A connection on which a story writes its own requests.
struct Raw {
    profile: Profile,
    connection: Connection,
    _requests: Requests,
}

impl Raw {
    async fn connect(profile: Profile) -> Self {
        let (connection, _requests) = Connection::connect(
            "127.0.0.1",
            profile.proxy.address().rsplit(':').next().unwrap().parse().unwrap(),
            mcdata_transport::sip::DialTransport::Tcp,
            &Default::default(),
        )
        .await
        .unwrap();
        Self { profile, connection, _requests }
    }

    fn request(&self, method: Method, service: Service, body: Body) -> Request {
        let request =
            Leg::new(&self.profile.identity(), &self.profile.server).request(method, &self.profile.server);
        let [_, by_icsi] = service.accept_contacts();
        request
            .with_header("P-Preferred-Service", service.icsi())
            .with_header("Accept-Contact", by_icsi)
            .with_body(hop::seal(body))
    }

    async fn answer_to(&self, request: Request) -> Refusal {
        let response = self.connection.send(request).await.unwrap();
        (response.status, response.warning().map(|warning| warning.code))
    }

    async fn register(&self) {
        let request = Leg::new(&self.profile.identity(), &self.profile.identity())
            .request(Method::Register, "sip:mc.example");
        let contact = format!("<sip:desk@127.0.0.1>{}", Service::contact_parameters());
        assert_eq!(self.answer_to(request.with_header("Contact", contact)).await, (200, None));
    }

    fn authorisation(&self, expires: u32) -> Request {
        let client = ClientId::random();
        let other = vec![Part::new(media_type::POC_SETTINGS, xml::poc_settings(&client, 1))];
        let info = Some(Info {
            access_token: self.profile.token.clone(),
            client_id: Some(client),
            ..Info::default()
        });
        let request =
            self.request(Method::Publish, Service::General, Body { info, other, ..Body::default() });
        request.with_header("Event", "poc-settings").with_header("Expires", expires)
    }
}

#[tokio::test]
async fn a_malformed_request_gets_the_standards_answer() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let raw = Raw::connect(scene.profile("desk")).await;
    let signalling = |payloads| {
        let MessageHeader { id, conversation, time, .. } = heading();
        Signalling {
            time: time.into(),
            conversation,
            id,
            elements: Elements { payloads, ..Elements::default() },
        }
    };
    let text = Body {
        info: Some(Info { request_type: Some(RequestType::OneToOneSds), ..Info::default() }),
        resource_list: Some(vec![user("e1")]),
        signalling: vec![Message::SdsSignalling(signalling(Vec::new())).encode().unwrap()],
        payload: Some(b"\x03\x01\x78\x00\x02\x01!".into()),
        ..Body::default()
    };
    let sds = |body| raw.request(Method::Message, Service::ShortData, body);
    let fd = |signalling| {
        raw.request(
            Method::Message,
            Service::FileDistribution,
            Body { signalling, payload: None, ..text.clone() },
        )
    };
    let offer = |payloads| Message::FdSignalling(signalling(payloads)).encode().unwrap();

    raw.register().await;
    assert_eq!(raw.answer_to(sds(text.clone())).await, (404, Some(141)));
    assert_eq!(raw.answer_to(raw.authorisation(3600)).await, (423, None));
    assert_eq!(
        raw.answer_to(raw.authorisation(u32::MAX).with_header("SIP-If-Match", "old")).await,
        (412, None)
    );
    assert_eq!(raw.answer_to(raw.authorisation(u32::MAX)).await, (200, None));

    let mut misaddressed = sds(text.clone());
    misaddressed.uri = user("e1").to_string();
    for (request, expected) in [
        (sds(text.clone()), (202, None)),
        (sds(text.clone()).with_header("P-Preferred-Identity", "<sip:e1@mc.example>"), (403, None)),
        (misaddressed, (404, None)),
        (sds(Body { payload: None, ..text.clone() }), (403, Some(199))),
        (sds(Body { info: None, ..text.clone() }), (403, Some(199))),
        (sds(Body { resource_list: Some(vec![user("e1"), user("desk")]), ..text.clone() }), (403, Some(204))),
        (fd(text.signalling.clone()), (403, Some(209))),
        (fd(vec![offer(Vec::new())]), (403, Some(210))),
        (fd(vec![offer(vec![Payload::text("x")])]), (403, Some(211))),
    ] {
        assert_eq!(raw.answer_to(request).await, expected);
    }
}

#[tokio::test]
async fn an_undelivered_text_is_delivered_again_and_a_report_on_nothing_is_refused() {
    let scene = Scene::with_rules(&[("e1", "real")], "[reports]\nredeliver_seconds = 0").await;
    let (mut desk, (e1, mut events)) = (scene.console("desk").await, client(scene.profile("e1")).await);
    let text = desk
        .send(TextOrder { wanted: Some(Wanted::Delivery), ..TextOrder::new(unit("e1"), "Hello") })
        .await
        .unwrap();

    e1.reports.text(&next_text(&mut events).await, ShortDataDisposition::Undelivered).await.unwrap();
    let again = next_text(&mut events).await;
    e1.reports.text(&again, ShortDataDisposition::Delivered).await.unwrap();
    desk.until_report(&text, "e1", Status::Delivered).await;

    assert_eq!(desk.reports(&text, "e1").await, [Status::Delivered]);
    let unknown = Origin { id: heading().id, ..again };
    assert_eq!(refusal(e1.reports.text(&unknown, ShortDataDisposition::Read).await), (403, Some(216)));
}

#[tokio::test]
async fn the_content_server_answers_head_and_ranges_and_only_to_those_whom_a_file_is_for() {
    let scene = Scene::with_rules(&[("e1", "real")], "[[user]]\nid = 'outsider@mc.example'").await;
    let (desk, _events) = client(scene.profile("desk")).await;
    let url = desk
        .files
        .upload(
            &mut seal(&desk, &Target::Group(group_id("north")), 10).await,
            &scene.file("a", 10),
            &Meter::default(),
        )
        .await
        .unwrap();
    let (http, member) = (crate::local_api::http_client(), scene.profile("e1").token.unwrap());

    let head = http.head(&url).bearer_auth(&member).send().await.unwrap();
    assert_eq!((head.status(), head.headers()["Content-Length"].as_bytes()), (StatusCode::OK, &b"10"[..]));
    let etag = head.headers()["ETag"].to_str().unwrap();
    for (range, validator, status, octets) in [
        ("bytes=7-", etag, 206, 7..10),
        ("bytes=2-3", etag, 206, 2..4),
        ("bytes=-2", etag, 206, 8..10),
        ("bytes=8-99", etag, 206, 8..10),
        ("bytes=10-", etag, 416, 0..0),
        ("bytes=7-", "\"other\"", 200, 0..10),
    ] {
        let response = http
            .get(&url)
            .bearer_auth(&member)
            .header("Range", range)
            .header("If-Range", validator)
            .send()
            .await
            .unwrap();
        assert_eq!(
            (response.status().as_u16(), response.bytes().await.unwrap().to_vec()),
            (status, octets.collect()),
            "{range}"
        );
    }
    let missing = format!("{}/{}", desk.profile().content_url.as_ref().unwrap(), heading().id);
    for (url, token, status) in [
        (&url, "wrong", 401),
        (&url, &scene.profile("outsider").token.unwrap(), 403),
        (&missing, &member, 404),
    ] {
        assert_eq!(http.head(url).bearer_auth(token).send().await.unwrap().status(), status);
    }
}

#[tokio::test]
async fn indicators_that_contradict_each_other_are_refused() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let raw = Raw::connect(scene.profile("desk")).await;
    raw.register().await;
    raw.answer_to(raw.authorisation(u32::MAX)).await;
    let info = |[alert, emergency, imminent_peril]: [Option<bool>; 3]| {
        let indicators = Indicators { alert, emergency, imminent_peril, ..Indicators::default() };
        Some(Info {
            request_type: Some(RequestType::GroupSds),
            request_uri: Some(group_id("north").into()),
            indicators,
            ..Info::default()
        })
    };
    let text = |flags| {
        raw.request(Method::Message, Service::ShortData, text_with(info(flags), Elements::default(), b"Help"))
    };
    let alone =
        |flags| raw.request(Method::Message, Service::General, Body { info: info(flags), ..Body::default() });
    let (yes, no) = (Some(true), Some(false));

    for (request, warning) in [
        (text([None, yes, yes]), 150),
        (text([yes, None, None]), 150),
        (text([yes, None, yes]), 150),
        (text([yes, yes, None]), 199),
        (alone([yes, no, None]), 150),
        (alone([yes, None, None]), 199),
    ] {
        assert_eq!(raw.answer_to(request).await, (403, Some(warning)));
    }
}

#[test]
fn a_mistake_in_a_network_file_is_named() {
    let user = "[[user]]\nid = 'e1@x.example'\n";
    for (text, expected) in [
        (format!("{user}simulate = 'Acept'"), "line 3: unknown value `acept`"),
        (format!("{user}[limits]\nfilesize = 1"), "line 4: unknown key `filesize`"),
        (
            format!("{user}[[group]]\nid = 'g@x.example'\nmembers = ['e2@x.example']"),
            "sip:e2@x.example is a member",
        ),
        (format!("{user}[[user]]\nid = 'E1@y.example'"), "two users are called E1"),
        ("[[user]]\nid = '../e1@x.example'".to_owned(), "sip:../e1@x.example cannot name a profile"),
        (String::new(), "it has no [[user]] entry"),
        (format!("{user}[broadcast]\nloss = 30"), "the broadcast's `loss` must be from 0 to 1"),
        (format!("{user}[broadcast]\nmethod = 'mbms'"), "line 4: unknown value `mbms`"),
        (format!("{user}[[broadcast.area]]\nid = '101'"), "line 4: \"101\" is not a service area"),
        (format!("{user}[[broadcast.area]]\nid = 'SAI-1'\nkilometres = 2"), "a broadcast area needs both"),
    ] {
        let mistake = mcdata_lab::Network::parse(text.as_bytes()).unwrap_err().to_string();
        assert!(mistake.starts_with(expected), "{mistake}");
    }
}
