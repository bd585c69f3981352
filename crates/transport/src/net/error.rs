//! Sorts the errors of sockets and TLS into those that a person can act on.

use std::{error::Error, io, time::Duration};

use chrono::{DateTime, Utc};
use rustls::{AlertDescription, CertificateError, pki_types::UnixTime};

/// How far an attempt to reach a host got.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NetError {
    #[error("the name {0} is not known")]
    Name(String),
    #[error("{0}")]
    Connection(String),
    #[error(transparent)]
    Tls(#[from] TlsFault),
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TlsFault {
    /// With the date, where the system tells it.
    #[error("its certificate has expired")]
    Expired(Option<DateTime<Utc>>),
    #[error("its certificate is not yet valid")]
    NotYetValid(Option<DateTime<Utc>>),
    #[error("its certificate is from an authority that is not trusted")]
    Untrusted,
    #[error("its certificate is for another name")]
    WrongName,
    #[error("it demands a client certificate")]
    OwnCertificateNeeded,
    #[error("it refused the client certificate")]
    OwnCertificateRefused,
    #[error("it does not speak TLS on that port")]
    NotTls,
    /// One of this end's own files.
    #[error("{0}")]
    File(String),
    #[error("TLS failed: {0}")]
    Other(String),
}

impl NetError {
    pub(crate) fn silent(time: Duration) -> Self {
        Self::Connection(format!("no answer for {} seconds", time.as_secs()))
    }

    /// Finds the innermost cause, since the outer ones say only that something failed.
    pub(crate) fn behind(mut error: &(dyn Error + 'static)) -> Self {
        loop {
            if let Some(known) = error.downcast_ref::<Self>() {
                return known.clone();
            }
            if let Some(tls) = error.downcast_ref::<rustls::Error>() {
                return TlsFault::from(tls).into();
            }
            // An I/O error skips the error that it wraps when it is asked for its source.
            let io = error.downcast_ref::<io::Error>();
            match (io.and_then(io::Error::get_ref), error.source(), io.map(io::Error::kind)) {
                (Some(wrapped), ..) => error = wrapped,
                (_, Some(source), _) => error = source,
                (.., Some(kind @ (io::ErrorKind::ConnectionRefused | io::ErrorKind::ConnectionReset))) => {
                    return Self::Connection(kind.to_string());
                }
                (.., Some(io::ErrorKind::UnexpectedEof)) => {
                    return Self::Connection("the other end closed the connection".to_owned());
                }
                _ => return Self::Connection(error.to_string()),
            }
        }
    }
}

impl From<io::Error> for NetError {
    fn from(error: io::Error) -> Self {
        Self::behind(&error)
    }
}

impl From<&rustls::Error> for TlsFault {
    fn from(error: &rustls::Error) -> Self {
        use AlertDescription::{
            BadCertificate, CertificateExpired, CertificateRevoked, CertificateUnknown, UnknownCA,
        };
        let date = |time: &UnixTime| DateTime::from_timestamp(time.as_secs().try_into().ok()?, 0);
        match error {
            rustls::Error::InvalidCertificate(fault) => match fault {
                CertificateError::Expired => Self::Expired(None),
                CertificateError::ExpiredContext { not_after, .. } => Self::Expired(date(not_after)),
                CertificateError::NotValidYet => Self::NotYetValid(None),
                CertificateError::NotValidYetContext { not_before, .. } => {
                    Self::NotYetValid(date(not_before))
                }
                CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. } => {
                    Self::WrongName
                }
                CertificateError::ApplicationVerificationFailure => {
                    Self::Other("its certificate is not the one that its SDP named".to_owned())
                }
                CertificateError::UnknownIssuer | CertificateError::BadSignature => Self::Untrusted,
                _ if super::verifier::is_own_authority(error) => Self::Untrusted,
                _ => Self::Other(error.to_string()),
            },
            rustls::Error::AlertReceived(AlertDescription::CertificateRequired) => Self::OwnCertificateNeeded,
            rustls::Error::AlertReceived(
                BadCertificate | CertificateExpired | CertificateRevoked | CertificateUnknown | UnknownCA,
            ) => Self::OwnCertificateRefused,
            rustls::Error::InvalidMessage(_) => Self::NotTls,
            _ => Self::Other(error.to_string()),
        }
    }
}
