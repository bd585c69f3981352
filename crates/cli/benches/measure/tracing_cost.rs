//! What tracing costs: texts between two clients as fast as they go, with both traced and with neither.
//!
//! The clients have no database, which would hide the cost behind its own.

use std::{sync::Arc, time::Instant};

use anyhow::{Context, Result};
use futures_util::{StreamExt, TryStreamExt, stream};
use mcdata_client::{Client, Inbox, MessageHeader, Profile, SavedState, Target};
use mcdata_scenarios::load::LoadLab;
use mcdata_trace::Trace;
use mcdata_wire::ConversationId;

/// Short rounds, so that both halves of one meet the same machine. The trace is full from the third on.
const TEXTS: usize = 2000;
const IN_FLIGHT: usize = 32;
const ROUNDS: usize = 101;
const MOST_COST: f64 = 0.10;

async fn sign_in(profile: Option<&Profile>, trace: &Trace) -> Result<(Arc<Client>, Inbox)> {
    let mut profile = profile.context("the lab has too few users")?.clone();
    profile.trace = trace.clone();
    let (client, inbox) = Client::start(profile, SavedState::default());
    client.until_up().await;
    Ok((client, inbox))
}

async fn texts_a_second(lab: &LoadLab, trace: Trace) -> Result<f64> {
    let (sender, _inbox) = sign_in(lab.profiles.first(), &trace).await?;
    let (receiver, mut inbox) = sign_in(lab.profiles.last(), &trace).await?;
    let (target, start) = (Target::User(receiver.profile().user.clone()), Instant::now());
    let send = async |_| {
        let heading = MessageHeader::new(ConversationId::random(), None);
        sender
            .texts
            .send_text(&target, &heading, "Simulated traffic, of about the length of an order.", None)
            .await
            .map(drop)
    };
    let receiving = async {
        for _ in 0..TEXTS {
            inbox.arrivals.recv().await.context("the link ended")?.1.taken().await;
        }
        anyhow::Ok(())
    };
    let sending =
        async { Ok(stream::iter(0..TEXTS).map(send).buffer_unordered(IN_FLIGHT).try_collect::<()>().await?) };
    tokio::try_join!(sending, receiving)?;
    let rate = TEXTS as f64 / start.elapsed().as_secs_f64();
    tokio::join!(sender.sign_out(), receiver.sign_out());
    Ok(rate)
}

pub(crate) async fn run() -> Result<bool> {
    let (lab, recording, mut rounds) = (LoadLab::start(2).await?, Trace::recording(), Vec::new());
    for round in 0..ROUNDS {
        // Each goes first in turn.
        let mut traces = [Trace::default(), recording.clone()];
        traces.rotate_left(round % 2);
        let [first, second] = traces;
        let mut rates = [texts_a_second(&lab, first).await?, texts_a_second(&lab, second).await?];
        rates.rotate_left(round % 2);
        rounds.push(rates);
    }
    rounds.sort_by(|[a, b], [c, d]| (b / a).total_cmp(&(d / c)));
    let [plain, traced] = *rounds.get(ROUNDS / 2).context("there was no round")?;
    let cost = 1.0 - traced / plain;
    println!("  texts a second: {plain:.0} untraced, {traced:.0} traced, in the median of {ROUNDS} rounds");
    println!("  tracing costs {:.1}% (target: at most {:.0}%)", cost * 100.0, MOST_COST * 100.0);
    Ok(cost <= MOST_COST)
}
