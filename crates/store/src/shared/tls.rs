//! TLS to the shared archive, with as much trust as its address asks for.

use std::{error::Error, sync::Arc};

use mcdata_problem::{Code, Problem};
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
    client::{
        self,
        danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
    },
    crypto::{self, WebPkiSupportedAlgorithms},
    pki_types::{
        CertificateDer, ServerName, SignatureVerificationAlgorithm, SubjectPublicKeyInfoDer, UnixTime,
        pem::PemObject,
    },
    server::ParsedCertificate,
};
use rustls_platform_verifier::BuilderVerifierExt;
use tokio_postgres_rustls::MakeRustlsConnect;
use webpki::RawPublicKeyEntity;
use x509_cert::{
    Certificate, Version,
    der::{Decode, Encode},
    ext::pkix::SubjectAltName,
};

use super::address::Trust;

pub(super) async fn connector(trust: Trust) -> Result<MakeRustlsConnect, Problem> {
    let configured = tokio::task::spawn_blocking(move || configure(&trust)).await;
    configured.unwrap_or_else(|error| Err(error.into())).map(MakeRustlsConnect::new).map_err(|error| {
        Problem::new(Code::BadArchive, format!("The certificates for the shared archive cannot be read: {error}. Check `sslrootcert` in its address."))
    })
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn configure(trust: &Trust) -> Result<ClientConfig, Box<dyn Error + Send + Sync>> {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds with only a C compiler")]
    let provider = Arc::new(crypto::ring::default_provider());
    let builder =
        ClientConfig::builder_with_provider(provider.clone()).with_safe_default_protocol_versions()?;
    let mut verifier =
        AsLibpq { algorithms: provider.signature_verification_algorithms, trusted: None, checks_name: false };
    match trust {
        Trust::Anyone => {}
        Trust::System => return Ok(builder.with_platform_verifier()?.with_no_client_auth()),
        Trust::File { path, checks_name } => {
            verifier.trusted = Some(CertificateDer::pem_file_iter(path)?.collect::<Result<_, _>>()?);
            verifier.checks_name = *checks_name;
        }
    }
    Ok(builder.dangerous().with_custom_certificate_verifier(Arc::new(verifier)).with_no_client_auth())
}

/// Takes what PostgreSQL's own manual has people make, and the web's rules refuse: a certificate of version 1, one that
/// is its own authority, and one that names its host only as its subject.
#[derive(Debug)]
struct AsLibpq {
    algorithms: WebPkiSupportedAlgorithms,
    /// With none, it encrypts without asking who the server is. The other choice would be to send in clear.
    trusted: Option<Vec<CertificateDer<'static>>>,
    checks_name: bool,
}

type Checked<T = HandshakeSignatureValid> = Result<T, rustls::Error>;

fn read(certificate: &CertificateDer<'_>) -> Checked<Certificate> {
    Ok(Certificate::from_der(certificate).map_err(|_| CertificateError::BadEncoding)?)
}

fn key_of(certificate: &CertificateDer<'_>) -> Checked<SubjectPublicKeyInfoDer<'static>> {
    let key = read(certificate)?.tbs_certificate.subject_public_key_info.to_der();
    Ok(key.map_err(|_| CertificateError::BadEncoding)?.into())
}

fn has_signed(
    signer: &CertificateDer<'_>,
    algorithms: &[&dyn SignatureVerificationAlgorithm],
    message: &[u8],
    signature: &[u8],
) -> bool {
    key_of(signer).is_ok_and(|key| {
        RawPublicKeyEntity::try_from(&key).is_ok_and(|key| {
            algorithms.iter().any(|&it| key.verify_signature(it, message, signature).is_ok())
        })
    })
}

impl ServerCertVerifier for AsLibpq {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _: &[u8],
        now: UnixTime,
    ) -> Checked<ServerCertVerified> {
        let Some(trusted) = &self.trusted else { return Ok(ServerCertVerified::assertion()) };
        let Certificate { tbs_certificate: facts, signature, .. } = read(own)?;
        let signed = facts.to_der().map_err(|_| CertificateError::BadEncoding)?;
        let is_issuer = |it| has_signed(it, self.algorithms.all, &signed, signature.raw_bytes());
        if trusted.contains(own) || (facts.version == Version::V1 && trusted.iter().any(is_issuer)) {
            let [from, until] =
                [facts.validity.not_before, facts.validity.not_after].map(|it| it.to_unix_duration());
            if !(from.as_secs()..=until.as_secs()).contains(&now.as_secs()) {
                return Err(CertificateError::Expired.into());
            }
        } else {
            let mut roots = RootCertStore::empty();
            roots.add_parsable_certificates(trusted.iter().cloned());
            let own = ParsedCertificate::try_from(own)?;
            let algorithms = self.algorithms.all;
            client::verify_server_cert_signed_by_trust_anchor(&own, &roots, intermediates, now, algorithms)?;
        }
        let host = format!("CN={}", name.to_str());
        let is_subject = facts.subject.0.iter().any(|part| part.to_string().eq_ignore_ascii_case(&host));
        match facts.get::<SubjectAltName>() {
            _ if !self.checks_name => {}
            Ok(None) => is_subject.then_some(()).ok_or(CertificateError::NotValidForName)?,
            _ => client::verify_server_name(&ParsedCertificate::try_from(own)?, name)?,
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Checked {
        let mut fitting = self.algorithms.mapping.iter().filter(|(scheme, _)| *scheme == signed.scheme);
        let holds =
            fitting.any(|(_, algorithms)| has_signed(certificate, algorithms, message, signed.signature()));
        Ok(holds.then(HandshakeSignatureValid::assertion).ok_or(CertificateError::BadSignature)?)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Checked {
        crypto::verify_tls13_signature_with_raw_key(message, &key_of(certificate)?, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
