//! What the machine needs besides Rust. On Debian and Ubuntu it is installed; elsewhere it is named.

use std::fs;

use anyhow::{Result, bail, ensure};

use self::Probe::{Library, Program};
use crate::{node, servers, shell::Shell};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Building,
    Testing,
}

enum Probe {
    /// Any one of these programs.
    Program(&'static str),
    /// A pkg-config module.
    Library(&'static str),
}

/// How to tell that something is there, and its packages on Debian, Fedora and Arch.
struct Need(Probe, [&'static str; 3]);

const TO_BUILD: [Need; 7] = [
    Need(Program("cc"), ["build-essential", "gcc", "base-devel"]),
    Need(Program("pkg-config"), ["pkg-config", "pkgconf-pkg-config", "pkgconf"]),
    Need(Library("webkit2gtk-4.1"), ["libwebkit2gtk-4.1-dev", "webkit2gtk4.1-devel", "webkit2gtk-4.1"]),
    Need(Library("dbus-1"), ["libdbus-1-dev", "dbus-devel", "dbus"]),
    Need(Library("alsa"), ["libasound2-dev", "alsa-lib-devel", "alsa-lib"]),
    Need(
        Library("ayatana-appindicator3-0.1"),
        ["libayatana-appindicator3-dev", "libayatana-appindicator-gtk3-devel", "libayatana-appindicator"],
    ),
    Need(Program("npm"), ["nodejs npm", "nodejs npm", "nodejs npm"]),
];

/// None of these packages brings a system service.
const TO_TEST: [Need; 22] = [
    Need(Program("curl"), ["curl", "curl", "curl"]),
    Need(Program("soffice"), ["libreoffice-calc", "libreoffice-calc", "libreoffice-still"]),
    Need(Program("openssl"), ["openssl", "openssl", "openssl"]),
    Need(Program("unzip"), ["unzip", "unzip", "unzip"]),
    Need(Program("sipp"), ["sip-tester", "sipp", "sipp"]),
    Need(Program("tinyproxy"), ["tinyproxy-bin", "tinyproxy", "tinyproxy"]),
    Need(Program("xmlsec1"), ["xmlsec1", "xmlsec1-openssl", "xmlsec"]),
    Need(Library("wolfssl"), ["libwolfssl-dev", "wolfssl-devel", "wolfssl"]),
    Need(Program("tshark"), ["tshark", "wireshark-cli", "wireshark-cli"]),
    Need(
        Program("chromium-headless-shell chromium chromium-browser google-chrome"),
        ["chromium-headless-shell", "chromium", "chromium"],
    ),
    Need(Program("WebKitWebDriver"), ["webkit2gtk-driver", "webkitgtk6.0", "webkitgtk-6.0"]),
    Need(Program("xvfb-run"), ["xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"]),
    Need(Program("ip"), ["iproute2", "iproute", "iproute2"]),
    Need(Program("groff"), ["groff-base", "groff-base", "groff"]),
    Need(Program("strace"), ["strace", "strace", "strace"]),
    Need(Program("xauth"), ["xauth", "xorg-x11-xauth", "xorg-xauth"]),
    Need(Program("dbus-run-session"), ["dbus-daemon", "dbus-daemon", "dbus"]),
    Need(Program("dunst"), ["dunst", "dunst", "dunst"]),
    Need(Program("openbox"), ["openbox", "openbox", "openbox"]),
    Need(Program("xdotool"), ["xdotool", "xdotool", "xdotool"]),
    Need(Program("xprop"), ["x11-utils", "xprop", "xorg-xprop"]),
    Need(Program("pgrep"), ["procps", "procps-ng", "procps-ng"]),
];

impl Probe {
    fn finds(&self, shell: &Shell) -> bool {
        match self {
            Program(names) => names.split(' ').any(|name| shell.has(name)),
            Library(module) => shell.read(&format!("pkg-config --exists {module}")).is_ok(),
        }
    }
}

pub(crate) fn provide(shell: &mut Shell, purpose: Purpose) -> Result<()> {
    if cfg!(target_os = "linux") {
        match purpose {
            Purpose::Building => provide_on_linux(shell, &TO_BUILD)?,
            Purpose::Testing => {
                provide_on_linux(shell, &TO_BUILD).and_then(|()| provide_outside_programs(shell))?
            }
        }
    } else {
        // Rust itself needs the C compiler on these systems, and the web view is part of them.
        let install = if cfg!(windows) { "winget install OpenJS.NodeJS.LTS" } else { "brew install node" };
        ensure!(
            shell.has("npm"),
            "Node.js and npm are missing. Install them, then run this again:\n  {install}"
        );
    }
    node::provide(shell)
}

/// On Linux. The build needs none of them, and may run meanwhile.
pub(crate) fn provide_outside_programs(shell: &Shell) -> Result<()> {
    provide_on_linux(shell, &TO_TEST)?;
    servers::provide(shell)
}

fn provide_on_linux(shell: &Shell, needs: &[Need]) -> Result<()> {
    let missing: Vec<_> =
        needs.iter().filter(|Need(probe, _)| !probe.finds(shell)).map(|Need(_, packages)| packages).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let [debian, fedora, arch] = [0, 1, 2]
        .map(|system| missing.iter().filter_map(|it| it.get(system).copied()).collect::<Vec<_>>().join(" "));
    if !has_apt() {
        bail!(
            "Some packages are missing. Install them, or their equivalents, then run this again.\n  \
             Fedora: sudo dnf install {fedora}\n  Arch:   sudo pacman -S {arch}"
        );
    }
    let packages = if is_like("ubuntu") {
        debian.replace("chromium-headless-shell", "chromium-browser")
    } else {
        debian
    };
    install(shell, &packages)
}

fn is_like(system: &str) -> bool {
    let release = fs::read_to_string("/etc/os-release").unwrap_or_default();
    release.lines().any(|line| line.starts_with("ID") && line.contains(system))
}

pub(crate) fn has_apt() -> bool {
    is_like("debian") || is_like("ubuntu")
}

/// What a command that needs root starts with.
pub(crate) fn as_root(shell: &Shell) -> Result<&'static str> {
    let is_root = shell.read("id -u")?.trim() == "0";
    ensure!(is_root || shell.has("sudo"), "there is no sudo; run this once as root");
    Ok(if is_root { "env" } else { "sudo env" })
}

pub(crate) fn apt(shell: &Shell, arguments: &str) -> Result<()> {
    shell.run(&format!(
        "{} DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 {arguments}",
        as_root(shell)?
    ))
}

pub(crate) fn install(shell: &Shell, packages: &str) -> Result<()> {
    println!("These packages are needed, and will now be installed with apt-get: {packages}");
    apt(shell, "update -qq")?;
    apt(shell, &format!("install -y -qq --no-install-recommends {packages}"))
}
