//! How far a recipient has got, and the rules by which that moves.

use crate::column::worded_enum;

worded_enum! {
    /// How far one recipient has got with a text or a file, worst first.
    Status {
        /// The server refused the request for this recipient.
        Failed = "failed",
        Rejected = "rejected",
        Expired = "expired",
        Undelivered = "undelivered",
        NoReport = "no-report",
        Deferred = "deferred",
        Accepted = "accepted",
        Delivered = "delivered",
        Read = "read",
        Downloaded = "downloaded",
    }
}

worded_enum! {
    /// The reports that a sender asked for.
    Wanted { Delivery = "delivery", Read = "read", Both = "both", Download = "download" }
}

impl Status {
    fn progress(self) -> u8 {
        match self {
            Self::NoReport => 0,
            Self::Undelivered | Self::Deferred => 1,
            Self::Delivered | Self::Accepted => 2,
            Self::Rejected | Self::Expired | Self::Failed => 3,
            Self::Read | Self::Downloaded => 4,
        }
    }

    /// Reports can overtake each other, so a status is never undone by one from an earlier step.
    pub(crate) fn is_past(self, earlier: Self) -> bool {
        self.progress() > earlier.progress()
    }

    /// Whether the recipient has the text or the file.
    pub fn has_it(self) -> bool {
        matches!(self, Self::Delivered | Self::Read | Self::Downloaded)
    }

    /// Whether there is nothing more to wait for from this recipient.
    pub fn is_last_word(self, wanted: Option<Wanted>) -> bool {
        self.is_past(Self::Delivered) || (self == Self::Delivered && wanted == Some(Wanted::Delivery))
    }
}
