//! Challenges a client as a registrar and a proxy would (RFC 3261 22, RFC 8760).

use mcdata_steering::Habit;
use mcdata_transport::sip::{Method, Request, Response};
use mcdata_wire::header;
use md5::Md5;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use crate::{access::Algorithm, directory::Directory, server::Peer};

const ODD_REALM: &str = "Sécurité civile, a simulation";

fn hash(algorithm: Algorithm, parts: &[&str]) -> String {
    match algorithm {
        Algorithm::Md5 => hex::encode(Md5::digest(parts.join(":"))),
        Algorithm::Sha256 => hex::encode(Sha256::digest(parts.join(":"))),
    }
}

/// The answer to a request that lacks the right credentials.
pub(crate) fn challenge(directory: &Directory, peer: &Peer, request: &Request) -> Option<Response> {
    let algorithm = directory.network.access.digest.filter(|_| !peer.is_behind_core)?;
    let (realms, nonce) = ([directory.psi.host(), ODD_REALM], &peer.nonce);
    let (status, asking, answering, naming) = match request.method {
        Method::Register => (401, "WWW-Authenticate", "Authorization", "To"),
        _ => (407, "Proxy-Authenticate", "Proxy-Authorization", "From"),
    };
    let is_right = |line| {
        let credentials = header::digests(line).pop()?;
        let given = |name| credentials.get(name);
        let realm = given("realm").filter(|it| realms.contains(&it.as_str()))?;
        let identity = request.address(naming)?;
        let secret = hash(algorithm, &[identity.user_part(), realm, directory.network.access.password()]);
        let subject = hash(algorithm, &[request.method.as_ref(), &request.uri]);
        let expected = hash(algorithm, &[&secret, nonce, given("nc")?, given("cnonce")?, "auth", &subject]);
        Some(given("response")?.as_bytes().ct_eq(expected.as_bytes()).into())
    };
    if request.headers.lines(answering).any(|line| is_right(line) == Some(true)) {
        return None;
    }
    let challenge = match request.address(naming) {
        Some(user) if directory.faults.shows(&user.clone().into(), Habit::OddChallenge) => {
            format!(
                r#"DIGEST Realm = "{ODD_REALM}",NONCE="{nonce}" , qop="auth-int, auth", algorithm={}"#,
                algorithm.to_string().to_lowercase()
            )
        }
        _ => format!(
            r#"Digest realm="{}", nonce="{nonce}", algorithm={algorithm}, qop="auth""#,
            directory.psi.host()
        ),
    };
    Some(Response::new(status).with_header(asking, challenge))
}
