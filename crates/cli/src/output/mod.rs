//! Standard output has the results, as words or as JSON. Standard error has everything else.

pub(crate) mod history;
mod words;

use std::{
    collections::HashMap,
    io::{self, Write},
};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use mcdata_desk::{Event, MessageId, Phase, Problem, Profile, Progress, plain_text};
use serde::Serialize;

use self::words::Names;

const BAR: &str = "{prefix:<11} [{bar:30}] {percent:>3}%  {decimal_bytes} of {decimal_total_bytes}  {msg}";
const NO_TOTAL: &str = "{prefix:<11} {decimal_bytes}  {msg}";

pub(crate) struct Output {
    json: bool,
    names: Names,
    /// Drawn only on a terminal.
    terminal: MultiProgress,
    bars: HashMap<MessageId, ProgressBar>,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        Self { json, names: Names::default(), terminal: MultiProgress::new(), bars: HashMap::new() }
    }

    pub(crate) fn use_names_from(&mut self, profile: &Profile) {
        self.names = Names::from(profile);
    }

    pub(crate) fn event(&mut self, event: &Event) -> io::Result<()> {
        match event {
            Event::Progress(progress) => self.progress(progress),
            Event::Error { problem, id } => self.problem(problem.clone(), *id),
            _ if event.is_for_screens() => {}
            _ => {
                if let Event::Sent { id } | Event::FileSaved { id, .. } | Event::FileFailed { id, .. } = event
                {
                    self.bars.remove(id).iter().for_each(ProgressBar::finish_and_clear);
                }
                self.either(event, &self.names.describe(event))?;
            }
        }
        Ok(())
    }

    /// Prints one result in the form that was asked for.
    pub(crate) fn either(&self, json: &impl Serialize, words: &str) -> io::Result<()> {
        let line = if self.json { serde_json::to_string(json)? } else { plain_text(words) };
        if line.is_empty() {
            return Ok(());
        }
        self.terminal.suspend(|| {
            let mut stdout = io::stdout().lock();
            writeln!(stdout, "{line}").and_then(|()| stdout.flush())
        })
    }

    pub(crate) fn problem(&mut self, problem: Problem, id: Option<MessageId>) {
        self.bars.drain().for_each(|(_, bar)| bar.finish_and_clear());
        if self.json {
            // If this cannot be printed, there is nobody left to tell.
            _ = self.either(&Event::Error { problem, id }, "");
        } else {
            self.note(&format!("error: {}", words::problem(&problem)));
        }
    }

    pub(crate) fn warning(&self, sentence: &str) {
        self.note(&format!("warning: {sentence}"));
    }

    pub(crate) fn note(&self, sentence: &str) {
        _ = self.terminal.suspend(|| writeln!(io::stderr(), "{}", plain_text(sentence)));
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
