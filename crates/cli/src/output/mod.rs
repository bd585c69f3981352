//! Standard output has the results, as words or as JSON. Standard error has everything else.

pub(crate) mod checkup_words;
mod emergency_words;
pub(crate) mod history;
mod incident_words;
mod inquiry_words;
pub(crate) mod load_words;
mod release_words;
mod review_words;
pub(crate) mod test_words;
mod unit_words;
mod words;

use std::{
    borrow::Borrow,
    collections::HashMap,
    io::{self, Write},
};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use mcdata_desk::{
    AlarmKind, Code, Event, Item, ItemState, LinkState, MessageId, Outcome, Phase, Problem, Profile,
    Progress, Status, UserId, plain_line, plain_text, write_to_stderr,
};
use serde::Serialize;

use self::words::Names;

const BAR: &str = "{prefix:<11} [{wide_bar}] {percent:>3}% of {decimal_total_bytes}  {msg:<26}";
const NO_TOTAL: &str = "{prefix:<11} {decimal_bytes}  {msg}";

#[derive(Default)]
pub(crate) struct Output {
    json: bool,
    pub(crate) names: Names,
    /// A closed standard output is no reason to stop.
    outlasts_reader: bool,
    has_summed_up: bool,
    has_lost_link: bool,
    has_told_of_text: bool,
    /// Drawn only on a terminal.
    terminal: MultiProgress,
    bars: HashMap<MessageId, ProgressBar>,
    /// Of the files that are sent together.
    file_names: HashMap<MessageId, String>,
    user: Option<UserId>,
    /// The latest file that the user took back. The reports that end its list come next.
    recalled: Option<MessageId>,
}

