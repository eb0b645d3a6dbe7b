use base_config::{Builder, ErrorKind};
use serde_json::{Map, Value, json};

use crate::files::folder;
use crate::{at, builder, resolve, stack};

fn on_a_small_stack(run: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 * 1024).spawn(run).unwrap().join().unwrap();
}

/// `k0` is `first`, and each later key is `link` with `@` for the key before it.
fn chain(len: usize, first: Value, link: &str) -> Builder {
    let link = |nth: usize| json!(link.replace('@', &format!("k{}", nth - 1)));
    let mut layer: Map<_, _> = (1..=len).map(|nth| (format!("k{nth}"), link(nth))).collect();
    layer.insert("k0".into(), first);
    builder().defaults(&layer)
}

#[test]
fn long_chains_need_no_stack() {
    on_a_small_stack(|| {
        for link in ["${root.@}${env.UNUSED}", "${root.@:-y}"] {
            let config = chain(5_000, json!({"$secret": "x"}), link).load().unwrap();
            assert_eq!(config.get::<String>("k5000").unwrap(), "x");
            assert_eq!(config.explain("k5000").unwrap().value(), "***");
        }
        assert_eq!(at(chain(5_000, json!({"up": "$root.k0", "n": 1}), "$root.@.up"), "k5000.n"), 1);
    });
}

#[test]
fn a_long_chain_of_files_needs_no_stack() {
    on_a_small_stack(|| {
        let link = |nth: usize| {
            (format!("{nth}.json"), json!({"$extends": format!("{}.json", nth - 1)}).to_string())
        };
        let folder = folder((1..=1_500).map(link).chain([("0.json".into(), "{\"a\": 1}".into())]));
        assert_eq!(at(builder().file(folder.path().join("1500.json")), "a"), 1);
    });
}

#[test]
fn placeholders_that_double_meet_the_growth_limit() {
    let config = chain(60, json!("x"), "${root.@}${root.@}").load().unwrap();
    assert_eq!(config.get::<String>("k10").unwrap().len(), 1024);
    assert_eq!(config.get::<String>("k60").unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(at(chain(60, json!(""), "${root.@}${root.@}"), "k60"), "");
}

#[test]
fn deep_nesting_is_read_or_refused() {
    on_a_small_stack(|| {
        let text = format!("{}1{}", "{\"a\":".repeat(1_000), "}".repeat(1_000));
        let config = builder().text("deep.json", text).load().unwrap();
        assert_eq!(config.get::<u8>(&*vec!["a"; 1_000]).unwrap(), 1);
        assert_eq!(config.extract::<u8>().unwrap_err().kind(), ErrorKind::WrongType);

        let name = format!("A{}", "__A".repeat(1_001));
        assert_eq!(
            builder().env("A").variables([(name, "1")]).load().unwrap_err().kind(),
            ErrorKind::Limit
        );
        let fallbacks = format!("a: '{}'", "${env.A:-".repeat(10_000));
        assert!(resolve(stack(&[&fallbacks])).unwrap_err().to_string().contains("limit of 32"));
    });
}

#[test]
fn a_long_name_meets_a_recursive_type_with_no_hang() {
    #[derive(Debug, serde::Deserialize)]
    struct Tree(#[expect(dead_code)] std::collections::BTreeMap<String, Tree>);

    for (words, kind) in [(40, ErrorKind::Limit), (2000, ErrorKind::WrongType)] {
        let name = format!("APP{}", "_A".repeat(words));
        assert_eq!(crate::with(&[], &[(&name, "1")]).extract::<Tree>().unwrap_err().kind(), kind);
    }
}

#[test]
fn a_bad_value_is_found_among_thousands_under_flatten() {
    #[derive(Debug, serde::Deserialize)]
    struct Hosts {
        #[serde(flatten)]
        _all: std::collections::BTreeMap<String, std::net::IpAddr>,
    }
    let line = |nth| format!("h{nth}: {}\n", if nth == 1234 { "nowhere" } else { "10.0.0.1" });
    let error = stack(&[&(1..5000).map(line).collect::<String>()]).extract::<Hosts>().unwrap_err();
    assert_eq!(error.position(), Some((1234, 8)));
}
