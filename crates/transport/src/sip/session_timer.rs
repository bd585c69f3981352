//! Session timers (RFC 4028), by which each end finds out that the other has gone.

use std::{fmt, time::Duration};

use mcdata_wire::header::{self, Fields};

/// Which end of an INVITE transaction refreshes the session.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refresher {
    Caller,
    Callee,
}

/// The value of Session-Expires.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SessionTimer {
    pub seconds: u32,
    pub refresher: Option<Refresher>,
}

impl SessionTimer {
    pub const USUAL_SECONDS: u32 = 1800;

    pub(crate) fn read(headers: &Fields) -> Option<Self> {
        let value = headers.get("Session-Expires")?;
        let refresher = match header::parameter(value, "refresher").map(str::to_ascii_lowercase).as_deref() {
            Some("uac") => Some(Refresher::Caller),
            Some("uas") => Some(Refresher::Callee),
            _ => None,
        };
        Some(Self { seconds: header::essence(value).parse().ok().filter(|&seconds| seconds > 0)?, refresher })
    }

    /// What to answer a request, when this is what we would like. A caller that knows no timers cannot refresh.
    pub(crate) fn answering(self, request: &Fields) -> Self {
        let asked = Self::read(request).unwrap_or(self);
        let wish = asked.refresher.or(self.refresher);
        let refresher = if supports_timers(request) { wish } else { Some(Refresher::Callee) };
        Self { seconds: asked.seconds.min(self.seconds).max(minimum(request).unwrap_or(1)), refresher }
    }

    pub(super) fn refresh_after(self) -> Duration {
        Duration::from_secs(self.seconds.into()) / 2
    }

    /// A little before the session expires, so that the BYE still finds it (section 10).
    pub(super) fn give_up_after(self) -> Duration {
        let interval = Duration::from_secs(self.seconds.into());
        interval - (interval / 3).min(Duration::from_secs(32))
    }
}

pub(super) fn supports_timers(request: &Fields) -> bool {
    request.values("Supported").any(|option| option.eq_ignore_ascii_case("timer"))
}

/// The shortest interval that a request, or a 422, allows.
pub(super) fn minimum(headers: &Fields) -> Option<u32> {
    header::essence(headers.get("Min-SE")?).parse().ok()
}

impl fmt::Display for SessionTimer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let refresher = match self.refresher {
            Some(Refresher::Caller) => ";refresher=uac",
            Some(Refresher::Callee) => ";refresher=uas",
            None => "",
        };
        write!(f, "{}{refresher}", self.seconds)
    }
}
