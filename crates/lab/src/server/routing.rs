//! Checks a request, and hands it to the procedure that it is for.

use std::sync::Arc;

use derive_new::new;
use mcdata_transport::sip::{Incoming, Method, Request, Response};
use mcdata_wire::{
    Body, Service,
    binary::{FileDisposition, Message},
    header,
    sdp::Direction,
    xml::RequestType,
};

use super::{
    Boxes,
    clients::{locations::Locations, watchers::Watchers},
    relaying::{audience::Admission, delivery::Delivery},
};
use crate::{
    Tasks,
    documents::Documents,
    keys::Gms,
    server::{
        Bearers, Caller, Calls, DeferredLists, Emergencies, MediaFiles, Offers, Outcome, Peer, Plane,
        Registrar, Releases, Reports, Sessions, Texts,
        clients::documents::{discovery, watch_documents},
        refusal::{self, Refused},
    },
};

/// The checks that every request but REGISTER must pass.
pub(super) fn read(peer: &Peer, request: &Request) -> Result<(Service, Body), Refused> {
    let registered = peer.identity().ok_or(refusal::UNKNOWN_USER)?;
    let naming = ["P-Preferred-Identity", "P-Asserted-Identity", "From"];
    if naming.iter().find_map(|name| request.address(name)) != Some(registered) {
        return Err(Refused::plain(403));
    }
    // Reports on bearers have an address of their own (6.3.1.1).
    let addressed = header::address(&request.uri);
    let is_for_mbms =
        request.method == Method::Message && addressed.as_ref() == Some(&peer.directory.mbms_psi);
    if !is_for_mbms && addressed.as_ref() != Some(&peer.directory.psi) {
        return Err(Refused::plain(404));
    }
    let service =
        ["P-Preferred-Service", "P-Asserted-Service"].iter().find_map(|name| request.headers.get(name));
    let service = service.and_then(Service::from_icsi).ok_or(Refused::plain(403))?;
    // That one's resource list names documents, not users.
    let is_for_documents = request.headers.get("Event").map(header::essence) == Some("xcap-diff");
    let body = if is_for_documents { Ok(Body::default()) } else { peer.open(request.raw()) };
    // After a restart the server has no key, and the client must hear that it is not known.
    let is_stranger = peer.key_owner().is_none()
        && peer.directory.kms.is_some()
        && peer.binding().is_none()
        && request.method != Method::Publish;
    let body = body.map_err(|refused| if is_stranger { refusal::UNKNOWN_USER } else { refused })?;
    if is_for_mbms == body.usage.is_some() { Ok((service, body)) } else { Err(Refused::plain(403)) }
}

#[derive(new)]
pub(crate) struct Router {
    registrar: Arc<Registrar>,
    watchers: Arc<Watchers>,
    locations: Arc<Locations>,
    boxes: Arc<Boxes>,
    admission: Arc<Admission>,
    documents: Option<Arc<Documents>>,
    gms: Arc<Gms>,
    bearers: Arc<Bearers>,
    emergencies: Arc<Emergencies>,
    calls: Arc<Calls>,
    texts: Arc<Texts>,
    sessions: Arc<Sessions>,
    offers: Arc<Offers>,
    media_files: Arc<MediaFiles>,
    deferred: Arc<DeferredLists>,
    reports: Arc<Reports>,
    releases: Arc<Releases>,
    tasks: Tasks,
}

impl Router {
    pub(super) async fn serve(self: &Arc<Self>, peer: &Arc<Peer>, incoming: Incoming) {
        if incoming.request.method == Method::Invite {
            self.tasks.spawn(self.clone().invite(peer.clone(), incoming));
        } else {
            self.outcome(peer, &incoming.request).carry_out(incoming, &self.tasks).await;
        }
    }

    pub(super) fn outcome(&self, peer: &Arc<Peer>, request: &Request) -> Outcome {
        self.handle(peer, request).unwrap_or_else(|refused| refused.to(request, peer).into())
    }

    async fn invite(self: Arc<Self>, peer: Arc<Peer>, incoming: Incoming) {
        let place = peer.calls.try_acquire().map_err(|_| Refused::plain(486));
        let read = place.and_then(|place| Ok((place, self.calls.read(&peer, &incoming.request)?)));
        let (_place, invite) = match read {
            Ok(read) => read,
            Err(refused) => return refused.answer(incoming, &peer).await,
        };
        if let Some(response) = self.admission.redirect(&invite.sender, &invite.body, &incoming.request) {
            incoming.respond(response).await;
            return;
        }
        // A long text to an ad hoc group has a session's request type.
        let kind = invite
            .body
            .info()
            .request_type
            .filter(|it| !it.is_ad_hoc() || invite.offer.terms.direction != Direction::SendOnly);
        let is_session = kind.is_some_and(RequestType::is_session);
        match invite.service {
            Service::FileDistribution => self.media_files.take(invite, incoming).await,
            _ if is_session => self.sessions.take(invite, incoming).await,
            _ => self.texts.take_long(invite, incoming).await,
        }
    }

