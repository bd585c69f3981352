//! Alarms and the emergency log as a person reads them.

use mcdata_desk::{Act, AdHoc, Alarm, GroupId, LogEntry, Position, UserId, plain_line};

use super::words::{Names, local_time, shouted};

fn joined<const N: usize>(parts: [Option<String>; N]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

impl Names {
    pub(super) fn whose(
        &self,
        user: Option<&UserId>,
        group: Option<&GroupId>,
        ad_hoc: Option<&AdHoc>,
        position: Option<Position>,
    ) -> String {
        let user = user.map_or("Unknown user", |user| self.of(user.as_str())).to_owned();
        let group = group.map(|it| format!("on {}", self.of(it.as_str())));
        let place = ad_hoc.map(|it| plain_line(&it.to_string())).or(group);
        joined([Some(user), place, position.map(|at| format!("at {at}"))])
    }

    pub(crate) fn alarm(&self, alarm: &Alarm) -> String {
        let seen = if alarm.rings() { "NOT ACKNOWLEDGED" } else { "acknowledged" };
        let facts = joined([
            Some(alarm.state.as_str().to_owned()),
            Some(seen.to_owned()),
            alarm.recovered.then(|| "recovered".to_owned()),
            alarm.off_network.then(|| "off-network".to_owned()),
            alarm.unconfirmed_since.map(|since| {
                format!(
                    "{} since {}",
                    if alarm.off_network && !alarm.own { "contact lost" } else { "not confirmed" },
                    local_time(since)
                )
            }),
            alarm.problem.as_ref().map(|problem| problem.message.clone()),
        ]);
        let whose =
            self.whose(alarm.user.as_ref(), alarm.group.as_ref(), alarm.ad_hoc.as_ref(), alarm.position);
        let time = local_time(alarm.raised_at);
        let priority = shouted(alarm.priority);
        let kind = alarm.kind.as_str();
        format!("{time}  {priority} {kind}: {whose} ({})\n    {facts}", alarm.id)
    }

    pub(crate) fn log_entry(&self, entry: &LogEntry) -> String {
        let about = joined([
            entry.kind.map(|kind| kind.as_str().to_owned()),
            entry.user.as_ref().map(|user| format!("of {}", self.of(user.as_str()))),
            entry.group.as_ref().map(|group| format!("on {}", self.of(group.as_str()))),
            entry.by.as_ref().map(|by| format!("by {}", self.of(by.as_str()))),
            entry.verdict.map(|verdict| verdict.as_str().replace('-', " ")),
            entry.note.as_deref().map(plain_line),
        ]);
        let act = match (entry.act, &entry.group) {
            (Act::LinkLost, Some(_)) => "could not hear".to_owned(),
            (Act::LinkRestored, Some(_)) => "hears again".to_owned(),
            (act, _) => act.as_str().replace('-', " "),
        };
        format!("{}  {act:<19}  {about}", local_time(entry.at)).trim_end().to_owned()
    }
}
