//! Decides whether to believe a server's certificate: by the user's own authorities, then by the system's.

use std::sync::{Arc, LazyLock};

use rustls::{
    CertificateError, DigitallySignedStruct, Error, OtherError, RootCertStore, SignatureScheme,
    client::{
        danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
        verify_server_cert_signed_by_trust_anchor, verify_server_name,
    },
    crypto::{self, WebPkiSupportedAlgorithms},
    pki_types::{CertificateDer, ServerName, UnixTime},
    server::ParsedCertificate,
};
use tokio::{
    runtime::{Handle, RuntimeFlavor},
    task::block_in_place,
};

use super::tls::PROVIDER;

/// Made when first needed, because that reads all the system's certificates. A system may have none.
pub(super) static SYSTEM: LazyLock<Option<rustls_platform_verifier::Verifier>> =
    LazyLock::new(|| rustls_platform_verifier::Verifier::new(PROVIDER.clone()).ok());

#[derive(Debug)]
pub(super) struct Verifier {
    listed: Vec<CertificateDer<'static>>,
    roots: RootCertStore,
    is_for_sip: bool,
    /// If there are any, they alone decide.
    pub(super) fingerprints: Vec<String>,
}

/// Whether a certificate was refused only for being its own authority, as `openssl req -x509` makes them.
pub(super) fn is_own_authority(error: &Error) -> bool {
    matches!(error, Error::InvalidCertificate(CertificateError::Other(OtherError(cause)))
        if cause.downcast_ref() == Some(&webpki::Error::CaUsedAsEndEntity))
}

/// Why the system refuses a certificate that none of the user's authorities has signed. macOS and Windows tell of
/// most broken chains only in words of their own, which would not lead the user to `ca_file`.
fn name_refusal(refusal: Error) -> Error {
    match refusal {
        Error::InvalidCertificate(CertificateError::Other(cause)) => {
            tracing::info!(%cause, "the system does not trust a certificate");
            CertificateError::UnknownIssuer.into()
        }
        named => named,
    }
}

/// macOS and Windows may fetch revocation lists in the middle of a handshake. No other task must wait for that.
fn off_the_runtime<T>(work: impl FnOnce() -> T) -> T {
    match Handle::try_current().map(|runtime| runtime.runtime_flavor()) {
        Ok(RuntimeFlavor::MultiThread) => block_in_place(work),
        _ => work(),
    }
}

/// RFC 5922 7.1: a `sip:` URI with no user. Only the user's own authorities are taken at this word, since the system's
/// verifier gives one verdict on the chain and the name.
fn names_sip_domain(certificate: &CertificateDer<'_>, name: &ServerName<'_>) -> bool {
    let wanted = format!("sip:{}", name.to_str());
    let is_it = |uri: &str| {
        !uri.contains('@') && uri.split(';').next().is_some_and(|it| it.eq_ignore_ascii_case(&wanted))
    };
    webpki::EndEntityCert::try_from(certificate).is_ok_and(|it| it.valid_uri_names().any(is_it))
}

fn algorithms() -> &'static WebPkiSupportedAlgorithms {
    &PROVIDER.signature_verification_algorithms
}

impl Verifier {
    pub(super) fn new(listed: Vec<CertificateDer<'static>>, is_for_sip: bool) -> Arc<Self> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(listed.iter().cloned());
        Arc::new(Self { listed, roots, is_for_sip, fingerprints: Vec::new() })
    }

    pub(super) fn pinned(fingerprints: &[String]) -> Arc<Self> {
        let fingerprints = fingerprints.to_vec();
        Arc::new(Self { listed: Vec::new(), roots: RootCertStore::empty(), is_for_sip: false, fingerprints })
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if !self.fingerprints.is_empty() {
            return super::fingerprint::check(&self.fingerprints, certificate);
        }
        let parsed = ParsedCertificate::try_from(certificate)?;
        match verify_server_cert_signed_by_trust_anchor(&parsed, &self.roots, chain, now, algorithms().all) {
            Ok(()) => {}
            // Its dates are checked before this is found.
            Err(error) if is_own_authority(&error) && self.listed.contains(certificate) => {}
            Err(error) => {
                let by_system = off_the_runtime(|| {
                    SYSTEM.as_ref().map(|it| it.verify_server_cert(certificate, chain, name, ocsp, now))
                });
                return match (by_system, &error) {
                    (Some(Ok(verified)), _) => Ok(verified),
                    (Some(Err(refusal)), Error::InvalidCertificate(CertificateError::UnknownIssuer)) => {
                        Err(name_refusal(refusal))
                    }
                    _ => Err(error),
                };
            }
        }
        if self.is_for_sip && names_sip_domain(certificate, name) {
            return Ok(ServerCertVerified::assertion());
        }
        verify_server_name(&parsed, name).map(|()| ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        crypto::verify_tls12_signature(message, certificate, signed, algorithms())
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        crypto::verify_tls13_signature(message, certificate, signed, algorithms())
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        algorithms().supported_schemes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::TlsFault;

    #[tokio::test(flavor = "multi_thread", worker_threads = 1)]
    #[expect(clippy::disallowed_methods, reason = "it stands for the system")]
    async fn other_tasks_run_while_the_system_takes_its_time() {
        let checking = tokio::spawn(async {
            let (tell, told) = std::sync::mpsc::channel();
            tokio::spawn(async move { tell.send(()) });
            off_the_runtime(|| told.recv_timeout(std::time::Duration::from_secs(60)))
        });
        assert_eq!(checking.await.unwrap(), Ok(()));
    }

    #[test]
    fn a_sip_server_alone_may_be_named_by_a_sip_uri_of_its_domain() {
        let is_trusted = |uri: &str, is_listed: bool, is_for_sip| {
            let mut parameters = rcgen::CertificateParams::default();
            parameters.subject_alt_names = vec![rcgen::SanType::URI(uri.try_into().unwrap())];
            let certificate =
                parameters.self_signed(&rcgen::KeyPair::generate().unwrap()).unwrap().der().clone();
            let verifier = Verifier::new(Vec::from_iter(is_listed.then(|| certificate.clone())), is_for_sip);
            let name = "core.example".try_into().unwrap();
            verifier.verify_server_cert(&certificate, &[], &name, &[], UnixTime::now()).is_ok()
        };
        for uri in ["sip:core.example", "SIP:Core.Example", "sip:core.example;transport=tcp"] {
            assert_eq!(
                [(true, true), (false, true), (true, false)].map(|it| is_trusted(uri, it.0, it.1)),
                [true, false, false]
            );
        }
        for uri in [
            "sip:a@core.example",
            "sip:core.example;a@other.example",
            "sip:*.example",
            "sip:example",
            "https://core.example",
        ] {
            assert!(!is_trusted(uri, true, true), "{uri}");
        }
    }

    #[test]
    fn a_refusal_in_the_systems_own_words_counts_as_an_unknown_authority() {
        let fault = |refusal: CertificateError| TlsFault::from(&name_refusal(refusal.into()));
        let words = OtherError(Arc::new(std::io::Error::other("certificate is not trusted: -67843")));
        assert_eq!(fault(CertificateError::Other(words)), TlsFault::Untrusted);
        assert_eq!(fault(CertificateError::NotValidForName), TlsFault::WrongName);
    }
}
