//! The MBMS usage document (annex D.5): the server's announcements of bearers, and a client's reports on them.

use super::element::{Element, unreadable};
use crate::{DecodeError, mbms::Tmgi};

const LISTENING: &str = "mbms-listening-status";
const SUSPENSION: &str = "mbms-suspension-status";

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Usage {
    pub listening: Option<Listening>,
    pub suspension: Option<Suspension>,
    pub announcements: Vec<Announcement>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listening {
    pub is_listening: bool,
    /// With none, it is about the general purpose subchannel, and so about every session.
    pub session: Option<String>,
    pub bearers: Vec<Tmgi>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suspension {
    pub is_suspending: bool,
    pub bearers: Vec<Tmgi>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Announcement {
    pub bearer: Tmgi,
    pub qci: Option<u8>,
    /// With none, the bearer is cancelled (19.2.2.4).
    pub areas: Vec<u16>,
    /// The media line of the general purpose subchannel, if this bearer has it.
    pub general_purpose_line: Option<usize>,
    pub wants_suspension_reports: bool,
}

fn bearers(parent: &Element, name: &str) -> Result<Vec<Tmgi>, DecodeError> {
    parent.all(name).into_iter().map(|it| it.text().parse()).collect()
}

/// The name of a status really is nested twice.
fn is_so(status: &Element, name: &str, word: &str) -> Result<bool, DecodeError> {
    match status.first(name).map(Element::text) {
        Some(given) if given == word => Ok(true),
        Some(given) if given.strip_prefix("not-") == Some(word) => Ok(false),
        _ => Err(unreadable(format!("its {name} is neither {word} nor not-{word}"))),
    }
}

fn status(name: &str, is_so: bool, word: &str) -> Element {
    Element::new(name).with_child(Element::leaf(name, format!("{}{word}", if is_so { "" } else { "not-" })))
}

impl Announcement {
    pub fn cancelling(bearer: Tmgi) -> Self {
        Self {
            bearer,
            qci: None,
            areas: Vec::new(),
            general_purpose_line: None,
            wants_suspension_reports: false,
        }
    }

    fn element(&self) -> Element {
        let areas =
            self.areas.iter().map(|area| Element::leaf("mbms-service-area-id", format!("{area:04X}")));
        Element::new("announcement")
            .with_child(Element::leaf("TMGI", self.bearer))
            .with_value("QCI", self.qci)
            .with_children(Element::new("mbms-service-areas").with_children(areas).unless_childless())
            .with_value("GPMS", self.general_purpose_line)
            .with_value("report-suspension", self.wants_suspension_reports.then_some(true))
    }

    /// An area that cannot be read must not pass for a cancellation.
    fn read(it: &Element) -> Result<Self, DecodeError> {
        let area = |id: &Element| {
            u16::from_str_radix(id.text(), 16).map_err(|_| unreadable("a service area is not hex"))
        };
        Ok(Self {
            bearer: it.first("TMGI").map(Element::text).unwrap_or_default().parse()?,
            qci: it.value("QCI"),
            areas: it.all("mbms-service-area-id").into_iter().map(area).collect::<Result<_, _>>()?,
            general_purpose_line: it.value("GPMS"),
            wants_suspension_reports: it.flag("report-suspension") == Some(true),
        })
    }
}

impl Usage {
    pub fn encode(&self) -> String {
        let listening = self.listening.as_ref().map(|it| {
            status(LISTENING, it.is_listening, "listening")
                .with_value("session-id", it.session.as_ref())
                .with_value("general-purpose", it.session.is_none().then_some(it.is_listening))
                .with_children(it.bearers.iter().map(|bearer| Element::leaf("TMGI", bearer)))
        });
        let suspension = self.suspension.as_ref().map(|it| {
            status(SUSPENSION, it.is_suspending, "suspending")
                .with_child(Element::leaf("number-of-reported-bearers", it.bearers.len()))
                .with_children(it.bearers.iter().map(|bearer| Element::leaf("suspended-TMGI", bearer)))
        });
        Element::within("urn:3gpp:ns:mcdataMbmsUsage:1.0", "mcdata-mbms-usage-info")
            .with_children(listening.into_iter().chain(suspension))
            .with_children(self.announcements.iter().map(Announcement::element))
            .with_child(Element::leaf("version", 1))
            .document()
    }

    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "mcdata-mbms-usage-info")?;
        let listening = root.child(LISTENING).map(|it| {
            let is_listening = is_so(it, LISTENING, "listening")?;
            let session = it.value("session-id");
            Ok::<_, DecodeError>(Listening { is_listening, session, bearers: bearers(it, "TMGI")? })
        });
        let suspension = root.child(SUSPENSION).map(|it| {
            let is_suspending = is_so(it, SUSPENSION, "suspending")?;
            Ok::<_, DecodeError>(Suspension { is_suspending, bearers: bearers(it, "suspended-TMGI")? })
        });
        let announcements = root.all("announcement").into_iter().map(Announcement::read);
        Ok(Self {
            listening: listening.transpose()?,
            suspension: suspension.transpose()?,
            announcements: announcements.collect::<Result<_, _>>()?,
        })
    }
}
