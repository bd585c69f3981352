//! The lab's media plane, met by a client that does what ours never would.

use bytes::Bytes;
use chrono::Utc;
use futures_util::stream;
use mcdata_desk::{ConversationId, MessageId, Priority};
use mcdata_gate::hop;
use mcdata_transport::{
    call::{self, Call, CallError, Side},
    msrp::{Listener, Opening},
    net::Port,
    sip::{
        Connection, DialTransport, End, Leg, Method, Refresher, Request, Requests, Response, SessionTimer,
    },
    transfer::TransferError,
};
use mcdata_wire::{
    Body, ClientId, Metadata, Service, SipUri,
    binary::{Elements, Message, Signalling, TerminationKind},
    media_type,
    multipart::Part,
    sdp::{Direction, Terms},
    xml::{self, ClientPresence, Entry, Indicators, Info, Location, Presence, RequestType, Topic},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};

use crate::rig::{
    bodies::text_with,
    scene::{Scene, eventually, group_id, user},
};

/// A client that is signed in and affiliated, and does nothing by itself.
pub(crate) struct Raw {
    connection: Connection,
    requests: Requests,
    identity: SipUri,
    server: SipUri,
    client: ClientId,
    media: Listener,
}

impl Raw {
    pub(crate) async fn signed_in(scene: &Scene, name: &str) -> Self {
        let (profile, [port, _]) = (scene.profile(name), scene.lab().signalling_and_media_ports());
        let (connection, requests) =
            Connection::connect("127.0.0.1", port, DialTransport::Tcp, &Default::default()).await.unwrap();
        let media = Listener::on(Port::new(TcpListener::bind("127.0.0.1:0").await.unwrap(), None)).unwrap();
        let (identity, server, client) = (profile.identity(), profile.server, ClientId::random());
        let raw = Self { connection, requests, identity, server, client: client.clone(), media };

        let register = Leg::new(&raw.identity, &raw.identity).request(Method::Register, "sip:mc.example");
        let info = Info {
            access_token: profile.token,
            client_id: Some(client.clone()),
            request_uri: Some(raw.identity.clone()),
            ..Info::default()
        };
        let settings = Part::new(media_type::POC_SETTINGS, xml::poc_settings(&client, 1));
        let entries = vec![Entry { uri: group_id("north").into(), status: None }];
        let presence = Presence {
            takes_over: false,
            topic: Topic::Affiliation,
            user: None,
            clients: vec![ClientPresence { client, entries }],
            publish_id: None,
        };
        let body =
            Body { info: Some(info), presence: Some(presence), other: vec![settings], ..Body::default() };
        let publish = |event| {
            raw.request(Method::Publish, Service::General)
                .with_header("Event", event)
                .with_header("Expires", u32::MAX)
                .with_body(hop::seal(body.clone()))
        };
        for request in [
            register.with_header("Contact", raw.contact(Service::General)),
            publish("poc-settings"),
            publish("presence"),
        ] {
            assert_eq!(raw.connection.send(request).await.unwrap().status, 200);
        }
        raw
    }

    fn contact(&self, service: Service) -> String {
        format!("<{}>{}", self.identity, service.dialog_parameters())
    }

    fn request(&self, method: Method, service: Service) -> Request {
        let request = Leg::new(&self.identity, &self.server).request(method, &self.server);
        request
            .with_header("P-Preferred-Service", service.icsi())
            .with_header("Accept-Contact", &service.accept_contacts()[1])
    }

    pub(crate) fn to_north(&self, kind: RequestType, indicators: Indicators) -> Body {
        let (request_uri, client_id) = (Some(group_id("north").into()), Some(self.client.clone()));
        Body {
            info: Some(Info {
                request_type: Some(kind),
                request_uri,
                client_id,
                indicators,
                ..Info::default()
            }),
            ..Body::default()
        }
    }

    fn file_offer(&self) -> Body {
        let (conversation, id) = (ConversationId::random(), MessageId::random());
        let signalling =
            Signalling { time: Utc::now().into(), conversation, id, elements: Elements::default() };
        Body {
            signalling: vec![Message::FdSignalling(signalling).encode().unwrap()],
            ..self.to_north(RequestType::GroupFd, Indicators::default())
        }
    }

    pub(crate) async fn invite(
        &self,
        service: Service,
        body: Body,
        terms: Terms,
    ) -> Result<(Call, Response), CallError> {
        let side = Side {
            connection: &self.connection,
            contact: self.contact(service),
            opening: Opening::offering(&self.media, terms),
        };
        side.place(self.request(Method::Invite, service), hop::seal(body), |_| {}).await
    }

    /// As the passive end, so that the lab has to connect.
    pub(crate) async fn accept_next_invite(&mut self) -> Call {
        let invite = self.requests.recv().await.unwrap();
        assert!(invite.request.headers.get("Contact").unwrap().contains(";isfocus"));
        let offer = call::offered(&hop::open(invite.request.raw()).unwrap()).unwrap();
        let opening = Opening::passive(&self.media, &offer, None);
        let side =
            Side { connection: &self.connection, contact: self.contact(Service::FileDistribution), opening };
        side.answer(
            invite,
            &offer,
            Response::new(200),
            SessionTimer { seconds: 1800, refresher: Some(Refresher::Callee) },
        )
        .await
        .unwrap()
    }
}

fn file_of(size: Option<u64>) -> Terms {
    Terms::for_file(&Metadata { name: Some("a.txt".into()), size, ..Metadata::default() })
}

