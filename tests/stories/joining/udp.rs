//! SIP by UDP.

use std::net::SocketAddr;

use mcdata_desk::{Status, Wanted};
use mcdata_steering::Action;
use tokio::net::UdpSocket;

use super::exchange;
use crate::rig::{
    clock::skip,
    scene::{Scene, group, group_id},
    scripted_server::ScriptedServer,
};

const UDP: &str = "[access]\ntransport = 'udp'";

/// Stands between one console and the lab, and loses the first copy of whatever has `marker` in it, either way.
async fn lossy_relay(lab: SocketAddr, marker: &'static str) -> SocketAddr {
    let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
    let address = socket.local_addr().unwrap();
    tokio::spawn(async move {
        let (mut console, mut seen, mut buffer) = (address, Vec::new(), vec![0; 65_536]);
        loop {
            // Windows tells by an error of an earlier datagram that found no port.
            let Ok((length, source)) = socket.recv_from(&mut buffer).await else { continue };
            let datagram = String::from_utf8_lossy(&buffer[..length]).into_owned();
            if source != lab {
                console = source;
            }
            if datagram.contains(marker) && !seen.contains(&datagram) {
                seen.push(datagram);
            } else {
                _ = socket.send_to(&buffer[..length], if source == lab { console } else { lab }).await;
            }
        }
    });
    address
}

#[tokio::test]
async fn everything_goes_by_udp_with_or_without_tcp_for_what_is_large() {
    let scene = Scene::with_rules(&[("e1", "real")], UDP).await;
    let mut only = scene.profile("e1");
    only.habits.udp_only = true;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console_with(only).await);

    exchange(&scene, &mut desk, &mut e1).await;

    e1.say(group("north"), &"long ".repeat(4000)).await;
    assert_eq!(desk.next_arrival().await.text.unwrap().len(), 20_000);
}

#[tokio::test]
async fn a_proxy_that_refuses_udp_is_reached_by_tcp() {
    let (mut server, _desk) = ScriptedServer::before_sign_in(|profile| {
        profile.proxy = format!("udp://{}", profile.proxy.address()).parse().unwrap();
    })
    .await;

    let register = server.next_request("REGISTER").await;
    assert!(register.fields.get("Via").unwrap().starts_with("SIP/2.0/TCP "));
}

#[tokio::test]
async fn lost_requests_and_lost_responses_are_repeated_and_nothing_arrives_twice() {
    let scene = Scene::with_rules(&[("e1", "real")], UDP).await;
    let mut profile = scene.profile("desk");
    let relay = lossy_relay(profile.proxy.address().parse().unwrap(), " MESSAGE\r\n").await;
    (profile.proxy, profile.habits.udp_only) = (format!("udp://{relay}").parse().unwrap(), true);
    let (mut desk, mut e1) = (scene.console_with(profile).await, scene.console("e1").await);

    let first = desk.write(group("north"), "First", Wanted::Delivery).await;
    desk.until_report(&first, "e1", Status::Delivered).await;
    desk.say(group("north"), "Second").await;

    for text in ["First", "Second"] {
        assert_eq!(e1.next_arrival().await.text.as_deref(), Some(text));
    }
    assert_eq!(desk.reports(&first, "e1").await, [Status::Delivered]);
    assert!(!desk.has_been_down());
}

#[tokio::test]
async fn a_restart_that_closed_no_connection_counts_as_a_lost_link_once_it_is_found() {
    let mut scene = Scene::with_rules(&[("e1", "accept")], UDP).await;
    let mut desk = scene.console("desk").await;
    scene.steer("e1", Action::RaiseAlert { group: group_id("north") }).await;
    desk.next_alarm().await;

    scene.stop_lab().await;
    scene.start_lab().await;
    skip(8).await;

    desk.until_down().await;
    desk.until_ready().await;
    assert!(desk.desk.emergencies().alarms[0].unconfirmed_since.is_some());
}
