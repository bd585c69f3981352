//! Presence, location, roles and ad hoc groups, against a server that does what the lab would not.

use mcdata_client::Group;
use mcdata_desk::{Code, Event, Party, PositionFault, Roster, TextOrder, WatchTrouble};
use mcdata_wire::{
    Body, media_type,
    multipart::Part,
    xml::{Info, RequestType},
};

use crate::rig::{
    bodies::text_with,
    operator::Operator,
    scene::{group, group_id, unit, user},
    scripted_server::{ScriptedServer, Sip, message_with},
};

/// A server that refuses the desk its own groups, and the desk's subscription to `north`, which is yet to be answered.
async fn watching() -> (ScriptedServer, Operator, Sip) {
    let north = Group {
        id: group_id("north"),
        name: None,
        members: ["desk", "e1", "e2"].map(user).into(),
        protected: false,
    };
    let (mut server, desk) = ScriptedServer::before_sign_in(|profile| profile.groups = vec![north]).await;
    for (method, status) in
        [("REGISTER", "200 OK"), ("PUBLISH", "200 OK"), ("SUBSCRIBE", "403 No"), ("PUBLISH", "403 No")]
    {
        let request = server.next_request(method).await;
        server.answer(&request, status).await;
    }
    let subscription = next(&mut server, "SUBSCRIBE").await;
    assert_eq!(subscription.body().info().request_uri, Some(group_id("north").into()));
    (server, desk, subscription)
}

async fn next(server: &mut ScriptedServer, method: &str) -> Sip {
    loop {
        match server.next().await {
            request if request.method() == Some(method) => return request,
            probe => server.answer(&probe, "200 OK").await,
        }
    }
}

async fn notify(
    server: &mut ScriptedServer,
    subscription: &Sip,
    (sequence, state): (u32, &str),
    document: &str,
) {
    let field = |name| subscription.fields.get(name).unwrap();
    let request = format!(
        "NOTIFY sip:desk@mc.example SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1:5060;branch=z9hG4bK{}\r\nFrom: <sip:mcdata@mc.example>;tag=1\r\n\
         To: {}\r\nCall-ID: {}\r\nCSeq: {sequence} NOTIFY\r\nEvent: presence\r\nSubscription-State: {state}\r\n\
         Content-Type: application/pidf+xml\r\nContent-Length: {}\r\n\r\n{document}",
        mcdata_wire::MessageId::random(),
        field("From"),
        field("Call-ID"),
        document.len()
    );
    server.write(request.as_bytes()).await;
    assert_eq!(server.next_status().await, 200);
}

/// Each tuple is its ID and the attributes of its one client.
fn listing(entity: &str, tuples: &[(&str, &str)]) -> String {
    let tuple = |(id, more): &(&str, &str)| {
        format!("<tuple id='{id}'><status><a:affiliation client='urn:uuid:1' {more}/></status></tuple>")
    };
    let tuples: String = tuples.iter().map(tuple).collect();
    format!(
        "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:a='urn:3gpp:ns:mcdataPresInfo:1.0' entity='sip:{entity}@mc.example'>{tuples}</presence>"
    )
}

fn standing(roster: &Roster) -> (Vec<Option<bool>>, Option<WatchTrouble>) {
    (roster.units.iter().map(|it| it.signed_in).collect(), roster.groups[0].trouble)
}

const E1: (&str, &str) = ("sip:e1@mc.example", "");
const E2: (&str, &str) = ("sip:e2@mc.example", "");

