//! SIP written and read by hand, so that it costs next to nothing.

use anyhow::Result;
use mcdata_client::Profile;
use mcdata_wire::{
    Body, ClientId, ConversationId, MessageId, Service,
    binary::{Elements, Message, Payload, Signalling},
    media_type,
    multipart::Part,
    xml::{self, Indicators, Info, RequestType},
};
use memchr::memmem;
use tokio::net::TcpStream;

/// Each text's own number takes the place of this, in its branch, its Call-ID, its Message ID and its words.
const BLANK: &str = "##########";
/// And of this, as the name of its sender.
pub(crate) const EACH_UNIT: &str = "each-unit-";
pub(crate) const WORDS: &str = "Simulated traffic, of about the length of an order: ";

/// A MESSAGE that is sent many times, each with a number of its own.
pub(crate) struct Text {
    octets: Vec<u8>,
    blanks: Vec<usize>,
}

impl Text {
    /// As a unit sends it to a server.
    pub(crate) fn outgoing(from: &Profile, to: &Profile, socket: &TcpStream) -> Result<Self> {
        let info = Info { request_type: Some(RequestType::OneToOneSds), ..Info::default() };
        let body = Body { info: Some(info), resource_list: Some(vec![to.user.clone()]), ..Body::default() };
        Self::new(from, from.server.as_str(), to, socket, body, (WORDS, ""))
    }

    /// As a server passes it on.
    pub(crate) fn incoming(from: &Profile, to: &Profile, socket: &TcpStream) -> Result<Self> {
        Self::incoming_with(from, to, socket, (WORDS, ""))
    }

    /// `content` is its words, and more headers.
    pub(crate) fn incoming_with(
        from: &Profile,
        to: &Profile,
        socket: &TcpStream,
        content: (&str, &str),
    ) -> Result<Self> {
        let (request_type, calling_user) = (Some(RequestType::OneToOneSds), Some(from.user.clone()));
        let info =
            Info { request_type, calling_user, request_uri: Some(to.user.clone().into()), ..Info::default() };
        Self::new(from, to.user.as_str(), to, socket, Body { info: Some(info), ..Body::default() }, content)
    }

    pub(crate) fn alert(from: &Profile, to: &Profile, socket: &TcpStream) -> Result<Self> {
        let info = Info {
            calling_user: Some(from.user.clone()),
            calling_group: Some("all@bench.example".parse()?),
            indicators: Indicators { alert: Some(true), ..Indicators::default() },
            ..Info::default()
        };
        let body = Body { info: Some(info), ..Body::default() }.encode();
        Ok(Self::of(request(from, socket, &format!("MESSAGE {}", to.user), to.user.as_str(), "", body)?))
    }

    fn of(octets: Vec<u8>) -> Self {
        Self {
            blanks: [BLANK, EACH_UNIT].iter().flat_map(|it| memmem::find_iter(&octets, it)).collect(),
            octets,
        }
    }

    fn new(
        from: &Profile,
        target: &str,
        to: &Profile,
        socket: &TcpStream,
        body: Body,
        (words, more): (&str, &str),
    ) -> Result<Self> {
        let signalling = Signalling {
            time: chrono::Utc::now().into(),
            conversation: ConversationId::from_octets([7; 16]),
            id: MessageId::from_octets(format!("text: {BLANK}").as_bytes().try_into()?),
            elements: Elements { sender: Some(from.user.clone()), ..Elements::default() },
        };
        let payloads = vec![Payload::text(&format!("{words}{BLANK}"))];
        let body = Body {
            signalling: vec![Message::SdsSignalling(signalling).encode()?],
            payload: Some(Message::Data(Elements { payloads, ..Elements::default() }).encode()?),
            ..body
        };
        let (line, headers) = (format!("MESSAGE {target}"), service_headers(Service::ShortData) + more);
        Ok(Self::of(request(from, socket, &line, to.user.as_str(), &headers, body.encode())?))
    }

    pub(crate) fn numbered(&self, number: u32) -> Vec<u8> {
        let (mut octets, digits) = (self.octets.clone(), format!("{number:010}"));
        self.blanks.iter().for_each(|&at| _ = octets.splice(at..at + BLANK.len(), digits.bytes()));
        octets
    }
}

/// The head of the first message, and all of it, once it is whole.
pub(crate) fn first_message(buffer: &[u8]) -> Option<(&[u8], &[u8])> {
    let head = buffer.get(..memmem::find(buffer, b"\r\n\r\n")? + 4)?;
    Some((head, buffer.get(..head.len() + number_after(head, "\nContent-Length: ").unwrap_or_default())?))
}

/// The 200 to a request.
pub(crate) fn ok(head: &[u8]) -> Vec<u8> {
    let is_copied = |line: &&[u8]| {
        ["Via:", "From:", "To:", "Call-ID:", "CSeq:"].iter().any(|it| line.starts_with(it.as_bytes()))
    };
    let mut answer = b"SIP/2.0 200 OK\r\n".to_vec();
    head.split_inclusive(|&octet| octet == b'\n').filter(is_copied).for_each(|line| answer.extend(line));
    answer.extend(b"Content-Length: 0\r\n\r\n");
    answer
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

pub(crate) fn sign_in(profile: &Profile, socket: &TcpStream) -> Result<[Vec<u8>; 2]> {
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

/// The number that follows these words.
pub(crate) fn number_after(octets: &[u8], words: &str) -> Option<usize> {
    let rest = octets.get(memmem::find(octets, words.as_bytes())? + words.len()..)?;
    str::from_utf8(rest.split(|octet| !octet.is_ascii_digit()).next()?).ok()?.parse().ok()
}
