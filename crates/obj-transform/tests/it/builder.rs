//! Each action and selector of object-bee, written with the builder.

use obj_transform::*;
use serde_json::{Value, json};

use crate::{assert_same, check, run};

#[test]
fn deep_edits_need_no_checks_for_missing_keys() {
    let person = Spec::new().at("age", remove());
    let spec =
        Spec::new().at("info", Spec::new().at("name", rename("modify-name")).at("person", person));
    let doc = json!({"info": {"name": "n", "person": {"age": 3, "city": "c"}}});
    check(spec.clone(), doc, json!({"info": {"modify-name": "n", "person": {"city": "c"}}}));
    check(spec.clone(), json!({"info": {"person": null}}), json!({"info": {"person": null}}));
    check(spec, json!({}), json!({}));
}

#[test]
fn remove_ensure_rename_and_noop() {
    check(Spec::new().at("a", remove()), json!({"a": 1, "b": 2}), json!({"b": 2}));
    check(Spec::new().at("a", ensure()), json!({}), json!({"a": null}));
    check(Spec::new().at("a", ensure().remove()), json!({}), json!({"a": null}));
    check(
        Spec::new().at("bar", rename("foo")),
        json!({"bar": 1, "z": 2}),
        json!({"foo": 1, "z": 2}),
    );
    check(Spec::new().at("a", noop()).at("b", noop()), json!({"a": 1}), json!({"a": 1}));
}

#[test]
fn root_and_data_take_every_form_of_path() {
    let info = Spec::new().at("foo", root("info.detail.name")).at("bar", data(["detail", "name"]));
    let doc = json!({"info": {"detail": {"name": "bee"}, "foo": "", "bar": ""}});
    let expected = json!({"info": {"detail": {"name": "bee"}, "foo": "bee", "bar": "bee"}});
    check(Spec::new().at("info", info), doc, expected);

    let list = json!([0, 1, {"p": {"q": [7, 8]}}]);
    for path in ["list[2].p.q[0]", "/list/2/p/q/0", "list[-1].p.q[-2]"] {
        let spec = Spec::new().at("list", root(path));
        check(spec, json!({"list": list}), json!({"list": 7}));
    }
}

#[test]
fn mirror_reuses_closures_down_a_tree() {
    let spec = Spec::new().at("name", map(|_, _| "foo")).at("child", mirror());
    let tree =
        |[a, b, c]: [&str; 3]| json!({"name": a, "child": {"name": b, "child": {"name": c}}});
    check(spec, tree(["root", "node", "leaf"]), tree(["foo"; 3]));

    let spec = Spec::new().at("a", Spec::new().at("x", remove())).at("b", mirror_at("a"));
    check(spec, json!({"b": {"x": 1, "y": 2}}), json!({"b": {"y": 2}}));
}

#[test]
fn keep_ensures_its_key() {
    check(Spec::new().keep("new", map(|_, _| "bar")), json!({}), json!({"new": "bar"}));
    check(Spec::new().keep("new", remove()), json!({}), json!({"new": null}));
}

#[test]
fn patterns_rank_below_the_exact_rule() {
    let doc = json!({"num1": 1, "num2": 2, "numb": 3});
    let spec = Spec::new().at("num2", value(9)).matching(r"^num\d$", map(|_, _| 0));
    check(spec, doc.clone(), json!({"num1": 0, "num2": 9, "numb": 3}));
    let spec = Spec::new().at("num2", value(9)).glob("num*", map(|_, _| "Z"));
    check(spec, doc, json!({"num1": "Z", "num2": 9, "numb": "Z"}));
}

#[test]
fn actions_chain_and_stand_beside_child_rules() {
    let spec = Spec::new().at("foo", remove().ensure().rename("bar"));
    check(spec, json!({"foo": 1}), json!({"bar": 1}));
    let spec = Spec::new().at("detail", rename("info").at("foo", ensure()));
    check(spec, json!({"detail": {}}), json!({"info": {"foo": null}}));
}

