//! Stands in for a person at the lab's sign-in page.

use axum::http::{Request, header};
use mcdata_transport::http::Web;
use url::form_urlencoded;

#[derive(Clone)]
pub struct Browser {
    pub(crate) web: Web,
    pub(crate) password: String,
}

impl Browser {
    /// Fills the page in and follows it back to the console, on a task of its own.
    pub fn sign_in(&self, page: &str, user: &str) {
        let fields = [("user", user), ("password", &self.password)];
        let form = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        let post = Request::post(page)
            .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded")
            .body(form.into());
        let web = self.web.clone();
        tokio::spawn(async move {
            let answer = web.ask(post.ok()?).await.ok()?;
            let back = answer.headers().get(header::LOCATION)?.to_str().ok()?;
            web.ask(Request::get(back).body(Vec::new()).ok()?).await.ok()
        });
    }
}
