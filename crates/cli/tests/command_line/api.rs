//! `serve`, by its OpenAPI document and its example.

use std::{
    io::{Read, Write},
    net::TcpStream,
    process::Command,
};

use boon::{Compiler, Schemas};
use serde_json::{Value, json};

use crate::bench::{Bench, Running};

pub(crate) fn serve(bench: &Bench, user: &str) -> (Running, [String; 2]) {
    let server = Running::start(bench.as_user(user, &["serve", "--json"]));
    let serving = server.event("serving");
    (server, ["origin", "token"].map(|key| serving[key].as_str().unwrap().to_owned()))
}

pub(crate) fn ask(access: &[String; 2], line: &str, body: &str) -> Value {
    try_to_ask(access, line, body).unwrap()
}

/// Gives `None` if the server has gone.
pub(crate) fn try_to_ask([origin, token]: &[String; 2], line: &str, body: &str) -> Option<Value> {
    let host = origin.strip_prefix("http://").unwrap();
    let (mut stream, mut answer) = (TcpStream::connect(host).ok()?, String::new());
    let headers = format!(
        "Host: {host}\r\nAuthorization: Bearer {token}\r\nConnection: close\r\nContent-Length: {}",
        body.len()
    );
    write!(stream, "{line} HTTP/1.1\r\n{headers}\r\n\r\n{body}").ok()?;
    stream.read_to_string(&mut answer).ok()?;
    serde_json::from_str(answer.split_once("\r\n\r\n")?.1).ok()
}

#[test]
fn the_example_script_sends_a_radio_check_and_prints_who_has_it() {
    let bench = Bench::start();
    let (_server, access) = serve(&bench, "desk");
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/radio-check.mjs");

    let output = Command::new("node").arg(script).args(access).output().expect("node is needed");

    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "sip:e1@mc.example delivered\nsip:e2@mc.example delivered\n"
    );
}

#[test]
fn real_commands_replies_and_events_fit_the_openapi_document_and_wrong_ones_do_not() {
    let bench = Bench::start();
    bench.write("plan.txt", "plan");
    let events = bench.run("send-file --group north@mc.example plan.txt --wait 600").1;
    let (_server, access) = serve(&bench, "desk");
    let document = ask(&access, "GET /api/openapi.json", "");
    assert_eq!(document, bench.run_bare(&["openapi"]).1[0]);
    let (mut compiler, mut schemas) = (Compiler::new(), Schemas::new());
    compiler.add_resource("urn:openapi", document).unwrap();
    let [command, reply, event] = ["Command", "Reply", "Event"].map(|name| {
        compiler.compile(&format!("urn:openapi#/components/schemas/{name}"), &mut schemas).unwrap()
    });
    let assert_fits = |value: &Value, schema| {
        schemas.validate(value, schema).unwrap_or_else(|error| panic!("{value}\n{error:#}"))
    };

    events.iter().for_each(|it| assert_fits(it, event));
    let bare = ["session", "history", "parties", "emergencies", "names", "verify", "lab-units", "suite"]
        .map(|it| json!({ "command": it }));
    for order in bare.into_iter().chain([
        json!({ "command": "send-text", "to": { "kind": "user", "id": "sip:e1@mc.example" }, "text": "Hello" }),
        json!({ "command": "recipients", "item": 1 }),
        json!({ "command": "find", "filter": {} }),
        json!({ "command": "overview", "filter": {} }),
        json!({ "command": "faults", "order": { "order": "set", "fault": { "fault": "delay", "milliseconds": 1 } } }),
        json!({ "command": "decode", "text": "0a01b1" }),
        json!({ "command": "trace", "filter": {} }),
    ]) {
        assert_fits(&order, command);
        assert_fits(&ask(&access, "POST /api/command", &order.to_string()), reply);
    }
    for wrong in
        [json!({ "command": "send-text", "incident": "Fire" }), json!({ "command": "item", "item": "one" })]
    {
        assert!(schemas.validate(&wrong, command).is_err(), "{wrong}");
    }
}
