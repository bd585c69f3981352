//! The XML fragments of a [`crate::mbms::ServiceAnnouncement`] (TS 26.346 9.5, 11.1, 11.2).

use std::ops::Range;

use chrono::{DateTime, SecondsFormat, Utc};

use super::element::{Element, unreadable};
use crate::{DecodeError, mbms::FileRepair, media_type};

/// Fragments name each other by their location.
#[derive(Clone, Copy)]
pub(crate) struct Fragment {
    pub(crate) media_type: &'static str,
    pub(crate) location: &'static str,
}

impl Fragment {
    pub(crate) const ENVELOPE: Self =
        Self { media_type: "application/mbms-envelope+xml", location: "envelope.xml" };
    pub(crate) const DESCRIPTION: Self =
        Self { media_type: "application/mbms-user-service-description+xml", location: "service.xml" };
    pub(crate) const SESSION: Self = Self { media_type: media_type::SDP, location: "session.sdp" };
    pub(crate) const SCHEDULE: Self =
        Self { media_type: "application/mbms-schedule+xml", location: "schedule.xml" };
    pub(crate) const PROCEDURES: Self =
        Self { media_type: "application/mbms-associated-procedure-description+xml", location: "repair.xml" };
}

fn time(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

pub(crate) fn envelope(fragments: impl Iterator<Item = Fragment>, valid: &Range<DateTime<Utc>>) -> String {
    let item = |fragment: Fragment| {
        Element::new("item")
            .with_attribute("metadataURI", fragment.location)
            .with_attribute("version", "1")
            .with_attribute("validFrom", time(valid.start))
            .with_attribute("validUntil", time(valid.end))
            .with_attribute("contentType", fragment.media_type)
    };
    Element::within("urn:3gpp:metadata:2005:MBMS:envelope", "metadataEnvelope")
        .with_children(fragments.map(item))
        .document()
}

pub(crate) fn description(service_id: &str) -> String {
    let method = Element::new("deliveryMethod")
        .with_attribute("sessionDescriptionURI", Fragment::SESSION.location)
        .with_attribute("associatedProcedureDescriptionURI", Fragment::PROCEDURES.location);
    Element::within("urn:3GPP:metadata:2005:MBMS:userServiceDescription", "bundleDescription")
        .with_child(
            Element::new("userServiceDescription").with_attribute("serviceId", service_id).with_child(method),
        )
        .document()
}

pub(crate) fn read_description(octets: &[u8]) -> Result<String, DecodeError> {
    let root = Element::parse(octets, "bundleDescription")?;
    let id = root.first("userServiceDescription").and_then(|service| service.attribute("serviceId"));
    id.map(str::to_owned).ok_or_else(|| unreadable("it names no service"))
}

pub(crate) fn schedule(span: &Range<DateTime<Utc>>) -> String {
    let session = Element::new("sessionSchedule")
        .with_children([Element::leaf("start", time(span.start)), Element::leaf("stop", time(span.end))]);
    Element::within("urn:3gpp:metadata:2011:MBMS:scheduleDescription", "scheduleDescription")
        .with_child(Element::new("serviceSchedule").with_child(session))
        .document()
}

pub(crate) fn read_schedule(octets: &[u8]) -> Result<Range<DateTime<Utc>>, DecodeError> {
    let root = Element::parse(octets, "scheduleDescription")?;
    let span = root.value("start").zip(root.value("stop")).map(|(start, stop)| start..stop);
    span.filter(|span| !span.is_empty()).ok_or_else(|| unreadable("it has no start and stop"))
}

pub(crate) fn procedures(repair: &FileRepair) -> String {
    let procedure = Element::new("postFileRepair")
        .with_attribute("offsetTime", repair.offset_seconds)
        .with_attribute("randomTimePeriod", repair.period_seconds)
        .with_child(Element::leaf("serviceURI", &repair.url));
    Element::within("urn:3gpp:metadata:2005:MBMS:associatedProcedure", "associatedProcedureDescription")
        .with_child(procedure)
        .document()
}

pub(crate) fn read_procedures(octets: &[u8]) -> Result<FileRepair, DecodeError> {
    let root = Element::parse(octets, "associatedProcedureDescription")?;
    let read = |procedure: &Element| {
        let seconds = |name| procedure.attribute(name).map_or(Some(0), |text| text.parse().ok());
        Some(FileRepair {
            url: procedure.value("serviceURI")?,
            offset_seconds: seconds("offsetTime")?,
            period_seconds: seconds("randomTimePeriod")?,
        })
    };
    root.first("postFileRepair").and_then(read).ok_or_else(|| unreadable("it describes no repair"))
}
