//! Challenges a client as a registrar and a proxy would (RFC 3261 22, RFC 8760).

use http_auth::parse_challenges;
use mcdata_transport::sip::{Method, Request, Response};
use md5::Md5;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::peer::Peer;
use crate::{access::Algorithm, directory::Directory};

fn hash(algorithm: Algorithm, parts: &[&str]) -> String {
    match algorithm {
        Algorithm::Md5 => hex::encode(Md5::digest(parts.join(":"))),
        Algorithm::Sha256 => hex::encode(Sha256::digest(parts.join(":"))),
    }
}

/// The answer to a request that lacks the right credentials.
pub(crate) fn challenge(directory: &Directory, peer: &Peer, request: &Request) -> Option<Response> {
    let algorithm = directory.network.access.digest.filter(|_| !peer.is_behind_core)?;
    let (realm, nonce) = (directory.psi.host(), &peer.nonce);
    let (status, asking, answering, naming) = match request.method {
        Method::Register => (401, "WWW-Authenticate", "Authorization", "To"),
        _ => (407, "Proxy-Authenticate", "Proxy-Authorization", "From"),
    };
    let is_right = |line| {
        let credentials = parse_challenges(line).ok()?.into_iter().next()?.params;
        let given =
            |name| Some(credentials.iter().find(|it| it.0.eq_ignore_ascii_case(name))?.1.to_unescaped());
        let identity = request.address(naming)?;
        let secret = hash(algorithm, &[identity.user_part(), realm, directory.network.access.password()]);
        let subject = hash(algorithm, &[request.method.as_ref(), &request.uri]);
        let expected = hash(algorithm, &[&secret, nonce, &given("nc")?, &given("cnonce")?, "auth", &subject]);
        Some(given("response")?.as_bytes().ct_eq(expected.as_bytes()).into())
    };
    if request.headers.lines(answering).any(|line| is_right(line) == Some(true)) {
        return None;
    }
    let challenge = format!(r#"Digest realm="{realm}", nonce="{nonce}", algorithm={algorithm}, qop="auth""#);
    Some(Response::new(status).with_header(asking, challenge))
}
