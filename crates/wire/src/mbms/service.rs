//! The service announcement file (TS 26.346 11.1, L.2): where and when a file is sent, and where it is repaired.

use std::{
    net::{Ipv4Addr, SocketAddrV4},
    ops::Range,
};

use chrono::{DateTime, Utc};

use super::{Tmgi, alc::RAPTOR, subchannels};
use crate::{
    DecodeError, media_type,
    multipart::{self, Part},
    xml::user_service::{self as fragments, Fragment},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ServiceAnnouncement {
    pub service_id: String,
    pub bearer: Tmgi,
    pub source: Ipv4Addr,
    pub channel: SocketAddrV4,
    /// The TSI.
    pub session: u16,
    pub schedule: Range<DateTime<Utc>>,
    pub repair: FileRepair,
}

/// A receiver waits for the offset, and a random part of the period, before it asks for what it lacks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileRepair {
    pub url: String,
    pub offset_seconds: u32,
    pub period_seconds: u32,
}

impl ServiceAnnouncement {
    pub fn encode(&self) -> Part {
        let described = [
            (Fragment::DESCRIPTION, fragments::description(&self.service_id)),
            (Fragment::SESSION, self.sdp()),
            (Fragment::SCHEDULE, fragments::schedule(&self.schedule)),
            (Fragment::PROCEDURES, fragments::procedures(&self.repair)),
        ];
        let envelope = fragments::envelope(described.iter().map(|it| it.0), &self.schedule);
        let parts = [(Fragment::ENVELOPE, envelope)].into_iter().chain(described).map(|(it, text)| {
            let head = format!("Content-Type: {}\r\nContent-Location: {}", it.media_type, it.location);
            (head, text.into_bytes())
        });
        let essence = format!("{};type=\"{}\"", media_type::RELATED, Fragment::ENVELOPE.media_type);
        multipart::frame(&essence, &multipart::new_boundary(), parts)
    }

    /// The TMGI is in decimal here (TS 26.346 7.3.2).
    fn sdp(&self) -> String {
        let Self { bearer: Tmgi { number, .. }, source, channel, session, .. } = self;
        format!(
            "v=0\r\no=- 1 1 IN IP4 {source}\r\ns=files\r\nt=0 0\r\na=mbms-mode:broadcast {number} 1\r\n\
             a=FEC-declaration:0 encoding-id={RAPTOR}\r\na=source-filter: incl IN IP4 * {source}\r\n\
             a=flute-tsi:{session}\r\nm=application {} FLUTE/UDP 0\r\nc=IN IP4 {}/1\r\na=FEC:0\r\n",
            channel.port(),
            channel.ip()
        )
    }

    pub fn decode(file: &Part) -> Result<Self, DecodeError> {
        let parts = multipart::split(&file.content_type, &file.octets)?;
        let find = |wanted: Fragment| {
            let part = parts.iter().find(|part| part.media_type() == wanted.media_type);
            part.map(|part| part.octets.as_slice()).ok_or(DecodeError::Broadcast("announcement lacks a part"))
        };
        let sdp = subchannels::parse(find(Fragment::SESSION)?)?;
        let unusable = || DecodeError::Broadcast("announcement describes no FLUTE session");
        let media = sdp.medias.iter().find(|it| it.proto == "FLUTE/UDP").ok_or_else(unusable)?;
        let word = |name: &str, place: usize| {
            let attribute = media.attributes.iter().chain(&sdp.attributes).find(|it| it.attribute == name);
            attribute.and_then(|it| it.value.as_deref()?.split_whitespace().nth(place)).unwrap_or_default()
        };
        let [0, 0, bearer @ ..] =
            word("mbms-mode", 1).parse().map(u64::to_be_bytes).map_err(|_| unusable())?
        else {
            return Err(unusable());
        };
        Ok(Self {
            service_id: fragments::read_description(find(Fragment::DESCRIPTION)?)?,
            bearer: Tmgi::new(bearer),
            source: word("source-filter", 4).parse().map_err(|_| unusable())?,
            channel: subchannels::multicast(&sdp, media)?,
            session: word("flute-tsi", 0).parse().map_err(|_| unusable())?,
            schedule: fragments::read_schedule(find(Fragment::SCHEDULE)?)?,
            repair: fragments::read_procedures(find(Fragment::PROCEDURES)?)?,
        })
    }
}
