//! What the `$` keys of the expanded syntax do to the layers below.

use base_config::{ErrorKind, Hint};
use serde_json::json;

use crate::{at, builder, error, resolve, stack};

#[test]
fn every_missing_value_is_listed_at_once() {
    let layer =
        "db:\n  password: {$required: ask the vault}\nname: {$required: true}\nuser: $root.name";
    let wanted = "2 values are missing:
  1.yaml: line 2, column 3: at `db.password`: a value is required: ask the vault
  1.yaml: line 3, column 1: at `name`: a value is required";
    assert_eq!(error(stack(&[layer])), wanted);
    let given = resolve(stack(&[layer, "name: {first: a}"]).set("db.password=1")).unwrap();
    assert_eq!(
        given,
        json!({"db": {"password": "1"}, "name": {"first": "a"}, "user": {"first": "a"}})
    );
}

#[test]
fn a_type_requires_a_value_of_its_users_only() {
    let types = "$types: {db: {host: {$required: true}}}";
    assert_eq!(
        resolve(stack(&[types, "a: {$type: db, host: h}"])).unwrap(),
        json!({"a": {"host": "h"}})
    );
    assert!(error(stack(&[types, "a: {$type: db}"])).contains("at `a.host`"));
}

#[test]
fn lists_are_appended_to_and_merged_by_a_key() {
    let list = |layers: &[&str]| at(stack(layers), "l");
    assert_eq!(list(&["l: [1]", "l: {$append: [2]}", "l: {$append: [[3]]}"]), json!([1, 2, [3]]));
    assert_eq!(list(&["l: {$append: [2]}"]), json!([2]));
    assert_eq!(list(&["l: null", "l: {$append: []}"]), json!([]));
    assert_eq!(list(&["{a: [1], l: $root.a}", "l: {$append: [2]}"]), json!([1, 2]));

    let below = "l: [{name: A, v: 1}, {name: B, v: 2, w: 0}, {name: B}, {name: 1}]";
    let merge = |items| list(&[below, &format!("l: {{$mergeBy: name, $items: {items}}}")]);
    assert_eq!(
        merge("[{name: B, v: 3}, {name: C}, {name: B, v: 4}, {v: 5}]"),
        json!([
            {"name": "A", "v": 1}, {"name": "B", "v": 3, "w": 0}, {"name": "B", "v": 4}, {"name": 1},
            {"name": "C"}, {"v": 5},
        ])
    );
    assert_eq!(
        merge("[{name: A, $remove: true}, {name: 1.0, $remove: true}, {name: C}]"),
        json!([{"name": "B", "v": 2, "w": 0}, {"name": "B"}, {"name": "C"}])
    );
}

#[test]
fn an_object_over_a_reference_keeps_the_other_fields_bound_late() {
    let base =
        "{pool: {host: h, size: 1, tls: {on: false, ca: x}}, other: {host: o}, jobs: $root.pool}";
    let jobs = |upper: &[&str]| {
        at(stack(&[&[base, "jobs: {size: 8, tls: {on: true}}"], upper].concat()), "jobs")
    };
    let late = jobs(&["pool: {host: late, tls: {ca: y}}"]);
    assert_eq!(late, json!({"host": "late", "size": 8, "tls": {"on": true, "ca": "y"}}));
    assert_eq!(jobs(&["pool: $root.other"]), json!({"host": "o", "size": 8, "tls": {"on": true}}));
    assert_eq!(jobs(&["jobs: {host: {$remove: true}, tls: 0}"]), json!({"size": 8, "tls": 0}));
    assert_eq!(jobs(&["pool: 5"]), json!({"size": 8, "tls": {"on": true}}));
    assert_eq!(jobs(&["{jobs: 5, pool: {$remove: true}}"]), 5);
    assert_eq!(at(stack(&[base, "jobs: {size: 8}"]).expand(false), "jobs"), json!({"size": 8}));
}

#[test]
fn overrides_work_in_types_ahead_of_their_target_and_through_each_other() {
    let typed = "{$types: {t: {pool: $.parent.own}}, a: {$type: t, own: {x: 1}}}";
    assert_eq!(at(stack(&[typed, "a: {pool: {y: 2}}"]), "a.pool"), json!({"x": 1, "y": 2}));
    let layers = ["{a: $root.b.in, b: '${root.c}'}", "{a: {y: 2}, b: {z: 3}}", "c: {in: {x: 1}}"];
    assert_eq!(at(stack(&layers), "a"), json!({"x": 1, "y": 2}));
}

