//! Asks the server for the reports that this desk has missed.

use chrono::{TimeDelta, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Item, ItemKey,
    history::{Direction, Query},
};

use crate::{
    desk::{
        Desk,
        outbox::recipients::{status_of, store_report},
    },
    problems,
};

/// Unless one is named, the latest so many items of the last so many days are asked about.
const MOST_ITEMS: u32 = 500;
const RECENT: TimeDelta = TimeDelta::days(30);

fn lacks_a_last_word(item: &Item) -> bool {
    item.wanted.is_some()
        && !item.off_network
        && (item.tally.expected == 0
            || item.tally.counts.keys().any(|it| !it.has_it() || !it.is_last_word(item.wanted)))
}

impl Desk {
    /// Gives how many reports were new.
    pub async fn fill_in(&self, key: Option<ItemKey>) -> Result<usize, Problem> {
        if !self.profile().extensions {
            let sentence = "Asking for stored reports is an extension. It needs `extensions = true` in the profile, and a server that has it.";
            return Err(Problem::new(Code::NoExtensions, sentence));
        }
        let items = match key {
            Some(key) => vec![self.item_of_account(key).await?],
            None => {
                let query = Query {
                    from: Some(Utc::now() - RECENT),
                    sender: Some(self.user().clone()),
                    direction: Some(Direction::Sent),
                    ..Query::default()
                };
                let found = self
                    .0
                    .store
                    .read(move |db| db.find(&query, &mut db.newest_first(&query, None)?, Some(MOST_ITEMS)))
                    .await?;
                found.into_iter().map(|it| it.item).filter(lacks_a_last_word).collect()
            }
        };
        let mut count = 0;
        for item in items {
            count += self.fill_in_item(&item).await?;
        }
        self.note_act("filled-in", Some(format!("{count} reports"))).await?;
        Ok(count)
    }

    async fn fill_in_item(&self, item: &Item) -> Result<usize, Problem> {
        let (key, mut reports) = (item.key, Vec::new());
        for request in self.0.store.read(move |db| db.requests(key)).await? {
            let asking = self.0.client.reports.stored(item.conversation, request.id);
            reports
                .extend(asking.await.map_err(|error| problems::asking_for_reports(&error, &self.0.client))?);
        }
        let context = self.arrival_context();
        let storing = self.0.store.write(move |db| {
            let mut effects = Vec::new();
            for report in reports {
                let said = (status_of(report.disposition), Some(report.stated_at));
                if !db.reports(key, &report.from)?.iter().any(|known| (known.status, known.stated_at) == said)
                {
                    effects.extend(store_report(db, &context, report)?);
                }
            }
            Ok(effects)
        });
        let effects = storing.await?;
        let count = effects.len();
        self.take_effect(effects);
        Ok(count)
    }
}
