//! The trace through its public interface, and the messages that these tests share.
#![allow(clippy::disallowed_methods, reason = "it tries the codecs themselves")]
#![cfg(test)]

mod captures;
mod explaining;
mod keeping;
mod pasting;

use std::ops::ControlFlow;

use mcdata_trace::{Decoded, Explanation, Field, Findings, Undecodable};

/// An SDS NOTIFICATION: DELIVERED, a time, two IDs, and its sender.
const NOTIFICATION: &str = "0502006968d6c111111111222243338444555555555555aaaaaaaabbbb4ccc8dddeeeeeeeeeeee51000c7369703a626f40782e6f7267";

fn notification() -> Vec<u8> {
    hex::decode(NOTIFICATION).unwrap()
}

/// A MESSAGE with these headers, whose body is mcdata-info and that notification.
fn message(headers: &str) -> Vec<u8> {
    let before = "--b\r\nContent-Type: application/vnd.3gpp.mcdata-info+xml\r\n\r\n\
        <i:mcdatainfo xmlns:i='urn:3gpp:ns:mcdataInfo:1.0'><i:mcdata-Params><i:mcdata-calling-user-id type='Normal'>\
        <i:mcdataURI>sip:b&amp;o@x.org</i:mcdataURI></i:mcdata-calling-user-id></i:mcdata-Params></i:mcdatainfo>\r\n\
        --b\r\nContent-Type: application/vnd.3gpp.mcdata-signalling\r\n\r\n";
    let body = [before.as_bytes(), &notification(), b"\r\n--b--\r\n"].concat();
    let head = format!(
        "MESSAGE sip:al@x.org SIP/2.0\r\nVia: SIP/2.0/TCP x.org;branch=z9hG4bK1\r\nFrom: <sip:s@x.org>;tag=1\r\n\
         To: <sip:al@x.org>\r\n{headers}CSeq: 1 MESSAGE\r\nContent-Type: multipart/mixed;boundary=b\r\n\
         Content-Length: {}\r\n\r\n",
        body.len()
    );
    [head.into_bytes(), body].concat()
}

fn decode_all(input: &[u8]) -> Result<(Vec<Decoded>, Findings), Undecodable> {
    let mut messages = Vec::new();
    let findings = mcdata_trace::decode(input, |message| {
        messages.push(message);
        ControlFlow::Continue(())
    });
    Ok((messages, findings?))
}

fn explain(input: &[u8]) -> Explanation {
    decode_all(input).unwrap().0.remove(0).explanation
}

fn flatten(fields: &[Field]) -> Vec<&Field> {
    fields.iter().flat_map(|field| [field].into_iter().chain(flatten(&field.children))).collect()
}

fn field<'a>(explanation: &'a Explanation, name: &str) -> &'a Field {
    flatten(&explanation.fields).into_iter().find(|field| field.name == name).expect(name)
}
