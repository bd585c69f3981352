//! GNOME Keyring, on a bus of its own. This is one of the tests against outside programs, which are for Linux.

use std::{env, fs::File, process::Command, thread, time::Duration};

use crate::{
    bench::Running,
    joining::{PASSWORD, assert_no_secret, at_seat, attend, lab_with_access, with_password},
};

/// Nothing is started on demand, so the keyring of whoever runs the tests cannot appear.
const BUS: &str = "<busconfig><listen>unix:tmpdir=/tmp</listen><policy context='default'>\
                   <allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>";

#[test]
fn a_keyring_keeps_the_sign_in_the_password_and_the_keys_until_the_log_off() {
    let (bench, address) = lab_with_access("protected = true");
    let home = bench.folder.path();
    let program = |line: &str, bus: &str| {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        let path = format!("{}:/opt/mcdata-test-servers/usr/bin", env::var("PATH").unwrap());
        command
            .args(words)
            .current_dir(home)
            .env_clear()
            .env("PATH", path)
            .env("DBUS_SESSION_BUS_ADDRESS", bus);
        command.env("HOME", home).env("XDG_RUNTIME_DIR", home);
        command
    };
    bench.write("bus.conf", BUS);
    bench.write("unlock", "simulation");
    let daemon = Running::start(program("dbus-daemon --config-file=bus.conf --print-address", ""));
    let bus = daemon.line_with("unix:");
    let mut keyring = program("gnome-keyring-daemon --foreground --unlock --components=secrets", &bus);
    keyring.stdin(File::open(home.join("unlock")).unwrap());
    let _keyring = Running::start(keyring);
    let ping =
        "dbus-send --session --print-reply --dest=org.freedesktop.secrets / org.freedesktop.DBus.Peer.Ping";
    let answers = |_| {
        program(ping, &bus).output().unwrap().status.success() || {
            thread::sleep(Duration::from_millis(100));
            false
        }
    };
    assert!((0..600).any(answers), "the keyring never came");
    let command = |arguments: &str| {
        let mut command = at_seat(&bench, arguments);
        command.env_remove("MCDATA_KEYRING").env("DBUS_SESSION_BUS_ADDRESS", &bus);
        command
    };
    let last_code = |arguments| attend(command(arguments)).1.last().unwrap()["code"].clone();

    let (status, events) = attend(with_password(command(&format!("join {address}")), PASSWORD));

    assert!(status == 0 && events.iter().all(|it| it["problem"]["code"] != "no-keyring"), "{events:?}");
    let (status, events) = attend(command("send --group north@mc.example Hello"));
    assert!(status == 0 && events.iter().all(|it| it["event"] != "sign-in"), "{events:?}");
    ["seat", "seat.log"].iter().for_each(|name| assert_no_secret(&home.join(name)));

    // With no server to ask, it gets as far as looking for its recipient only if it has the keys.
    let direct = "send --off-network --to field@mc.example Hello";
    assert_eq!(last_code(direct), "not-nearby");
    let mut with_no_keyring = command(direct);
    with_no_keyring.env("MCDATA_KEYRING", "off");
    assert_eq!(attend(with_no_keyring).1.last().unwrap()["code"], "no-key");

    assert_eq!(attend(command("log-off")).0, 0);
    assert_eq!(last_code("send --group north@mc.example Hello"), "sign-in-needed");
    assert_eq!(last_code("send --sign-in --group north@mc.example Hello"), "password-needed");
}
