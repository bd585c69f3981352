//! Off-network between two hosts: network namespaces of the test's own, joined by a virtual cable and by nothing else.

use std::{collections::BTreeSet, fs, process::Command};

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

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new("nsenter");
        command.args(["--target", &self.0.0.id().to_string(), "--user", "--net", "--preserve-credentials"]);
        command.args(line.split(' ')).env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()));
        command
    }

    fn ip(&self, arguments: &str) {
        assert!(self.command(&format!("ip {arguments}")).status().unwrap().success(), "ip {arguments}");
    }

    fn mcdata(&self, bench: &Bench, user: &str, arguments: &str) -> Command {
        let profile = format!(
            "user = '{user}@mc.example'\nserver = 'mcdata@mc.example'\nproxy = 'tcp://127.0.0.1:9'\ntoken = 'unused'\n\
             group = [{{ id = 'north@mc.example', members = ['desk@mc.example', 'field@mc.example'] }}]\n\
             off_network = {{ signalling_priority = 2, media_priority = 7 }}"
        );
        bench.write(&format!("{user}.toml"), &profile);
        let mut command = self.command("env MCDATA_KEYRING=off");
        let arguments = format!("{arguments} --off-network --json --profile {user}.toml --data-dir {user}");
        command.arg(env!("CARGO_BIN_EXE_mcdata")).args(arguments.split(' ')).current_dir(bench.folder.path());
        command
    }
}

#[test]
fn texts_and_files_cross_between_two_hosts_on_the_standard_port_with_their_marks() {
    let (bench, mut unshare) = (Bench::without_lab(), Command::new("unshare"));
    unshare.args(["--user", "--map-root-user"]);
    let desk = Host::start(unshare);
    let field = Host::start(desk.command("unshare"));
    desk.ip(&format!("link add cable type veth peer name cable netns {}", field.0.0.id()));
    for (host, address) in [(&desk, "198.51.100.1/24"), (&field, "198.51.100.2/24")] {
        [&format!("address add {address} dev cable"), "link set cable up", "route add default dev cable"]
            .into_iter()
            .for_each(|it| host.ip(it));
    }
    let listening = Running::start(field.mcdata(&bench, "field", "listen --files accept"));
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
                desk.mcdata(&bench, "desk", &format!("{sending} {target} --wait 60")).output().unwrap();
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
