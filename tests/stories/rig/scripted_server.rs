//! A bare socket in place of a server, so that a story can send what the lab never would.

use mcdata_client::{Arrivals, Client};
use mcdata_desk::Profile;
use mcdata_wire::{Body, header::Fields, multipart::Part};
use tempfile::TempDir;
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
    time::timeout,
};

use crate::rig::operator::{Operator, PATIENCE};

/// One SIP message, as it crossed a socket.
pub(crate) struct Sip {
    pub(crate) octets: Vec<u8>,
    pub(crate) start_line: String,
    pub(crate) fields: Fields,
    pub(crate) content: Vec<u8>,
}

impl Sip {
    /// Gives `None` at the end of the stream. Counts the line ends that come first.
    pub(crate) async fn read(
        stream: &mut (impl AsyncBufReadExt + Unpin),
        line_ends: &mut usize,
    ) -> Option<Self> {
        let mut head = Vec::new();
        while !head.ends_with(b"\r\n\r\n") {
            stream.read_until(b'\n', &mut head).await.ok().filter(|&count| count > 0)?;
            if head == b"\r\n" {
                *line_ends += 1;
                head.clear();
            }
        }
        let (start_line, rest) = str::from_utf8(&head).unwrap().split_once("\r\n").unwrap();
        let fields = Fields::read(rest.as_bytes()).unwrap().0;
        let mut content = vec![0; fields.get("Content-Length").unwrap().parse().unwrap()];
        stream.read_exact(&mut content).await.ok()?;
        Some(Self {
            octets: [&head[..], &content].concat(),
            start_line: start_line.to_owned(),
            fields,
            content,
        })
    }

    pub(crate) fn status(&self) -> Option<u16> {
        self.start_line.strip_prefix("SIP/2.0 ").map(|rest| rest[..3].parse().unwrap())
    }

    pub(crate) fn method(&self) -> Option<&str> {
        self.start_line.split(' ').next().filter(|_| self.status().is_none())
    }

    /// `status` is the code, the phrase and any more headers.
    pub(crate) fn answer(&self, status: &str) -> String {
        let copied = ["Via", "From", "To", "Call-ID", "CSeq"]
            .map(|name| format!("{name}: {}\r\n", self.fields.get(name).unwrap()));
        format!("SIP/2.0 {status}\r\n{}Content-Length: 0\r\n\r\n", copied.concat())
    }

    pub(crate) fn body(&self) -> Body {
        Body::decode(self.fields.get("Content-Type").unwrap(), &self.content).unwrap()
    }
}

pub(crate) struct ScriptedServer {
    listener: TcpListener,
    stream: BufReader<TcpStream>,
    pub(crate) pings: usize,
    pub(crate) folder: TempDir,
}

impl ScriptedServer {
    /// A server, and a console that has signed in to it.
    pub(crate) async fn with_console() -> (Self, Operator) {
        Self::with_console_whose(|_| {}).await
    }

    pub(crate) async fn with_console_whose(profile: impl FnOnce(&mut Profile)) -> (Self, Operator) {
        let (mut server, mut desk) = Self::before_sign_in(profile).await;
        server.answer_sign_in().await;
        desk.until_ready().await;
        (server, desk)
    }

    /// The console has connected, and its REGISTER is yet to be read.
    pub(crate) async fn before_sign_in(change: impl FnOnce(&mut Profile)) -> (Self, Operator) {
        let (listener, folder) = (TcpListener::bind("127.0.0.1:0").await.unwrap(), TempDir::new().unwrap());
        let mut profile = Self::profile(&listener);
        change(&mut profile);
        let desk = Operator::open(folder.path(), profile).await;
        (Self { stream: Self::accept(&listener).await, listener, pings: 0, folder }, desk)
    }

    /// A server, and a client that has signed in to it. With no desk behind it, the story takes its arrivals.
    pub(crate) async fn with_client() -> (Self, std::sync::Arc<Client>, Arrivals) {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (client, mut inbox) = Client::start(Self::profile(&listener), Default::default());
        tokio::spawn(async move { while inbox.events.recv().await.is_some() {} });
        (Self::sign_in(listener, TempDir::new().unwrap()).await, client, inbox.arrivals)
    }

