//! Registration, service authorisation (7.3), affiliation (8.3) and functional aliases (22.2.2).

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use derive_new::new;
use futures_util::FutureExt;
use mcdata_steering::Habit;
use mcdata_transport::sip::{Leg, Method, Request, Response};
use mcdata_wire::{
    Body, GroupId, Service, SipUri, UserId, header, media_type,
    xml::{ClientPresence, Entry, EntryStatus, Info, Presence, RequestType, Topic},
};
use tokio::time::Instant;
use uuid::Uuid;

use super::{
    locations::Locations,
    peer::{Binding, Registration, TIME_TO_REGISTER},
    watchers::Watchers,
};
use crate::{
    directory::Directory,
    server::{
        Bearers, Bindings, Caller, Delivery, Emergencies, Mail, Outcome, Peer, Sessions, dispatch,
        refusal::{self, Refused},
        relaying::mail::StoredMessage,
    },
};

/// Whether a publication or subscription is to last, or to end. Nothing between is allowed (8.3.2.3).
pub(super) fn is_lasting(request: &Request) -> Result<bool, Refused> {
    match request.headers.get("Expires").and_then(|seconds| seconds.parse::<u32>().ok()) {
        Some(0) => Ok(false),
        Some(u32::MAX) => Ok(true),
        _ => Err(Refused::plain(423)),
    }
}

pub(super) fn contact_of(request: &Request) -> Result<String, Refused> {
    request.headers.get("Contact").and_then(header::uri).map(str::to_owned).ok_or(Refused::plain(400))
}

pub(super) fn granted(is_lasting: bool) -> Response {
    Response::new(200).with_header("Expires", if is_lasting { u32::MAX } else { 0 })
}

fn check_etag(request: &Request, held: Option<&str>) -> Result<(), Refused> {
    match request.headers.get("SIP-If-Match") {
        Some(given) if Some(given) != held => Err(Refused::plain(412)),
        _ => Ok(()),
    }
}

fn renew_etag(held: &mut Option<String>, response: Response) -> Response {
    response.with_header("SIP-ETag", held.insert(Uuid::new_v4().simple().to_string()))
}

/// The user's binding, if the request is about that same user.
fn own_binding(peer: &Peer, body: &Body) -> Result<Binding, Refused> {
    let binding = peer.binding().ok_or(refusal::UNKNOWN_USER)?;
    let about = body.info().request_uri.clone().ok_or(refusal::BODY_MISSING)?;
    if binding.user == about.into() { Ok(binding) } else { Err(Refused::plain(403)) }
}

pub(crate) async fn learn_of_token(peer: &Peer, request: &Request) {
    let directory = &peer.directory;
    if request.method == Method::Publish
        && directory.network.access.issuer.is_some()
        && let Some(token) = peer.open(request.raw()).ok().and_then(|body| body.info?.access_token)
    {
        directory.learn_of(&token).await;
    }
}

#[derive(new)]
pub(crate) struct Registrar {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
    bearers: Arc<Bearers>,
    emergencies: Arc<Emergencies>,
    locations: Arc<Locations>,
    mail: Arc<Mail>,
    sessions: Arc<Sessions>,
}

