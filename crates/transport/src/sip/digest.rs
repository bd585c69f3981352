//! Answers a proxy's or a registrar's challenges (RFC 3261 22, RFC 8760).

use http_auth::{
    DigestClient, PasswordParams,
    digest::{Algorithm, Qop},
};

use super::{Method, Request, Response};

pub(super) struct Digest {
    user: String,
    password: String,
    /// Answered with every later request of their kind, which saves each a round trip.
    challenges: Vec<(Scope, DigestClient)>,
}

/// Who challenged, and what for.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Scope {
    answer_header: &'static str,
    realm: String,
    is_registration: bool,
}

impl Digest {
    pub(super) fn new(user: &str, password: &str) -> Self {
        Self { user: user.to_owned(), password: password.to_owned(), challenges: Vec::new() }
    }

    pub(super) fn has_challenges(&self) -> bool {
        !self.challenges.is_empty()
    }

    pub(super) fn sign(&mut self, request: &mut Request) {
        let is_registration = request.method == Method::Register;
        for (scope, client) in self.challenges.iter_mut().filter(|it| it.0.is_registration == is_registration)
        {
            let parameters = PasswordParams {
                username: &self.user,
                password: &self.password,
                uri: &request.uri,
                method: request.method.as_ref(),
                body: (!(client.qop() & Qop::Auth)).then_some(&request.body),
            };
            if let Ok(answer) = client.respond(&parameters) {
                request.headers.push(scope.answer_header, &answer);
            }
        }
    }

    /// Takes a response's challenge, and says whether to try again. `answered` gathers one request's challenges: the
    /// same one again means that the password is wrong, unless its nonce has only gone stale.
    pub(super) fn learn(&mut self, method: Method, response: &Response, answered: &mut Vec<Scope>) -> bool {
        let (header, answer_header) = match response.status {
            401 => ("WWW-Authenticate", "Authorization"),
            407 => ("Proxy-Authenticate", "Proxy-Authorization"),
            _ => return false,
        };
        let offered =
            response.headers.lines(header).filter_map(|line| http_auth::parse_challenges(line).ok());
        let usable = offered.flatten().filter_map(|challenge| DigestClient::try_from(&challenge).ok());
        let Some(client) = usable.min_by_key(|client| client.algorithm() == Algorithm::Md5) else {
            return false;
        };
        let is_registration = method == Method::Register;
        let scope = Scope { answer_header, realm: client.realm().to_owned(), is_registration };
        let is_worth_answering = client.stale() || !answered.contains(&scope);
        self.challenges
            .retain(|(it, _)| it.answer_header != answer_header || it.is_registration != is_registration);
        self.challenges.push((scope.clone(), client));
        answered.push(scope);
        is_worth_answering
    }
}
