//! The history's figures as a person reads them.

use std::collections::HashMap;

use mcdata_desk::{
    Absence, Item, Recipient, ReleaseStage, UserId,
    history::{Found, Overview, Spread, Totals, UnitRecord},
    plain_line,
};

use super::{
    unit_words::since,
    words::{Names, local_time, only_older, protection_in_words, quoted, status},
};

fn seconds(milliseconds: Option<u64>) -> String {
    milliseconds.map_or("never".to_owned(), |it| format!("{:.1} s", it as f64 / 1000.0))
}

fn subject(item: &Item) -> String {
    plain_line(item.file.as_ref().map(|file| &file.name).or(item.text.as_ref()).map_or("", String::as_str))
}

fn totals(name: &str, it: Totals) -> String {
    format!("{:>6} {:>9} {:>11} {:>9}  {name}", it.files, it.expected, it.downloaded, it.rejected)
}

impl Names {
    pub(crate) fn spread(
        &self,
        item: &Item,
        spread: &Spread,
        recipients: &[Recipient],
        absences: &HashMap<UserId, Absence>,
    ) -> String {
        let Spread { expected, have, half_ms, most_ms, all_ms, .. } = *spread;
        let (sender, at) = (
            item.sender.as_ref().map_or("an unknown sender", |it| self.of(it.as_str())),
            local_time(item.happened_at()),
        );
        let ended = item.release.iter().filter(|it| it.stage == ReleaseStage::Released).map(|it| {
            let by = it.by.as_ref().map_or("the network", |user| self.of(user.as_str()));
            let reason = it.reason.as_deref().map(|reason| format!(": {}", plain_line(reason)));
            format!("\nEnded by {by}, {}{}", local_time(it.at), reason.unwrap_or_default())
        });
        let replaced = item.replaced_by.map(|_| "\nA later version has replaced it.".to_owned());
        let recovered = item
            .stated_at
            .filter(|_| item.recovered)
            .map(|it| format!("\nRecovered from the message store. It was sent at {}.", local_time(it)));
        let ended: String = ended.chain(replaced).chain(recovered).collect();
        let protection = match protection_in_words(item.protection) {
            "" => String::new(),
            words => format!(", {words}"),
        };
        let heading = format!(
            "{}\nFrom {sender}, in the conversation with {}, {at}{protection}{ended}",
            subject(item),
            self.parties(item.parties())
        );
        if !item.outgoing {
            return format!(
                "{heading}\nAt this desk: {}. Only its sender is told who else has it.",
                item.state.as_str()
            );
        }
        let [half, most, all] = [half_ms, most_ms, all_ms].map(seconds);
        let figures = match item.wanted {
            _ if item.needs_reply => format!("{} of {expected} recipients have replied.", item.tally.replied),
            Some(_) => {
                format!(
                    "{have} of {expected} recipients have it. Time to half: {half}; to 95%: {most}; to all: {all}"
                )
            }
            None => "Nobody was asked to report, so there is no telling who has it.".to_owned(),
        };
        let line = |it: &Recipient| {
            let took = item.delay_ms(it).map(|delay| seconds(Some(delay))).unwrap_or_default();
            format!(
                "  {:<11} {:<19} {took:>9}  {}{}{}{}{}",
                item.status_in_words(it.status),
                it.answered_at().map(local_time).unwrap_or_default(),
                self.of(it.user.as_str()),
                it.via.map(|via| format!(", by {}", via.as_str())).unwrap_or_default(),
                only_older(it.older_version),
                absences.get(&it.user).map(|it| format!(", signed out {}", since(*it))).unwrap_or_default(),
                quoted(it.reply.as_deref())
            )
        };
        [heading, figures].into_iter().chain(recipients.iter().map(line)).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn unit(&self, user: &UserId, record: &UnitRecord, lacked: &[Found]) -> String {
        let UnitRecord { sent, has, lacks, usual_delay_ms } = *record;
        let usual = usual_delay_ms
            .map(|delay| format!(" Its usual delay is {}.", seconds(Some(delay))))
            .unwrap_or_default();
        let heading = format!(
            "{} has {has} of the {sent} files sent to it, and lacks {lacks}.{usual}",
            self.of(user.as_str())
        );
        let line = |Found { item, recipient }: &Found| {
            let last = recipient.as_ref().map(|it| status(it.status)).unwrap_or_default();
            format!("  {}  {last:<11} {}  {}", local_time(item.happened_at()), item.id, subject(item))
        };
        [heading].into_iter().chain(lacked.iter().map(line)).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn overview(&self, overview: &Overview) -> String {
        if overview.days.is_empty() {
            return "No file with reports was sent then.".to_owned();
        }
        let header = |last| format!(" FILES  EXPECTED  DOWNLOADED  REJECTED  {last}");
        let days = overview.days.iter().map(|it| totals(&it.day, it.totals));
        let groups = overview.groups.iter().map(|it| {
            totals(
                it.group.as_ref().map_or(if it.to_several { "To several" } else { "One-to-one" }, |id| {
                    self.of(id.as_str())
                }),
                it.totals,
            )
        });
        let units = overview
            .units
            .iter()
            .map(|it| format!("{:>6} {:>9}  {}", it.lacks, it.sent, self.of(it.user.as_str())));
        let units = (!overview.units.is_empty())
            .then(|| "\n LACKS        OF  UNIT".to_owned())
            .into_iter()
            .chain(units);
        [header("DAY")]
            .into_iter()
            .chain(days)
            .chain([String::new(), header("GROUP")])
            .chain(groups)
            .chain(units)
            .collect::<Vec<_>>()
            .join("\n")
    }
}
