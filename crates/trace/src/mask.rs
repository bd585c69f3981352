//! Overwrites tokens, passwords and private keys. Each keeps its length, so that the message still reads.

use std::{ops::Range, sync::LazyLock};

use memchr::{
    memchr, memchr_iter,
    memmem::{self, Finder},
};

use crate::Protocol;

const SECRET_HEADERS: [&[u8]; 4] = [b"Authorization", b"Proxy-Authorization", b"Cookie", b"Set-Cookie"];
/// In a query, a form or JSON.
const SECRET_KEYS: [&str; 8] = [
    "access_token",
    "refresh_token",
    "id_token",
    "token",
    "code",
    "code_verifier",
    "password",
    "client_secret",
];
/// The end of the element's name, for MCData and for MCPTT.
static TOKEN_ELEMENT: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("-access-token"));
const KEY_ELEMENTS: [&str; 2] = ["UserDecryptKey", "UserSigningKeySSK"];

pub(crate) fn mask(protocol: Protocol, octets: &mut [u8]) {
    let mut secrets = Vec::new();
    in_headers(octets, &mut secrets);
    in_xml(octets, &TOKEN_ELEMENT, &mut secrets);
    if protocol == Protocol::Http {
        KEY_ELEMENTS.iter().for_each(|name| in_xml(octets, &Finder::new(name), &mut secrets));
        SECRET_KEYS.iter().for_each(|key| after_key(octets, key, &mut secrets));
    }
    for secret in secrets {
        let hidden = octets.get_mut(secret).unwrap_or_default().iter_mut();
        hidden.filter(|octet| !octet.is_ascii_whitespace()).for_each(|octet| *octet = b'*');
    }
}

fn from(octets: &[u8], start: usize) -> &[u8] {
    octets.get(start..).unwrap_or_default()
}

fn until(octets: &[u8], start: usize, ends: &[u8]) -> Range<usize> {
    start..start + from(octets, start).iter().take_while(|octet| !ends.contains(octet)).count()
}

fn in_headers(octets: &[u8], secrets: &mut Vec<Range<usize>>) {
    for start in memchr_iter(b'\n', octets).map(|at| at + 1) {
        let rest = from(octets, start);
        if matches!(rest, [b'\r' | b'\n', ..]) {
            return;
        }
        let is_named = |name: &&&[u8]| rest.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name));
        let Some(name) = SECRET_HEADERS.iter().find(is_named) else { continue };
        let is_folded = |&at: &usize| matches!(rest.get(at + 1), Some(b' ' | b'\t'));
        let end = memchr_iter(b'\n', rest).find(|at| !is_folded(at)).unwrap_or(rest.len());
        let line = rest.get(..end).unwrap_or_default().to_ascii_lowercase();
        let after = |word: &str| memmem::find(&line, word.as_bytes()).map(|at| start + at + word.len());
        // A digest's other parameters are what a tester needs. With the response, a password could be guessed.
        secrets.push(match (after("digest "), after("response=\""), after("bearer ")) {
            (Some(_), Some(response), _) => until(octets, response, b"\""),
            (.., scheme) => scheme.or(after(":")).unwrap_or(start + name.len())..start + end,
        });
    }
}

fn in_xml(octets: &[u8], element: &Finder<'_>, secrets: &mut Vec<Range<usize>>) {
    let mut tags = element.find_iter(octets);
    while let Some(mut at) = tags.next() {
        let end = tags.next().unwrap_or(octets.len());
        while let Some(text) = memchr(b'>', from(octets, at)).map(|it| at + it + 1).filter(|&it| it < end) {
            let text = until(octets, text, b"<");
            at = text.end;
            secrets.push(text);
        }
    }
}

fn after_key(octets: &[u8], key: &str, secrets: &mut Vec<Range<usize>>) {
    for at in memmem::find_iter(octets, key) {
        let (before, rest) = (at.checked_sub(1).and_then(|it| octets.get(it)), from(octets, at + key.len()));
        match (before, rest) {
            (Some(b'?' | b'&' | b'#' | b'\n'), [b'=', ..]) => {
                secrets.push(until(octets, at + key.len() + 1, b"& \r\n"))
            }
            (Some(b'"'), [b'"', rest @ ..]) => {
                if let [b':', rest @ ..] = rest.trim_ascii_start()
                    && let [b'"', value @ ..] = rest.trim_ascii_start()
                {
                    secrets.push(until(octets, octets.len() - value.len(), b"\""));
                }
            }
            _ => {}
        }
    }
}
