//! Offer, answer, and who connects (RFC 6135).

use std::{
    net::{IpAddr, SocketAddr},
    time::Duration,
};

use mcdata_trace::Trace;
use mcdata_wire::{
    msrp::Uri,
    sdp::{Sdp, Setup, Terms},
};
use tokio::time::timeout;

use super::{
    Listener, Receiver, Sender,
    link::{Link, Wire, cut},
    listener::Awaited,
};
use crate::{
    net::{Stream, Trust},
    transfer::TransferError,
};

const OPEN_TIMEOUT: Duration = Duration::from_secs(10);
/// The port that an end names when it does not listen (RFC 4145 4).
const DISCARD_PORT: u16 = 9;

/// This end of a session that is not yet connected.
pub struct Opening {
    own: Uri,
    setup: Setup,
    terms: Terms,
    awaited: Option<Awaited>,
    /// For when it is this end that connects.
    trust: Trust,
}

impl Opening {
    /// Leaves it to the answer who connects.
    pub fn offering(listener: &Listener, terms: Terms) -> Self {
        let awaited = listener.await_session();
        let own = awaited.uri.clone();
        Self { own, setup: Setup::Either, terms, awaited: Some(awaited), trust: Trust::default() }
    }

    /// Offers TLS as its client, which needs no certificate of its own.
    pub fn offering_tls(local: IpAddr, terms: Terms, trust: Trust) -> Self {
        Self::connecting(local, true, terms, trust)
    }

    fn connecting(local: IpAddr, is_tls: bool, terms: Terms, trust: Trust) -> Self {
        let own = Uri::random(SocketAddr::new(local, DISCARD_PORT), is_tls);
        Self { own, setup: Setup::Active, terms, awaited: None, trust }
    }

    /// Waits to be connected to, unless the offerer will not connect.
    pub fn passive(listener: &Listener, offer: &Sdp, max_size: Option<u64>) -> Self {
        let setup = if offer.setup == Some(Setup::Passive) { Setup::Active } else { Setup::Passive };
        Self { setup, ..Self::offering(listener, offer.terms.answered(max_size)) }
    }

    /// Connects, and listens on no port. Gives `None` if the offerer insists on connecting.
    pub fn active(local: IpAddr, offer: &Sdp, max_size: Option<u64>, trust: Trust) -> Option<Self> {
        matches!(offer.setup, Some(Setup::Either | Setup::Passive))
            .then(|| Self::connecting(local, offer.is_tls(), offer.terms.answered(max_size), trust))
    }

    pub fn sdp(&self) -> Sdp {
        Sdp { path: vec![self.own.clone()], setup: Some(self.setup), terms: self.terms.clone() }
    }

    pub(crate) async fn open(self, remote: &Sdp, trace: &Trace) -> Result<(Sender, Receiver), TransferError> {
        if remote.is_tls() != self.own.is_tls {
            return Err(TransferError::BadAnswer("the two ends do not agree on TLS"));
        }
        let connects = self.setup == Setup::Active
            || (self.setup == Setup::Either && remote.setup != Some(Setup::Active));
        let opening = async {
            let (wire, first) = match self.awaited.filter(|_| !connects) {
                Some(mut awaited) => (&mut awaited.connection)
                    .await
                    .map(|(wire, head)| (wire, Some(head)))
                    .map_err(|_| cut())?,
                None => {
                    let hop = remote.path.first().ok_or_else(cut)?;
                    let stream =
                        Stream::connect(&hop.host, hop.port, hop.is_tls.then_some(&self.trust)).await?;
                    (Wire::new(stream), None)
                }
            };
            let (link, pieces) = Link::start(wire, first, self.own, trace);
            let sender = Sender::new(link.clone(), remote);
            if connects {
                sender.bind().await?;
            }
            Ok((sender, Receiver::new(link, pieces)))
        };
        let late = |_| TransferError::interrupted("the media connection was not made");
        timeout(OPEN_TIMEOUT, opening).await.map_err(late)?
    }
}
