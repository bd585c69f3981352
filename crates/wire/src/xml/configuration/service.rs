//! The service configuration.

use super::{Document, Element, Switches, number, protection, required, stated};
use crate::DecodeError;

const SWITCHES: [&str; 2] = ["confidentiality-protection", "integrity-protection"];
const PRIORITIES: [&str; 3] =
    ["normal-resource-priority", "imminent-peril-resource-priority", "emergency-resource-priority"];

/// What holds for every user of a network (TS 24.484 10.4). Sizes are in octets.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ServiceConfiguration {
    pub domain: String,
    pub text_size: Option<u64>,
    pub signalling_size: Option<u64>,
    pub file_size: Option<u64>,
    pub auto_receive_size: Option<u64>,
    /// Whether XML must be encrypted, and whether signed. The schema's default is that it must.
    pub protection: Switches,
    /// The Resource-Priority values for normal, imminent peril and emergency.
    pub resource_priorities: [Option<String>; 3],
}

impl Document for ServiceConfiguration {
    const MEDIA_TYPE: &'static str = "application/vnd.3gpp.mcdata-service-config+xml";

    fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "service-configuration-info")?;
        let parameters = required(&root, "service-configuration-params")?;
        let on_network = parameters.first("on-network").unwrap_or(parameters);
        let priority = |name| {
            let element = parameters.first(name)?;
            let namespace: String = element.value("resource-priority-namespace")?;
            Some(format!("{namespace}.{}", element.value::<String>("resource-priority-priority")?))
        };
        // The same two names stand under the protection between servers, which is not a client's affair.
        let signalling = on_network.first("signalling-protection");
        Ok(Self {
            domain: parameters.attribute("domain").unwrap_or_default().to_owned(),
            text_size: number(on_network, "max-data-size-sds-bytes")?,
            signalling_size: number(on_network, "max-payload-size-sds-cplane-bytes")?,
            file_size: number(on_network, "max-data-size-fd-bytes")?,
            auto_receive_size: number(on_network, "max-data-size-auto-recv-bytes")?,
            protection: signalling.map(|it| protection(it, SWITCHES)).transpose()?.unwrap_or_default(),
            resource_priorities: PRIORITIES.map(priority),
        })
    }

    fn encode(&self) -> String {
        let sizes = Element::new("tx-and-rx-control")
            .with_value("max-data-size-sds-bytes", self.text_size)
            .with_value("max-payload-size-sds-cplane-bytes", self.signalling_size)
            .with_value("max-data-size-fd-bytes", self.file_size)
            .with_value("max-data-size-auto-recv-bytes", self.auto_receive_size);
        let switches = Element::new("signalling-protection").with_children(stated(SWITCHES, self.protection));
        let priorities = PRIORITIES.iter().zip(&self.resource_priorities).filter_map(|(name, value)| {
            let (namespace, priority) = value.as_ref()?.split_once('.')?;
            Some(Element::new(name).with_children([
                Element::leaf("resource-priority-namespace", namespace),
                Element::leaf("resource-priority-priority", priority),
            ]))
        });
        let additions = Element::new("anyExt").with_children(priorities);
        let on_network = Element::new("on-network").with_children([sizes, switches, additions]);
        let parameters = Element::new("service-configuration-params").with_attribute("domain", &self.domain);
        Element::within("urn:3gpp:ns:mcdataServiceConfig:1.0", "service-configuration-info")
            .with_child(parameters.with_child(on_network))
            .document()
    }
}
