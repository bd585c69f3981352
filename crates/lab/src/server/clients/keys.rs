//! The keys that pass between the server and a client: its CSK, up or down (TS 24.282 7.2.2, 7.2.5), and its groups' (TS 24.481 7.7).

use std::sync::Arc;

use chrono::Utc;
use futures_util::FutureExt;
use mcdata_gate::{
    hop,
    keys::{Carried, Identity, Key},
};
use mcdata_transport::sip::{Leg, Method, Request, Response};
use mcdata_wire::{
    Body, GroupId, Service, UserId,
    protection::{IMessage, Purpose, Role},
    xml::group_keys,
};
use tokio::task::spawn_blocking;
use tokio_util::sync::CancellationToken;

use super::{peer::Peer, sign_in::contact_of};
use crate::{
    keys::Gms,
    server::{
        Outcome,
        refusal::{self, Refused},
        relaying::mail::StoredMessage,
    },
};

/// Works with the server's own keys, off the runtime.
async fn as_server<T: Send + 'static>(
    peer: &Peer,
    work: impl FnOnce(Identity) -> Option<T> + Send + 'static,
) -> Option<T> {
    let directory = peer.directory.clone();
    spawn_blocking(move || work(directory.kms.as_ref()?.server())).await.ok()?
}

/// Takes the CSK that an authorisation brings, under which that is already.
pub(crate) async fn take_upload(peer: &Peer, request: &Request) -> Result<(), Refused> {
    let may_bring = request.method == Method::Publish && peer.directory.kms.is_some();
    let Some(mikey) = may_bring.then(|| hop::open(request.raw()).ok()?.mikey).flatten() else {
        return Ok(());
    };
    let directory = peer.directory.clone();
    let opening = as_server(peer, move |server| {
        let named = IMessage::decode(&mikey).ok()?.identity(Role::Initiator).map(str::to_owned);
        let anyone = || directory.network.users.iter().map(|it| it.id.as_str()).collect();
        server
            .unwrap(
                &mikey,
                Purpose::Signalling,
                &named.as_deref().map_or_else(anyone, |it| vec![it]),
                Utc::now(),
            )
            .ok()
    });
    let Carried { key, signer, .. } = opening.await.ok_or(refusal::BAD_KEY)?;
    let owner =
        signer.parse().ok().filter(|it: &UserId| peer.binding().is_none_or(|bound| bound.user == *it));
    peer.use_key(key, owner.ok_or(refusal::BAD_KEY)?, true);
    Ok(())
}

/// Says whether the client has taken it. Until then it is not sealed under.
pub(crate) async fn download(peer: &Arc<Peer>, user: &UserId) -> bool {
    let (key, responder) = (Key::random(Purpose::Signalling), user.clone());
    let copy = key.clone();
    let mikey =
        as_server(peer, move |server| server.wrap(&copy, (responder.as_str(), None), None, Utc::now()).ok())
            .await;
    let body = Body { mikey, ..Body::default() };
    let Some((request, body)) = peer.addressed(Method::Message, &StoredMessage::new(Service::General, body))
    else {
        return false;
    };
    peer.use_key(key.clone(), user.clone(), false);
    let is_taken =
        peer.connection.send(request.with_body(peer.seal(body))).await.is_ok_and(|it| it.is_success());
    peer.use_key(key, user.clone(), is_taken);
    is_taken
}

/// A client has one such subscription for each group, which lasts for as long as its sign-in.
pub(crate) fn watch_keys(
    gms: &Arc<Gms>,
    peer: &Arc<Peer>,
    request: &Request,
    group: GroupId,
) -> Result<Outcome, Refused> {
    let user = peer.binding().ok_or(refusal::UNKNOWN_USER)?.user;
    if !peer.directory.is_member(&user, &group) {
        return Err(refusal::NOT_A_MEMBER);
    }
    let (target, expires) = (contact_of(request)?, request.headers.get("Expires").unwrap_or("3600"));
    let response = Response::new(200)
        .with_header("Contact", format!("<{}>", peer.directory.psi))
        .with_header("Expires", expires);
    let watches = &mut peer.session().key_watches;
    if expires == "0" {
        watches.remove(&group);
    }
    if expires == "0" || watches.get(&group).is_some_and(|(leg, _)| leg.carries(request)) {
        return Ok(response.into());
    }
    let (leg, ended) = (Leg::answering(request), CancellationToken::new());
    watches.insert(group.clone(), (leg.clone(), ended.clone().drop_guard()));
    let telling =
        tell_of_keys(gms.clone(), peer.clone(), (user, group), move || leg.request(Method::Notify, &target));
    Ok(Outcome { work: Some(ended.run_until_cancelled_owned(telling).map(drop).boxed()), ..response.into() })
}

async fn tell_of_keys(
    gms: Arc<Gms>,
    peer: Arc<Peer>,
    (user, group): (UserId, GroupId),
    notify: impl Fn() -> Request,
) {
    let (mut changes, mut told) = (gms.groups.subscribe(), None);
    loop {
        let (keys, member) = (gms.keys_for(&user, &group), user.clone());
        if told.replace(keys.clone()).as_ref() != Some(&keys) {
            let wrap = move |server: Identity| {
                keys.iter()
                    .map(|(key, about)| {
                        server.wrap(key, (member.as_str(), None), Some(about), Utc::now()).ok()
                    })
                    .collect()
            };
            let messages = as_server(&peer, wrap).await.unwrap_or_default();
            let other = vec![group_keys::encode(&peer.directory.web("/xcap/"), &[(group.clone(), messages)])];
            peer.notify(notify(), "xcap-diff", "active", hop::seal(Body { other, ..Body::default() }))
                .urgent()
                .queue();
        }
        if changes.changed().await.is_err() {
            return;
        }
    }
}
