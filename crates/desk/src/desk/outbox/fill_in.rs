//! Asks the server for the reports that this desk has missed.

use std::sync::Arc;

use chrono::{TimeDelta, Utc};
use mcdata_client::Client;
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Item, ItemKey, Reader,
    history::{Direction, Query},
};

use crate::{
    desk::{
        ledger::Ledger,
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

/// Gives how many reports were new.
pub(crate) async fn fill_in(
    ledger: &Arc<Ledger>,
    client: &Client,
    key: Option<ItemKey>,
) -> Result<usize, Problem> {
    if !client.profile().extensions {
        let sentence = "Asking for stored reports is an extension. It needs `extensions = true` in the profile, and a server that has it.";
        return Err(Problem::new(Code::NoExtensions, sentence));
    }
    let items = match key {
        Some(key) => vec![ledger.own_item(key).await?],
        None => {
            let query = Query {
                from: Some(Utc::now() - RECENT),
                sender: Some(ledger.user().clone()),
                direction: Some(Direction::Sent),
                ..Query::default()
            };
            let recent =
                move |db: &Reader<'_>| db.find(&query, &mut db.newest_first(&query, None)?, Some(MOST_ITEMS));
            ledger.store.read(recent).await?.into_iter().map(|it| it.item).filter(lacks_a_last_word).collect()
        }
    };
    let mut count = 0;
    for item in items {
        count += fill_in_item(ledger, client, &item).await?;
    }
    ledger.note_act("filled-in", Some(format!("{count} reports"))).await?;
    Ok(count)
}

async fn fill_in_item(ledger: &Arc<Ledger>, client: &Client, item: &Item) -> Result<usize, Problem> {
    let key = item.key;
    let mut reports = Vec::new();
    for request in ledger.store.read(move |db| db.requests(key)).await? {
        let asking = client.reports.stored(request.conversation(item), request.id);
        reports.extend(asking.await.map_err(|error| problems::asking_for_reports(&error, client))?);
    }
    let context = ledger.arrival_context();
    let storing = ledger.store.write(move |db| {
        let mut effects = Vec::new();
        for report in reports {
            let said = (status_of(report.disposition), Some(report.stated_at));
            if !db.reports(key, &report.from)?.iter().any(|known| (known.status, known.stated_at) == said) {
                effects.extend(store_report(db, &context, report)?);
            }
        }
        Ok(effects)
    });
    let effects = storing.await?;
    let count = effects.len();
    ledger.take_effect(effects);
    Ok(count)
}
