//! Bearers: how they are announced, started, lost and chosen.

use mcdata_desk::{FileOrder, Status, Via};
use mcdata_steering::{BearerChange, BearerState, BroadcastOrder, LabBearer};
use mcdata_transport::http::{Question, Web};
use mcdata_wire::{Body, media_type, multipart::Part};
use serde_json::{Value, json};

use crate::{
    broadcast::plan,
    rig::{
        operator::Operator,
        scene::{Scene, group, group_id},
        scripted_server::ScriptedServer,
    },
};

const PAIR: [(&str, &str); 2] = [("e1", "accept"), ("e2", "accept")];

/// Sends a file, and gives how it reached each recipient, in the order of their names.
async fn ways(desk: &mut Operator, order: FileOrder) -> Vec<Via> {
    let item = desk.send_file(order).await.unwrap();
    for recipient in desk.desk.recipients(item.key).await.unwrap() {
        desk.until_report(&item, recipient.user.user_part(), Status::Downloaded).await;
    }
    let mut recipients = desk.desk.recipients(item.key).await.unwrap();
    recipients.sort_by_key(|it| it.user.clone());
    recipients.iter().map(|it| it.via.unwrap()).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn listeners_are_served_by_unicast_while_their_bearer_is_lost_suspended_or_cancelled() {
    use BearerChange::*;
    for separate_control in [false, true] {
        let scene = Scene::with_rules(
            &PAIR,
            &format!("[[broadcast.area]]\nid = 'SAI-7'\nseparate_control = {separate_control}"),
        )
        .await;
        let (mut desk, first) = (scene.console("desk").await, scene.until_listeners(3).await);
        assert_eq!(first[0].control_tmgi.is_some(), separate_control);
        for (change, listeners) in
            [(Lose, 0), (Restore, 3), (Suspend, 0), (Restore, 3), (Move, 3), (Cancel, 0), (Announce, 3)]
        {
            scene.broadcast(BroadcastOrder::Bearer { change, area: Some("sai-7".to_owned()) }).await;
            let now = scene.until_listeners(listeners).await;
            assert!(change != Move || (now[0].tmgi == first[0].tmgi && now[0].address != first[0].address));
            let expected = if listeners > 0 { Via::Flute } else { Via::Http };
            assert_eq!(ways(&mut desk, plan(&scene, 20_000, Via::Http)).await, [expected; 2], "{change:?}");
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_dynamic_bearer_starts_once_enough_units_miss_it_or_are_in_its_area() {
    for (start, before) in [("not-found", BearerState::Waiting), ("located", BearerState::Unannounced)] {
        let rules = format!("[broadcast]\nmin_listeners = 3\narea = [{{ id = 'SAI-1', start = '{start}' }}]");
        let scene = Scene::with_rules(&PAIR, &rules).await;
        assert_eq!(scene.broadcast(BroadcastOrder::Show).await.bearers[0].state, before);
        let _desk = scene.console("desk").await;
        assert_eq!(scene.until_listeners(3).await[0].state, BearerState::OnAir);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn an_unused_bearer_is_announced_again_for_the_next_file() {
    let scene = Scene::with_rules(
        &PAIR,
        "[broadcast]\narea = [{ id = 'SAI-1', start = 'located', idle_seconds = 3 }]",
    )
    .await;
    let mut desk = scene.console("desk").await;
    scene.until_bearers(|it| it[0].state == BearerState::Unannounced).await;
    desk.send_file(plan(&scene, 20_000, Via::Http)).await.unwrap();
    scene.until_bearers(|it| it[0].state == BearerState::OnAir).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn groups_share_the_bearer_of_an_area_that_has_enough_listeners() {
    let scene = Scene::of_network(
        "user = [
            { id = 'desk@mc.example', role = 'dispatcher' },
            { id = 'a1@mc.example', simulate = 'accept', position = [48.0, 2.0] },
            { id = 'a2@mc.example', simulate = 'accept', position = [48.001, 2.0] },
            { id = 'b1@mc.example', simulate = 'accept', position = [49.0, 2.0] },
            { id = 'c1@mc.example', simulate = 'accept', position = [50.0, 2.0] },
        ]
        group = [
            { id = 'north@mc.example', members = ['desk@mc.example', 'a1@mc.example', 'a2@mc.example', 'b1@mc.example', 'c1@mc.example'] },
            { id = 'south@mc.example', members = ['desk@mc.example', 'a1@mc.example', 'a2@mc.example'] },
        ]
        [broadcast]
        min_listeners = 2
        area = [
            { id = 'SAI-1', centre = [48.0, 2.0], kilometres = 5, cells = ['ECGI-00F1100000101'] },
            { id = 'SAI-2', centre = [49.0, 2.0], kilometres = 5 },
        ]",
    )
    .await;
    let mut desk = scene.console("desk").await;
    scene.until_listeners(3).await;
    assert_eq!(
        ways(&mut desk, plan(&scene, 50_000, Via::Http)).await,
        [Via::Flute, Via::Flute, Via::Http, Via::Http]
    );
    assert_eq!(ways(&mut desk, scene.order(group("south"), 50_000, Via::Media)).await, [Via::Mb2; 2]);
    let lab = scene.broadcast(BroadcastOrder::Show).await;
    let [LabBearer { groups: shared, .. }, LabBearer { groups: none, .. }] = &lab.bearers[..] else {
        panic!("{lab:?}")
    };
    assert!(
        *shared == ["north", "south"].map(group_id) && none.is_empty() && lab.saved_octets > 50_000,
        "{lab:?}"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_desk_without_multicast_says_so_and_is_served_by_unicast() {
    let scene = Scene::with_rules(&[("e1", "real"), ("e2", "accept")], "[broadcast]").await;
    let mut profile = scene.profile("e1");
    // No interface has this address, which is set aside for examples.
    profile.broadcast.interface = Some([192, 0, 2, 1].into());
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console_with(profile).await);
    assert!(e1.until_notice("no-multicast").await.contains("unicast"));
    scene.until_listeners(2).await;
    assert_eq!(ways(&mut desk, plan(&scene, 20_000, Via::Http)).await, [Via::Http, Via::Flute]);
}

#[tokio::test]
async fn a_broken_announcement_is_refused_and_a_bearer_that_is_not_there_is_reported() {
    let (mut server, _desk) = ScriptedServer::with_console().await;
    let announcement = |tmgi: &str, address: &str| {
        Body {
        sdp: Some(format!("v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nt=0 0\r\nm=application 9999 udp MCData\r\nc=IN IP4 {address}\r\n").into()),
        other: vec![Part::new(
            media_type::MBMS_USAGE,
            format!(
                "<mcdata-mbms-usage-info><announcement><TMGI>{tmgi}</TMGI><mbms-service-areas><mbms-service-area-id>65\
                 </mbms-service-area-id></mbms-service-areas><GPMS>1</GPMS></announcement></mcdata-mbms-usage-info>"
            ),
        )],
        ..Body::default()
    }
    };
    assert_eq!(server.deliver(announcement("no", "239.255.0.1")).await, 400);
    assert_eq!(server.deliver(announcement("00002A", "127.0.0.1")).await, 488);
    assert_eq!(server.deliver(Body { sdp: None, ..announcement("00002A", "") }).await, 488);
    assert_eq!(server.deliver(announcement("00002B", "239.255.0.1")).await, 200);
    let report = server.next_message().await.body().usage.unwrap().listening.unwrap();
    assert_eq!((report.is_listening, report.bearers), (false, vec!["00002B".parse().unwrap()]));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_bm_sc_takes_only_sound_sessions_and_sends_a_file_that_an_update_adds() {
    let scene = Scene::with_rules(&PAIR, "[broadcast]\nmethod = 'mb2'").await;
    let (mut desk, profile) = (scene.console("desk").await, scene.profile("desk"));
    for size in [10_000, 200_000] {
        desk.send_file(plan(&scene, size, Via::Http)).await.unwrap();
    }
    let mut uploads = scene.uploads();
    uploads.sort_by_key(|it| it.metadata().unwrap().len());
    let file = |url: String| json!([{ "file-url": url, "earliest-fetch-time": chrono::Utc::now() }]);
    let [small, large] = [0, 1].map(|at| {
        file(format!(
            "{}/{}",
            profile.content_url.as_ref().unwrap(),
            uploads[at].file_name().unwrap().display()
        ))
    });
    let lab = profile.lab.as_ref().unwrap();
    let ask = async |method: &str, path: &str, json: Value| {
        let url = lab.url.join(&format!("/xmb/v1.0/services{path}")).unwrap();
        let mut request = Question::new(json.to_string().into());
        (*request.method_mut(), *request.uri_mut()) =
            (method.parse().unwrap(), url.as_str().parse().unwrap());
        request.headers_mut().insert("Authorization", format!("Bearer {}", lab.token).parse().unwrap());
        request.headers_mut().insert("Content-Type", "application/json".parse().unwrap());
        let answer = Web::default().ask(request).await.unwrap();
        (answer.status().as_u16(), serde_json::from_slice::<Value>(answer.body()).unwrap_or_default())
    };

    assert_eq!(ask("POST", "", json!({ "service-announcement-mode": "sach" })).await.0, 422);
    let service = ask("POST", "", json!({ "service-announcement-mode": "content-provider" })).await.1;
    let sessions = format!("/{}/sessions", service["id"].as_str().unwrap());
    let sound = json!({ "session-type": "files", "mc-extension": true, "qos": { "qci": 70 }, "geographical-area": ["SAI-101"], "file-list": small });
    let elsewhere = file("http://127.0.0.1:9/files/1".to_owned());
    for (key, wrong, status) in [
        ("mc-extension", json!(false), 422),
        ("geographical-area", json!(["SAI-0x65"]), 422),
        ("geographical-area", json!(["ECGI-1"]), 409),
        ("file-list", elsewhere, 422),
    ] {
        let mut unsound = sound.clone();
        unsound[key] = wrong;
        assert_eq!(ask("POST", &sessions, unsound).await.0, status, "{key}");
    }
    let (status, session) = ask("POST", &sessions, sound).await;
    assert_eq!((status, &session["tmgi"]), (201, &json!("00000100F110")));
    let path = format!("{sessions}/{}", session["id"]);
    assert_eq!(ask("PATCH", &path, json!({ "file-list": large })).await.0, 204);
    let both_are_sent =
        async { while scene.broadcast(BroadcastOrder::Show).await.broadcast_octets < 210_000 {} };
    tokio::time::timeout(crate::rig::operator::PATIENCE, both_are_sent).await.unwrap();
    assert_eq!(
        [ask("DELETE", &path, json!(null)).await.0, ask("DELETE", &path, json!(null)).await.0],
        [204, 404]
    );
}
