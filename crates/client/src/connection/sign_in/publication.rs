//! PUBLISH: the authorisation (7.2.2), and the groups and aliases that are wanted (8.2.2, 22.2.1.2).

use std::collections::BTreeMap;

use chrono::Utc;
use mcdata_gate::Sealed;
use mcdata_transport::sip::{Leg, Method, Request, Response};
use mcdata_wire::{
    Body, Service, SipUri, media_type,
    multipart::Part,
    xml::{self, ClientPresence, Entry, Info, Presence, Topic},
};

use super::{FOREVER, exchange::Exchange, lifetime};
use crate::LinkFailure;

#[derive(Default)]
pub(super) struct Publications {
    pub(super) authorisation_etag: Option<String>,
    etags: BTreeMap<Topic, String>,
}

impl Publications {
    pub(super) async fn authorise(
        &mut self,
        exchange: &Exchange<'_>,
        token: &str,
        expires: u32,
    ) -> Result<u32, LinkFailure> {
        let Exchange { link, profile, .. } = exchange;
        let client_id = Some(link.context.id.clone());
        let info = Info { access_token: Some(token.to_owned()), client_id, ..Info::default() };
        let settings = xml::poc_settings(&link.context.id, profile.documents.profile_index(profile));
        let other = vec![Part::new(media_type::POC_SETTINGS, settings)];
        let (body, new_key) = exchange.seal_authorisation(Body { other, ..info.into() }, expires > 0).await?;
        let [by_tag, _] = Service::ShortData.accept_contacts();
        let mut request =
            Self::request(exchange, "poc-settings", expires, &body).with_header("Accept-Contact", &by_tag);
        if let Some(etag) = &self.authorisation_etag {
            request = request.with_header("SIP-If-Match", etag);
        }
        let response = exchange.send(request).await?;
        if response.status == 412 && self.authorisation_etag.take().is_some() {
            return Err(LinkFailure::Forgotten);
        }
        let response = exchange.check(response)?;
        new_key.into_iter().for_each(|id| link.context.keys.change_hop(|hop| hop.adopt(id, Utc::now())));
        self.authorisation_etag = response.headers.get("SIP-ETag").map(str::to_owned);
        Ok(lifetime(&response))
    }

    /// Always the whole set that is wanted. An empty one ends the publication.
    pub(super) async fn ask_for(
        &mut self,
        exchange: &Exchange<'_>,
        topic: Topic,
        wanted: &[SipUri],
        publish_id: &str,
    ) -> Result<u32, LinkFailure> {
        let entries = wanted.iter().map(|uri| Entry { uri: uri.clone(), status: None }).collect();
        let presence = Presence {
            topic,
            user: Some(exchange.profile.user.clone()),
            clients: vec![ClientPresence { client: exchange.link.context.id.clone(), entries }],
            publish_id: Some(publish_id.to_owned()),
            takes_over: topic == Topic::Aliases && exchange.link.affiliations.wishes().takes_over,
        };
        let body = exchange.seal(Body { presence: Some(presence), ..exchange.about_own_user(None) })?;
        let etag = self.etags.remove(&topic);
        let request =
            || Self::request(exchange, "presence", if wanted.is_empty() { 0 } else { FOREVER }, &body);
        let response = Self::publish(exchange, request, etag.as_deref()).await?;
        if wanted.is_empty() {
            return Ok(FOREVER);
        }
        self.etags.extend(response.headers.get("SIP-ETag").map(|etag| (topic, etag.to_owned())));
        Ok(lifetime(&response))
    }

    /// Replaces an earlier publication, or starts anew if the server has lost that one (RFC 3903 5).
    async fn publish(
        exchange: &Exchange<'_>,
        request: impl Fn() -> Request,
        etag: Option<&str>,
    ) -> Result<Response, LinkFailure> {
        if let Some(etag) = etag {
            let response = exchange.send(request().with_header("SIP-If-Match", etag)).await?;
            if response.status != 412 {
                return exchange.check(response);
            }
        }
        exchange.check(exchange.send(request()).await?)
    }

    fn request(exchange: &Exchange<'_>, event: &str, expires: u32, body: &Sealed) -> Request {
        let leg = Leg::new(&exchange.profile.identity(), &exchange.profile.server);
        let request = exchange.request(&leg, Method::Publish);
        request.with_header("Event", event).with_header("Expires", expires).with_body(body.clone())
    }
}