#[test]
fn closed_catches_a_mistyped_key() {
    let base =
        "{replicas: 1, labels: {}, limits: null, l: [{a: 1}], db: {host: h}, alias: $root.db}";
    let closed = |layer| stack(&[base, layer]).closed(true);
    let wanted = "2.yaml: line 3, column 11: at the root: 1.yaml has no key `replcias`; did you mean `replicas`?";
    assert_eq!(error(closed("labels:\n  team: x\nreplcias: 3\n")), wanted);
    for layer in ["db: {hots: 1}", "alias: {hots: 1}", "dv: {$remove: true}", "replicas: {min: 1}"]
    {
        assert_eq!(closed(layer).load().unwrap_err().kind(), ErrorKind::UnknownKey, "{layer}");
    }
    let open = "{labels: {a: {b: 1}}, limits: {cpu: 1}, l: [{b: 1}], alias: {host: i}}";
    assert_eq!(at(closed(open), "labels.a.b"), 1);
}

#[test]
fn misused_keys_say_what_is_wrong() {
    let base = "{n: 1, l: [1], r: $root.l, gone: $root.nope, a: $root.b, b: $root.a}";
    let faults: [&[&str]; 12] = [
        &["n: {$remvoe: true}"],
        &["n: {$append: [1]}"],
        &["l: {$append: 1}"],
        &["l: {$append: [1], x: 2}"],
        &["l: {$mergeBy: name}"],
        &["l: {$items: []}"],
        &["n: {$required: false}"],
        &["n: {$secret: 1, x: 2}"],
        &["n: {$extends: a.json}"],
        &["gone: {x: 1}"],
        &["{a: {x: 1}, b: {y: 1}}"],
        &["r: {$append: [2]}", "l: [5, 6]"],
    ];
    let report =
        faults.map(|upper| stack(&[&[base], upper].concat()).load().unwrap_err().to_string());
    insta::assert_snapshot!(report.join("\n"));
}

#[test]
fn the_keys_of_other_formats_are_data() {
    let layer = json!({"$schema": 1, "$ref": 1, "$id": 1, "$defs": 1, "$comment": 1, "$value": 1, "$set": 1});
    assert_eq!(resolve(builder().defaults(&layer)).unwrap(), layer);
}

#[test]
fn without_expanding_all_is_data_and_a_hint_says_so() {
    let hints = |text: &str| stack(&[text]).expand(false).load().unwrap().hints().to_vec();
    let layer = json!({"$extends": "b.json", "a": "${root.b}"});
    assert_eq!(resolve(stack(&[&layer.to_string()]).expand(false)).unwrap(), layer);
    assert!(matches!(
        hints(&layer.to_string())[..],
        [Hint::Unexpanded { spelling: "$extends", .. }]
    ));
    assert!(matches!(hints("a: x${env.A}")[..], [Hint::Unexpanded { .. }]));
    assert!(matches!(hints("{$type: App, a: 1}")[..], [Hint::Vanished { key: "$type", .. }]));
    assert!(matches!(hints("a: !Ref b")[..], [Hint::Loss { .. }]));
    assert_eq!(hints("{a: $secret, b: '${HOME}'}"), []);
}

#[test]
fn defaults_lie_lowest_and_empty_layers_add_nothing() {
    let layers = stack(&["a: 2", "# nothing", "---\n---\nb: 3"]).text("c.json", "// nothing");
    let config = resolve(layers.defaults(&json!({"a": 1, "c": 1})));
    assert_eq!(config.unwrap(), json!({"a": 2, "b": 3, "c": 1}));
    assert_eq!(resolve(builder()).unwrap(), json!({}));
    let no_json = std::collections::BTreeMap::from([((1, 2), 3)]);
    assert_eq!(builder().defaults(&no_json).load().unwrap_err().layer(), Some("defaults"));
}

#[test]
fn plain_layers_give_the_same_with_a_reference_beside_them() {
    let layers = [
        "{a: {b: [1, {c: 2.50}, []], d: null, e: {}}, f: a long string, with: 123456789012345678901}",
        "{a: {b: {x: true}, d: [é]}, f: {g: [1, 2]}}",
    ];
    let text = |extra| {
        let config =
            stack(&[layers[0], layers[1], extra]).set("f.g[0]=7").set("f.g[-]=8").load().unwrap();
        serde_json::to_string(&config.root()).unwrap()
    };
    assert_eq!(text("z: true"), text("z: $root.a.b.x"));
    assert!(text("z: true").contains(r#""f":{"g":[7,2,"8"]}"#));
}

#[test]
fn a_closed_config_lists_every_stray_key() {
    let layers = stack(&["{ports: [], db: {host: h}}", "prots: [1]\ndb:\n  hots: x"]).closed(true);
    assert_eq!(
        error(layers.set("zone=1")),
        "3 keys are unknown:\n  \
         2.yaml: line 1, column 1: at the root: 1.yaml has no key `prots`; did you mean `ports`?\n  \
         2.yaml: line 3, column 9: at `db`: 1.yaml has no key `hots`; did you mean `host`?\n  \
         --set zone: at the root: 1.yaml has no key `zone`"
    );
}
