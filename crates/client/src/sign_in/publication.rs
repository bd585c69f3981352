//! PUBLISH: the authorisation (7.2.2), and the groups and aliases that are wanted (8.2.2, 22.2.1.2).

use mcdata_transport::sip::{Leg, Method, Request, Response};
use mcdata_wire::{
    Body, Service, SipUri, media_type,
    multipart::Part,
    xml::{self, ClientPresence, Entry, Info, Presence, RequestType, Topic},
};

use super::{FOREVER, SignIn, lifetime};
use crate::{Failure, request::service_request};

impl SignIn<'_> {
    pub(super) async fn authorise(&mut self, token: &str, expires: u32) -> Result<u32, Failure> {
        let info = Info {
            access_token: Some(token.to_owned()),
            client_id: Some(self.client.id().clone()),
            ..Info::default()
        };
        let settings = Part::new(
            media_type::POC_SETTINGS,
            xml::poc_settings(self.client.id(), self.profile.documents.profile_index(&self.profile)),
        );
        let body = Body { info: Some(info), other: vec![settings], ..Body::default() };
        let [by_tag, _] = Service::ShortData.accept_contacts();
        let mut request =
            self.publication("poc-settings", expires, &body).with_header("Accept-Contact", &by_tag);
        if let Some(etag) = &self.authorisation_etag {
            request = request.with_header("SIP-If-Match", etag);
        }
        let response = self.send(request).await?;
        if response.status == 412 && self.authorisation_etag.take().is_some() {
            return Err(Failure::Forgotten);
        }
        let response = self.check(response)?;
        self.authorisation_etag = response.headers.get("SIP-ETag").map(str::to_owned);
        Ok(lifetime(&response))
    }

    /// Always the whole set that is wanted. An empty one ends the publication.
    pub(super) async fn ask_for(
        &mut self,
        topic: Topic,
        wanted: &[SipUri],
        publish_id: &str,
    ) -> Result<u32, Failure> {
        let entries = wanted.iter().map(|uri| Entry { uri: uri.clone(), status: None }).collect();
        let presence = Presence {
            topic,
            user: Some(self.profile.user.clone()),
            clients: vec![ClientPresence { client: self.client.id().clone(), entries }],
            publish_id: Some(publish_id.to_owned()),
        };
        let body = Body { presence: Some(presence), ..self.about_own_user(None) };
        let etag = self.etags.remove(&topic);
        let request = || self.publication("presence", if wanted.is_empty() { 0 } else { FOREVER }, &body);
        let response = self.publish(request, etag.as_deref()).await?;
        if wanted.is_empty() {
            return Ok(FOREVER);
        }
        self.etags.extend(response.headers.get("SIP-ETag").map(|etag| (topic, etag.to_owned())));
        Ok(lifetime(&response))
    }

    /// Replaces an earlier publication, or starts anew if the server has lost that one (RFC 3903 5).
    async fn publish(&self, request: impl Fn() -> Request, etag: Option<&str>) -> Result<Response, Failure> {
        if let Some(etag) = etag {
            let response = self.send(request().with_header("SIP-If-Match", etag)).await?;
            if response.status != 412 {
                return self.check(response);
            }
        }
        self.check(self.send(request()).await?)
    }

    fn publication(&self, event: &str, expires: u32, body: &Body) -> Request {
        service_request(
            &self.profile,
            &Leg::new(&self.profile.identity(), &self.profile.server),
            Method::Publish,
            Service::General,
        )
        .with_header("Event", event)
        .with_header("Expires", expires)
        .with_body(body.clone().encode())
    }

    pub(super) fn about_own_user(&self, request_type: Option<RequestType>) -> Body {
        Body {
            info: Some(Info {
                request_type,
                request_uri: Some(self.profile.user.clone().into()),
                ..Info::default()
            }),
            ..Body::default()
        }
    }
}
