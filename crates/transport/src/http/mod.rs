//! Streams files to and from a content server (TS 24.282 10.2.2, 10.2.3).

mod download;

mod partial;
mod upload;

use std::{error::Error, sync::OnceLock, time::Duration};

pub use download::Download;

use mcdata_wire::{Warning, header};
pub use partial::discard_partial;
use url::{Origin, Url};

use crate::transfer::{STALL_TIMEOUT, TransferError};

/// Marks the download of an emergency file. TS 23.282 asks for such a mark, and TS 24.282 gives it no form.
pub const EMERGENCY_HEADER: &str = "MCData-Emergency-Ind";

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

const MAX_JSON: usize = 8 << 20;

impl TransferError {
    fn refused(response: &reqwest::Response) -> Self {
        let values =
            response.headers().get_all("Warning").into_iter().filter_map(|value| value.to_str().ok());
        let warning = values.flat_map(|value| header::split(value, ',')).find_map(Warning::parse);
        Self::Refused { status: response.status().as_u16(), warning }
    }
}

impl From<reqwest::Error> for TransferError {
    /// Keeps the innermost cause, since the outer ones say only that a request failed.
    fn from(error: reqwest::Error) -> Self {
        let causes = std::iter::successors(Some(&error as &dyn Error), |&cause| cause.source());
        Self::Interrupted(causes.last().map(ToString::to_string).unwrap_or_default())
    }
}

/// One user's access to a content server.
pub struct ContentClient {
    upload_url: Url,
    token: String,
    other_origins: Vec<Origin>,
}

impl ContentClient {
    /// The token goes to the origin of `upload_url` alone. Files are also fetched, without it, from `other_origins`.
    pub fn new(upload_url: Url, token: String, other_origins: &[Url]) -> Self {
        Self { upload_url, token, other_origins: other_origins.iter().map(Url::origin).collect() }
    }

    fn request(&self, method: reqwest::Method, url: &Url) -> Result<reqwest::RequestBuilder, TransferError> {
        let request = http_client()?.request(method, url.clone());
        match url.origin() {
            origin if origin == self.upload_url.origin() => Ok(request.bearer_auth(&self.token)),
            origin if self.other_origins.contains(&origin) => Ok(request),
            origin if origin.is_tuple() => Err(TransferError::UnlistedOrigin(origin.ascii_serialization())),
            _ => Err(TransferError::BadAnswer("its address is not a web address")),
        }
    }
}

/// Posts a small JSON body, and gives the status and body of the answer.
pub async fn post_json(url: &Url, token: &str, json: Vec<u8>) -> Result<(u16, Vec<u8>), TransferError> {
    let request =
        http_client()?.post(url.clone()).bearer_auth(token).header("Content-Type", "application/json");
    let mut response = request.timeout(STALL_TIMEOUT).body(json).send().await?;
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        body.extend(chunk);
        if body.len() > MAX_JSON {
            return Err(TransferError::TooLarge { limit: MAX_JSON as u64 });
        }
    }
    Ok((response.status().as_u16(), body))
}

/// Shared by the process, because making one reads all the system's certificates. It keeps no idle
/// connections, and follows no redirect by itself: each hop's origin is checked.
fn http_client() -> Result<&'static reqwest::Client, reqwest::Error> {
    static CLIENT: OnceLock<reqwest::Client> = OnceLock::new();
    if let Some(client) = CLIENT.get() {
        return Ok(client);
    }
    // This fails only if a provider is installed already.
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds with only a C compiler")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let builder = || {
        reqwest::Client::builder()
            .redirect(reqwest::redirect::Policy::none())
            .no_proxy()
            .pool_max_idle_per_host(0)
            .connect_timeout(CONNECT_TIMEOUT)
    };
    // A machine with no certificates at all can still use plain HTTP.
    let client = builder().build().or_else(|_| builder().tls_certs_only([]).build())?;
    Ok(CLIENT.get_or_init(|| client))
}
