//! `nearby`: who can be reached off-network.

use std::time::Duration;

use mcdata_desk::Nearby;
use tokio::time::sleep;

use super::signed_in::SignedIn;
use crate::{
    arguments::Options,
    exit::{Ended, Exit},
    output::Output,
};

/// Those who are there answer at once.
const TIME_TO_ANSWER: Duration = Duration::from_secs(1);

pub(crate) async fn run(options: &Options, output: &mut Output) -> Ended {
    let list = async |session: &mut SignedIn, output: &mut Output| {
        session.until(output, sleep(TIME_TO_ANSWER)).await?;
        let nearby = session.desk.view().off_network.map(|it| it.nearby).unwrap_or_default();
        if nearby.is_empty() {
            output.note("Nobody is nearby. Others must be off-network too, and on the same local network.");
        }
        for it @ Nearby { user, name, address } in &nearby {
            let line = format!("{address:<21}  {user}  {}", name.as_deref().unwrap_or_default());
            output.either(it, line.trim_end())?;
        }
        Ok(Exit::Done)
    };
    SignedIn::run_once(options.profile_for(true).await?, options, output, list).await
}
