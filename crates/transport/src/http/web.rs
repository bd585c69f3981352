//! The HTTP client: its trust, its proxy and its timeouts, and exchanges that fit in memory.

use std::time::Duration;

use axum::http::{self, HeaderValue, header::USER_AGENT};
use mcdata_trace::Trace;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use url::Url;

use super::recorder::{Content, Exchange};
use crate::net::{NetError, Trust, resolve};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const EXCHANGE_TIMEOUT: Duration = Duration::from_secs(30);
const MAX_ANSWER: usize = 8 << 20;

pub type Question = http::Request<Vec<u8>>;
pub type Answer = http::Response<Vec<u8>>;

/// How HTTP leaves this machine. No redirect is followed by itself, so a token goes only where it is sent.
#[derive(Clone, Default)]
pub struct Web {
    pub trust: Trust,
    pub proxy: Option<Url>,
    pub trace: Trace,
}

/// The system's resolver, with an error that can be told from others.
struct Resolver;

impl Resolve for Resolver {
    fn resolve(&self, name: Name) -> Resolving {
        Box::pin(async move { Ok(Box::new(resolve(name.as_str(), 0).await?.into_iter()) as Addrs) })
    }
}

impl From<reqwest::Error> for NetError {
    fn from(error: reqwest::Error) -> Self {
        if error.is_timeout() {
            return Self::silent(if error.is_connect() { CONNECT_TIMEOUT } else { EXCHANGE_TIMEOUT });
        }
        Self::behind(&error.without_url())
    }
}

impl Web {
    /// Sends a small request, and reads all of its answer.
    pub async fn ask(&self, question: Question) -> Result<Answer, NetError> {
        let mut request = reqwest::Request::try_from(question)?;
        request.headers_mut().insert(USER_AGENT, HeaderValue::from_static(crate::USER_AGENT));
        *request.timeout_mut() = Some(EXCHANGE_TIMEOUT);
        let body = request.body().and_then(reqwest::Body::as_bytes).unwrap_or_default();
        let exchange = Exchange::start(&self.trace, &request, Content::Whole(body));
        self.exchange(request, &exchange).await.inspect_err(|error| exchange.failed(error))
    }

    async fn exchange(&self, request: reqwest::Request, exchange: &Exchange) -> Result<Answer, NetError> {
        let mut response = self.client_for(request.url()).await?.execute(request).await?;
        let mut answer = Answer::default();
        (*answer.status_mut(), *answer.headers_mut()) = (response.status(), response.headers().clone());
        while let Some(chunk) = response.chunk().await? {
            answer.body_mut().extend(chunk);
            if answer.body().len() > MAX_ANSWER {
                return Err(NetError::Connection("its answer is over the limit of 8 MiB".to_owned()));
            }
        }
        exchange.answered(&response, Content::Whole(answer.body()));
        Ok(answer)
    }

    pub(super) async fn client_for(&self, url: &Url) -> Result<reqwest::Client, NetError> {
        let uses_tls = [url].into_iter().chain(&self.proxy).any(|url| url.scheme() == "https");
        #[expect(clippy::disallowed_methods, reason = "the default has no file to read")]
        let tls = if uses_tls { self.trust.load().await } else { Trust::default().config() };
        let builder = reqwest::Client::builder()
            .tls_backend_preconfigured(tls?)
            // For a proxy's CONNECT. Each request has it already, so that the trace shows it.
            .user_agent(crate::USER_AGENT)
            .dns_resolver(Resolver)
            .redirect(reqwest::redirect::Policy::none())
            .pool_max_idle_per_host(0)
            .connect_timeout(CONNECT_TIMEOUT);
        Ok(match &self.proxy {
            Some(proxy) => builder.proxy(reqwest::Proxy::all(proxy.clone())?).build()?,
            None => builder.no_proxy().build()?,
        })
    }
}
