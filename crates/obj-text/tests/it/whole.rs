//! Merging, comparing, unflattening and deserializing text gives what a `Value` gives.

use std::collections::BTreeMap;

use obj_text::{Document, ErrorKind, Format, Merger};
use obj_util::{Diff, MergeOptions, same_value};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::agreement::{checked, comments};
use crate::messy;

fn parse(text: &str) -> Document<'_> {
    Document::parse(text).unwrap()
}

fn merged(options: MergeOptions, layers: impl IntoIterator<Item: AsRef<str>>) -> String {
    let mut merger = Merger::new(options);
    layers.into_iter().for_each(|layer| merger.push(parse(layer.as_ref()).root()));
    merger.finish().unwrap()
}

#[test]
fn a_long_stream_of_layers_is_merged_in_batches() {
    let layers =
        (0..9_000).map(|n| json!({"last": n, "all": [n], format!("k{}", n % 3): null}).to_string());
    let options = MergeOptions::new().arrays("concat".parse().unwrap()).null_deletes(true);
    let result: Value = merged(options, layers).parse().unwrap();
    assert_eq!(result, json!({"last": 8_999, "all": (0..9_000).collect::<Vec<_>>()}));
}

#[test]
fn half_a_surrogate_pair_is_neither_lost_nor_confused() {
    let (one, other) = (r#"{"\ud800":"\ud800"}"#, r#"{"\ud801":"\ud800"}"#);
    assert_eq!(
        merged(MergeOptions::new(), [one, other]),
        r#"{"\ud800":"\ud800","\ud801":"\ud800"}"#
    );
    let (one, other) = (parse(one), parse(other));
    assert_eq!(
        Diff::between(one.root(), other.root()).to_string(),
        format!("~ \"\": {one} -> {other}\n")
    );
    assert_eq!(one.rewrite_node(other.root()).unwrap().to_string(), other.to_string());
    assert!(one.root().unflatten().unwrap_err().to_string().contains("unpaired surrogate"));
}

#[test]
fn unflatten_names_the_line_of_a_conflict() {
    let error = parse("{\"a\": 1,\n \"a.b\": 2}").root().unflatten().unwrap_err();
    assert_eq!((error.kind(), error.position().unwrap().line()), (ErrorKind::Conflict, 2));
}

#[test]
fn deserialize_reads_the_text_itself() {
    #[derive(serde::Deserialize)]
    struct Order {
        id: u128,
        raw: Box<RawValue>,
    }
    let text =
        format!(r#"{{"id": {}, "raw": [1.50, 1E5], "ignored": [1e999, "\ud800"]}}"#, u128::MAX);
    let order: Order = parse(&text).root().deserialize().unwrap();
    assert_eq!((order.id, order.raw.get()), (u128::MAX, "[1.50, 1E5]"));

    let loose = parse("{\"a\": [], \"a\": [1, /* c */\n 300,]}");
    assert_eq!(loose.root().deserialize::<BTreeMap<String, Vec<u16>>>().unwrap()["a"], [1, 300]);
    let error = loose.root().deserialize::<BTreeMap<String, Vec<u8>>>().unwrap_err();
    let wanted = "line 2, column 2: cannot read `a[1]`: invalid value: integer `300`, expected u8";
    assert_eq!(error.to_string(), wanted);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn merge(
        layers in prop::collection::vec(messy::document(), 1..5),
        arrays in select(&["replace", "concat", "index", "key=a"][..]),
        (depth, null_deletes) in (0..9_usize, any::<bool>()),
    ) {
        let options = MergeOptions::new().arrays(arrays.parse()?).depth(depth).null_deletes(null_deletes);
        let mut expected = layers[0].0.clone();
        layers[1..].iter().for_each(|(layer, _)| options.merge(&mut expected, layer));
        let text = merged(options, layers.iter().map(|(_, text)| text));
        prop_assert_eq!(parse(&text).root().to_value()?.to_string(), expected.to_string());
    }

    #[test]
    fn diff_and_patch((old, old_text) in messy::document(), (new, new_text) in messy::document()) {
        let (old_doc, new_doc) = (parse(&old_text), parse(&new_text));
        prop_assert!(same_value(old_doc.root(), &old));
        let diff = Diff::between(old_doc.root(), new_doc.root());
        prop_assert_eq!(diff.is_empty(), same_value(old_doc.root(), new_doc.root()));
        let patch = diff.to_patch_json();
        prop_assert!(same_value(parse(&patch).root(), &obj_util::diff(&old, &new).to_patch()));
        let patched = old_doc.patch(parse(&patch).root())?.to_string();
        prop_assert!(same_value(parse(&patched).root(), &new));
    }

    #[test]
    fn a_shuffle_keeps_each_comment_with_its_element(order in Just((0..8).collect::<Vec<u8>>()).prop_shuffle()) {
        let lines: String = (0..8).map(|n| format!("  // above {n}\n  {n}, // beside {n}\n")).collect();
        let (old, target) = (format!("[\n{lines}]"), json!(order));
        let text = checked(&parse(&old).rewrite(&target)?, &target);
        prop_assert_eq!(comments(&text), 16);
        for n in 0..8 {
            prop_assert!(text.contains(&format!("\n  // above {n}\n  {n}, // beside {n}\n")), "{}", text);
        }
    }

    #[test]
    fn unflatten((value, text) in messy::document()) {
        let mut flat = Vec::new();
        parse(&text).root().write_flattened(&mut flat, Format::Pretty)?;
        let whole = parse(std::str::from_utf8(&flat)?).root().unflatten()?;
        prop_assert_eq!(parse(&whole).root().to_value()?.to_string(), value.to_string());
    }
}