impl Registrar {
    pub(crate) fn register(&self, peer: &Arc<Peer>, request: &Request) -> Result<Response, Refused> {
        let identity = request.address("To").ok_or(Refused::plain(400))?;
        let contact = request.headers.values("Contact").next().ok_or(Refused::plain(400))?;
        let asked = header::parameter(contact, "expires").or(request.headers.get("Expires"));
        let asked = asked.and_then(|it| it.parse().ok());
        if let Some(minimum) = self.directory.network.access.min_registration_seconds
            && asked.is_some_and(|asked| asked > 0 && asked < minimum)
        {
            return Ok(Response::new(423).with_header("Min-Expires", minimum));
        }
        let lifetime =
            Duration::from_secs(asked.unwrap_or(u64::MAX)).min(self.directory.network.limits.registration());
        if !lifetime.is_zero() && !Service::General.is_named_in(contact) {
            return Err(Refused::plain(403));
        }
        let identity = Some(identity).filter(|_| !lifetime.is_zero());
        if peer.identity() != identity {
            self.bindings.unbind(peer);
        }
        let has_voice_tag = header::parameter(contact, "+g.3gpp.mcptt").is_some();
        let lapses_at = Instant::now() + if identity.is_some() { lifetime } else { TIME_TO_REGISTER };
        *peer.registration.lock() = Registration { identity, has_voice_tag, lapses_at };
        let (uri, seconds) = (header::uri(contact).unwrap_or_default(), lifetime.as_secs());
        Ok(Response::new(200)
            .with_header("Contact", format!("<{uri}>;expires={seconds}"))
            .with_header("Expires", seconds))
    }

    pub(crate) fn authorise(
        &self,
        peer: &Arc<Peer>,
        request: &Request,
        body: Body,
    ) -> Result<Outcome, Refused> {
        check_etag(request, peer.session().authorisation_etag.as_deref())?;
        if !is_lasting(request)? {
            self.bindings.unbind(peer);
            return Ok(granted(false).into());
        }
        let info = body.info.ok_or(refusal::BODY_MISSING)?;
        if !body.other.iter().any(|part| part.media_type() == media_type::POC_SETTINGS) {
            return Err(refusal::BODY_MISSING);
        }
        let token = info.access_token.unwrap_or_default();
        let user = self.directory.owner_of(&token).ok_or(refusal::AUTHORISATION_FAILED)?;
        if peer.key_owner().is_some_and(|owner| owner != user.id) {
            return Err(refusal::BAD_KEY);
        }
        let binding =
            Binding { user: user.id.clone(), client: info.client_id.ok_or(refusal::AUTHORISATION_FAILED)? };
        // A public identity is free to differ from the MCData ID, but not to be another user's.
        let registered_as = peer.identity().and_then(|identity| self.directory.user(&identity.into()));
        if registered_as.is_some_and(|other| other.id != user.id) {
            return Err(refusal::AUTHORISATION_FAILED);
        }
        let mut kept = Vec::new();
        // Behind a core, only a publication that replaces none shows that the client has started over.
        let has_started_over = peer.is_behind_core && request.headers.get("SIP-If-Match").is_none();
        if has_started_over || peer.binding().as_ref() != Some(&binding) {
            self.bindings.bind(peer, binding);
            self.bearers.announce_to(peer, &user.id);
            self.emergencies.repeat_ad_hoc(peer, &user.id);
            kept = self.mail.collect(&user.id);
            kept.extend(self.locations.configure(peer));
        }
        peer.session().token_ends_at =
            self.directory.sign_ins.holder(&token).map(|(_, left)| Instant::now() + left);
        Ok(Outcome::new(renew_etag(&mut peer.session().authorisation_etag, granted(true)), kept))
    }

    /// The 200 says nothing of any group or alias. Only the NOTIFY does, from which a refused one is simply absent.
    pub(crate) fn publish(
        &self,
        peer: &Arc<Peer>,
        request: &Request,
        body: Body,
    ) -> Result<Outcome, Refused> {
        let topic = body.presence.as_ref().map_or(Topic::Affiliation, |presence| presence.topic);
        if topic == Topic::Affiliation && Watchers::is_for(peer, &body) {
            return self.publish_for_another(peer, request, body);
        }
        own_binding(peer, &body)?;
        peer.with_topic(topic, |published| check_etag(request, published.etag.as_deref()))?;
        let is_lasting = is_lasting(request)?;
        if is_lasting && body.presence.is_none() {
            return Err(refusal::BODY_MISSING);
        }
        let response = peer.with_topic(topic, |published| {
            published.implicit.retain(|_| is_lasting);
            renew_etag(&mut published.etag, granted(is_lasting))
        });
        Ok(self.apply(peer, topic, body.presence, is_lasting, response))
    }

