//! The services' identifiers and feature tags, and the headers that name them.

use percent_encoding::percent_decode_str;

use crate::header;

/// The MCData service that a SIP request belongs to (6.2.4.1).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Service {
    /// Sign-in, affiliation and alerts.
    General,
    ShortData,
    FileDistribution,
}

impl Service {
    const ALL: [Self; 3] = [Self::General, Self::ShortData, Self::FileDistribution];

    /// The value for P-Preferred-Service and P-Asserted-Service.
    pub fn icsi(self) -> &'static str {
        match self {
            Self::General => "urn:urn-7:3gpp-service.ims.icsi.mcdata",
            Self::ShortData => "urn:urn-7:3gpp-service.ims.icsi.mcdata.sds",
            Self::FileDistribution => "urn:urn-7:3gpp-service.ims.icsi.mcdata.fd",
        }
    }

    fn feature_tag(self) -> &'static str {
        match self {
            Self::General => "+g.3gpp.mcdata",
            Self::ShortData => "+g.3gpp.mcdata.sds",
            Self::FileDistribution => "+g.3gpp.mcdata.fd",
        }
    }

    pub fn from_icsi(icsi: &str) -> Option<Self> {
        let icsi = percent_decode_str(icsi.trim()).decode_utf8_lossy();
        Self::ALL.into_iter().find(|service| service.icsi().eq_ignore_ascii_case(&icsi))
    }

    /// The two Accept-Contact values: by feature tag, then by ICSI.
    pub fn accept_contacts(self) -> [String; 2] {
        [
            format!("*;{};require;explicit", self.feature_tag()),
            format!("*;+g.3gpp.icsi-ref=\"{}\";require;explicit", self.escaped_icsi()),
        ]
    }

    /// Whether one Contact or Accept-Contact value lists this service's ICSI.
    pub fn is_named_in(self, value: &str) -> bool {
        header::parameter(value, "+g.3gpp.icsi-ref")
            .is_some_and(|list| list.split(',').any(|icsi| Self::from_icsi(icsi) == Some(self)))
    }

    /// The Contact parameters of a client that has every service (7.2.1).
    pub fn contact_parameters() -> String {
        let tags = Self::ALL.map(Self::feature_tag).join(";");
        let icsis = Self::ALL.map(Self::escaped_icsi).join(",");
        format!(";{tags};+g.3gpp.icsi-ref=\"{icsis}\"")
    }

    /// The Contact parameters of an INVITE for this service, and of its answer.
    pub fn dialog_parameters(self) -> String {
        format!(";{};+g.3gpp.icsi-ref=\"{}\"", self.feature_tag(), self.escaped_icsi())
    }

    fn escaped_icsi(self) -> String {
        self.icsi().replace(':', "%3A")
    }
}
