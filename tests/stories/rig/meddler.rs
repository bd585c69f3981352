//! Stands between a desk and a server, where it can hold back or change what passes.

use std::{net::SocketAddr, sync::Arc};

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{
        TcpListener, TcpStream,
        tcp::{OwnedReadHalf, OwnedWriteHalf},
    },
    sync::watch,
};

type Change = Arc<dyn Fn(&mut [u8]) + Send + Sync>;

/// What is done in one direction.
#[derive(Clone, Default)]
pub(crate) struct Way {
    is_held: bool,
    change: Option<Change>,
}

pub(crate) struct Meddler {
    pub(crate) address: SocketAddr,
    pub(crate) up: watch::Sender<Way>,
    pub(crate) down: watch::Sender<Way>,
}

impl Way {
    pub(crate) const HELD: Self = Self { is_held: true, change: None };

    pub(crate) fn changing(change: impl Fn(&mut [u8]) + Send + Sync + 'static) -> Self {
        Self { is_held: false, change: Some(Arc::new(change)) }
    }
}

/// Writes `new` over each `old`, which is as long.
pub(crate) fn overwrite(octets: &mut [u8], old: &str, new: &str) {
    for at in 0..octets.len() {
        if octets[at..].starts_with(old.as_bytes()) {
            octets[at..at + old.len()].copy_from_slice(new.as_bytes());
        }
    }
}

impl Meddler {
    pub(crate) async fn before(server: &str) -> Self {
        let (listener, server) = (TcpListener::bind("127.0.0.1:0").await.unwrap(), server.to_owned());
        let this = Self {
            address: listener.local_addr().unwrap(),
            up: Default::default(),
            down: Default::default(),
        };
        let (up, down) = (this.up.subscribe(), this.down.subscribe());
        tokio::spawn(async move {
            while let Ok((desk, _)) = listener.accept().await {
                let (desk, server) =
                    (desk.into_split(), TcpStream::connect(&server).await.unwrap().into_split());
                tokio::spawn(pass(desk.0, server.1, up.clone()));
                tokio::spawn(pass(server.0, desk.1, down.clone()));
            }
        });
        this
    }
}

async fn pass(mut from: OwnedReadHalf, mut to: OwnedWriteHalf, mut way: watch::Receiver<Way>) -> Option<()> {
    let mut buffer = vec![0; 1 << 20];
    loop {
        let length = from.read(&mut buffer).await.ok().filter(|&it| it > 0)?;
        let change = way.wait_for(|it| !it.is_held).await.ok()?.change.clone();
        change.iter().for_each(|change| change(&mut buffer[..length]));
        to.write_all(&buffer[..length]).await.ok()?;
    }
}
