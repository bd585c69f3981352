//! Opens what could not be read, once its key has come.

use std::sync::Arc;

use mcdata_client::{Client, PriorityAndAlias, Unopened};
use mcdata_problem::Problem;
use mcdata_store::{ItemState, Protection};
use tokio::sync::Notify;

use crate::{desk::ledger::Ledger, folder::partial_path, rules::Input};

pub(crate) fn stored_as(protection: mcdata_client::Protection) -> Protection {
    match protection {
        mcdata_client::Protection::Clear => Protection::Clear,
        mcdata_client::Protection::Exposed => Protection::Exposed,
        mcdata_client::Protection::Protected => Protection::Protected,
    }
}

pub(crate) fn closed_as(reason: &Unopened) -> Protection {
    if reason.is_worth_keeping() { Protection::Locked } else { Protection::Unreadable }
}

/// `due` is notified when keys have come, and when something is locked, since its key may have overtaken its commit.
pub(crate) async fn keep_trying(ledger: Arc<Ledger>, client: Arc<Client>, due: Arc<Notify>) {
    loop {
        due.notified().await;
        if client.profile().has_key_server()
            && let Err(problem) = try_all(&ledger, &client).await
        {
            ledger.complain(problem, None);
        }
    }
}

async fn try_all(ledger: &Arc<Ledger>, client: &Client) -> Result<(), Problem> {
    let mut after = None;
    loop {
        let account = ledger.user().clone();
        let Some((item, kept)) = ledger.store.read(move |db| db.locked_after(&account, after)).await? else {
            return Ok(());
        };
        let key = *after.insert(item.key);
        if let Some(kept) = kept {
            let marks = PriorityAndAlias {
                priority: item.priority,
                alias: item.alias,
                ..PriorityAndAlias::default()
            };
            client.texts.open_again(&kept, marks).await;
        } else if item.state == ItemState::Failed {
            let (path, source) =
                (partial_path(ledger.folder(), key), ledger.store.read(move |db| db.file_source(key)).await?);
            if !client
                .file_protection
                .awaits_key(&path, (item.party.group(), item.sender.as_ref()), source.mikey)
                .await
            {
                ledger.apply(key, Input::KeyCame).await?;
            }
        }
    }
}
