//! Immutable states: each change is an instance of the state before, and stores only what changed.
//!
//! Run it with `cargo run -p base-core --example immutable`.

use base_core::{Set, Store, set};
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let change = Set::method(|mut state, changes| Ok(state.instance(&changes[0])?.into()));

    let mut store = Store::new();
    let immutable = store.create(set!({"define": {"change": change}, "child": "Constructor"}))?;

    let mut state = store.instance(immutable, json!({"score": 10, "player": {"name": "Ada"}}))?;
    let mut history = vec![state];
    for score in [20, 30] {
        let reply = store.node_mut(state)?.call("change", &[json!({"score": score})])?;
        state = reply.into_node().ok_or("`change` gives a node")?;
        history.push(state);
    }

    let player = store.node(history[0])?.get("player")?;
    for state in history {
        let state = store.node(state)?;
        assert!(state.get("player")?.is_shared_with(&player));
        println!("{}", serde_json::to_string(&state)?);
    }
    Ok(())
}