#[tokio::test]
async fn a_list_that_is_late_partial_or_anothers_signs_nobody_out() {
    let (mut server, mut desk, subscription) = watching().await;
    server.answer(&subscription, "200 OK").await;
    let whole = (vec![Some(true), Some(false)], None);
    let unknown = |trouble| (vec![None, None], Some(trouble));
    for (sequence, state, document, expected) in [
        (1, "pending", listing("north", &[]), unknown(WatchTrouble::Silent)),
        (5, "active", listing("north", &[E1, (E2.0, "status='deaffiliating'")]), whole.clone()),
        (4, "active", listing("north", &[E2]), whole.clone()),
        (
            6,
            "active",
            listing("north", &[E1, ("t7", "")]),
            (vec![Some(true), None], Some(WatchTrouble::Partial)),
        ),
        (7, "active", listing("south", &[]), unknown(WatchTrouble::Partial)),
        (8, "active", listing("north", &[E1]), whole.clone()),
        (9, "active", listing("north", &[E1])[..150].to_owned(), unknown(WatchTrouble::Partial)),
        (10, "terminated;reason=deactivated", listing("north", &[]), unknown(WatchTrouble::Silent)),
    ] {
        notify(&mut server, &subscription, (sequence, state), &document).await;
        desk.until_roster(|it| standing(it) == expected).await;
    }
    assert!(!desk.unclaimed.iter().any(
        |it| matches!(it, Event::Presence { user: who, signed_in, .. } if *who == user("e2") || !signed_in)
    ));

    let again = next(&mut server, "SUBSCRIBE").await;
    assert_ne!(again.fields.get("Call-ID"), subscription.fields.get("Call-ID"));
    server.answer(&again, "403 Forbidden").await;
    desk.until_roster(|it| standing(it) == unknown(WatchTrouble::Refused)).await;
    assert!(!desk.has_been_down());
}

#[tokio::test]
async fn a_silent_subscription_holds_nothing_up_and_a_short_one_is_refreshed() {
    let (mut server, mut desk, subscription) = watching().await;
    desk.until_ready().await;
    server.answer(&subscription, "200 OK\r\nExpires: 2").await;
    desk.until_roster(|it| standing(it) == (vec![None, None], Some(WatchTrouble::Silent))).await;

    let refresh = next(&mut server, "SUBSCRIBE").await;
    assert_eq!(refresh.fields.get("Call-ID"), subscription.fields.get("Call-ID"));
    server.answer(&refresh, "200 OK").await;
    notify(&mut server, &subscription, (1, "active"), &listing("north", &[E1, E2])).await;
    desk.until_roster(|it| it.groups[0].affiliated == Some(2)).await;
}

fn location(content: &str) -> Vec<u8> {
    let document =
        format!("<location-info xmlns='urn:3gpp:ns:mcdataLocationInfo:1.0'>{content}</location-info>");
    message_with("P-Asserted-Identity: <sip:where@mc.example>\r\n", Part::new(media_type::LOCATION, document))
}

#[tokio::test]
async fn a_position_that_is_impossible_or_nobodys_is_said_to_be_and_the_desk_answers_for_its_own() {
    let (mut server, mut desk) =
        ScriptedServer::with_console_whose(|profile| profile.position = Some([48.8584, 2.2945])).await;
    for (who, latitude, status, fault) in [
        ("sip:e1@mc.example", 4_553_932, 200, None),
        ("sip:e1@mc.example", 99_999_999, 200, Some(PositionFault::Impossible)),
        ("", 1, 400, None),
    ] {
        let report = format!(
            "<Report ReportType='NonEmergency'><mcdata-reporting-uri>{who}</mcdata-reporting-uri><CurrentLocation><CurrentCoordinate>\
             <longitude><threebytes>106931</threebytes></longitude><latitude><threebytes>{latitude}</threebytes></latitude>\
             </CurrentCoordinate><anyExt><locTimestamp>2026-01-15T12:00:00Z</locTimestamp></anyExt></CurrentLocation></Report>"
        );
        server.write(&location(&report)).await;
        assert_eq!(server.next_status().await, status);
        if status == 200 {
            assert_eq!(desk.next_position("e1").await, fault);
        }
    }
    let state = desk.until_unit("e1", |it| it.position_fault.is_some()).await.state;
    assert_eq!(
        (state.position.unwrap().to_string(), state.position_at),
        ("48.8584 N 2.2945 E".to_owned(), "2026-01-15T12:00:00Z".parse().ok())
    );

    server.write(&location("<Configuration/>")).await;
    assert_eq!(server.next_status().await, 200);
    server.write(&location("<Request RequestID='r41'/>")).await;
    let answer = loop {
        if let Some(request) = Some(server.next().await).filter(|it| it.method() == Some("MESSAGE")) {
            break request;
        }
    };
    let document = String::from_utf8_lossy(&answer.content);
    assert!(
        answer.start_line.contains("sip:where@mc.example")
            && document.contains("ReportID=\"r41\"")
            && document.contains("4553932"),
        "{document}"
    );
    server.answer(&answer, "200 OK").await;

    let refusing = async {
        let request = server.next_message().await;
        server.answer(&request, "403 No\r\nWarning: 399 x \"245 not allowed\"").await;
    };
    assert_eq!(
        tokio::join!(desk.desk.locate(vec![unit("e1")]), refusing).0.unwrap_err().code,
        Code::LocationForbidden
    );
}

