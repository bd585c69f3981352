//! The refusals of TS 24.282 4.9 that the lab gives, each with the status that its procedure sets.

use std::fmt;

use mcdata_gate::OpenError;
use mcdata_transport::sip::{Incoming, Request, Response};
use mcdata_wire::{
    Priority, Warning,
    xml::{Indicators, Info},
};

use super::clients::peer::Peer;
use crate::directory::Directory;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Refused {
    status: u16,
    warning: Option<(u16, &'static str)>,
    /// How things stand, which a refused alert or cancellation is told.
    stating: Option<fn() -> Indicators>,
    retry_after: Option<u32>,
}

const fn warn(status: u16, code: u16, text: &'static str) -> Refused {
    Refused { status, warning: Some((code, text)), stating: None, retry_after: None }
}

pub(crate) const AUTHORISATION_FAILED: Refused = warn(403, 101, "service authorisation failed");
pub(crate) const NO_SUCH_GROUP: Refused = warn(404, 113, "no such group");
pub(crate) const GROUP_DISABLED: Refused = warn(403, 115, "the group is switched off");
pub(crate) const NOT_A_MEMBER: Refused = warn(403, 116, "not a member of the group");
pub(crate) const NOT_AFFILIATED: Refused = warn(403, 120, "not affiliated to the group");
pub(crate) const BAD_KEY: Refused = warn(403, 140, "the CSK does not open, or is another user's");
pub(crate) const NOT_PROTECTED: Refused = warn(403, 140, "the XML is not protected");
pub(crate) const UNKNOWN_USER: Refused = warn(404, 141, "the user is not signed in");
pub(crate) const NO_TARGET: Refused = warn(403, 145, "the target cannot be worked out");
pub(crate) const CONTRADICTORY: Refused = warn(403, 150, "the indicators contradict each other");
pub(crate) const NOBODY_AFFILIATED: Refused = warn(403, 198, "nobody else is affiliated to this group");
pub(crate) const BODY_MISSING: Refused = warn(403, 199, "a required body is missing");
pub(crate) const MAY_NOT_SEND: Refused = warn(403, 200, "the user may not send data");
pub(crate) const MAY_NOT_SEND_TO_GROUP: Refused = warn(403, 201, "the user may not send to this group");
pub(crate) const NO_SINGLE_TEXT_TARGET: Refused = warn(403, 204, "a one-to-one text needs one target");
pub(crate) const NO_SINGLE_FILE_TARGET: Refused = warn(403, 205, "a one-to-one file needs one target");
pub(crate) const TEXTS_NOT_ALLOWED: Refused = warn(403, 206, "the group does not allow texts");
pub(crate) const NOT_ONE_FD_MESSAGE: Refused = warn(403, 209, "not exactly one file signalling message");
pub(crate) const NOT_ONE_URL: Refused = warn(403, 210, "not exactly one file URL");
pub(crate) const NOT_A_URL: Refused = warn(403, 211, "the payload is not a file URL");
pub(crate) const NO_SUCH_FILE: Refused = warn(403, 212, "no file at that URL");
pub(crate) const FILES_NOT_ALLOWED: Refused = warn(403, 213, "the group does not allow files");
pub(crate) const UNKNOWN_MESSAGE: Refused = warn(403, 216, "the notification matches no message");
pub(crate) const GROUP_TEXT_TOO_LARGE: Refused = warn(403, 217, "the text is too large for the group");
pub(crate) const TEXT_TOO_LARGE: Refused = warn(403, 218, "the text is too large");
pub(crate) const GROUP_FILE_TOO_LARGE: Refused = warn(403, 208, "the file is too large for the group");
pub(crate) const FILE_TOO_LARGE: Refused = warn(403, 202, "the file is too large");

pub(crate) const DECLINED: Refused = warn(480, 110, "user declined the call invitation");
pub(crate) const TOO_LARGE_FOR_SIGNALLING: Refused = warn(403, 203, "too large for the signalling plane");
pub(crate) const MEDIA_FILE_TOO_LARGE: Refused = warn(403, 220, "the file is too large");
pub(crate) const NO_TRANSMISSION: Refused = warn(404, 224, "no such transmission");
pub(crate) const NO_STORE: Refused = warn(403, 234, "the user may not use the message store");
pub(crate) const STORE_UNCLEAR: Refused = warn(403, 235, "what is to be stored cannot be worked out");
pub(crate) const AD_HOC_UNCLEAR: Refused = warn(403, 240, "the ad hoc group's members cannot be worked out");
pub(crate) const AD_HOC_TOO_LARGE: Refused = warn(403, 242, "the ad hoc group has too many members");
pub(crate) const NOBODY_TO_LOCATE: Refused = warn(403, 244, "the request names nobody");
pub(crate) const MAY_NOT_LOCATE: Refused = warn(403, 245, "the user may not ask for positions");
pub(crate) const MAY_NOT_CONFIGURE: Refused = warn(403, 246, "the user may not change how others report");
pub(crate) const DENIED_BY_POLICY: Refused = warn(403, 200, "the policy does not let the user send this");
pub(crate) const NOT_RECEIVED: Refused = warn(403, 230, "the recipient may not receive this");

/// A warning that comes with a 2xx, or before it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Remark(u16, &'static str);

pub(super) const INFO_FOLLOWS: Remark = Remark(149, "an INFO follows");
pub(super) const QUEUED: Remark = Remark(215, "the request is queued");
pub(super) const STORED: Remark = Remark(232, "kept for later delivery");

pub(super) fn remarked(
    status: u16,
    remarks: impl IntoIterator<Item = Remark>,
    directory: &Directory,
) -> Response {
    remarks.into_iter().fold(Response::new(status), |response, Remark(code, text)| {
        let warning = Warning { code, text: text.to_owned() };
        response.with_header("Warning", warning.header_value(directory.psi.host()))
    })
}

const fn forbid(stating: fn() -> Indicators) -> Refused {
    Refused { stating: Some(stating), ..Refused::plain(403) }
}

pub(crate) const MAY_NOT_ALERT: Refused =
    forbid(|| Indicators { alert: Some(false), ..Indicators::default() });
pub(crate) const ALERT_STANDS: Refused = forbid(|| Indicators { alert: Some(true), ..Indicators::default() });
pub(crate) const EMERGENCY_STANDS: Refused = forbid(|| Indicators::of_state(Priority::Emergency, true));
pub(crate) const PERIL_STANDS: Refused = forbid(|| Indicators::of_state(Priority::ImminentPeril, true));

pub(crate) const MAY_NOT_START_EMERGENCY: Refused = Refused {
    stating: Some(|| Indicators::of_state(Priority::Emergency, false)),
    ..warn(403, 233, "the user may not start an emergency communication")
};
pub(crate) const MAY_NOT_START_PERIL: Refused = Refused {
    stating: Some(|| Indicators::of_state(Priority::ImminentPeril, false)),
    ..warn(403, 236, "the user may not start an imminent peril communication")
};

/// With the key of the network file that leads to it, if one does.
impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.status)?;
        let Some((code, text)) = self.warning else { return Ok(()) };
        write!(f, "/{code}: {text}")?;
        let key = RULES.iter().find(|(refusals, _)| refusals.iter().any(|it| it.warning == self.warning));
        key.map_or(Ok(()), |(_, key)| write!(f, ", by {key}"))
    }
}

