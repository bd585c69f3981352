//! The answer to an inquiry as a person reads it.

use mcdata_desk::{
    Hold, IncidentSummary, InquiryAnswer, UserId,
    history::{Happening, Inquiry, Timeliness, Told},
    plain_line,
};

use super::words::{Names, local_time, status};

impl Names {
    pub(crate) fn inquiry(
        &self,
        InquiryAnswer { inquiry, watch }: &InquiryAnswer,
        stories: &[(UserId, Vec<Happening>)],
    ) -> String {
        let Inquiry { in_time, late, never, by, .. } = *inquiry;
        let expected = inquiry.spread.expected;
        let mut lines = vec![match by {
            _ if !inquiry.were_reports_asked() => {
                "Nobody was asked to report, so there is no telling who had it.".to_owned()
            }
            Some(by) => format!(
                "{in_time} of {expected} had it by {}. Later: {late}. Never: {never}.",
                local_time(by)
            ),
            None => format!("{in_time} of {expected} had it."),
        }];
        let not_asked = Some(inquiry.not_asked()).filter(|&it| it > 0 && inquiry.were_reports_asked());
        lines.extend(not_asked.map(|it| format!("{it} more were sent it, but not asked to report.")));
        lines.extend(inquiry.happenings.iter().map(|it| self.happening(it, true)));
        for (unit, (user, story)) in inquiry.exceptions().zip(stories) {
            let verdict = if unit.timeliness == Timeliness::Late { "late" } else { "never had it" };
            let then = unit.status_then.map_or("not yet offered".to_owned(), status);
            lines.push(format!("\n{} <{user}>: {verdict} ({then})", self.of(user.as_str())));
            lines.extend(story.iter().map(|it| self.happening(it, !inquiry.is_understood(it, story))));
        }
        let period = |from, until: Option<_>| {
            let end = until.map_or("onwards".to_owned(), |it| format!("to {}", local_time(it)));
            format!("{} {end:<22}", local_time(from))
        };
        lines.extend((!watch.shifts.is_empty()).then(|| "\nAt the desks".to_owned()));
        lines.extend(watch.shifts.iter().map(|it| {
            let user = it.user.as_ref().map_or("Unknown", |user| self.of(user.as_str()));
            format!("  {}  {user}, at {}", period(it.from, it.until), plain_line(&it.desk))
        }));
        lines.extend((!watch.outages.is_empty()).then(|| "\nCould not hear".to_owned()));
        lines.extend(watch.outages.iter().map(|it| {
            let note = it.note.as_ref().map(|note| format!(": {note}")).unwrap_or_default();
            format!("  {}  {}", period(it.from, it.until), plain_line(&format!("{}{note}", it.desk)))
        }));
        lines.join("\n")
    }

    fn happening(&self, happening: &Happening, with_subject: bool) -> String {
        let Told { who, act, detail, subject, sent_at } =
            Told::of(happening, &|user| self.of(user.as_str()).to_owned());
        let detail = detail.map(|it| format!(" {it}")).unwrap_or_default();
        let sent = sent_at.map(|it| format!(" of {}", local_time(it))).unwrap_or_default();
        let subject = if with_subject { format!(": “{subject}”{sent}") } else { String::new() };
        let waited = happening.waited_since.map(|it| format!(" (it had waited since {})", local_time(it)));
        let words = format!("{who} · {act}{detail}{subject}{}", waited.unwrap_or_default());
        format!("  {}  {}", local_time(happening.at), plain_line(&words))
    }

    pub(crate) fn hold(&self, hold: &Hold, incidents: &[IncidentSummary]) -> String {
        let group = hold.group.as_ref().map(|it| self.of(it.as_str()).to_owned());
        let document = hold.document.as_ref().map(|it| format!("document {it:.16}"));
        let incident = incidents
            .iter()
            .find(|it| Some(it.incident.id) == hold.incident)
            .map(|it| it.incident.name.clone());
        let subject = incident.into_iter().chain(group).chain(document).collect::<Vec<_>>().join(", ");
        plain_line(&format!(
            "{}: {subject}, from {} until {}",
            hold.name,
            local_time(hold.from),
            local_time(hold.until)
        ))
    }
}
