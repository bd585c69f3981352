//! REGISTER (7.2.1, RFC 3261 10).

use mcdata_transport::sip::{Method, Response};
use mcdata_wire::{Service, header};

use super::{SignIn, lifetime, seconds};
use crate::{Failure, request::contact};

const REGISTRATION_SECONDS: u32 = 3600;

impl SignIn<'_> {
    /// The instance lets a registrar replace the contact of an earlier connection (RFC 5626 4.1).
    pub(super) fn contact(&self) -> String {
        let voice = if self.profile.habits.mcptt_tag { ";+g.3gpp.mcptt" } else { "" };
        let parameters = format!(
            "{}{voice};+sip.instance=\"<{}>\"",
            Service::contact_parameters(),
            self.client.id().as_str()
        );
        contact(&self.profile, self.connection, &parameters)
    }

    /// Gives the seconds that were granted.
    pub(super) async fn register(&mut self) -> Result<u32, Failure> {
        let mut expires = REGISTRATION_SECONDS;
        let mut response = self.send_register(expires).await?;
        if let (423, Some(minimum)) = (response.status, seconds(response.headers.get("Min-Expires"))) {
            expires = minimum;
            response = self.send_register(expires).await?;
        }
        // Behind a NAT, the contact must be the address that the registrar sees (RFC 3581).
        if let Some(seen) = self.connection.other_address_in(&response).filter(|_| response.is_success()) {
            self.send_register(0).await?;
            self.connection.set_public_address(seen);
            response = self.send_register(expires).await?;
        }
        let response = self.check(response)?;
        let route: Vec<_> = response.headers.values("Service-Route").map(str::to_owned).collect();
        self.has_service_route = !route.is_empty();
        self.connection.set_service_route(route);

        // The answer lists every device's contact. If ours has been rewritten, any of them may be it.
        let address = format!("@{};", self.connection.public_address());
        let contacts = || response.headers.values("Contact");
        let is_own = |contact: &&str| contact.replace('>', ";").contains(&address);
        let is_listed = contacts().any(|contact| is_own(&contact));
        let granted = contacts()
            .filter(|contact| !is_listed || is_own(contact))
            .map(|contact| seconds(header::parameter(contact, "expires")).unwrap_or(lifetime(&response)));
        match granted.min().unwrap_or(lifetime(&response)) {
            0 if is_listed || contacts().next().is_none() => Err(Failure::Forgotten),
            granted => Ok(granted.min(expires)),
        }
    }

    pub(super) async fn send_register(&self, expires: u32) -> Result<Response, Failure> {
        let request =
            self.registration.request(Method::Register, format!("sip:{}", self.profile.identity().host()));
        let request = request.with_header("Contact", self.contact()).with_header("Supported", "path");
        self.send(request.with_header("Expires", expires)).await
    }
}
