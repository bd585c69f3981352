//! Offer, answer, and who connects (RFC 6135).

use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr},
    time::Duration,
};

use mcdata_trace::Trace;
use mcdata_wire::{
    msrp::Uri,
    sdp::{Sdp, Setup, Terms},
};
use tokio::{net::TcpListener, time::timeout};

use super::{
    Listener, Receiver, Sender,
    link::{Link, Wire, cut},
    listener::Awaited,
};
use crate::{
    net::{
        NetError, Port, ServerTls, Stream, Trust,
        fingerprint::{self, SelfSigned},
    },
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
    certificate: Option<SelfSigned>,
    /// The most that it puts in a chunk.
    pub chunk_size: Option<usize>,
    /// It hangs up at a longer chunk, as a lab does to show what some relays do.
    pub largest_taken: u64,
}

/// A relay shows a certificate of its own, and not that of the end behind it.
fn fingerprints_of(remote: &Sdp) -> &[String] {
    if remote.path.len() > 1 { &[] } else { &remote.fingerprints }
}

async fn listen(local: IpAddr, tls: Option<ServerTls>) -> Result<Listener, TransferError> {
    let socket = TcpListener::bind((local, 0)).await;
    socket.and_then(|it| Listener::on(Port::new(it, tls))).map_err(TransferError::interrupted)
}

impl Opening {
    /// Leaves it to the answer who connects.
    pub fn offering(listener: &Listener, terms: Terms) -> Self {
        let awaited = listener.await_session();
        let own = awaited.uri.clone();
        let connecting = Self::connecting(Ipv4Addr::LOCALHOST.into(), own.is_tls, terms, Trust::default());
        Self { own, setup: Setup::Either, awaited: Some(awaited), ..connecting }
    }

    /// The same, on a port of its own without TLS.
    pub async fn listening(local: IpAddr, terms: Terms) -> Result<Self, TransferError> {
        Ok(Self::offering(&listen(local, None).await?, terms))
    }

    /// Listens on no port, and needs no certificate of its own.
    pub fn connecting(local: IpAddr, is_tls: bool, terms: Terms, trust: Trust) -> Self {
        let own = Uri::random(SocketAddr::new(local, DISCARD_PORT), is_tls);
        Self {
            own,
            setup: Setup::Active,
            terms,
            awaited: None,
            trust,
            certificate: None,
            chunk_size: None,
            largest_taken: u64::MAX,
        }
    }

    /// Waits to be connected to, unless the offerer will not connect.
    pub fn passive(listener: &Listener, offer: &Sdp, max_size: Option<u64>) -> Self {
        let setup = if offer.setup == Some(Setup::Passive) { Setup::Active } else { Setup::Passive };
        Self { setup, ..Self::offering(listener, offer.terms.answered(max_size)) }
    }

    /// Connects, unless the offerer insists on doing that.
    pub async fn answering(
        local: IpAddr,
        offer: &Sdp,
        max_size: Option<u64>,
        trust: Trust,
    ) -> Result<Self, TransferError> {
        let connects = matches!(offer.setup, Some(Setup::Either | Setup::Passive));
        let is_asked_for_one = !offer.fingerprints.is_empty() && trust.certificate.is_none();
        let certificate = (offer.is_tls() && (!connects || is_asked_for_one)).then(SelfSigned::new);
        let certificate = certificate.transpose().map_err(NetError::from)?;
        let opening = if connects {
            Self::connecting(local, offer.is_tls(), offer.terms.answered(max_size), trust)
        } else {
            let tls = certificate.as_ref().map(|it| it.show_as_server(fingerprints_of(offer)));
            Self::passive(&listen(local, tls.transpose().map_err(NetError::from)?).await?, offer, max_size)
        };
        Ok(Self { certificate, ..opening })
    }

    pub fn sdp(&self) -> Sdp {
        let fingerprints = Vec::from_iter(self.certificate.as_ref().map(|it| it.fingerprint.clone()));
        Sdp { path: vec![self.own.clone()], setup: Some(self.setup), fingerprints, terms: self.terms.clone() }
    }

