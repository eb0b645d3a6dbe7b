//! Any settings, spread at random over defaults, files of each format and variables, come back equal.

use std::collections::BTreeMap;

use obj_format::Format;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::builder;
use crate::files::folder;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    #[serde(alias = "database")]
    main_db: Db,
    #[serde(flatten)]
    http: Http,
    store: Store,
    log_to: Sink,
    cache: Cache,
    workers: Workers,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Db {
    #[serde(alias = "hostname")]
    host: String,
    pool_size: u8,
    password: Option<String>,
    #[serde(default)]
    replica_ids: Vec<i64>,
    #[serde(default)]
    weights: BTreeMap<String, f64>,
    #[serde(skip_serializing)]
    serial: u128,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Http {
    #[serde(alias = "listen")]
    port: u16,
    api_key: Option<String>,
    keep_alive: Option<bool>,
    ratio: f64,
    #[serde(default)]
    origins: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all_fields = "camelCase")]
enum Store {
    Memory,
    S3 { bucket_name: String, max_retries: Option<u8> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Sink {
    Console,
    File { path: String, max_size: u32 },
    Port(u16),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "with")]
enum Cache {
    Off,
    Sized { entries: u32, name: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Workers {
    Count(u8),
    Auto(Auto),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Auto {
    Auto,
}

/// Text that often looks like something else.
fn text() -> impl Strategy<Value = String> {
    prop::sample::select(&["007", "1", "1.10", "true", "inf", "null", "a b", "é"][..])
        .prop_map(String::from)
}

fn float() -> impl Strategy<Value = f64> {
    any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |it| it.is_finite())
}

prop_compose! {
    fn db()(
        host in text(),
        pool_size: u8,
        password in prop::option::of(text()),
        replica_ids in prop::collection::vec(any::<i64>(), 0..3),
        weights in prop::collection::btree_map(prop::sample::select(&["eu", "us_east"][..]).prop_map(String::from), float(), 0..3),
        serial: u128,
    ) -> Db {
        Db { host, pool_size, password, replica_ids, weights, serial }
    }
}

prop_compose! {
    fn http()(
        port: u16,
        api_key in prop::option::of(text()),
        keep_alive: Option<bool>,
        ratio in float(),
        origins in prop::collection::vec(text(), 0..3),
    ) -> Http {
        Http { port, api_key, keep_alive, ratio, origins }
    }
}

prop_compose! {
    fn settings()(
        main_db in db(),
        http in http(),
        store in prop_oneof![
            Just(Store::Memory),
            (text(), any::<Option<u8>>()).prop_map(|(bucket_name, max_retries)| Store::S3 { bucket_name, max_retries }),
        ],
        log_to in prop_oneof![
            Just(Sink::Console),
            (text(), any::<u32>()).prop_map(|(path, max_size)| Sink::File { path, max_size }),
            any::<u16>().prop_map(Sink::Port),
        ],
        cache in prop_oneof![
            Just(Cache::Off),
            (any::<u32>(), text()).prop_map(|(entries, name)| Cache::Sized { entries, name }),
        ],
        workers in prop_oneof![any::<u8>().prop_map(Workers::Count), Just(Workers::Auto(Auto::Auto))],
    ) -> Settings {
        Settings { main_db, http, store, log_to, cache, workers }
    }
}

/// Each value that is neither null nor an object, with its keys.
fn leaves(value: &Value) -> Vec<(Vec<&str>, &Value)> {
    match value {
        Value::Null => Vec::new(),
        Value::Object(members) => (members.iter())
            .flat_map(|(key, it)| {
                leaves(it).into_iter().map(move |(keys, it)| ([vec![&**key], keys].concat(), it))
            })
            .collect(),
        leaf => vec![(Vec::new(), leaf)],
    }
}

fn alias(key: &str) -> &str {
    match key {
        "mainDb" => "database",
        "host" => "hostname",
        "port" => "listen",
        key => key,
    }
}

/// The variables for one value, in one of their spellings.
fn variables(keys: &[&str], value: &Value, style: u8) -> Vec<(String, String)> {
    let words = |key: &&str| {
        let gap = |(at, it): (usize, char)| {
            (at > 0 && it.is_uppercase()).then_some('_').into_iter().chain([it])
        };
        key.char_indices().flat_map(gap).collect::<String>().replace('-', "_").to_uppercase()
    };
    let separator = if style & 1 == 0 { "_" } else { "__" };
    let name =
        ["APP"].iter().chain(keys).map(|key| if *key == "APP" { "APP".into() } else { words(key) });
    let name = name.collect::<Vec<_>>().join(separator);
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    match (value, style / 2 % 3) {
        (Value::Array(items), 0) => {
            vec![(name, items.iter().map(plain).collect::<Vec<_>>().join(","))]
        }
        (Value::Array(items), 1) => items
            .iter()
            .enumerate()
            .map(|(nth, it)| (format!("{name}{separator}{nth}"), plain(it)))
            .collect(),
        _ => vec![(name, plain(value))],
    }
}

/// Stands for the integer that a `Value` cannot hold.
const SERIAL: &str = "serial number";

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Config::default() })]

    #[test]
    fn settings_come_back_equal(wanted in settings(), stale in settings(), dice: [[u8; 3]; 32], aliases: [bool; 4]) {
        let (mut whole, stale) = (json!(wanted), json!(stale));
        whole["mainDb"]["serial"] = SERIAL.into();
        let (mut layers, mut environment, mut env_file) = ([(); 4].map(|()| json!({})), Vec::new(), String::new());
        for ((keys, value), [layer, style, below]) in leaves(&whole).into_iter().zip(dice) {
            let mut put = |layer: usize, value: &Value| {
                let keys = keys.iter().map(|key| if aliases[layer] { alias(key) } else { key });
                *keys.fold(&mut layers[layer], |at, key| &mut at[key]) = value.clone();
            };
            let layer = usize::from(layer % 7);
            // A lower layer may have another value, even of another type or variant.
            let old = stale.pointer(&format!("/{}", keys.join("/")));
            if let Some(old) = old.filter(|_| usize::from(below % 8) < layer.min(4) && !value.is_array()) {
                put(usize::from(below % 8), old);
            }
            match layer {
                // TOML has no such integers.
                0 | 3 if value == SERIAL => put(1, value),
                0..4 => put(layer, value),
                4 => env_file.extend(variables(&keys, value, style).iter().map(|(name, it)| format!("{name}='{it}'\n"))),
                _ => environment.extend(variables(&keys, value, style)),
            }
        }
        let serial = wanted.main_db.serial.to_string();
        let text = |value: &Value| value.to_string().replace(&format!("{SERIAL:?}"), &serial);
        let toml: String = leaves(&layers[3]).iter().map(|(keys, it)| format!("{} = {it}\n", keys.join("."))).collect();
        let environment: Vec<_> = environment.into_iter().map(|(name, it)| (name, it.replace(SERIAL, &serial))).collect();
        let folder = folder([(".env", env_file.replace(SERIAL, &serial))]);
        let read = builder()
            .defaults(&layers[0])
            .text("1.json", text(&layers[1]))
            .text("2.yaml", Format::Yaml.write(&layers[2]).unwrap().replace(SERIAL, &serial))
            .text("3.toml", toml)
            .env_file(folder.path().join(".env"))
            .env("APP")
            .variables(environment.clone())
            .extract::<Settings>();
        prop_assert_eq!(read.map_err(|it| it.to_string()), Ok(wanted), "{} {} {:?}", json!(layers), env_file, environment);
    }
}
