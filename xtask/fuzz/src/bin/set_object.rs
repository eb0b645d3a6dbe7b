//! Documents, as layers and as sets in each syntax. A failed set changes nothing, reads end, and
//! releasing every layer frees every node.
#![no_main]

use objkit::base::{NodeId, Syntax};
use objkit::prelude::*;
use objkit_fuzz::documents;

const FIELDS: [&str; 4] = ["a", "b", "t", "0"];
const SETTINGS: &str =
    "type types child properties define val reset key keyType sort inject origin remove";
const TEXTS: &str = "a b t base val key Constructor $root $root.a $root.b.a $root[0] $root.a[-1].b \
                     $.parent $.parent.b $.parent[0] $.parent.a.b $.parent.parent.a $.a";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let parsed: Vec<Value> = documents(bytes).into_iter().take(4).map(|(_, value)| value).collect();
    for value in &parsed {
        let mut store = Store::new();
        let root = store.create(Set::data(value)).unwrap();
        assert_eq!(store.node(root).unwrap().compute().unwrap().to_string(), value.to_string());
    }
    for (syntax, prefix) in [(Syntax::Bare, ""), (Syntax::Prefixed, "$")] {
        if parsed.is_empty() {
            let mut choices = bytes.iter().map(|&byte| usize::from(byte));
            check(&[(); 4].map(|()| object(&mut choices, prefix, 6)), syntax);
        } else {
            check(&parsed, syntax);
        }
    }
});

fn check(values: &[Value], syntax: Syntax) {
    let mut store = Store::new();
    let mut layers = vec![store.create(json!({})).unwrap()];
    let mut before = read(&store, layers[0], syntax);
    for (nth, value) in values.iter().chain(values).enumerate() {
        let (set, top) = (Set::with_syntax(syntax, value), layers[layers.len() - 1]);
        let outcome = if nth < values.len() {
            store.layer("layer", Some(top), set).map(|layer| layers.push(layer))
        } else {
            store.node_mut(layers[nth % layers.len()]).and_then(|mut node| node.set(set))
        };
        let after = read(&store, layers[layers.len() - 1], syntax);
        if outcome.is_err() {
            assert_eq!(after, before);
        }
        before = after;
    }
    layers.into_iter().for_each(|layer| store.release(layer).unwrap());
    assert!(store.is_empty());
}

fn read(store: &Store, root: NodeId, syntax: Syntax) -> (usize, Option<String>) {
    let node = store.node(root).unwrap();
    _ = node.explain("a").map(|why| why.to_string()).map_err(|error| error.to_string());
    _ = node.computed().check().map_err(|error| error.to_string());
    (store.len(), node.plain(syntax).to_value().ok().map(|value| value.to_string()))
}

/// Mutated text is seldom JSON, so bytes that are not choose the words of a set object instead.
fn object(choices: &mut impl Iterator<Item = usize>, prefix: &str, levels: usize) -> Value {
    let len = choices.next().map_or(0, |choice| choice % 5);
    let entry = |_| {
        let choice = choices.next()?;
        let setting = SETTINGS.split(' ').nth(choice % 32).map(|word| format!("{prefix}{word}"));
        let key = setting.unwrap_or_else(|| FIELDS[choice % FIELDS.len()].into());
        Some((key, value(choices, prefix, levels)))
    };
    (0..len).map_while(entry).collect()
}

fn value(choices: &mut impl Iterator<Item = usize>, prefix: &str, levels: usize) -> Value {
    let choice = choices.next().unwrap_or(0) % 48;
    match (TEXTS.split(' ').nth(choice), choice) {
        (Some(text), _) => json!(text),
        (_, ..20) => Value::Null,
        (_, ..23) => json!(choice > 20),
        _ if choice < 26 || levels == 0 => json!(choice),
        (_, ..29) => (26..choice).map(|_| value(choices, prefix, levels - 1)).collect(),
        _ => object(choices, prefix, levels - 1),
    }
}
