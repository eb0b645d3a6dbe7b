use base_config::{Builder, Config};
use serde_json::{Value, json};

use crate::{at, stack};

const LOWER: &str = "{pw: {$secret: changeme}, dsn: 'u:${root.pw}@h'}";

fn masked(config: &Config, path: &str) -> Value {
    config.root().follow(path).unwrap().computed().masked().to_value().unwrap()
}

/// Nothing that is said about these paths, or about the whole, has a secret in it.
#[track_caller]
fn assert_hidden(builder: Builder, paths: &[&str]) {
    let mut said = format!("{builder:?}");
    let config = builder.load().unwrap();
    for path in paths {
        let explanation = config.explain(path).unwrap();
        said += &format!("{config:?}\n{explanation}\n{explanation:?}\n{}", masked(&config, path));
        said += &config.get::<u8>(path).unwrap_err().to_string();
        said += &config.get::<std::net::IpAddr>(path).unwrap_err().to_string();
    }
    assert!(
        said.contains("***") && !said.contains("hunter") && !said.contains("changeme"),
        "{said}"
    );
}

#[test]
fn a_secret_is_given_unless_it_is_masked() {
    let layers = || stack(&[LOWER, "pw: hunter2"]);
    assert_eq!(at(layers(), "dsn"), "u:hunter2@h");
    let config = layers().load().unwrap();
    assert_eq!(masked(&config, ""), json!({"pw": "***", "dsn": "***"}));
    insta::assert_snapshot!(config.explain("dsn").unwrap());
}

#[test]
fn a_place_is_secret_in_all_layers() {
    assert_hidden(stack(&[LOWER, "pw: hunter2"]), &["", "pw", "dsn"]);
    assert_hidden(stack(&["pw: hunter2", LOWER]), &["", "pw", "dsn"]);
    assert_hidden(stack(&[LOWER, "pw: {$remove: true}", "pw: hunter2"]), &["", "pw", "dsn"]);
    assert_hidden(stack(&[LOWER]).env("A").variables([("A_PW", "hunter2")]), &["", "pw", "dsn"]);
    assert_hidden(stack(&[LOWER]).set("pw=hunter2"), &["", "pw", "dsn"]);
    assert_hidden(
        stack(&["l: [{pw: {$secret: changeme}}]", "l: [{pw: hunter2}]"]),
        &["l", "l.0.pw"],
    );
    assert_hidden(stack(&["db: {pw: hunter2}", "db: {pw: {$secret: changeme}}", "db: x"]), &["db"]);
    assert_hidden(
        stack(&["db: {$secret: {a: changeme}}", "db: {b: hunter2}"]),
        &["", "db", "db.b"],
    );
    let types = "$types: {t: {pw: {$secret: changeme}}}";
    assert_hidden(stack(&[types, "db: {$type: t, pw: hunter2}"]), &["", "db.pw"]);
    assert_hidden(stack(&[types, "db: {$secret: {$type: t, x: hunter2}}"]), &["", "db.pw", "db.x"]);
}

#[test]
fn what_is_made_from_a_secret_is_secret() {
    let layer =
        "{db: {pw: {$secret: hunter2}}, a: $root.db, b: $root.a.pw, c: '${root.b:-changeme}'}";
    assert_hidden(stack(&[layer]), &["", "a", "a.pw", "b", "c"]);
    assert_hidden(stack(&[layer, "a: {x: 1}"]), &["", "a", "a.pw", "b", "c"]);
    let layer = "{all: {$secret: {db: {pw: hunter2}}}, a: $root.all.db}";
    assert_hidden(stack(&[layer, "a: {x: 1}"]), &["", "a", "a.pw"]);
}

#[test]
fn what_a_secret_is_made_from_is_not_told_with_it() {
    let layer = "{pw: {$secret: 'changeme${env.PW}${env.NO:-changeme}'}, dsn: 'u:${root.pw}'}";
    assert_hidden(stack(&[layer]).variables([("PW", "hunter2")]), &["", "pw", "dsn"]);
    let layer =
        "{raw: {pw: hunter2}, db: {$secret: $root.raw}, a: $root.db.pw, b: 'x${root.db.pw}'}";
    assert_hidden(stack(&[layer]), &["db", "db.pw", "a", "b"]);
    let layers = ["{raw: {pw: hunter2}, db: {pw: {$secret: changeme}}}", "db: $root.raw"];
    assert_hidden(stack(&layers), &["db", "db.pw"]);
}

#[test]
fn what_is_beside_a_secret_stays_in_view() {
    let config =
        stack(&["{db: {pw: {$secret: x}, host: h}, a: $root.db, b: $root.a.host}"]).load().unwrap();
    let db = json!({"pw": "***", "host": "h"});
    assert_eq!(masked(&config, ""), json!({"db": db, "a": db, "b": "h"}));
}

#[test]
fn a_malformed_secret_is_not_quoted() {
    for text in ["hunter${root.2", "$root.hunter["] {
        let error = stack(&[&format!("pw: {{$secret: '{text}'}}")]).load().unwrap_err();
        assert!(!error.to_string().contains("hunter"), "{error}");
    }
}
