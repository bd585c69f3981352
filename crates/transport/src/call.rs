//! A SIP dialog and the MSRP session that it sets up, which end together.

use std::{pin::pin, time::Duration};

use mcdata_gate::{Sealed, hop};
use mcdata_wire::{Body, DecodeError, Reason, sdp::Sdp};
use tokio::time::timeout;
use tokio_util::sync::DropGuard;

use crate::{
    msrp::{Opening, Receiver, Sender},
    sip::{Connection, Dialog, End, Incoming, LinkError, Own, Request, Response, SessionTimer},
    transfer::{STALL_TIMEOUT, TransferError},
};

/// The INFO package of a release (TS 24.282 annex H.1).
pub const RELEASE_PACKAGE: &str = "g.3gpp.mcdata-com-release";
/// The INFO package that follows warning 149.
pub const INFO_PACKAGE: &str = "g.3gpp.mcdata-info";
const PACKAGES: &str = "g.3gpp.mcdata-com-release, g.3gpp.mcdata-info";
/// SIP and MSRP have a connection each, so either may bring the end first. The other is given this long.
const GRACE: Duration = Duration::from_secs(2);

/// Dropping it ends the dialog as failed, unless it has ended, and closes the MSRP connection.
pub struct Call {
    pub dialog: Dialog,
    pub sender: Sender,
    pub receiver: Receiver,
    _hang_up: DropGuard,
}

impl Call {
    /// Leaves it to the other end, which sent the content, to say BYE. If it does not, the call is dropped.
    pub fn await_bye(self) {
        tokio::spawn(async move {
            let call = self;
            _ = timeout(STALL_TIMEOUT, call.dialog.ended()).await;
        });
    }
}

/// Why a call was not made, or what it carried did not all arrive.
#[derive(Debug)]
pub enum CallError {
    Refused(Response),
    Ended(End),
    Unusable(DecodeError),
    Transfer(TransferError),
}

impl CallError {
    /// The other end's reason, if it chose to end the call.
    pub fn release(&self) -> Option<Reason> {
        let Self::Ended(End::ByThem(bye)) = self else { return None };
        bye.reason().filter(Reason::is_release)
    }
}

impl From<LinkError> for CallError {
    fn from(error: LinkError) -> Self {
        Self::Ended(End::Lost(error))
    }
}

/// One end, as it presents itself.
pub struct Side<'a> {
    pub connection: &'a Connection,
    pub contact: String,
    pub opening: Opening,
}

impl Side<'_> {
    fn own(&self) -> Own {
        Own { contact: self.contact.clone(), sdp: self.opening.sdp().encode().into(), packages: PACKAGES }
    }

    /// Sends an INVITE with this body and our SDP, and gives the call with its 2xx. Dropping the future cancels it.
    pub async fn place(
        self,
        invite: Request,
        body: Sealed,
        provisional: impl Fn(&Response),
    ) -> Result<(Call, Response), CallError> {
        let (response, dialog) =
            Box::pin(Dialog::invite(self.connection, invite, body, &self.own(), provisional)).await?;
        let Some(dialog) = dialog else { return Err(CallError::Refused(response)) };
        #[expect(clippy::disallowed_methods, reason = "it reads only the SDP")]
        let answer =
            hop::open(response.raw()).and_then(|body| offered(&body)).map_err(CallError::Unusable)?;
        Ok((self.connect(dialog, &answer).await?, response))
    }

    /// Answers an INVITE with this 2xx and our SDP.
    pub async fn answer(
        self,
        invite: Incoming,
        offer: &Sdp,
        response: Response,
        timer: SessionTimer,
    ) -> Result<Call, CallError> {
        let dialog = Dialog::accept(self.connection, invite, response, self.own(), timer).await;
        self.connect(dialog.ok_or(CallError::Refused(Response::new(487)))?, offer).await
    }

    async fn connect(self, (dialog, _hang_up): (Dialog, DropGuard), remote: &Sdp) -> Result<Call, CallError> {
        let (sender, receiver) =
            carry(&dialog, Box::pin(self.opening.open(remote, self.connection.trace()))).await?;
        Ok(Call { dialog, sender, receiver, _hang_up })
    }
}

/// The session description in a body.
pub fn offered(body: &Body) -> Result<Sdp, DecodeError> {
    Sdp::decode(body.sdp.as_deref().ok_or(DecodeError::Sdp("there is none".to_owned()))?)
}

/// Runs a transfer for as long as its dialog lasts. If both end, a BYE explains more than a closed socket.
pub async fn carry<T>(
    dialog: &Dialog,
    transfer: impl Future<Output = Result<T, TransferError>>,
) -> Result<T, CallError> {
    let mut transfer = pin!(transfer);
    let end = tokio::select! {
        biased;
        outcome = &mut transfer => match outcome {
            Err(cut @ TransferError::Interrupted(_)) => {
                return Err(timeout(GRACE, dialog.ended()).await.map_or(CallError::Transfer(cut), CallError::Ended));
            }
            outcome => return outcome.map_err(CallError::Transfer),
        },
        end = dialog.ended() => end,
    };
    // A sender that wants no responses can say BYE while its last chunk is still on the way.
    let may_finish =
        matches!(&end, End::ByThem(bye) if bye.reason().is_none_or(|it| it == Reason::succeeded()));
    match timeout(if may_finish { GRACE } else { Duration::ZERO }, transfer).await {
        Ok(Ok(value)) => Ok(value),
        _ => Err(CallError::Ended(end)),
    }
}
