//! `flatten` and the enums that serde reads from a buffer, which tell neither fields nor places.

use std::collections::BTreeMap;
use std::net::IpAddr;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::with;

#[derive(Debug, PartialEq, Deserialize)]
struct Settings {
    name: String,
    #[serde(flatten)]
    http: Http,
    store: Option<Store>,
    cache: Option<Cache>,
    peer: Option<Peer>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Http {
    #[serde(alias = "listen")]
    port: u16,
    pin: Option<String>,
    bind: Option<IpAddr>,
    keep_alive: Option<bool>,
    ratio: Option<f64>,
    ports: Option<Vec<u16>>,
    #[serde(alias = "ssl")]
    tls: Option<Tls>,
    admin_tls: Option<Tls>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Tls {
    key_file: String,
    #[serde(rename = "TTLSeconds")]
    ttl: u8,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase", deny_unknown_fields)]
enum Store {
    File {
        path: String,
    },
    #[serde(rename_all = "camelCase")]
    S3 {
        bucket: String,
        max_retries: Option<u8>,
    },
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "kind", content = "with", deny_unknown_fields)]
enum Cache {
    Disk { path: String },
    Memory { size: u8 },
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
enum Peer {
    Socket { socket: String },
    Tcp { host: String, port: u16 },
}

const BASE: &str = "name: shop\nport: 80";

#[track_caller]
fn read(layer: &str, variables: &[(&str, &str)]) -> Settings {
    with(&[BASE, layer], variables).extract().unwrap()
}

#[test]
fn under_flatten_each_variable_is_read_as_its_field_wants() {
    let variables = [
        ("APP_NAME", "007"),
        ("APP_PORT", "007"),
        ("APP_PIN", "007"),
        ("APP_KEEP_ALIVE", "1"),
        ("APP_RATIO", "1"),
        ("APP_PORTS", "1,2"),
        ("APP_TLS_KEY_FILE", "1"),
        ("APP_TLS_TTL_SECONDS", "1"),
    ];
    let settings: Settings = with(&[], &variables).load().unwrap().extract().unwrap();
    let http = Http {
        port: 7,
        pin: Some("007".into()),
        bind: None,
        keep_alive: Some(true),
        ratio: Some(1.0),
        ports: Some(vec![1, 2]),
        tls: Some(Tls { key_file: "1".into(), ttl: 1 }),
        admin_tls: None,
    };
    assert_eq!((&*settings.name, settings.http), ("007", http));
    assert_eq!(read("listen: 81", &[]).http.port, 81);
    assert_eq!(read("ratio: 0.50", &[]).http.ratio, Some(0.5));
}

#[test]
fn variables_fill_an_enum_of_any_kind() {
    let variables = [
        ("APP_STORE_TYPE", "s3"),
        ("APP_STORE_BUCKET", "007"),
        ("APP_STORE_MAX_RETRIES", "007"),
        ("APP_CACHE_KIND", "Memory"),
        ("APP_CACHE_WITH_SIZE", "8"),
        ("APP_PEER_HOST", "007"),
        ("APP_PEER_PORT", "007"),
    ];
    let settings = read("", &variables);
    assert_eq!(settings.store, Some(Store::S3 { bucket: "007".into(), max_retries: Some(7) }));
    assert_eq!(settings.cache, Some(Cache::Memory { size: 8 }));
    assert_eq!(settings.peer, Some(Peer::Tcp { host: "007".into(), port: 7 }));
}

#[test]
fn a_field_wins_over_a_map_of_all_other_keys() {
    #[derive(Deserialize)]
    struct Open {
        #[serde(flatten)]
        http: Http,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    let variables = [("APP_KEEP_ALIVE", "true"), ("APP_NEW_KEY", "1")];
    let open: Open = with(&["port: 1"], &variables).extract().unwrap();
    assert_eq!((open.http.keep_alive, json!(open.rest)), (Some(true), json!({"new_key": "1"})));
}

#[test]
fn an_error_blames_the_value_itself() {
    let faults = [
        "pin: '70000'\nlisten: 70000",
        "pin: x\nratio: x",
        "ratio: 300\nports: [300, 70000, 70000]",
        "pin: nowhere\nbind: nowhere",
        "tls: {key-file: k}",
        "tls: {key-file: k, TTLSeconds: [1]}",
        "store: {type: s3, bucket: b, maxRetries: -1}",
        "store: {type: s3, bucket: b, maxRetires: 1}",
        "store: {type: s4}",
        "store: {bucket: b}",
        "cache: {with: {size: x}, kind: Memory}",
        "peer: {host: h, port: x}",
    ];
    let top = "name: top\nkeepAlive: true";
    let mut layers: Vec<_> = faults.map(|fault| with(&[BASE, fault, top], &[])).into();
    let variables = [
        ("APP_RATIO", "hunter2"),
        ("APP_BIND", "hunter2"),
        ("APP_PORTS", "1,hunter2"),
        ("APP_STORE_TYPE", "0"),
    ];
    layers.extend(variables.map(|it| with(&[BASE], &[it, ("APP_PIN", "hunter2")])));
    layers.push(with(&[BASE, "ratio: {$secret: hunter2}"], &[]));
    let report: Vec<_> =
        layers.into_iter().map(|it| it.extract::<Settings>().unwrap_err().to_string()).collect();
    assert!(!report.concat().contains("hunter"));
    insta::assert_snapshot!(report.join("\n"));
}

#[test]
fn a_key_of_the_variant_below_is_named_and_not_dropped() {
    let changes = [
        ("store", "{type: file, path: p}", "type: s3, bucket: b"),
        ("cache", "{kind: Disk, with: {path: p}}", "kind: Memory, with: {size: 1}"),
        ("peer", "{socket: s}", "host: h, port: 1"),
    ];
    let report = changes.map(|(key, below, above)| {
        let read = |reset| {
            let layers = [BASE, &format!("{key}: {below}"), &format!("{key}: {{{reset}{above}}}")];
            with(&layers, &[]).extract::<Settings>()
        };
        read("$reset: true, ").unwrap();
        read("").unwrap_err().to_string()
    });
    insta::assert_snapshot!(report.join("\n"));
}

#[test]
fn halves_under_a_name_and_its_alias_are_merged_and_those_of_two_fields_are_not() {
    let read = |upper| {
        let layers = with(&[BASE, "ssl: {key-file: k}", upper], &[]);
        layers.extract::<Settings>().map(|it| it.http.tls).map_err(|it| it.to_string())
    };
    assert_eq!(read("tls: {TTLSeconds: '1'}"), Ok(Some(Tls { key_file: "k".into(), ttl: 1 })));
    assert!(read("adminTls: {TTLSeconds: 1}").unwrap_err().ends_with("no layer gives a value"));
}

#[test]
fn the_higher_layer_picks_the_variant_of_a_flattened_enum() {
    #[derive(Deserialize)]
    struct Log {
        level: u8,
        #[serde(flatten)]
        sink: Sink,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Sink {
        File(String),
        Port(u16),
        Syslog(bool),
    }
    let sink = |layers: &[&str], variables: &[_]| {
        let log: Log = with(&[&["level: 1"], layers].concat(), variables).extract().unwrap();
        assert_eq!(log.level, 1);
        log.sink
    };
    assert_eq!(sink(&["File: f", "Port: 1"], &[]), Sink::Port(1));
    assert_eq!(sink(&["Port: 1", "File: f"], &[]), Sink::File("f".into()));
    assert_eq!(sink(&["Port: 1", "File: f", "Syslog: true"], &[]), Sink::Syslog(true));
    assert_eq!(sink(&["File: f"], &[("APP_PORT", "1")]), Sink::Port(1));
}
