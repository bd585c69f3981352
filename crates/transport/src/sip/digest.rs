//! Answers a proxy's or a registrar's challenges (RFC 3261 22, RFC 7616, RFC 8760).
//!
//! Not by a library for HTTP, which takes no realm or user that is not ASCII, where SIP takes UTF-8.

use std::collections::BTreeMap;

use mcdata_wire::{header, msrp::new_id};
use md5::Md5;
use sha2::{Digest as _, Sha256, Sha512_256};

use super::{Method, Request, Response};

const MAX_CHALLENGES: usize = 8;

pub(super) struct Digest {
    user: String,
    password: String,
    /// Answered with every later request of their kind, which saves each a round trip.
    challenges: Vec<(Scope, Challenge)>,
}

/// Who challenged, and what for.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Scope {
    answer_header: &'static str,
    realm: String,
    is_registration: bool,
}

struct Challenge {
    parameters: BTreeMap<String, String>,
    hash: fn(&[u8]) -> String,
    qop: Option<&'static str>,
    own_nonce: String,
    count: u32,
}

impl Challenge {
    /// Gives `None` for one that cannot be answered.
    fn read(parameters: BTreeMap<String, String>) -> Option<Self> {
        let algorithm = parameters.get("algorithm").map_or("md5".to_owned(), |it| it.to_lowercase());
        let hash: fn(&[u8]) -> _ = match algorithm.trim_end_matches("-sess") {
            "md5" => |it| hex::encode(Md5::digest(it)),
            "sha-256" => |it| hex::encode(Sha256::digest(it)),
            "sha-512-256" => |it| hex::encode(Sha512_256::digest(it)),
            _ => return None,
        };
        let qop = match parameters.get("qop").filter(|it| !it.is_empty()) {
            Some(offered) => {
                let is_offered =
                    |qop: &&str| offered.split(',').any(|it| it.trim().eq_ignore_ascii_case(qop));
                Some(["auth", "auth-int"].into_iter().find(is_offered)?)
            }
            None => None,
        };
        parameters.contains_key("nonce").then(|| Self {
            parameters,
            hash,
            qop,
            own_nonce: new_id(),
            count: 0,
        })
    }

    fn get(&self, name: &str) -> &str {
        self.parameters.get(name).map_or("", String::as_str)
    }

    fn says(&self, name: &str) -> bool {
        self.get(name).eq_ignore_ascii_case("true")
    }

    fn is_weak(&self) -> bool {
        !self.get("algorithm").starts_with(['S', 's'])
    }

    fn answer(&mut self, user: &str, password: &str, method: &str, uri: &str, body: &[u8]) -> String {
        self.count += 1;
        let hash = |parts: &[&str]| (self.hash)(parts.join(":").as_bytes());
        let (realm, nonce, count) = (self.get("realm"), self.get("nonce"), format!("{:08x}", self.count));
        let is_for_session = self.get("algorithm").to_lowercase().ends_with("-sess");
        let secret = hash(&[user, realm, password]);
        let secret = if is_for_session { hash(&[&secret, nonce, &self.own_nonce]) } else { secret };
        let subject = match self.qop {
            Some("auth-int") => hash(&[method, uri, &(self.hash)(body)]),
            _ => hash(&[method, uri]),
        };
        let response = match self.qop {
            Some(qop) => hash(&[&secret, nonce, &count, &self.own_nonce, qop, &subject]),
            None => hash(&[&secret, nonce, &subject]),
        };
        let user = if self.says("userhash") { &hash(&[user, realm]) } else { user };
        let quoted =
            |name, value: &str| format!("{name}=\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""));
        let always =
            [("username", user), ("realm", realm), ("nonce", nonce), ("uri", uri), ("response", &response)];
        let mut parts = Vec::from(always.map(|(name, value)| quoted(name, value)));
        parts.extend(self.parameters.get("algorithm").map(|it| format!("algorithm={it}")));
        parts.extend(self.parameters.get("opaque").map(|it| quoted("opaque", it)));
        parts.extend((is_for_session || self.qop.is_some()).then(|| quoted("cnonce", &self.own_nonce)));
        parts.extend(self.qop.map(|qop| format!("qop={qop}, nc={count}")));
        parts.extend(self.says("userhash").then(|| "userhash=true".to_owned()));
        format!("Digest {}", parts.join(", "))
    }
}

impl Response {
    /// The scheme or algorithm that a 401 or 407 asks for, if it has no challenge that can be answered.
    pub fn unknown_challenge(&self) -> Option<String> {
        let lines = || self.headers.lines("WWW-Authenticate").chain(self.headers.lines("Proxy-Authenticate"));
        let algorithm = lines().flat_map(header::digests).find_map(|mut it| it.remove("algorithm"));
        let is_answerable = lines().flat_map(header::digests).any(|it| Challenge::read(it).is_some());
        algorithm.or(lines().next()?.split(' ').next().map(str::to_owned)).filter(|_| !is_answerable)
    }
}

impl Digest {
    pub(super) fn new(user: &str, password: &str) -> Self {
        Self { user: user.to_owned(), password: password.to_owned(), challenges: Vec::new() }
    }

