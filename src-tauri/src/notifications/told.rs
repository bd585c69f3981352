//! Which alarms the desktop has been told of. It follows the board rather than events, which a flood may lose.

use std::collections::HashMap;

use mcdata_desk::AlarmId;

use super::Note;
use crate::words::Words;

/// When more are new at once, one further notification counts the rest, so that none waits behind the others.
const NAMED_AT_ONCE: usize = 3;

/// The title under which each ringing alarm was told.
#[derive(Default)]
pub(super) struct Told(HashMap<AlarmId, String>);

impl Told {
    /// What to show, given a note for each alarm that rings now.
    pub(super) fn news(&mut self, ringing: Vec<Note>, words: Words) -> Vec<Note> {
        let titles = ringing.iter().flat_map(|note| note.alarms.iter().map(|id| (*id, note.title.clone())));
        let before = std::mem::replace(&mut self.0, titles.collect());
        let is_new = |note: &Note| note.alarms.iter().any(|id| before.get(id) != Some(&note.title));
        let mut news: Vec<_> = ringing.into_iter().filter(is_new).collect();
        if news.len() > NAMED_AT_ONCE + 1 {
            let rest = news.split_off(NAMED_AT_ONCE);
            let titles: Vec<_> = rest.iter().map(|note| note.title.as_str()).collect();
            let alarms = rest.iter().flat_map(|note| note.alarms.clone()).collect();
            let title = words.with("note-more-alarms", "count", rest.len());
            news.push(Note::new(&title, &titles.join(", "), alarms));
        }
        news
    }

    /// Makes news of them again, after their notification could not be shown.
    pub(super) fn forget(&mut self, alarms: &[AlarmId]) {
        alarms.iter().for_each(|id| _ = self.0.remove(id));
    }

    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    pub(super) fn rings(&self, id: &AlarmId) -> bool {
        self.0.contains_key(id)
    }
}

#[cfg(test)]
mod tests {
    use mcdata_desk::Language;

    use super::*;

    fn alarm(title: &str) -> Note {
        Note::new(title, "Alert", vec![AlarmId::random()])
    }

    fn titles(told: &mut Told, ringing: &[Note]) -> Vec<String> {
        told.news(ringing.to_vec(), Words(Language::En)).into_iter().map(|note| note.title).collect()
    }

    #[test]
    fn a_flood_of_alarms_is_told_at_once_and_the_next_alarm_by_name() {
        let mut told = Told::default();
        let mut ringing: Vec<_> = (1..=500).map(|unit| alarm(&format!("Engine {unit}"))).collect();
        assert_eq!(titles(&mut told, &ringing), ["Engine 1", "Engine 2", "Engine 3", "497 more alarms"]);
        ringing.push(alarm("Medic 1"));
        assert_eq!(titles(&mut told, &ringing), ["Medic 1"]);
    }

    #[test]
    fn an_alarm_is_told_again_if_it_grows_graver_rings_anew_or_was_not_shown() {
        let mut told = Told::default();
        let peril = [alarm("IMMINENT PERIL")];
        let emergency = [Note { title: "EMERGENCY".to_owned(), ..peril[0].clone() }];
        assert_eq!(titles(&mut told, &peril), ["IMMINENT PERIL"]);
        assert!(titles(&mut told, &peril).is_empty());
        assert_eq!(titles(&mut told, &emergency), ["EMERGENCY"]);

        assert!(titles(&mut told, &[]).is_empty());
        assert_eq!(titles(&mut told, &emergency), ["EMERGENCY"]);

        told.forget(&emergency[0].alarms);
        assert_eq!(titles(&mut told, &emergency), ["EMERGENCY"]);
    }
}
