use base_core::{NodeId, Store, Template};
use obj_path::path;
use serde_json::json;

use crate::{Outcome, stack};

fn config() -> (Store, NodeId) {
    let mut store = Store::new();
    let layers = [
        json!({
            "$types": {"service": {"host": "$root.domain", "replicas": 1}},
            "$properties": {"log": {"level": "info"}},
            "domain": "localhost",
            "api": {"$type": "service"},
            "cache": {"size": 5},
            "db": {"pool": 5},
            "hosts": ["a", "b"],
            "main": "$root.db",
            "queues": {"$child": {"retries": 3}, "mail": {}},
            "web": {"replicas": 9},
        }),
        json!({"domain": "staging.example.org", "db": {"pool": 10}, "log": {}, "cache": {"ttl": 1}}),
        json!({
            "domain": "example.org",
            "api": {"replicas": 6},
            "cache": false,
            "db": {"pool": 50},
            "hosts": ["c"],
            "web": {"$type": "service"},
        }),
    ];
    let top = stack(&mut store, &layers).unwrap();
    (store, top)
}

#[test]
fn an_explanation_reads_well() -> Outcome {
    let (store, top) = config();
    let paths = [
        "db.pool",
        "api.replicas",
        "api.host",
        "main.pool",
        "db",
        "cache",
        "hosts",
        "hosts[0]",
        "queues.mail.retries",
        "log.level",
        "web.replicas",
    ];
    let top = store.node(top)?;
    insta::assert_snapshot!(paths.map(|path| top.explain(path).unwrap().to_string()).join("\n\n"));
    Ok(())
}

#[test]
fn an_explanation_has_each_fact_as_data() -> Outcome {
    let (store, top) = config();
    let why = store.node(top)?.get("api")?.explain("host")?;
    assert_eq!((why.path(), why.value()), (&path!["api", "host"], &json!("example.org")));

    let [reference] = why.references() else { panic!("{why}") };
    assert_eq!(reference.reference(), Some("$root.domain"));
    assert_eq!(reference.source().template(), Some(&Template::Type("service".into())));
    assert_eq!(reference.source().path(), &path!["$types", "service", "host"]);

    assert_eq!(why.origin().path(), &path!["domain"]);
    let layers: Vec<_> = why.origin().overridden().iter().map(|old| old.source().layer()).collect();
    assert_eq!(layers, [Some("2.json"), Some("1.json")]);
    Ok(())
}

#[test]
fn a_reference_that_reads_as_null_is_its_own_origin() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"r": "$root.t"}))?;
    store.node_mut(root)?.set(json!({"t": null}))?;
    let told = store.node(root)?.explain("r")?.to_string();
    assert_eq!(told, "r = null\n  r refers to $root.t\n    from an unnamed layer");
    Ok(())
}