const RULES: [(&[Refused], &str); 11] = [
    (&[NO_STORE], "`access.message_store`"),
    (&[GROUP_DISABLED], "the group's `disabled`"),
    (&[NOT_A_MEMBER], "the group's `members`"),
    (&[TEXTS_NOT_ALLOWED], "the group's `allow_texts`"),
    (&[FILES_NOT_ALLOWED], "the group's `allow_files`"),
    (&[MAY_NOT_SEND, MAY_NOT_SEND_TO_GROUP], "the user's `may_send`"),
    (&[MAY_NOT_START_EMERGENCY, MAY_NOT_START_PERIL], "the user's `may_prioritise`"),
    (&[TEXT_TOO_LARGE, GROUP_TEXT_TOO_LARGE], "`limits.text_size`"),
    (&[FILE_TOO_LARGE, GROUP_FILE_TOO_LARGE, MEDIA_FILE_TOO_LARGE], "`limits.file_size`"),
    (&[TOO_LARGE_FOR_SIGNALLING], "`limits.signalling_size`"),
    (&[NOT_PROTECTED], "`access.protected`"),
];

impl Refused {
    pub(super) fn on_demand(status: u16, warning: Option<u16>) -> Self {
        Self { warning: warning.map(|code| (code, "refused on demand")), ..Self::plain(status) }
    }

    pub(super) fn answering(error: &OpenError) -> Self {
        let (status, warning) = error.answer();
        Self { warning, ..Self::plain(status) }
    }

    pub(crate) const fn plain(status: u16) -> Self {
        Self { status, warning: None, stating: None, retry_after: None }
    }

    pub(crate) fn retry_after(self, seconds: u32) -> Self {
        Self { retry_after: Some(seconds), ..self }
    }

    pub(crate) fn warning_header(self, host: &str) -> Option<String> {
        self.warning.map(|(code, text)| Warning { code, text: text.to_owned() }.header_value(host))
    }

    /// The response to a request, with a note of the decision.
    pub(super) fn to(self, request: &Request, peer: &Peer) -> Response {
        let from = request.address("From").map(|it| format!(" from {it}")).unwrap_or_default();
        peer.directory.decisions.note(format!("Refused {}{from} with {self}.", request.method.as_ref()));
        let response = self.response(peer.directory.psi.host());
        let stated =
            self.stating.map(|stating| peer.seal(Info { indicators: stating(), ..Info::default() }.into()));
        stated.into_iter().fold(response, Response::with_body)
    }

    pub(super) async fn answer(self, incoming: Incoming, peer: &Peer) {
        let response = self.to(&incoming.request, peer);
        incoming.respond(response).await;
    }

    pub(super) fn response(self, host: &str) -> Response {
        let mut response = Response::new(self.status);
        if let Some(seconds) = self.retry_after {
            response = response.with_header("Retry-After", seconds);
        }
        match self.warning_header(host) {
            Some(warning) => response.with_header("Warning", warning),
            // Only the one lifetime is allowed for publications and subscriptions (8.3.2.3).
            None if self.status == 423 => response.with_header("Min-Expires", u32::MAX),
            None => response,
        }
    }
}
