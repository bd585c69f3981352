//! Sends the requests of a sign-in, and judges their answers.

use std::sync::Arc;

use mcdata_gate::Sealed;
use mcdata_transport::sip::{Connection, Leg, Method, Request, Response};
use mcdata_wire::{
    Body, Service,
    protection::KeyId,
    xml::{Info, RequestType},
};

use crate::{
    LinkError, LinkFailure, Profile, Proxy, Refusal, Stage,
    connection::link::Link,
    keys::KmsError,
    rights::Policy,
    routes::sip::{contact, service_request},
};

pub(super) struct Exchange<'a> {
    pub(super) link: &'a Link,
    pub(super) profile: Arc<Profile>,
    pub(super) connection: &'a Connection,
    pub(super) proxy: &'a Proxy,
    pub(super) stage: Stage,
    /// Those that have been tried on this connection.
    pub(super) passwords: Vec<String>,
}

impl Exchange<'_> {
    /// The instance lets a registrar replace the contact of an earlier connection (RFC 5626 4.1).
    pub(super) fn contact(&self) -> String {
        let voice = if self.profile.habits.mcptt_tag { ";+g.3gpp.mcptt" } else { "" };
        let id = self.link.context.id.as_str();
        let parameters = format!("{}{voice};+sip.instance=\"<{id}>\"", Service::contact_parameters());
        contact(&self.profile, self.connection, &parameters)
    }

    /// A request of the sign-in, on a leg with the server or with a server of documents.
    pub(super) fn request(&self, leg: &Leg, method: Method) -> Request {
        service_request(&self.profile, leg.request(method, &self.profile.server), Service::General)
    }

    fn failure(&self, error: LinkError) -> LinkFailure {
        LinkFailure::Link { proxy: self.proxy.clone(), error }
    }

    pub(super) fn seal(&self, body: Body) -> Result<Sealed, LinkFailure> {
        self.link.context.seal(body).map_err(|error| self.failure(LinkError::Unwritable(error.to_string())))
    }

    /// Each that is to last brings a new CSK, if one is wanted and can be made.
    pub(super) async fn seal_authorisation(
        &self,
        body: Body,
        is_lasting: bool,
    ) -> Result<(Sealed, Option<KeyId>), LinkFailure> {
        if is_lasting && self.profile.wants_signalling_key() {
            let (body, profile) = (body.clone(), self.profile.clone());
            let sealing = self
                .link
                .context
                .slowly(move |gate| gate.seal_with_new_key(body, &profile.user, profile.server.as_str()));
            match sealing.await {
                Ok((sealed, id)) => return Ok((sealed, Some(id))),
                Err(error) if self.profile.switches().need_key() => {
                    return Err(KmsError::Unusable(error.to_string()).into());
                }
                Err(_) => self.link.context.keys.change_hop(|hop| *hop = Default::default()),
            }
        }
        Ok((self.seal(body)?, None))
    }

    pub(super) async fn send(&self, request: Request) -> Result<Response, LinkFailure> {
        self.connection.send(request).await.map_err(|error| self.failure(error))
    }

    /// A registrar may also answer a wrong password with 403, but then it has not said why. That is not believed of a
    /// password that has worked, and a second challenge is believed of it only the second time.
    pub(super) fn check(&self, response: Response) -> Result<Response, LinkFailure> {
        let is_unexplained = self.stage == Stage::Registration && response.warning().is_none();
        let mut proven = self.link.proven_password.lock();
        let is_proven = proven.is_some() && proven.as_ref() == self.passwords.last();
        match response.status {
            200..300 => Ok(response),
            401 | 407 if let Some(name) = response.unknown_challenge() => {
                Err(LinkFailure::UnknownChallenge(name))
            }
            401 | 407 if is_proven => {
                *proven = None;
                Err(LinkFailure::Refused(self.stage, Refusal::read(&response)))
            }
            401 | 407 if self.passwords.is_empty() => Err(LinkFailure::PasswordNeeded),
            401 | 407 => Err(LinkFailure::WrongPassword),
            403 if is_unexplained && !is_proven && self.connection.has_been_challenged() => {
                Err(LinkFailure::WrongPassword)
            }
            _ => Err(LinkFailure::Refused(self.stage, Refusal::read(&response))),
        }
    }

    pub(super) fn about_own_user(&self, request_type: Option<RequestType>) -> Body {
        Info { request_type, request_uri: Some(self.profile.user.clone().into()), ..Info::default() }.into()
    }
}
