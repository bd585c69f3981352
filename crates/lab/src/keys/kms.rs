//! The key management server (TS 33.180 5.3, annex D).

use std::sync::Arc;

use axum::{
    Router,
    extract::State,
    http::{HeaderMap, StatusCode, Uri, header},
    response::IntoResponse,
    routing::post,
};
use chrono::{DateTime, Utc};
use mcdata_gate::keys::{Authority, Identity};
use mcdata_wire::{
    SipUri, UserId,
    protection::NTP_OFFSET,
    xml::kms::{Exchange, PATH},
};
use parking_lot::Mutex;
use percent_encoding::percent_decode_str;
use sha2::{Digest, Sha256};
use tokio::task::spawn_blocking;

use crate::directory::Directory;

pub(crate) struct Kms {
    authority: Authority,
    /// From which each of its secrets is derived.
    seed: String,
    /// That of the MCData server, which is the group management server too.
    server: Mutex<Identity>,
    server_uri: String,
}

fn secret(seed: &str, name: &str) -> [u8; 32] {
    Sha256::digest(format!("{seed} {name}")).into()
}

impl Kms {
    pub(crate) fn new(server: &SipUri, period: u32, seed: String) -> Option<Self> {
        // One octet shorter than the curve's order, so that it is always below that.
        let [_, ksak @ ..] = secret(&seed, "KSAK");
        let authority =
            Authority::new(&format!("kms.{}", server.host()), period.into(), &ksak, &secret(&seed, "z"))?;
        let own = Mutex::new(Identity::new(server.as_str(), authority.kms.clone()));
        Some(Self { authority, seed, server: own, server_uri: server.to_string() })
    }

    /// With its keys for this period and the one before. It can take milliseconds.
    pub(crate) fn server(&self) -> Identity {
        let (mut identity, present) = (self.server.lock(), self.authority.kms.period_at(Utc::now()));
        for period in [present.saturating_sub(1), present] {
            if !identity.has(period)
                && let Some(set) = self.authority.issue(&self.server_uri, period)
            {
                identity.add(set);
            }
        }
        identity.clone()
    }

    /// As a profile has it.
    pub(crate) fn transport_key(&self, user: &UserId) -> String {
        format!("00000001:{}", hex::encode(secret(&self.seed, user.as_str())))
    }

    /// A user has keys only for their own ID, and for no period beyond the next.
    fn answer(
        &self,
        directory: &Directory,
        user: &UserId,
        path: &str,
        request: &[u8],
    ) -> Result<String, StatusCode> {
        let (kms, now, url) = (&self.authority.kms, Utc::now(), directory.web(path));
        let about = Exchange { user: user.as_str(), kms: &kms.certificate.uri, time: now, url: &url };
        let transport = directory.protection_of(user).transport(user);
        transport
            .as_ref()
            .map_or(Some(Vec::new()), |key| key.verified(request))
            .ok_or(StatusCode::FORBIDDEN)?;
        let words: Vec<_> = path.trim_start_matches(PATH).split('/').filter(|it| !it.is_empty()).collect();
        let document = match words.as_slice() {
            ["init"] | ["certcache", ..] => about.certificate(&kms.certificate),
            ["keyprov", terms @ ..] => {
                let time = terms.get(1).map_or(Some(now), |it| time_of(it)).ok_or(StatusCode::BAD_REQUEST)?;
                let is_own = terms
                    .first()
                    .is_none_or(|it| percent_decode_str(it).decode_utf8_lossy().parse().as_ref() == Ok(user));
                let period = Some(kms.period_at(time))
                    .filter(|&it| is_own && it <= kms.period_at(now) + 1)
                    .ok_or(StatusCode::FORBIDDEN)?;
                let set = self.authority.issue(user.as_str(), period);
                let set = if let Some(key) = &transport { set.and_then(|it| key.wrap(it)) } else { set };
                about.key_set(
                    &set.ok_or(StatusCode::INTERNAL_SERVER_ERROR)?,
                    kms.uid_in_base64(user.as_str(), period),
                )
            }
            _ => return Err(StatusCode::NOT_FOUND),
        };
        transport
            .map_or(Some(document.clone()), |key| key.sign("KmsResponse", &document))
            .ok_or(StatusCode::INTERNAL_SERVER_ERROR)
    }
}

/// From an NTP timestamp in hex.
fn time_of(digits: &str) -> Option<DateTime<Utc>> {
    let seconds = (u64::from_str_radix(digits, 16).ok()? >> 32) as u32;
    DateTime::from_timestamp(seconds.wrapping_sub(NTP_OFFSET as u32).into(), 0)
}

pub(crate) fn routes(directory: Arc<Directory>) -> Router {
    Router::new().route(&format!("{PATH}/{{*request}}"), post(serve)).with_state(directory)
}

async fn serve(
    State(directory): State<Arc<Directory>>,
    uri: Uri,
    headers: HeaderMap,
    request: bytes::Bytes,
) -> Result<impl IntoResponse, StatusCode> {
    let user = directory.bearer_of(&headers).ok_or(StatusCode::UNAUTHORIZED)?.clone();
    let answering = spawn_blocking(move || {
        directory.kms.as_ref().ok_or(StatusCode::NOT_FOUND)?.answer(&directory, &user, uri.path(), &request)
    });
    Ok((
        [(header::CONTENT_TYPE, "application/xml")],
        answering.await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)??,
    ))
}
