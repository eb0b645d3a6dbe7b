//! Reading a file into a struct.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::config::{Settings, services};
use crate::harness::{Bench, Peer, Side, Table};
use crate::settings::project_file;

#[derive(Deserialize, Serialize)]
struct Lock {
    version: u32,
    package: Vec<Package>,
    #[serde(default)]
    metadata: BTreeMap<String, String>,
}

#[derive(Deserialize, Serialize)]
struct Package {
    name: String,
    version: String,
    source: Option<String>,
    checksum: Option<String>,
    #[serde(default)]
    dependencies: Vec<String>,
}

pub(super) fn rows(_: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Typed reads");
    for (row, count) in [("yaml/small", 160), ("yaml/large", 20_000)] {
        table.attempt(row, |table| {
            let text = &services(count);
            // Its default budget is for small files from strangers, and refuses the large one.
            let unlimited = || serde_saphyr::options! { budget: None };
            let peers = [
                Peer::new("yaml_serde", side(|| Ok(yaml_serde::from_str::<Settings>(text)?))),
                Peer::new(
                    "serde-saphyr",
                    side(|| {
                        Ok(serde_saphyr::from_str_with_options::<Settings>(text, unlimited())?)
                    }),
                ),
            ];
            let ours = side(|| Ok(objkit::format::yaml::from_str::<Settings>(text)?));
            let work = format!("{} kB of YAML into a struct", text.len() / 1000);
            table.race(row, &work, ours, peers.map(|peer| peer.beat_by(4.0)))
        })?;
    }
    let text = &project_file("Cargo.lock")?;
    let peer = Peer::new("toml", side(|| Ok(toml::from_str::<Lock>(text)?))).beat_by(1.5);
    let ours = side(|| Ok(objkit::format::toml::from_str::<Lock>(text)?));
    table.race("toml", "`Cargo.lock` into a struct", ours, [peer])
}

fn side<'a, T: Serialize + 'a>(read: impl Fn() -> Result<T> + 'a) -> Side<'a> {
    Side::staged(|| (), move |()| read(), |(), value| Ok(serde_json::to_value(value)?))
}
