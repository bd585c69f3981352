//! The INVITEs that ring while the user decides on their files.

use std::{collections::HashMap, sync::Arc};

use chrono::Utc;
use mcdata_client::{Client, file_media::Invitation};
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemKey, ItemState};
use parking_lot::Mutex;
use tokio_util::sync::{CancellationToken, DropGuard};

use super::deferred::look_for;
use crate::{
    Link,
    desk::{
        connection::link::Connection,
        inbox::deferred::no_list,
        ledger::{Ledger, advance},
    },
    rules::Input,
};

pub(crate) struct Invitations {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) connection: Arc<Connection>,
    /// Each with the guard that stops the task that watches it.
    pub(crate) held: Mutex<HashMap<ItemKey, (Invitation, DropGuard)>>,
}

impl Invitations {
    pub(crate) fn take(&self, key: ItemKey) -> Option<Invitation> {
        self.held.lock().remove(&key).map(|(invitation, _)| invitation)
    }

    /// Answers as the user has already, or keeps the invitation until they do.
    pub(crate) async fn hold(self: &Arc<Self>, item: &Item, invitation: Invitation) {
        match item.state {
            ItemState::Offered | ItemState::Downloading => {}
            ItemState::Deferred => return invitation.defer().await,
            ItemState::Rejected => return invitation.reject().await,
            _ => return,
        }
        let all = self.clone();
        let key = item.key;
        let withdrawn = invitation.withdrawn();
        let taken = CancellationToken::new();
        self.held.lock().insert(key, (invitation, taken.clone().drop_guard()));
        let link = self.connection.link();
        self.ledger.spawner.spawn(async move {
            if taken.run_until_cancelled(withdrawn.cancelled()).await.is_some()
                && let Err(problem) = all.lose(key, link).await
            {
                all.ledger.complain(problem, None);
            }
        });
    }

    /// The offer stands until the server says that it has not kept the file for later.
    async fn lose(&self, key: ItemKey, link: Link) -> Result<(), Problem> {
        self.take(key);
        let is_gone = match look_for(&self.ledger, &self.client, key).await {
            Ok(url) => url.is_none(),
            // With the link unbroken, it was the server that cancelled the invitation.
            Err(problem) => problem == no_list() && self.connection.link() == link,
        };
        if !is_gone || self.held.lock().contains_key(&key) {
            return Ok(());
        }
        self.ledger
            .commit(move |db| {
                let item = db.item(key)?;
                let is_open = item.state == ItemState::Offered;
                if is_open { advance(db, &item, Input::Gone, Utc::now()) } else { Ok(Vec::new()) }
            })
            .await
    }
}
