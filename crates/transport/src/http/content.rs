//! Streams files to and from a content server (TS 24.282 10.2.2, 10.2.3).

use std::time::{Duration, SystemTime};

use headers::Header;
use mcdata_wire::{Warning, header};
use reqwest::{
    StatusCode,
    header::{DATE, HeaderName, RETRY_AFTER, USER_AGENT},
};
use tokio::sync::watch;
use url::{Origin, Url};

use super::{
    Web,
    recorder::{Content, Exchange},
};
use crate::{net::NetError, transfer::TransferError};

/// Marks the download of an emergency file. TS 23.282 asks for such a mark, and TS 24.282 gives it no form.
pub const EMERGENCY_HEADER: &str = "MCData-Emergency-Ind";

pub(super) const NOT_A_WEB_ADDRESS: TransferError =
    TransferError::BadAnswer("its address is not a web address");

/// A header's value, if it is text.
pub(super) fn header_text(response: &reqwest::Response, name: HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok()
}

/// A header's value, if it is a date in any of its three forms (RFC 9110 5.6.7).
pub(super) fn header_date(response: &reqwest::Response, name: HeaderName) -> Option<SystemTime> {
    headers::Date::decode(&mut response.headers().get_all(name).iter()).ok().map(Into::into)
}

/// A date counts from the server's own, since the two clocks may differ (RFC 9110 10.2.3).
fn retry_after(response: &reqwest::Response) -> Option<Duration> {
    let seconds = header_text(response, RETRY_AFTER)?.parse::<u32>().map(|it| Duration::from_secs(it.into()));
    let now = header_date(response, DATE).unwrap_or_else(SystemTime::now);
    seconds.ok().or_else(|| Some(header_date(response, RETRY_AFTER)?.duration_since(now).unwrap_or_default()))
}

/// The server is out of order or busy, and has not said no.
pub fn is_for_now(status: StatusCode) -> bool {
    status.is_server_error() || matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::TOO_MANY_REQUESTS)
}

impl TransferError {
    /// A server that is out of order may have the file a moment later.
    pub(super) fn of_download(response: &reqwest::Response) -> Self {
        match (Self::refused(response), response.status()) {
            (Self::Refused { .. }, status) if is_for_now(status) => {
                Self::Interrupted(format!("HTTP status {status}"))
            }
            (refusal, _) => refusal,
        }
    }

    pub(super) fn refused(response: &reqwest::Response) -> Self {
        // A 413 that names a time is for now too (RFC 9110 15.5.14).
        let may_pass = is_for_now(response.status()) || response.status() == StatusCode::PAYLOAD_TOO_LARGE;
        if let Some(pause) = retry_after(response).filter(|_| may_pass) {
            return Self::Busy(pause);
        }
        let values =
            response.headers().get_all("Warning").into_iter().filter_map(|value| value.to_str().ok());
        let warning = values.flat_map(|value| header::split(value, ',')).find_map(Warning::parse);
        Self::Refused { status: response.status().as_u16(), warning }
    }
}

impl From<reqwest::Error> for TransferError {
    fn from(error: reqwest::Error) -> Self {
        NetError::from(error).into()
    }
}

/// One user's access to a content server.
pub struct ContentClient {
    web: Web,
    pub(super) upload_url: Url,
    /// Where the server has said that an upload is to go instead.
    pub moved_to: Option<Url>,
    /// A download can outlast a token, so each request takes the latest.
    token: watch::Receiver<String>,
    other_origins: Vec<Origin>,
}

impl ContentClient {
    /// The token goes to the origin of `upload_url` alone. Files are also fetched, without it, from `other_origins`.
    pub fn new(web: Web, upload_url: Url, token: watch::Receiver<String>, other_origins: &[Url]) -> Self {
        Self {
            web,
            upload_url,
            moved_to: None,
            token,
            other_origins: other_origins.iter().map(Url::origin).collect(),
        }
    }

    /// Gives the response before its body. `shown` is the request's body as the trace is to have it.
    pub(super) async fn send(
        &self,
        request: reqwest::RequestBuilder,
        shown: Content<'_>,
    ) -> Result<reqwest::Response, NetError> {
        let (client, request) = request.build_split();
        let request = request?;
        let exchange = Exchange::start(&self.web.trace, &request, shown);
        let response =
            client.execute(request).await.map_err(NetError::from).inspect_err(|it| exchange.failed(it))?;
        exchange.answered(&response, Content::WithoutFile(&[]));
        Ok(response)
    }

    pub(super) async fn get_request(
        &self,
        url: &Url,
        is_emergency: bool,
    ) -> Result<reqwest::RequestBuilder, TransferError> {
        let request = self.request(reqwest::Method::GET, url).await?;
        Ok(if is_emergency { request.header(EMERGENCY_HEADER, "true") } else { request })
    }

    pub(super) async fn request(
        &self,
        method: reqwest::Method,
        url: &Url,
    ) -> Result<reqwest::RequestBuilder, TransferError> {
        let is_own = match url.origin() {
            origin if origin == self.upload_url.origin() => true,
            origin if self.other_origins.contains(&origin) => false,
            origin if origin.is_tuple() => {
                return Err(TransferError::UnlistedOrigin(origin.ascii_serialization()));
            }
            _ => return Err(NOT_A_WEB_ADDRESS),
        };
        let request = self
            .web
            .client_for(url)
            .await?
            .request(method, url.clone())
            .header(USER_AGENT, crate::USER_AGENT);
        Ok(if is_own { request.bearer_auth(&*self.token.borrow()) } else { request })
    }
}
