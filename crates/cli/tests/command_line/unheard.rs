//! What the emergency log says of the time in which a desk could not hear, and what becomes of its own alert.

use chrono::{DateTime, Utc};

use crate::bench::{Bench, Running, until};

#[test]
fn after_a_crash_the_log_and_the_alarms_say_since_when_nothing_was_heard() {
    let bench = Bench::start();
    let listen = || Running::start(bench.as_user("desk", &["--json", "listen"]));
    let desk = listen();
    desk.event("ready");
    bench.run("steer e1@mc.example raise-alert --group north@mc.example");
    desk.event("alert");
    let (later, lock) = (Utc::now() + chrono::TimeDelta::seconds(1), bench.folder.path().join("desk/lock"));
    until("the desk shows life", || {
        DateTime::<Utc>::from(lock.metadata().unwrap().modified().unwrap()) > later
    });

    drop(desk);
    let killed_at = Utc::now();
    bench.run("steer e1@mc.example cancel-alert --group north@mc.example");
    let desk = listen();
    desk.event("ready");

    until("the link's return is logged", || bench.run("alert log").1.len() == 3);
    let (log, alarms) = (bench.run("alert log").1, bench.run("alert list").1);
    assert_eq!([&log[1]["act"], &log[2]["act"]], ["link-lost", "link-restored"]);
    assert!((later..killed_at).contains(&log[1]["at"].as_str().unwrap().parse::<DateTime<Utc>>().unwrap()));
    assert_eq!(alarms[0]["unconfirmed_since"], log[1]["at"]);
}

#[test]
fn raising_an_alert_that_the_server_drops_ends_only_once_it_has_gone_out() {
    let bench = Bench::start();
    bench.run("fault drop --times 1");

    assert_eq!(bench.run("alert raise --group crew@mc.example").0, 0);

    assert_eq!(
        Running::start(bench.as_user("field", &["--json", "listen"])).event("alert")["user"],
        "sip:desk@mc.example"
    );
}
