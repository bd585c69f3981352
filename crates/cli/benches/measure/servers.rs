//! The programs that a benchmark starts.

use std::{
    env, fs,
    net::{TcpListener, TcpStream},
    path::Path,
    process::{Child, Command, Stdio},
    time::Duration,
};

use anyhow::{Context, Result, ensure};

/// It is asked to end when dropped, which lets Kamailio take its workers with it.
pub(crate) struct Server(pub(crate) Child);

impl Drop for Server {
    fn drop(&mut self) {
        _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
        _ = self.0.wait();
    }
}

pub(crate) fn start_kamailio(folder: &Path) -> Result<(Server, String)> {
    let program = env::var("MCDATA_KAMAILIO").context("run this by `cargo xtask bench`")?;
    let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?;
    fs::write(folder.join("kamailio.cfg"), include_str!("kamailio.cfg"))?;
    let line = format!("{program} -DD -E -m 2048 -M 64 -f kamailio.cfg -l tcp:{address}");
    let mut command = Command::new("env");
    command.args(line.split(' ')).arg("-w").arg(folder).arg("-Y").arg(folder).current_dir(folder);
    let kamailio = Server(command.stdout(Stdio::null()).spawn()?);
    let listens = |_| {
        std::thread::sleep(Duration::from_millis(100));
        TcpStream::connect(address).is_ok()
    };
    ensure!((0..100).any(listens), "Kamailio did not start");
    Ok((kamailio, address.to_string()))
}

/// The most that it has had resident. `None` once it has ended.
pub(crate) fn peak_kib(process: &Child) -> Option<u32> {
    let status = fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok())
}

impl Server {
    pub(crate) fn peak_mib(&self) -> Result<usize> {
        Ok(usize::try_from(peak_kib(&self.0).context("no peak")? >> 10)?)
    }
}
