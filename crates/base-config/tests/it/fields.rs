//! What the Rust type settles where serde tells its fields and variants.

use std::collections::BTreeMap;

use base_config::ErrorKind;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{stack, with};

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    #[serde(alias = "database")]
    db: Option<Db>,
    replica: Option<Db>,
    shards: BTreeMap<String, Db>,
    labels: BTreeMap<String, String>,
    #[serde(alias = "servers")]
    hosts: Vec<String>,
    pair: Option<(u8, bool)>,
    workers: Option<Workers>,
    store: Option<Store>,
    #[serde(rename = "log-level")]
    log_level: Option<String>,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Db {
    #[serde(alias = "hostname")]
    host: String,
    #[serde(default, alias = "pool_size")]
    pool_size: u8,
    password: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum Workers {
    Count(u8),
    Named(String),
}

#[derive(Debug, PartialEq, Deserialize)]
enum Store {
    Memory,
    File { path: String },
    S3 { bucket: String, retries: Option<u8> },
}

#[track_caller]
fn read(layers: &[&str], variables: &[(&str, &str)]) -> Settings {
    with(layers, variables).extract().unwrap()
}

#[track_caller]
fn refusal(layers: &[&str], variables: &[(&str, &str)]) -> String {
    with(layers, variables).extract::<Settings>().unwrap_err().to_string()
}

fn db(host: &str, pool_size: u8, password: Option<&str>) -> Db {
    Db { host: host.into(), pool_size, password: password.map(String::from) }
}

#[test]
fn a_variable_finds_a_field_that_is_in_no_file() {
    for name in ["APP__DB__POOL_SIZE", "APP_DB_POOL_SIZE", "APP_DATABASE_POOLSIZE"] {
        let variables = [(name, "9"), ("APP_DB_PASSWORD", "007"), ("APP_LOG_LEVEL", "warn")];
        let config = with(&["db: {host: h}"], &variables).load().unwrap();
        let settings = read(&["db: {host: h}"], &variables);
        assert_eq!(settings.db, Some(db("h", 9, Some("007"))), "{name}");
        assert_eq!(settings.log_level.as_deref(), Some("warn"));
        assert_eq!(config.extract::<Settings>().unwrap(), settings);
        assert_eq!(config.get::<String>("db.password").unwrap(), "007");
        assert_eq!(config.get::<Db>("db").unwrap().password.as_deref(), Some("007"));
    }
    assert_eq!(read(&[], &[("APP_DB_HOST", "h")]).db, Some(db("h", 0, None)));
}

#[test]
fn a_variable_makes_the_maps_and_lists_that_the_type_has() {
    let variables = [
        ("APP_SHARDS_EU_WEST_HOST", "h"),
        ("APP_SHARDS_EU_WEST_POOL_SIZE", "2"),
        ("APP_LABELS_COST_CENTER", "7"),
        ("APP__HOSTS__0", "a"),
        ("APP_HOSTS_1", "b"),
        ("APP_PAIR_0", "1"),
        ("APP_PAIR_1", "1"),
    ];
    let settings = read(&[], &variables);
    assert_eq!(settings.shards, [("eu_west".into(), db("h", 2, None))].into());
    assert_eq!(settings.labels, [("cost_center".into(), "7".into())].into());
    assert_eq!((settings.hosts, settings.pair), (vec!["a".into(), "b".into()], Some((1, true))));
    assert_eq!(read(&[], &[("APP_HOSTS", "a, 1.10")]).hosts, ["a", "1.10"]);
    assert!(
        refusal(&[], &[("APP_HOSTS_1", "b")])
            .starts_with("APP_HOSTS_1: at `hosts`: the list takes")
    );
    for layers in [&[][..], &["hosts: [a]"]] {
        assert!(
            refusal(layers, &[("APP_HOSTS", r#"["a","b""#)]).starts_with("APP_HOSTS: at `hosts`")
        );
    }
    assert!(refusal(&[], &[("APP_DB", "h,1")]).starts_with("APP_DB: at `db`: expected struct Db"));
}

#[test]
fn references_see_a_variable_that_the_type_has_placed() {
    let layer = "{db: {host: h}, replica: $root.db, log-level: '${root.db.password}'}";
    let settings = read(&[layer], &[("APP_DB_PASSWORD", "pw")]);
    assert_eq!(settings.replica, Some(db("h", 0, Some("pw"))));
    assert_eq!(settings.log_level.as_deref(), Some("pw"));
    assert!(read(&["db: {$required: true}"], &[("APP_DB_HOST", "h")]).db.is_some());
}

#[test]
fn a_type_that_names_no_field_leaves_a_new_key_where_it_is() {
    let layers = || with(&["db: {host: h}"], &[("APP_DB_USER", "u")]);
    let wanted = json!({"db": {"host": "h"}, "db_user": "u"});
    assert_eq!(layers().extract::<Value>().unwrap(), wanted);
    assert_eq!(json!(layers().extract::<BTreeMap<String, Value>>().unwrap()), wanted);
    assert_eq!(layers().load().unwrap().get::<Value>("db").unwrap(), wanted["db"]);
}

#[test]
fn a_name_that_fits_two_fields_is_an_error() {
    #[derive(Debug, Deserialize)]
    struct Both {
        #[serde(rename = "db")]
        _db: Option<Db>,
        #[serde(rename = "db_pool")]
        _pool: Option<BTreeMap<Size, u8>>,
    }
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Size {
        Size,
    }
    let error = with(&[], &[("APP_DB_POOL_SIZE", "1")]).extract::<Both>().unwrap_err();
    assert_eq!((error.kind(), error.layer()), (ErrorKind::Ambiguous, Some("APP_DB_POOL_SIZE")));
}

#[test]
fn of_a_name_and_its_alias_the_higher_layer_wins() {
    let (name, alias) = ("db: {host: a, poolSize: 1}", "database: {pool_size: 2, password: p}");
    assert_eq!(read(&[name, alias], &[]).db, Some(db("a", 2, Some("p"))));
    assert_eq!(read(&[alias, name], &[]).db, Some(db("a", 1, Some("p"))));
    let variables = [("APP_DB_HOSTNAME", "b"), ("APP_DB_POOL_SIZE", "3")];
    assert_eq!(read(&[name, alias], &variables).db, Some(db("b", 3, Some("p"))));
    assert_eq!(
        read(&["db: {host: a, poolSize: 1}", "db: {pool_size: 2}"], &variables).db,
        Some(db("b", 3, None))
    );
    for name in ["APP_HOSTS_1", "APP__HOSTS__1"] {
        assert_eq!(read(&["servers: [a, b, c]"], &[(name, "x")]).hosts, ["a", "x", "c"]);
    }
    assert_eq!(
        refusal(&[name, "\ndatabase: {pool_size: 300}"], &[]),
        "2.yaml: line 2, column 23: at `database.pool_size`: expected u8, found integer `300`"
    );
    assert!(
        refusal(&["db: {host: a, hostname: b}"], &[]).ends_with("two keys give the field `host`")
    );
}

#[test]
fn a_variable_may_give_whatever_its_field_takes() {
    let workers = |below, text| read(&[below], &[("APP_WORKERS", text)]).workers.unwrap();
    assert_eq!(workers("workers: 4", "auto"), Workers::Named("auto".into()));
    assert_eq!(workers("workers: 4", "8"), Workers::Count(8));
    assert_eq!(read(&["log-level: 1"], &[("APP_LOG_LEVEL", "1.10")]).log_level.unwrap(), "1.10");
    let set = stack(&["workers: 4"]).set("workers=auto").extract::<Settings>().unwrap();
    assert_eq!(set.workers, Some(Workers::Named("auto".into())));
    assert_eq!(
        refusal(&["db: {host: h, poolSize: 1}"], &[("APP_DB_POOL_SIZE", "auto")]),
        "APP_DB_POOL_SIZE: at `db.poolSize`: expected u8, found text that is not one"
    );
    // No field vouches for a key that only a placeholder reads.
    let helper = with(&["{port: 1, host: 'h:${root.port}'}"], &[("APP_PORT", "auto")]);
    assert_eq!(helper.extract::<Db>().unwrap_err().layer(), Some("APP_PORT"));
}

#[test]
fn the_variant_of_the_higher_layer_wins() {
    let (file, s3) = ("store: {File: {path: p}}", "store: {S3: {bucket: b}}");
    let in_s3 = |retries| Some(Store::S3 { bucket: "b".into(), retries });
    assert_eq!(read(&[file, s3], &[]).store, in_s3(None));
    assert_eq!(read(&[s3, file], &[]).store, Some(Store::File { path: "p".into() }));
    assert_eq!(read(&[file], &[("APP_STORE", "Memory")]).store, Some(Store::Memory));
    for below in [file, "store: Memory", "{}"] {
        let variables = [("APP__STORE__S3__BUCKET", "b"), ("APP_STORE_S3_RETRIES", "2")];
        assert_eq!(read(&[below], &variables).store, in_s3(Some(2)), "{below}");
        let json = [("APP_STORE", r#"{"S3": {"bucket": "b"}}"#)];
        assert_eq!(read(&[below], &json).store, in_s3(None), "{below}");
    }
    assert!(
        refusal(&["store: {File: {path: p}, S3: {bucket: b}}"], &[]).contains("expected one key")
    );
}

#[test]
fn a_missing_field_names_a_variable_that_nearly_fits() {
    let error = with(&[], &[("APP_HOTS", "h")]).extract::<Db>().unwrap_err();
    assert_eq!(error.to_string(), "at `host`: no layer gives a value; is APP_HOTS meant for it?");
}

#[test]
fn a_variable_for_a_part_keeps_the_rest_of_a_variable_for_the_whole() {
    let hosts = |part| read(&[], &[("APP_HOSTS", "a,b"), (part, "c")]).hosts;
    assert_eq!(hosts("APP_HOSTS_0"), ["c", "b"]);
    assert_eq!(hosts("APP_HOSTS_2"), ["a", "b", "c"]);
    assert_eq!(hosts("APP__HOSTS__2"), ["a", "b", "c"]);
    for part in ["APP_DB_PASSWORD", "APP__DB__PASSWORD"] {
        let variables = [("APP_DB", r#"{"host": "h", "poolSize": 3}"#), (part, "p")];
        assert_eq!(read(&[], &variables).db, Some(db("h", 3, Some("p"))), "{part}");
    }
    assert_eq!(
        refusal(&[], &[("APP_STORE", "Memory"), ("APP_STORE_FILE_PATH", "p")]),
        "APP_STORE: at `store`: expected a JSON object, since APP_STORE_FILE_PATH gives a part of it"
    );
    let higher = with(&[], &[("APP_STORE", "Memory")]).set("store.File.path=p");
    assert_eq!(higher.extract::<Settings>().unwrap().store, Some(Store::File { path: "p".into() }));
}

#[test]
fn a_key_that_the_type_passes_over_does_not_swallow_a_variable() {
    #[derive(Deserialize)]
    struct Loose {
        db: Db,
    }

    let layer = "{db_password: old, db: {host: 'x${root.db_password}', pool-size: 3}}";
    let variables = [("APP_DB_PASSWORD", "new"), ("APP_DB_POOL_SIZE", "9")];
    let read: Loose = with(&[layer], &variables).extract().unwrap();
    assert_eq!(read.db, db("xnew", 9, Some("new")));
}

#[test]
fn items_with_commas_are_text_for_a_list_of_text() {
    assert_eq!(read(&["hosts: [1]"], &[("APP_HOSTS", "1, 2.50")]).hosts, ["1", "2.50"]);
}
