//! Registration, service authorisation (7.2), affiliation (8.2) and functional aliases (22.2), on one connection.

use std::{collections::BTreeMap, time::Duration};

use mcdata_transport::sip::{Connection, Leg, Method, Request, Response};
use mcdata_wire::{
    AliasId, Body, ClientId, Service, SipUri, header, media_type,
    multipart::Part,
    xml::{self, ClientPresence, Entry, Info, Presence, RequestType, Topic},
};
use uuid::Uuid;

use crate::{
    Profile, Refusal, SendError,
    request::{contact, service_request},
};

const REGISTRATION_SECONDS: u32 = 3600;
/// What publications and subscriptions must ask for (8.2.2).
const FOREVER: u32 = u32::MAX;

pub(crate) struct SignIn<'a> {
    profile: &'a Profile,
    client: &'a ClientId,
    connection: &'a Connection,
    registration: Leg,
    authorisation_etag: Option<String>,
    /// Each topic's dialog and remote target, once it has one.
    subscriptions: BTreeMap<Topic, (Leg, String)>,
    etags: BTreeMap<Topic, String>,
}

pub(crate) struct Granted {
    /// Half of the shortest lifetime that the server gave.
    pub(crate) renew_after: Duration,
    pub(crate) publications: Vec<Publication>,
}

/// A request for groups or aliases. Its 200 proves nothing: only a NOTIFY gives the result.
pub(crate) struct Publication {
    pub(crate) topic: Topic,
    pub(crate) wanted: Vec<SipUri>,
    /// The NOTIFY will carry this. `None` if the request was refused.
    pub(crate) id: Option<String>,
}

fn seconds(text: Option<&str>) -> Option<u32> {
    text?.parse().ok()
}

fn lifetime(response: &Response) -> u32 {
    seconds(response.headers.get("Expires")).unwrap_or(FOREVER)
}

impl<'a> SignIn<'a> {
    pub(crate) fn new(profile: &'a Profile, client: &'a ClientId, connection: &'a Connection) -> Self {
        let registration = Leg::new(&profile.identity(), &profile.identity());
        Self {
            profile,
            client,
            connection,
            registration,
            authorisation_etag: None,
            subscriptions: BTreeMap::new(),
            etags: BTreeMap::new(),
        }
    }

    /// Signs in, or refreshes every part of the sign-in.
    pub(crate) async fn renew(&mut self, aliases: &[AliasId]) -> Result<Granted, SendError> {
        let mut shortest = self.register(REGISTRATION_SECONDS).await?.min(self.authorise(FOREVER).await?);
        let groups: Vec<SipUri> = self.profile.groups.iter().map(|group| group.id.clone().into()).collect();
        let mut publications = Vec::new();
        for (topic, wanted) in [
            (Topic::Affiliation, groups),
            (Topic::Aliases, aliases.iter().cloned().map(Into::into).collect()),
        ] {
            if wanted.is_empty() && !self.subscriptions.contains_key(&topic) {
                continue;
            }
            // A user who is refused groups or aliases can still be reached one-to-one, so the sign-in stands.
            let id = Uuid::new_v4().simple().to_string();
            let watched = tolerate(self.subscribe(topic).await, topic)?;
            let published = tolerate(self.ask_for(topic, &wanted, &id).await, topic)?;
            shortest = [watched, published].into_iter().flatten().fold(shortest, u32::min);
            publications.push(Publication { topic, wanted, id: published.map(|_| id) });
        }
        Ok(Granted { renew_after: Duration::from_secs(shortest.max(1).into()) / 2, publications })
    }

    /// Clause 7.2.1A. Failures do not matter: the server lets the sign-in lapse by itself.
    pub(crate) async fn log_off(&mut self) {
        if self.authorisation_etag.is_some() {
            _ = self.authorise(0).await;
        }
        _ = self.register(0).await;
    }

    fn contact(&self) -> String {
        contact(self.profile, self.connection, &Service::contact_parameters())
    }

    async fn register(&mut self, mut expires: u32) -> Result<u32, SendError> {
        let mut response = self.send_register(expires).await?;
        if let (423, Some(minimum)) = (response.status, seconds(response.headers.get("Min-Expires"))) {
            expires = minimum;
            response = self.send_register(expires).await?;
        }
        let response = Refusal::check(response)?;
        let address = self.connection.local_address().to_string();
        let own_contact = response.headers.values("Contact").find(|contact| contact.contains(&address));
        let granted = seconds(own_contact.and_then(|contact| header::parameter(contact, "expires")));
        Ok(granted.unwrap_or(lifetime(&response)).min(expires))
    }

