use anyhow::Result;
use objkit::path::Path;
use objkit::util::{
    ArrayMerge, MergeOptions, View, compare, contains, del, diff, equals, filter, flatten, get,
    merge, pick, set, unflatten, without,
};
use serde_json::{Value, json};

use super::{DEPTH, Job, LAYERS, Meter, WIDTH, expect};
use crate::shapes::{bottom, chain, comb, key, reversed, wide, with_other_leaves};

pub(super) const JOBS: &[Job] = &[
    ("parse-path/depth", DEPTH, |n, meter| {
        let text = bottom(n);
        expect(meter.run(|| Path::parse(&text))?.len() == n)
    }),
    ("get-each/width", WIDTH, |n, meter| {
        let (doc, keys) = (wide(n, |n| n), keys(n));
        expect(meter.run(|| keys.iter().all(|key| get(&doc, key).is_some())))
    }),
    ("get/depth", DEPTH, |n, meter| {
        let (doc, path) = (comb(n), bottom(n));
        expect(meter.run(|| get(&doc, &path)).is_some())
    }),
    ("set-each/width", WIDTH, |n, meter| {
        let (mut doc, keys) = (json!({}), keys(n));
        meter.run(|| keys.iter().try_for_each(|key| set(&mut doc, key, 0).map(drop)))?;
        expect(doc == wide(n, |_| 0))
    }),
    ("set/depth", DEPTH, |n, meter| {
        let (mut doc, path) = (json!({}), bottom(n));
        meter.run(|| set(&mut doc, &path, 0))?;
        expect(doc == chain(n))
    }),
    ("del/width", WIDTH, |n, meter| {
        let mut doc = wide(n, |n| n);
        expect(meter.run(|| del(&mut doc, "k0"))?.is_some())
    }),
    ("del/depth", DEPTH, |n, meter| {
        let (mut doc, path) = (comb(n), bottom(n));
        expect(meter.run(|| del(&mut doc, &path))?.is_some())
    }),
    ("merge/width", WIDTH, |n, meter| merge_over(wide(n, |n| n), meter)),
    ("merge/depth", DEPTH, |n, meter| merge_over(comb(n), meter)),
    ("merge/layers", LAYERS, |n, meter| {
        let layers: Vec<_> = (0..n).map(|n| json!({"db": {key(n): n}})).collect();
        let mut doc = json!({});
        meter.run(|| layers.iter().for_each(|layer| merge(&mut doc, layer)));
        expect(doc["db"] == wide(n, |n| n))
    }),
    ("merge-deleting/width", WIDTH, |n, meter| {
        let (mut doc, patch) = (wide(n, |n| n), wide(n, |_| Value::Null));
        meter.run(|| MergeOptions::new().null_deletes(true).merge(&mut doc, &patch));
        expect(doc == json!({}))
    }),
    ("merge-by-key/width", WIDTH, |n, meter| {
        let other: Value = (0..n).map(|id| json!({"id": id})).collect();
        let (mut doc, options) = (other.clone(), MergeOptions::new());
        meter.run(|| options.arrays(ArrayMerge::Key("id".into())).merge(&mut doc, &other));
        expect(doc == other)
    }),
    ("equals/width", WIDTH, |n, meter| match_twin(wide(n, |n| n), equals, meter)),
    ("equals/depth", DEPTH, |n, meter| match_twin(comb(n), equals, meter)),
    ("compare/width", WIDTH, |n, meter| match_twin(wide(n, |n| n), compare, meter)),
    ("compare/depth", DEPTH, |n, meter| match_twin(comb(n), compare, meter)),
    ("contains/width", WIDTH, |n, meter| search(wide(n, |n| json!({"next": {"k": n}})), meter)),
    ("contains/depth", DEPTH, |n, meter| search(comb(n), meter)),
    ("diff/width", WIDTH, |n, meter| {
        let (old, new) = (wide(n, |n| n), wide(n / 2, |_| -1));
        expect(meter.run(|| diff(&old, &new)).len() == n)
    }),
    ("diff/depth", DEPTH, |n, meter| {
        let (old, new) = (comb(n), comb(n - 1));
        expect(meter.run(|| diff(&old, &new)).len() == 1)
    }),
    ("flatten-and-back/width", WIDTH, |n, meter| round_trip(wide(n, |n| [n]), meter)),
    ("flatten-and-back/depth", DEPTH, |n, meter| round_trip(chain(n), meter)),
    ("unflatten-reversed/width", WIDTH, |n, meter| {
        let flat: Value = (0..n).rev().map(|n| (format!("list[{n}]"), n)).collect();
        expect(meter.run(|| unflatten(&flat))?["list"] == (0..n).collect::<Value>())
    }),
    ("pick/width", WIDTH, |n, meter| {
        let (doc, keys) = (wide(n, |n| n), keys(n));
        expect(meter.run(|| pick(&doc, &keys)) == doc)
    }),
    ("without/width", WIDTH, |n, meter| {
        let (doc, keys) = (wide(n, |n| n), keys(n));
        expect(meter.run(|| without(&doc, &keys)) == json!({}))
    }),
    ("filter/width", WIDTH, |n, meter| {
        let doc = wide(n, |n| n % 2);
        expect(meter.run(|| filter(&doc, |_, value| value == 0)).get("k1").is_none())
    }),
    ("sorted-view/width", WIDTH, |n, meter| {
        let doc = wide(n, |n| n);
        expect(meter.run(|| View::new(&doc).reduce(0, |count, _, _| count + 1)) == n)
    }),
];

fn keys(count: usize) -> Vec<String> {
    (0..count).map(key).collect()
}

fn merge_over(other: Value, meter: &mut Meter) -> Result<()> {
    let mut doc = reversed(&with_other_leaves(&other));
    meter.run(|| merge(&mut doc, &other));
    expect(doc == other)
}

fn match_twin(doc: Value, test: fn(&Value, &Value) -> bool, meter: &mut Meter) -> Result<()> {
    let twin = reversed(&doc);
    expect(meter.run(|| test(&doc, &twin)))
}

fn search(doc: Value, meter: &mut Meter) -> Result<()> {
    let needle = json!({"next": {"next": {"absent": 1}}});
    expect(!meter.run(|| contains(&doc, &needle)))
}

fn round_trip(doc: Value, meter: &mut Meter) -> Result<()> {
    expect(meter.run(|| unflatten(flatten(&doc)))? == doc)
}
