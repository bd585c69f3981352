//! `POST`: a multipart body of mcdata-info and then the file, which goes to disk as it arrives.

use std::{io::SeekFrom, sync::Arc, time::Duration};

use axum::{
    body::{Body, BodyDataStream},
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use bytes::Bytes;
use chrono::Utc;
use futures_util::StreamExt;
use mcdata_gate::{Raw, hop};
use mcdata_wire::{
    GroupId, Service, UserId,
    header::{Fields, essence, parameter},
    media_type,
    xml::{Info, RequestType},
};
use memchr::memmem;
use tokio::{
    fs::File,
    io::{AsyncReadExt, AsyncSeekExt, AsyncWriteExt},
    time::timeout,
};

use super::{Content, Entry, FileId};

const MAX_OPENING: usize = 64 << 10;
/// The closing delimiter, and any epilogue, must lie within this of the end.
const MAX_CLOSING: u64 = 1 << 10;
const STALL_TIMEOUT: Duration = Duration::from_secs(30);
const DRAIN_TIMEOUT: Duration = Duration::from_secs(5);

/// A status, and for a refusal that SIP would also give, the same Warning.
struct Refusal(StatusCode, Option<String>);

impl From<StatusCode> for Refusal {
    fn from(status: StatusCode) -> Self {
        Self(status, None)
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        tracing::warn!(%error, "the lab cannot store an upload");
        StatusCode::INSUFFICIENT_STORAGE.into()
    }
}

const MALFORMED: StatusCode = StatusCode::BAD_REQUEST;

/// Everything before the file's first octet, and what has been read beyond that.
struct Opening {
    info: Info,
    declared_size: Option<u64>,
    delimiter: String,
    first_octets: Vec<u8>,
}

pub(super) async fn upload(State(content): State<Arc<Content>>, headers: HeaderMap, body: Body) -> Response {
    let (id, mut chunks) = (FileId::new_v4(), body.into_data_stream());
    let stored = content.tasks.stop.run_until_cancelled(content.store(id, &headers, &mut chunks)).await;
    let Err(Refusal(status, warning)) = stored.unwrap_or(Err(StatusCode::SERVICE_UNAVAILABLE.into())) else {
        return (StatusCode::CREATED, [(header::LOCATION, content.url(id))]).into_response();
    };
    content.store_soon(id);
    // Closing on unread octets would reset the connection, and the refusal might be lost with it.
    // A body that has timed out repeats its error for ever.
    let draining = async move { while let Some(Ok(_)) = chunks.next().await {} };
    content.tasks.spawn(async { _ = timeout(DRAIN_TIMEOUT, draining).await });
    (status, AppendHeaders(warning.map(|warning| (header::WARNING, warning)))).into_response()
}

async fn next(chunks: &mut BodyDataStream) -> Result<Option<Bytes>, StatusCode> {
    let chunk = timeout(STALL_TIMEOUT, chunks.next()).await.map_err(|_| StatusCode::REQUEST_TIMEOUT)?;
    chunk.transpose().map_err(|_| MALFORMED)
}

impl Opening {
    async fn read(headers: &HeaderMap, chunks: &mut BodyDataStream) -> Result<Self, StatusCode> {
        let content_type =
            headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default();
        if !essence(content_type).eq_ignore_ascii_case("multipart/mixed") {
            return Err(StatusCode::UNSUPPORTED_MEDIA_TYPE);
        }
        let delimiter = format!("\r\n--{}", parameter(content_type, "boundary").ok_or(MALFORMED)?);
        let line = format!("{delimiter}\r\n");
        // Started with a line end, so that the first delimiter looks like the second.
        let mut buffer = b"\r\n".to_vec();
        while buffer.len() < MAX_OPENING {
            buffer.extend(next(chunks).await?.ok_or(MALFORMED)?);
            let Some(second) = memmem::find_iter(&buffer, &line).nth(1) else { continue };
            let (first_part, rest) = buffer.split_at(second + line.len());
            let Some((head, length)) = Fields::read(rest) else { continue };

            let closed = [first_part.trim_ascii_end(), b"--"].concat();
            let body = hop::open(Raw { content_type, octets: &closed }).map_err(|_| MALFORMED)?;
            let info = body.info.ok_or(MALFORMED)?;
            let file_type = essence(head.get("Content-Type").unwrap_or_default());
            if !file_type.eq_ignore_ascii_case(media_type::OCTET_STREAM) {
                return Err(MALFORMED);
            }
            let declared_size =
                head.get("Content-Length").map(str::parse).transpose().map_err(|_| MALFORMED)?;
            let first_octets = rest.split_at(length).1.to_vec();
            return Ok(Self { info, declared_size, delimiter, first_octets });
        }
        Err(MALFORMED)
    }
}

impl Content {
    async fn store(
        self: &Arc<Self>,
        id: FileId,
        headers: &HeaderMap,
        chunks: &mut BodyDataStream,
    ) -> Result<(), Refusal> {
        let user = self.directory.bearer_of(headers).ok_or(StatusCode::UNAUTHORIZED)?.clone();
        let opening = Opening::read(headers, chunks).await?;
        let group = self.check_uploader(&user, &opening.info)?;
        let limit = self.directory.largest_transfer();
        let admit = |size: u64| if size > limit { Err(StatusCode::PAYLOAD_TOO_LARGE) } else { Ok(()) };
        admit(opening.declared_size.unwrap_or_default())?;

        let mut file = File::options().read(true).write(true).create_new(true).open(self.path(id)).await?;
        let (mut written, mut chunk) = (0, Some(Bytes::from(opening.first_octets)));
        while let Some(octets) = chunk {
            written += octets.len() as u64;
            admit(written.saturating_sub(MAX_CLOSING))?;
            file.write_all(&octets).await?;
            chunk = next(chunks).await?;
        }
        // The closing delimiter went to disk with the rest, and is cut off again.
        file.flush().await?;
        let (tail_start, mut tail) =
            (file.seek(SeekFrom::Start(written.saturating_sub(MAX_CLOSING))).await?, Vec::new());
        file.read_to_end(&mut tail).await?;
        let size = tail_start
            + memmem::rfind(&tail, format!("{}--", opening.delimiter).as_bytes()).ok_or(MALFORMED)? as u64;
        if opening.declared_size.is_some_and(|declared| declared != size) {
            return Err(MALFORMED.into());
        }
        admit(size)?;
        file.set_len(size).await?;

        let readers = [user.into()].into_iter().chain(group.map(Into::into)).collect();
        let entry = Entry { size, uploaded_at: Utc::now(), readers, holds: 0, flow: Arc::default() };
        self.add(id, entry);
        self.store_soon(id);
        Ok(())
    }

    /// Gives the group that the file is for, if it is for one.
    fn check_uploader(&self, user: &UserId, info: &Info) -> Result<Option<GroupId>, Refusal> {
        let group = match (info.request_type, info.request_uri.clone()) {
            (Some(RequestType::OneToOneFd), _) => None,
            (Some(RequestType::GroupFd), Some(group)) => Some(group.into()),
            _ => return Err(MALFORMED.into()),
        };
        if info.calling_user.as_ref() != Some(user) {
            return Err(StatusCode::FORBIDDEN.into());
        }
        let allowed = self.directory.check_sending(user, group.as_ref(), Service::FileDistribution);
        allowed.map_err(|refused| {
            Refusal(StatusCode::FORBIDDEN, refused.warning_header(self.directory.psi.host()))
        })?;
        Ok(group)
    }
}
