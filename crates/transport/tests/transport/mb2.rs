//! MB2 over real multicast on loopback.

use std::{future::ready, net::Ipv4Addr, sync::Arc};

use mcdata_transport::{
    broadcast::{Emitter, Tuner, mb2},
    transfer::{Expected, Meter, SparseFile},
};
use mcdata_wire::mbms::media::Chunk;

#[tokio::test]
async fn a_chunk_that_the_unmap_overtakes_is_still_read() {
    let folder = tempfile::tempdir().unwrap();
    let expected = Expected { size: Some(4), hash: None, limit: u64::MAX };
    let mut file =
        SparseFile::create(&folder.path().join("file"), expected, &Meter::default()).await.unwrap();
    let emitter = Emitter::open(Ipv4Addr::LOCALHOST, 5_000_000, Arc::default()).unwrap();
    // Only a socket's first packet waits for the runtime, which would then notice the chunk in time.
    emitter.emit(b"first").await.unwrap();

    let tuner = Tuner::join(emitter.channel(), Ipv4Addr::LOCALHOST).unwrap();
    emitter.emit(&Chunk { ssrc: 7, offset: 0, total: 4, octets: b"plan" }.wrap()).await.unwrap();
    mb2::receive(tuner, 7, ready(()), &mut file).await.unwrap();
    assert!(file.is_whole());
}
