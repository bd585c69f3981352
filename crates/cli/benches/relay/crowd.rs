//! Units that do as little as they can, so that the server is what is measured. Each server gets the same octets.

use std::{
    io::ErrorKind,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};
use mcdata_client::Profile;
use mcdata_wire::{
    Body, ClientId, ConversationId, MessageId, Service,
    binary::{Elements, Message, Payload, Signalling},
    media_type,
    multipart::Part,
    xml::{self, Info, RequestType},
};
use memchr::memmem;
use tokio::{net::TcpStream, sync::Semaphore, task::JoinSet, time::timeout};

/// Sent, and not yet delivered.
const IN_FLIGHT: usize = 256;
const PATIENCE: Duration = Duration::from_secs(10);
/// Each text's own number takes the place of this, in its branch, its Call-ID, its Message ID and its words.
const BLANK: &str = "##########";
const WORDS: &str = "Simulated traffic, of about the length of an order: ";

struct Unit {
    socket: TcpStream,
    text: Vec<u8>,
    blanks: Vec<usize>,
}

struct Score {
    room: Semaphore,
    answers: Semaphore,
    refusals: AtomicUsize,
    delivered: Vec<AtomicBool>,
}

pub(crate) struct Crowd {
    units: Vec<Arc<Unit>>,
    score: Arc<Score>,
    sent: usize,
    readers: JoinSet<Result<()>>,
}

fn request(
    profile: &Profile,
    socket: &TcpStream,
    line: &str,
    to: &str,
    more: &str,
    body: Part,
) -> Result<Vec<u8>> {
    let (user, method, local) =
        (&profile.user, line.split(' ').next().unwrap_or_default(), socket.local_addr()?);
    let unique =
        if method == "MESSAGE" { BLANK.to_owned() } else { format!("{method}-{}", user.user_part()) };
    let head = format!(
        "{line} SIP/2.0\r\nVia: SIP/2.0/TCP {local};branch=z9hG4bK{unique};rport\r\nMax-Forwards: 70\r\nFrom: <{user}>;tag=1\r\n\
         To: <{to}>\r\nCall-ID: {unique}\r\nCSeq: 1 {method}\r\nP-Preferred-Identity: <{user}>\r\n{more}\
         Content-Type: {}\r\nContent-Length: {}\r\n\r\n",
        body.content_type,
        body.octets.len()
    );
    Ok([head.into_bytes(), body.octets].concat())
}

fn service_headers(service: Service) -> String {
    let [by_tag, by_icsi] = Service::ShortData.accept_contacts();
    format!(
        "P-Preferred-Service: {}\r\nAccept-Contact: {by_tag}\r\nAccept-Contact: {by_icsi}\r\n",
        service.icsi()
    )
}

fn sign_in(profile: &Profile, socket: &TcpStream) -> Result<[Vec<u8>; 2]> {
    let (user, client) = (profile.user.as_str(), ClientId::random());
    let contact = format!(
        "Contact: <sip:{}@{};transport=tcp>{}\r\nExpires: 600\r\n",
        profile.user.user_part(),
        socket.local_addr()?,
        Service::contact_parameters()
    );
    let settings = Part::new(media_type::POC_SETTINGS, xml::poc_settings(&client, 1));
    let info = Info { access_token: profile.token.clone(), client_id: Some(client), ..Info::default() };
    let body = Body { info: Some(info), other: vec![settings], ..Body::default() }.encode();
    let event =
        format!("{}Event: poc-settings\r\nExpires: 4294967295\r\n", service_headers(Service::General));
    Ok([
        request(
            profile,
            socket,
            &format!("REGISTER sip:{}", profile.user.host()),
            user,
            &contact,
            Part::new("text/plain", ""),
        )?,
        request(profile, socket, &format!("PUBLISH {}", profile.server), user, &event, body)?,
    ])
}

fn text(from: &Profile, to: &Profile, socket: &TcpStream) -> Result<Vec<u8>> {
    let id = MessageId::from_octets(format!("text: {BLANK}").as_bytes().try_into()?);
    let elements = Elements { sender: Some(from.user.clone()), ..Elements::default() };
    let signalling = Signalling {
        time: chrono::Utc::now().into(),
        conversation: ConversationId::from_octets([7; 16]),
        id,
        elements,
    };
    let payloads = vec![Payload::text(&format!("{WORDS}{BLANK}"))];
    let body = Body {
        info: Some(Info { request_type: Some(RequestType::OneToOneSds), ..Info::default() }),
        resource_list: Some(vec![to.user.clone()]),
        signalling: vec![Message::SdsSignalling(signalling).encode()?],
        payload: Some(Message::Data(Elements { payloads, ..Elements::default() }).encode()?),
        ..Body::default()
    };
    request(
        from,
        socket,
        &format!("MESSAGE {}", from.server),
        to.user.as_str(),
        &service_headers(Service::ShortData),
        body.encode(),
    )
}

