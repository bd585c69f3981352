//! How long an alert takes to become the console's event, idle and under load.
//!
//! The lab, the field units and the desk each have a runtime of their own, as they would a process. The clock
//! starts before the unit sends the alert, so it bounds the time from the lab's write from above.

use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use chrono::Utc;
use mcdata_client::{
    Arrival, Client, FileSeal, Hasher, Inbox, MessageHeader, Meter, Origin, Target,
    file_http::{File, Source},
};
use mcdata_desk::{
    Command, ConversationId, Desk, Event, Events, GroupId, Item, Party, Settings, Subscription, TextOrder,
    Verdict, Wanted,
};
use mcdata_lab::{Lab, Network};
use mcdata_wire::{MessageId, Metadata, binary::ShortDataDisposition};
use tokio::{
    runtime::Runtime,
    time::{interval, timeout},
};

const ALERTS: usize = 1000;
const ALERT_EVERY: Duration = Duration::from_millis(25);
const REPORT_EVERY: Duration = Duration::from_millis(1);
const FILE_MIB: usize = 256;
pub(crate) const ALLOWED_ABOVE_IDLE: Duration = Duration::from_millis(50);
const PATIENCE: Duration = Duration::from_secs(60);

const NETWORK: &str = "
    user = [{ id = 'desk@bench.example', role = 'dispatcher' }, { id = 'caller@bench.example' }, { id = 'busy@bench.example' }]
    group = [{ id = 'all@bench.example', members = ['desk@bench.example', 'caller@bench.example'] }]";

#[derive(Default)]
struct Load {
    reports: AtomicU64,
    downloads: AtomicU64,
}

pub(crate) fn run() -> Result<bool> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (lab_runtime, field, desk_runtime) = (Runtime::new()?, Runtime::new()?, Runtime::new()?);
    let lab =
        lab_runtime.block_on(Lab::start(&folder.path().join("lab"), Network::parse(NETWORK.as_bytes())?))?;
    let (profile, events) = (|name| lab.profile(name).context("no such user"), Events::default());
    let desk = desk_runtime.block_on(Desk::open(
        &folder.path().join("desk"),
        profile("desk")?,
        Settings::default(),
        events.clone(),
        &Default::default(),
    ))?;
    let _in_the_field = field.enter();
    let (caller, inbox) = Client::start(profile("caller")?, Default::default());
    let (busy, busy_inbox) = Client::start(profile("busy")?, Default::default());
    field.spawn(answer_everything(inbox));
    let text = field.block_on(text_to_report_on(&desk, &busy, busy_inbox))?;

    let idle = field.block_on(measure(&caller, &desk, events.subscribe()))?;
    let (load, file) = (Arc::new(Load::default()), field.block_on(upload(&busy, folder.path()))?);
    field.spawn(report_steadily(busy.clone(), text, load.clone()));
    field.spawn(repeat_download(busy, desk.clone(), file, events.subscribe(), load.clone()));
    let start = Instant::now();
    let loaded = field.block_on(measure(&caller, &desk, events.subscribe()))?;

    let rate = load.reports.load(Ordering::Relaxed) as f64 / start.elapsed().as_secs_f64();
    let downloads = load.downloads.load(Ordering::Relaxed);
    for (name, [median, p99, worst]) in [("idle", idle), ("under load", loaded)] {
        println!("  {name:<10}  median {median:.1?}, 99th percentile {p99:.1?}, worst {worst:.1?}");
    }
    println!("  the load was {rate:.0} reports a second, and {downloads} downloads of {FILE_MIB} MiB");
    let ([_, idle, _], [_, loaded, _]) = (idle, loaded);
    println!(
        "  load adds {:.1?} at the 99th percentile: {:.1} times idle",
        loaded.saturating_sub(idle),
        loaded.div_duration_f64(idle)
    );
    ensure!(rate >= 950.0 && downloads > 0, "the load fell short, so the figures show nothing");
    Ok(loaded <= idle + ALLOWED_ABOVE_IDLE)
}