    pub(super) fn has_challenges(&self) -> bool {
        !self.challenges.is_empty()
    }

    pub(super) fn sign(&mut self, request: &mut Request) {
        let Request { method, uri, headers, body, .. } = request;
        let is_registration = *method == Method::Register;
        for (scope, challenge) in
            self.challenges.iter_mut().filter(|it| it.0.is_registration == is_registration)
        {
            headers.push(
                scope.answer_header,
                &challenge.answer(&self.user, &self.password, method.as_ref(), uri, body),
            );
        }
    }

    /// Takes the strongest challenge of each realm in a response, and says whether to try again. `answered` gathers one
    /// request's challenges: the same one again means that the password is wrong, unless its nonce has only gone stale.
    pub(super) fn learn(&mut self, method: Method, response: &Response, answered: &mut Vec<Scope>) -> bool {
        let (header, answer_header) = match response.status {
            401 => ("WWW-Authenticate", "Authorization"),
            407 => ("Proxy-Authenticate", "Proxy-Authorization"),
            _ => return false,
        };
        let mut offered: Vec<_> =
            response.headers.lines(header).flat_map(header::digests).filter_map(Challenge::read).collect();
        offered.sort_by_key(|it| (it.get("realm").to_owned(), it.is_weak()));
        offered.dedup_by_key(|it| it.get("realm").to_owned());
        let mut is_worth_answering = false;
        for challenge in offered {
            let realm = challenge.get("realm").to_owned();
            let scope = Scope { answer_header, realm, is_registration: method == Method::Register };
            is_worth_answering |= challenge.says("stale") || !answered.contains(&scope);
            self.challenges.retain(|(it, _)| *it != scope);
            self.challenges.insert(0, (scope.clone(), challenge));
            answered.push(scope);
        }
        self.challenges.truncate(MAX_CHALLENGES);
        is_worth_answering
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(line: &str) -> Option<BTreeMap<String, String>> {
        let mut challenge = header::digests(line).into_iter().find_map(Challenge::read)?;
        challenge.own_nonce = "c".to_owned();
        header::digests(&challenge.answer("zoë", "p", "MESSAGE", "sip:a", b"body")).pop()
    }

    /// The responses are worked out from the formulas of RFC 7616 3.4, with Python's hashlib.
    #[test]
    fn a_challenge_is_answered_in_each_lawful_spelling() {
        for (line, response) in [
            (r#"Digest realm="r",nonce="n""#, "96552e6de738"),
            (r#"digest Realm = "r" ,  NONCE = n, Algorithm=md5, opaque="", qop=auth"#, "ce9d9c25da37"),
            (r#"Basic realm="x", Digest realm="r", nonce="n", qop="auth-int""#, "b57b38a778e0"),
            (r#"Digest realm="Sécurité, \"Nord\" <1>", nonce="n", qop="auth""#, "5dc9a45ad683"),
            (
                r#"Digest realm="r", nonce="n", algorithm="Sha-256-SESS", qop="auth-int, AUTH", other=1"#,
                "f66b5be88551",
            ),
            (
                r#"Digest realm="r", nonce="n", algorithm=SHA-512-256, qop="auth", userhash=true"#,
                "3262babb58c6",
            ),
        ] {
            let answer = answer(line).unwrap();
            assert!(answer["response"].starts_with(response), "{line}");
            for name in ["realm", "nonce", "opaque", "algorithm"] {
                assert_eq!(answer.get(name), header::digests(line).pop().unwrap().get(name), "{line}");
            }
        }
        for (line, unknown) in [
            ("Digest nonce=n, algorithm=AKAv1-MD5", Some("AKAv1-MD5")),
            ("Basic realm=r", Some("Basic")),
            ("Digest nonce=n", None),
        ] {
            assert_eq!(
                Response::new(401).with_header("WWW-Authenticate", line).unknown_challenge().as_deref(),
                unknown
            );
        }
        assert_eq!(answer(r#"Digest realm="r", nonce="n", qop="other""#), None);
    }

    #[test]
    fn each_realm_is_answered_once_by_its_strongest_algorithm() {
        let (mut digest, mut answered) = (Digest::new("u", "p"), Vec::new());
        let lines = ["realm=a, nonce=1", "realm=a, nonce=2, algorithm=SHA-256", "realm=b, nonce=3"];
        let with =
            |response: Response, line| response.with_header("Proxy-Authenticate", format!("Digest {line}"));
        let response = lines.into_iter().fold(Response::new(407), with);

        assert_eq!([(); 2].map(|()| digest.learn(Method::Message, &response, &mut answered)), [true, false]);
        assert_eq!(Vec::from_iter(digest.challenges.iter().map(|it| it.1.get("nonce"))), ["3", "2"]);
    }
}
