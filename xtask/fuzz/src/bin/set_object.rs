//! Documents, as layers and as sets in each syntax. A failed set changes nothing, and reads end.
#![no_main]

use objkit::base::{NodeId, Syntax};
use objkit::prelude::*;
use objkit_fuzz::documents;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let values: Vec<Value> = documents(bytes).into_iter().take(4).map(|(_, value)| value).collect();
    for value in &values {
        let mut store = Store::new();
        let root = store.create(Set::data(value)).unwrap();
        assert_eq!(store.node(root).unwrap().compute().unwrap().to_string(), value.to_string());
    }
    for syntax in [Syntax::Bare, Syntax::Prefixed] {
        let mut store = Store::new();
        let bottom = store.create(json!({})).unwrap();
        let mut top = bottom;
        for value in &values {
            top = store.layer("layer", Some(top), Set::with_syntax(syntax, value)).unwrap_or(top);
            read(&store, top, syntax);
        }
        for value in &values {
            let before = read(&store, top, syntax);
            if store
                .node_mut(bottom)
                .and_then(|mut node| node.set(Set::with_syntax(syntax, value)))
                .is_err()
            {
                assert_eq!(read(&store, top, syntax), before);
            }
        }
    }
});

fn read(store: &Store, root: NodeId, syntax: Syntax) -> Option<Value> {
    let node = store.node(root).ok()?;
    _ = node.explain("a").map(|why| why.to_string()).map_err(|error| error.to_string());
    _ = node.computed().check().map_err(|error| error.to_string());
    node.plain(syntax).to_value().ok()
}