    /// The mandatory mode (8.3.2.3), which is a dispatcher's. A document that names no client of that user changes nothing.
    fn publish_for_another(&self, peer: &Peer, request: &Request, body: Body) -> Result<Outcome, Refused> {
        peer.binding().filter(|it| self.directory.is_dispatcher(&it.user)).ok_or(Refused::plain(403))?;
        let is_lasting = is_lasting(request)?;
        let user = body.info().request_uri.clone().ok_or(refusal::BODY_MISSING)?.into();
        let presence = body.presence.ok_or(refusal::BODY_MISSING)?;
        let is_named = |it: &Arc<Peer>| {
            it.binding().is_some_and(|own| presence.clients.iter().any(|it| it.client == own.client))
        };
        let client =
            self.bindings.of(&user, None).into_iter().find(is_named).filter(|_| presence.user == Some(user));
        let Some(client) = client else { return Ok(granted(is_lasting).into()) };
        client.with_topic(Topic::Affiliation, |it| it.implicit.clear());
        Ok(self.apply(&client, Topic::Affiliation, Some(presence), is_lasting, granted(is_lasting)))
    }

    /// The negotiated mode (8.3.2.8).
    pub(crate) fn ask_another(&self, sender: &Caller, body: Body) -> Result<Vec<Delivery>, Refused> {
        self.directory.is_dispatcher(&sender.user).then_some(()).ok_or(Refused::plain(403))?;
        let user = body.info().request_uri.clone().ok_or(refusal::NO_TARGET)?.into();
        let info = Info { calling_user: Some(sender.user.clone()), ..Info::default() };
        let command = StoredMessage::new(
            Service::General,
            Body { affiliation_command: body.affiliation_command, ..info.into() },
        );
        let deliveries: Vec<_> =
            self.bindings.of(&user, None).iter().filter_map(|it| it.message(&command)).collect();
        if deliveries.is_empty() { Err(Refused::plain(404)) } else { Ok(deliveries) }
    }

    /// Gives a client what a publication asks for, as far as it may have that.
    fn apply(
        &self,
        peer: &Arc<Peer>,
        topic: Topic,
        presence: Option<Presence>,
        is_lasting: bool,
        response: Response,
    ) -> Outcome {
        let Some(binding) = peer.binding() else { return response.into() };
        let (publish_id, tuples, takes_over) =
            presence.map(|it| (it.publish_id, it.clients, it.takes_over)).unwrap_or_default();
        let own = tuples.into_iter().filter(|tuple| is_lasting && tuple.client == binding.client);
        let user = self.directory.user(&binding.user);
        let mut held = BTreeSet::new();
        let is_allowed = |uri: &SipUri| match topic {
            Topic::Affiliation => self.directory.is_member(&binding.user, &uri.clone().into()),
            Topic::Aliases => {
                user.is_some_and(|user| user.aliases.contains(&uri.clone().into()))
                    && self.make_room(&binding.user, uri, takes_over, &mut held)
            }
        };
        let most = self.directory.network.access.max_affiliations.filter(|_| topic == Topic::Affiliation);
        let asked = own.flat_map(|tuple| tuple.entries).map(|entry| entry.uri);
        let allowed: BTreeSet<_> = asked.filter(is_allowed).take(most.unwrap_or(usize::MAX)).collect();
        let joined = peer.with_topic(topic, |published| {
            published.held = held;
            let before = std::mem::replace(&mut published.active, &allowed | &published.implicit);
            &published.active - &before
        });
        self.bindings.note_change();
        let joined: Vec<GroupId> =
            joined.into_iter().filter(|_| topic == Topic::Affiliation).map(Into::into).collect();
        joined.iter().for_each(|group| self.emergencies.repeat(peer, group));
        let notification = peer.presence(topic, publish_id, true);
        let then = notification.into_iter().chain(self.mail.collect(&binding.user)).collect();
        let work = (!joined.is_empty())
            .then(|| self.sessions.clone().invite_latecomer(peer.clone(), joined).boxed());
        Outcome { response, then, work }
    }

