//! A real PostgreSQL of the test's own, on an address of its own.

use std::{
    fs,
    os::unix::{fs::chown, process::CommandExt},
    path::PathBuf,
    process::Command,
    sync::atomic::{AtomicU8, Ordering},
};

use tempfile::TempDir;

/// Where `cargo xtask test` puts the servers whose packages would start a service.
pub(super) const UNPACKED: &str = "/opt/mcdata-test-servers";
const PORT: u16 = 25432;
/// PostgreSQL will not run as root.
const NOBODY: u32 = 65534;

pub(super) struct Postgresql {
    folder: TempDir,
    pub(super) host: String,
    is_root: bool,
}

impl Postgresql {
    /// It is not yet started.
    pub(super) fn new(has_tls: bool) -> Self {
        static MADE: AtomicU8 = AtomicU8::new(1);
        let ([.., high, low], folder) = (std::process::id().to_be_bytes(), TempDir::new().unwrap());
        let host = format!("127.{}.{high}.{low}", MADE.fetch_add(1, Ordering::Relaxed));
        let is_root = chown(folder.path(), Some(NOBODY), Some(NOBODY)).is_ok();
        let server = Self { folder, host, is_root };
        let host = &server.host;
        server.run("initdb --pgdata data --username desk --auth trust --encoding UTF8 --no-locale --no-sync");
        server.run(&format!(
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=archive \
             -addext subjectAltName=IP:{host} -addext basicConstraints=critical,CA:FALSE -keyout data/server.key -out data/server.crt"
        ));
        let settings = format!(
            "listen_addresses = '{host}'\nport = {PORT}\nunix_socket_directories = ''\nssl = {has_tls}\njit = off\nshared_buffers = 8MB\n"
        );
        fs::write(server.folder.path().join("data/postgresql.conf"), settings).unwrap();
        server
    }

    fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap();
        let versions = ["", UNPACKED]
            .into_iter()
            .flat_map(|root| fs::read_dir(format!("{root}/usr/lib/postgresql")))
            .flatten()
            .flatten();
        let program = versions.map(|it| it.path().join("bin").join(name)).find(|path| path.exists());
        let mut command = Command::new(program.unwrap_or(name.into()));
        command.args(words).current_dir(self.folder.path());
        if self.is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    pub(super) fn run(&self, line: &str) {
        let output = self.command(line).output().expect("PostgreSQL and OpenSSL must be installed");
        assert!(
            output.status.success(),
            "{output:?} {:?}",
            fs::read_to_string(self.folder.path().join("log"))
        );
    }

    pub(super) fn start(&self) {
        self.start_with("");
    }

    pub(super) fn start_with(&self, options: &str) {
        self.run(&format!("pg_ctl start --pgdata data --log log --wait {options}"));
    }

    /// As in a crash.
    pub(super) fn stop(&self) {
        self.run("pg_ctl stop --pgdata data --mode immediate --wait");
    }

    pub(super) fn url(&self) -> String {
        format!("postgres://desk@{}:{PORT}/postgres", self.host)
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The first value that a statement gives, if it gives any.
    pub(super) async fn ask(&self, sql: &str) -> Option<String> {
        let (client, connection) = tokio_postgres::connect(&self.url(), tokio_postgres::NoTls).await.unwrap();
        tokio::spawn(connection);
        client.simple_query(sql).await.unwrap().iter().find_map(|message| match message {
            tokio_postgres::SimpleQueryMessage::Row(row) => row.get(0).map(str::to_owned),
            _ => None,
        })
    }
}

impl Drop for Postgresql {
    fn drop(&mut self) {
        _ = self.command("pg_ctl stop --pgdata data --mode immediate --wait").output();
    }
}
