//! How fast a desk takes texts in, each on disk before its 200, beside bare SQLite and beside Kamailio.

use std::{
    fs::{self, File},
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use mcdata_client::Profile;
use rusqlite::{Connection, params};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    time::timeout,
};

use crate::{
    bare_sip::{Text, WORDS, first_message, ok},
    crowd::Crowd,
    median,
    servers::{Server, start_kamailio},
};

const TEXTS: u32 = 50_000;
const BARE_COMMITS: u32 = 5000;
const IN_FLIGHT: u32 = 64;
const ROUNDS: u32 = 5;
const PATIENCE: Duration = Duration::from_secs(10);
const LEAST_OF_SQLITE: f64 = 3.0;
const LEAST_OF_KAMAILIO: f64 = 0.5;
const MOST_FOR_TENFOLD: f64 = 12.0;

fn profile(user: &str, server: &str) -> String {
    format!(
        "user = '{user}@bench.example'\nserver = 'mcdata@bench.example'\nproxy = 'tcp://{server}'\n\
         content_url = 'http://{server}/files'\ntoken = 'simulation'"
    )
}

fn parsed(user: &str, server: &str) -> Result<Profile> {
    Ok(Profile::parse(profile(user, server).as_bytes())?)
}

/// The server's end of a desk's link.
struct Link {
    socket: TcpStream,
    buffer: Vec<u8>,
}

impl Link {
    /// Reads once, and answers what is asked. Gives how many requests, and how many 200s, there were.
    async fn read(&mut self) -> Result<(u32, u32)> {
        self.buffer.reserve(64 << 10);
        ensure!(timeout(PATIENCE, self.socket.read_buf(&mut self.buffer)).await?? > 0, "the desk hung up");
        let (mut rest, mut requests, mut taken) = (self.buffer.as_slice(), 0, 0);
        while let Some((head, message)) = first_message(rest) {
            if head.starts_with(b"SIP/2.0 ") {
                ensure!(head.starts_with(b"SIP/2.0 200"), "the desk refused a text");
                taken += 1;
            } else {
                self.socket.write_all(&ok(head)).await?;
                requests += 1;
            }
            rest = rest.split_at(message.len()).1;
        }
        self.buffer = rest.to_vec();
        Ok((requests, taken))
    }
}

/// The seconds that `mcdata listen` takes to answer so many texts, on a new data folder.
async fn desk_seconds(texts: u32) -> Result<f64> {
    let (folder, listener) =
        (tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?, TcpListener::bind("127.0.0.1:0").await?);
    let address = listener.local_addr()?.to_string();
    fs::write(folder.path().join("desk.toml"), profile("desk", &address))?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcdata"));
    command.current_dir(folder.path()).args([
        "--json",
        "--profile",
        "desk.toml",
        "--data-dir",
        ".",
        "listen",
    ]);
    let desk = Server(command.stdout(File::create(folder.path().join("events"))?).spawn()?);
    let mut link = Link { socket: timeout(PATIENCE, listener.accept()).await??.0, buffer: Vec::new() };
    link.socket.set_nodelay(true)?;
    // Its REGISTER and its PUBLISH.
    for _ in 0..2 {
        while link.read().await?.0 == 0 {}
    }

    let text = Text::incoming(&parsed("unit", &address)?, &parsed("desk", &address)?, &link.socket)?;
    let (start, mut sent, mut taken) = (Instant::now(), 0, 0);
    while taken < texts {
        let next = texts.min(taken + IN_FLIGHT);
        // Scattered, as real Message IDs are, which is what makes their index dear.
        let octets: Vec<_> = (sent..next).map(|number| text.numbered(number.reverse_bits())).collect();
        link.socket.write_all(&octets.concat()).await?;
        (sent, taken) = (next, taken + link.read().await?.1);
    }
    let seconds = start.elapsed().as_secs_f64();

    drop(desk);
    let database = Connection::open(folder.path().join(mcdata_store::FILE_NAME))?;
    let stored: u32 = database.query_one("SELECT count(*) FROM items", [], |row| row.get(0))?;
    ensure!(stored == texts, "of {texts} texts that were answered, {stored} are stored");
    Ok(seconds)
}

/// One table with no index, and a commit for each row.
fn bare_sqlite_rate(folder: &Path) -> Result<f64> {
    let folder = tempfile::tempdir_in(folder)?;
    let database = Connection::open(folder.path().join("bare.db"))?;
    database.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE texts (id, sender, text)",
    )?;
    let (mut insert, start) = (database.prepare("INSERT INTO texts VALUES (?, ?, ?)")?, Instant::now());
    for number in 0..BARE_COMMITS {
        insert.execute(params![number, "sip:unit@bench.example", WORDS])?;
    }
    Ok(f64::from(BARE_COMMITS) / start.elapsed().as_secs_f64())
}

pub(crate) async fn run() -> Result<bool> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (_kamailio, address) = start_kamailio(folder.path())?;
    let pair = [parsed("unit", &address)?, parsed("desk", &address)?];
    let mut crowd = Crowd::sign_in(&address, &pair, TEXTS * ROUNDS, IN_FLIGHT).await?;
    let (mut desk, mut sqlite, mut kamailio, mut tenth) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        desk.push(desk_seconds(TEXTS).await?);
        tenth.push(desk_seconds(TEXTS / 10).await?);
        sqlite.push(bare_sqlite_rate(folder.path())?);
        kamailio.push(crowd.exchange(TEXTS).await?);
    }
    let [seconds, sqlite, kamailio, tenth] = [desk, sqlite, kamailio, tenth].map(median);
    let desk = f64::from(TEXTS) / seconds;
    println!("  texts a second: the desk {desk:.0}, bare SQLite {sqlite:.0}, Kamailio {kamailio:.0}");
    println!(
        "  the desk runs at {:.2} times bare SQLite (target: at least {LEAST_OF_SQLITE})",
        desk / sqlite
    );
    println!("  and at {:.2} times Kamailio (target: at least {LEAST_OF_KAMAILIO})", desk / kamailio);
    println!(
        "  ten times the texts take {:.1} times as long (target: at most {MOST_FOR_TENFOLD})",
        seconds / tenth
    );
    Ok(desk / sqlite >= LEAST_OF_SQLITE
        && desk / kamailio >= LEAST_OF_KAMAILIO
        && seconds / tenth <= MOST_FOR_TENFOLD)
}