    async fn send_register(&mut self, expires: u32) -> Result<Response, SendError> {
        let domain = format!("sip:{}", self.profile.identity().host());
        let request = self.registration.request(Method::Register, domain);
        Ok(self
            .connection
            .send(request.with_header("Contact", self.contact()).with_header("Expires", expires))
            .await?)
    }

    async fn authorise(&mut self, expires: u32) -> Result<u32, SendError> {
        let info = Info {
            access_token: Some(self.profile.token.clone()),
            client_id: Some(self.client.clone()),
            ..Info::default()
        };
        let settings = Part::new(media_type::POC_SETTINGS, xml::poc_settings(self.client));
        let body = Body { info: Some(info), other: vec![settings], ..Body::default() };
        let [by_tag, _] = Service::ShortData.accept_contacts();
        let request =
            || self.publication("poc-settings", expires, &body).with_header("Accept-Contact", &by_tag);
        let response = self.publish(request, self.authorisation_etag.as_deref()).await?;
        self.authorisation_etag = response.headers.get("SIP-ETag").map(str::to_owned);
        Ok(lifetime(&response))
    }

    /// Always the whole set that is wanted. An empty one ends the publication.
    async fn ask_for(&mut self, topic: Topic, wanted: &[SipUri], publish_id: &str) -> Result<u32, SendError> {
        let entries = wanted.iter().map(|uri| Entry { uri: uri.clone(), status: None }).collect();
        let presence = Presence {
            topic,
            user: Some(self.profile.user.clone()),
            clients: vec![ClientPresence { client: self.client.clone(), entries }],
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

    async fn subscribe(&mut self, topic: Topic) -> Result<u32, SendError> {
        let filter = Part::new(media_type::SIMPLE_FILTER, xml::presence_filter(self.client));
        let request_type = (topic == Topic::Aliases).then_some(RequestType::AliasStatus);
        let body = Body { other: vec![filter], ..self.about_own_user(request_type) };
        loop {
            let is_refresh = self.subscriptions.contains_key(&topic);
            let (mut leg, uri) = self
                .subscriptions
                .remove(&topic)
                .unwrap_or((self.new_leg(), self.profile.server.to_string()));
            let request = service_request(self.profile, &mut leg, Method::Subscribe, Service::General)
                .with_header("Contact", self.contact())
                .with_header("Event", "presence")
                .with_header("Accept", media_type::PIDF)
                .with_header("Expires", FOREVER)
                .with_body(body.clone().encode());
            let response = self.connection.send(Request { uri: uri.clone(), ..request }).await?;
            if is_refresh && response.status == 481 {
                continue;
            }
            let response = Refusal::check(response)?;
            leg.establish(&response);
            let target = response.headers.get("Contact").and_then(header::uri).map_or(uri, str::to_owned);
            self.subscriptions.insert(topic, (leg, target));
            return Ok(lifetime(&response));
        }
    }

    /// Replaces an earlier publication, or starts anew if the server has lost that one (RFC 3903 5).
    async fn publish(
        &self,
        request: impl Fn() -> Request,
        etag: Option<&str>,
    ) -> Result<Response, SendError> {
        if let Some(etag) = etag {
            let response = self.connection.send(request().with_header("SIP-If-Match", etag)).await?;
            if response.status != 412 {
                return Refusal::check(response);
            }
        }
        Refusal::check(self.connection.send(request()).await?)
    }

    fn publication(&self, event: &str, expires: u32, body: &Body) -> Request {
        service_request(self.profile, &mut self.new_leg(), Method::Publish, Service::General)
            .with_header("Event", event)
            .with_header("Expires", expires)
            .with_body(body.clone().encode())
    }

    fn new_leg(&self) -> Leg {
        Leg::new(&self.profile.identity(), &self.profile.server)
    }

    fn about_own_user(&self, request_type: Option<RequestType>) -> Body {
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

/// Lets a lasting refusal pass, as `None`.
fn tolerate(result: Result<u32, SendError>, topic: Topic) -> Result<Option<u32>, SendError> {
    match result {
        Err(SendError::Refused(refusal)) if !refusal.is_passing() => {
            tracing::warn!(status = refusal.status, ?topic, "the server refused: {}", refusal.explain().1);
            Ok(None)
        }
        other => other.map(Some),
    }
}
