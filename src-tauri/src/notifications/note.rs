//! What a notification says.

use mcdata_desk::{
    AdHoc, Alarm, AlarmId, AlarmKind, AlarmState, Code, Desk, Event, GroupId, LinkState, Priority, Profile,
    UserId, plain_line,
};

use crate::words::Words;

const MAX_CHARACTERS: usize = 240;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Note {
    pub(crate) title: String,
    pub(crate) body: String,
    /// The alarms that it tells of.
    pub(crate) alarms: Vec<AlarmId>,
}

impl Note {
    pub(super) fn new(title: &str, body: &str, alarms: Vec<AlarmId>) -> Self {
        let line = |text| plain_line(text).chars().take(MAX_CHARACTERS).collect();
        Self { title: line(title), body: line(body), alarms }
    }

    /// `words` is asked only for an event that has a note.
    pub(super) fn of(event: &Event, profile: &Profile, words: impl Fn() -> Words) -> Option<Self> {
        let route =
            |from: &Option<_>, group: &Option<_>| route(from.as_ref(), group.as_ref(), profile, words());
        let (title, body) = match event {
            Event::Message { from, group, text, status: None, .. } => (route(from, group), text.clone()),
            Event::Unreadable { from, group, reason, .. } => (route(from, group), reason.clone()),
            Event::FileOffer { from, group, name, .. } => {
                (route(from, group), words().with("note-file", "name", name))
            }
            Event::FileFailed { reason, .. } => (words().get("note-file-failed"), reason.clone()),
            Event::ReleaseIntent { reason, .. } => {
                (words().get("note-release"), reason.clone().unwrap_or_default())
            }
            Event::Deadline { missing, .. } => {
                let names: Vec<_> = missing.iter().map(|user| profile.name_of(user)).collect();
                (words().with("note-deadline", "count", missing.len()), names.join(", "))
            }
            Event::ExtensionRequest { .. } => {
                (words().get("note-extension"), words().get("note-extension-advice"))
            }
            Event::Error { problem, id: Some(_) } if problem.code != Code::ReleaseFailed => {
                (words().get("note-not-sent"), problem.message.clone())
            }
            Event::Link { state: LinkState::Down, reason } => {
                (words().get("note-link-lost"), reason.clone().unwrap_or_default())
            }
            _ => return None,
        };
        Some(Self::new(&title, &body, Vec::new()))
    }

    /// One for each alarm that is not acknowledged, the gravest first.
    pub(crate) fn of_ringing(desk: &Desk, words: Words) -> Vec<Self> {
        let profile = desk.profile();
        let note = |alarm: &Alarm| {
            let (title, body) = of_alarm(alarm, &profile, words);
            Self::new(&title, &body, vec![alarm.id])
        };
        desk.emergencies().alarms.iter().filter(|alarm| alarm.acknowledged_at.is_none()).map(note).collect()
    }

    /// A new position does not make another call of it, but a new priority does.
    pub(crate) fn is_same_call(&self, other: &Self) -> bool {
        self.alarms == other.alarms && self.title == other.title
    }
}

fn of_alarm(alarm: &Alarm, profile: &Profile, words: Words) -> (String, String) {
    if let (true, AlarmKind::Alert, Some(problem)) = (alarm.own, alarm.kind, &alarm.problem) {
        let title =
            if alarm.state == AlarmState::Refused { "note-alert-refused" } else { "note-alert-unconfirmed" };
        return (words.get(title), problem.message.clone());
    }
    let priority =
        if alarm.priority == Priority::Emergency { "note-emergency" } else { "note-imminent-peril" };
    let body = match (alarm.kind, alarm.position) {
        _ if alarm.state == AlarmState::Cancelled => words.get("note-over"),
        _ if let Some(AdHoc { information: Some(what), .. }) = &alarm.ad_hoc => what.clone(),
        (AlarmKind::Alert, Some(position)) => words.with("note-alert-from", "position", position.to_string()),
        (AlarmKind::Alert, None) => words.get("note-alert"),
        (AlarmKind::Group, _) => words.get("note-group"),
        (AlarmKind::Item, _) => words.get("note-item"),
    };
    let group = alarm.group.as_ref().filter(|_| alarm.ad_hoc.is_none());
    (words.with(priority, "from", route(alarm.user.as_ref(), group, profile, words)), body)
}

fn route(from: Option<&UserId>, group: Option<&GroupId>, profile: &Profile, words: Words) -> String {
    let from = from.map_or_else(|| words.get("note-unknown-sender"), |user| profile.name_of(user).to_owned());
    match group {
        Some(id) => format!("{from} · {}", profile.group(id).map_or(id.user_part(), |group| group.name())),
        None => from,
    }
}

#[cfg(test)]
mod tests {
    use mcdata_desk::{Language, Problem};

    use super::*;

    #[test]
    fn an_own_alert_that_has_not_gone_an_ad_hoc_one_and_a_cancelled_one_each_say_so() {
        let keys = "user = 'a@x.example'\nserver = 'm@x.example'\nproxy = 'localhost'\ntoken = 't'";
        let say = |alarm| of_alarm(&alarm, &Profile::parse(keys.as_bytes()).unwrap(), Words(Language::En));
        let alert = Alarm {
            group: "made-up@x.example".parse().ok(),
            user: "e1@x.example".parse().ok(),
            ad_hoc: Some(AdHoc { criteria: None, information: Some("Tree on the line".to_owned()) }),
            ..Alarm::new(AlarmKind::Alert, Priority::Emergency, Default::default())
        };
        let problem = Some(Problem::new(Code::ServerBusy, "Busy."));

        assert_eq!(say(alert.clone()), ("EMERGENCY: e1".to_owned(), "Tree on the line".to_owned()));
        assert!(say(Alarm { state: AlarmState::Cancelled, ..alert.clone() }).1.contains("cancelled"));
        assert!(
            say(Alarm { own: true, state: AlarmState::Raising, problem, ..alert })
                .0
                .contains("not got through")
        );
    }
}