/// It tells of what somebody else has done, and of no failure.
fn is_notice(problem: &Problem) -> bool {
    matches!(problem.code, Code::Moved | Code::AskedToMove | Code::RoleLost)
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        Self { json, ..Self::default() }
    }

    pub(crate) fn use_names_from(&mut self, profile: &Profile) {
        self.names = Names::from(profile);
        self.user = Some(profile.user.clone());
    }

    /// From now on, what is said to a person about this file starts with its name.
    pub(crate) fn tell_by_name(&mut self, item: &Item) {
        self.file_names.extend(item.file.as_ref().map(|it| (item.id, plain_line(&it.name))));
    }

    fn about(&self, id: Option<MessageId>, words: String) -> String {
        match id.and_then(|id| self.file_names.get(&id)) {
            Some(name) if !words.is_empty() => format!("{name}: {words}"),
            _ => words,
        }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    pub(crate) fn outlast_reader(&mut self) {
        self.outlasts_reader = true;
    }

    /// Prints an event only if it matters whatever the command is doing.
    pub(crate) fn in_passing(&mut self, event: &Event) -> io::Result<()> {
        match event {
            Event::Progress(_)
            | Event::Link { .. }
            | Event::Ready
            | Event::Alert { .. }
            | Event::GroupState { .. } => self.event(event),
            Event::Error { problem, id: None } if is_notice(problem) => {
                self.warning(&problem.message);
                Ok(())
            }
            Event::Alarm { alarm } if alarm.kind == AlarmKind::Item => {
                self.warning(&self.names.alarm(alarm));
                Ok(())
            }
            Event::Message { .. } | Event::Unreadable { .. }
                if !std::mem::replace(&mut self.has_told_of_text, true) =>
            {
                self.note("Text has arrived meanwhile. `mcdata messages` shows it.");
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Prints a `summary`, after which nothing but another may be.
    pub(crate) fn sum_up(
        &mut self,
        item: &Item,
        recipients: Vec<Outcome>,
        has_waited: bool,
    ) -> io::Result<()> {
        self.has_summed_up = true;
        let words = match (has_waited, item.wanted.is_some()) {
            (true, true) if item.needs_reply => self.names.replies(&recipients),
            (true, true) => self.names.summary(item, &recipients),
            (false, true) => "Add --wait SECONDS to see who gets it.".to_owned(),
            (true, false) if item.sent_at.is_some() => {
                "Nobody was asked to say that they have it.".to_owned()
            }
            (_, false) => String::new(),
        };
        self.either(&Event::Summary { id: item.id, recipients }, &self.about(Some(item.id), words))
    }

    pub(crate) fn has_summed_up(&self) -> bool {
        self.has_summed_up
    }

    pub(crate) fn left_in_outbox(&self, item: &Item) -> String {
        let what = item.file.as_ref().map_or("A text", |file| &file.name);
        let fate = if item.state == ItemState::Held {
            "waits to be sent or cancelled in the window"
        } else {
            "goes out now, unless it is over five minutes old"
        };
        format!("{what} for {} was left in the outbox, and {fate}.", self.names.parties(item.parties()))
    }

    pub(crate) fn event(&mut self, event: &Event) -> io::Result<()> {
        match event {
            Event::Progress(progress) => self.progress(progress),
            Event::Error { problem, .. } if is_notice(problem) && !self.json => {
                self.warning(&problem.message)
            }
            Event::Error { problem, id } => self.problem(problem.clone(), *id),
            _ if event.is_for_screens() => {}
            // To a person, the first `ready` has said it all.
            Event::Link { state: LinkState::Up, .. } if !self.json && !self.has_lost_link => {}
            _ => {
                self.has_lost_link |= matches!(event, Event::Link { state: LinkState::Down, .. });
                if let Event::Sent { id }
                | Event::Released { id, .. }
                | Event::FileSaved { id, .. }
                | Event::FileFailed { id, .. } = event
                {
                    self.bars.remove(id).iter().for_each(ProgressBar::finish_and_clear);
                }
                if let Event::Released { id, by, .. } = event {
                    self.recalled = (by.is_some() && *by == self.user).then_some(*id);
                }
                self.either(event, &if self.json { String::new() } else { self.describe(event) })?;
            }
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        let words = match event {
            Event::Report { id, from, status: Status::Expired } if self.recalled == Some(*id) => {
                self.names.report(from, "recalled")
            }
            _ => self.names.describe(event),
        };
        self.about(event.id(), words)
    }

    /// Prints one result in the form that was asked for.
    pub(crate) fn either(&self, json: &impl Serialize, words: &str) -> io::Result<()> {
        let line = if self.json { serde_json::to_string(json)? } else { plain_text(words) };
        if line.is_empty() {
            return Ok(());
        }
        let written = self.terminal.suspend(|| {
            let mut stdout = io::stdout().lock();
            writeln!(stdout, "{line}").and_then(|()| stdout.flush())
        });
        if self.outlasts_reader { Ok(()) } else { written }
    }

    pub(crate) fn problem(&mut self, problem: Problem, id: Option<MessageId>) {
        self.bars.drain().for_each(|(_, bar)| bar.finish_and_clear());
        if self.json {
            // If this cannot be printed, there is nobody left to tell.
            _ = self.either(&Event::Error { problem, id }, "");
        } else {
            self.note(&format!("error: {}", self.about(id, words::problem(&problem))));
        }
    }

    pub(crate) fn warning(&self, sentence: &str) {
        self.note(&format!("warning: {sentence}"));
    }

    pub(crate) fn warn_of(&self, problems: impl IntoIterator<Item = impl Borrow<Problem>>) {
        problems.into_iter().for_each(|it| self.warning(&it.borrow().message));
    }

    pub(crate) fn note(&self, sentence: &str) {
        self.terminal.suspend(|| write_to_stderr(&plain_text(sentence)));
    }

    fn progress(&mut self, progress: &Progress) {
        let bar = self.bars.entry(progress.id).or_insert_with(|| {
            let style = ProgressStyle::with_template(if progress.total.is_some() { BAR } else { NO_TOTAL });
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
            self.terminal.add(ProgressBar::new(progress.total.unwrap_or_default()).with_style(style))
        });
        bar.set_prefix(match progress.phase {
            Phase::Preparing => "Preparing",
            Phase::Upload => "Uploading",
            Phase::Download => "Downloading",
        });
        bar.set_position(progress.done);
        bar.set_message(words::pace(progress));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_that_the_user_took_back_is_called_recalled() {
        let user = |name: &str| format!("sip:{name}@mc.example").parse::<UserId>().unwrap();
        let id = "11111111-2222-4333-8444-555555555555".parse().unwrap();
        for (by, word) in
            [(Some(user("desk")), "recalled"), (Some(user("chief")), "expired"), (None, "expired")]
        {
            let mut output = Output { user: Some(user("desk")), ..Output::default() };
            output.event(&Event::Released { id, reason: None, by }).unwrap();

            let words = output.describe(&Event::Report { id, from: user("e1"), status: Status::Expired });

            assert!(words.ends_with(word), "{words}");
        }
    }
}