/// The median, the 99th percentile and the worst.
pub(crate) async fn measure(caller: &Client, desk: &Desk, mut events: Subscription) -> Result<[Duration; 3]> {
    let group: GroupId = "all@bench.example".parse()?;
    let (mut times, mut pace) = (Vec::new(), interval(ALERT_EVERY));
    caller.until_up().await;
    for _ in 0..ALERTS {
        pace.tick().await;
        let start = Instant::now();
        let heard = async {
            loop {
                if let Event::Alarm { alarm } = events.next().await.context("the desk closed")? {
                    return anyhow::Ok((alarm.id, start.elapsed()));
                }
            }
        };
        let (raised, heard) = tokio::join!(caller.alerts.raise(&group, None, None), timeout(PATIENCE, heard));
        raised?;
        let (alarm, time) = heard??;
        times.push(time);
        // Closed, so that the next is a new alert. Its commit is not waited for.
        _ = timeout(
            Duration::ZERO,
            desk.tell(Command::CloseAlarm { alarm, verdict: Verdict::Test, note: String::new() }),
        )
        .await;
    }
    times.sort();
    Ok([ALERTS / 2, ALERTS * 99 / 100, ALERTS - 1].map(|rank| times.get(rank).copied().unwrap_or_default()))
}

pub(crate) async fn answer_everything(Inbox { mut events, mut arrivals }: Inbox) {
    loop {
        tokio::select! {
            Some(event) = events.recv() => if let mcdata_client::Event::Emergency(_, Some(answer)) = event { answer.taken().await; },
            Some((_, answer)) = arrivals.recv() => drop(answer.taken().await),
            else => return,
        }
    }
}

async fn text_to_report_on(desk: &Desk, busy: &Client, mut inbox: Inbox) -> Result<Origin> {
    busy.until_up().await;
    desk.ask::<Item>(Command::SendText(TextOrder {
        wanted: Some(Wanted::Delivery),
        ..TextOrder::new(Party::User(busy.profile().user.clone()), "Report")
    }))
    .await?;
    let (arrival, answer) = timeout(PATIENCE, inbox.arrivals.recv()).await?.context("the client stopped")?;
    answer.taken().await;
    tokio::spawn(answer_everything(inbox));
    if let Arrival::Text(text) = *arrival { Ok(text.origin) } else { anyhow::bail!("that was not the text") }
}

/// Keeps to its schedule, however slow the answers are.
async fn report_steadily(busy: Arc<Client>, text: Origin, load: Arc<Load>) {
    let mut pace = interval(REPORT_EVERY);
    loop {
        pace.tick().await;
        let (busy, text, load) = (busy.clone(), text.clone(), load.clone());
        tokio::spawn(async move {
            if busy.reports.text(&text, ShortDataDisposition::Delivered).await.is_ok() {
                load.reports.fetch_add(1, Ordering::Relaxed);
            }
        });
    }
}

async fn upload(busy: &Client, folder: &Path) -> Result<(File, FileSeal)> {
    let (path, content, mut hasher) = (folder.join("large.bin"), vec![7; FILE_MIB << 20], Hasher::default());
    hasher.update(&content);
    std::fs::write(&path, &content)?;
    let metadata =
        Metadata { size: Some(content.len() as u64), hash: Some(hasher.finish()), ..Metadata::default() };
    let own = Target::User(busy.profile().user.clone());
    let mut seal = busy.file_protection.seal(&own, (MessageId::random(), Utc::now()), &path).await?;
    let file = File {
        source: Source::Url(busy.files.upload(&mut seal, &path, &Meter::default()).await?),
        metadata,
        mandatory: true,
        report_completion: false,
    };
    Ok((file, seal))
}

async fn repeat_download(
    busy: Arc<Client>,
    desk: Desk,
    (file, seal): (File, FileSeal),
    mut events: Subscription,
    load: Arc<Load>,
) -> Result<()> {
    loop {
        busy.files
            .offer(
                &Target::User(desk.profile().user.clone()),
                &MessageHeader::new(ConversationId::random(), None),
                &file,
                &seal,
            )
            .await?;
        while let Some(event) = events.next().await {
            if let Event::FileSaved { path, .. } = event {
                load.downloads.fetch_add(1, Ordering::Relaxed);
                tokio::fs::remove_file(path).await?;
                break;
            }
        }
    }
}
