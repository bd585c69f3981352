//! The UE initial configuration.

use super::{Document, Element, Switches, protection, required, stated, unreadable};
use crate::{DecodeError, SipUri};

const SWITCHES: [&str; 2] = ["integrity-protection-enabled", "confidentiality-protection-enabled"];
const TIMERS: [&str; 5] = ["T100", "T101", "T103", "T104", "T132"];

/// Where a network's servers are (TS 24.484 7.2). It is read before anyone signs in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InitialConfiguration {
    pub domain: String,
    /// The participating function.
    pub server: SipUri,
    pub authorisation_endpoint: Option<String>,
    pub token_endpoint: Option<String>,
    pub client_id: Option<String>,
    pub profile_index: Option<u32>,
    /// The XCAP root of the user profile and the service configuration, and who tells of their changes.
    pub configuration_root: Option<String>,
    pub configuration_server: Option<SipUri>,
    /// The same for group documents.
    pub group_root: Option<String>,
    pub group_server: Option<SipUri>,
    pub key_server: Option<String>,
    /// Whether XML must be signed, and whether encrypted.
    pub protection: Switches,
    pub lab: Option<LabHints>,
}

/// An extension, by which a lab says that it is a simulation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LabHints {
    /// No standard document names the SIP proxy, which a handset learns from its radio network.
    pub proxy: String,
}

impl Document for InitialConfiguration {
    const MEDIA_TYPE: &'static str = "application/vnd.3gpp.mcptt-ue-init-config+xml";

    fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "mcptt-UE-initial-configuration")?;
        let server: SipUri = required(&root, "MCData-Service-Details")?
            .value("Server-URI")
            .ok_or_else(|| unreadable("its <Server-URI> for MCData is not a SIP address"))?;
        let index = root.first("Default-user-profile").and_then(|it| it.attribute("user-profile-index"));
        Ok(Self {
            domain: root.attribute("domain").unwrap_or(server.host()).to_owned(),
            authorisation_endpoint: root.value("idms-auth-endpoint"),
            token_endpoint: root.value("idms-token-endpoint"),
            client_id: root.value("Idm-Client-Id"),
            profile_index: index.and_then(|index| index.parse().ok()),
            configuration_root: root.value("CMS-XCAP-root-URI"),
            configuration_server: root.value("cms"),
            group_root: root.value("GMS-XCAP-root-URI"),
            group_server: root.value("GMS-URI"),
            key_server: root.value("kms"),
            protection: protection(&root, SWITCHES)?,
            lab: root.first("simulation").and_then(|it| Some(LabHints { proxy: it.value("sip-proxy")? })),
            server,
        })
    }

    fn encode(&self) -> String {
        let servers = Element::new("App-Server-Info")
            .with_value("idms-auth-endpoint", self.authorisation_endpoint.as_ref())
            .with_value("idms-token-endpoint", self.token_endpoint.as_ref())
            .with_value("gms", self.group_server.as_ref())
            .with_value("cms", self.configuration_server.as_ref())
            .with_value("kms", self.key_server.as_ref());
        let details = Element::new("MCData-Service-Details")
            .with_child(Element::leaf("IPv6-Required", false))
            .with_child(Element::leaf("Server-URI", &self.server));
        let hints = self.lab.as_ref().map(|lab| {
            Element::within("urn:x-mcdata-console:lab:1.0", "simulation")
                .with_child(Element::leaf("sip-proxy", &lab.proxy))
        });
        let additions = Element::new("anyExt")
            .with_child(details)
            .with_value("Idm-Client-Id", self.client_id.as_ref())
            .with_children(hints);
        let on_network = Element::new("on-network")
            .with_child(Element::new("Timers").with_children(TIMERS.map(|name| Element::leaf(name, 2))))
            .with_child(servers)
            .with_value("GMS-URI", self.group_server.as_ref())
            .with_value("GMS-XCAP-root-URI", self.group_root.as_ref())
            .with_value("CMS-XCAP-root-URI", self.configuration_root.as_ref())
            .with_children(stated(SWITCHES, self.protection));
        let default_profile =
            |index| Element::new("Default-user-profile").with_attribute("user-profile-index", index);
        Element::within("urn:3gpp:mcptt:mcpttUEinitConfig:1.0", "mcptt-UE-initial-configuration")
            .with_attribute("domain", &self.domain)
            .with_children(self.profile_index.map(default_profile))
            .with_child(on_network.with_child(additions))
            .document()
    }
}
