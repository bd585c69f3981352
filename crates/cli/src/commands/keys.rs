//! `keys`: shows and changes a protected lab's keys.

use chrono::{DateTime, Local, Utc};
use mcdata_steering::{KeyOrder, LabGroupKeys, LabKey, order_keys};

use crate::{
    arguments::Options,
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints how things stand afterwards.
pub(crate) async fn run(order: Option<KeyOrder>, options: &Options, output: &mut Output) -> Ended {
    let state = order_keys(&options.profile().await?, &order.unwrap_or(KeyOrder::Show))
        .await
        .map_err(Failure::refused)?;
    let group = |it: &LabGroupKeys| {
        it.keys.iter().fold(it.name.clone(), |all, key| format!("{all}\n  {}", in_words(key)))
    };
    let groups = state.groups.iter().map(group).reduce(|all, it| format!("{all}\n{it}"));
    output.either(&state, groups.as_deref().unwrap_or("The lab has no protected group."))?;
    Ok(Exit::Done)
}

fn in_words(key: &LabKey) -> String {
    let time = |it: DateTime<Utc>| it.with_timezone(&Local).format("%F %T");
    let remarks = [
        key.active_until.map(|it| format!(" until {}", time(it))),
        key.current.then(|| ", in use".to_owned()),
        key.withheld_from.as_ref().map(|it| format!(", withheld from {it}")),
    ];
    format!(
        "{} {}: from {}{}",
        key.id,
        key.state,
        time(key.active_from),
        remarks.into_iter().flatten().collect::<String>()
    )
}
