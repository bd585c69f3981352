//! Input past each limit, given to processes whose memory is capped well below the size of that input's claim.

use std::{
    fs::File,
    io::{BufRead, BufReader, Write},
    net::TcpStream,
    process::Command,
};

use mcdata_desk::Profile;
use mcdata_wire::Service;

use crate::{
    bench::{Bench, Running},
    upload_start::upload_start,
};

fn capped(bench: &Bench, command: &Command) -> Command {
    // Each thread's stack counts, so their number must not follow the machine's.
    bench.under(&["env", "TOKIO_WORKER_THREADS=2", "prlimit", "--data=134217728"], command)
}

fn capped_lab(bench: &Bench) -> Running {
    let lab = Running::start(capped(bench, &bench.command(&["lab", "--dir", "lab"])));
    lab.line_with("ready");
    lab
}

fn assert_refused(bench: &Bench, command: &Command, limit: &str) {
    let output = capped(bench, command).output().unwrap();
    let words = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(1 | 2)) && words.contains(limit), "{limit}: {output:?}");
}

#[test]
fn a_file_a_text_or_a_group_past_its_limit_is_refused_with_that_limit() {
    let bench = Bench::without_lab();
    let _lab = capped_lab(&bench);
    for (name, size) in [("huge.bin", (4 << 30) + 1), ("small.bin", (32 << 10) + 1)] {
        File::create(bench.folder.path().join(name)).unwrap().set_len(size).unwrap();
    }
    let members: Vec<_> = (0..=10_000).map(|number| format!("u{number}@mc.example")).collect();
    let users: String = members.iter().map(|id| format!("[[user]]\nid = '{id}'\n")).collect();
    bench.write("crowd.toml", &format!("{users}[[group]]\nid = 'all@mc.example'\nmembers = {members:?}"));
    let send = |words: &[&str]| bench.as_user("duty", &[words, &["--to", "desk2@lab.example"]].concat());

    assert_refused(&bench, &send(&["send-file", "huge.bin"]), "4 GiB");
    assert_refused(&bench, &send(&["send-file", "small.bin", "--via", "signalling"]), "32768 bytes");
    assert_refused(&bench, &send(&["send", &"x".repeat(65_535)]), "65534 bytes");
    assert_refused(&bench, &bench.command(&["lab", "--dir", "crowd", "--network", "crowd.toml"]), "10,000");
    assert_refused(&bench, &bench.command(&["decode", "huge.bin"]), "8 MiB");
    assert_refused(&bench, &bench.command(&["--profile", "huge.bin", "listen"]), "16 MiB");
    assert_refused(&bench, &bench.command(&["lab", "--dir", "crowd", "--network", "huge.bin"]), "16 MiB");
    assert_refused(&bench, &bench.command(&["test", "huge.bin"]), "16 MiB");
}

#[test]
fn the_lab_refuses_sip_xml_and_uploads_past_their_limits_and_goes_on_serving() {
    let bench = Bench::without_lab();
    let _lab = capped_lab(&bench);
    let profile =
        Profile::parse(&std::fs::read(bench.folder.path().join("lab/profiles/duty.toml")).unwrap()).unwrap();
    // The status line of the last of so many answers.
    let answer = |address: &str, requests: String, count: usize| {
        let mut socket = TcpStream::connect(address).unwrap();
        socket.write_all(requests.as_bytes()).unwrap();
        let lines = BufReader::new(socket).lines().map(Result::unwrap);
        lines.filter(|line| line.starts_with("SIP/") || line.starts_with("HTTP/")).nth(count - 1).unwrap()
    };
    let request = |method: &str, xml: &str| {
        format!(
            "{method} {} SIP/2.0\r\nv: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK{method}\r\nf: <sip:duty@lab.example>;tag=1\r\n\
             t: <sip:duty@lab.example>\r\ni: {method}\r\nCSeq: 1 {method}\r\nm: <sip:127.0.0.1>;{}\r\n\
             P-Preferred-Service: {}\r\no: poc-settings\r\nExpires: 4294967295\r\nc: application/vnd.3gpp.mcdata-info+xml\r\nl: {}\r\n\r\n{xml}",
            profile.server,
            Service::General.accept_contacts().map(|it| it.split(';').nth(1).unwrap().to_owned()).join(";"),
            Service::General.icsi(),
            xml.len()
        )
    };
    let publish =
        |xml: &str| answer(&profile.proxy.address(), request("REGISTER", "") + &request("PUBLISH", xml), 2);

    assert!(answer(&profile.proxy.address(), request("REGISTER", &" ".repeat(1 << 20)), 1).contains(" 513 "));
    // One that can be read gets as far as its missing token.
    assert_eq!(publish("<mcdatainfo/>"), "SIP/2.0 403 Forbidden");
    for xml in [
        "<a>".repeat(300_000),
        format!("<mcdatainfo>{}</mcdatainfo>", "<a/>".repeat(260_000)),
        "<!DOCTYPE a><mcdatainfo/>".to_owned(),
    ] {
        assert!(publish(&xml).contains(" 400 "));
    }
    let url = profile.content_url.as_ref().unwrap();

    assert!(answer(url.authority(), upload_start(&profile, (4 << 30) + 1), 1).contains(" 413 "));

    let sending = bench.as_user("duty", &["send", "--to", "desk2@lab.example", "Still there?"]);
    assert!(capped(&bench, &sending).status().unwrap().success());
}
