//! The media plane of a scripted server: dialogs and MSRP written by hand, without our encoder.

use chrono::Utc;
use mcdata_desk::{ConversationId, MessageId};
use mcdata_wire::{
    Body,
    binary::{Elements, Message, Signalling},
    xml::Info,
};
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
    time::timeout,
};

use crate::rig::{
    operator::PATIENCE,
    scene::user,
    scripted_server::{ScriptedServer, Sip},
};

/// The server's end of one call.
pub(crate) struct Leg {
    pub(crate) listener: TcpListener,
    /// From, To and Call-ID in a request of the server's.
    dialog: String,
    sequence: u32,
    pub(crate) console_path: String,
}

pub(crate) struct Msrp {
    stream: BufReader<TcpStream>,
    paths: String,
}

pub(crate) fn attribute(sip: &Sip, name: &str) -> Option<String> {
    let sdp = String::from_utf8(sip.body().sdp?).unwrap();
    sdp.lines().find_map(|line| {
        Some(line.strip_prefix("a=")?.strip_prefix(name)?.trim_start_matches(':').to_owned())
    })
}

impl Leg {
    pub(crate) async fn new() -> Self {
        let dialog = format!(
            "From: <sip:mcdata@mc.example>;tag=1\r\nTo: <sip:desk@mc.example>\r\nCall-ID: {}",
            MessageId::random()
        );
        Self {
            listener: TcpListener::bind("127.0.0.1:0").await.unwrap(),
            dialog,
            sequence: 0,
            console_path: String::new(),
        }
    }

    fn path(&self) -> String {
        format!("msrp://{}/far;tcp", self.listener.local_addr().unwrap())
    }

    pub(crate) fn sdp(&self, attributes: &str) -> String {
        let port = self.listener.local_addr().unwrap().port();
        format!(
            "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=message {port} TCP/MSRP *\r\na=path:{}\r\n{attributes}\r\n",
            self.path()
        )
    }

    pub(crate) fn request(&mut self, method: &str, headers: &str, content: &[u8]) -> Vec<u8> {
        // ACK and CANCEL go by the number of their INVITE, and CANCEL by its branch too.
        self.sequence += u32::from(!["ACK", "CANCEL"].contains(&method));
        let branch = format!(
            "{}{}{}",
            self.listener.local_addr().unwrap().port(),
            self.sequence,
            if method == "ACK" { "a" } else { "" }
        );
        let head = format!(
            "{method} sip:desk@mc.example SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK{branch}\r\n{}\r\nCSeq: {} {method}\r\n\
             Contact: <sip:focus@mc.example>;isfocus\r\n{headers}Content-Length: {}\r\n\r\n",
            self.dialog,
            self.sequence,
            content.len()
        );
        [head.as_bytes(), content].concat()
    }

    /// An INVITE for a file from `e1`.
    pub(crate) fn invite(&mut self, sdp: String, mandatory: bool) -> Vec<u8> {
        let elements =
            Elements { mandatory_download: mandatory, report_completion: true, ..Elements::default() };
        let signalling = Signalling {
            time: Utc::now().into(),
            conversation: ConversationId::random(),
            id: MessageId::random(),
            elements,
        };
        let body = Body {
            sdp: Some(sdp.into()),
            info: Some(Info { calling_user: Some(user("e1")), ..Info::default() }),
            signalling: vec![Message::FdSignalling(signalling).encode().unwrap()],
            ..Body::default()
        };
        let body = body.encode();
        self.request(
            "INVITE",
            &format!("Supported: timer\r\nContent-Type: {}\r\n", body.content_type),
            &body.octets,
        )
    }

    /// Takes the console's 200, and acknowledges it.
    pub(crate) async fn answered(&mut self, server: &mut ScriptedServer) -> Sip {
        let answer = server.until(|sip| sip.status() >= Some(200)).await;
        assert_eq!(answer.status(), Some(200));
        self.dialog = self.dialog.replace("<sip:desk@mc.example>", answer.fields.get("To").unwrap());
        self.console_path = attribute(&answer, "path").unwrap();
        server.write(&self.request("ACK", "", b"")).await;
        answer
    }

