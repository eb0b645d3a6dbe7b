//! Tests of base-config through its public API.

mod buffered;
mod environment;
mod extract;
mod fields;
mod files;
mod layers;
mod limits;
mod numbers;
mod overrides;
mod placeholders;
mod provenance;
mod reading;
mod round_trip;
mod secrets;
mod spellings;
mod swallowed;
#[cfg(all(feature = "ini", feature = "properties"))]
mod text_layers;

use base_config::{Builder, Config, Error};
use serde_json::Value;

const BASE: &str = r#"db:
  host: localhost
  port: 5432
  poolSize: 5
  url: "postgres://${parent.host}:${parent.port}/shop"
port: ${root.db.port}
version: "1.0"
ci: ${{ github.sha }} ${HOME}
"#;
const PROD: &str = "# production\n[db]\nhost = \"db.example.org\"\n";

/// A builder that does not see the process's variables.
fn builder() -> Builder {
    Config::builder().variables([("UNUSED", "")])
}

/// Layers named `1.yaml`, `2.yaml` and so on.
fn stack(layers: &[&str]) -> Builder {
    let add = |builder: Builder, (nth, text): (usize, &&str)| {
        builder.text(format!("{}.yaml", nth + 1), *text)
    };
    layers.iter().enumerate().fold(builder(), add)
}

/// These layers, and variables with the prefix `APP`.
fn with(layers: &[&str], variables: &[(&str, &str)]) -> Builder {
    stack(layers).env("APP").variables(variables.iter().copied())
}

fn resolve(builder: Builder) -> Result<Value, Error> {
    builder.load()?.extract()
}

#[track_caller]
fn at(builder: Builder, path: &str) -> Value {
    builder.load().unwrap().get(path).unwrap()
}

#[track_caller]
fn error(builder: Builder) -> String {
    resolve(builder).unwrap_err().to_string()
}
