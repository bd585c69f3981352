//! The user's answer to an offered file.

use chrono::Utc;
use mcdata_client::{discard_partial, file_http};
use mcdata_store::{ItemKey, ItemState, OwedKind, Problem};

use super::{Desk, too_late};
use crate::Decision;

impl Desk {
    pub async fn answer_offer(&self, key: ItemKey, decision: Decision) -> Result<(), Problem> {
        let item = self.own_item(key, &[ItemState::Offered, ItemState::Deferred, ItemState::Failed]).await?;
        if decision == Decision::Accept {
            self.check_mode(&item)?;
        }
        let (before, now) = (item.state, Utc::now());
        let (state, report) = match decision {
            Decision::Accept => (ItemState::Downloading, Some(OwedKind::Accepted)),
            Decision::Reject => (ItemState::Rejected, Some(OwedKind::Rejected)),
            Decision::Defer => {
                let in_time = file_http::deferring_is_reported((now - item.at).to_std().unwrap_or_default());
                (ItemState::Deferred, (in_time && before == ItemState::Offered).then_some(OwedKind::Deferred))
            }
        };
        let answering = self.0.store.write(move |db| {
            // Looked at again in the transaction, so that two clicks do not start two downloads.
            let found = db.item(key)?.state;
            if found == before {
                db.set_state(key, state, None)?;
                db.mark_read(key)?;
                if let Some(kind) = report {
                    db.owe(key, kind, now)?;
                }
            }
            Ok(found)
        });
        match answering.await? {
            found if found != before => return Err(too_late(found)),
            _ if decision == Decision::Accept => self.start_download(item),
            _ => match (self.0.invitations.take(key), decision) {
                (Some(invitation), Decision::Reject) => invitation.reject().await,
                (Some(invitation), _) => invitation.defer().await,
                (None, Decision::Reject) => _ = discard_partial(&self.partial_path(key)).await,
                (None, _) => {}
            },
        }
        self.0.changes.note(key);
        self.0.report_owed.notify_one();
        Ok(())
    }
}