async fn redirect(server: &mut ScriptedServer, request: &Sip, to: &str) {
    let document = Info { request_uri: Some(user(to).into()), ..Info::default() }.encode();
    let head = request.answer("300 Multiple Choices\r\nContent-Type: application/vnd.3gpp.mcdata-info");
    server
        .write((head.replace("Length: 0", &format!("Length: {}", document.len())) + &document).as_bytes())
        .await;
}

#[tokio::test]
async fn a_text_for_a_role_keeps_its_id_and_its_holder_over_a_lost_link_and_follows_one_redirection() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let order = TextOrder::new(Party::Role("chief@mc.example".parse().unwrap()), "Report");
    let text = desk.desk.send_text(order.clone()).await.unwrap();
    let first = server.next_message().await;
    assert_eq!(
        (first.body().info().is_to_alias, first.body().resource_list),
        (true, Some(vec![user("chief")]))
    );
    redirect(&mut server, &first, "e1").await;
    server.next_message().await;
    server.write(b"nonsense\r\n\r\n").await;
    server.accept_sign_in().await;

    let again = server.next_message().await;
    let Body { info: Some(info), resource_list, signalling, .. } = again.body() else { panic!() };
    assert_eq!(
        (info.is_to_alias, info.called_alias.is_some(), resource_list, signalling),
        (false, true, Some(vec![user("e1")]), first.body().signalling)
    );
    server.answer(&again, "202 Accepted").await;
    desk.outcome(text).await.unwrap();

    let text = desk.desk.send_text(order).await.unwrap();
    for to in ["e1", "e2"] {
        let request = server.next_message().await;
        redirect(&mut server, &request, to).await;
    }
    assert_eq!(desk.outcome(text).await.unwrap_err().code, Code::BadRecipient);
}

#[tokio::test]
async fn an_answer_to_an_ad_hoc_group_that_the_server_has_forgotten_names_those_who_were_heard() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let info = Info {
        request_type: Some(RequestType::AdHocSds),
        calling_user: Some(user("e1")),
        calling_group: Some(group_id("g7")),
        ..Info::default()
    };
    assert_eq!(server.deliver(text_with(Some(info), Default::default(), b"Here")).await, 200);

    let answer = desk.desk.send_text(TextOrder::new(group("g7"), "Coming")).await.unwrap();
    for (list, status) in
        [(None, "403 No\r\nWarning: 399 x \"240 unknown\""), (Some(vec![user("e1")]), "202 Accepted")]
    {
        let request = server.next_message().await;
        assert_eq!(
            (request.body().info().request_type, request.body().resource_list),
            (Some(RequestType::AdHocSds), list)
        );
        server.answer(&request, status).await;
    }
    desk.outcome(answer).await.unwrap();
}
