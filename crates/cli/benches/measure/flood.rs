//! How soon an emergency text rings behind a flood of long texts, what the flood costs in memory, and what many
//! standing alerts cost in time.

use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::Stdio,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use futures_util::StreamExt;
use serde_json::Value;
use tokio::{
    io::{AsyncWriteExt, copy, sink},
    net::TcpStream,
    time::{sleep_until, timeout},
};
use tokio_tungstenite::{WebSocketStream, client_async};

use crate::{
    MOST_FOR_TENFOLD,
    bare_sip::{EACH_UNIT, Text, number_after},
    link::{Link, PATIENCE},
    median,
    servers::Server,
};

const CALLS: u32 = 500;
const CALL_EVERY: Duration = Duration::from_millis(40);
const LONG_TEXT: usize = 60_000;
const ALERTS: u32 = 10_000;
const ALLOWED_ABOVE_IDLE: Duration = Duration::from_millis(50);
const MOST_MIB: usize = 128;

/// `mcdata serve`, with its trace on, and two listeners to its events, of which one never reads.
struct Desk {
    process: Server,
    link: Link,
    events: WebSocketStream<TcpStream>,
    _stopped: WebSocketStream<TcpStream>,
}

impl Desk {
    async fn start(folder: &Path) -> Result<Self> {
        let (mut process, link) = Link::to_desk(folder, "serve", Stdio::piped()).await?;
        let line = BufReader::new(process.0.stdout.as_mut().context("no output")?).lines().next();
        let serving: Value = serde_json::from_str(&line.context("it does not serve")??)?;
        let field = |name| serving.get(name).and_then(Value::as_str).unwrap_or_default();
        let address = field("origin").trim_start_matches("http://");
        let listen = async || {
            let url = format!("ws://{address}/api/events?token={}", field("token"));
            anyhow::Ok(client_async(url, TcpStream::connect(address).await?).await?.0)
        };
        Ok(Self { events: listen().await?, _stopped: listen().await?, process, link })
    }

    /// The 99th percentile of the time from when a call is due to its alarm, and how many long texts were sent. The
    /// flood is as fast as the desk reads, so each call waits behind full sockets.
    async fn ring(&mut self, is_flooded: bool) -> Result<(Duration, u32)> {
        let (to, socket) = (self.link.profile("desk")?, &self.link.socket);
        let urgent = ("Simulated call for help ", "Resource-Priority: mcpttp.15\r\n");
        let call = Text::incoming_with(&self.link.profile(EACH_UNIT)?, &to, socket, urgent)?;
        let words: String = (0..LONG_TEXT / 7).map(|word| format!("{:06x} ", word * 7919 % 3001)).collect();
        let long = Text::incoming_with(&self.link.profile("unit")?, &to, socket, (&words, ""))?;
        let start = Instant::now();
        let due = |number| start + CALL_EVERY * number;

        let (mut answers, mut requests) = self.link.socket.split();
        let sending = async {
            let mut texts = 0;
            for number in 0..CALLS {
                while is_flooded && Instant::now() < due(number) {
                    texts += 1;
                    requests.write_all(&long.numbered(CALLS + texts)).await?;
                    tokio::task::yield_now().await;
                }
                if !is_flooded {
                    sleep_until(due(number).into()).await;
                }
                requests.write_all(&call.numbered(number)).await?;
            }
            anyhow::Ok(texts)
        };
        let hearing = async {
            let mut times = Vec::new();
            while times.len() < CALLS as usize {
                let event =
                    timeout(PATIENCE, self.events.next()).await?.context("the desk hung up")??.into_data();
                if event.starts_with(br#"{"event":"alarm""#) {
                    let number = number_after(&event, r#""user":"sip:"#).context("that is nobody's alarm")?;
                    times.push(due(number.try_into()?).elapsed());
                }
            }
            times.sort();
            times.get(times.len() * 99 / 100).copied().context("nothing rang")
        };
        let mut nowhere = sink();
        tokio::select! {
            measured = async { tokio::try_join!(hearing, sending) } => measured,
            _ = copy(&mut answers, &mut nowhere) => anyhow::bail!("the desk hung up"),
        }
    }

    /// The seconds until so many alerts, each of another unit, stand and are stored.
    async fn take_alerts(mut self, count: u32) -> Result<f64> {
        let alert =
            Text::alert(&self.link.profile(EACH_UNIT)?, &self.link.profile("desk")?, &self.link.socket)?;
        tokio::select! {
            seconds = self.link.exchange(&alert, count) => seconds,
            _ = self.events.count() => anyhow::bail!("the desk hung up"),
        }
    }
}

fn scratch() -> Result<tempfile::TempDir> {
    Ok(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?)
}

pub(crate) async fn run() -> Result<bool> {
    let (quiet, folder) = (scratch()?, scratch()?);
    let (idle, _) = Desk::start(quiet.path()).await?.ring(false).await?;
    let mut desk = Desk::start(folder.path()).await?;
    let ((flooded, texts), mib) = (desk.ring(true).await?, desk.process.peak_mib()?);
    drop(desk);
    let database = rusqlite::Connection::open(folder.path().join(mcdata_store::FILE_NAME))?;
    let stored: u32 =
        database.query_one("SELECT count(*) FROM items WHERE priority = 'normal'", [], |row| row.get(0))?;
    println!(
        "  an emergency text rings, at the 99th percentile, in {idle:.1?} idle and {flooded:.1?} behind the flood"
    );
    println!(
        "  the flood adds {:.1?} (target: at most {ALLOWED_ABOVE_IDLE:?})",
        flooded.saturating_sub(idle)
    );
    println!("  it was {texts} long texts in {:?}, of which {stored} were stored", CALL_EVERY * CALLS);
    println!("  the desk's peak was {mib} MiB (target: under {MOST_MIB})");
    ensure!(texts > stored * 2, "the flood fell short, so the figures show nothing");
    Ok(flooded <= idle + ALLOWED_ABOVE_IDLE && mib < MOST_MIB)
}

pub(crate) async fn run_standing_alerts() -> Result<bool> {
    let (mut few, mut many) = (Vec::new(), Vec::new());
    for _ in 0..5 {
        for (times, count) in [(&mut few, ALERTS / 10), (&mut many, ALERTS)] {
            let folder = scratch()?;
            times.push(Desk::start(folder.path()).await?.take_alerts(count).await?);
        }
    }
    let (few, many) = (median(few), median(many));
    println!(
        "  {ALERTS} alerts take {many:.2} s: {:.1} times as long as a tenth of them (target: at most {MOST_FOR_TENFOLD})",
        many / few
    );
    Ok(many / few <= MOST_FOR_TENFOLD)
}
