//! `GET` and `HEAD`, with ranges (RFC 9110 14).

use std::{
    ops::{self, Bound},
    sync::{Arc, atomic::Ordering},
    time::Duration,
};

use axum::{
    body::Body,
    extract::{Path, State},
    http::{
        HeaderMap, StatusCode,
        header::{CONTENT_TYPE, IF_RANGE, RANGE},
    },
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use headers::{AcceptRanges, ContentLength, ContentRange, ContentType, ETag, HeaderMapExt, IfRange, Range};
use mcdata_steering::Fault;
use mcdata_transport::http::EMERGENCY_HEADER;
use mcdata_wire::ranges;
use tokio::time::sleep;

use super::{Content, FileId};

/// What has been written is lost if the connection is cut at once.
const TIME_TO_LEAVE: Duration = Duration::from_millis(50);
/// As common servers have it.
const MAX_RANGE_HEADER: usize = 8 << 10;

pub(super) async fn download(
    State(content): State<Arc<Content>>,
    Path(id): Path<String>,
    asked: HeaderMap,
) -> Result<Response, StatusCode> {
    let user = content.directory.bearer_of(&asked).ok_or(StatusCode::UNAUTHORIZED)?;
    let id: FileId = id.parse().map_err(|_| StatusCode::NOT_FOUND)?;
    let size = content.size_for(id, user)?;
    // A stored file never changes, so its ID is a strong validator.
    let etag: ETag = format!("\"{id}\"").parse().map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;

    let mut headers = HeaderMap::new();
    let closed_ranges =
        asked.get(RANGE).filter(|_| !asked.contains_key(IF_RANGE)).and_then(|it| it.to_str().ok());
    match closed_ranges.map(|value| (value.len(), ranges::read_request(value, size))) {
        Some((MAX_RANGE_HEADER.., _)) => return Err(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE),
        Some((_, Some(several))) if several.len() > 1 => {
            let answer = content.repair(id, several, size).await.map_err(|_| StatusCode::NOT_FOUND)?;
            headers.typed_insert(etag);
            let content_type = [(CONTENT_TYPE, answer.content_type)];
            return Ok((StatusCode::PARTIAL_CONTENT, headers, content_type, answer.octets).into_response());
        }
        // A download that resumes leaves the end of its range open, so this is a repair too.
        Some((_, Some(one))) => {
            let octets = one.iter().map(|it| it.end - it.start).sum();
            content.directory.air.repair_octets.fetch_add(octets, Ordering::Relaxed);
        }
        _ => {}
    }
    let (status, range) = match asked_range(&asked, &etag, size) {
        None => (StatusCode::OK, 0..size),
        Some(range) if range.is_empty() => {
            headers.typed_insert(ContentRange::unsatisfied_bytes(size));
            return Ok((StatusCode::RANGE_NOT_SATISFIABLE, headers).into_response());
        }
        Some(range) => {
            headers
                .typed_insert(ContentRange::bytes(range.clone(), size).map_err(|_| StatusCode::BAD_REQUEST)?);
            (StatusCode::PARTIAL_CONTENT, range)
        }
    };
    headers.typed_insert(ContentType::octet_stream());
    headers.typed_insert(ContentLength(range.end - range.start));
    headers.typed_insert(AcceptRanges::bytes());
    headers.typed_insert(etag);
    let cut = |fault: &Fault| match *fault {
        Fault::CutDownload { octets } => {
            Some(range.start.saturating_add(octets)).filter(|&end| end < range.end)
        }
        _ => None,
    };
    // A body that ends before its stated length takes the connection with it.
    let end = content.directory.faults.strike(user, cut).unwrap_or(range.end);
    let lingering =
        stream::iter((end < range.end).then_some(TIME_TO_LEAVE)).then(sleep).filter_map(async |()| None);
    let chunks = content.read(id, range.start..end, asked.contains_key(EMERGENCY_HEADER)).chain(lingering);
    let body = Body::from_stream(chunks.take_until(content.tasks.stop.clone().cancelled_owned()));
    Ok((status, headers, body).into_response())
}

/// `None` means the whole file, which is also a lawful answer to too many ranges.
fn asked_range(asked: &HeaderMap, etag: &ETag, size: u64) -> Option<ops::Range<u64>> {
    if asked.typed_get::<IfRange>().is_some_and(|condition| condition.is_modified(Some(etag), None)) {
        return None;
    }
    match asked.typed_get::<Range>()?.satisfiable_ranges(size).collect::<Vec<_>>().as_slice() {
        [(Bound::Included(first), Bound::Included(last))] => Some(*first..size.min(last.saturating_add(1))),
        [(Bound::Included(first), Bound::Unbounded)] => Some(*first..size),
        _ => None,
    }
}
