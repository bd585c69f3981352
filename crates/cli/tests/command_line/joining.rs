//! `join`, `doctor`, `group`, `profiles` and `log-off`.

use std::{
    fs::{self, File},
    io::{Read, Write},
    net::TcpStream,
    path::Path,
    process::Command,
};

use serde_json::{Value, json};

use crate::bench::{Bench, Running};

pub(crate) const PASSWORD: &str = "open-sesame-77";

pub(crate) fn lab_with_sign_in() -> (Bench, String) {
    lab_with_access("")
}

/// `access` is more of that table.
pub(crate) fn lab_with_access(access: &str) -> (Bench, String) {
    let bench = Bench::with_rules(&format!(
        "[access]\nsign_in = true\ndigest = 'md5'\npassword = '{PASSWORD}'\n{access}"
    ));
    let text = fs::read_to_string(bench.folder.path().join("lab/address.toml")).unwrap();
    let address =
        text.lines().find_map(|line| line.strip_prefix("address = ")).unwrap().trim_matches('"').to_owned();
    (bench, address)
}

fn ask(method: &str, url: &str, form: &str) -> String {
    let (host, path) = url.strip_prefix("http://").and_then(|rest| rest.split_once('/')).unwrap();
    let (mut stream, mut answer) = (TcpStream::connect(host).unwrap(), String::new());
    let request = format!(
        "{method} /{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\
         Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {}\r\n\r\n{form}",
        form.len()
    );
    stream.write_all(request.as_bytes()).unwrap();
    _ = stream.read_to_string(&mut answer);
    answer
}

/// A command on the data folder `seat`. Its log is added to `seat.log`.
pub(crate) fn at_seat(bench: &Bench, arguments: &str) -> Command {
    let mut command = bench.command(&arguments.split(' ').collect::<Vec<_>>());
    let log = File::options().create(true).append(true).open(bench.folder.path().join("seat.log")).unwrap();
    command.args(["--data-dir", "seat", "--json", "--verbose"]).stderr(log);
    command
}

/// Gives the exit status and the events. If a page is shown, the dispatcher signs in there.
pub(crate) fn attend(command: Command) -> (i32, Vec<Value>) {
    let mut running = Running::start(command);
    let events = running.lines().map(|line| serde_json::from_str::<Value>(&line).unwrap()).inspect(|event| {
        if event["event"] == "sign-in" {
            let answer =
                ask("POST", event["url"].as_str().unwrap(), &format!("user=desk&password={PASSWORD}"));
            ask("GET", answer.lines().find_map(|line| line.strip_prefix("location: ")).unwrap(), "");
        }
    });
    let events = events.collect();
    (running.0.wait().unwrap().code().unwrap(), events)
}

pub(crate) fn with_password(mut command: Command, password: &str) -> Command {
    command.env("MCDATA_SIP_PASSWORD", password);
    command
}

fn failed_step(events: &[Value]) -> Option<(&str, &str)> {
    let failed = events.iter().find(|event| event["state"] == "failed")?;
    failed["step"].as_str().zip(failed["problem"]["code"].as_str())
}

/// The lab's tokens begin with their kind.
pub(crate) fn assert_no_secret(path: &Path) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|entry| assert_no_secret(&entry.unwrap().path()));
    }
    let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    for secret in [PASSWORD, "lab-access-", "lab-refresh-", "eyJ"] {
        assert!(!text.contains(secret), "{secret} is in {path:?}");
    }
}

#[test]
fn one_address_is_enough_and_no_secret_reaches_a_log_an_export_or_the_data_folder() {
    let (bench, address) = lab_with_sign_in();
    let run = |arguments: &str| attend(with_password(at_seat(&bench, arguments), PASSWORD));
    bench.write("plan.txt", "plan");

    let (status, events) = run(&format!("join {address}"));

    let steps: Vec<_> = events.iter().filter_map(|event| event["step"].as_str()).collect();
    let expected = "name connection certificate sign-in configuration registration authorisation affiliation upload delivery";
    assert_eq!((status, steps.join(" ").as_str()), (0, expected), "{events:?}");
    assert!(events.iter().any(|event| event["problem"]["code"] == "no-keyring"));
    let (status, events) = run("send --group north@mc.example Hello");
    assert_eq!(
        (status, &events.last().unwrap()["code"]),
        (1, &json!("sign-in-needed")),
        "the memory is gone"
    );
    assert_eq!(run("send-file --sign-in --group north@mc.example plan.txt --mandatory --wait 600").0, 0);
    assert_eq!(run("backup seat/copy").0, 0);
    ["seat", "seat.log"].iter().for_each(|name| assert_no_secret(&bench.folder.path().join(name)));
}

