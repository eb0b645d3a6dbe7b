use anyhow::Result;
use objkit::base::{Set, Store};
use serde_json::{Value, json};

use super::{DEPTH, Job, LAYERS, Meter, RULES, WIDTH, expect};
use crate::shapes::{comb, key, wide, with_other_leaves};

pub(super) const JOBS: &[Job] = &[
    ("add-and-remove-each/width", WIDTH, |n, meter| {
        let mut store = Store::new();
        let root = store.create(json!({}))?;
        meter.run(|| -> Result<()> {
            for n in 0..n {
                store.node_mut(root)?.set(Set::object([(key(n), 1)]))?;
            }
            (0..n).try_for_each(|n| Ok(store.node_mut(root)?.at([key(n)])?.remove()?))
        })?;
        expect(store.node(root)?.keys().next().is_none())
    }),
    ("index-each/width", WIDTH, |n, meter| {
        let mut store = Store::new();
        let root = store.create((0..n).collect::<Value>())?;
        let list = store.node(root)?;
        expect(meter.run(|| (0..n).all(|index| list.get(index).is_ok())))
    }),
    ("resolve/width", WIDTH, |n, meter| {
        resolve(&[wide(n, |n| json!({"a": n})), wide(n, |n| json!({"b": n}))], meter)
    }),
    ("resolve/depth", DEPTH, |n, meter| resolve(&[comb(n), with_other_leaves(&comb(n))], meter)),
    ("same-key/layers", LAYERS, |n, meter| {
        resolve(&stack(json!({}), n, |n| json!({"db": {"pool": n}})), meter)
    }),
    ("new-keys/layers", LAYERS, |n, meter| {
        resolve(&stack(json!({}), n, |n| json!({"db": {key(n): {"pool": n}}})), meter)
    }),
    ("other-keys/layers", LAYERS, |n, meter| {
        resolve(&stack(wide(n, |_| json!({"a": 0})), n, |n| json!({key(n): {"b": n}})), meter)
    }),
    ("other-nested-keys/layers", LAYERS, |n, meter| {
        let bottom = json!({"db": wide(n, |_| json!({"a": 0}))});
        resolve(&stack(bottom, n, |n| json!({"db": {key(n): {"b": n}}})), meter)
    }),
    ("using-a-type/layers", LAYERS, |n, meter| {
        let types = json!({"$types": {"pooled": {"pool": 1}}});
        resolve(&stack(types, n, |n| json!({key(n): {"$type": "pooled"}})), meter)
    }),
    ("using-a-child/layers", LAYERS, |n, meter| {
        let template = json!({"db": {"$child": {"pool": 1}}});
        resolve(&stack(template, n, |n| json!({"db": {key(n): {}}})), meter)
    }),
    ("explain/layers", LAYERS, |n, meter| {
        let mut store = Store::new();
        let mut top = store.create(json!({}))?;
        for n in 0..n {
            top = store.layer("layer", Some(top), json!({"pool": n}))?;
        }
        let top = store.node(top)?;
        expect(meter.run(|| top.explain("pool"))?.origin().overridden().len() == n - 1)
    }),
    ("references/rules", RULES, |n, meter| {
        let link = |at| if at + 1 < n { format!("$root.{}", key(at + 1)) } else { "end".into() };
        resolve(&[wide(n, link)], meter)
    }),
    ("types/rules", RULES, |n, meter| {
        let (types, uses) = (wide(n, |n| json!({"x": n})), wide(n, |n| json!({"$type": key(n)})));
        resolve(&[json!({"$types": types, "uses": uses})], meter)
    }),
    ("properties/rules", RULES, |n, meter| {
        resolve(
            &[json!({"$properties": wide(n, |n| json!({"x": n}))}), wide(n, |_| json!({}))],
            meter,
        )
    }),
];

fn stack(first: Value, count: usize, layer: impl Fn(usize) -> Value) -> Vec<Value> {
    [first].into_iter().chain((0..count).map(layer)).collect()
}

/// Lays each over the one before, and computes the last.
fn resolve(layers: &[Value], meter: &mut Meter) -> Result<()> {
    let resolved = meter.run(|| -> Result<Value> {
        let mut store = Store::new();
        let mut top = store.create(json!({}))?;
        for layer in layers {
            top = store.layer("layer", Some(top), Set::prefixed(layer))?;
        }
        Ok(store.node(top)?.computed().to_value()?)
    })?;
    expect(resolved.as_object().is_some_and(|fields| !fields.is_empty()))
}
