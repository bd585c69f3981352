//! Finding the proxy by a domain's records, which a name server of the story's own gives.

use hickory_resolver::proto::{
    op::{Message, OpCode},
    rr::{
        Name, RData, Record,
        rdata::{A, NAPTR, SRV},
    },
};
use mcdata_desk::Profile;
use tokio::net::UdpSocket;

use crate::rig::{ports::spare_port, scene::Scene};

fn name(text: &str) -> Name {
    Name::from_ascii(text).unwrap()
}

fn naptr(order: u16, service: &str, replacement: &str) -> RData {
    RData::NAPTR(NAPTR::new(
        order,
        0,
        (*b"S").into(),
        service.as_bytes().into(),
        [].into(),
        name(replacement),
    ))
}

fn srv(priority: u16, port: u16) -> RData {
    RData::SRV(SRV::new(priority, 10, port, name("edge.mc.example.")))
}

/// The desk's profile with this proxy, and a name server that has these records.
async fn profile(scene: &Scene, proxy: &str, mut records: Vec<(&'static str, RData)>) -> Profile {
    let (socket, mut profile) = (UdpSocket::bind("127.0.0.1:0").await.unwrap(), scene.profile("desk"));
    (profile.proxy, profile.dns_server) = (proxy.parse().unwrap(), socket.local_addr().ok());
    // Nothing listens at the first.
    records.extend([2, 1].map(|host| ("edge.mc.example.", RData::A(A::new(127, 0, 0, host)))));
    tokio::spawn(async move {
        let mut buffer = [0; 1500];
        while let Ok((length, from)) = socket.recv_from(&mut buffer).await {
            let asked = Message::from_vec(&buffer[..length]).unwrap();
            let (query, mut answer) = (&asked.queries[0], Message::response(asked.id, OpCode::Query));
            let fitting = records
                .iter()
                .filter(|it| name(it.0) == *query.name() && it.1.record_type() == query.query_type());
            answer
                .add_answers(fitting.map(|it| Record::from_rdata(name(it.0), 1, it.1.clone())))
                .add_query(query.clone());
            socket.send_to(&answer.to_vec().unwrap(), from).await.unwrap();
        }
    });
    profile
}

#[tokio::test]
async fn naptr_chooses_the_transport_and_a_proxy_that_is_down_is_passed_over() {
    let (scene, decoy) = (Scene::with_units(&[]).await, Scene::with_units(&[]).await);
    let [port, wrong] = [&scene, &decoy].map(|it| it.lab().signalling_and_media_ports()[0]);
    let records = vec![
        ("mc.example.", naptr(30, "SIP+D2T", "later.mc.example.")),
        ("mc.example.", naptr(10, "SIP+D2S", "later.mc.example.")),
        ("mc.example.", naptr(20, "sip+d2t", "first.mc.example.")),
        ("later.mc.example.", srv(0, wrong)),
        ("first.mc.example.", srv(9, wrong)),
        ("first.mc.example.", srv(1, spare_port())),
        ("first.mc.example.", srv(2, port)),
    ];

    // The other lab would refuse the token.
    let desk = scene.console_with(profile(&scene, "sip:mc.example", records).await).await;

    assert!(!desk.has_been_down());
}

#[tokio::test]
async fn with_srv_alone_the_certificate_must_name_the_domain_and_not_the_host_that_was_found() {
    let scene = Scene::with_rules(&[], "[access]\ntransport = 'tls'\ncertificate = 'wrong-name'").await;
    let port = scene.lab().signalling_and_media_ports()[0];
    let records = || vec![("_sips._tcp.elsewhere.example.", srv(0, port))];

    let desk = scene.console_with(profile(&scene, "tls://elsewhere.example", records()).await).await;
    desk.desk.close().await;

    let mut other = scene
        .open(profile(&scene, "tls://mc.example", vec![("_sips._tcp.mc.example.", srv(0, port))]).await)
        .await;
    other.until_down_with("certificate-wrong-name").await;
}

#[tokio::test]
async fn a_domain_that_offers_tls_is_never_reached_without() {
    let (scene, closed) = (Scene::with_units(&[]).await, spare_port());
    let open = scene.lab().signalling_and_media_ports()[0];
    let records = vec![("_sips._tcp.mc.example.", srv(0, closed)), ("_sip._tcp.mc.example.", srv(0, open))];

    let mut desk = scene.open(profile(&scene, "sip:mc.example", records).await).await;

    assert!(
        desk.until_down_with("unreachable")
            .await
            .contains(&format!("port {closed}, which its DNS records name"))
    );
}
