//! Units that do as little as they can, so that the server is what is measured. Each server gets the same octets.

use std::{
    io::ErrorKind,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};
use mcdata_client::Profile;

use tokio::{net::TcpStream, sync::Semaphore, task::JoinSet, time::timeout};

use crate::bare_sip::{Text, WORDS, first_message, number_after, ok, sign_in};

const PATIENCE: Duration = Duration::from_secs(10);

struct Unit {
    socket: TcpStream,
    text: Text,
}

struct Score {
    room: Semaphore,
    answers: Semaphore,
    refusals: AtomicUsize,
    delivered: Vec<AtomicBool>,
}

pub(crate) struct Crowd {
    units: Vec<Arc<Unit>>,
    score: Arc<Score>,
    sent: u32,
    in_flight: u32,
    readers: JoinSet<Result<()>>,
}

impl Unit {
    /// So little is under way that the socket always has room.
    fn write(&self, octets: &[u8]) -> Result<()> {
        ensure!(self.socket.try_write(octets)? == octets.len(), "the server has stopped reading");
        Ok(())
    }

    async fn read(self: Arc<Self>, score: Arc<Score>) -> Result<()> {
        let mut buffer = Vec::with_capacity(4096);
        loop {
            self.socket.readable().await?;
            match self.socket.try_read_buf(&mut buffer) {
                Ok(0) => bail!("the server closed a connection"),
                Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error.into()),
                _ => {}
            }
            while let Some((head, message)) = first_message(&buffer) {
                self.take(head, message, &score)?;
                buffer.drain(..message.len());
            }
        }
    }

    fn take(&self, head: &[u8], message: &[u8], score: &Score) -> Result<()> {
        if head.starts_with(b"SIP/2.0 ") {
            score.refusals.fetch_add(usize::from(!head.starts_with(b"SIP/2.0 2")), Relaxed);
            score.answers.add_permits(1);
            return Ok(());
        }

        let delivered = number_after(message, WORDS).and_then(|number| score.delivered.get(number));
        score.room.add_permits(usize::from(delivered.is_some_and(|it| !it.swap(true, Relaxed))));
        self.write(&ok(head))
    }
}

impl Crowd {
    /// `texts` is how many will be sent in all, and `in_flight` how many may be sent and not yet delivered.
    pub(crate) async fn sign_in(
        server: &str,
        profiles: &[Profile],
        texts: u32,
        in_flight: u32,
    ) -> Result<Self> {
        let delivered = (0..texts).map(|_| AtomicBool::new(false)).collect();
        let score = Score {
            room: Semaphore::new(in_flight as usize),
            answers: Semaphore::new(0),
            refusals: 0.into(),
            delivered,
        };
        let mut crowd =
            Self { units: Vec::new(), score: Arc::new(score), sent: 0, in_flight, readers: JoinSet::new() };
        for (from, to) in profiles.iter().zip(profiles.iter().cycle().skip(profiles.len() / 2)) {
            let socket = TcpStream::connect(server).await?;
            socket.set_nodelay(true)?;
            let unit = Arc::new(Unit { text: Text::outgoing(from, to, &socket)?, socket });
            crowd.readers.spawn(unit.clone().read(crowd.score.clone()));
            for request in sign_in(from, &unit.socket)? {
                unit.write(&request)?;
                crowd.answers(1).await?;
            }
            crowd.units.push(unit);
        }
        Ok(crowd)
    }

    async fn answers(&mut self, count: u32) -> Result<()> {
        let answered = timeout(PATIENCE, self.score.answers.acquire_many(count)).await;
        self.readers.try_join_next().transpose()?.transpose()?;
        answered.context("a request was not answered")??.forget();
        ensure!(self.score.refusals.load(Relaxed) == 0, "a request was refused");
        Ok(())
    }

    /// Gives the texts a second, until each is both delivered and answered. Any loss is an error.
    pub(crate) async fn exchange(&mut self, texts: u32) -> Result<f64> {
        let start = Instant::now();
        for (number, unit) in (self.sent..self.sent + texts).zip(self.units.iter().cycle()) {
            timeout(PATIENCE, self.score.room.acquire()).await.context("texts were lost")??.forget();
            unit.write(&unit.text.numbered(number))?;
        }
        self.sent += texts;
        self.answers(texts).await?;
        drop(
            timeout(PATIENCE, self.score.room.acquire_many(self.in_flight))
                .await
                .context("texts were lost")??,
        );
        Ok(f64::from(texts) / start.elapsed().as_secs_f64())
    }
}
