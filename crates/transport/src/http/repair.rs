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

use super::{
    ContentClient,
    content::{NOT_A_WEB_ADDRESS, header_text},
    recorder::Content,
};
use crate::transfer::{TransferError, unless_stalled};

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
        let url = url.parse().map_err(|_| NOT_A_WEB_ADDRESS)?;
        let request = self.get_request(&url, is_emergency).await?.header(RANGE, ranges::request(wanted));
        let mut response = unless_stalled(self.send(request, Content::Whole(&[]))).await??;
        if response.status() != StatusCode::PARTIAL_CONTENT {
            return Err(TransferError::of_download(&response));
        }
        let mut answer = Part::new(header_text(&response, CONTENT_TYPE).unwrap_or_default(), []);
        while let Some(chunk) = unless_stalled(response.chunk()).await?? {
            answer.octets.extend(chunk);
            if answer.octets.len() > MAX_ANSWER {
                return Err(TransferError::BadAnswer("the server sent far more than was asked for"));
            }
        }
        ranges::read_answer(&answer, header_text(&response, CONTENT_RANGE))
            .map_err(|_| TransferError::BadAnswer("its ranges cannot be read"))
    }
}
