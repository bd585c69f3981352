//! Challenges a client as a registrar and a proxy would (RFC 3261 22, RFC 8760).

use http_auth::parse_challenges;
use mcdata_transport::sip::{Method, Request, Response};
use md5::Md5;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::peer::Peer;
use crate::{access::Algorithm, server::Server};

fn hash(algorithm: Algorithm, parts: &[&str]) -> String {
    match algorithm {
        Algorithm::Md5 => hex::encode(Md5::digest(parts.join(":"))),
        Algorithm::Sha256 => hex::encode(Sha256::digest(parts.join(":"))),
    }
}

impl Server {
    /// The answer to a request that lacks the right credentials.
    pub(crate) fn challenge(&self, peer: &Peer, request: &Request) -> Option<Response> {
        let algorithm = self.directory.network.access.digest.filter(|_| !peer.is_behind_core)?;
        let (status, asking, answering) = match request.method {
            Method::Register => (401, "WWW-Authenticate", "Authorization"),
            _ => (407, "Proxy-Authenticate", "Proxy-Authorization"),
        };
        if request
            .headers
            .lines(answering)
            .any(|it| self.is_right(it, algorithm, peer, request) == Some(true))
        {
            return None;
        }
        let (realm, nonce) = (self.directory.psi.host(), &peer.nonce);
        let challenge =
            format!(r#"Digest realm="{realm}", nonce="{nonce}", algorithm={algorithm}, qop="auth""#);
        Some(Response::new(status).with_header(asking, challenge))
    }

    fn is_right(
        &self,
        credentials: &str,
        algorithm: Algorithm,
        peer: &Peer,
        request: &Request,
    ) -> Option<bool> {
        let credentials = parse_challenges(credentials).ok()?.into_iter().next()?;
        let given = |name: &str| {
            credentials
                .params
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
                .map(|(_, it)| it.to_unescaped())
        };
        let identity = request.address(if request.method == Method::Register { "To" } else { "From" })?;
        let secret = hash(
            algorithm,
            &[identity.user_part(), self.directory.psi.host(), self.directory.network.access.password()],
        );
        let subject = hash(algorithm, &[request.method.as_ref(), &request.uri]);
        let expected =
            hash(algorithm, &[&secret, &peer.nonce, &given("nc")?, &given("cnonce")?, "auth", &subject]);
        Some(given("response")?.as_bytes().ct_eq(expected.as_bytes()).into())
    }
}
