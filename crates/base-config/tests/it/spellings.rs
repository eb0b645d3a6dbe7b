//! What a file says beyond its data, which the loader reads as a `File` does.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{builder, stack, with};

#[test]
fn a_yaml_scalar_is_text_as_it_is_written() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        all: BTreeMap<String, String>,
    }
    let layers = ["a: 1.10\nb: $root.a\nc: 1", "c: True"];
    let wanted = [("a", "1.10"), ("b", "1.10"), ("c", "True")];
    let wanted = BTreeMap::from(wanted.map(|(key, text)| (key.to_owned(), text.to_owned())));
    assert_eq!(stack(&layers).extract::<BTreeMap<String, String>>().unwrap(), wanted);
    assert_eq!(stack(&layers).extract::<Flat>().unwrap().all, wanted);
    assert!(builder().text("a.toml", "a = 1").load().unwrap().get::<String>("a").is_err());
}

#[test]
fn a_value_that_is_left_out_is_an_empty_list() {
    let config = stack(&["empty:\nnull: null"]).load().unwrap();
    assert_eq!(config.get::<Vec<u8>>("empty").unwrap(), [0; 0]);
    assert!(config.get::<Vec<u8>>("null").is_err());
}

#[test]
fn a_tag_names_a_variant() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Sink {
        Off,
        Net { host: String, port: u16 },
    }
    let layers = ["a: !Off\nb: !Net {host: h, port: 1}", "b: {host: g}"];
    let sinks: BTreeMap<String, Option<Sink>> =
        with(&layers, &[("APP_B_PORT", "2")]).extract().unwrap();
    assert_eq!(sinks["a"], Some(Sink::Off));
    assert_eq!(sinks["b"], Some(Sink::Net { host: "g".into(), port: 2 }));
}
