//! The files that a desk with no server lets others pull.

use std::sync::Arc;

use chrono::{TimeDelta, Utc};
use mcdata_client::{Client, FileSeal, release::Cause};
use mcdata_problem::Problem;
use mcdata_store::{
    Item, ReleaseStage, Via,
    history::{Direction, Query},
};
use mcdata_wire::{MessageId, protection::KeyId};

use crate::desk::{
    ledger::Ledger,
    outbox::requests::{request_target, upload_group},
    release::incoming::record_release,
};

/// How long a file can be pulled from this desk, unless its offer states a time.
const USUAL_AVAILABILITY: TimeDelta = TimeDelta::hours(24);
/// The latest so many can still be pulled after a restart.
const SHARED_AGAIN: u32 = 500;

/// Lets the recipients of one request pull the item's file.
pub(crate) fn share(client: &Client, item: &Item, request: MessageId, seal: FileSeal) {
    let Some(file) = &item.file else { return };
    let Some(path) = file.path.clone() else { return };
    let until = file.available_until.unwrap_or(Utc::now() + USUAL_AVAILABILITY);
    client.files.share(request, seal, path, until);
}

pub(crate) async fn share_again(ledger: &Arc<Ledger>, client: &Client) -> Result<(), Problem> {
    if !ledger.is_off_network {
        return Ok(());
    }
    client.keys.restore().await;
    let query = Query {
        from: Some(Utc::now() - USUAL_AVAILABILITY),
        sender: Some(ledger.user().clone()),
        direction: Some(Direction::Sent),
        via: Some(Via::Direct),
        ..Query::default()
    };
    let sent = ledger.store.read(move |db| {
        let found = db.find(&query, &mut db.newest_first(&query, None)?, Some(SHARED_AGAIN))?;
        let standing = found.into_iter().filter(|it| it.item.release_stage() != Some(ReleaseStage::Released));
        standing.map(|it| Ok((db.requests(it.item.key)?, it.item))).collect::<mcdata_store::Result<Vec<_>>>()
    });
    for (requests, item) in sent.await? {
        let Some(path) = item.file.as_ref().and_then(|it| it.path.as_ref()) else { continue };
        for request in requests {
            let (key, group) = (item.key, upload_group(&item, &request));
            let target = request_target(ledger, &item, &request).await?;
            let offered_under = ledger.store.read(move |db| db.upload(key, group.as_ref())).await?.key_id;
            let seal = client
                .file_protection
                .seal_again(&target, (item.id, item.at), offered_under.map(KeyId), path)
                .await;
            if let Some(seal) = seal.ok().filter(|it| it.key_id().map(|id| id.0) == offered_under) {
                share(client, &item, request.id, seal);
            }
        }
    }
    Ok(())
}

/// Nobody is told: whoever then asks for the file finds it gone.
pub(crate) async fn recall_shared(
    ledger: &Arc<Ledger>,
    client: &Client,
    item: &Item,
    reason: String,
) -> Result<(), Problem> {
    let key = item.key;
    for request in ledger.store.read(move |db| db.requests(key)).await? {
        client.files.unshare(request.id);
        ledger.store.write(move |db| db.set_ended(request.id)).await?;
    }
    record_release(ledger, key, None, Cause { by: Some(ledger.user().clone()), reason: Some(reason) }).await
}
