//! What 3,000 units that each report their position every 10 s cost an alert, and the database.

use std::{collections::HashSet, path::Path, time::Duration};

use anyhow::{Context, Result, ensure};
use mcdata_client::Client;
use mcdata_desk::{Command, Desk, Event, Events, Settings, Subscription, Verdict};
use mcdata_lab::{Lab, Network};
use tokio::{
    runtime::Runtime,
    time::{sleep, timeout},
};

use crate::alert_latency::{ALLOWED_ABOVE_IDLE, answer_everything, measure};

const UNITS: usize = 3000;
const GROUP_SIZE: usize = 60;
const EVERY: Duration = Duration::from_secs(10);
const ROUNDS: usize = 6;
const MOST_BYTES_FOR_A_UNIT: f64 = 200.0;
/// Positions are saved every 5 s.
const TIME_TO_SAVE: Duration = Duration::from_secs(6);

fn network() -> String {
    let units = Vec::from_iter((0..UNITS).map(|unit| format!("unit{unit}@bench.example")));
    let users = units.iter().map(|id| format!("{{ id = '{id}', simulate = 'accept' }},"));
    let groups = units.chunks(GROUP_SIZE).enumerate().map(|(group, members)| {
        format!(
            "{{ id = 'group{group}@bench.example', members = ['desk@bench.example', '{}'] }},",
            members.join("', '")
        )
    });
    format!(
        "user = [{}{{ id = 'desk@bench.example', role = 'dispatcher' }}, {{ id = 'caller@bench.example' }}]\n\
         group = [{}{{ id = 'all@bench.example', members = ['desk@bench.example', 'caller@bench.example'] }}]",
        String::from_iter(users),
        String::from_iter(groups)
    )
}

/// With what is still in the write-ahead log.
fn database_size(folder: &Path) -> Result<f64> {
    let sql = "SELECT 1.0 * page_count * page_size FROM pragma_page_count, pragma_page_size";
    Ok(rusqlite::Connection::open(folder.join("mcdata.db"))?.query_row(sql, [], |row| row.get(0))?)
}

/// Ends when every unit has reported, and its position is saved.
async fn round(events: &mut Subscription) -> Result<()> {
    let mut units = HashSet::new();
    while units.len() < UNITS {
        let event = timeout(2 * EVERY, events.next()).await?.context("the desk closed")?;
        if let Event::Position { user, .. } = event {
            units.insert(user);
        }
    }
    sleep(TIME_TO_SAVE).await;
    Ok(())
}

async fn count_reports(mut events: Subscription, count: &mut usize) {
    while let Some(event) = events.next().await {
        *count += usize::from(matches!(event, Event::Position { .. }));
    }
}

pub(crate) fn run() -> Result<bool> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (lab_runtime, field, desk_runtime) = (Runtime::new()?, Runtime::new()?, Runtime::new()?);
    let lab = lab_runtime
        .block_on(Lab::start(&folder.path().join("lab"), Network::parse(network().as_bytes())?))?;
    let (profile, events) = (|name| lab.profile(name).context("no such user"), Events::default());
    let data = folder.path().join("desk");
    let open = |locate_every_seconds| {
        let settings = Settings { locate_every_seconds, ..Settings::default() };
        anyhow::Ok(desk_runtime.block_on(Desk::open(
            &data,
            profile("desk")?,
            settings,
            events.clone(),
            &Default::default(),
        ))?)
    };
    let _in_the_field = field.enter();
    let (caller, inbox) = Client::start(profile("caller")?, Default::default());
    field.spawn(answer_everything(inbox));

    let desk = open(None)?;
    field.block_on(sleep(EVERY));
    let idle = field.block_on(measure(&caller, &desk, events.subscribe()))?;
    desk_runtime.block_on(desk.close());

    let (mut sizes, mut reports) = (vec![database_size(&data)?], events.subscribe());
    let desk = open(Some(EVERY.as_secs().try_into()?))?;
    desk_runtime.block_on(async { desk.keep_watch() });
    for _ in 0..ROUNDS {
        field.block_on(round(&mut reports))?;
        sizes.push(database_size(&data)?);
    }
    drop(reports);
    // The server has repeated the last alert, and the next would pass for the same.
    for alarm in desk.emergencies().alarms {
        field.block_on(desk.tell(Command::CloseAlarm {
            alarm: alarm.id,
            verdict: Verdict::Test,
            note: String::new(),
        }))?;
    }
    let mut count = 0;
    let loaded = field.block_on(async {
        tokio::select! {
            times = measure(&caller, &desk, events.subscribe()) => times,
            () = count_reports(events.subscribe(), &mut count) => anyhow::bail!("the desk closed"),
        }
    })?;

    for (name, [median, p99, worst]) in [("idle", idle), ("under load", loaded)] {
        println!("  {name:<10}  median {median:.1?}, 99th percentile {p99:.1?}, worst {worst:.1?}");
    }
    let ([_, idle, _], [_, loaded, _]) = (idle, loaded);
    println!(
        "  {count} reports came meanwhile, and add {:.1?} at the 99th percentile",
        loaded.saturating_sub(idle)
    );
    let [before, first, .., last] = *sizes.as_slice() else { anyhow::bail!("too few rounds") };
    let for_a_unit = (last - before) / UNITS as f64;
    println!(
        "  the database grew by {:.0} KiB in the first round, and by {:.0} KiB in the next {}: {for_a_unit:.0} bytes a unit",
        (first - before) / 1024.0,
        (last - first) / 1024.0,
        ROUNDS - 1
    );
    ensure!(count >= 2 * UNITS, "the load fell short, so the figures show nothing");
    Ok(loaded <= idle + ALLOWED_ABOVE_IDLE && for_a_unit <= MOST_BYTES_FOR_A_UNIT)
}
