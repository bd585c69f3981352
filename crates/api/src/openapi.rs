//! The OpenAPI document. Its schemas are generated from the types that the routes read and write.

use mcdata_desk::{Command, Event, ItemKey, LocalFile, Problem, Reply};
use schemars::{
    Schema,
    generate::{Contract, SchemaSettings},
};
use serde_json::{Value, json};

pub fn openapi() -> Value {
    let schemas = |contract| {
        let settings = SchemaSettings::draft2020_12().with(|settings| {
            (settings.contract, settings.definitions_path) = (contract, "/components/schemas".into());
        });
        settings.into_generator()
    };
    let mut generator = schemas(Contract::Serialize);
    let (reply, event) = (generator.subschema_for::<Reply>(), generator.subschema_for::<Event>());
    let (problem, file) = (generator.subschema_for::<Problem>(), generator.subschema_for::<LocalFile>());
    let mut components = generator.take_definitions(true);
    // A type that goes both ways takes the looser form in which it is read.
    let mut generator = schemas(Contract::Deserialize);
    let (command, item) = (generator.subschema_for::<Command>(), generator.subschema_for::<ItemKey>());
    components.extend(generator.take_definitions(true));

    let as_json = |description: &str, schema: &Schema| json!({ "description": description, "content": { "application/json": { "schema": schema } } });
    let octets = json!({ "description": "The file's octets", "content": { "application/octet-stream": {} } });
    let failure = as_json(
        "It was not carried out: 400 if it cannot be read, 422 if it cannot be done, 503 at a limit",
        &problem,
    );
    let responses = |status: &str, success: Value| {
        json!({ status: success, "400": failure, "422": failure, "500": failure, "503": failure,
            "401": { "description": "The token is missing or wrong" },
            "403": { "description": "Host or Origin is not the server's own" } })
    };
    json!({
        "openapi": "3.1.0",
        "info": { "title": "MCData Console", "version": env!("CARGO_PKG_VERSION"),
            "description": "What `mcdata serve` offers on loopback. It prints its origin and its token." },
        "security": [{ "token": [] }],
        "paths": {
            "/api/command": { "post": { "operationId": "command", "summary": "Carry out a command",
                "requestBody": as_json("The command", &command), "responses": responses("200", as_json("Its reply", &reply)) } },
            "/api/events": { "get": { "operationId": "events", "summary": "Open a WebSocket with an event in each frame",
                "responses": responses("101", as_json("Each frame", &event)) } },
            "/api/files": { "post": { "operationId": "stageFile", "summary": "Store a file, to send it by its path",
                "parameters": [{ "name": "name", "in": "query", "required": true, "schema": { "type": "string" } }],
                "requestBody": octets, "responses": responses("200", as_json("Where it is", &file)) } },
            "/api/files/{item}": { "get": { "operationId": "downloadFile", "summary": "Download an item's file",
                "parameters": [{ "name": "item", "in": "path", "required": true, "schema": item }],
                "responses": responses("200", octets.clone()) } },
            "/api/openapi.json": { "get": { "operationId": "openApi", "summary": "This document",
                "responses": responses("200", as_json("The document", &true.into())) } },
        },
        "components": { "schemas": components, "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } } },
    })
}
