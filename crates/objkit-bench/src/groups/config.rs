//! Loading a program's settings from two files and the environment.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use figment::Figment;
use figment::providers::{Env, Format, Yaml};
use serde::{Deserialize, Serialize};

use super::{VARIABLE_PREFIX, VARIABLES};
use crate::harness::{Bench, Peer, Side, Table};

const SERVICES: usize = 160;

#[derive(Deserialize, Serialize)]
pub(super) struct Settings {
    services: BTreeMap<String, Service>,
}

#[derive(Deserialize, Serialize)]
struct Service {
    image: String,
    enabled: bool,
    port: u16,
    replicas: u32,
    args: Vec<String>,
    limits: Limits,
    labels: BTreeMap<String, String>,
}

#[derive(Deserialize, Serialize)]
struct Limits {
    cpu: f64,
    memory: String,
}

/// The YAML of [`Settings`] with so many services.
pub(super) fn services(count: usize) -> String {
    format!("services:\n{}", (0..count).map(service).collect::<String>())
}

fn service(n: usize) -> String {
    format!(
        "  # Service number {n}.
  s{n}:
    image: \"team/service-{n}:1.{n}\"
    enabled: true
    port: {}
    replicas: 2
    args:
      - --verbose
      - --name=s{n}
    limits:
      cpu: 0.5
      memory: 256Mi
    labels:
      tier: backend
",
        8000 + n
    )
}

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Config");
    let base = services(SERVICES);
    let work =
        format!("{} kB of YAML, an override and five variables, into a struct", base.len() / 1000);
    let base = &bench.data.derived("base.yaml", || Ok(base))?;
    let local = "services:\n  s0:\n    replicas: 5\n    limits:\n      cpu: 1.5\n";
    let local = &bench.data.derived("local.yaml", || Ok(local.into()))?;
    let side = |load: fn(&Path, &Path) -> Result<Settings>| {
        Side::staged(
            || (),
            move |()| load(base, local),
            |(), settings| {
                let replicas = |name: &str| settings.services[name].replicas;
                let is_layered =
                    replicas("s0") == 5 && replicas("s1").to_string() == VARIABLES[0].1;
                ensure!(is_layered, "the override or a variable was not read");
                Ok(serde_json::to_value(settings)?)
            },
        )
    };
    let peers = [Peer::new("Figment", side(by_figment)), Peer::new("config", side(by_config))];
    table.race("load", &work, side(by_objkit), peers.map(|peer| peer.beat_by(2.0)))
}

fn by_objkit(base: &Path, local: &Path) -> Result<Settings> {
    let builder = objkit::config::Config::builder().file(base).file(local).env(VARIABLE_PREFIX);
    Ok(builder.load()?.extract()?)
}

fn by_figment(base: &Path, local: &Path) -> Result<Settings> {
    let files = Figment::from(Yaml::file_exact(base)).merge(Yaml::file_exact(local));
    Ok(files.merge(Env::prefixed(&format!("{VARIABLE_PREFIX}__")).split("__")).extract()?)
}

fn by_config(base: &Path, local: &Path) -> Result<Settings> {
    let builder = config::Config::builder()
        .add_source(config::File::from(base))
        .add_source(config::File::from(local))
        .add_source(config::Environment::with_prefix(VARIABLE_PREFIX).separator("__"));
    Ok(builder.build()?.try_deserialize()?)
}
