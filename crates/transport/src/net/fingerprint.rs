//! Certificates that no authority vouches for. Each end knows the other's by the fingerprint in its SDP (RFC 4975 14.4, RFC 8122).

use std::sync::Arc;

use ring::digest::{Algorithm, SHA1_FOR_LEGACY_USE_ONLY, SHA256, SHA384, SHA512, digest};
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, DistinguishedName, Error, ServerConfig,
    SignatureScheme,
    client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
    pki_types::{CertificateDer, PrivatePkcs8KeyDer, UnixTime},
    server::danger::{ClientCertVerified, ClientCertVerifier},
    sign::{CertifiedKey, SingleCertAndKey},
};

use super::{ServerTls, TlsFault, tls::PROVIDER, verifier::Verifier};

/// The strongest first.
static HASHES: [(&str, &Algorithm); 4] =
    [("sha-512", &SHA512), ("sha-384", &SHA384), ("sha-256", &SHA256), ("sha-1", &SHA1_FOR_LEGACY_USE_ONLY)];

fn fingerprint((name, algorithm): (&str, &'static Algorithm), certificate: &[u8]) -> String {
    let pairs: Vec<_> =
        digest(algorithm, certificate).as_ref().iter().map(|octet| format!("{octet:02X}")).collect();
    format!("{name} {}", pairs.join(":"))
}

/// Only those of the strongest hash that was given count (RFC 8122 5.1).
pub(super) fn check(given: &[String], certificate: &CertificateDer<'_>) -> Result<ServerCertVerified, Error> {
    let tidy = |it: &String| it.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let given: Vec<_> = given.iter().map(tidy).collect();
    let hash = HASHES.into_iter().find(|(name, _)| given.iter().any(|it| it.starts_with(name)));
    let is_named = hash.is_some_and(|hash| given.contains(&fingerprint(hash, certificate).to_lowercase()));
    Ok(is_named
        .then(ServerCertVerified::assertion)
        .ok_or(CertificateError::ApplicationVerificationFailure)?)
}

/// Made for one session.
pub(crate) struct SelfSigned {
    pub(crate) fingerprint: String,
    key: Arc<SingleCertAndKey>,
}

impl SelfSigned {
    pub(crate) fn new() -> Result<Self, TlsFault> {
        let made =
            rcgen::generate_simple_self_signed([]).map_err(|error| TlsFault::Other(error.to_string()))?;
        let (certificate, key) =
            (made.cert.der(), PrivatePkcs8KeyDer::from(made.signing_key.serialize_der()));
        let key = CertifiedKey::from_der(vec![certificate.clone()], key.into(), &PROVIDER)
            .map_err(|it| TlsFault::from(&it))?;
        Ok(Self { fingerprint: fingerprint(("sha-256", &SHA256), certificate), key: Arc::new(key.into()) })
    }

    pub(crate) fn show_as_client(&self, config: &mut ClientConfig) {
        config.client_auth_cert_resolver = self.key.clone();
    }

    /// A client that has given no fingerprint is admitted by the session's ID alone, as without TLS.
    pub(crate) fn show_as_server(&self, theirs: &[String]) -> Result<ServerTls, TlsFault> {
        let builder =
            ServerConfig::builder_with_provider(PROVIDER.clone()).with_safe_default_protocol_versions();
        let builder =
            builder.map_err(|it| TlsFault::from(&it))?.with_client_cert_verifier(Verifier::pinned(theirs));
        Ok(ServerTls(Arc::new(builder.with_cert_resolver(self.key.clone())).into()))
    }
}

/// Has a client take the server that these name, and no other.
pub(crate) fn pin(config: &mut ClientConfig, theirs: &[String]) {
    config.dangerous().set_certificate_verifier(Verifier::pinned(theirs));
}

type Signed = Result<HandshakeSignatureValid, Error>;

impl ClientCertVerifier for Verifier {
    fn offer_client_auth(&self) -> bool {
        !self.fingerprints.is_empty()
    }

    fn root_hint_subjects(&self) -> &[DistinguishedName] {
        &[]
    }

    fn verify_client_cert(
        &self,
        certificate: &CertificateDer<'_>,
        _: &[CertificateDer<'_>],
        _: UnixTime,
    ) -> Result<ClientCertVerified, Error> {
        check(&self.fingerprints, certificate).map(|_| ClientCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        text: &[u8],
        by: &CertificateDer<'_>,
        it: &DigitallySignedStruct,
    ) -> Signed {
        ServerCertVerifier::verify_tls12_signature(self, text, by, it)
    }

    fn verify_tls13_signature(
        &self,
        text: &[u8],
        by: &CertificateDer<'_>,
        it: &DigitallySignedStruct,
    ) -> Signed {
        ServerCertVerifier::verify_tls13_signature(self, text, by, it)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        ServerCertVerifier::supported_verify_schemes(self)
    }
}