#[test]
fn a_default_meets_the_other_actions() {
    let spec = |rule: Spec| Spec::new().at("a", rule.default_value(1));
    check(spec(value(2)), json!({}), json!({"a": 1}));
    check(spec(value(2)), json!({"a": 0}), json!({"a": 2}));
    check(spec(value(2).ensure()), json!({}), json!({"a": 2}));
    check(spec(ensure()), json!({}), json!({"a": 1}));
    check(spec(remove()), json!({}), json!({}));
    let nested = Spec::new().at("a", default_value(json!({})).at("b", default_value(1)));
    check(nested, json!({}), json!({"a": {"b": 1}}));
    check(spec(noop()).at("old", rename("a")), json!({"old": 0}), json!({"a": 0}));
}

#[test]
fn among_many_layers_the_last_rule_for_a_name_wins_whole() {
    let layer = |n: usize| Spec::new().at(n, default_value(n)).at(n - 1, noop());
    let spec = (1..10).fold(Spec::new(), |spec, n| spec.glob(format!("!x{n}"), layer(n)));
    check(spec, json!({"o": {}}), json!({"o": {"9": 9}}));
}

#[test]
fn an_index_names_an_element() {
    check(Spec::new().at(1, remove()).at(2, value(0)), json!([7, 8, 9]), json!([7, 0]));
}

#[test]
fn interleaved_patterns_print_back_in_their_order() {
    let spec = Spec::new().glob("*", value(1)).matching("a", value(2)).glob("ab", value(3));
    let text = serde_json::to_string(&spec.build().unwrap()).unwrap();
    let doc = json!({"a": 0, "ab": 0, "b": 0});
    let output = run(&text.parse().unwrap(), &doc).unwrap();
    assert_same(&output, &json!({"a": 2, "ab": 3, "b": 1}), &text);
}

#[test]
fn a_transform_is_a_field_of_a_config() {
    #[derive(serde::Serialize, serde::Deserialize, Debug)]
    struct Config {
        #[serde(default)]
        cleanup: Transform,
    }
    let text = r#"{"cleanup":{"a":{"$default":1.5}}}"#;
    let config: Config = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&config).unwrap(), text);
    assert_eq!(format!("{:?}", config.cleanup), r#"Transform({"a":{"$default":1.5}})"#);

    let config: Config = serde_json::from_str("{}").unwrap();
    assert_eq!(config.cleanup.create(&json!({"a": 1})).unwrap(), json!({"a": 1}));

    let error = serde_json::from_str::<Config>(r#"{"cleanup":{"a":{"$rmove":true}}}"#).unwrap_err();
    assert!(error.to_string().contains("`a.$rmove`: unknown action; did you mean `$remove`?"));
}

#[test]
fn one_transform_serves_many_threads() {
    fn is_shareable<T: Send + Sync + std::fmt::Debug + 'static>() {}
    let _ = (is_shareable::<Spec>, is_shareable::<Transform>, is_shareable::<Error>);
    assert_eq!(size_of::<Error>(), size_of::<usize>());

    let transform = &Spec::new().at("n", map(|_, n| n.as_i64().map(|n| n * 2))).build().unwrap();
    let doubled: Vec<Value> = std::thread::scope(|scope| {
        let threads = [1, 2].map(|n| scope.spawn(move || transform.create(&json!({"n": n}))));
        threads.map(|thread| thread.join().unwrap().unwrap()).into()
    });
    assert_eq!(doubled, [json!({"n": 2}), json!({"n": 4})]);
}

#[test]
fn in_place_moves_what_it_keeps() {
    let mut doc = json!({"a": "renamed", "b": {"c": "untouched", "d": 0}});
    let addresses = |texts: [&Value; 2]| texts.map(|text| text.as_str().unwrap().as_ptr());
    let before = addresses([&doc["a"], &doc["b"]["c"]]);
    let spec = Spec::new().at("a", rename("z")).at("b", Spec::new().at("d", remove()));
    spec.build().unwrap().apply(&mut doc).unwrap();
    assert_eq!(addresses([&doc["z"], &doc["b"]["c"]]), before);
}
