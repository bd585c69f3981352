//! The location-info document.

use super::element::Element;
use crate::Position;

/// The location report that goes with an alert (annex D.4). With no fix, its `CurrentLocation` is empty.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Location(pub Option<Position>);

impl Location {
    pub fn encode(self) -> String {
        let coordinate = self.0.map(Position::to_coded).map(|[latitude, longitude]| {
            Element::new("CurrentCoordinate")
                .with_wrapped("longitude", "threebytes", Some(longitude))
                .with_wrapped("latitude", "threebytes", Some(latitude))
        });
        let current = Element::new("CurrentLocation").with_children(coordinate);
        Element::within("urn:3gpp:ns:mcdataLocationInfo:1.0", "location-info")
            .with_child(Element::new("Report").with_attribute("ReportType", "Emergency").with_child(current))
            .document()
    }

    /// Never fails, because a broken location must not cost an alert.
    pub fn decode(octets: &[u8]) -> Self {
        let read = |root: Element| {
            let coordinate = root.first("CurrentCoordinate")?;
            let value = |name| {
                coordinate.first(name).and_then(|it| it.first("threebytes").unwrap_or(it).text().parse().ok())
            };
            Position::from_coded([value("latitude")?, value("longitude")?])
        };
        Self(Element::parse(octets, "location-info").ok().and_then(read))
    }
}
