//! Asks the key management server for certificates and key sets (TS 33.180 annex D).

use chrono::{DateTime, Utc};
use mcdata_gate::keys::{Kms, TransportKey};
use mcdata_transport::net::NetError;
use mcdata_wire::{
    protection::NTP_OFFSET,
    xml::kms::{Certificate, Exchange, KeySet, Response},
};
use oauth2::http;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use url::Url;

use crate::Profile;

const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Why the key server has not given this desk its keys.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum KmsError {
    #[error("it cannot be reached: {0}")]
    Unreachable(#[from] NetError),
    #[error("it has not answered")]
    Silent,
    /// With its own words.
    #[error("it refused with HTTP status {0}{1}")]
    Refused(u16, String),
    #[error("{0}")]
    Unusable(String),
}

pub(super) fn unusable(why: impl ToString) -> KmsError {
    KmsError::Unusable(why.to_string())
}

pub(super) struct KeyServer<'a> {
    profile: &'a Profile,
    url: Url,
    token: String,
    transport: Option<TransportKey>,
}

impl<'a> KeyServer<'a> {
    pub(super) fn of(profile: &'a Profile, token: String) -> Result<Self, KmsError> {
        let url = profile.key_server().ok_or_else(|| unusable("its address is not one of the web"))?;
        Ok(Self { profile, url, token, transport: profile.protection.transport(&profile.user) })
    }

    pub(super) async fn certificate(&self, known: Option<&Kms>) -> Result<Kms, KmsError> {
        let certificate = self.ask("init", known).await?.certificates.into_iter().next();
        certificate.and_then(Kms::of).ok_or_else(|| unusable("it gave no certificate that can be used"))
    }

    pub(super) async fn other_certificates(&self, kms: &Kms) -> Result<Vec<Certificate>, KmsError> {
        Ok(self.ask("certcache", Some(kms)).await?.certificates)
    }

    /// With no time, it is for the server's present. One token may cover several IDs, so the user's is named.
    pub(super) async fn key_sets(
        &self,
        kms: &Kms,
        time: Option<DateTime<Utc>>,
    ) -> Result<Vec<KeySet>, KmsError> {
        let user = &self.profile.user;
        let time = time
            .map(|it| format!("/{:08X}00000000", (it.timestamp() + NTP_OFFSET) as u32))
            .unwrap_or_default();
        let path = format!("keyprov/{}{time}", utf8_percent_encode(user.as_str(), IN_PATH));
        let sets = self.ask(&path, Some(kms)).await?.key_sets.into_iter();
        let unwrap = |set: KeySet| match &self.transport {
            Some(key) => key
                .unwrap(set)
                .ok_or_else(|| unusable("its keys do not open with the profile's `transport_key`")),
            None if set.wrapped_in.is_some() => {
                Err(unusable("its keys need a `transport_key` in the profile"))
            }
            None => Ok(set),
        };
        sets.filter(|it| it.user.parse().as_ref() == Ok(user)).map(unwrap).collect()
    }

    async fn ask(&self, path: &str, known: Option<&Kms>) -> Result<Response, KmsError> {
        let url = self.url.join(path).map_err(unusable)?;
        let kms = known.map_or(url.host_str().unwrap_or_default(), |it| &it.certificate.uri);
        let about = Exchange { user: self.profile.user.as_str(), kms, time: Utc::now(), url: url.as_str() };
        let body = self
            .transport
            .as_ref()
            .and_then(|key| key.sign("KmsRequest", &about.request()))
            .unwrap_or_default();
        let question = http::Request::post(url.as_str())
            .header("Authorization", format!("Bearer {}", self.token))
            .header("Content-Type", "application/xml")
            .header("Content-Length", body.len());
        let answer = self.profile.web().ask(question.body(body.into()).map_err(unusable)?).await?;
        let words = Response::decode(answer.body()).ok().and_then(|it| it.error);
        if words.is_some() || !answer.status().is_success() {
            let words = words.map(|it| format!(", saying {:?}", it.chars().take(200).collect::<String>()));
            return Err(KmsError::Refused(answer.status().as_u16(), words.unwrap_or_default()));
        }
        let signed = self.transport.as_ref().map(|key| {
            key.verified(answer.body())
                .ok_or_else(|| unusable("its answer is not signed with the profile's key"))
        });
        Response::decode(signed.transpose()?.as_ref().unwrap_or(answer.body())).map_err(unusable)
    }
}
