//! Hosts that are network namespaces of the test's own, joined by a virtual cable and by nothing else.

use std::{collections::BTreeSet, fs, process::Command, thread::sleep, time::Duration};

use crate::bench::{Bench, Running};

/// It lasts as long as its process. `unshare` needs root, or user namespaces.
struct Host(Running);

impl Host {
    fn start(mut unshare: Command) -> Self {
        unshare.args(["--net", "sh", "-c", "echo started; exec sleep 300"]);
        let host = Self(Running::start(unshare));
        host.0.line_with("started");
        host
    }

    fn alone() -> Self {
        let mut unshare = Command::new("unshare");
        unshare.args(["--user", "--map-root-user"]);
        Self::start(unshare)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new("nsenter");
        command.args(["--target", &self.0.0.id().to_string(), "--user", "--net", "--preserve-credentials"]);
        command.args(line.split(' ')).env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()));
        command
    }

    fn ip(&self, arguments: &str) {
        assert!(self.command(&format!("ip {arguments}")).status().unwrap().success(), "ip {arguments}");
    }

    fn plug_in(&self, other: &Self) {
        self.ip(&format!("link add cable type veth peer name cable netns {}", other.0.0.id()));
        for (host, address) in [(self, "198.51.100.1/24"), (other, "198.51.100.2/24")] {
            [&format!("address add {address} dev cable"), "link set cable up", "route add default dev cable"]
                .into_iter()
                .for_each(|it| host.ip(it));
        }
    }

    fn mcdata(&self, bench: &Bench, arguments: &str) -> Command {
        let mut command = self.command("env MCDATA_KEYRING=off");
        command.arg(env!("CARGO_BIN_EXE_mcdata")).args(arguments.split(' ')).current_dir(bench.folder.path());
        command
    }

    fn off_network(&self, bench: &Bench, user: &str, arguments: &str) -> Command {
        let profile = format!(
            "user = '{user}@mc.example'\nserver = 'mcdata@mc.example'\nproxy = 'tcp://127.0.0.1:9'\ntoken = 'unused'\n\
             group = [{{ id = 'north@mc.example', members = ['desk@mc.example', 'field@mc.example'] }}]\n\
             off_network = {{ signalling_priority = 2, media_priority = 7 }}"
        );
        bench.write(&format!("{user}.toml"), &profile);
        self.mcdata(
            bench,
            &format!("{arguments} --off-network --json --profile {user}.toml --data-dir {user}"),
        )
    }
}

#[test]
fn texts_and_files_cross_between_two_hosts_on_the_standard_port_with_their_marks() {
    let (bench, desk) = (Bench::without_lab(), Host::alone());
    let field = Host::start(desk.command("unshare"));
    desk.plug_in(&field);
    let listening = Running::start(field.off_network(&bench, "field", "listen --files accept"));
    listening.event("ready");
    let fields = "-e ip.dst -e udp.dstport -e ip.ttl -e ip.dsfield.dscp -e udp.payload";
    let capture = Running::start(
        desk.command(&format!("tshark -i cable -a duration:120 -f udp -l -T fields {fields}")),
    );
    capture.line_with("8809");

    bench.write("plan.txt", &"plan ".repeat(40_000));
    for target in ["--to field@mc.example", "--group north@mc.example"] {
        for sending in ["send Hello", "send-file plan.txt"] {
            let output =
                desk.off_network(&bench, "desk", &format!("{sending} {target} --wait 60")).output().unwrap();
            assert!(output.status.success(), "{output:?}");
        }
        assert_eq!(listening.event("message")["text"], "Hello");
        let saved = bench.folder.path().join(listening.event("file-saved")["path"].as_str().unwrap());
        assert_eq!(fs::read(saved).unwrap(), fs::read(bench.folder.path().join("plan.txt")).unwrap());
    }

    // Until the text to the group: the first two octets say what each datagram is.
    let mut seen = BTreeSet::new();
    for line in capture.lines() {
        let [to, port, ttl, dscp, payload] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        seen.insert(format!(
            "{} {} {ttl} {dscp}",
            &payload[..4],
            if port == "8809" { &to[..3] } else { "puller" }
        ));
        if seen.contains("1507 239 255 48") {
            break;
        }
    }
    for expected in
        ["1507 198 255 48", "1508 198 255 48", "f021 198 255 8", "f023 puller 255 8", "1507 239 255 48"]
    {
        assert!(seen.contains(expected), "{expected} is not among {seen:?}");
    }
}

#[test]
fn group_texts_arrive_once_a_cable_is_plugged_into_a_desk_that_had_none() {
    let (bench, desk) = (Bench::without_lab(), Host::alone());
    let field = Host::start(desk.command("unshare"));
    let listening = Running::start(desk.off_network(&bench, "desk", "listen"));
    listening.event("ready");

    desk.plug_in(&field);

    // The desk says that it is there, by multicast, once it has joined.
    Running::start(field.off_network(&bench, "field", "listen")).event("nearby");
    assert!(
        field.off_network(&bench, "field", "send Hello --group north@mc.example").status().unwrap().success()
    );
    assert_eq!(listening.event("message")["text"], "Hello");
}

/// A lab on a host, and a listener there, whose connections come from the address that the host was last given.
struct Site {
    bench: Bench,
    host: Host,
}

