//! Traces a session without its bulk: a large file would push everything else out of the trace.

use std::collections::VecDeque;

use bytes::Bytes;
use mcdata_trace::Tap;
use mcdata_wire::msrp::{Decoder, Flag, Head, Kind, Step};
use parking_lot::Mutex;

/// So much of each message's content is recorded. The longest text fits.
const KEPT: u64 = 80 << 10;
const MAX_AWAITED: usize = 64;

pub(super) struct Recorder {
    tap: Tap,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The recorded requests whose responses are yet to come.
    awaited: VecDeque<String>,
    chunks_left_out: u64,
}

/// A frame, with as much of its content as is recorded.
pub(super) struct Sketch {
    head: Head,
    start: Bytes,
    room: usize,
    content: Vec<u8>,
    left_out: usize,
}

impl Sketch {
    pub(super) fn new(head: Head, start: Bytes) -> Self {
        let room = KEPT.saturating_sub(head.byte_range().map_or(0, |range| range.offset)) as usize;
        Self { head, start, room, content: Vec::new(), left_out: 0 }
    }

    pub(super) fn add(&mut self, content: &[u8]) {
        let kept = content.get(..self.room - self.content.len()).unwrap_or(content);
        self.content.extend(kept);
        self.left_out += content.len() - kept.len();
    }
}

impl Recorder {
    pub(super) fn new(tap: Tap) -> Self {
        Self { tap, state: Mutex::default() }
    }

    pub(super) fn sent(&self, before: &str, content: &[u8], after: &str) {
        if let Ok(Some((Step::Head(head), _))) =
            Decoder::default().decode([before, after].concat().as_bytes())
        {
            let mut sketch = Sketch::new(head, before.to_owned().into());
            sketch.add(content);
            self.record(true, sketch, after.as_bytes());
        }
    }

    /// Of a long message, only the first chunks and the last are recorded, and only failures among the other responses.
    pub(super) fn record(&self, is_outgoing: bool, sketch: Sketch, end: &[u8]) {
        let Sketch { head, start, room, content, left_out } = sketch;
        let mut state = self.state.lock();
        let mut remark = None;
        if let Kind::Response(status) = head.kind {
            let place = state.awaited.iter().position(|it| *it == head.transaction);
            if place.and_then(|place| state.awaited.remove(place)).is_none() && status == 200 {
                return;
            }
        } else if room == 0 && end.trim_ascii_end().ends_with(&[Flag::More as u8]) {
            state.chunks_left_out += 1;
            return;
        } else {
            remark = match std::mem::take(&mut state.chunks_left_out) {
                0 => (left_out > 0).then(|| format!("{left_out} octets of its content are left out.")),
                chunks => Some(format!("Its content is left out, and so are the {chunks} chunks before it.")),
            };
            state.awaited.truncate(MAX_AWAITED);
            state.awaited.push_front(head.transaction);
        }
        self.tap.record(is_outgoing, &[&start, &content, end], remark);
    }
}
