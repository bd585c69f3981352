//! The enumerated fields. Values that are not listed are reserved.

use super::reader::Reader;
use crate::DecodeError;

pub(super) trait Code: Copy {
    const FIELD: &'static str;

    fn from_code(code: u8) -> Option<Self>;

    fn code(self) -> u8;

    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        let value = reader.octet(Self::FIELD)?;
        Self::from_code(value).ok_or(DecodeError::Reserved { field: Self::FIELD, value })
    }
}

macro_rules! codes {
    ($($(#[$doc:meta])* $name:ident, $field:literal { $($variant:ident = $code:literal),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, strum::FromRepr)]
        pub enum $name {
            $($variant = $code),*
        }

        impl Code for $name {
            const FIELD: &'static str = $field;

            fn from_code(code: u8) -> Option<Self> {
                Self::from_repr(code.into())
            }

            fn code(self) -> u8 {
                self as u8
            }
        }
    )*};
}

codes! {
    /// The reports that a text asks for (15.2.3).
    DispositionRequest, "SDS disposition request type" { Delivery = 1, Read = 2, DeliveryAndRead = 3 }

    /// What a recipient says of a text (15.2.5).
    ShortDataDisposition, "SDS disposition notification type" {
        Undelivered = 1,
        Delivered = 2,
        Read = 3,
        DeliveredAndRead = 4,
        PreventedBySystem = 5,
    }

    /// What a recipient says of a file (15.2.6).
    FileDisposition, "FD disposition notification type" { Accepted = 1, Rejected = 2, Completed = 3, Deferred = 4 }

    /// Why a file can no longer be downloaded (15.2.18).
    FileFate, "notification type" { Expired = 1, Deleted = 2 }

    /// The step of a release on the media plane (15.2.20).
    ReleaseKind, "release information type" {
        Intent = 1,
        ExtensionRequest = 2,
        ExtensionResponse = 3,
        AuthorisedUserRequest = 4,
    }

    /// The answer to a request for more time (15.2.21).
    ExtensionResponse, "extension response type" { Accepted = 1, Rejected = 2 }

    /// The step of a release of a file sent by HTTP (15.2.22).
    TerminationKind, "termination information type" {
        Request = 1,
        Response = 2,
        TransmissionStopped = 3,
        Intent = 4,
        ExtensionRequest = 5,
        ExtensionResponse = 6,
        AuthorisedUserRequest = 7,
    }

    /// The answer to a request to release (15.2.23).
    ReleaseResponse, "release response type" { Success = 1, Failed = 2 }

    /// What a user says of itself off-network. `Arriving` asks the others to answer at once.
    Presence, "presence" { Arriving = 1, Here = 2, Leaving = 3 }
}
