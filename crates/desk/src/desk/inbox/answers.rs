//! What the user does with what has come in: reading it, and answering an offered file.

use chrono::Utc;
use mcdata_client::short_data::read_is_owed;
use mcdata_problem::Problem;
use mcdata_store::{ItemKey, OwedKind};

use crate::{
    Decision,
    desk::{
        Desk,
        commit::{Effect, obey},
        outbox::requests::requested,
    },
    rules::Input,
};

impl Desk {
    /// Marks items as shown to the user, and tells each sender who asked.
    pub async fn mark_read(&self, keys: Vec<ItemKey>) -> Result<(), Problem> {
        let account = self.user().clone();
        self.commit(move |db| {
            let (now, mut effects) = (Utc::now(), vec![Effect::ReportOwed]);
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

    pub async fn answer_offer(&self, key: ItemKey, decision: Decision) -> Result<(), Problem> {
        let item = self.item_of_account(key).await?;
        if decision == Decision::Accept {
            self.check_mode(&item)?;
        }
        self.commit(move |db| {
            db.mark_read(&item.account, key)?;
            obey(db, &db.item(key)?, Input::Answer(decision), Utc::now())
        })
        .await
    }
}
