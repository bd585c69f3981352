//! The location-info document (annex D.4).

use chrono::{DateTime, SecondsFormat, Utc};

use super::element::{Element, boolean};
use crate::{Position, UserId};

#[derive(Debug, Clone, PartialEq)]
pub enum Location {
    Report(PositionReport),
    /// With `refresh`, a position that the server holds will not do.
    Request {
        id: String,
        refresh: bool,
    },
    Configuration(Reporting),
}

/// What a report says of where its user is.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Fix {
    #[default]
    None,
    At(Position),
    /// It gives coordinates that are no place on earth.
    Impossible,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct PositionReport {
    pub fix: Fix,
    pub is_emergency: bool,
    /// That of the request which it answers.
    pub request: Option<String>,
    pub trigger: Option<String>,
    /// Whose position it is, which the server adds for a dispatcher.
    pub user: Option<UserId>,
    pub measured_at: Option<DateTime<Utc>>,
}

/// The part of a configuration that concerns a device with no radio.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Reporting {
    /// It adds to the earlier one, and removes nothing.
    pub is_update: bool,
    /// The trigger's ID, and the seconds between reports.
    pub periodic: Option<(String, u32)>,
    pub minimum_seconds: Option<u32>,
}

impl From<Option<Position>> for Fix {
    fn from(position: Option<Position>) -> Self {
        position.map_or(Self::None, Self::At)
    }
}

impl Fix {
    fn read(report: &Element) -> Self {
        let Some(coordinate) = report.first("CurrentCoordinate") else { return Self::None };
        let text = |name| coordinate.first(name).map_or("", |it| it.first("threebytes").unwrap_or(it).text());
        match [text("latitude"), text("longitude")] {
            ["", ""] | ["0", "0"] => Self::None,
            [north, east] => {
                let coded = north.parse().ok().zip(east.parse().ok());
                coded.and_then(|it| Position::from_coded(it.into())).map_or(Self::Impossible, Self::At)
            }
        }
    }

    pub fn position(self) -> Option<Position> {
        if let Self::At(position) = self { Some(position) } else { None }
    }
}

impl PositionReport {
    /// With no fix, its `CurrentLocation` is empty.
    fn element(&self) -> Element {
        let coordinate = self.fix.position().map(Position::to_coded).map(|[latitude, longitude]| {
            Element::new("CurrentCoordinate")
                .with_wrapped("longitude", "threebytes", Some(longitude))
                .with_wrapped("latitude", "threebytes", Some(latitude))
        });
        let time = self.measured_at.map(|it| it.to_rfc3339_opts(SecondsFormat::Millis, true));
        let additions = Element::new("anyExt").with_value("locTimestamp", time).unless_childless();
        Element::new("Report")
            .with_optional("ReportID", self.request.as_ref())
            .with_attribute("ReportType", if self.is_emergency { "Emergency" } else { "NonEmergency" })
            .with_value("TriggerId", self.trigger.as_ref())
            .with_value("mcdata-reporting-uri", self.user.as_ref())
            .with_child(Element::new("CurrentLocation").with_children(coordinate).with_children(additions))
    }

    fn read(report: &Element) -> Self {
        let user = report.first("mcdata-reporting-uri").map(|it| it.first("mcdataURI").unwrap_or(it));
        Self {
            fix: Fix::read(report),
            is_emergency: report.attribute("ReportType") == Some("Emergency"),
            request: id_of(report, "Report"),
            trigger: report.value("TriggerId"),
            user: user.and_then(|it| it.text().parse().ok()),
            measured_at: report.value("locTimestamp"),
        }
    }
}

impl Reporting {
    fn element(&self) -> Element {
        let what = self.minimum_seconds.map(|seconds| {
            Element::new("NonEmergencyLocationInformation").with_children([
                Element::new("GeographicalCoordinate"),
                Element::leaf("minimumIntervalLength", seconds),
            ])
        });
        let when = self.periodic.as_ref().map(|(id, seconds)| {
            Element::new("TriggeringCriteria")
                .with_child(Element::leaf("PeriodicReport", seconds).with_attribute("TriggerId", id))
        });
        Element::new("Configuration")
            .with_attribute("ConfigScope", if self.is_update { "Update" } else { "Full" })
            .with_children(what)
            .with_children(when)
    }

    fn read(it: &Element) -> Self {
        let periodic = it.child("TriggeringCriteria").and_then(|it| it.first("PeriodicReport"));
        Self {
            is_update: it.attribute("ConfigScope") == Some("Update"),
            periodic: periodic
                .and_then(|it| Some((id_of(it, "Trigger").unwrap_or_default(), it.text().parse().ok()?))),
            minimum_seconds: it.value("minimumIntervalLength"),
        }
    }
}

/// The schema and the prose differ on its letter case.
fn id_of(element: &Element, kind: &str) -> Option<String> {
    ["Id", "ID"].into_iter().find_map(|end| element.attribute(&format!("{kind}{end}"))).map(str::to_owned)
}

impl Location {
    pub fn of_alert(position: Option<Position>) -> Self {
        Self::Report(PositionReport { fix: position.into(), is_emergency: true, ..PositionReport::default() })
    }

    pub fn position(&self) -> Option<Position> {
        if let Self::Report(report) = self { report.fix.position() } else { None }
    }

    pub fn encode(&self) -> String {
        let content = match self {
            Self::Report(report) => report.element(),
            Self::Request { id, refresh } => Element::new("Request")
                .with_attribute("RequestId", id)
                .with_optional("refresh", refresh.then_some(true)),
            Self::Configuration(reporting) => reporting.element(),
        };
        Element::within("urn:3gpp:ns:mcdataLocationInfo:1.0", "location-info").with_child(content).document()
    }

    /// Never fails, because a broken location must not cost an alert.
    pub fn decode(octets: &[u8]) -> Self {
        let root = Element::parse(octets, "location-info").unwrap_or_default();
        if let Some(request) = root.child("Request") {
            let refresh = request.attribute("refresh").and_then(boolean) == Some(true);
            return Self::Request { id: id_of(request, "Request").unwrap_or_default(), refresh };
        }
        match root.child("Configuration") {
            Some(configuration) => Self::Configuration(Reporting::read(configuration)),
            None => Self::Report(PositionReport::read(root.first("Report").unwrap_or(&root))),
        }
    }
}
