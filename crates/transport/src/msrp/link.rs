//! The connection under a session: one task that reads and writes its frames.

use std::{collections::HashMap, io, net::SocketAddr, sync::Arc, time::Duration};

use bytes::{Buf, Bytes, BytesMut};
use mcdata_trace::{Carrier, Protocol, Trace};
use mcdata_wire::msrp::{Decoder, Flag, Head, Kind, Step, Uri};
use parking_lot::Mutex;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    sync::{mpsc, oneshot},
    time::timeout,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use super::recorder::{Recorder, Sketch};
use crate::{
    net::{Reader, Stream, Writer},
    transfer::{BUFFER, STALL_TIMEOUT, TransferError},
};

const PIECE_QUEUE: usize = 4;
const CHUNK_QUEUE: usize = 2;
const ANSWER_QUEUE: usize = 64;
/// How long the last answers have to leave, once the session is over.
const LINGER: Duration = Duration::from_secs(1);
const FIRST_READ: usize = 4 << 10;

/// A connection, read as frames.
pub(super) struct Wire {
    pub(super) frames: Frames,
    pub(super) writer: Writer,
    carrier: Carrier,
    local: SocketAddr,
    peer: SocketAddr,
}

pub(super) struct Frames {
    reader: Reader,
    buffer: BytesMut,
    decoder: Decoder,
    /// Grows with the traffic, so that an idle session costs little.
    read_size: usize,
    recorder: Option<Arc<Recorder>>,
    /// The frame that is being read. A listener reads the first head before it is known whose trace that is for.
    sketch: Option<Sketch>,
}

/// Some of a received chunk's content.
pub(super) struct Piece {
    pub(super) head: Arc<Head>,
    /// Where it lies in its message.
    pub(super) offset: u64,
    pub(super) octets: Bytes,
    /// Set on a chunk's last piece, whose taker owes the answer.
    pub(super) flag: Option<Flag>,
}

/// A frame to write.
pub(super) type Frame = ([String; 2], Bytes);

/// What the two halves of a session share.
pub(super) struct Link {
    pub(super) own: Uri,
    pub(super) chunks: mpsc::Sender<Frame>,
    pub(super) state: Arc<State>,
    _close_on_drop: DropGuard,
}

pub(super) struct State {
    /// They overtake chunks, or two ends that both send could wait on each other.
    answers: mpsc::Sender<Frame>,
    /// By transaction, who waits for a response.
    pub(super) awaited: Mutex<HashMap<String, oneshot::Sender<u16>>>,
    /// By message, who would hear of a failure further along the path.
    pub(super) reported: Mutex<HashMap<String, oneshot::Sender<u16>>>,
    pub(super) closed: CancellationToken,
    /// A longer chunk ends the connection.
    largest_taken: u64,
}

pub(super) fn cut() -> TransferError {
    TransferError::interrupted("the connection was cut")
}

impl Wire {
    pub(super) fn new(stream: Stream) -> Self {
        let (carrier, local, peer) = (stream.carrier(), stream.local, stream.peer);
        let (reader, writer) = stream.split();
        let frames = Frames {
            reader,
            buffer: BytesMut::new(),
            decoder: Decoder::default(),
            read_size: FIRST_READ,
            recorder: None,
            sketch: None,
        };
        Self { frames, writer, carrier, local, peer }
    }
}

impl Frames {
    fn record(&mut self, step: &Step, octets: &Bytes) {
        match (step, &self.recorder) {
            (Step::Head(head), recorder) if recorder.is_some() || self.sketch.is_none() => {
                self.sketch = Some(Sketch::new(head.clone(), octets.clone()))
            }
            (Step::Content, Some(_)) if let Some(sketch) = &mut self.sketch => sketch.add(octets),
            (Step::End(_), Some(recorder)) if let Some(sketch) = self.sketch.take() => {
                recorder.record(false, sketch, octets)
            }
            _ => {}
        }
    }

    pub(super) async fn next(&mut self) -> io::Result<(Step, Bytes)> {
        loop {
            if let Some((step, length)) = self.decoder.decode(&self.buffer).map_err(io::Error::other)? {
                let octets = self.buffer.split_to(length).freeze();
                self.record(&step, &octets);
                return Ok((step, octets));
            }
            if self.buffer.capacity() - self.buffer.len() < self.read_size / 2 {
                self.buffer.reserve(self.read_size);
            }
            match self.reader.read_buf(&mut self.buffer).await? {
                0 => return Err(io::ErrorKind::UnexpectedEof.into()),
                count => self.read_size = self.read_size.max(count * 2).min(BUFFER),
            }
        }
    }
}

