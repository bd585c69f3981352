//! Waits for what a user must see, and says what they saw instead.

use std::time::Duration;

use mcdata_desk::{Desk, Event};
use mcdata_trace::Packet;
use mcdata_wire::SipUri;
use serde_json::{Map, Value};
use tokio::time::Instant;

use super::{Stop, case_run::CaseRun, names::Names};
use crate::scenario::{Condition, Expectation, HeaderCheck, Manner, Step, Subject, quoted};

/// How long it must stay quiet, for something not to have happened.
const QUIET: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(20);
const MAX_SHOWN: usize = 8;
const MAX_VALUE_SHOWN: usize = 100;

/// An event or a message of the kind that is expected.
struct Candidate {
    /// Among the user's unclaimed events.
    place: Option<usize>,
    /// In the trace.
    number: Option<u64>,
    fits: bool,
    words: String,
}

fn keys_of(event: &Event) -> Map<String, Value> {
    if let Ok(Value::Object(keys)) = serde_json::to_value(event) { keys } else { Map::new() }
}

/// A party goes by its ID.
fn as_word(value: &Value) -> String {
    match value.get("id").unwrap_or(value) {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn in_words(keys: &Map<String, Value>, names: &Names) -> String {
    let is_telling = |(key, value): &(&String, &Value)| {
        !value.is_null() && !["event", "conversation", "item", "time", "path"].contains(&key.as_str())
    };
    let pairs = keys.iter().filter(is_telling).map(|(key, value)| {
        let shown: String = names.shorten(&as_word(value)).chars().take(MAX_VALUE_SHOWN).collect();
        format!(" {key}={}", quoted(&shown))
    });
    keys.get("event").map(as_word).into_iter().chain(pairs).collect()
}

fn holds(condition: &Condition, keys: &Map<String, Value>, names: &Names) -> bool {
    let Some(value) = keys.get(&condition.key).map(as_word) else { return false };
    if condition.is_part { value.contains(&condition.value) } else { names.means(&condition.value, &value) }
}

/// What is protected is matched both as it travelled, and as the desk's keys open it.
fn on_wire(
    packet: &Packet,
    desk: Option<&Desk>,
    words: &[String],
    checks: &[HeaderCheck],
) -> Option<Candidate> {
    let (arrow, (title, words)) = (packet.arrow(), words.split_first()?);
    (title == "any" || arrow.title.starts_with(title)).then(|| {
        let opened =
            packet.explain_opened(|body| desk?.disclose(body)).map(|it| format!("{}\n{it}", it.summary));
        let text = [
            packet.heading(),
            arrow.summary.clone(),
            packet.explain().to_string(),
            opened.unwrap_or_default(),
        ]
        .join("\n")
        .to_lowercase();
        let headers = packet.headers();
        let fits = words.iter().all(|word| text.contains(&word.to_lowercase()))
            && checks.iter().all(|it| it.holds(&headers));
        let seen: String = checks.iter().map(|it| it.seen_in(&headers)).collect();
        Candidate {
            place: None,
            number: Some(arrow.number),
            fits,
            words: format!("{}{seen}", arrow.to_string().trim()),
        }
    })
}

impl<'a> CaseRun<'a> {
    pub(super) async fn expect(
        &mut self,
        step: &'a Step,
        user: &str,
        expectation: &Expectation,
    ) -> Result<(), Stop> {
        let Expectation { manner, subject, within } = expectation;
        expectation.ruled_out().try_for_each(|it| self.check_exists(it))?;
        let usual = if matches!(manner, Manner::Exactly(0) | Manner::Given) { QUIET } else { self.timeout };
        let patience = within.unwrap_or(usual);
        let mut deadline = Instant::now() + patience;
        let mut is_watching_for_more = *manner == Manner::Exactly(0);
        let (candidates, is_met) = loop {
            let (mut candidates, is_late) =
                (self.candidates(user, subject, *manner), Instant::now() >= deadline);
            if *manner != Manner::Exactly(0) {
                candidates.retain(|it| it.number.is_none_or(|number| self.rounds.counts(step, number)));
            }
            let fitting = candidates.iter().filter(|it| it.fits).count();
            let verdict = match *manner {
                Manner::Next => candidates.first().map(|it| it.fits),
                Manner::Exactly(times) if fitting > times => Some(false),
                Manner::Exactly(times) if fitting == times && !is_watching_for_more => {
                    (deadline, is_watching_for_more) = (Instant::now() + QUIET, true);
                    continue;
                }
                Manner::Exactly(times) => is_late.then_some(fitting == times),
                Manner::AtLeast(times) => (fitting >= times).then_some(true),
                Manner::Given => (fitting > 0).then_some(true),
            };
            match verdict.or(is_late.then_some(false)) {
                Some(is_met) => break (candidates, is_met),
                None => self.listen(user, POLL).await?,
            }
        };
        if is_met {
            let count = if let Manner::Exactly(times) | Manner::AtLeast(times) = *manner { times } else { 1 };
            let claimed: Vec<_> = candidates.iter().filter(|it| it.fits).take(count).collect();
            claimed.iter().filter_map(|it| it.number).for_each(|number| self.rounds.use_up(step, number));
            for place in claimed.iter().rev().filter_map(|it| it.place) {
                self.actor(user)?.unclaimed.remove(place);
            }
            return Ok(());
        }
        let expected = match manner {
            Manner::Given => return Err(Stop::Skipped(format!("It applies only where there is {subject}."))),
            Manner::AtLeast(1) => format!("{subject}, within {} s", patience.as_secs_f64()),
            Manner::AtLeast(times) => format!("{subject}, at least {times} times"),
            Manner::Next => format!("{subject}, before any other"),
            Manner::Exactly(0) => format!("no {subject}"),
            Manner::Exactly(1) => format!("{subject}, once"),
            Manner::Exactly(times) => format!("{subject}, {times} times"),
        };
        Err(Stop::Failed { expected, got: self.seen_instead(user, candidates), decisions: Vec::new() })
    }

    /// Nothing ever comes from someone who is not there. Only a lab's profiles name everyone, so elsewhere a whole ID is believed.
    fn check_exists(&self, Condition { key, value, is_part }: &Condition) -> Result<(), Stop> {
        let profiles: Vec<_> =
            self.actors.values().filter_map(|it| Some(it.desk().ok()?.profile())).collect();
        let mut known = profiles.iter().flat_map(|it| it.ids()).chain(self.names.known());
        let is_believed = (*is_part || value.contains('@')) && profiles.iter().all(|it| !it.simulation);
        let is_it = |id: SipUri| {
            if *is_part { id.as_str().contains(value) } else { self.names.means(value, id.as_str()) }
        };
        if is_believed || known.any(is_it) {
            return Ok(());
        }
        Err(Stop::instead(
            format!("that `{key}` names someone"),
            format!("{value}, whom no profile of this case knows"),
        ))
    }

    fn events(&self, user: &str) -> impl Iterator<Item = Map<String, Value>> {
        self.actors.get(user).into_iter().flat_map(|actor| &actor.unclaimed).map(keys_of)
    }

    fn candidates(&self, user: &str, subject: &Subject, manner: Manner) -> Vec<Candidate> {
        match subject {
            Subject::Wire { is_outgoing, words, headers } => {
                let words: Vec<_> = words.iter().map(|word| self.names.fill(word, None)).collect();
                let packets = self.trace.packets();
                let own = packets.iter().filter(|it| it.is_of(user, *is_outgoing));
                let desk = self.actors.get(user).and_then(|it| it.desk().ok());
                own.filter_map(|it| on_wire(it, desk.as_ref(), &words, headers)).collect()
            }
            Subject::Event { name, conditions } => {
                // A server may still hold something from an earlier case.
                let is_stale =
                    |keys: &Map<_, _>| keys.get("id").is_some_and(|id| !self.names.is_of_case(&as_word(id)));
                let is_of_kind = |keys: &Map<_, _>| {
                    keys.get("event").is_some_and(|it| it == name)
                        && !(manner == Manner::Next && is_stale(keys))
                };
                let candidate = |(place, keys)| Candidate {
                    place: Some(place),
                    number: None,
                    fits: conditions.iter().all(|it| holds(it, &keys, &self.names)),
                    words: in_words(&keys, &self.names),
                };
                self.events(user).enumerate().filter(|(_, keys)| is_of_kind(keys)).map(candidate).collect()
            }
        }
    }

    /// Those that fit if there were too many, else those of the right kind, else whatever happened.
    fn seen_instead(&self, user: &str, mut candidates: Vec<Candidate>) -> Vec<String> {
        if candidates.iter().any(|it| it.fits && it.place.is_none()) {
            candidates.retain(|it| it.fits);
        }
        let mut seen: Vec<_> = candidates.into_iter().map(|it| it.words).collect();
        if seen.is_empty() {
            seen.extend(self.events(user).map(|keys| in_words(&keys, &self.names)));
        }
        seen.split_off(seen.len().saturating_sub(MAX_SHOWN))
    }
}
