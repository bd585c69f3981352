//! All that happened in one span, for a report, its evidence and its hold.

use std::{collections::BTreeSet, sync::Arc};

use chrono::{DateTime, Utc};
use rusqlite::params;

use super::{Episode, Happening, LogLine, Query, Watch, query::NO_ECHO};
use crate::{
    Act, IncidentStep, Item, ItemKey, Reader, Result,
    column::{Text, Time},
    trail::Sources,
};

/// Items are there by their keys, since they may be many.
#[derive(Debug, Default)]
pub struct Dossier {
    /// Those that went or arrived, oldest first.
    pub items: Vec<(DateTime<Utc>, ItemKey)>,
    /// What became of any item, and the answers on earlier files. Oldest first.
    pub happenings: Vec<Happening>,
    pub episodes: Vec<Episode>,
    /// What several desks heard of one alarm is here once.
    pub log: Vec<LogLine>,
    /// The log of its incident.
    pub steps: Vec<IncidentStep>,
    pub watch: Watch,
    /// Each time since the span began that a desk's history was found lost, or was restored.
    pub setbacks: Vec<DateTime<Utc>>,
    pub sources: Sources,
}

impl Dossier {
    /// But for who sat at the desks.
    pub fn is_empty(&self) -> bool {
        self.sources.items.is_empty() && self.episodes.is_empty() && self.steps.is_empty()
    }
}

impl Reader<'_> {
    /// The query is to be as of the end of its span. One on a document leaves the alarms out.
    pub fn dossier(&self, query: &Query) -> Result<Dossier> {
        let span = query.span();
        let mut it = Dossier { watch: self.watch(query)?, ..Dossier::default() };
        self.each_in_span(query, |item, is_found| {
            let mut fate = self.fate(&item, query)?;
            if is_found {
                it.items.push((item.happened_at(), item.key));
                it.sources.files.extend(item.file.is_some().then_some(item.key));
            } else if item.file.is_some() {
                for recipient in self.concerned(query, &item)?.into_iter().flatten() {
                    let reports = self.reports(item.key, &recipient.user)?.into_iter();
                    let mut decisive = reports.filter(|it| Some(it.arrived_at) == recipient.answered_at());
                    let report = decisive.find(|it| it.status == recipient.status);
                    fate.extend(report.map(|report| Happening::answer(&item, &recipient.user, report)));
                }
            }
            fate.retain(|it| span.contains(&it.at));
            it.sources.items.extend((is_found || !fate.is_empty()).then_some(item.key));
            it.happenings.extend(fate);
            Ok(())
        })?;
        it.items.sort();
        let files = BTreeSet::from_iter(std::mem::take(&mut it.sources.files));
        it.sources.files = it.items.iter().map(|it| it.1).filter(|key| files.contains(key)).collect();
        it.happenings.sort_by_key(|it| it.at);

        if query.document.is_some() {
            it.watch = it.watch.narrowed_to(&self.sends(query)?);
        } else {
            it.episodes = self.episodes(query)?;
            it.log = self.log_lines(query)?;
            it.log.retain(|line| span.contains(&line.entry.at) && !line.is_of_link());
        }
        let sources = &mut it.sources.entries;
        if let Some(incident) = self.incident_of(query)? {
            for (source, step) in
                self.incident_log(incident.id)?.into_iter().filter(|it| span.contains(&it.1.at))
            {
                sources.insert(source);
                it.steps.push(step);
            }
        }
        sources.extend(it.log.iter().map(|it| it.source.clone()));
        sources.extend(it.episodes.iter().flat_map(|it| it.sources.clone()));
        sources.extend(it.watch.shifts.iter().flat_map(|it| it.sources.clone()));
        sources.extend(it.watch.outages.iter().flat_map(|it| it.sources.clone()));
        let raisings: BTreeSet<_> = it.episodes.iter().map(|it| it.key).collect();
        let steps: BTreeSet<_> = it.episodes.iter().flat_map(|it| &it.sources).collect();
        it.log.retain(|line| match line.entry.act {
            Act::Raised => raisings.contains(&line.entry.key) || !steps.contains(&line.source),
            Act::Cancelled => steps.contains(&line.source),
            _ => true,
        });
        let sql = "SELECT * FROM acts WHERE at >= ? AND act IN ('history-lost', 'restored') ORDER BY at";
        it.setbacks = self.acts(sql, [Time(span.start)])?.into_iter().map(|it| it.at).collect();
        Ok(it)
    }

    /// Visits what a query finds, with true. Then, with false, its party's or document's other items to which
    /// something may have happened in its span: an earlier file, or one that never went.
    pub(super) fn each_in_span(
        &self,
        query: &Query,
        mut visit: impl FnMut(Arc<Item>, bool) -> Result<()>,
    ) -> Result<()> {
        let mut seen = BTreeSet::new();
        let mut visit_found = |item: Arc<Item>| {
            seen.insert(item.key);
            visit(item, true)
        };
        match query.document {
            Some(_) => self.sends(query)?.into_iter().try_for_each(visit_found)?,
            None => self.each_found(query, |item| visit_found(Arc::new(item)))?,
        }
        let sql = format!(
            "SELECT key FROM items WHERE {} AND at < ?3 AND {NO_ECHO}
               AND (EXISTS (SELECT 1 FROM acts WHERE item = items.key AND at >= ?2 AND at < ?3)
                    OR (text IS NULL AND (last_report_at >= ?2
                        OR EXISTS (SELECT 1 FROM releases WHERE item = items.key AND at >= ?2 AND at < ?3))))",
            match (&query.party, &query.incident) {
                (_, Some(_)) => "key IN (SELECT item FROM incident_items WHERE incident = ?4)",
                (Some(_), None) => "?4 IS NULL AND (party = ?1 OR key IN (SELECT item FROM addressees WHERE party = ?1))",
                (None, None) => "?4 IS NULL AND text IS NULL",
            }
        );
        let span = query.span();
        let keys: Vec<ItemKey> = self.rows(
            &sql,
            params![
                query.party,
                Time(span.start),
                Time(span.end),
                self.incident_of(query)?.map(|it| Text(it.id))
            ],
            |row| row.get(0),
        )?;
        for key in keys.into_iter().filter(|key| !seen.contains(key)) {
            let item = self.item_as_of(key, query.as_of)?;
            if query.document.as_ref().is_none_or(|it| item.file.as_ref().is_some_and(|file| it.is_in(file)))
                && query.party.as_ref().is_none_or(|it| item.is_with(it))
            {
                visit(Arc::new(item), false)?;
            }
        }
        Ok(())
    }
}
