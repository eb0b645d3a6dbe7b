use base_config::ErrorKind;
use base_core::Syntax;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{BASE, PROD, at, builder, error, resolve, stack};

#[test]
fn placeholders_bind_late_and_a_lone_one_keeps_its_type() {
    let config = resolve(stack(&[BASE]).text("prod.toml", PROD)).unwrap();
    assert_eq!(config["db"]["url"], "postgres://db.example.org:5432/shop");
    assert_eq!(config["port"], 5432);
    assert_eq!(config["ci"], "${{ github.sha }} ${HOME}");
}

#[test]
fn variables_fallbacks_and_the_escape() {
    let cases = [
        ("${env.A}", json!("${root.b}")),
        ("x${env.NOT_SET:-80}", json!("x80")),
        ("${env.EMPTY:-x}|${env.EMPTY}|${env.NOT_SET:-}", json!("x||")),
        ("$${root.a} $${HOME} $$${root.a} $$ $", json!("${root.a} ${HOME} $${root.a} $$ $")),
        ("${root.n:-7}", json!(1.5)),
        ("${root.none:-7}${root.null:-8}${root.empty:-9}${parent.parent.x:-0}", json!("7890")),
        ("${env.NOT_SET:-${root.list}}", json!([true])),
        ("${env.NOT_SET:-{\"a\":${root.list[0]}}}!", json!("{\"a\":true}!")),
        ("${root[\"a}:-b\"]}é", json!("oddé")),
        (
            "${root} ${root[@]} ${rooted.x} ${env} ${X:-${root.n}}",
            json!("${root} ${root[@]} ${rooted.x} ${env} ${X:-1.5}"),
        ),
    ];
    for (text, wanted) in cases {
        let layer = json!({"it": text, "n": 1.5, "null": null, "empty": "", "list": [true], "a}:-b": "odd"});
        let variables = [("A", "${root.b}"), ("EMPTY", "")];
        assert_eq!(at(builder().defaults(&layer).variables(variables), "it"), wanted, "{text}");
    }
}

#[test]
fn a_placeholder_in_a_type_sees_each_user() {
    let layer = "{$types: {web: {url: 'http://${parent.name}'}}, a: {$type: web, name: x}, b: {$type: web, name: y}}";
    let config = resolve(stack(&[layer, "b: {name: z}"])).unwrap();
    assert_eq!([&config["a"]["url"], &config["b"]["url"]], ["http://x", "http://z"]);
}

#[test]
fn every_kind_of_cycle_is_an_error() {
    for layer in [
        "{a: 'x${root.b}', b: 'y${root.a}'}",
        "{a: 'x${root.a}'}",
        "{a: '${root.b:-1}', b: '${root.a:-2}'}",
        "{a: 'x${root.b}', b: $root.a}",
        "{a: $root.a.x}",
        "{a: $root.b.x, b: $root.a.y}",
    ] {
        assert_eq!(resolve(stack(&[layer])).unwrap_err().kind(), ErrorKind::Cycle, "{layer}");
    }
}

#[test]
fn a_reference_goes_through_another_in_both_syntaxes() {
    let layer = "{eu: {host: h}, us: {host: i}, active: $root.eu, url: $root.active.host}";
    for expand in [false, true] {
        assert_eq!(at(stack(&[layer]).expand(expand), "url"), "h");
        assert_eq!(at(stack(&[layer, "active: $root.us"]).expand(expand), "url"), "i");
    }
}

#[test]
fn bad_placeholders_name_their_line() {
    let faults = [
        "x${root.null}",
        "x${root.list}",
        "x${root.lsit}",
        "${env.NOT_SET}",
        "${root.list",
        "${env.A:b}",
        "${root.${env.A}}",
        "${root.a[}",
    ];
    let report = faults.map(|text| error(stack(&[&format!("null: null\nlist: []\nit: '{text}'")])));
    insta::assert_snapshot!(report.join("\n"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(3),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_text_survives_being_written_in_the_expanded_syntax(
        text in r"(\$|\$\{|\{|\}|root|\.|parent|env\.|:-|a|secret|remvoe){0,8}",
    ) {
        let data = json!({&text: &text});
        let config = builder().data("data", &data).load().unwrap();
        let written: Value = config.root().plain(Syntax::Expanded).to_value().unwrap();
        prop_assert_eq!(resolve(builder().defaults(&written)).unwrap(), data);
    }
}
