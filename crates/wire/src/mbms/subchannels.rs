//! The session description that goes with a bearer's announcement (19.2.2.2).

use std::net::{Ipv4Addr, SocketAddrV4};

use sdp_types::{Media, Session};

use crate::DecodeError;

/// The media line that [`encode`] gives to the general purpose subchannel, counted from 1.
pub const GENERAL_PURPOSE_LINE: usize = 2;

/// The media's own address is left open: Map Group To Bearer gives it.
pub fn encode(source: Ipv4Addr, general_purpose: SocketAddrV4) -> String {
    format!(
        "v=0\r\no=- 1 1 IN IP4 {source}\r\ns=-\r\nt=0 0\r\n\
         m=message 9 RTP/AVP {}\r\nc=IN IP4 0.0.0.0\r\n\
         m=application {} udp MCData\r\nc=IN IP4 {}/1\r\n",
        super::media::PAYLOAD_TYPE,
        general_purpose.port(),
        general_purpose.ip()
    )
}

/// Where the general purpose subchannel is, given the number of its media line.
pub fn general_purpose(sdp: &[u8], line: usize) -> Result<SocketAddrV4, DecodeError> {
    let session = parse(sdp)?;
    let media = line.checked_sub(1).and_then(|index| session.medias.get(index));
    let media = media.filter(|it| it.media == "application");
    multicast(&session, media.ok_or(DecodeError::Broadcast("has no general purpose subchannel"))?)
}

pub(super) fn parse(sdp: &[u8]) -> Result<Session, DecodeError> {
    Session::parse(sdp).map_err(|error| DecodeError::Sdp(error.to_string()))
}

/// Any other address is refused, so that no announcement can have a client listen on one of its own.
pub(super) fn multicast(session: &Session, media: &Media) -> Result<SocketAddrV4, DecodeError> {
    let connection = media.connections.first().or(session.connection.as_ref());
    let address = connection.and_then(|it| it.connection_address.split('/').next()?.parse::<Ipv4Addr>().ok());
    let address = address.filter(|it| it.is_multicast() && media.port != 0);
    Ok(SocketAddrV4::new(address.ok_or(DecodeError::Broadcast("has no IPv4 multicast address"))?, media.port))
}
