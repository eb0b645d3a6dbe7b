//! Strings with placeholders, as the values of a config. Reads end, a secret is never told, and
//! any text can be written so that it reads as itself.
#![no_main]

use objkit::base::Syntax;
use objkit::config::{Builder, Config};
use serde_json::{Value, json};

/// Mutated text seldom holds a placeholder, so a byte that is not ASCII stands for one of these.
const WORDS: [&str; 16] = [
    "${root.",
    "${parent.",
    "${env.",
    "${root.a}",
    "${root.b",
    "${root.c",
    "${root.pin",
    "$root.",
    "${root.list[",
    "${root[\"",
    "${env.A",
    "$${",
    ":-",
    "}",
    "\"]",
    "é",
];
/// No input can spell it: the only other character that is not ASCII is in the words.
const SECRET: &str = "§§§";

fn builder() -> Builder {
    Config::builder().variables([("A", "${root.a}")])
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let spell = |&byte: &u8| match byte {
        ..128 => char::from(byte).to_string(),
        _ => WORDS[usize::from(byte) % WORDS.len()].into(),
    };
    let text: String = bytes.iter().map(spell).collect();

    let data = builder().data("data", &json!([text])).load().unwrap();
    let written = data.root().plain(Syntax::Expanded).to_value().unwrap();
    assert_eq!(builder().defaults(&written).load().unwrap().get::<String>("0").unwrap(), text);

    let mut layer = json!({"pin": {"$secret": SECRET}, "list": [1, null, {"k": "$root.pin"}]});
    ["a", "b", "c"]
        .into_iter()
        .zip(text.split('\n'))
        .for_each(|(key, text)| layer[key] = text.into());
    for upper in [json!({}), json!({"b": {"k": 1}})] {
        let Ok(config) = builder().defaults(&layer).data("upper", &upper).load() else { continue };
        for path in ["", "a", "b", "c"] {
            let told = format!("{:?} {:?}", config.explain(path), config.get::<u8>(path));
            assert!(!told.contains(SECRET), "{told}");
            assert_eq!(config.explain(path).is_ok(), config.get::<Value>(path).is_ok());
        }
    }
});
