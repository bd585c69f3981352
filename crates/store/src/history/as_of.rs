//! An item and its recipients as they stood at a moment. With no moment, as they stand now.

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;

use crate::{Item, ItemKey, ItemState, Party, Reader, Recipient, Result, Status, Tally};

impl Reader<'_> {
    pub fn item_as_of(&self, key: ItemKey, moment: Option<DateTime<Utc>>) -> Result<Item> {
        let mut item = self.item(key)?;
        let Some(moment) = moment else { return Ok(item) };
        if item.last_report_at > Some(moment) || item.party == Party::Several {
            item.tally = Tally::default();
            for it in self.recipients_as_of(&item, None, Some(moment))? {
                item.tally.add(it.status, item.wanted, it.expected.into(), (!it.expected).into());
            }
            item.offers = 1 + self.later_offers(key)?.iter().filter(|(at, _)| *at <= moment).count() as u32;
        }
        if item.needs_reply {
            item.tally.replied = self.count_replies(&item, Some(moment))?;
        }
        if item.release.as_ref().is_some_and(|it| it.at > moment) {
            item.release = self.releases(key)?.into_iter().rfind(|it| it.at <= moment);
        }
        item.recalled_at = item.recalled_at.filter(|&it| it <= moment);
        item.deadline.iter_mut().for_each(|it| it.is_missed &= it.at <= Some(moment));
        if item.file.is_some() && !item.outgoing {
            let acts = self.acts_on(key)?;
            let then = acts.iter().rfind(|it| it.at <= moment).and_then(|it| it.act.parse().ok());
            // What was stored before the trail began has no acts.
            item.state = then.or(acts.first().map(|_| ItemState::Offered)).unwrap_or(item.state);
        }
        Ok(item)
    }

    /// All of them or the one that is named, worst first. One who was not expected counts from their first report.
    pub fn recipients_as_of(
        &self,
        item: &Item,
        only: Option<&UserId>,
        moment: Option<DateTime<Utc>>,
    ) -> Result<Vec<Recipient>> {
        let mut all: Vec<_> = match only {
            Some(user) => self.recipient(item.key, user)?.into_iter().collect(),
            None => self.recipients(item.key)?,
        };
        all.retain(|it| moment.is_none() || it.added_at <= moment);
        if let Some(moment) = moment.filter(|&it| item.last_report_at > Some(it)) {
            all = self.as_they_stood(item.key, all, moment)?;
        }
        if item.outgoing {
            self.fill_replies(item, &mut all, only, moment)?;
            self.fill_older_versions(item, &mut all, moment)?;
        }
        if item.needs_reply {
            all.sort_by_key(|it| it.replied_at);
        }
        Ok(all)
    }

    fn as_they_stood(
        &self,
        key: ItemKey,
        now: Vec<Recipient>,
        moment: DateTime<Utc>,
    ) -> Result<Vec<Recipient>> {
        let mut then = Vec::new();
        for mut it in now {
            if it.reported_at > Some(moment) {
                let mut reports = self.reports(key, &it.user)?;
                reports.retain(|report| report.arrived_at <= moment);
                it = it.by_reports(reports);
            }
            then.extend(Some(it).filter(|it| it.expected || it.status != Status::NoReport));
        }
        then.sort_by_cached_key(|it| (it.status, it.reported_at, it.user.clone()));
        Ok(then)
    }
}
