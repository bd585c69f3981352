//! What each end brings to a TLS handshake.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{Arc, LazyLock},
    time::Duration,
};

use rustls::{
    ClientConfig, RootCertStore, ServerConfig,
    crypto::CryptoProvider,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    server::WebPkiClientVerifier,
};
use tokio::{sync::Semaphore, task::spawn_blocking, time::timeout};
use tokio_rustls::TlsAcceptor;

use super::{
    TlsFault,
    verifier::{SYSTEM, Verifier},
};

#[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds with only a C compiler")]
pub(super) static PROVIDER: LazyLock<Arc<CryptoProvider>> =
    LazyLock::new(|| Arc::new(rustls::crypto::ring::default_provider()));

/// The files may be on a share that does not answer, where each try keeps its thread.
static READERS: Semaphore = Semaphore::const_new(16);
const READ_TIMEOUT: Duration = Duration::from_secs(10);

/// A client's PEM files. They are read for each connection, so that a renewed one needs no restart.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Trust {
    /// Trusted beside the system's roots.
    pub authorities: Option<PathBuf>,
    pub certificate: Option<PathBuf>,
    /// Without it, the key is looked for beside the certificate, in the same file.
    pub key: Option<PathBuf>,
    /// The server may then be named as a SIP domain.
    pub is_for_sip: bool,
}

#[derive(Clone)]
pub struct ServerTls(pub(super) TlsAcceptor);

fn unusable(path: &Path, what: impl std::fmt::Display) -> TlsFault {
    TlsFault::File(format!("{} {what}", path.display()))
}

/// Without what an editor adds: a byte-order mark, the other half of UTF-16, and indentation.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn read_pem(path: &Path) -> Result<Vec<u8>, TlsFault> {
    let mut octets =
        fs::read(path).map_err(|error| unusable(path, format!("cannot be read ({})", error.kind())))?;
    octets.retain(|&octet| octet.is_ascii() && octet != 0);
    let lines = octets.split(|octet| b"\r\n".contains(octet)).map(<[u8]>::trim_ascii);
    Ok(lines.collect::<Vec<_>>().join(&b'\n'))
}

fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>, TlsFault> {
    let all = CertificateDer::pem_slice_iter(&read_pem(path)?).collect::<Result<Vec<_>, _>>();
    all.ok().filter(|all| !all.is_empty()).ok_or_else(|| unusable(path, "holds no certificate in PEM form"))
}

fn key(path: &Path) -> Result<PrivateKeyDer<'static>, TlsFault> {
    PrivateKeyDer::from_pem_slice(&read_pem(path)?)
        .map_err(|_| unusable(path, "holds no private key in PEM form, or only an encrypted one"))
}

impl Trust {
    /// Reads the files off the runtime.
    pub(crate) async fn load(&self) -> Result<ClientConfig, TlsFault> {
        let trust = self.clone();
        let reading = async {
            let place = READERS.acquire().await;
            #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
            let read = move || {
                let _place = place;
                if trust.authorities.is_none() {
                    LazyLock::force(&SYSTEM);
                }
                trust.config()
            };
            spawn_blocking(read).await.ok()
        };
        let silent = || TlsFault::File("a certificate's file does not answer".to_owned());
        timeout(READ_TIMEOUT, reading).await.ok().flatten().ok_or_else(silent)?
    }

    pub(crate) fn config(&self) -> Result<ClientConfig, TlsFault> {
        let listed = self.authorities.as_deref().map(certificates).transpose()?;
        let builder = ClientConfig::builder_with_provider(PROVIDER.clone())
            .with_safe_default_protocol_versions()
            .map_err(|error| TlsFault::from(&error))?
            .dangerous()
            .with_custom_certificate_verifier(Verifier::new(listed.unwrap_or_default(), self.is_for_sip));
        let Some(certificate) = &self.certificate else { return Ok(builder.with_no_client_auth()) };
        let key_file = self.key.as_ref().unwrap_or(certificate);
        builder
            .with_client_auth_cert(certificates(certificate)?, key(key_file)?)
            .map_err(|_| unusable(key_file, "does not hold the client certificate's key"))
    }
}

impl ServerTls {
    /// `identity` holds the certificate and its key. With `clients`, each must show a certificate from that authority.
    pub fn new(identity: &Path, clients: Option<&Path>) -> Result<Self, TlsFault> {
        let verifier = match clients {
            Some(path) => {
                let mut roots = RootCertStore::empty();
                roots.add_parsable_certificates(certificates(path)?);
                let verifier = WebPkiClientVerifier::builder_with_provider(roots.into(), PROVIDER.clone());
                verifier.build().map_err(|error| unusable(path, error))?
            }
            None => WebPkiClientVerifier::no_client_auth(),
        };
        let (chain, key) = (certificates(identity)?, key(identity)?);
        let config = ServerConfig::builder_with_provider(PROVIDER.clone())
            .with_safe_default_protocol_versions()
            .and_then(|builder| builder.with_client_cert_verifier(verifier).with_single_cert(chain, key));
        Ok(Self(Arc::new(config.map_err(|error| TlsFault::from(&error))?).into()))
    }
}
