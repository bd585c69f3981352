//! Which version of a file a server's answer holds, and in what coding (RFC 9110 8.4, 8.8).

use std::time::Duration;

use headers::Header;
use reqwest::{
    Response,
    header::{CONTENT_ENCODING, DATE, ETAG, LAST_MODIFIED},
};
use strum::{Display, EnumString};

use super::content::{header_date, header_text};

/// A store that keeps a file compressed may send it so, whatever was asked for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, EnumString)]
pub(super) enum Coding {
    #[default]
    Identity,
    Gzip,
    Unreadable,
}

#[derive(Debug, Clone, Default, derive_more::Display)]
#[display("{}\n{coding}", validator.as_deref().unwrap_or_default())]
pub(super) struct Version {
    /// For `If-Range`. It is a strong ETag, or a date that is as good as one.
    pub(super) validator: Option<String>,
    pub(super) coding: Coding,
}

impl Coding {
    /// Stores also put words here that are no compression, such as `aws-chunked` or a character set.
    fn of(response: &Response) -> Self {
        let values = response.headers().get_all(CONTENT_ENCODING).iter().filter_map(|it| it.to_str().ok());
        let names = values.flat_map(|it| it.split(',')).map(|it| it.trim().to_ascii_lowercase());
        names.fold(Self::Identity, |before, name| match name.as_str() {
            "gzip" | "x-gzip" if before == Self::Identity => Self::Gzip,
            "gzip" | "x-gzip" | "deflate" | "br" | "zstd" | "compress" | "x-compress" => Self::Unreadable,
            _ => before,
        })
    }
}

impl Version {
    /// A weak ETag allows the octets to differ, and so does a date in whose second the file may have changed again.
    pub(super) fn of(response: &Response) -> Self {
        let age = || header_date(response, DATE)?.duration_since(header_date(response, LAST_MODIFIED)?).ok();
        let validator = match header_text(response, ETAG) {
            Some(etag) => Some(etag).filter(|it| it.starts_with('"')),
            None => header_text(response, LAST_MODIFIED).filter(|_| age() >= Some(Duration::from_secs(1))),
        };
        Self { validator: validator.map(str::to_owned), coding: Coding::of(response) }
    }

    /// A range need not repeat what its first part said (RFC 9110 15.3.7).
    pub(super) fn is_continued_by(&self, range: &Response) -> bool {
        let agrees = |validator: &String| {
            let name = if validator.starts_with('"') { ETAG } else { LAST_MODIFIED };
            range.headers().get(name).is_none_or(|it| it == validator)
        };
        self.validator.iter().all(agrees) && [self.coding, Coding::Identity].contains(&Coding::of(range))
    }

    /// Reads what `Display` wrote. The first release wrote only an ETag.
    pub(super) fn read(text: &str) -> Option<Self> {
        let (validator, coding) = text.split_once('\n').unwrap_or((text, "Identity"));
        let is_date = headers::Date::decode(&mut [validator.parse().ok()?].iter()).is_ok();
        let is_whole = is_date || validator.parse::<headers::ETag>().is_ok();
        Some(Self { validator: is_whole.then(|| validator.to_owned()), coding: coding.parse().ok()? })
    }
}
