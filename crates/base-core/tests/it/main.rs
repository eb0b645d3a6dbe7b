//! Tests of base-core through its public API.

mod cases;
mod closures;
mod errors;
mod explain;
mod features;
mod growth;
mod hostile;
mod limits;
mod model;
mod nodes;
mod ordered;
mod references;
mod syntaxes;
mod text;

use base_core::{Error, NodeId, Set, Store};
use serde_json::Value;

type Outcome = Result<(), Error>;

/// The top of a stack of prefixed layers named `1.json`, `2.json` and so on.
fn stack(store: &mut Store, layers: &[Value]) -> Result<NodeId, Error> {
    let mut top = None;
    for (nth, layer) in layers.iter().enumerate() {
        top = Some(store.layer(&format!("{}.json", nth + 1), top, Set::prefixed(layer))?);
    }
    Ok(top.expect("a stack has a layer"))
}

fn resolve(layers: &[Value]) -> Result<Value, Error> {
    let mut store = Store::new();
    let top = stack(&mut store, layers)?;
    store.node(top)?.compute()
}

fn read(store: &Store, root: NodeId, path: &str) -> Value {
    store.node(root).unwrap().get(path).unwrap().compute().unwrap()
}

fn keys(store: &Store, root: NodeId, path: &str) -> Vec<String> {
    store.node(root).unwrap().get(path).unwrap().keys().map(Into::into).collect()
}

fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(3),
        failure_persistence: None,
        ..Default::default()
    }
}