    /// Answers the console's INVITE.
    pub(crate) async fn answer(
        &mut self,
        server: &mut ScriptedServer,
        invite: &Sip,
        headers: &str,
        sdp: &str,
    ) {
        let [via, from, to, call_id, sequence] =
            ["Via", "From", "To", "Call-ID", "CSeq"].map(|name| invite.fields.get(name).unwrap());
        let to = if to.contains("tag=") { to.to_owned() } else { format!("{to};tag=1") };
        self.dialog = format!("From: {to}\r\nTo: {from}\r\nCall-ID: {call_id}");
        self.console_path = attribute(invite, "path").unwrap();
        let answer = format!(
            "SIP/2.0 200 OK\r\nVia: {via}\r\nFrom: {from}\r\nTo: {to}\r\nCall-ID: {call_id}\r\nCSeq: {sequence}\r\n\
             Contact: <sip:focus@mc.example>;isfocus\r\n{headers}Content-Type: application/sdp\r\nContent-Length: {}\r\n\r\n{sdp}",
            sdp.len()
        );
        server.write(answer.as_bytes()).await;
    }

    pub(crate) fn over(&self, stream: TcpStream) -> Msrp {
        Msrp {
            stream: BufReader::new(stream),
            paths: format!("To-Path: {}\r\nFrom-Path: {}\r\n", self.console_path, self.path()),
        }
    }

    /// Takes the console's connection, and the empty SEND that binds it.
    pub(crate) async fn connected(&self) -> Msrp {
        let mut msrp = self.over(timeout(PATIENCE, self.listener.accept()).await.unwrap().unwrap().0);
        let bind = msrp.next().await;
        assert!(bind.contains("Byte-Range: 1-0/0") && !bind.contains("Content-Type"), "{bind}");
        msrp.respond(&bind, "200 OK").await;
        msrp
    }
}

impl Msrp {
    /// `first` is a transaction ID and a method or status.
    pub(crate) async fn write(&mut self, first: &str, rest: &str, flag: char) {
        let id = first.split(' ').next().unwrap();
        self.stream
            .write_all(format!("MSRP {first}\r\n{}{rest}-------{id}{flag}\r\n", self.paths).as_bytes())
            .await
            .unwrap();
    }

    pub(crate) async fn chunk(&mut self, id: &str, headers: &str, content: &str, flag: char) {
        let rest = format!(
            "Message-ID: m1\r\n{headers}\r\nContent-Type: application/vnd.3gpp.mcdata-file\r\n\r\n{content}\r\n"
        );
        self.write(&format!("{id} SEND"), &rest, flag).await;
    }

    pub(crate) async fn respond(&mut self, request: &str, status: &str) {
        self.write(&format!("{} {status}", request.split(' ').nth(1).unwrap()), "", '$').await;
    }

    /// The next whole frame.
    pub(crate) async fn next(&mut self) -> String {
        let mut frame = Vec::new();
        loop {
            let start = frame.len();
            assert!(timeout(PATIENCE, self.stream.read_until(b'\n', &mut frame)).await.unwrap().unwrap() > 0);
            if frame[start..].starts_with(b"-------") {
                return String::from_utf8_lossy(&frame).into();
            }
        }
    }

    /// The first lines of whatever else the console sends, until it closes the connection.
    pub(crate) async fn until_closed(mut self) -> Vec<String> {
        let mut rest = Vec::new();
        _ = timeout(PATIENCE, self.stream.read_to_end(&mut rest)).await.unwrap();
        String::from_utf8_lossy(&rest)
            .lines()
            .filter_map(|line| Some(line.strip_prefix("MSRP ")?.to_owned()))
            .collect()
    }
}

impl ScriptedServer {
    /// The next SIP message of a kind. Meanwhile a deferred list is refused, and any other request answered 200.
    pub(crate) async fn until(&mut self, is_it: impl Fn(&Sip) -> bool) -> Sip {
        loop {
            let sip = self.next().await;
            match sip.method() {
                _ if is_it(&sip) => return sip,
                None | Some("ACK") => {}
                Some("MESSAGE") if sip.content == [0x0B] => self.answer(&sip, "403 Forbidden").await,
                Some(_) => self.answer(&sip, "200 OK").await,
            }
        }
    }

    pub(crate) async fn until_request(&mut self, method: &str) -> Sip {
        self.until(|sip| sip.method() == Some(method)).await
    }

    /// Answers all that comes until `story` has ended.
    pub(crate) async fn during<T>(&mut self, story: impl Future<Output = T>) -> T {
        tokio::select! {
            value = story => value,
            _ = self.until(|_| false) => unreachable!(),
        }
    }
}
