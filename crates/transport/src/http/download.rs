//! A download that resumes (RFC 9110 14), and yields the offered file or none.

use std::{path::Path, time::Duration};

use headers::{ContentRange, Header};

use reqwest::{
    Response, StatusCode,
    header::{ACCEPT_ENCODING, CONTENT_RANGE, IF_RANGE, LOCATION, RANGE, TRANSFER_ENCODING},
};
use tokio::time::sleep;
use url::Url;

use super::{
    ContentClient,
    content::{NOT_A_WEB_ADDRESS, header_text},
    discard_partial,
    partial::Partial,
    recorder::Content,
    version::{Coding, Version},
};
use crate::transfer::{Expected, Meter, TransferError, unless_stalled};

const MAX_REDIRECTS: usize = 5;
/// Attempts in a row that get no further than before. The pause doubles after each.
const MAX_FRUITLESS: u32 = 5;
const FIRST_PAUSE: Duration = Duration::from_millis(200);
/// For all the pauses that a busy server names, while the download gets no further.
const PATIENCE: Duration = Duration::from_secs(300);

/// A file to fetch, and what its offer says of it.
pub struct Download<'a> {
    pub url: &'a str,
    /// Where the octets gather. What an earlier call left here is resumed.
    pub path: &'a Path,
    pub expected: Expected,
    pub is_emergency: bool,
}

/// The unit's name may be in any letter case (RFC 9110 14.1).
fn content_range(response: &Response) -> Option<ContentRange> {
    let value = header_text(response, CONTENT_RANGE)?.to_ascii_lowercase().parse().ok()?;
    ContentRange::decode(&mut std::iter::once(&value)).ok()
}

impl ContentClient {
    /// On success the file at `download.path` is whole, checked and synced, and its size is returned.
    /// After an error that may pass, a part may be left to resume; after any other, nothing.
    pub async fn download(&self, download: &Download<'_>, meter: &Meter) -> Result<u64, TransferError> {
        let result = self.download_checked(download, meter).await;
        if result.as_ref().is_err_and(|it| !it.may_pass()) {
            discard_partial(download.path).await?;
        }
        result
    }

    async fn download_checked(&self, download: &Download<'_>, meter: &Meter) -> Result<u64, TransferError> {
        download.expected.admit(download.expected.size.unwrap_or_default())?;
        let url = download.url.parse().map_err(|_| NOT_A_WEB_ADDRESS)?;
        let partial = Partial::open(download.path, download.expected).await?;
        Fetch { client: self, url, download, partial, meter, was_resumed: false }.run().await
    }
}

/// One download, through all its attempts.
struct Fetch<'a> {
    client: &'a ContentClient,
    url: Url,
    download: &'a Download<'a>,
    partial: Partial,
    meter: &'a Meter,
    was_resumed: bool,
}

impl Fetch<'_> {
    async fn run(mut self) -> Result<u64, TransferError> {
        self.persist().await?;
        match self.partial.verify().await {
            // The fault may lie in what a crash left on disk, or in a part of another version.
            Err(_) if self.was_resumed => {
                self.partial.restart(None).await?;
                self.persist().await?;
                self.partial.verify().await?;
            }
            verdict => verdict?,
        }
        Ok(self.partial.finish().await?)
    }

    async fn persist(&mut self) -> Result<(), TransferError> {
        let (mut furthest, mut fruitless, mut waited) = (self.partial.length(), 0, Duration::ZERO);
        loop {
            self.meter.set(self.partial.length());
            let result = self.attempt().await;
            self.partial.flush().await?;
            let pause = FIRST_PAUSE * (1 << fruitless);
            match result {
                Err(TransferError::Interrupted(_)) if self.partial.length() > furthest => {
                    (furthest, fruitless, waited) = (self.partial.length(), 0, Duration::ZERO);
                }
                Err(TransferError::Interrupted(_)) if fruitless < MAX_FRUITLESS => {
                    sleep(pause).await;
                    fruitless += 1;
                }
                Err(TransferError::Busy(named)) if waited + named < PATIENCE => {
                    // A server that names no pause to speak of is asked less and less often.
                    let pause = named.max(pause).max(waited / 4);
                    sleep(pause).await;
                    waited += pause;
                }
                result => return result,
            }
        }
    }

    async fn attempt(&mut self) -> Result<(), TransferError> {
        let mut response = self.get().await?;
        let total = self.align(&response).await?;
        let Self { partial, meter, .. } = self;
        partial.admit(total.unwrap_or_default())?;
        while let Some(chunk) = unless_stalled(response.chunk()).await?? {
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
            if let Some(version) = partial.resumable() {
                request = request.header(RANGE, format!("bytes={}-", partial.length()));
                if let Some(validator) = &version.validator {
                    request = request.header(IF_RANGE, validator);
                }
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
        let Self { download, partial, was_resumed, .. } = self;
        let offered =
            |partial: &Partial| download.expected.size.filter(|_| partial.coding() == Coding::Identity);
        match response.status() {
            // A proxy that says 203 may have changed the file, which its size and hash then show.
            StatusCode::OK | StatusCode::NON_AUTHORITATIVE_INFORMATION => {
                partial.restart(Some(Version::of(response))).await?;
                // A body that ends only with its connection looks the same when it is cut short.
                let is_chunked = response.headers().contains_key(TRANSFER_ENCODING);
                Ok(response.content_length().or(offered(partial).filter(|_| !is_chunked)))
            }
            StatusCode::PARTIAL_CONTENT => {
                let range = content_range(response);
                let same_version = partial.resumable().is_some_and(|it| it.is_continued_by(response));
                let total = range.as_ref().and_then(ContentRange::bytes_len).or(offered(partial));
                // A server may send less than was asked for, and with no total that would pass for the whole file.
                match total.and(range.as_ref()).and_then(ContentRange::bytes_range) {
                    Some((0, _)) => partial.restart(Some(Version::of(response))).await?,
                    Some((start, _)) if same_version && start <= partial.length() => {
                        *was_resumed = true;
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
