//! A download that resumes (RFC 9110 14), and yields the offered file or none.

use std::{path::Path, time::Duration};

use headers::{ContentRange, Header};

use reqwest::{
    Response, StatusCode,
    header::{ACCEPT_ENCODING, CONTENT_RANGE, ETAG, IF_RANGE, LOCATION, RANGE, TRANSFER_ENCODING},
};
use tokio::time::sleep;
use url::Url;

use super::{
    ContentClient,
    content::{NOT_A_WEB_ADDRESS, header_text},
    discard_partial,
    partial::Partial,
    recorder::Content,
};
use crate::transfer::{Expected, Meter, TransferError, unless_stalled};

const MAX_REDIRECTS: usize = 5;
/// Attempts in a row that get no further than before. The pause doubles after each.
const MAX_FRUITLESS: u32 = 5;
const FIRST_PAUSE: Duration = Duration::from_millis(200);

/// A file to fetch, and what its offer says of it.
pub struct Download<'a> {
    pub url: &'a str,
    /// Where the octets gather. What an earlier call left here is resumed.
    pub path: &'a Path,
    pub expected: Expected,
    pub is_emergency: bool,
}

/// A weak ETag allows the octets to differ, so it cannot be resumed from.
fn strong_etag(response: &Response) -> Option<&str> {
    header_text(response, ETAG).filter(|etag| etag.starts_with('"'))
}

/// The unit's name may be in any letter case (RFC 9110 14.1).
fn content_range(response: &Response) -> Option<ContentRange> {
    let value = header_text(response, CONTENT_RANGE)?.to_ascii_lowercase().parse().ok()?;
    ContentRange::decode(&mut std::iter::once(&value)).ok()
}

impl ContentClient {
    /// On success the file at `download.path` is whole, checked and synced, and its size is returned.
    /// After [`TransferError::Interrupted`] a part may be left to resume; after any other error, nothing.
    pub async fn download(&self, download: &Download<'_>, meter: &Meter) -> Result<u64, TransferError> {
        let result = self.download_checked(download, meter).await;
        if !matches!(result, Ok(_) | Err(TransferError::Interrupted(_))) {
            discard_partial(download.path).await?;
        }
        result
    }

    async fn download_checked(&self, download: &Download<'_>, meter: &Meter) -> Result<u64, TransferError> {
        download.expected.admit(download.expected.size.unwrap_or_default())?;
        let url = download.url.parse().map_err(|_| NOT_A_WEB_ADDRESS)?;
        let partial = Partial::open(download.path, download.expected).await?;
        Fetch { client: self, url, download, partial, meter }.run().await
    }
}

/// One download, through all its attempts.
struct Fetch<'a> {
    client: &'a ContentClient,
    url: Url,
    download: &'a Download<'a>,
    partial: Partial,
    meter: &'a Meter,
}

impl Fetch<'_> {
    async fn run(mut self) -> Result<u64, TransferError> {
        let inherited = self.partial.length() > 0;
        self.persist().await?;
        if inherited && self.partial.verify().is_err() {
            // The fault may lie in what a crash left on disk.
            self.partial.restart(None).await?;
            self.persist().await?;
        }
        self.partial.verify()?;
        Ok(self.partial.finish().await?)
    }

    async fn persist(&mut self) -> Result<(), TransferError> {
        let (mut furthest, mut fruitless) = (self.partial.length(), 0);
        loop {
            self.meter.set(self.partial.length());
            let result = self.attempt().await;
            self.partial.flush().await?;
            if !matches!(result, Err(TransferError::Interrupted(_))) {
                return result;
            }
            if self.partial.length() > furthest {
                (furthest, fruitless) = (self.partial.length(), 0);
            } else if fruitless == MAX_FRUITLESS {
                return result;
            } else {
                sleep(FIRST_PAUSE * (1 << fruitless)).await;
                fruitless += 1;
            }
        }
    }

    async fn attempt(&mut self) -> Result<(), TransferError> {
        let mut response = self.get().await?;
        let total = self.align(&response).await?;
        let Self { download, partial, meter, .. } = self;
        download.expected.admit(total.unwrap_or_default())?;
        while let Some(chunk) = unless_stalled(response.chunk()).await?? {
            download.expected.admit(partial.length() + chunk.len() as u64)?;
            partial.append(&chunk).await?;
            meter.set(partial.length());
        }
        match total {
            Some(total) if partial.length() < total => {
                Err(TransferError::interrupted("the server sent only part of the file"))
            }
            _ => Ok(()),
        }
    }

    async fn get(&self) -> Result<Response, TransferError> {
        let Self { client, download, partial, .. } = self;
        let mut url = self.url.clone();
        for _ in 0..=MAX_REDIRECTS {
            // With no such header, a server may compress as it likes (RFC 9110 12.5.3).
            let mut request =
                client.get_request(&url, download.is_emergency).await?.header(ACCEPT_ENCODING, "identity");
            if let Some(etag) = partial.resumable() {
                request =
                    request.header(RANGE, format!("bytes={}-", partial.length())).header(IF_RANGE, etag);
            }
            let response = unless_stalled(client.send(request, Content::Whole(&[]))).await??;
            let location = header_text(&response, LOCATION).and_then(|location| url.join(location).ok());
            match location {
                Some(next) if response.status().is_redirection() => url = next,
                _ => return Ok(response),
            }
        }
        Err(TransferError::BadAnswer("the server redirects without end"))
    }

    /// Makes the file on disk end where the response's body starts. Gives the whole length, if it is to be known.
    async fn align(&mut self, response: &Response) -> Result<Option<u64>, TransferError> {
        let Self { download, partial, .. } = self;
        match response.status() {
            // A proxy that says 203 may have changed the file, which its size and hash then show.
            StatusCode::OK | StatusCode::NON_AUTHORITATIVE_INFORMATION => {
                partial.restart(strong_etag(response)).await?;
                // A body that ends only with its connection looks the same when it is cut short.
                let is_chunked = response.headers().contains_key(TRANSFER_ENCODING);
                Ok(response.content_length().or(download.expected.size.filter(|_| !is_chunked)))
            }
            StatusCode::PARTIAL_CONTENT => {
                let range = content_range(response);
                let same_version =
                    !response.headers().contains_key(ETAG) || strong_etag(response) == partial.resumable();
                let total = range.as_ref().and_then(ContentRange::bytes_len).or(download.expected.size);
                // A server may send less than was asked for, and with no total that would pass for the whole file.
                match total.and(range.as_ref()).and_then(ContentRange::bytes_range) {
                    Some((0, _)) => partial.restart(strong_etag(response)).await?,
                    Some((start, _))
                        if same_version && partial.resumable().is_some() && start <= partial.length() =>
                    {
                        if start < partial.length() {
                            partial.keep_first(start).await?;
                        }
                    }
                    _ => {
                        partial.restart(None).await?;
                        return Err(TransferError::interrupted("the server sent a range that does not fit"));
                    }
                }
                Ok(total)
            }
            StatusCode::RANGE_NOT_SATISFIABLE | StatusCode::PRECONDITION_FAILED => {
                partial.restart(None).await?;
                Err(TransferError::interrupted("the server would not resume"))
            }
            _ => Err(TransferError::of_download(response)),
        }
    }
}
