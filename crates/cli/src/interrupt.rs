//! The ways in which a user or the system asks a command to end.

use std::{
    io,
    task::{Context, Poll},
};

use futures_util::{
    StreamExt,
    stream::{self, BoxStream, SelectAll},
};
#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};
#[cfg(windows)]
use tokio::signal::windows::{CtrlBreak, CtrlC, CtrlClose, ctrl_break, ctrl_c, ctrl_close};

/// Ctrl-C, or the system's request to end. They are caught from the moment that this is made.
pub(crate) struct Interrupt(SelectAll<BoxStream<'static, ()>>);

impl Interrupt {
    pub(crate) fn catch() -> io::Result<Self> {
        let mut all = Self(SelectAll::new());
        #[cfg(unix)]
        for kind in [SignalKind::interrupt(), SignalKind::terminate()] {
            all.add(signal(kind)?, Signal::poll_recv);
        }
        #[cfg(windows)]
        {
            all.add(ctrl_c()?, CtrlC::poll_recv);
            all.add(ctrl_break()?, CtrlBreak::poll_recv);
        }
        Ok(all)
    }

    /// The closing of the terminal too. Not for a command that may be left running under `nohup`.
    pub(crate) fn catch_hang_up(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.add(signal(SignalKind::hangup())?, Signal::poll_recv);
        #[cfg(windows)]
        self.add(ctrl_close()?, CtrlClose::poll_recv);
        Ok(())
    }

    fn add<T: Send + 'static>(
        &mut self,
        mut signal: T,
        poll: fn(&mut T, &mut Context<'_>) -> Poll<Option<()>>,
    ) {
        self.0.push(stream::poll_fn(move |context| poll(&mut signal, context)).boxed());
    }

    pub(crate) async fn received(&mut self) {
        self.0.next().await;
    }
}
