//! Fetches the ranges that a broadcast did not bring (TS 26.346 9.3).

use std::ops::Range;

use mcdata_wire::{
    multipart::Part,
    ranges::{self, Piece},
};
use reqwest::{
    StatusCode,
    header::{CONTENT_RANGE, CONTENT_TYPE, RANGE},
};
use tokio::time::timeout;

use super::{ContentClient, EMERGENCY_HEADER, recorder::Content};
use crate::transfer::{STALL_TIMEOUT, TransferError};

/// A server may join ranges that lie close together.
const MAX_ANSWER: usize = 4 * ranges::MAX_OCTETS as usize;

impl ContentClient {
    /// A server that would send the whole file instead is not listened to.
    pub async fn ranges(
        &self,
        url: &str,
        wanted: &[Range<u64>],
        is_emergency: bool,
    ) -> Result<Vec<Piece>, TransferError> {
        let url = url.parse().map_err(|_| TransferError::BadAnswer("its address is not a web address"))?;
        let mut request = self.request(reqwest::Method::GET, &url)?.header(RANGE, ranges::request(wanted));
        if is_emergency {
            request = request.header(EMERGENCY_HEADER, "true");
        }
        let asking = timeout(STALL_TIMEOUT, self.send(request, Content::Whole(&[])));
        let mut response = asking.await.map_err(|_| TransferError::stalled())??;
        match response.status() {
            StatusCode::PARTIAL_CONTENT => {}
            status if status.is_server_error() => {
                return Err(TransferError::Interrupted(format!("HTTP status {status}")));
            }
            _ => return Err(TransferError::refused(&response)),
        }
        let header =
            |name| response.headers().get(name).and_then(|value| value.to_str().ok()).map(str::to_owned);
        let (mut answer, range) =
            (Part::new(&header(CONTENT_TYPE).unwrap_or_default(), []), header(CONTENT_RANGE));
        while let Some(chunk) =
            timeout(STALL_TIMEOUT, response.chunk()).await.map_err(|_| TransferError::stalled())??
        {
            answer.octets.extend(chunk);
            if answer.octets.len() > MAX_ANSWER {
                return Err(TransferError::BadAnswer("the server sent far more than was asked for"));
            }
        }
        ranges::read_answer(&answer, range.as_deref())
            .map_err(|_| TransferError::BadAnswer("its ranges cannot be read"))
    }
}
