//! Kamailio's MSRP relay, between the console and a far end that is written by hand.

use std::fs;

use mcdata_desk::{FileOrder, Item, Via};

use super::{kamailio, program::Program};
use crate::rig::{
    operator::Operator, ports::spare_port, scene::unit, scripted_media::Leg, scripted_server::ScriptedServer,
};

/// It answers each chunk itself, and reaches an end that has connected to it by that connection.
const CONFIGURATION: &str = r#"#!KAMAILIO
tcp_accept_no_cl=yes
dns=no
rev_dns=no
auto_aliases=no
children=1
loadmodule "pv.so"
loadmodule "htable.so"
loadmodule "msrp.so"
modparam("htable", "htable", "ends=>size=4")
request_route { exit; }
event_route[msrp:frame-in] {
    if (msrp_is_reply()) exit;
    $sht(ends=>$msrp(prevhop)) = $msrp(srcaddr);
    if ($sht(ends=>$msrp(nexthop)) != $null) {
        msrp_relay_flags("1");
        msrp_set_dst("$sht(ends=>$msrp(nexthop))", "$msrp(srcsock)");
    }
    msrp_relay();
    msrp_reply("200", "OK");
}
"#;
const SIZE: usize = 200_000;

struct Relayed {
    server: ScriptedServer,
    desk: Operator,
    leg: Leg,
    relay: String,
    _kamailio: Program,
}

fn content() -> String {
    (0..SIZE / 8).map(|it| format!("{it:07} ")).collect()
}

impl Relayed {
    async fn new(chunk_size: Option<usize>) -> Self {
        let (server, desk) = ScriptedServer::with_console_whose(|it| it.habits.chunk_size = chunk_size).await;
        let (folder, port) = (server.folder.path(), spare_port());
        fs::write(
            folder.join("relay.cfg"),
            CONFIGURATION.replace("children", &format!("listen=tcp:127.0.0.1:{port}\nchildren")),
        )
        .unwrap();
        let _kamailio = kamailio::run(folder, "relay.cfg", port).await;
        Self {
            server,
            desk,
            leg: Leg::new().await,
            relay: format!("msrp://127.0.0.1:{port}/relay;tcp"),
            _kamailio,
        }
    }

    fn sdp(&self, attributes: &str) -> String {
        self.leg.sdp(attributes).replace("a=path:", &format!("a=path:{} ", self.relay))
    }

    async fn send(&mut self) -> Item {
        let path = self.server.folder.path().join("plan.txt");
        fs::write(&path, content()).unwrap();
        let order = FileOrder { via: Some(Via::Media), ..FileOrder::new(unit("e1"), path) };
        let item = self.desk.desk.send_file(order).await.unwrap();
        self.answer().await;
        item
    }

    async fn answer(&mut self) {
        let (invite, sdp) =
            (self.server.until_request("INVITE").await, self.sdp("a=recvonly\r\na=setup:passive"));
        self.leg.answer(&mut self.server, &invite, "", &sdp).await;
    }
}

#[tokio::test]
async fn a_file_goes_out_through_the_relay() {
    let mut call = Relayed::new(None).await;
    let item = call.send().await;
    let (mut msrp, mut arrived) = (call.leg.connected().await, String::new());

    while arrived.len() < SIZE {
        let chunk = msrp.next().await;
        assert!(chunk.contains(&format!("From-Path: {} ", call.relay)), "{chunk}");
        arrived += chunk.split_once("\r\n\r\n").unwrap().1.rsplit_once("\r\n-------").unwrap().0;
    }

    assert!(arrived == content());
    call.server.during(call.desk.outcome(item)).await.unwrap();
}

#[tokio::test]
async fn a_chunk_that_the_relay_cannot_take_fails_and_names_the_key() {
    let mut call = Relayed::new(Some(65_536)).await;
    let item = call.send().await;
    for _ in 1..4 {
        call.answer().await;
    }

    let problem = call.server.during(call.desk.outcome(item)).await.unwrap_err();

    assert!(problem.message.contains("`chunk_size`"), "{problem}");
}

#[tokio::test]
async fn a_file_comes_in_through_the_relay() {
    let mut call = Relayed::new(None).await;
    let sdp =
        call.sdp(&format!("a=sendonly\r\na=setup:actpass\r\na=file-selector:name:\"a.txt\" size:{SIZE}"));
    call.server.write(&call.leg.invite(sdp, true)).await;
    call.leg.answered(&mut call.server).await;
    call.leg.console_path = format!("{} {}", call.relay, call.leg.console_path);
    let (mut msrp, content) = (call.leg.connected().await, content());

    for start in (0..SIZE).step_by(8000) {
        let (range, flag) =
            (format!("Byte-Range: {}-*/{SIZE}", start + 1), if start + 8000 < SIZE { '+' } else { '$' });
        msrp.chunk(&format!("t{start:06}"), &range, &content[start..start + 8000], flag).await;
        assert!(msrp.next().await.contains(" 200 OK"));
    }

    let saved = call.server.during(call.desk.next_download()).await.unwrap();
    assert!(fs::read_to_string(saved).unwrap() == content);
}
