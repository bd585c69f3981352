//! Where an item stands, the moves that it can make, and what the user can do with it.

use crate::{Item, Party, ReleaseStage, Via, column::worded_enum};

worded_enum! {
    /// Where an item stands. The first six are for outgoing items, and `received` is for a text.
    ItemState {
        /// In the outbox.
        Waiting = "waiting",
        /// It waited too long to go without asking.
        Held = "held",
        Sending = "sending",
        /// The server took it.
        Sent = "sent",
        NotSent = "not-sent",
        Cancelled = "cancelled",
        Received = "received",
        Offered = "offered",
        Deferred = "deferred",
        Downloading = "downloading",
        Saved = "saved",
        Rejected = "rejected",
        Expired = "expired",
        /// The download failed. Accepting the file again tries anew.
        Failed = "failed",
        /// It was ended before this desk had sent or saved all of it.
        Released = "released",
    }
}

worded_enum! {
    /// What can be done with an item as it stands. The network may still deny the user the right.
    ItemAction {
        Retry = "retry",
        Accept = "accept",
        Defer = "defer",
        Reject = "reject",
        Cancel = "cancel",
        /// Send it again, or give it a deadline.
        Chase = "chase",
        /// Recall it, or end another's.
        Release = "release",
        /// The same, on a network that has the extensions. The standard ends a live transfer only from inside it.
        ReleaseByExtension = "release-by-extension",
        /// Send a new version in its place.
        Replace = "replace",
        Forward = "forward",
    }
}

impl ItemState {
    pub fn is_in_outbox(self) -> bool {
        matches!(self, Self::Waiting | Self::Held | Self::Sending)
    }

    /// The store refuses any other move.
    pub fn may_become(self, next: Self) -> bool {
        use ItemState::*;
        next == self
            || match self {
                Waiting => matches!(next, Sending | Held | Sent | Cancelled | Released),
                Sending => matches!(next, Waiting | Held | Sent | NotSent | Cancelled | Released),
                Held => matches!(next, Waiting | Sent | Cancelled | Released),
                NotSent | Cancelled => matches!(next, Waiting | Released),
                Sent => next == Waiting,
                Offered | Deferred | Failed => {
                    matches!(next, Deferred | Downloading | Rejected | Expired | Released)
                }
                Downloading => matches!(next, Saved | Failed | Deferred | Expired | Released),
                Expired => matches!(next, Offered | Downloading | Released),
                // The last octet can arrive together with the release.
                Released => next == Saved,
                Received | Saved | Rejected => false,
            }
    }
}

impl Item {
    pub fn allows(&self, action: ItemAction) -> bool {
        use ItemState::*;
        let is_released = self.release_stage() == Some(ReleaseStage::Released);
        let is_live_file = self.file.is_some() && (!is_released || self.partly_recalled);
        let is_current = !is_released && self.replaced_by.is_none();
        match (action, self.state) {
            (ItemAction::Retry, state) => matches!(state, Held | NotSent | Cancelled) && is_current,
            (ItemAction::Accept | ItemAction::Reject, state) => matches!(state, Offered | Deferred | Failed),
            (ItemAction::Defer, state) => state == Offered,
            (ItemAction::Cancel, state) => state.is_in_outbox() || state == Downloading,
            (ItemAction::Chase, _) => is_current && self.wanted.is_some() && self.sent_at.is_some(),
            (ItemAction::Replace, state) => {
                self.file.is_some()
                    && self.replaced_by.is_none()
                    && (self.sent_at.is_some() || state.is_in_outbox())
            }
            (ItemAction::Forward, _) => {
                let is_here = self.file.as_ref().map_or(self.status.is_none(), |file| file.path.is_some());
                is_here
                    && self.replaced_by.is_none()
                    && self.recalled_at.is_none()
                    && !self.protection.is_closed()
            }
            (ItemAction::Release | ItemAction::ReleaseByExtension, state) => {
                let needs_extension = self.via() == Some(Via::Media) && state != Downloading;
                is_live_file && self.may_be_travelling() && needs_extension == (action != ItemAction::Release)
            }
        }
    }

    fn may_be_travelling(&self) -> bool {
        match self.state {
            state if self.outgoing => state == ItemState::Sent || self.repeating || self.partly_recalled,
            _ if self.off_network => false,
            // Other members of a group may still be fetching what this desk has finished with.
            ItemState::Saved | ItemState::Rejected => matches!(self.party, Party::Group(_)),
            state => state != ItemState::Expired,
        }
    }

    pub(crate) fn allowed_actions(&self) -> Vec<ItemAction> {
        use ItemAction::*;
        let all =
            [Retry, Accept, Defer, Reject, Cancel, Chase, Release, ReleaseByExtension, Replace, Forward];
        all.into_iter().filter(|&it| self.allows(it)).collect()
    }
}
