//! Stands in for a person at the lab's sign-in page.

use std::path::PathBuf;

use mcdata_transport::{
    http::{Question, Web},
    net::Trust,
};

fn visit(url: &str) -> Question {
    let mut question = Question::default();
    *question.uri_mut() = url.parse().unwrap();
    question
}

/// Fills the page in, and follows it back to the console, while the story goes on.
pub(crate) fn sign_in(page: &str, name: &str, authorities: Option<PathBuf>) {
    let certificate = authorities.as_ref().map(|it| it.with_file_name("client.pem")).filter(|it| it.exists());
    let web = Web { trust: Trust { authorities, certificate, key: None }, proxy: None };
    let mut form = visit(page).map(|_| format!("user={name}&password=simulation").into_bytes());
    *form.method_mut() = reqwest::Method::POST;
    form.headers_mut().insert("Content-Type", "application/x-www-form-urlencoded".parse().unwrap());
    tokio::spawn(async move {
        let answer = web.ask(form).await.unwrap();
        _ = web.ask(visit(answer.headers()["Location"].to_str().unwrap())).await;
    });
}