#[test]
fn doctor_names_the_step_that_fails_and_waits_for_no_browser() {
    let (mut bench, address) = lab_with_sign_in();
    for (arguments, password, failure) in [
        (format!("join {address}"), "wrong", Some(("registration", "wrong-password"))),
        ("doctor".to_owned(), PASSWORD, Some(("sign-in", "sign-in-needed"))),
        ("doctor --sign-in".to_owned(), "", Some(("registration", "password-needed"))),
        ("doctor --sign-in".to_owned(), PASSWORD, None),
    ] {
        let mut command = with_password(at_seat(&bench, &arguments), password);
        command.stdin(std::process::Stdio::null());

        let (status, events) = attend(command);

        assert_eq!((status, failed_step(&events)), (i32::from(failure.is_some()), failure), "{arguments}");
    }
    bench.lab = None;
    assert_eq!(failed_step(&attend(at_seat(&bench, "doctor")).1), Some(("connection", "unreachable")));
}

#[test]
fn profiles_are_listed_and_logged_off_one_by_one_and_bad_names_are_refused() {
    let (bench, address) = lab_with_sign_in();
    let run = |arguments: &str| attend(with_password(at_seat(&bench, arguments), PASSWORD));
    for name in ["City", "County"] {
        assert_eq!(run(&format!("join {address} --use {name}")).0, 0);
    }

    assert_eq!(
        run("log-off --use City").1,
        [json!({ "event": "logged-off", "user": "sip:desk@mc.example" })]
    );

    let listed: Vec<_> = run("profiles").1.iter().map(|it| json!([it["name"], it["user"]])).collect();
    assert_eq!(listed, [json!(["City", null]), json!(["County", "sip:desk@mc.example"])]);
    for arguments in ["doctor", "doctor --use Town", "doctor --use ../City", "join ftp://x", "join"] {
        assert_eq!(run(arguments).0, 2, "{arguments}");
    }
}

#[test]
fn a_group_that_is_left_stays_left_until_it_is_joined() {
    let bench = Bench::start();
    let north = |arguments| {
        let events = bench.run(arguments).1;
        events.iter().find(|it| it["group"] == "sip:north@mc.example").unwrap()["affiliation"].clone()
    };

    assert_eq!(north("group leave north@mc.example"), "left");

    assert_eq!(north("group list"), "left");
    assert_eq!(bench.run("send --group north@mc.example Hello").0, 1);
    assert_eq!(north("group join north@mc.example"), "affiliated");
    assert_eq!(bench.run("group join west@mc.example").0, 2);
    assert_eq!(failed_step(&bench.run("doctor").1), None);
}

#[test]
fn doctor_finds_the_habit_that_a_server_needs_and_saves_it_when_asked() {
    let bench = Bench::start();
    let (path, delivery) = (bench.folder.path().join("lab/profiles/desk.toml"), |events: &[Value]| {
        events.last().unwrap()["state"].clone()
    });
    let written = fs::read_to_string(&path).unwrap();
    assert_eq!(delivery(&bench.run("doctor").1), "passed");

    for (fault, state) in [
        ("drop --times 1", "passed"),
        ("drop --times 2", "passed"),
        ("habit busy --times 1", "passed"),
        ("refuse 503 --times 1", "warning"),
    ] {
        bench.run(&format!("fault {fault}"));
        assert_eq!(delivery(&bench.run("doctor --save").1), state, "{fault}");
        assert_eq!(fs::read_to_string(&path).unwrap(), written, "{fault}");
    }
    bench.run("fault drop");
    let (status, events) = bench.run("doctor --save");
    assert_eq!((status, &events.last().unwrap()["problem"]["code"]), (0, &json!("delivery-unproven")));
    bench.run("fault off");

    bench.run("fault habit need-voice-tag");
    let (status, events) = bench.run("doctor");
    assert_eq!((status, failed_step(&events)), (1, Some(("delivery", "habit-needed"))));
    assert_eq!(fs::read_to_string(&path).unwrap(), written);

    let (status, events) = bench.run("doctor --save");
    assert_eq!((status, delivery(&events)), (0, json!("passed")));
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("{written}\n[habits]\nmcptt_tag = true\n"));
    assert_eq!(bench.stdout(&["messages", "--data-dir", "desk"]), "", "no check is in the history");
}
