//! The ways in which a user or the system asks a command to end.
//!
//! A command runs on the main thread, where its output or a file can block it. So signals are heard in tasks, and a
//! watchdog ends the program if the command does not.

use std::{
    io,
    sync::{
        LazyLock, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    task::{Context, Poll},
    time::Duration,
};

use mcdata_desk::Desk;
#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};
#[cfg(windows)]
use tokio::signal::windows::{CtrlBreak, CtrlC, CtrlClose, ctrl_break, ctrl_c, ctrl_close};
use tokio::{
    sync::{Notify, watch},
    time::{sleep, timeout},
};

use crate::exit::Exit;

/// A wrapper such as `timeout` passes one signal on twice. Within this time, they count as one.
const ECHO: Duration = Duration::from_millis(200);
const PULSE_INTERVAL: Duration = Duration::from_millis(100);
/// A command that has had no pulse for this long is blocked.
const BLOCKED_AFTER: Duration = Duration::from_secs(2);
/// A command may take this long to wind up.
const TIME_TO_END: Duration = Duration::from_secs(25);
const TIME_TO_SIGN_OUT: Duration = Duration::from_secs(3);

/// Changes at each signal.
static SIGNALS: LazyLock<watch::Sender<()>> = LazyLock::new(Default::default);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static PULSE: Notify = Notify::const_new();
static OPEN_DESK: Mutex<Option<Desk>> = Mutex::new(None);

/// Ctrl-C, or the system's request to end. They are caught from the moment that this is made.
pub(crate) struct Interrupt(watch::Receiver<()>);

impl Interrupt {
    pub(crate) fn catch() -> io::Result<Self> {
        let interrupt = Self(SIGNALS.subscribe());
        if IS_CAUGHT.swap(true, Ordering::Relaxed) {
            return Ok(interrupt);
        }
        tokio::spawn(watchdog(Self(SIGNALS.subscribe())));
        #[cfg(unix)]
        for kind in [SignalKind::interrupt(), SignalKind::terminate()] {
            pass_on(signal(kind)?, Signal::poll_recv);
        }
        #[cfg(windows)]
        {
            pass_on(ctrl_c()?, CtrlC::poll_recv);
            pass_on(ctrl_break()?, CtrlBreak::poll_recv);
        }
        Ok(interrupt)
    }

    /// The closing of the terminal too. Not for a command that may be left running under `nohup`.
    pub(crate) fn catch_hang_up(&self) -> io::Result<()> {
        #[cfg(unix)]
        pass_on(signal(SignalKind::hangup())?, Signal::poll_recv);
        #[cfg(windows)]
        pass_on(ctrl_close()?, CtrlClose::poll_recv);
        Ok(())
    }

    pub(crate) async fn received(&mut self) {
        _ = self.0.changed().await;
    }
}

fn pass_on<T: Send + 'static>(mut signal: T, poll: fn(&mut T, &mut Context<'_>) -> Poll<Option<()>>) {
    tokio::spawn(async move {
        while std::future::poll_fn(|context| poll(&mut signal, context)).await.is_some() {
            SIGNALS.send_replace(());
        }
    });
}

/// Runs a command. After a signal, it shows the watchdog that it is not blocked.
pub(crate) async fn with_pulse<T>(command: impl Future<Output = T>) -> T {
    let mut interrupt = Interrupt(SIGNALS.subscribe());
    let pulse = async {
        interrupt.received().await;
        loop {
            PULSE.notify_one();
            sleep(PULSE_INTERVAL).await;
        }
    };
    tokio::select! {
        ended = command => ended,
        never = pulse => never,
    }
}

/// Has the watchdog sign this desk out, if it comes to end the program.
pub(crate) fn watch_over(desk: &Desk) {
    if let Ok(mut open) = OPEN_DESK.lock() {
        *open = Some(desk.clone());
    }
}

/// Signs out the desk that is watched over, once.
pub(crate) async fn close_desk() {
    if let Some(desk) = OPEN_DESK.lock().ok().and_then(|mut open| open.take()) {
        desk.close().await;
    }
}

async fn watchdog(mut interrupt: Interrupt) {
    interrupt.received().await;
    sleep(ECHO).await;
    interrupt.0.mark_unchanged();
    let given_up = async {
        let blocked = async { while timeout(BLOCKED_AFTER, PULSE.notified()).await.is_ok() {} };
        _ = timeout(TIME_TO_END, blocked).await;
        _ = timeout(TIME_TO_SIGN_OUT, close_desk()).await;
    };
    tokio::select! {
        () = given_up => {}
        () = interrupt.received() => {}
    }
    std::process::exit(Exit::Refused as i32)
}
