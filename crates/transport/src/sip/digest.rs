//! Answers a proxy's or a registrar's challenges (RFC 3261 22, RFC 8760).

use http_auth::{
    ChallengeRef, DigestClient, ParamValue, PasswordParams,
    digest::{Algorithm, Qop},
};

use super::{Method, Request, Response};

const ALGORITHMS: [&str; 6] =
    ["MD5", "MD5-sess", "SHA-256", "SHA-256-sess", "SHA-512-256", "SHA-512-256-sess"];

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

/// An algorithm's name may be in any letter case (RFC 3261 7.3.1), but the library knows only one.
fn client_for(mut challenge: ChallengeRef<'_>) -> Option<DigestClient> {
    for (_, value) in challenge.params.iter_mut().filter(|it| it.0.eq_ignore_ascii_case("algorithm")) {
        *value =
            ParamValue::new(0, ALGORITHMS.iter().find(|it| it.eq_ignore_ascii_case(value.as_escaped()))?);
    }
    DigestClient::try_from(&challenge).ok()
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
        let usable = offered.flatten().filter_map(client_for);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_challenge_is_taken_in_each_lawful_spelling() {
        use Algorithm::{Md5, Sha256};
        for (text, algorithm) in [
            (r#"Digest realm="r",nonce="n""#, Some(Md5)),
            (r#"digest Realm = "r" ,  NONCE = "n", Algorithm=md5"#, Some(Md5)),
            (
                r#"Digest realm="r", nonce="n", algorithm="Sha-256-SESS", qop="auth-int, AUTH", other=1"#,
                Some(Sha256),
            ),
            (r#"Digest realm="r", nonce="n", algorithm=AKAv1-MD5"#, None),
        ] {
            let client = client_for(http_auth::parse_challenges(text).unwrap().remove(0));
            assert_eq!(client.map(|it| it.algorithm()), algorithm, "{text}");
        }
    }
}
