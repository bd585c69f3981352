//! Incidents as a person reads them.

use mcdata_desk::{
    Incident, IncidentRecord, Item, Party,
    history::{parties_in_words, step_in_words},
    plain_line,
};

use super::words::{Names, local_time};

impl Names {
    pub(crate) fn parties<'a>(&self, parties: impl IntoIterator<Item = &'a Party>) -> String {
        parties_in_words(parties, &|id| self.of(id.as_str()).to_owned())
    }

    pub(crate) fn incident(&self, incident: &Incident) -> String {
        let reference = incident.reference.as_ref().map(|it| format!(" ({it})")).unwrap_or_default();
        let state = match incident.closed_at {
            Some(at) => format!("closed {}, ID {}", local_time(at), incident.id),
            None => format!("open since {}", local_time(incident.began_at)),
        };
        let members = self.parties(incident.audience().map(|it| &it.party));
        format!(
            "{}{reference}, {state}: {}",
            incident.name,
            if members.is_empty() { "no members" } else { &members }
        )
    }

    pub(crate) fn incident_record(
        &self,
        IncidentRecord { incident, log, documents }: &IncidentRecord,
    ) -> String {
        let document = |Item { id, file, version, tally, .. }: &Item| {
            let name = plain_line(file.as_ref().map_or("", |it| &it.name));
            format!("  {name}, version {version}: {} of {} have it ({id})", tally.reached, tally.expected)
        };
        let steps = log.iter().map(|step| {
            let (act, detail) = step_in_words(&step.act, &|id| self.of(id.as_str()).to_owned());
            format!("  {}  {} {act} {}", local_time(step.at), self.of(step.by.as_str()), plain_line(&detail))
        });
        let heading = if documents.is_empty() { "It has no documents." } else { "Documents:" };
        let lines =
            [self.incident(incident), heading.to_owned()].into_iter().chain(documents.iter().map(document));
        lines.chain(["Log:".to_owned()]).chain(steps).collect::<Vec<_>>().join("\n")
    }
}
