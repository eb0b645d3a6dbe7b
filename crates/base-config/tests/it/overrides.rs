//! A program's arguments, and secrets from files.

use std::collections::BTreeMap;

use base_config::{Builder, ErrorKind};
use serde::Deserialize;
use serde_json::json;

use crate::{BASE, error, resolve, stack, with};

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Db {
    password: Option<String>,
    key_file: Option<String>,
}

#[test]
fn overrides_lie_on_top_skip_none_and_find_keys() {
    let arguments = json!({
        "db_pool_size": 9, "db": {"host": "$root", "port": null}, "labels": {"Team": "a"}, "ci": null,
    });
    let layers = with(&[BASE], &[("APP_DB_POOL_SIZE", "7")]).overrides("arguments", &arguments);
    let config = layers.set("db.poolSize=8").load().unwrap();
    assert_eq!(config.get::<String>("db.url").unwrap(), "postgres://$root:5432/shop");
    assert_eq!(config.get::<u8>("db.poolSize").unwrap(), 9);
    assert_eq!(config.get::<String>("labels.Team").unwrap(), "a");
    assert_eq!(config.source("db.poolSize").unwrap().to_string(), "arguments");
    assert_eq!(config.source("ci").unwrap().layer(), Some("1.yaml"));

    let db: Db = stack(&[]).overrides("arguments", &json!({"key_file": "k"})).extract().unwrap();
    assert_eq!(db.key_file.as_deref(), Some("k"));
    assert_eq!(
        error(stack(&[]).overrides("arguments", &[1])),
        "arguments: expected a struct or a map"
    );
}

/// `name` is a variable that names a file which holds `text`.
fn with_secret<R>(
    layer: &str,
    name: &str,
    text: &str,
    check: impl FnOnce(Builder, &str) -> R,
) -> R {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let path = file.path().to_str().unwrap();
    check(with(&[layer], &[(name, path)]).secret_files(true), path)
}

#[test]
fn a_secret_file_gives_its_text_less_one_line_end() {
    for (text, wanted) in [("hunter2\n", "hunter2"), ("hunter2\r\n", "hunter2"), (" a\n\n", " a\n")]
    {
        let layer = "{db: {password: ''}, dsn: 'u:${root.db.password}'}";
        with_secret(layer, "APP_DB_PASSWORD_FILE", text, |layers, path| {
            let config = layers.load().unwrap();
            assert_eq!(config.get::<String>("db.password").unwrap(), wanted);
            let told = config.explain("dsn").unwrap().to_string();
            assert!(
                told.starts_with("dsn = \"***\"") && told.contains("APP_DB_PASSWORD_FILE"),
                "{told}"
            );
            assert_eq!(config.watch_paths(), [std::path::Path::new(path)]);
        });
    }
}

#[test]
fn a_secret_file_fills_a_field_that_is_in_no_file() {
    with_secret("{}", "APP_MAIN_PASSWORD_FILE", "hunter2", |layers, path| {
        let config = layers.load().unwrap();
        std::fs::remove_file(path).unwrap();
        let all: BTreeMap<String, Db> = config.extract().unwrap();
        assert_eq!(all["main"].password.as_deref(), Some("hunter2"));
    });
}

#[test]
fn a_key_that_really_ends_in_file_wins() {
    let layers = |layer| with(&[layer], &[("APP_KEY_FILE", "no-such")]).secret_files(true);
    assert_eq!(
        resolve(layers("{key: a, key_file: b}")).unwrap(),
        json!({"key": "a", "key_file": "no-such"})
    );
    assert_eq!(layers("key: a").extract::<Db>().unwrap().key_file.as_deref(), Some("no-such"));
    assert_eq!(resolve(layers("key: a").secret_files(false)).unwrap()["key"], "a");
}

#[test]
fn a_secret_file_that_cannot_be_used_names_only_its_variable() {
    let layers = with(&["password: a"], &[("APP_PASSWORD_FILE", "hunter2")]).secret_files(true);
    let error = layers.extract::<Db>().unwrap_err();
    assert_eq!((error.kind(), error.layer()), (ErrorKind::Io, Some("APP_PASSWORD_FILE")));
    assert!(!error.to_string().contains("hunter2"));
    with_secret("password: a", "APP_PASSWORD_FILE", "b", |layers, _| {
        let both = layers.variables([("APP_PASSWORD", "c")]).load();
        assert_eq!(both.unwrap_err().kind(), ErrorKind::Ambiguous);
    });
}