impl Site {
    fn start() -> (Self, Running) {
        let mut site = Self { bench: Bench::without_lab(), host: Host::alone() };
        site.host.ip("link set lo up");
        site.take_address("198.51.100.1");
        let network = "user = [{ id = 'desk@mc.example' }, { id = 'field@mc.example' }]\n\
                       group = [{ id = 'north@mc.example', members = ['desk@mc.example', 'field@mc.example'] }]\n\
                       limits = { registration_seconds = 4 }";
        site.bench.write("network.toml", network);
        let lab = Running::start(site.host.mcdata(&site.bench, "lab --dir lab --network network.toml"));
        site.bench.lab.insert(lab).line_with("ready");
        let desk = Running::start(site.as_user("desk", "listen"));
        desk.event("ready");
        (site, desk)
    }

    fn take_address(&self, address: &str) {
        self.host.ip(&format!("address add {address}/32 dev lo"));
        self.host.ip(&format!("route replace local 127.0.0.1 dev lo src {address} table local"));
    }

    fn as_user(&self, name: &str, arguments: &str) -> Command {
        let arguments = format!("{arguments} --json --profile lab/profiles/{name}.toml --data-dir {name}");
        self.host.mcdata(&self.bench, &arguments)
    }

    /// The lab refuses a text to a group in which nobody else is affiliated.
    fn reaches_the_group(&self) -> bool {
        self.as_user("field", "send --group north@mc.example Here").output().unwrap().status.success()
    }
}

#[test]
fn a_desk_whose_address_changes_says_so_and_is_affiliated_again_by_itself() {
    let (site, desk) = Site::start();
    site.take_address("198.51.100.2");
    site.host.ip("address del 198.51.100.1/32 dev lo");

    desk.line_with(r#""state":"down""#);
    desk.event("ready");
    assert!(site.reaches_the_group());
    assert_eq!(desk.event("message")["text"], "Here");
}

#[test]
fn a_desk_that_sleeps_past_its_registration_is_affiliated_again_by_itself() {
    let (site, desk) = Site::start();
    let signal = |name| {
        let line = format!("kill -s {name} {}", desk.0.id());
        assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
    };
    signal("STOP");
    sleep(Duration::from_secs(12));
    assert!(!site.reaches_the_group());
    signal("CONT");

    let is_back = (0..200).any(|_| {
        sleep(Duration::from_millis(200));
        site.reaches_the_group()
    });
    assert!(is_back, "{:?}", fs::read_to_string(site.bench.folder.path().join("desk/logs/console.log")));
    assert_eq!(desk.event("message")["text"], "Here");
}

#[test]
fn a_lab_serves_another_host_keeps_its_control_on_loopback_and_traces_its_own_side() {
    let (bench, server) = (Bench::without_lab(), Host::alone());
    let handset = Host::start(server.command("unshare"));
    server.plug_in(&handset);
    server.ip("link set lo up");
    let users = "user = [{ id = 'desk@mc.example' }, { id = 'e1@mc.example', simulate = 'accept' }]";
    bench.write("network.toml", &format!("{users}\naccess.transport = 'tls'"));
    let lab = |more: &str| server.mcdata(&bench, &format!("lab --network network.toml {more}"));
    let mut running = Running::start(lab("--dir lab --listen 0.0.0.0:5061 --trace lab.txt"));
    running.line_with("ready");
    let from = |host: &Host, arguments: &str| {
        host.mcdata(&bench, &format!("{arguments} --profile lab/profiles/desk.toml --data-dir desk"))
            .output()
            .unwrap()
    };

    bench.write("plan.txt", &"plan ".repeat(40_000));
    for via in ["http", "media"] {
        let output = from(&handset, &format!("send-file --to e1@mc.example plan.txt --via {via} --wait 60"));
        assert!(output.status.success(), "{output:?}");
    }
    assert_eq!([&server, &handset].map(|host| from(host, "fault").status.code()), [Some(0), Some(1)]);
    let sockets = String::from_utf8(server.command("ss -Hltn").output().unwrap().stdout).unwrap();
    assert_eq!(
        ["198.51.100.1:", "198.51.100.1:5061 ", "127.0.0.1:"].map(|it| sockets.matches(it).count()),
        [3, 1, 1],
        "{sockets}"
    );
    for taken in ["198.51.100.1:5061", "198.51.100.2"] {
        assert_eq!(lab(&format!("--dir other --listen {taken}")).output().unwrap().status.code(), Some(1));
    }

    let traced = || fs::read_to_string(bench.folder.path().join("lab.txt")).unwrap();
    crate::bench::until("the trace is written while the lab runs", || traced().contains("REGISTER"));
    Command::new("sh").args(["-c", &format!("kill -INT {}", running.0.id())]).status().unwrap();
    assert!(running.0.wait().unwrap().success());
    let trace = traced();
    for arrow in [
        "SIP 198.51.100.2 → Lab  SIP  REGISTER",
        "MSRP 198.51.100.2 → Lab  MSRP  SEND",
        "Lab → HTTP 198.51.100.2  HTTP  201",
    ] {
        assert!(trace.contains(arrow), "{arrow}");
    }
    let profile = fs::read_to_string(bench.folder.path().join("lab/profiles/desk.toml")).unwrap();
    assert!(!trace.contains(profile.split("token = \"").nth(1).unwrap().split('"').next().unwrap()));
}
