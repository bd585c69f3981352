//! REGISTER (7.2.1, RFC 3261 10).

use mcdata_transport::sip::{Leg, Method, Response};
use mcdata_wire::header;

use super::{exchange::Exchange, lifetime, seconds};
use crate::{LinkFailure, Profile};

const REGISTRATION_SECONDS: u32 = 3600;

pub(super) struct Registration {
    leg: Leg,
    pub(super) has_service_route: bool,
}

impl Registration {
    pub(super) fn new(profile: &Profile) -> Self {
        Self { leg: Leg::new(&profile.identity(), &profile.identity()), has_service_route: false }
    }

    /// Gives the seconds that were granted.
    pub(super) async fn register(&mut self, exchange: &Exchange<'_>) -> Result<u32, LinkFailure> {
        let mut expires = REGISTRATION_SECONDS;
        let mut response = self.send(exchange, expires).await?;
        if let (423, Some(minimum)) = (response.status, seconds(response.headers.get("Min-Expires"))) {
            expires = minimum;
            response = self.send(exchange, expires).await?;
        }
        // Behind a NAT, the contact must be the address that the registrar sees (RFC 3581).
        if let Some(seen) = exchange.connection.other_address_in(&response).filter(|_| response.is_success())
        {
            self.send(exchange, 0).await?;
            exchange.connection.set_public_address(seen);
            response = self.send(exchange, expires).await?;
        }
        let response = exchange.check(response)?;
        let route: Vec<_> = response.headers.values("Service-Route").map(str::to_owned).collect();
        self.has_service_route = !route.is_empty();
        exchange.connection.set_service_route(route);

        // The answer lists every device's contact. If ours has been rewritten, any of them may be it.
        let address = format!("@{};", exchange.connection.public_address());
        let contacts = || response.headers.values("Contact");
        let is_own = |contact: &&str| contact.replace('>', ";").contains(&address);
        let is_listed = contacts().any(|contact| is_own(&contact));
        let granted = contacts()
            .filter(|contact| !is_listed || is_own(contact))
            .map(|contact| seconds(header::parameter(contact, "expires")).unwrap_or(lifetime(&response)));
        match granted.min().unwrap_or(lifetime(&response)) {
            0 if is_listed || contacts().next().is_none() => Err(LinkFailure::Forgotten),
            granted => Ok(granted.min(expires)),
        }
    }

    pub(super) async fn send(&self, exchange: &Exchange<'_>, expires: u32) -> Result<Response, LinkFailure> {
        let request =
            self.leg.request(Method::Register, format!("sip:{}", exchange.profile.identity().host()));
        let request = request.with_header("Contact", exchange.contact()).with_header("Supported", "path");
        exchange.send(exchange.profile.trial.add_to(request.with_header("Expires", expires))).await
    }
}
