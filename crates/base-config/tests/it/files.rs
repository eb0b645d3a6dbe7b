use std::fs;
use std::path::Path;

use base_config::{ErrorKind, Hint};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{builder, error, resolve};

pub(crate) fn folder(
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn files_extend_files_by_their_own_folder_and_by_pattern() {
    let folder = folder([
        ("env/prod.json", r#"{"$extends": ["../base.json", "conf.d/*.yaml", "none/*"], "c": 3}"#),
        ("base.json", r#"{"a": 0, "b": 0, "c": 0}"#),
        ("env/conf.d/20.yaml", "b: 2\n"),
        ("env/conf.d/10.yaml", "a: 1\nb: 1\n"),
        ("env/conf.d/.hidden.yaml", "x: 1\n"),
        ("env/conf.d/deep/30.yaml", "x: 1\n"),
    ]);
    let config = builder().file(folder.path().join("env/prod.json")).load().unwrap();
    assert_eq!(config.extract::<Value>().unwrap(), json!({"a": 1, "b": 2, "c": 3}));
    let names = ["base.json", "env/conf.d/10.yaml", "env/conf.d/20.yaml", "env/prod.json"];
    assert_eq!(config.files(), names.map(|name| folder.path().join(name)));
    assert!(matches!(config.hints(), [Hint::NoMatch { .. }]));
}

#[test]
fn a_file_that_is_reached_twice_counts_once_at_its_first_place() {
    let folder = folder([
        ("base.yaml", "l: {$append: [base]}"),
        ("in/a.yaml", "{$extends: ../base.yaml, l: {$append: [a]}}"),
        ("in/b.yaml", "{$extends: ./../base.yaml, l: {$append: [b]}}"),
        ("top.yaml", "{$extends: [in/a.yaml, '**/*.yaml'], l: {$append: [top]}}"),
    ]);
    let layers =
        builder().file(folder.path().join("top.yaml")).file(folder.path().join("base.yaml"));
    assert_eq!(resolve(layers).unwrap(), json!({"l": ["base", "a", "b", "top"]}));
}

#[test]
fn a_bad_import_names_the_file_that_asks_for_it() {
    let folder = folder([
        ("a.json", r#"{"$extends": "b.json"}"#),
        ("b.json", r#"{"$extends": "./a.json"}"#),
        ("c.yaml", "$extends: [5]"),
        ("d.yaml", "$extends: ${env.STAGE}.yaml"),
        ("e.yaml", "$extends: ."),
        ("f.yaml", "\n$extends: nope.yaml"),
    ]);
    let prefix = folder.path().join("").display().to_string();
    let fail = |name| error(builder().file(folder.path().join(name))).replace(&prefix, "");
    assert_eq!(
        fail("a.json"),
        "b.json: line 1, column 14: a cycle of files: a.json -> b.json -> a.json"
    );
    assert_eq!(
        fail("c.yaml"),
        "c.yaml: line 1, column 12: `$extends` takes a path or a list of paths"
    );
    assert!(fail("d.yaml").ends_with("takes no placeholders"));
    assert!(fail("e.yaml").ends_with("it is not a file"));
    assert!(fail("f.yaml").starts_with("f.yaml: line 2, column 11: cannot extend nope.yaml: "));
}

#[test]
fn an_optional_file_may_be_absent_but_not_broken() {
    let folder = folder([("broken.toml", "a = ")]);
    let load = |name| builder().optional_file(folder.path().join(name)).load();
    assert!(load("absent.toml").unwrap().files().is_empty());
    assert_eq!(load("broken.toml").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn the_checked_in_files_still_mean_the_same() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/expanded/top.json");
    let config = builder().file(top).load().unwrap();
    let resolved: Value = include_str!("../formats/expanded/resolved.json").parse().unwrap();
    assert_eq!(config.root().computed().masked().to_value().unwrap(), resolved);
    assert_eq!(config.get::<String>("dsn").unwrap(), "app:hunter2@db");
}

#[test]
fn a_file_that_is_named_twice_counts_twice() {
    let folder = folder([("a.yaml", "n: 1"), ("b.yaml", "n: 2")]);
    let [a, b] = ["a.yaml", "b.yaml"].map(|name| folder.path().join(name));
    let config = builder().file(&a).file(&b).file(&a).load().unwrap();
    assert_eq!((config.get::<u8>("n").unwrap(), config.files()), (1, &[a, b][..]));
}

#[test]
fn an_empty_choice_matches_and_lies_lowest() {
    let folder = folder([
        ("base.yaml", "{a: 1, b: 1}"),
        ("base.local.yaml", "b: 2"),
        ("top.yaml", "$extends: base{,.local}.yaml"),
    ]);
    let layers = builder().file(folder.path().join("top.yaml"));
    assert_eq!(resolve(layers).unwrap(), json!({"a": 1, "b": 2}));
}

#[test]
fn a_path_starts_at_the_folder_of_the_file_that_gave_it() {
    let folder = folder([
        ("in/base.yaml", "{a: a.pem, d: d.pem, whole: /w.pem}"),
        ("top.yaml", "{$extends: in/base.yaml, b: b.pem, same: $root.a}"),
        ("env/.env", "APP_C=c.pem"),
    ]);
    let at = |name| folder.path().join(name);
    let layers = builder().file(at("top.yaml")).env_file(at("env/.env")).env("APP");
    let config = layers.variables([("APP_D", "real.pem")]).load().unwrap();
    assert_eq!(
        ["a", "b", "same", "c", "d", "whole"].map(|key| config.get_path(key).unwrap()),
        [
            at("in/a.pem"),
            at("b.pem"),
            at("in/a.pem"),
            at("env/c.pem"),
            "real.pem".into(),
            "/w.pem".into()
        ]
    );
    assert_eq!(config.get_path("e").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn a_watcher_is_told_of_what_does_not_exist_yet() {
    let folder =
        folder([("top.yaml", "$extends: [conf.d/*.yaml, later/*.yaml]"), ("conf.d/a.yaml", "")]);
    let at = |name| folder.path().join(name);
    let layers = builder().file(at("top.yaml")).optional_file(at("local.toml"));
    let config = layers.optional_env_file(at(".env")).load().unwrap();
    let paths = ["conf.d/a.yaml", "top.yaml", ".env", "conf.d", "later", "local.toml"];
    assert_eq!(config.watch_paths(), paths.map(at));
}

#[test]
fn a_choice_that_starts_with_a_dot_asks_for_that_hidden_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["base", ".local", ".yamllint"] {
        std::fs::write(folder.path().join(format!("{name}.yaml")), format!("{name}: 1")).unwrap();
    }
    let keys = |pattern: &str| {
        let top =
            crate::builder().text(folder.path().join("top.yml"), format!("$extends: '{pattern}'"));
        top.extract::<std::collections::BTreeMap<String, u8>>()
            .unwrap()
            .into_keys()
            .collect::<Vec<_>>()
    };
    assert_eq!(keys("{base,.local}.yaml"), [".local", "base"]);
    assert_eq!(keys("{*,.local}.yaml"), [".local", "base"]);
    assert_eq!(keys("*{.yaml,.json}"), ["base"]);
}
