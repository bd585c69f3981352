//! SAKKE decapsulation and ECCSI verification are at least as fast as wolfSSL's.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use mcdata_ibe::{eccsi, sakke};

use crate::{median, wolfssl::Wolf};

const PAIRS: usize = 7;

fn seconds(work: impl FnOnce() -> bool) -> Result<f64> {
    let start = Instant::now();
    ensure!(work(), "an operation failed");
    Ok(start.elapsed().as_secs_f64())
}

pub(crate) fn run() -> Result<bool> {
    let (wolf, id, message) = (Wolf::build()?, rand::random::<[u8; 32]>(), [7; 500]);
    let issued = wolf.ask(1, "issue", &[&id]).and_then(|it| <[_; 5]>::try_from(it).ok());
    let [kpak, ssk, pvt, z, rsk] = issued.context("wolfSSL issued no keys")?;
    let (signing, encryption) =
        eccsi::Public::read(&kpak).zip(sakke::Public::read(&z)).context("no public keys")?;
    let signature = signing.validate(&id, &ssk, &pvt).context("no signer")?.sign(&message, rand::fill);
    let (receiver, data) = encryption
        .validate(&id, &rsk)
        .zip(encryption.encapsulate(&id, &rand::random()))
        .context("no receiver")?;

    // What wolfSSL's program takes to start, and for its first operation, is taken off.
    let compare = |name, rounds, given: &[&[u8]], ours: &dyn Fn() -> bool| -> Result<bool> {
        let theirs = |rounds| seconds(|| wolf.ask(rounds, name, given).is_some());
        let pair = |_| Ok([seconds(|| (0..rounds).all(|_| ours()))?, theirs(rounds + 1)? - theirs(1)?]);
        let pairs = (0..PAIRS).map(pair).collect::<Result<Vec<_>>>()?;
        let each = |pick: fn(&[f64; 2]) -> f64| median(pairs.iter().map(pick)) * 1000.0 / f64::from(rounds);
        let ratio = median(pairs.iter().map(|[ours, theirs]| theirs / ours));
        println!(
            "  {name}: {:.2} ms, and wolfSSL {:.2} ms: {ratio:.1} times its rate (target: at least 1)",
            each(|it| it[0]),
            each(|it| it[1])
        );
        Ok(ratio >= 1.0)
    };
    let decapsulates =
        compare("decapsulate", 20, &[&id, &z, &rsk, &data], &|| receiver.decapsulate(&data).is_some())?;
    Ok(compare("verify", 200, &[&id, &kpak, &message, &signature], &|| {
        signing.verify(&id, &message, &signature)
    })? && decapsulates)
}