    /// The smallest profile that there is.
    pub(crate) fn profile(listener: &TcpListener) -> Profile {
        let address = listener.local_addr().unwrap();
        let profile = format!(
            "user = 'desk@mc.example'\nserver = 'mcdata@mc.example'\nproxy = 'tcp://{address}'\n\
             content_url = 'http://{address}/files'\ntoken = 'desk-token'"
        );
        Profile::parse(profile.as_bytes()).unwrap()
    }

    pub(crate) async fn sign_in(listener: TcpListener, folder: TempDir) -> Self {
        let mut server = Self { stream: Self::accept(&listener).await, listener, pings: 0, folder };
        server.answer_sign_in().await;
        server
    }

    async fn accept(listener: &TcpListener) -> BufReader<TcpStream> {
        let stream = timeout(PATIENCE, listener.accept()).await.unwrap().unwrap().0;
        stream.set_nodelay(true).unwrap();
        BufReader::new(stream)
    }

    pub(crate) async fn accept_sign_in(&mut self) {
        self.stream = Self::accept(&self.listener).await;
        self.answer_sign_in().await;
    }

    async fn answer_sign_in(&mut self) {
        for method in ["REGISTER", "PUBLISH"] {
            let request = self.next_request(method).await;
            self.answer(&request, "200 OK").await;
        }
    }

    pub(crate) async fn next(&mut self) -> Sip {
        let mut line_ends = 0;
        let sip = timeout(PATIENCE, Sip::read(&mut self.stream, &mut line_ends)).await.unwrap().unwrap();
        self.pings += line_ends / 2;
        sip
    }

    pub(crate) async fn hang_up_at_a_ping(&mut self) {
        let mut ping = [0; 4];
        timeout(PATIENCE, self.stream.read_exact(&mut ping)).await.unwrap().unwrap();
        assert_eq!(&ping, b"\r\n\r\n");
        self.stream.shutdown().await.unwrap();
    }

    pub(crate) async fn next_request(&mut self, method: &str) -> Sip {
        let request = self.next().await;
        assert_eq!(request.method(), Some(method));
        request
    }

    pub(crate) async fn next_message(&mut self) -> Sip {
        loop {
            match self.next().await {
                message if message.method() == Some("MESSAGE") => return message,
                probe if probe.method() == Some("OPTIONS") => self.answer(&probe, "200 OK").await,
                other => panic!("expected a MESSAGE, got {}", other.start_line),
            }
        }
    }

    /// The status of the next response. Requests that come before it are answered 200.
    pub(crate) async fn next_status(&mut self) -> u16 {
        loop {
            let sip = self.next().await;
            match sip.status() {
                Some(status) => return status,
                None => self.answer(&sip, "200 OK").await,
            }
        }
    }

    pub(crate) async fn answer(&mut self, request: &Sip, status: &str) {
        self.write(request.answer(status).as_bytes()).await;
    }

    pub(crate) async fn write(&mut self, octets: &[u8]) {
        self.stream.write_all(octets).await.unwrap();
    }

    /// Sends a MESSAGE in a new transaction, and gives the status of its answer.
    pub(crate) async fn deliver(&mut self, body: Body) -> u16 {
        self.write(&message(body)).await;
        self.next_status().await
    }
}

/// A MESSAGE in a transaction of its own, with compact and folded headers and a comma in a display name.
pub(crate) fn message(body: Body) -> Vec<u8> {
    message_with("", body.encode())
}

/// `headers` is more lines, each with its end.
pub(crate) fn message_with(headers: &str, body: Part) -> Vec<u8> {
    let unique = mcdata_wire::MessageId::random();
    let head = format!(
        "MESSAGE sip:desk@mc.example SIP/2.0\r\n\
         v: SIP/2.0/TCP 127.0.0.1:5060;branch=z9hG4bK{unique}, SIP/2.0/UDP core.example;branch=z9hG4bK1\r\n\
         f: \"Server, the <real> one\" <sip:mcdata@mc.example>\r\n ;tag=1\r\n\
         t: sip:desk@mc.example\r\n\
         i: {unique}\r\n\
         cseq:   1 MESSAGE\r\n\
         c:\r\n\t{}\r\n\
         {headers}l : {}\r\n\r\n",
        body.content_type,
        body.octets.len()
    );
    [head.into_bytes(), body.octets].concat()
}