    fn handle(&self, peer: &Arc<Peer>, request: &Request) -> Result<Outcome, Refused> {
        if request.method == Method::Register {
            return self.registrar.register(peer, request).map(Outcome::from);
        }
        let (service, body) = read(peer, request)?;
        match (request.method, request.headers.get("Event").map(header::essence)) {
            (Method::Publish, Some("poc-settings")) => self.registrar.authorise(peer, request, body),
            (Method::Publish, Some("presence")) => self.registrar.publish(peer, request, body),
            (Method::Subscribe, Some("presence")) if Watchers::is_for(peer, &body) => {
                self.watchers.subscribe(peer, request, &body)
            }
            (Method::Subscribe, Some("presence")) => self.registrar.subscribe(peer, request, &body),
            (Method::Subscribe, Some("xcap-diff")) => {
                watch_documents(self.documents.clone(), &self.gms, peer, request)
            }
            (Method::Publish | Method::Subscribe, _) => Err(Refused::plain(489)),
            (Method::Message, _) => self.message(peer, request, service, body),
            _ => Err(Refused::plain(405)),
        }
    }

    /// A MESSAGE that has no content.
    fn general(&self, sender: &Caller, mut body: Body) -> Result<Vec<Delivery>, Refused> {
        let info = body.info().clone();
        if info.request_type == Some(RequestType::StoreControl) {
            sender.peer.directory.has_box(&sender.user).then_some(()).ok_or(refusal::NO_STORE)?;
            self.boxes.switch(&sender.user, info.stores_all.ok_or(refusal::STORE_UNCLEAR)?);
            Ok(Vec::new())
        } else if body.affiliation_command.is_some() {
            self.registrar.ask_another(sender, body)
        } else if let Some(location) = body.location.take_if(|_| !info.indicators.is_notification()) {
            self.locations.receive(sender, location, body.resource_list)
        } else {
            self.emergencies.request(sender, body).map(Vec::from_iter)
        }
    }

    fn message(
        &self,
        peer: &Arc<Peer>,
        request: &Request,
        service: Service,
        body: Body,
    ) -> Result<Outcome, Refused> {
        let sender = Caller::of(peer, request, service, &body)?;
        if body.usage.is_some() {
            return self.bearers.usage_report(&sender, body).map(Outcome::from);
        }
        if service == Service::General {
            return Ok(Outcome::new(Response::new(200), self.general(&sender, body)?));
        } else if let Some(response) = self.admission.redirect(&sender, &body, request) {
            return Ok(response.into());
        }
        let request_type = body.info().request_type;
        if request_type == Some(RequestType::Discovery) {
            return discovery(&sender, body.info());
        }
        let message = match (body.signalling.as_slice(), service) {
            ([], _) => return Err(refusal::BODY_MISSING),
            ([only], _) => Message::decode(only).map_err(|_| Refused::plain(400))?,
            (_, Service::FileDistribution) => return Err(refusal::NOT_ONE_FD_MESSAGE),
            _ => return Err(Refused::plain(400)),
        };
        let then = match (service, message) {
            (Service::ShortData, Message::SdsSignalling(text)) => {
                return self.texts.relay(&sender, &text, body, Plane::Signalling);
            }
            (Service::FileDistribution, Message::FdSignalling(about))
                if request_type == Some(RequestType::StoredReports) =>
            {
                return self.reports.stored_page(&sender.user, request, &about).map(|page| {
                    page.map(|it| peer.seal(it))
                        .into_iter()
                        .fold(Response::new(200), Response::with_body)
                        .into()
                });
            }
            (Service::FileDistribution, Message::FdSignalling(offer)) => {
                return self.offers.relay(&sender, offer, body);
            }
            (Service::FileDistribution, Message::FdHttpTermination { conversation, id, kind, elements }) => {
                return self.releases.by_message(&sender, request, (conversation, id), kind, &elements);
            }
            (Service::FileDistribution, Message::DeferredRequest) => {
                return Ok(Outcome::new(Response::new(200), self.deferred.answer(&sender)));
            }
            (Service::ShortData, Message::SdsNotification(it)) => {
                self.reports.relay(&sender.user, it.kind.into(), &it.about, body)
            }
            (Service::FileDistribution, Message::FdNotification(it)) => {
                // One reading of 12.2.2.1 has a download with no report asked for told to the server alone.
                if body.resource_list.is_none() && it.kind == FileDisposition::Completed {
                    return Ok(Response::new(200).into());
                }
                self.reports.relay(&sender.user, it.kind.into(), &it.about, body)
            }
            (Service::FileDistribution, _) => Err(refusal::NOT_ONE_FD_MESSAGE),
            _ => Err(Refused::plain(403)),
        }?;
        Ok(Outcome::new(Response::new(202), then))
    }
}