#[tokio::test]
async fn an_invite_is_checked_as_a_real_server_would() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let (raw, fd) = (Raw::signed_in(&scene, "desk").await, Service::FileDistribution);
    let both = Indicators { emergency: Some(true), imminent_peril: Some(true), ..Indicators::default() };
    for (body, terms, expected) in [
        (raw.file_offer(), file_of(None), (488, None)),
        (raw.file_offer(), Terms { direction: Direction::ReceiveOnly, ..file_of(Some(1)) }, (488, None)),
        (Body { signalling: Vec::new(), ..raw.file_offer() }, file_of(Some(1)), (403, Some(199))),
        (
            Body {
                info: raw.to_north(RequestType::OneToOneFd, Indicators::default()).info,
                ..raw.file_offer()
            },
            file_of(Some(1)),
            (403, Some(205)),
        ),
        (
            Body { info: raw.to_north(RequestType::GroupFd, both).info, ..raw.file_offer() },
            file_of(Some(1)),
            (403, Some(150)),
        ),
    ] {
        let Err(CallError::Refused(response)) = raw.invite(fd, body, terms).await else {
            panic!("{expected:?} was taken")
        };
        assert_eq!((response.status, response.warning().map(|it| it.code)), expected);
    }
    let invite = |contact| {
        raw.request(Method::Invite, fd).with_header("Contact", contact).with_body(hop::seal(raw.file_offer()))
    };
    assert_eq!(raw.connection.send(invite(format!("<{}>", raw.identity))).await.unwrap().status, 403);
    assert_eq!(raw.connection.send(invite(raw.contact(fd))).await.unwrap().status, 488);
}

#[tokio::test]
async fn more_octets_than_were_offered_end_the_file_for_everyone() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (raw, mut field) = (Raw::signed_in(&scene, "desk").await, scene.console("e1").await);
    let (invited, _) = tokio::join!(
        raw.invite(Service::FileDistribution, raw.file_offer(), file_of(Some(5))),
        field.accept_next()
    );
    let (call, _) = invited.unwrap();

    let sent = call.sender.file(hop::seal_stream(6, stream::iter([Ok(Bytes::from("123456"))])), |_| {}).await;

    assert!(matches!(sent, Err(TransferError::MediaRefused(413))), "{sent:?}");
    assert!(matches!(call.dialog.ended().await, End::ByThem(_)));
    field.next_download().await.unwrap_err();
    field.until_no_partial_file().await;
    eventually("the lab keeps no part of it", || scene.uploads().is_empty()).await;
}

#[tokio::test]
async fn an_alert_that_may_not_go_with_an_emergency_gets_warning_149_and_an_info() {
    let rules = "[[user]]\nid = 'e2@mc.example'\nmay_alert = false\n[[group]]\nid = 'south@mc.example'\nmembers = ['e1@mc.example', 'e2@mc.example']";
    let scene = Scene::with_rules(&[("e1", "accept")], rules).await;
    let raw = Raw::signed_in(&scene, "e2").await;
    let mut body = raw.to_north(
        RequestType::GroupSession,
        Indicators { alert: Some(true), ..Indicators::of_state(Priority::Emergency, true) },
    );
    (body.location, body.info.as_mut().unwrap().request_uri) =
        (Some(Location::of_alert(None)), Some(group_id("south").into()));

    let (call, response) =
        raw.invite(Service::ShortData, body, Terms::new(Service::ShortData, Direction::Both)).await.unwrap();

    let info = call.dialog.next_request().await.unwrap().request;
    let indicators = hop::open(info.raw()).unwrap().info.unwrap().indicators;
    assert_eq!(
        (response.warning().unwrap().code, info.headers.get("Info-Package")),
        (149, Some("g.3gpp.mcdata-info"))
    );
    assert_eq!((indicators.emergency, indicators.alert), (Some(true), Some(false)));
}

#[tokio::test]
async fn nobody_can_speak_as_another_in_a_session() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let raw = Raw::signed_in(&scene, "desk").await;
    let body = raw.to_north(RequestType::GroupSession, Indicators::default());
    let (call, _) =
        raw.invite(Service::ShortData, body, Terms::new(Service::ShortData, Direction::Both)).await.unwrap();
    let from = |name| {
        hop::seal(text_with(None, Elements { sender: Some(user(name)), ..Elements::default() }, b"Hi"))
    };

    call.sender.message(from("desk")).await.unwrap();
    assert!(matches!(call.sender.message(from("e1")).await, Err(TransferError::MediaRefused(403))));
}

#[tokio::test]
async fn an_extension_or_a_release_of_what_is_not_running_gets_warning_224() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let raw = Raw::signed_in(&scene, "desk").await;
    for kind in
        [TerminationKind::Request, TerminationKind::ExtensionRequest, TerminationKind::AuthorisedUserRequest]
    {
        let message = Message::FdHttpTermination {
            conversation: ConversationId::random(),
            id: MessageId::random(),
            kind,
            elements: Elements::default(),
        };
        let body = Body { signalling: vec![message.encode().unwrap()], ..raw.file_offer() };
        let response = raw
            .connection
            .send(raw.request(Method::Message, Service::FileDistribution).with_body(hop::seal(body)))
            .await
            .unwrap();
        assert_eq!((response.status, response.warning().unwrap().code), (404, 224));
    }
}

#[tokio::test]
async fn a_connection_for_no_session_is_told_so_and_closed() {
    let scene = Scene::with_units(&[]).await;
    let [_, port] = scene.lab().signalling_and_media_ports();
    let (mut stream, mut answer) = (TcpStream::connect(("127.0.0.1", port)).await.unwrap(), String::new());

    stream.write_all(b"MSRP t001 SEND\r\nTo-Path: msrp://a:1/guess;tcp\r\nFrom-Path: msrp://b:1/c;tcp\r\n-------t001$\r\n").await.unwrap();

    stream.read_to_string(&mut answer).await.unwrap();
    assert!(answer.starts_with("MSRP t001 481\r\n"), "{answer}");
}
