//! Plays the server to one desk, which is a process of its own.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use mcdata_client::Profile;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    time::timeout,
};

use crate::{
    bare_sip::{Text, first_message, ok},
    servers::Server,
};

pub(crate) const IN_FLIGHT: u32 = 64;
pub(crate) const PATIENCE: Duration = Duration::from_secs(10);

fn profile(user: &str, server: &str) -> String {
    format!(
        "user = '{user}@bench.example'\nserver = 'mcdata@bench.example'\nproxy = 'tcp://{server}'\n\
         content_url = 'http://{server}/files'\ntoken = 'simulation'"
    )
}

pub(crate) fn parsed(user: &str, server: &str) -> Result<Profile> {
    Ok(Profile::parse(profile(user, server).as_bytes())?)
}

/// The server's end of a desk's link.
pub(crate) struct Link {
    pub(crate) socket: TcpStream,
    buffer: Vec<u8>,
}

impl Link {
    /// Starts a desk on a new data folder, and signs it in.
    pub(crate) async fn to_desk(folder: &Path, command: &str, output: Stdio) -> Result<(Server, Self)> {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        fs::write(folder.join("desk.toml"), profile("desk", &listener.local_addr()?.to_string()))?;
        let mut desk = Command::new(env!("CARGO_BIN_EXE_mcdata"));
        desk.current_dir(folder).args(["--json", "--profile", "desk.toml", "--data-dir", ".", command]);
        let desk = Server(desk.stdout(output).spawn()?);
        let mut link = Self { socket: timeout(PATIENCE, listener.accept()).await??.0, buffer: Vec::new() };
        link.socket.set_nodelay(true)?;
        // Its REGISTER and its PUBLISH.
        for _ in 0..2 {
            while link.read().await?.0 == 0 {}
        }
        Ok((desk, link))
    }

    pub(crate) fn profile(&self, user: &str) -> Result<Profile> {
        parsed(user, &self.socket.local_addr()?.to_string())
    }

    /// The seconds until so many of these have been answered 200.
    pub(crate) async fn exchange(&mut self, text: &Text, texts: u32) -> Result<f64> {
        let (start, mut sent, mut taken) = (Instant::now(), 0, 0);
        while taken < texts {
            let next = texts.min(taken + IN_FLIGHT);
            // Scattered, as real Message IDs are, which is what makes their index dear.
            let octets: Vec<_> = (sent..next).map(|number| text.numbered(number.reverse_bits())).collect();
            self.socket.write_all(&octets.concat()).await?;
            (sent, taken) = (next, taken + self.read().await?.1);
        }
        Ok(start.elapsed().as_secs_f64())
    }

    /// Reads once, and answers what is asked. Gives how many requests, and how many 200s, there were.
    pub(crate) async fn read(&mut self) -> Result<(u32, u32)> {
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
