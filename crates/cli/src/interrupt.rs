use std::io;

use futures_util::future::select_all;
#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};
#[cfg(windows)]
use tokio::signal::windows::{CtrlC as Signal, ctrl_c};

/// Ctrl-C, or the system's request to end. They are caught from the moment that this is made.
pub(crate) struct Interrupt(Vec<Signal>);

impl Interrupt {
    pub(crate) fn catch() -> io::Result<Self> {
        #[cfg(unix)]
        return Ok(Self(vec![signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?]));
        #[cfg(windows)]
        return Ok(Self(vec![ctrl_c()?]));
    }

    /// The closing of the terminal too. Not for a command that may be left running under `nohup`.
    pub(crate) fn catch_hang_up(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.0.push(signal(SignalKind::hangup())?);
        Ok(())
    }

    pub(crate) async fn received(&mut self) {
        select_all(self.0.iter_mut().map(|signal| Box::pin(signal.recv()))).await;
    }
}
