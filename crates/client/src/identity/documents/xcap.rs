//! Reads one document: from its server if that has a good one, and otherwise from the cache (RFC 4825).

use std::collections::HashMap;

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_transport::{
    http::{Answer, Web},
    net::NetError,
};
use mcdata_wire::{DecodeError, xml::configuration::Document};
use oauth2::http::{self, StatusCode, header};
use parking_lot::Mutex;
use url::Origin;

use super::cache::{Cache, Copy};
use crate::identity::profile::is_web;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum FetchError {
    #[error("{host} cannot be reached: {error}")]
    Unreachable { host: String, error: NetError },
    #[error("the server does not have it")]
    Missing,
    #[error("the server refused it with HTTP status {0}")]
    Refused(u16),
    #[error("it is malformed ({0})")]
    Malformed(DecodeError),
    #[error("{0:?} is not a web address")]
    BadAddress(String),
}

/// What came of reading a document. It can have both a copy from the cache and the reason why that is all.
pub(super) struct Read<T> {
    pub(super) document: Option<T>,
    pub(super) error: Option<FetchError>,
}

/// One round of reading.
pub(super) struct Reader<'a> {
    cache: &'a Cache,
    /// With none, only the cache is read.
    web: Option<Web>,
    token: &'a str,
    pub(super) seen: Mutex<Seen>,
}

#[derive(Default)]
pub(super) struct Seen {
    /// Without quotes.
    pub(super) etags: Vec<String>,
    /// By how much this computer's clock is ahead of the server's.
    pub(super) clock_error: Option<TimeDelta>,
    /// Not asked again in this round, so that each document does not wait for its own timeout.
    unreachable: HashMap<Origin, FetchError>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(cache: &'a Cache, web: Option<Web>, token: &'a str) -> Self {
        Self { cache, web, token, seen: Mutex::default() }
    }

    pub(super) async fn read<T: Document>(&self, url: &str) -> Read<T> {
        #[expect(
            clippy::disallowed_methods,
            reason = "with no network, the whole round runs off the runtime, in one poll"
        )]
        let copy = if self.web.is_some() { self.cache.load(url).await } else { self.cache.get(url) };
        let kept = copy.and_then(|copy| Some((T::decode(&copy.octets).ok()?, copy.etag)));
        let fetched = match &self.web {
            Some(web) => self.fetch::<T>(web, url, kept.as_ref().map(|(_, etag)| etag.as_str())).await,
            None => Ok(None),
        };
        let (latest, error) = match fetched {
            Ok(new) => (new.or(kept), None),
            Err(error) => (kept, Some(error)),
        };
        let (document, etag) = latest.unzip();
        self.seen.lock().etags.extend(etag.map(|etag| etag.trim_matches('"').to_owned()));
        Read { document, error }
    }

    /// Gives `None` if the copy with this ETag is still right.
    async fn fetch<T: Document>(
        &self,
        web: &Web,
        url: &str,
        etag: Option<&str>,
    ) -> Result<Option<(T, String)>, FetchError> {
        let etag = etag.filter(|etag| !etag.is_empty());
        let answer = self.get(web, url, T::MEDIA_TYPE, etag).await?;
        let text = |name| answer.headers().get(name).and_then(|value| value.to_str().ok());
        if let Some(date) = text(header::DATE).and_then(|date| DateTime::parse_from_rfc2822(date).ok()) {
            self.seen.lock().clock_error = Some(Utc::now() - date.to_utc());
        }
        match answer.status() {
            StatusCode::NOT_MODIFIED if etag.is_some() => Ok(None),
            StatusCode::OK => {
                let document = T::decode(answer.body()).map_err(FetchError::Malformed)?;
                let etag = text(header::ETAG).unwrap_or_default().to_owned();
                self.cache.put(url, Copy { etag: etag.clone(), octets: answer.into_body() }).await;
                Ok(Some((document, etag)))
            }
            StatusCode::NOT_FOUND => Err(FetchError::Missing),
            status => Err(FetchError::Refused(status.as_u16())),
        }
    }

    async fn get(
        &self,
        web: &Web,
        url: &str,
        media_type: &str,
        etag: Option<&str>,
    ) -> Result<Answer, FetchError> {
        let bad_address = || FetchError::BadAddress(url.to_owned());
        let url = url.parse().ok().filter(is_web).ok_or_else(bad_address)?;
        if let Some(error) = self.seen.lock().unreachable.get(&url.origin()) {
            return Err(error.clone());
        }
        let mut question =
            http::Request::get(url.as_str()).header(header::ACCEPT, format!("{media_type}, */*;q=0.1"));
        if let Some(etag) = etag {
            question = question.header(header::IF_NONE_MATCH, etag);
        }
        if !self.token.is_empty() {
            question = question.header(header::AUTHORIZATION, format!("Bearer {}", self.token));
        }
        web.ask(question.body(Vec::new()).map_err(|_| bad_address())?).await.map_err(|error| {
            let error = FetchError::Unreachable { host: url.authority().to_owned(), error };
            self.seen.lock().unreachable.entry(url.origin()).or_insert(error.clone());
            error
        })
    }
}
