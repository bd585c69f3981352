//! What the server tells of the other servers: changes in documents (RFC 5875), and where files go (10.2.1.3).

use std::{sync::Arc, time::Duration};

use futures_util::FutureExt;
use mcdata_transport::sip::{Leg, Method, Request, Response};
use mcdata_wire::{
    Body, Service, UserId, media_type,
    multipart::{self, Part},
    xml::{
        Info, RequestType, group_keys,
        xcap_diff::{self, Change},
    },
};
use tokio::{sync::watch, time::timeout};

use super::{keys::watch_keys, sign_in::contact_of};
use crate::{
    documents::Documents,
    keys::Gms,
    server::{
        Caller, Outcome, Peer, StoredMessage,
        refusal::{self, Refused},
    },
};

const LOOK_EVERY: Duration = Duration::from_millis(500);
const MAX_WATCHED: usize = 1000;

pub(crate) fn discovery(sender: &Caller, asked: &Info) -> Result<Outcome, Refused> {
    let service = Service::FileDistribution;
    sender.peer.directory.check_sending(&sender.user, asked.calling_group.as_ref(), service)?;
    let info = Info {
        request_type: Some(RequestType::Discovered),
        content_server: Some(sender.peer.directory.content_url.to_string()),
        ..Info::default()
    };
    let answer = sender.peer.message(&StoredMessage::new(service, info.into()));
    Ok(Outcome::new(Response::new(200), answer))
}

/// A client has one such subscription, which lasts for as long as its sign-in.
pub(crate) fn watch_documents(
    documents: Option<Arc<Documents>>,
    gms: &Arc<Gms>,
    peer: &Arc<Peer>,
    request: &Request,
) -> Result<Outcome, Refused> {
    let paths_in = |parts: Vec<Part>| {
        let list = parts.into_iter().find(|part| part.media_type() == media_type::RESOURCE_LISTS)?;
        xcap_diff::watched(&list.octets).ok().filter(|it| it.len() <= MAX_WATCHED)
    };
    // The subscription to keys is under no CSK.
    let as_written = multipart::split(request.raw().content_type, &request.body).ok().and_then(paths_in);
    if let Some(group) = as_written.and_then(|paths| group_keys::selected(paths.first()?)) {
        return watch_keys(gms, peer, request, group);
    }
    let documents = documents.ok_or(Refused::plain(489))?;
    let user = peer.binding().ok_or(refusal::UNKNOWN_USER)?.user;
    let paths = paths_in(peer.open_parts(request.raw())?).ok_or(refusal::BODY_MISSING)?;
    let target = contact_of(request)?;
    let response = Response::new(200)
        .with_header("Contact", format!("<{}>", peer.directory.psi))
        .with_header("Expires", request.headers.get("Expires").unwrap_or("3600"));

    let mut session = peer.session();
    if request.headers.get("Expires") == Some("0") {
        session.watching = None;
        return Ok(response.into());
    }
    if let Some((_, watched)) = session.watching.as_ref().filter(|(leg, _)| leg.carries(request)) {
        watched.send_replace(paths);
        return Ok(response.into());
    }
    let (leg, (watched, paths)) = (Leg::answering(request), watch::channel(paths));
    session.watching = Some((leg.clone(), watched));
    let notify = move || leg.request(Method::Notify, &target);
    let work = tell_of_changes(peer.clone(), user, documents, paths, notify).boxed();
    Ok(Outcome { work: Some(work), ..response.into() })
}

async fn tell_of_changes(
    peer: Arc<Peer>,
    user: UserId,
    documents: Arc<Documents>,
    mut paths: watch::Receiver<Vec<String>>,
    notify: impl Fn() -> Request,
) {
    let mut told = Vec::new();
    loop {
        let (mut standing, watched) = (Vec::new(), paths.borrow_and_update().clone());
        for path in watched {
            let etag = documents.read(&path, Some(&user)).await.ok().map(|it| it.etag);
            standing.push(Change { path, etag });
        }
        if standing != told {
            let other = vec![xcap_diff::encode(&peer.directory.web("/xcap/"), &standing)];
            peer.notify(notify(), "xcap-diff", "active", peer.seal(Body { other, ..Body::default() }))
                .queue();
            told = standing;
        }
        if let Ok(Err(_)) = timeout(LOOK_EVERY, paths.changed()).await {
            return;
        }
    }
}
