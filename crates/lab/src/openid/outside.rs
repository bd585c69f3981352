//! Another OpenID provider, whose tokens the lab takes.

use axum::http::Request;
use mcdata_transport::http::Web;
use mcdata_wire::UserId;
use serde::{Deserialize, de::DeserializeOwned};

use crate::directory::Directory;

#[derive(Deserialize)]
pub(crate) struct Endpoints {
    pub(crate) authorization_endpoint: String,
    pub(crate) token_endpoint: String,
    userinfo_endpoint: String,
}

#[derive(Deserialize)]
struct UserInfo {
    mcdata_id: UserId,
}

async fn get<T: DeserializeOwned>(url: &str, token: Option<&str>) -> Option<T> {
    let mut request = Request::get(url);
    if let Some(token) = token {
        request = request.header("Authorization", format!("Bearer {token}"));
    }
    let note = |error: &_| tracing::warn!(%error, "the lab cannot reach its OpenID provider");
    let answer = Web::default().ask(request.body(Vec::new()).ok()?).await.inspect_err(note).ok()?;
    serde_json::from_slice(answer.body()).ok().filter(|_| answer.status().is_success())
}

impl Directory {
    pub(crate) async fn outside_provider(&self) -> Option<Endpoints> {
        let issuer = self.network.access.issuer.as_ref()?.as_str().trim_end_matches('/');
        get(&format!("{issuer}/.well-known/openid-configuration"), None).await
    }

    /// Asks the provider whose a token is, unless that is known. Its answer holds for `token_seconds`.
    pub(crate) async fn learn_of(&self, token: &str) {
        if self.owner_of(token).is_none()
            && let Some(provider) = self.outside_provider().await
            && let Some(UserInfo { mcdata_id }) = get(&provider.userinfo_endpoint, Some(token)).await
        {
            self.sign_ins.admit(token, mcdata_id, self.network.access.token_lifetime());
        }
    }
}
