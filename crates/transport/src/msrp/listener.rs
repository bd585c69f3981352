//! One port for many sessions. A connection's first frame says which it is for.

use std::{collections::HashMap, io, net::SocketAddr, sync::Arc, time::Duration};

use mcdata_wire::msrp::{Flag, Head, Step, Uri};
use parking_lot::Mutex;
use tokio::{io::AsyncWriteExt, sync::oneshot, time::timeout};
use tokio_util::sync::{CancellationToken, DropGuard};

use super::link::Wire;
use crate::net::{Port, Stream};

const TIME_TO_BIND: Duration = Duration::from_secs(10);

type Sessions = Arc<Mutex<HashMap<String, oneshot::Sender<(Wire, Head)>>>>;

/// A handle to a listening port, which closes when the last handle is dropped.
#[derive(Clone)]
pub struct Listener {
    address: SocketAddr,
    is_tls: bool,
    sessions: Sessions,
    _close_on_drop: Arc<DropGuard>,
}

/// A session that waits for its connection.
pub(super) struct Awaited {
    listener: Listener,
    pub(super) uri: Uri,
    pub(super) connection: oneshot::Receiver<(Wire, Head)>,
}

impl Drop for Awaited {
    fn drop(&mut self) {
        self.listener.sessions.lock().remove(&self.uri.session);
    }
}

impl Listener {
    pub fn on(mut port: Port) -> io::Result<Self> {
        let is_tls = port.is_tls();
        let (address, sessions, stop) = (port.address()?, Sessions::default(), CancellationToken::new());
        let (known, stopping) = (sessions.clone(), stop.clone());
        tokio::spawn(stop.clone().run_until_cancelled_owned(async move {
            loop {
                let binding = timeout(TIME_TO_BIND, hand_over(port.next().await, known.clone()));
                tokio::spawn(stopping.clone().run_until_cancelled_owned(binding));
            }
        }));
        Ok(Self { address, is_tls, sessions, _close_on_drop: Arc::new(stop.drop_guard()) })
    }

    pub fn is_tls(&self) -> bool {
        self.is_tls
    }

    pub(super) fn await_session(&self) -> Awaited {
        let (uri, (deliver, connection)) = (Uri::random(self.address, self.is_tls), oneshot::channel());
        self.sessions.lock().insert(uri.session.clone(), deliver);
        Awaited { listener: self.clone(), uri, connection }
    }
}

async fn hand_over(stream: Stream, sessions: Sessions) -> io::Result<()> {
    let mut wire = Wire::new(stream);
    let (Step::Head(head), _) = wire.frames.next().await? else { return Ok(()) };
    let waiting = head.session().and_then(|session| sessions.lock().remove(&session));
    match (waiting, head.response(481)) {
        (Some(waiting), _) => _ = waiting.send((wire, head)),
        (None, Some(mut refusal)) => {
            wire.writer.write_all(refusal.around(None, Flag::Last).concat().as_bytes()).await?;
            wire.writer.flush().await?;
        }
        (None, None) => {}
    }
    Ok(())
}
