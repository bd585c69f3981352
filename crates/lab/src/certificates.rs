//! The lab's own authority, and the certificates that it gives.

use std::path::PathBuf;

use mcdata_transport::net::ServerTls;
use rcgen::{
    BasicConstraints, CertificateParams, DnType, ExtendedKeyUsagePurpose, IsCa, Issuer, KeyPair, SanType,
    date_time_ymd,
};

use crate::{
    Error,
    access::{Access, Certificate},
    folder::Folder,
};

const AUTHORITY_KEY: &str = "ca-key.pem";

/// Where they are. The server's and the client's files hold their keys too.
pub(crate) struct Certificates {
    pub(crate) authority: PathBuf,
    pub(crate) server: PathBuf,
    pub(crate) client: Option<PathBuf>,
    pub(crate) tls: ServerTls,
    pub(crate) sip_tls: ServerTls,
}

fn named(name: &str, hosts: &[&str]) -> Result<CertificateParams, rcgen::Error> {
    let mut parameters =
        CertificateParams::new(hosts.iter().copied().map(str::to_owned).collect::<Vec<_>>())?;
    parameters.distinguished_name.push(DnType::CommonName, format!("{name} of the MCData lab, a simulation"));
    Ok(parameters)
}

fn issue(
    mut parameters: CertificateParams,
    usage: ExtendedKeyUsagePurpose,
    issuer: &Issuer<'_, KeyPair>,
) -> Result<String, rcgen::Error> {
    parameters.extended_key_usages.push(usage);
    let key = KeyPair::generate()?;
    Ok(parameters.signed_by(&key, issuer)?.pem() + &key.serialize_pem())
}

impl Certificates {
    /// The authority's key is kept, so that a copy of its certificate stays good when the lab starts again.
    pub(crate) fn provide(folder: &Folder, access: &Access) -> Result<Self, Error> {
        let key = folder.read(AUTHORITY_KEY).and_then(|pem| KeyPair::from_pem(&pem).ok());
        let key = key.map_or_else(KeyPair::generate, Ok)?;
        folder.write(AUTHORITY_KEY, &key.serialize_pem())?;
        let mut parameters = named("Authority", &[])?;
        parameters.is_ca = IsCa::Ca(BasicConstraints::Constrained(0));
        let authority = folder.write("ca.pem", &parameters.self_signed(&key)?.pem())?;
        let issuer = Issuer::new(parameters, key);

        let host = access.host().to_string();
        let mut parameters = named("Server", &["localhost", "127.0.0.1", "::1", &host])?;
        match access.certificate {
            Certificate::Good | Certificate::SipUri => {}
            Certificate::Expired => parameters.not_after = date_time_ymd(2020, 1, 1),
            Certificate::NotYetValid => parameters.not_before = date_time_ymd(2999, 1, 1),
            Certificate::WrongName => parameters = named("Server", &["elsewhere.example"])?,
        }
        let server =
            folder.write("server.pem", &issue(parameters, ExtendedKeyUsagePurpose::ServerAuth, &issuer)?)?;
        let client = || {
            let pem = issue(named("Client", &[])?, ExtendedKeyUsagePurpose::ClientAuth, &issuer)?;
            folder.write("client.pem", &pem)
        };
        let client = access.client_certificates.then(client).transpose()?;
        let serving = |path| ServerTls::new(path, client.as_ref().map(|_| authority.as_path()));
        let mut for_sip = server.clone();
        if access.certificate == Certificate::SipUri {
            let mut parameters = named("Server", &[])?;
            parameters.subject_alt_names.push(SanType::URI(format!("sip:{host}").try_into()?));
            for_sip =
                folder.write("sip.pem", &issue(parameters, ExtendedKeyUsagePurpose::ServerAuth, &issuer)?)?;
        }
        let (tls, sip_tls) = (serving(&server)?, serving(&for_sip)?);
        Ok(Self { authority, server, client, tls, sip_tls })
    }
}