    /// Says whether a user can have an alias now (22.2.2.3.3). One that could be taken over is added to `held`.
    fn make_room(&self, user: &UserId, uri: &SipUri, takes_over: bool, held: &mut BTreeSet<SipUri>) -> bool {
        let alias = uri.clone().into();
        let Some(rules) = self.directory.network.aliases.iter().find(|it| it.id == alias) else {
            return true;
        };
        let holders = self.bindings.holding(&alias, &self.directory);
        let users: BTreeSet<_> = holders.iter().filter_map(|it| Some(it.binding()?.user)).collect();
        if users.contains(user) || users.len() < rules.holders.get() {
            return true;
        } else if !(rules.take_over && takes_over) {
            held.extend(rules.take_over.then(|| uri.clone()));
            return false;
        }
        for holder in users.first().into_iter().flat_map(|it| self.bindings.of(it, None)) {
            holder.with_topic(Topic::Aliases, |it| it.active.remove(uri));
            dispatch(holder.presence(Topic::Aliases, None, true));
        }
        true
    }

    pub(crate) fn subscribe(
        &self,
        peer: &Arc<Peer>,
        request: &Request,
        body: &Body,
    ) -> Result<Outcome, Refused> {
        own_binding(peer, body)?;
        let is_for_aliases = body.info().request_type == Some(RequestType::AliasStatus);
        let topic = if is_for_aliases { Topic::Aliases } else { Topic::Affiliation };
        let is_lasting = is_lasting(request)?;
        let target = contact_of(request)?;
        peer.with_topic(topic, |published| {
            let running =
                published.subscription.take().map(|(leg, _)| leg).filter(|leg| leg.carries(request));
            published.subscription = Some((running.unwrap_or_else(|| Leg::answering(request)), target));
        });
        let then = peer.presence(topic, None, is_lasting);
        peer.with_topic(topic, |published| published.subscription.take_if(|_| !is_lasting));
        Ok(Outcome::new(
            granted(is_lasting).with_header("Contact", format!("<{}>", peer.directory.psi)),
            then,
        ))
    }
}

impl Peer {
    /// The NOTIFY that tells a subscribed client its groups or its aliases.
    pub(crate) fn presence(
        self: &Arc<Self>,
        topic: Topic,
        publish_id: Option<String>,
        is_lasting: bool,
    ) -> Option<Delivery> {
        let Binding { user, client } = self.binding()?;
        let entry = |status| move |uri: &SipUri| Entry { uri: uri.clone(), status: Some(status) };
        let (request, entries) = self.with_topic(topic, |published| {
            let (leg, target) = published.subscription.as_ref()?;
            let entries = published
                .active
                .iter()
                .map(entry(EntryStatus::Active))
                .chain(published.held.iter().map(entry(EntryStatus::Held)));
            Some((leg.request(Method::Notify, target), entries.collect()))
        })?;
        let (client, publish_id) =
            if self.meets(Habit::NotifyByUser) { (user.as_str().into(), None) } else { (client, publish_id) };
        let clients = vec![ClientPresence { client, entries }];
        let presence = Some(Presence { topic, user: Some(user), clients, publish_id, takes_over: false });

        // In the lane of the repeated alerts, so that a client has heard those by the time that it is affiliated.
        Some(self.notify_of_presence(request, is_lasting, Body { presence, ..Body::default() }).urgent())
    }

    pub(super) fn notify_of_presence(
        self: &Arc<Self>,
        request: Request,
        is_lasting: bool,
        body: Body,
    ) -> Delivery {
        let state =
            if is_lasting { &format!("active;expires={}", u32::MAX) } else { "terminated;reason=timeout" };
        self.notify(request, "presence", state, self.seal(body))
    }
}
