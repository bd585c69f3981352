//! A relay for one client's datagrams that loses, repeats, delays and so reorders them, by a seed.

use std::{
    net::SocketAddr,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use rand::{RngExt, SeedableRng, rngs::StdRng};
use tokio::{net::UdpSocket, time::sleep};
use tokio_util::task::AbortOnDropHandle;

const LOSS: f64 = 0.15;
const REPEATS: f64 = 0.15;
const LONGEST_DELAY_MS: u64 = 120;

pub(crate) struct LossyLink {
    pub(crate) address: SocketAddr,
    is_mended: Arc<AtomicBool>,
    _relay: AbortOnDropHandle<()>,
}

async fn bind() -> Arc<UdpSocket> {
    Arc::new(UdpSocket::bind("127.0.0.1:0").await.unwrap())
}

impl LossyLink {
    pub(crate) async fn to(server: SocketAddr, seed: u64) -> Self {
        let (front, is_mended) = (bind().await, Arc::new(AtomicBool::new(false)));
        let address = front.local_addr().unwrap();
        let relay = tokio::spawn(relay(front, server, StdRng::seed_from_u64(seed), is_mended.clone()));
        Self { address, is_mended, _relay: AbortOnDropHandle::new(relay) }
    }

    pub(crate) fn mend(&self) {
        self.is_mended.store(true, Relaxed);
    }
}

async fn relay(front: Arc<UdpSocket>, server: SocketAddr, mut chance: StdRng, is_mended: Arc<AtomicBool>) {
    let (mut back, mut client) = (bind().await, None);
    let (mut up, mut down) = (vec![0; 1 << 16], vec![0; 1 << 16]);
    loop {
        // Windows tells by an error of an earlier datagram that found no port, as while the lab restarts.
        let (octets, socket, to) = tokio::select! {
            received = front.recv_from(&mut up) => {
                let Ok((length, from)) = received else { continue };
                // As through a NAT, the server sees a new port when the client takes one.
                if client.replace(from).is_some_and(|before| before != from) {
                    back = bind().await;
                }
                (up[..length].to_vec(), back.clone(), server)
            }
            received = back.recv(&mut down) => {
                let Ok(length) = received else { continue };
                (down[..length].to_vec(), front.clone(), client.unwrap())
            }
        };
        let delays: Vec<_> = if is_mended.load(Relaxed) {
            vec![0]
        } else {
            let copies =
                if chance.random_bool(LOSS) { 0 } else { 1 + usize::from(chance.random_bool(REPEATS)) };
            (0..copies).map(|_| chance.random_range(0..LONGEST_DELAY_MS)).collect()
        };
        for delay in delays {
            let (octets, socket) = (octets.clone(), socket.clone());
            tokio::spawn(async move {
                sleep(Duration::from_millis(delay)).await;
                socket.send_to(&octets, to).await
            });
        }
    }
}
