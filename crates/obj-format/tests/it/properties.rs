//! Writing then reading, and editing, give what JSON gives.

use obj_format::Format::{self, Env, Ini, Properties, Toml, Yaml};
use obj_format::{ErrorKind, File, Options};
use obj_util::same_value;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::any_edit;

const PIECES: &[&str] = &[
    "a",
    "b",
    "no",
    "null",
    "1",
    "0x",
    "e3",
    ".",
    "-",
    " ",
    "\n",
    "\n",
    "\r",
    "\t",
    ":",
    "#",
    "'",
    "\"",
    "\\",
    "[",
    "}",
    ",",
    "?",
    "&",
    "*",
    "!",
    "|",
    "<<",
    "---",
    "$",
    "=",
    "é",
    "😀",
    "\u{85}",
    "\u{7f}",
    "\u{feff}",
    "\u{2028}",
    "2026-01-02",
];

/// Texts in styles that the writers do not use.
const SAMPLES: &[(Format, &str)] = &[
    (
        Yaml,
        "# c\na:   # d\n- 1 # e\n-   x: 'y'\n    z:\n- - 2\n  - \"q\"\n\nb: |\n  t\nc: >-\n  u\n  v\nd: {}",
    ),
    (
        Yaml,
        "---\r\na: [1, {b: 2, c}, [x: 1]]\r\nb: {\r\n  k: 1, # c\r\n  l: [ ],\r\n  m: 2\r\n }\r\n? e\r\n: - 1\r\n...\r\n",
    ),
    (
        Toml,
        "# c\na.x = 1\nb = [ 1, 'x' ] # d\na.y.z = 2\n\n[t.u]\n  v = '''\nw'''\n[[j]]\n[j.s]\nk = 1\n[t]\n[[j]]\nn = 2",
    ),
    (
        Toml,
        "i = { a.b = 1, c = [], a.d = \"\"\"x\"\"\" }\r\nl = [\r\n  1, # c\r\n  [2, 3]\r\n  , 4\r\n]\r\n[p.q.r]\r\n",
    ),
];

pub(crate) fn text() -> impl Strategy<Value = String> {
    prop::collection::vec(select(PIECES), 0..5).prop_map(|pieces| pieces.concat())
}

fn object(values: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    let key = prop_oneof![3 => "[a-d]", 1 => text()];
    prop::collection::vec((key, values), 0..4).prop_map(Value::from_iter)
}

fn value() -> impl Strategy<Value = Value> {
    let others =
        vec![json!(null), json!(true), json!(0), json!(i64::MIN), json!(-1.5), json!(1e300)];
    prop_oneof![text().prop_map(Value::from), select(others)].prop_recursive(3, 20, 4, |inner| {
        prop_oneof![prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from), object(inner)]
    })
}

/// The value as `format` can hold it.
fn fit(format: Format, value: Value) -> Value {
    match value {
        Value::Null if format == Toml => json!(false),
        Value::Array(items) => items.into_iter().map(|item| fit(format, item)).collect(),
        Value::Object(map) => map.into_iter().map(|(key, item)| (key, fit(format, item))).collect(),
        other => other,
    }
}

/// A walk down from the root, and what to do where it ends.
type Edit = (Vec<Index>, u8, Value);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((prop::collection::vec(any::<Index>(), 1..5), 0..3_u8, value()), 1..6)
}

fn apply(node: &mut Value, walk: &[Index], action: u8, new: Value) {
    let [step, rest @ ..] = walk else { return *node = new };
    let goes_on = !rest.is_empty() || action == 0;
    match node {
        Value::Array(items) if !items.is_empty() && (goes_on || action == 1) => {
            let at = step.index(items.len());
            if goes_on { apply(&mut items[at], rest, action, new) } else { drop(items.remove(at)) }
        }
        Value::Object(map) if !map.is_empty() && (goes_on || action == 1) => {
            let key = map.keys().nth(step.index(map.len())).unwrap().clone();
            if goes_on { apply(&mut map[&key], rest, action, new) } else { drop(map.remove(&key)) }
        }
        Value::Array(items) => items.insert(step.index(items.len() + 1), new),
        Value::Object(map) => drop(map.insert(format!("k{}", step.index(9)), new)),
        _ => *node = new,
    }
}

/// Reads the text afresh, and strictly.
pub(crate) fn check_reads_as(text: &str, format: Format, wanted: &Value) {
    let file = Options::new().format(format).strict(true).read("", text.as_bytes());
    let file = file.unwrap_or_else(|error| panic!("{error} in {text:?}"));
    assert!(same_value(file.document().unwrap().root(), wanted), "{text:?} is not {wanted}");
}

fn check_edits(format: Format, text: &str, edits: Vec<Edit>) {
    let mut file = File::parse(text, format).unwrap();
    let mut wanted = file.document().unwrap().root().to_value().unwrap();
    for (walk, action, new) in edits {
        apply(&mut wanted, &walk, action, fit(format, new));
    }
    file.update(&wanted.to_string())
        .unwrap_or_else(|error| panic!("{error}: {text:?} to {wanted}"));
    check_reads_as(file.text(), format, &wanted);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_reads_back(any in value(), table in object(value())) {
        for (format, value) in [(Yaml, any), (Toml, fit(Toml, table))] {
            check_reads_as(&format.write(&value).unwrap(), format, &value);
        }
    }

    #[test]
    fn edits_of_written_text_equal_those_of_json(start in object(value()), edits in edits()) {
        for format in [Yaml, Toml] {
            check_edits(format, &format.write(&fit(format, start.clone())).unwrap(), edits.clone());
        }
    }

    #[test]
    fn edits_of_other_styles_equal_those_of_json(edits in edits()) {
        for &(format, text) in SAMPLES {
            check_edits(format, text, edits.clone());
        }
    }

    #[test]
    fn steps_on_other_styles_equal_those_on_json(choices in any::<[u8; 12]>()) {
        for &(format, text) in SAMPLES {
            let outcome = any_edit::check(format, text, &choices);
            prop_assert!(outcome.is_ok(), "{outcome:?} in {text:?}");
        }
    }

    #[test]
    fn variables_read_back_when_written_or_edited(a in text(), b in text(), c in text()) {
        let wanted = json!({"A": a, "B": b, "C": c, "D": a});
        check_reads_as(&Env.write(&wanted).unwrap(), Env, &wanted);
        let mut file = File::parse("A=1 # c\r\nB='x'\r\nexport C=\"y\"\r\nE=\r\n", Env).unwrap();
        match file.update(&wanted.to_string()) {
            Ok(()) => check_reads_as(file.text(), Env, &wanted),
            Err(error) => {
                prop_assert_eq!(error.kind(), ErrorKind::Unwritable);
                prop_assert!([a, b, c].concat().contains(['\r', '\\', '$']));
            }
        }
    }

    #[test]
    fn no_text_causes_a_panic(parts in prop::collection::vec(text(), 0..6)) {
        for format in [Yaml, Toml, Env, Ini, Properties] {
            if let Ok(mut file) = File::parse(parts.concat(), format) {
                let before = file.text().to_owned();
                let json = r#"{"a": "x\ny"}"#.repeat(file.documents().len());
                let outcome = file.update(&json);
                prop_assert!(outcome.is_ok() || file.text() == before);
            }
        }
    }
}