/// The number that follows these words.
fn number_after(octets: &[u8], words: &str) -> Option<usize> {
    let rest = octets.get(memmem::find(octets, words.as_bytes())? + words.len()..)?;
    str::from_utf8(rest.split(|octet| !octet.is_ascii_digit()).next()?).ok()?.parse().ok()
}

impl Unit {
    /// So little is under way that the socket always has room.
    fn write(&self, octets: &[u8]) -> Result<()> {
        ensure!(self.socket.try_write(octets)? == octets.len(), "the server has stopped reading");
        Ok(())
    }

    async fn read(self: Arc<Self>, score: Arc<Score>) -> Result<()> {
        let mut buffer = Vec::with_capacity(4096);
        loop {
            self.socket.readable().await?;
            match self.socket.try_read_buf(&mut buffer) {
                Ok(0) => bail!("the server closed a connection"),
                Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error.into()),
                _ => {}
            }
            while let Some(head) = memmem::find(&buffer, b"\r\n\r\n").and_then(|end| buffer.get(..end + 4))
                && let Some(message) =
                    buffer.get(..head.len() + number_after(head, "\nContent-Length: ").unwrap_or_default())
            {
                self.take(head, message, &score)?;
                buffer.drain(..message.len());
            }
        }
    }

    fn take(&self, head: &[u8], message: &[u8], score: &Score) -> Result<()> {
        if head.starts_with(b"SIP/2.0 ") {
            score.refusals.fetch_add(usize::from(!head.starts_with(b"SIP/2.0 2")), Relaxed);
            score.answers.add_permits(1);
            return Ok(());
        }
        let mut answer = b"SIP/2.0 200 OK\r\n".to_vec();
        let is_copied = |line: &&[u8]| {
            ["Via:", "From:", "To:", "Call-ID:", "CSeq:"].iter().any(|it| line.starts_with(it.as_bytes()))
        };
        head.split_inclusive(|&octet| octet == b'\n').filter(is_copied).for_each(|line| answer.extend(line));
        answer.extend(b"Content-Length: 0\r\n\r\n");
        let delivered = number_after(message, WORDS).and_then(|number| score.delivered.get(number));
        score.room.add_permits(usize::from(delivered.is_some_and(|it| !it.swap(true, Relaxed))));
        self.write(&answer)
    }
}

impl Crowd {
    /// `texts` is how many will be sent in all.
    pub(crate) async fn sign_in(server: &str, profiles: &[Profile], texts: usize) -> Result<Self> {
        let delivered = (0..texts).map(|_| AtomicBool::new(false)).collect();
        let score = Score {
            room: Semaphore::new(IN_FLIGHT),
            answers: Semaphore::new(0),
            refusals: 0.into(),
            delivered,
        };
        let mut crowd = Self { units: Vec::new(), score: Arc::new(score), sent: 0, readers: JoinSet::new() };
        for (from, to) in profiles.iter().zip(profiles.iter().cycle().skip(profiles.len() / 2)) {
            let socket = TcpStream::connect(server).await?;
            socket.set_nodelay(true)?;
            let text = text(from, to, &socket)?;
            let unit = Arc::new(Unit { blanks: memmem::find_iter(&text, BLANK).collect(), text, socket });
            crowd.readers.spawn(unit.clone().read(crowd.score.clone()));
            for request in sign_in(from, &unit.socket)? {
                unit.write(&request)?;
                crowd.answers(1).await?;
            }
            crowd.units.push(unit);
        }
        Ok(crowd)
    }

    async fn answers(&mut self, count: usize) -> Result<()> {
        let answered = timeout(PATIENCE, self.score.answers.acquire_many(count as u32)).await;
        self.readers.try_join_next().transpose()?.transpose()?;
        answered.context("a request was not answered")??.forget();
        ensure!(self.score.refusals.load(Relaxed) == 0, "a request was refused");
        Ok(())
    }

    /// Gives the texts a second, until each is both delivered and answered. Any loss is an error.
    pub(crate) async fn exchange(&mut self, texts: usize) -> Result<f64> {
        let (start, mut octets) = (Instant::now(), Vec::new());
        for (number, unit) in (self.sent..self.sent + texts).zip(self.units.iter().cycle()) {
            timeout(PATIENCE, self.score.room.acquire()).await.context("texts were lost")??.forget();
            octets.clone_from(&unit.text);
            let digits = format!("{number:010}");
            unit.blanks.iter().for_each(|&at| _ = octets.splice(at..at + BLANK.len(), digits.bytes()));
            unit.write(&octets)?;
        }
        self.sent += texts;
        self.answers(texts).await?;
        drop(
            timeout(PATIENCE, self.score.room.acquire_many(IN_FLIGHT as u32))
                .await
                .context("texts were lost")??,
        );
        Ok(texts as f64 / start.elapsed().as_secs_f64())
    }
}
