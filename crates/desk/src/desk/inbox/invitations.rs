//! The INVITEs that ring while the user decides on their files.

use std::collections::HashMap;

use chrono::Utc;
use mcdata_client::file_media::Invitation;
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemKey, ItemState};
use parking_lot::Mutex;
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{
    Link,
    desk::{Desk, commit::advance, inbox::deferred::no_list},
    rules::Input,
};

/// Each with the guard that stops the task that watches it.
#[derive(Default)]
pub(in crate::desk) struct Invitations(Mutex<HashMap<ItemKey, (Invitation, DropGuard)>>);

impl Invitations {
    pub(in crate::desk) fn take(&self, key: ItemKey) -> Option<Invitation> {
        self.0.lock().remove(&key).map(|(invitation, _)| invitation)
    }
}

impl Desk {
    /// Answers as the user has already, or keeps the invitation until they do.
    pub(in crate::desk) async fn hold_invitation(&self, item: &Item, invitation: Invitation) {
        match item.state {
            ItemState::Offered | ItemState::Downloading => {}
            ItemState::Deferred => return invitation.defer().await,
            ItemState::Rejected => return invitation.reject().await,
            _ => return,
        }
        let (desk, key, withdrawn, taken) =
            (self.clone(), item.key, invitation.withdrawn(), CancellationToken::new());
        self.0.invitations.0.lock().insert(key, (invitation, taken.clone().drop_guard()));
        let link = self.link();
        self.spawn(async move {
            if taken.run_until_cancelled(withdrawn.cancelled()).await.is_some()
                && let Err(problem) = desk.lose_invitation(key, link).await
            {
                desk.complain(problem, None);
            }
        });
    }

    /// The offer stands until the server says that it has not kept the file for later.
    async fn lose_invitation(&self, key: ItemKey, link: Link) -> Result<(), Problem> {
        self.0.invitations.take(key);
        let is_gone = match self.look_for(key).await {
            Ok(url) => url.is_none(),
            // With the link unbroken, it was the server that cancelled the invitation.
            Err(problem) => problem == no_list() && self.link() == link,
        };
        if !is_gone || self.0.invitations.0.lock().contains_key(&key) {
            return Ok(());
        }
        self.commit(move |db| {
            let item = db.item(key)?;
            if item.state == ItemState::Offered {
                advance(db, &item, Input::Gone, Utc::now())
            } else {
                Ok(Vec::new())
            }
        })
        .await
    }
}
