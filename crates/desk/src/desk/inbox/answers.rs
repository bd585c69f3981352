//! What the user does with what has come in: reading it, and answering an offered file.

use std::sync::Arc;

use chrono::Utc;
use mcdata_client::short_data::read_is_owed;
use mcdata_problem::Problem;
use mcdata_store::{ItemKey, OwedKind};

use crate::{
    desk::{
        ledger::{Effect, Ledger, obey},
        outbox::requests::requested,
    },
    protocol::Decision,
    rules::Input,
};

/// Marks items as shown to the user, and tells each sender who asked.
pub(crate) async fn mark_read(ledger: &Arc<Ledger>, keys: Vec<ItemKey>) -> Result<(), Problem> {
    let account = ledger.user().clone();
    ledger
        .commit(move |db| {
            let now = Utc::now();
            let mut effects = vec![Effect::ReportOwed];
            for key in keys {
                if !db.mark_read(&account, key)? {
                    continue;
                }
                effects.push(Effect::Changed(key, None));
                if read_is_owed(requested(db.item(key)?.wanted)) {
                    let is_both = db.withdraw_delivered(key, now)?;
                    db.owe(key, if is_both { OwedKind::DeliveredAndRead } else { OwedKind::Read }, now)?;
                }
            }
            Ok(effects)
        })
        .await
}

pub(crate) async fn answer_offer(
    ledger: &Arc<Ledger>,
    key: ItemKey,
    decision: Decision,
) -> Result<(), Problem> {
    let item = ledger.own_item(key).await?;
    if decision == Decision::Accept {
        ledger.check_mode(&item)?;
    }
    ledger
        .commit(move |db| {
            db.mark_read(&item.account, key)?;
            obey(db, &db.item(key)?, Input::Answer(decision), Utc::now())
        })
        .await
}