impl Link {
    /// `first` is a head that has been read already.
    pub(super) fn start(
        mut wire: Wire,
        first: Option<Head>,
        own: Uri,
        largest_taken: u64,
        trace: &Trace,
    ) -> (Arc<Self>, mpsc::Receiver<Piece>) {
        let tap = trace.tap(Protocol::Msrp, wire.carrier, wire.local, wire.peer);
        let recorder = tap.is_on().then(|| Arc::new(Recorder::new(tap)));
        wire.frames.recorder.clone_from(&recorder);
        let ((chunks, chunk_queue), (answers, answer_queue)) =
            (mpsc::channel(CHUNK_QUEUE), mpsc::channel(ANSWER_QUEUE));
        let (deliver, pieces) = mpsc::channel(PIECE_QUEUE);
        let (closed, dropped) = (CancellationToken::new(), CancellationToken::new());
        let state = Arc::new(State {
            answers,
            awaited: Mutex::default(),
            reported: Mutex::default(),
            closed,
            largest_taken,
        });
        let (running, session, guard) = (state.clone(), own.session.clone(), dropped.clone().drop_guard());
        tokio::spawn(async move {
            let _closed = running.closed.clone().drop_guard();
            let lingering = async {
                dropped.cancelled().await;
                tokio::time::sleep(LINGER).await;
            };
            let ended = tokio::select! {
                ended = running.read(wire.frames, first, &session, deliver) => ended,
                ended = write(wire.writer, answer_queue, chunk_queue, recorder) => ended,
                () = lingering => Ok(()),
            };
            if let Err(error) = ended {
                tracing::debug!(%error, "an MSRP connection ended");
            }
        });
        (Arc::new(Self { own, chunks, state, _close_on_drop: guard }), pieces)
    }
}

impl State {
    /// Sends a frame that has no content and needs no response.
    pub(super) async fn answer(&self, head: Option<Head>) {
        if let Some(mut head) = head {
            _ = self.answers.send((head.around(None, Flag::Last), Bytes::new())).await;
        }
    }

    async fn read(
        &self,
        mut frames: Frames,
        mut first: Option<Head>,
        session: &str,
        deliver: mpsc::Sender<Piece>,
    ) -> io::Result<()> {
        loop {
            let head = match first.take() {
                Some(head) => head,
                None => match frames.next().await? {
                    (Step::Head(head), _) => head,
                    // The rest of a frame that is of no use.
                    _ => continue,
                },
            };
            let tell = |waiting: &Mutex<HashMap<_, oneshot::Sender<u16>>>, key: &str, status| {
                if let Some(waiter) = waiting.lock().remove(key) {
                    _ = waiter.send(status);
                }
            };
            match (&head.kind, head.byte_range()) {
                (Kind::Response(status), _) => tell(&self.awaited, &head.transaction, *status),
                (Kind::Report, _) => {
                    if let Some(failure) = head.reported_status().filter(|&status| status != 200) {
                        tell(&self.reported, head.message_id(), failure);
                    }
                }
                (Kind::OtherRequest(_), _) => self.answer(head.response(501)).await,
                (Kind::Send, _) if head.session().as_deref() != Some(session) => {
                    self.answer(head.response(481)).await
                }
                (Kind::Send, None) => self.answer(head.response(400)).await,
                (Kind::Send, Some(range)) => {
                    self.read_chunk(&mut frames, Arc::new(head), range.offset, &deliver).await?
                }
            }
        }
    }

    async fn read_chunk(
        &self,
        frames: &mut Frames,
        head: Arc<Head>,
        mut offset: u64,
        deliver: &mpsc::Sender<Piece>,
    ) -> io::Result<()> {
        // A SEND with no body only binds the connection or keeps it alive, unless it ends a message under way.
        let is_empty = head.fields.get("Content-Type").is_none() && offset == 0;
        let start = offset;
        loop {
            let (octets, flag) = match frames.next().await? {
                (Step::End(Flag::Last | Flag::More), _) if is_empty && offset == 0 => {
                    self.answer(head.response(200)).await;
                    return Ok(());
                }
                (Step::End(flag), _) => (Bytes::new(), Some(flag)),
                (_, octets) => (octets, None),
            };
            let next = offset.saturating_add(octets.len() as u64);
            if next - start > self.largest_taken {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            let is_wanted = deliver.send(Piece { head: head.clone(), offset, octets, flag }).await.is_ok();
            offset = next;
            if flag.is_some() {
                self.answer(head.response(403).filter(|_| !is_wanted)).await;
                return Ok(());
            }
        }
    }
}

/// Ends once nobody is left to send a chunk, and the answers that were queued have gone.
async fn write(
    mut writer: Writer,
    mut answers: mpsc::Receiver<Frame>,
    mut chunks: mpsc::Receiver<Frame>,
    recorder: Option<Arc<Recorder>>,
) -> io::Result<()> {
    loop {
        let frame = tokio::select! {
            biased;
            Some(answer) = answers.recv() => Some(answer),
            chunk = chunks.recv() => chunk,
        };
        let Some(([before, after], content)) = frame.or_else(|| answers.try_recv().ok()) else {
            return Ok(());
        };
        if let Some(recorder) = &recorder {
            recorder.sent(&before, &content, &after);
        }
        let mut octets = Buf::chain(before.as_bytes(), content).chain(after.as_bytes());
        while octets.has_remaining() {
            timeout(STALL_TIMEOUT, writer.write_buf(&mut octets)).await??;
        }
        timeout(STALL_TIMEOUT, writer.flush()).await??;
    }
}
