//! An order to 50 groups with 3,000 units leaves at once, and its list keeps up with the replies. A relay between the desk and the
//! lab has the clock.

use std::{
    fs,
    io::{Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::Instant,
};

use anyhow::{Context, Result};
use serde_json::Value;

use super::{median, rig::Rig};

const GROUPS: usize = 50;
const UNITS_IN_GROUP: usize = 60;
const ROUNDS: usize = 3;
const ORDER: &str = "Evacuate";
const REPLY: &str = "All-out";

pub(super) fn run(rig: &Rig) -> Result<bool> {
    let rounds = (0..ROUNDS).map(|_| order(rig)).collect::<Result<Vec<_>>>()?;
    let (left, behind) = (median(rounds.iter().map(|it| it.0)), median(rounds.iter().map(|it| it.1)));
    println!(
        "  the order has left after {left:.2} s, and its list is whole {behind:.2} s after the last reply (target: 1 s each)"
    );
    Ok(left <= 1.0 && behind <= 1.0)
}

fn network() -> String {
    let units = |group| (0..UNITS_IN_GROUP).map(move |unit| format!("'unit{group}-{unit}@bench.example'"));
    let users: String = (0..GROUPS)
        .flat_map(units)
        .map(|id| format!("{{ id = {id}, simulate = 'accept', reply = '{REPLY}' }},\n"))
        .collect();
    let group = |group| {
        let members = units(group).collect::<Vec<_>>().join(", ");
        format!("{{ id = 'group{group}@bench.example', members = ['desk@bench.example', {members}] }},\n")
    };
    let groups: String = (0..GROUPS).map(group).collect();
    format!("user = [{{ id = 'desk@bench.example', role = 'dispatcher' }},\n{users}]\ngroup = [{groups}]")
}

/// The seconds from the command's start until its last request has passed, and from the last reply until its summary.
fn order(rig: &Rig) -> Result<(f64, f64)> {
    let _lab = rig.lab_of(&network())?;
    let (orders, replies) = relay(rig)?;
    let groups: String = (0..GROUPS).map(|group| format!("--group group{group}@bench.example ")).collect();
    let start = Instant::now();
    let summary = rig
        .start_as("desk", &format!("send {groups}{ORDER} --needs-reply --wait 120"))?
        .wait_for("summary")?;
    let end = Instant::now();
    let recipients = summary.get("recipients").and_then(Value::as_array).into_iter().flatten();
    let replied = recipients.filter(|it| it.get("reply").is_some_and(|it| it == REPLY)).count();
    anyhow::ensure!(replied == GROUPS * UNITS_IN_GROUP, "only {replied} replies are in the list");
    let last = |times: Receiver<Instant>| times.try_iter().last().context("the relay saw nothing");
    println!("  {replied} replies in {:.2} s", (end - start).as_secs_f64());
    Ok(((last(orders)? - start).as_secs_f64(), (end - last(replies)?).as_secs_f64()))
}

/// Points the desk's profile at it. Gives the times at which the order and the replies went by.
fn relay(rig: &Rig) -> Result<(Receiver<Instant>, Receiver<Instant>)> {
    let path = rig.path("lab/profiles/desk.toml");
    let profile = fs::read_to_string(&path)?;
    let server = profile
        .split("tcp://")
        .nth(1)
        .and_then(|it| it.split('"').next())
        .context("the profile has no proxy")?
        .to_owned();
    let listener = TcpListener::bind("127.0.0.1:0")?;
    fs::write(path, profile.replace(&server, &listener.local_addr()?.to_string()))?;
    let ((up, orders), (down, replies)) = (mpsc::channel(), mpsc::channel());
    thread::spawn(move || -> Result<()> {
        let (desk, lab) = (listener.accept()?.0, TcpStream::connect(server)?);
        pass_on(desk.try_clone()?, lab.try_clone()?, ORDER, up)?;
        pass_on(lab, desk, REPLY, down)
    });
    Ok((orders, replies))
}

/// It reads however slowly the other end does, so that no backlog is hidden.
fn pass_on(
    mut from: TcpStream,
    mut to: TcpStream,
    sought: &'static str,
    seen: Sender<Instant>,
) -> Result<()> {
    to.set_nodelay(true)?;
    let (queue, waiting) = mpsc::channel::<Vec<u8>>();
    thread::spawn(move || {
        waiting.iter().try_for_each(|it| to.write_all(&it)).and_then(|()| to.shutdown(Shutdown::Write))
    });
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Some(octets) =
            from.read(&mut buffer).ok().filter(|&it| it > 0).and_then(|it| buffer.get(..it))
        {
            if String::from_utf8_lossy(octets).contains(sought) {
                _ = seen.send(Instant::now());
            }
            _ = queue.send(octets.to_vec());
        }
    });
    Ok(())
}
