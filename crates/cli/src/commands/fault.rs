//! `fault`: switches a lab's faults on and off.

use mcdata_desk::{Code, Problem};
use mcdata_steering::{FaultOrder, StandingFault, order_faults};

use crate::{
    arguments::{
        Options,
        testing::{Fault, Switch},
    },
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints the faults that are on afterwards.
pub(crate) async fn run(Fault { switch, reach }: Fault, options: &Options, output: &mut Output) -> Ended {
    let usage = |sentence: String| Problem::new(Code::Usage, sentence);
    let user = reach.user;
    let profile = options.profile().await?;
    let give = async |order| order_faults(&profile, &order).await.map_err(Failure::refused);
    let standing = match switch {
        None => give(FaultOrder::List).await?,
        Some(Switch::On(fault)) => {
            let fault = StandingFault { fault, user, times: reach.times };
            fault.check().map_err(usage)?;
            // A lab that answers at all refuses a fault only for naming a user whom it does not have.
            give(FaultOrder::List).await?;
            let set = order_faults(&profile, &FaultOrder::Set(fault)).await;
            set.map_err(|problem| Failure::Problem(Exit::BadInput, problem))?
        }
        Some(Switch::Off) if user.is_none() => give(FaultOrder::Clear).await?,
        Some(Switch::Off) => {
            for fault in give(FaultOrder::List).await?.into_iter().filter(|it| it.user == user) {
                give(FaultOrder::Remove(fault)).await?;
            }
            give(FaultOrder::List).await?
        }
    };
    if standing.is_empty() {
        output.note("No fault is on.");
    }
    standing.iter().try_for_each(|fault| output.either(fault, &fault.to_string()))?;
    Ok(Exit::Done)
}