    async fn connect(&self, remote: &Sdp) -> Result<Stream, TransferError> {
        let hop = remote.path.first().ok_or_else(cut)?;
        let stream = Stream::connect(&hop.host, hop.port, None).await?;
        if !hop.is_tls {
            return Ok(stream);
        }
        let mut config = self.trust.load().await.map_err(NetError::from)?;
        self.certificate.iter().for_each(|it| it.show_as_client(&mut config));
        if let theirs @ [_, ..] = fingerprints_of(remote) {
            fingerprint::pin(&mut config, theirs);
        }
        Ok(stream.secure(&hop.host, config).await?)
    }

    pub(crate) async fn open(
        mut self,
        remote: &Sdp,
        trace: &Trace,
    ) -> Result<(Sender, Receiver), TransferError> {
        if remote.is_tls() != self.own.is_tls {
            return Err(TransferError::BadAnswer("the two ends do not agree on TLS"));
        }
        let connects = self.setup == Setup::Active
            || (self.setup == Setup::Either && remote.setup != Some(Setup::Active));
        let opening = async {
            let (wire, first) = match self.awaited.take().filter(|_| !connects) {
                Some(mut awaited) => (&mut awaited.connection)
                    .await
                    .map(|(wire, head)| (wire, Some(head)))
                    .map_err(|_| cut())?,
                None => (Wire::new(self.connect(remote).await?), None),
            };
            let (link, pieces) = Link::start(wire, first, self.own, self.largest_taken, trace);
            let sender = Sender::new(link.clone(), remote, self.chunk_size);
            if connects {
                sender.bind().await?;
            }
            Ok((sender, Receiver::new(link, pieces)))
        };
        let late = |_| TransferError::interrupted("the media connection was not made");
        timeout(OPEN_TIMEOUT, opening).await.map_err(late)?
    }
}

#[cfg(test)]
mod tests {
    use mcdata_wire::{Service, sdp::Direction};

    use super::*;

    /// The offerer has a certificate of its own, and insists on `setup`. `forge` is given the offer and the answer.
    async fn opens(setup: Setup, forge: impl Fn([&mut Sdp; 2])) -> bool {
        let (local, trace, own) = (Ipv4Addr::LOCALHOST.into(), Trace::default(), SelfSigned::new().unwrap());
        let terms = Terms::new(Service::ShortData, Direction::Both);
        let offerer = match setup {
            Setup::Active => Opening::connecting(local, true, terms, Trust::default()),
            _ => Opening::offering(&listen(local, own.show_as_server(&[]).ok()).await.unwrap(), terms),
        };
        let offerer = Opening { setup, certificate: Some(own), ..offerer };
        let mut offer = Sdp::decode(offerer.sdp().encode().as_bytes()).unwrap();
        forge([&mut offer, &mut offerer.sdp()]);
        let answerer = Opening::answering(local, &offer, None, Trust::default()).await.unwrap();
        let mut answer = answerer.sdp();
        forge([&mut offerer.sdp(), &mut answer]);
        let opening =
            async { tokio::try_join!(offerer.open(&answer, &trace), answerer.open(&offer, &trace)) };
        Box::pin(opening).await.is_ok()
    }

    #[tokio::test]
    async fn each_end_takes_the_certificate_that_the_others_sdp_names_and_no_other() {
        let forged = || vec![SelfSigned::new().unwrap().fingerprint];
        for setup in [Setup::Active, Setup::Passive] {
            assert!(opens(setup, |_| {}).await);
            assert!(opens(setup, |[offer, _]| offer.fingerprints.push("md5 00".to_owned())).await);
            assert!(!opens(setup, |[offer, _]| offer.fingerprints = forged()).await);
        }
        assert!(!opens(Setup::Active, |[_, answer]| answer.fingerprints = forged()).await);
        assert!(!opens(Setup::Active, |[_, answer]| answer.fingerprints.clear()).await);
    }
}
