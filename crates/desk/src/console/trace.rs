//! The commands of the Trace screen.

use std::{
    io::BufWriter,
    ops::ControlFlow,
    path::{Path, PathBuf},
    sync::Arc,
};

use mcdata_problem::{Code, Problem};
use mcdata_trace::{Decoded, Trace, TraceFilter, Undecodable, export};

use super::suite::SuiteRunner;
use crate::{
    files::{
        blocking,
        destination::{in_downloads, write_whole},
        lane::CHOSEN_PATHS,
    },
    problems,
    protocol::{Decoding, LocalFile, TraceFormat, TracePage},
};

const USUAL_PAGE: usize = 1000;
const MAX_DECODED: usize = 500;

/// Gives the file, and how many messages it has.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub fn export_trace(
    trace: &Trace,
    filter: &TraceFilter,
    format: TraceFormat,
    path: &Path,
) -> Result<(LocalFile, usize), Problem> {
    let packets = filter.apply(trace.packets());
    write_whole(path, |file, folder| {
        let written = match format {
            TraceFormat::Pcapng => export::pcapng(&packets, BufWriter::new(file)),
            TraceFormat::Text => export::text(&packets, BufWriter::new(file)),
        };
        written.map_err(|error| problems::disk(folder, &error))
    })
}

/// `what` is the input, in words that start a sentence.
pub fn undecodable(what: &str, error: &Undecodable) -> Problem {
    Problem::new(Code::Undecodable, format!("{what} cannot be decoded: {error}."))
}

pub(super) fn decode(text: &str) -> Result<Decoding, Problem> {
    let mut messages = Vec::new();
    let mut has_more = false;
    let decoded = mcdata_trace::decode(text.as_bytes(), |message| {
        has_more = messages.len() == MAX_DECODED;
        if has_more {
            return ControlFlow::Break(());
        }
        messages.push(message);
        ControlFlow::Continue(())
    });
    let mut findings = decoded.map_err(|error| undecodable("That", &error))?;
    if has_more {
        let note = format!("These are its first {MAX_DECODED} messages. `mcdata decode` reads them all.");
        findings.notes.push(note);
    }
    Ok(Decoding { messages, findings })
}

/// The console's own trace, and those of the suite's cases.
pub(super) struct Traces {
    pub(super) own: Trace,
    pub(super) suite: Arc<SuiteRunner>,
}

impl Traces {
    fn trace_of(&self, case: Option<usize>) -> Result<Trace, Problem> {
        case.map_or(Ok(self.own.clone()), |case| self.suite.trace_of_case(case))
    }

    pub(super) async fn page(
        &self,
        filter: TraceFilter,
        after: Option<u64>,
        limit: Option<usize>,
        case: Option<usize>,
    ) -> Result<TracePage, Problem> {
        let trace = self.trace_of(case)?;
        blocking(move || {
            let mut packets = trace.packets();
            let (oldest, kept) = (packets.first().map(|it| it.number()), packets.len());
            // What a message is about can be told only from those before it.
            packets.retain(|it| filter.about.is_some() || Some(it.number()) > after);
            packets = filter.apply(packets);
            packets.retain(|it| Some(it.number()) > after);
            let latest = packets.iter().skip(packets.len().saturating_sub(limit.unwrap_or(USUAL_PAGE)));
            let arrows = latest.map(|it| it.arrow()).collect();
            Ok(TracePage { arrows, oldest, kept, dropped: trace.dropped() })
        })
        .await
    }

    pub(super) fn message(&self, number: u64, case: Option<usize>) -> Result<Decoded, Problem> {
        let packet = self.trace_of(case)?.packets().into_iter().find(|it| it.number() == number);
        let gone = "That message is no longer in the trace, which keeps only the latest.";
        let packet = packet.ok_or_else(|| Problem::new(Code::NotInTrace, gone))?;
        Ok(Decoded { explanation: packet.explain().with_second_opinion(), arrow: Some(packet.arrow()) })
    }

    pub(super) async fn export(
        &self,
        filter: TraceFilter,
        format: TraceFormat,
        path: Option<PathBuf>,
        case: Option<usize>,
    ) -> Result<LocalFile, Problem> {
        let trace = self.trace_of(case)?;
        let ending = if format == TraceFormat::Pcapng { ".pcapng" } else { ".txt" };
        let writing = CHOSEN_PATHS.run(may_block!(move || {
            let path = path.map_or_else(|| in_downloads("MCData trace", ending), Ok)?;
            export_trace(&trace, &filter, format, &path)
        }));
        Ok(writing.await?.0)
    }
}
