//! A network to try the console on: a strict MCData server, a content server and simulated field units.
//!
//! A [`Lab`] serves a [`Network`] on loopback, unless it is told another address. Its units use the real client over real sockets, and a console
//! reaches it as it would any other server.
#![expect(
    clippy::disallowed_methods,
    reason = "a simulation, which reads and writes small files in its own folder"
)]

mod access;
mod ad_hoc;
mod broadcast;
mod browser;
mod certificates;
mod city;
mod content;
mod control;
mod decisions;
mod directory;
mod documents;
mod faults;
mod folder;
mod kamailio;
mod keys;
mod limits;
mod network;
mod openid;
mod policy;
mod server;
mod units;
mod web;

use std::{
    collections::VecDeque,
    io,
    net::IpAddr,
    path::{Path, PathBuf},
    sync::Arc,
};

use futures_util::future::BoxFuture;
use mcdata_client::{Profile, config_text::ConfigError};
use mcdata_transport::{
    http::Web,
    msrp,
    net::{Port, TlsFault, Trust},
    sip,
};
use mcdata_wire::UserId;
use tokio::{
    net::{TcpListener, UdpSocket},
    sync::watch,
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
pub use {browser::Browser, network::Network};

use crate::{
    access::{Certificate, Transport},
    certificates::Certificates,
    content::Content,
    directory::Directory,
    documents::Documents,
    folder::Folder,
    openid::SignIns,
    server::Server,
};

/// Each simulated unit needs a socket at both ends, and more while it downloads.
const OPEN_FILES: u64 = 65_536;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("The network file has a mistake: {0}.")]
    Network(#[from] ConfigError),
    #[error("Another lab is running in {}. Stop it, or use another folder.", .0.display())]
    InUse(PathBuf),
    #[error("The lab cannot use {}: {error}. Choose a folder that can be written.", path.display())]
    Folder { path: PathBuf, error: io::Error },
    #[error(
        "The lab cannot listen: {0}. Check that the address is this machine's, and that the port is free."
    )]
    Listen(#[from] io::Error),
    #[error("The lab cannot make its certificates: {0}.")]
    Certificates(#[from] rcgen::Error),
    #[error("The lab cannot use its certificates: {0}.")]
    Tls(#[from] TlsFault),
    #[error("The simulated unit {user} could not sign in: {reason}.")]
    Unit { user: UserId, reason: String },
}

/// A running lab. It stops when dropped.
pub struct Lab {
    directory: Arc<Directory>,
    content: Arc<Content>,
    tasks: Tasks,
    folder: Folder,
}

/// Everything that the lab has running, so that it can all be stopped.
#[derive(Clone, Default)]
struct Tasks {
    stop: CancellationToken,
    tracker: TaskTracker,
}

impl Tasks {
    fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        self.tracker.spawn(self.stop.clone().run_until_cancelled_owned(task));
    }

    fn serve(&self, port: Port, routes: axum::Router) {
        self.spawn(mcdata_transport::http::serve(port, routes, self.stop.clone()));
    }
}

impl Lab {
    /// Serves the network and writes its profiles to `folder/profiles`. Returns once every simulated unit has
    /// signed in. A lab started again in the same folder keeps its tokens, its files and, if they are free, its ports.
    pub fn start(folder: &Path, network: Network) -> BoxFuture<'_, Result<Self, Error>> {
        Box::pin(Self::serve(folder, network))
    }

    async fn serve(folder: &Path, network: Network) -> Result<Self, Error> {
        if let Err(error) = rlimit::increase_nofile_limit(OPEN_FILES) {
            tracing::warn!(%error, "the limit on open files stays as it is");
        }
        let folder = Folder::claim(folder)?;
        let mut identity = folder.identity();
        let (access, host) = (network.access.clone(), network.access.host());
        let certificates = access.is_tls().then(|| Certificates::provide(&folder, &access)).transpose()?;
        let tls = certificates.as_ref().map(|certificates| certificates.tls.clone());
        let (sip_tls, trace) = (certificates.as_ref().map(|it| it.sip_tls.clone()), network.trace.of("Lab"));
        let stated_port = access.listen.map(|it| it.port()).filter(|&port| port > 0);
        identity.sip_port = stated_port.unwrap_or(identity.sip_port);
        let (sip_tcp, sip_udp) =
            listen_for_sip(host, &mut identity.sip_port, access.transport == Transport::Udp).await?;
        if stated_port.is_some_and(|port| port != identity.sip_port) {
            return Err(Error::Listen(io::ErrorKind::AddrInUse.into()));
        }
        let http = Port::new(listen(host, &mut identity.http_port).await?, tls.clone()).traced(&trace);
        let media = msrp::Listener::on(Port::new(listen(host, &mut identity.msrp_port).await?, tls))?;
        let control = Port::new(listen(access.loopback(), &mut identity.control_port).await?, None);
        let core = match network.core {
            Some(_) => Some(
                Port::new(listen(access.loopback(), &mut identity.core_port).await?, None).traced(&trace),
            ),
            None => None,
        };
        let sign_ins = SignIns::open(folder.path("sign-ins.toml"));
        let directory = Arc::new(Directory::new(network, identity, certificates, sign_ins)?);
        folder.publish(&directory)?;
        let documents = access.sign_in.then(|| Documents::publish(&folder, directory.clone())).transpose()?;

        let (gms, tasks) = (keys::Gms::open(&folder, directory.clone())?, Tasks::default());
        let content = Content::open(folder.part("content")?, directory.clone(), tasks.clone());
        let lab = Self { directory, content, tasks, folder };
        let Self { directory, content, tasks, .. } = &lab;
        let boxes = Arc::new(server::Boxes::new(directory.clone()));
        tasks.serve(http, web::routes(directory, content, &boxes, documents.clone())?);
        let server =
            Server::start(directory.clone(), content.clone(), boxes, documents, gms, media, tasks.clone());
        tasks.spawn(
            server.clone().serve(sip::Listener::new(Port::new(sip_tcp, sip_tls).traced(&trace), sip_udp)),
        );
        if let Some(port) = core {
            tasks.spawn(server::serve_core(server.clone(), sip::Listener::new(port, None)));
        }
        // No unit would get past a certificate that is bad on purpose.
        let can_sign_in = matches!(access.certificate, Certificate::Good | Certificate::SipUri);
        let field = units::start(directory, &lab.folder.part("units")?, tasks, can_sign_in).await?;
        let bmsc = broadcast::bmsc::routes(directory.clone(), content.clone(), tasks.clone());
        tasks.serve(control, control::routes(server, field, bmsc));
        Ok(lab)
    }

    /// Starts the sample network, and gives the profile of its first dispatcher.
    pub async fn built_in(folder: PathBuf, is_protected: bool) -> Result<(Profile, Self), Error> {
        let network = Network::sample()?;
        let lab = Self::start(&folder, if is_protected { network.protected() } else { network }).await?;
        let profile = lab.directory.dispatchers().next().map(|user| lab.directory.profile(user));
        Ok((profile.ok_or(ConfigError::new("it has no dispatcher"))?, lab))
    }

    /// The profile of the user whose ID has this user part.
    pub fn profile(&self, user_part: &str) -> Option<Profile> {
        let user = self.directory.network.users.iter().find(|user| user.id.user_part() == user_part)?;
        Some(self.directory.profile(user))
    }

    /// The one address with which a console joins, if users sign in.
    pub fn address(&self) -> Option<String> {
        Some(self.directory.one_address()?.address?.to_string())
    }

    pub fn browser(&self) -> Browser {
        let certificates = self.directory.certificates.as_ref();
        let trust = Trust {
            authorities: certificates.map(|it| it.authority.clone()),
            certificate: certificates.and_then(|it| it.client.clone()),
            ..Trust::default()
        };
        Browser {
            web: Web { trust, ..Web::default() },
            password: self.directory.network.access.password().to_owned(),
        }
    }

    /// Where the documents are that it serves. A change there is told to those who watch them.
    pub fn documents_folder(&self) -> PathBuf {
        self.folder.path("documents")
    }

    /// Where its content server is.
    pub fn web_origin(&self) -> String {
        self.directory.web("")
    }

    /// Where a client's SIP goes.
    pub fn proxy(&self) -> String {
        self.directory.public_proxy()
    }

    /// The latest reasons for which it has refused, held back or left out something, each after its number.
    pub fn decisions(&self) -> watch::Receiver<VecDeque<(u64, String)>> {
        self.directory.decisions.0.subscribe()
    }

    pub fn profiles_folder(&self) -> PathBuf {
        self.folder.profiles()
    }

    /// The ports of SIP and of MSRP, such as a capture needs.
    pub fn signalling_and_media_ports(&self) -> [u16; 2] {
        [self.directory.identity.sip_port, self.directory.identity.msrp_port]
    }

    /// How many octets of files the content server has sent.
    pub fn octets_served(&self) -> u64 {
        self.content.octets_served()
    }

    /// Stops, and waits until the ports are free.
    pub async fn stop(self) {
        self.tasks.stop.cancel();
        self.tasks.tracker.close();
        self.tasks.tracker.wait().await;
    }
}

