//! An upload, streamed behind its mcdata-info document (TS 24.282 10.2.2).

use std::io;

use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use mcdata_gate::{Sealed, SealedStream};
use mcdata_wire::{media_type, multipart};
use reqwest::header::{CONTENT_LENGTH, CONTENT_TYPE, LOCATION};
use tokio::time::sleep;
use url::Url;

use super::{ContentClient, content::header_text, recorder::Content};
use crate::transfer::{Meter, STALL_TIMEOUT, TransferError};

impl ContentClient {
    /// Uploads a file, and gives the URL at which the server keeps it.
    pub async fn upload(
        &self,
        info: Sealed,
        file: SealedStream,
        meter: &Meter,
    ) -> Result<Url, TransferError> {
        let (url, info) = (self.moved_to.as_ref().unwrap_or(&self.upload_url), info.into_part());
        let (size, chunks) = file.into_chunks();
        let boundary = multipart::new_boundary();
        let opening = format!(
            "--{boundary}\r\nContent-Type: {}\r\n\r\n{}\r\n\
             --{boundary}\r\nContent-Type: {}\r\nContent-Length: {size}\r\n\r\n",
            info.content_type,
            String::from_utf8_lossy(&info.octets),
            media_type::OCTET_STREAM,
        );
        let closing = format!("\r\n--{boundary}--\r\n");
        let length = size + (opening.len() + closing.len()) as u64;

        let shown = [opening.as_bytes(), closing.as_bytes()].concat();
        meter.set(0);
        let counter = meter.clone();
        let content = chunks.inspect_ok(move |chunk| counter.set(counter.get() + chunk.len() as u64));
        let text = |text: String| stream::iter([io::Result::Ok(Bytes::from(text))]);
        let request = self
            .request(reqwest::Method::POST, url)
            .await?
            .header(CONTENT_TYPE, format!("multipart/mixed;boundary={boundary}"))
            .header(CONTENT_LENGTH, length)
            .body(reqwest::Body::wrap_stream(text(opening).chain(content).chain(text(closing))));

        let response = tokio::select! {
            response = self.send(request, Content::WithoutFile(&shown)) => response?,
            () = stall(meter) => return Err(TransferError::stalled()),
        };
        let location = header_text(&response, LOCATION).and_then(|location| url.join(location).ok());
        match (response.status().as_u16(), location) {
            (200..=299, location) => {
                location.ok_or(TransferError::BadAnswer("the server did not say where it put the file"))
            }
            (301 | 302 | 307 | 308, Some(location)) => Err(TransferError::Moved(Box::new(location))),
            _ => Err(TransferError::refused(&response)),
        }
    }
}

async fn stall(meter: &Meter) {
    loop {
        let before = meter.get();
        sleep(STALL_TIMEOUT).await;
        if meter.get() == before {
            return;
        }
    }
}