impl Drop for Lab {
    fn drop(&mut self) {
        self.tasks.stop.cancel();
    }
}

/// Listens on `port` if it is free, and otherwise on one that is.
async fn listen(host: IpAddr, port: &mut u16) -> io::Result<TcpListener> {
    let listener = match TcpListener::bind((host, *port)).await {
        Ok(listener) => listener,
        Err(_) => TcpListener::bind((host, 0)).await?,
    };
    *port = listener.local_addr()?.port();
    Ok(listener)
}

/// UDP needs the same port as TCP, and a port that is free for one need not be for the other.
async fn listen_for_sip(
    host: IpAddr,
    port: &mut u16,
    has_udp: bool,
) -> io::Result<(TcpListener, Option<UdpSocket>)> {
    let (mut tries_left, mut waits_left) = (10, if *port == 0 { 0 } else { 10 });
    loop {
        let listener = listen(host, port).await?;
        if !has_udp {
            return Ok((listener, None));
        }
        match UdpSocket::bind((host, *port)).await {
            // The connections of a lab that has just stopped share its socket, and end a moment after it.
            Err(_) if waits_left > 0 => {
                waits_left -= 1;
                tokio::time::sleep(std::time::Duration::from_millis(20)).await;
            }
            Err(_) if tries_left > 0 => (*port, tries_left) = (0, tries_left - 1),
            socket => return Ok((listener, Some(socket?))),
        }
    }
}
